"""Other people's files, loaded without options and compared with counts that share no code with us.

python -m benchmarks.wild [FOLDER...]

Each other module here has `COUNTS`: by folder of ../shared/data/wild, what its files should give.
"""
