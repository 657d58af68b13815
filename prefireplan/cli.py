"""Entry point of `prefireplan` and `manage.py`."""

import os
import sys


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "prefireplan.settings")
    if sys.argv[1:2] in ([], ["calc"], ["help"]) or {"-h", "--help"} & set(sys.argv):
        os.environ["PREFIREPLAN_STATELESS"] = "1"
    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)
