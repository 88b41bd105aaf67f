"""`python -m setc` is the setc command."""

from setc.cli.main import main

main()
