"""Importing hydrants from a CSV file into an empty department."""

import csv
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.datasets import CITY_TIMES, Datasets
from benchmarks.installs import BenchError, Finished
from benchmarks.results import Row, at_most
from benchmarks.streets import BLOCK_FT, Block

_MOST_MB = 500
_COLUMNS = "number", "address", "latitude", "longitude", "kind", "main_in", "hose_outlets"


def measure(datasets: Datasets) -> Iterator[Row]:
    few, many = 2 * datasets.town, 2 * datasets.city
    ours, large, theirs = [], [], []
    for _ in range(3):
        ours.append(_import(datasets, "ours", few))
        large.append(_import(datasets, "ours", many))
        theirs.append(_import(datasets, "theirs", few))
    ours_s, large_s, theirs_s = (
        median(run.answer["seconds"] for run in runs) for runs in (ours, large, theirs)
    )
    yield at_most(
        f"Importing {few:,} hydrants against django-import-export",
        f"{ours_s:.2f} s and {theirs_s:.1f} s",
        ours_s / theirs_s,
        0.1,
    )
    name, peak_mb = f"Importing {many:,} hydrants", max(run.peak_mb for run in large)
    figures = f"{large_s:.1f} s and {ours_s:.2f} s"
    yield at_most(f"{name} against {few:,}", figures, large_s / ours_s, CITY_TIMES * 1.1)
    yield Row(f"{name}: memory", "", f"{peak_mb:.0f} MB", f"{_MOST_MB} MB", peak_mb < _MOST_MB)


def _import(datasets: Datasets, whose: str, count: int) -> Finished:
    with datasets.copy(0) as install:
        path = install.folder / "hydrants.csv"
        _write(path, count)
        run = install.call(f"importing.{whose}", str(path))
    if run.answer["hydrants"] != count or run.answer["history"] != count:
        raise BenchError(f"An import of {count:,} hydrants saved {run.answer}.")
    return run


def _write(path: Path, count: int) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(_COLUMNS)
        for row in range(count):
            block, second = Block(row // 2), row % 2
            point = block.point(second * BLOCK_FT / 2, second * BLOCK_FT / 2)
            address, main_in = block.address(1 + 50 * second), 6 + 2 * (row % 4)
            writer.writerow([f"H-{row + 1:04}", address, *point, "dry_barrel", main_in, 2])
