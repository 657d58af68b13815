"""The town and the city: built once, kept between runs, and copied for whatever changes them."""

import hashlib
import os
import shutil
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from uuid import uuid4

import psycopg

from benchmarks.installs import ROOT, BenchError, Install

CITY_TIMES = 10
# What decides a dataset's contents. When any of it changes, a kept one is built again.
_RECIPE = (
    "calcs/migrations/*.py",
    "prefireplan/*/migrations/*.py",
    "prefireplan/plans/sheet/model.py",
    "scripts/benchmarks/streets.py",
    "scripts/benchmarks/inside/records.py",
    "scripts/benchmarks/inside/story.py",
)


def say(news: str) -> None:
    print(f"{time.strftime('%H:%M:%S')} {news}", file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Datasets:
    """`scale` multiplies every size. `cluster_url` reaches a PostgreSQL that may be written to."""

    keep: Path
    scale: float
    cluster_url: str
    on_postgres: bool

    def sized(self, count: int) -> int:
        return max(round(count * self.scale), 2)

    @property
    def town(self) -> int:
        """Its number of buildings. It has twice as many hydrants."""
        return self.sized(5000)

    @property
    def city(self) -> int:
        return CITY_TIMES * self.town

    @contextmanager
    def empty(self, *, postgres: bool | None = None) -> Iterator[Install]:
        """A throwaway install with no tables."""
        self.keep.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix="scratch-", dir=self.keep) as folder:
            if not (self.on_postgres if postgres is None else postgres):
                yield Install(Path(folder))
                return
            if not self.cluster_url:
                raise BenchError("This measure needs PostgreSQL, which scripts/bench starts.")
            name = f"bench_{uuid4().hex}"
            with psycopg.connect(self.cluster_url, autocommit=True) as cluster:
                cluster.execute(f"CREATE DATABASE {name}")
                try:
                    yield Install(Path(folder), f"{self.cluster_url.rpartition('/')[0]}/{name}")
                finally:
                    cluster.execute(f"DROP DATABASE {name} WITH (FORCE)")

    @contextmanager
    def copy(self, buildings: int, *, postgres: bool | None = None) -> Iterator[Install]:
        """A throwaway install that holds the dataset, with every plan up to date."""
        kept = self.built(buildings)
        with self.empty(postgres=postgres) as install:
            if install.database_url:
                backup = kept.folder.with_suffix(".zip")
                if not backup.exists():
                    kept.command("backup", backup)
                install.command("restore", backup)
                with psycopg.connect(install.database_url, autocommit=True) as database:
                    # What autovacuum would have done by the time anyone came to work.
                    database.execute("VACUUM ANALYZE")
            else:
                shutil.copytree(kept.folder, install.folder, dirs_exist_ok=True)
            install.command("worker", "--once")
            os.sync()
            yield install

    def built(self, buildings: int) -> Install:
        sources = sorted(path for pattern in _RECIPE for path in ROOT.glob(pattern))
        recipe = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]
        folder = self.keep / f"buildings-{buildings}-{recipe}"
        if not folder.exists():
            for outdated in self.keep.glob(f"buildings-{buildings}-*"):
                shutil.rmtree(outdated) if outdated.is_dir() else outdated.unlink()
            say(f"Building {buildings:,} buildings and their plans, to keep in {self.keep}.")
            with self.empty(postgres=False) as install:
                _build(install, buildings)
                install.folder.rename(folder)
        return Install(folder)


def _build(install: Install, buildings: int) -> None:
    install.command("migrate")
    install.call("records.create", buildings)
    shares = min(os.cpu_count() or 1, 1 + buildings // 1000, 8)
    with ThreadPoolExecutor(shares) as pool:
        list(pool.map(lambda share: install.call("story.publish", share, shares), range(shares)))
    install.call("story.move_on")
    install.command("worker", "--once")
