from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from prefireplan.ops import database, faults
from prefireplan.ops.worker import Loop


class Command(BaseCommand):
    help = "Run background jobs and keep plans up to date. `serve` already runs one worker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--once", action="store_true", help="Do what is waiting, then exit.")

    def handle(self, *args: Any, once: bool, **options: Any) -> None:
        if database.needs_migrating():
            raise CommandError(faults.NO_TABLES)
        if not once:
            Loop().run()
        elif not Loop().drain():
            raise CommandError("Some of the upkeep failed; see above.")
