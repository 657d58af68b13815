"""`python -m prefireplan`, the same as the `prefireplan` command."""

from prefireplan.cli import main

if __name__ == "__main__":
    main()
