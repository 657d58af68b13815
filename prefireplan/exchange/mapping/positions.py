"""Find the columns that say where each row is. Files often have several sets."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from prefireplan.exchange.cells.text import clean, squash
from prefireplan.exchange.places.sources import Source
from prefireplan.exchange.readers.grid import is_unnamed
from prefireplan.exchange.readers.table import GEOMETRY

Sample = Sequence[Sequence[str]]

_AXES = (
    ("latitude|lattitude|latitud|lat", "longitude|longitud|long|lon|lng"),
    ("northing|north", "easting|east"),
    ("y", "x"),
)
_WHOLE = re.compile(r"(the)?geom(etry)?|wkt|shape|coord(inate)?s?|position|lat\w*(lon|lng)\w*|gps")
_LOOKS_WHOLE = re.compile(r"(POINT|POLYGON)|\d[.,]\d{3}.*\d[.,]\d{3}|\d[°'].*\d[°']", re.I | re.S)
_DECIMAL_DEGREES = re.compile(r"-?\d{1,3}[.,]\d{3,}")


class _Candidate(NamedTuple):
    columns: dict[str, str]
    share: float
    in_degrees: bool


def suggest_position(free: Mapping[str, int], sample: Sample, known_system: bool) -> dict[str, str]:
    """The best pair of columns and the best single one, unless one would only raise a question."""
    pairs = [_weigh({"latitude": y, "longitude": x}, free, sample) for y, x in _pairs(free, sample)]
    singles = [_weigh({"position": name}, free, sample) for name in _singles(free, sample)]
    best_share = max((each.share for each in pairs + singles), default=0)

    def ready(each: _Candidate) -> bool:
        return each.in_degrees or (known_system and GEOMETRY in each.columns.values())

    def merit(each: _Candidate) -> tuple[bool, float]:
        return ready(each) and each.share >= best_share * 0.8, round(each.share, 2)

    best = sorted((max(each, key=merit) for each in (singles, pairs) if each), key=merit)
    if not best:
        return lone_axes(free)
    return (best[0].columns if ready(best[0]) else {}) | best[-1].columns


def _weigh(columns: dict[str, str], free: Mapping[str, int], sample: Sample) -> _Candidate:
    source = Source([free[name] for name in columns.values()], sample)
    return _Candidate(columns, len(source.shapes) / max(len(sample), 1), source.in_degrees)


def _pairs(free: Mapping[str, int], sample: Sample) -> list[tuple[str, str]]:
    """Headings that differ only in their axis, such as POINT_Y and POINT_X; latitude first."""
    pairs = []
    for y_words, x_words in _AXES:
        xs = {stem: name for name in reversed(list(free)) for stem in _stems(name, x_words)}
        ys = [name for name in free if not squash(name).startswith("may")]
        pairs += [(name, xs[stem]) for name in ys for stem in _stems(name, y_words) if stem in xs]
    if not pairs:
        decimal = [name for name in free if _share(_DECIMAL_DEGREES, free[name], sample) > 0.5]
        named = ([name for name in decimal if axis in name.lower()] for axis in ("lat", "lon"))
        pairs = [(y, x) for y, x in product(*named) if y != x][:1]
    if not pairs:
        unnamed = [name for name in free if is_unnamed(name)]
        fits = [name for name in unnamed if _share(_DECIMAL_DEGREES, free[name], sample) > 0.9]
        pairs = list(pairwise(fits))[:1]
    return pairs


def _stems(name: str, axis: str) -> Iterator[tuple[str, str]]:
    word = squash(name.partition("(")[0])
    for found in re.finditer(axis, word):
        # A shapefile cuts headings to ten letters, so their ends may differ.
        yield word[: found.start()], word[found.end() :][:2]


def lone_axes(free: Mapping[str, int]) -> dict[str, str]:
    """Mapped even without a partner, so that the missing one is asked for."""
    return {squash(name): name for name in free if squash(name) in ("latitude", "longitude")}


def _singles(free: Mapping[str, int], sample: Sample) -> Iterator[str]:
    if GEOMETRY in free:
        yield GEOMETRY
    for name, place in free.items():
        if name in (GEOMETRY, "outline"):
            continue
        named = _WHOLE.fullmatch(squash(name))
        if named or _share(_LOOKS_WHOLE, place, sample[:100]) > 0.6:
            filled = sum(bool(clean(cells[place])) for cells in sample)
            if len(Source([place], sample).shapes) > filled * (0 if named else 0.6):
                yield name


def _share(pattern: re.Pattern[str], place: int, sample: Sample) -> float:
    cells = [cells[place][:300] for cells in sample if cells[place]]
    return sum(bool(pattern.search(cell)) for cell in cells) / max(len(cells), 1)
