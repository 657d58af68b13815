#!/usr/bin/env python3
"""The `prefireplan` command, run from a checkout."""

from prefireplan.cli import main

if __name__ == "__main__":
    main()
