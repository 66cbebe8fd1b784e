"""Jobs that go on after a command has ended, each as a process of its own."""
