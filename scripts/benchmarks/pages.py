"""Pages in the city against the town, and against an empty page."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from random import Random
from statistics import median

from benchmarks import visits
from benchmarks.datasets import Datasets
from benchmarks.results import Row, at_most, ms
from benchmarks.streets import Block
from benchmarks.visitor import Reply, Visitor
from benchmarks.visits import EVERYDAY, Visit

_ROUNDS, _WARM_UP, _PDFS = 100, 10, 10
_EMPTY, _PDF, _AGAIN = "Empty page", "Published PDF", "Plan page, opened again"
_DISTRICT, _WHOLE = "Map of a district", "Map of everything"

_Replies = dict[str, list[Reply]]


def measure(datasets: Datasets) -> Iterator[Row]:
    town, city = _visit_both(datasets)

    def seconds(replies: list[Reply]) -> float:
        return median(reply.seconds for reply in replies)

    for name in (*EVERYDAY, _DISTRICT, _WHOLE):
        counts = [[reply.queries for reply in place[name]] for place in (city, town)]
        figures = (
            f"{ms(seconds(city[name]))} and {ms(seconds(town[name]))}; "
            f"{max(counts[0])} and {max(counts[1])} queries"
        )
        ratio, alike = seconds(city[name]) / seconds(town[name]), max(counts[0]) == max(counts[1])
        yield at_most(f"{name}: city against town", figures, ratio, 1.3, also=alike)
    for name in (*EVERYDAY, _AGAIN, _PDF):
        page, empty = seconds(city[name]), seconds(city[_EMPTY])
        figures, limit = f"{ms(page)} and {ms(empty)}", 1.5 if name == _PDF else 3
        yield at_most(f"{name} in the city against an empty page", figures, page / empty, limit)


def _visit_both(datasets: Datasets) -> tuple[_Replies, _Replies]:
    """One request at a time, to each server in turn. Each round opens a plan not yet opened."""
    blocks = visits.sample(datasets.town, _WARM_UP + _ROUNDS)
    printed = blocks[: min(_PDFS, datasets.sized(200))]
    town: _Replies = defaultdict(list)
    city: _Replies = defaultdict(list)
    random = Random(0)
    with ExitStack() as stack:
        places = []
        for size, replies in (datasets.town, town), (datasets.city, city):
            install = stack.enter_context(datasets.copy(size))
            install.call("printing.republish", [block.index + 1 for block in printed])
            [session] = install.call("people.log_in", "officer", 1, datasets.town).answer
            port = stack.enter_context(install.serving("--no-worker", "--processes", "1"))
            places.append((size, Visitor(port, session), replies))
        for turn, block in enumerate(blocks):
            for size, visitor, replies in random.sample(places, 2):
                pages = _round(block, printed[turn % len(printed)], datasets.town, size)
                for name, visit in pages.items():
                    reply = visitor.read(visit.path, visit.shows)
                    if turn >= min(_WARM_UP, len(blocks) // 2):
                        replies[name].append(reply)
    return town, city


def _round(block: Block, printed: Block, town: int, size: int) -> dict[str, Visit]:
    return {
        **{name: visit(block) for name, visit in EVERYDAY.items()},
        _EMPTY: Visit("/empty/", "Log out"),
        _PDF: visits.pdf(printed),
        _AGAIN: visits.plan(block),
        _DISTRICT: visits.map_view(visits.middle(town), 14),
        _WHOLE: visits.whole_map(size),
    }
