"""Recalculating every plan after a policy change, while someone reads."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import cycle
from statistics import median

from benchmarks import visits
from benchmarks.datasets import Datasets
from benchmarks.installs import BenchError
from benchmarks.results import Row, at_most, ms
from benchmarks.visitor import Reply, Visitor

_PAUSE_SECONDS = 0.5


@dataclass(frozen=True)
class _Run:
    seconds: float
    peak_mb: float
    saving_seconds: float
    replies: list[Reply]


def measure(datasets: Datasets) -> Iterator[Row]:
    # The town goes before and after, so that a machine that drifts favors neither.
    before, city, after = (
        _recalculate(datasets, size) for size in (datasets.town, datasets.city, datasets.town)
    )
    town_seconds, town_mb = (before.seconds + after.seconds) / 2, max(before.peak_mb, after.peak_mb)
    name = "Recalculating every plan"
    figures = f"{city.seconds:,.0f} s and {town_seconds:,.0f} s"
    yield at_most(f"{name}: city against town", figures, city.seconds / town_seconds, 11)
    figures = f"{city.peak_mb:.0f} MB and {town_mb:.0f} MB"
    yield at_most(f"{name}: memory, city against town", figures, city.peak_mb / town_mb, 1.1)
    waits = [reply.seconds for reply in city.replies]
    failed = sum(reply.status != 200 for run in (before, city, after) for reply in run.replies)
    figures = f"{len(waits):,} in the city: median {ms(median(waits))}, slowest {ms(max(waits))}"
    yield Row(f"{name}: pages meanwhile", figures, f"{failed} failed", "0", not failed)
    figures = f"{city.saving_seconds:.1f} s in the city, {before.saving_seconds:.1f} s in the town"
    yield Row("Saving that policy change", figures, "")


def _recalculate(datasets: Datasets, size: int) -> _Run:
    blocks = visits.sample(datasets.town, 100)
    pages = cycle(visit(block) for block in blocks for visit in visits.EVERYDAY.values())
    replies = []
    with datasets.copy(size) as install, install.serving("--no-worker") as port:
        visitor = Visitor(port, *install.call("people.log_in", "officer", 1, datasets.town).answer)
        change = install.call("policy.change").answer
        with ThreadPoolExecutor(1) as pool:
            worker = pool.submit(install.command, "worker", "--once")
            while wait([worker], _PAUSE_SECONDS).not_done:
                replies.append(visitor.request(next(pages).path))
        left = install.call("policy.plans_behind").answer
    if change["marked"] != size or left:
        raise BenchError(f"Of {size:,} plans, {change['marked']:,} were marked and {left:,} left.")
    return _Run(worker.result().seconds, worker.result().peak_mb, change["seconds"], replies)
