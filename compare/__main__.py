"""`python -m compare` is the `piercheck` command."""

from compare.cli import main

main()
