import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from calcs.cases import KINDS, read_cases, run_case


class Command(BaseCommand):
    help = (
        "Run hydraulic calculations from a JSON file. "
        'It holds a list of {"kind", "inputs", "policy"} objects, the policy being optional. '
        f"Kinds: {', '.join(KINDS)}."
    )
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="the cases, or - for standard input")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        try:
            cases = read_cases(sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes())
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from None
        except ValueError as error:
            raise CommandError(str(error)) from None
        results = [run_case(case) for case in cases]
        self.stdout.write(json.dumps(results, indent=2, allow_nan=False))
        errors = [(n, result["error"]) for n, result in enumerate(results, 1) if "error" in result]
        if errors:
            number, message = errors[0]
            raise CommandError(
                f"Refused {len(errors)} of {len(results)}. The first is case {number}: {message}"
            )
