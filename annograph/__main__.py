from annograph.cli import main

main()
