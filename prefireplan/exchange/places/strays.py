"""Positions that are readable but wrong: swapped, without their minus sign, or far off."""

from collections.abc import Callable, Sequence
from statistics import median_low

from prefireplan.exchange.places.shapes import Point
from prefireplan.exchange.places.systems import miles_between
from prefireplan.exchange.report import Item, Report

_Turn = Callable[[float, float], Point]

_TURNS: tuple[tuple[str, _Turn], ...] = (
    ("Latitude and longitude were in each other's place, and were swapped.", lambda x, y: (y, x)),
    ("The longitude lacked its minus sign, which was added.", lambda x, y: (-x, y)),
)
_SOUTHERNMOST_TOWN = -56
_FAR_MILES = 15
_IMPOSSIBLE_MILES = 100


def check_positions(
    items: Sequence[Item], home: Point | None, report: Report, *, keep_far: bool
) -> None:
    """With `keep_far`, a point that is far from the rest is only warned of."""
    placed = [item for item in items if "latitude" in item.values]
    if not placed:
        return
    center = _turn_whole_file(placed, home, report)
    distances = [miles_between(_point(item), center) for item in placed]
    # Three in four points lie within `spread`; with few points, half of them do.
    spread = sorted(distances)[(len(placed) - 1) * (3 if len(placed) > 8 else 2) // 4]
    far, impossible = max(_FAR_MILES, 6 * spread), max(_IMPOSSIBLE_MILES, 12 * spread)
    for item, miles in zip(placed, distances, strict=True):
        if miles <= far and abs(item.values["latitude"]) <= 90:
            continue
        for reason, turn in _TURNS:
            if miles_between(turn(*_point(item)), center) <= far:
                _move(item, turn)
                report.add("warning", reason, item, "latitude")
                break
        else:
            reason = f"This is {miles:,.0f} miles from the rest."
            if abs(item.values["latitude"]) > 90:
                _forget(item, "A latitude cannot be over 90°.", report)
            elif miles > impossible and len(placed) > 2 and not keep_far:
                _forget(item, reason, report)
            else:
                report.add("warning", f"{reason} Check the position.", item, "latitude")


def center_of(points: Sequence[Point]) -> Point:
    return median_low(x for x, _ in points), median_low(y for _, y in points)


def _turn_whole_file(placed: list[Item], home: Point | None, report: Report) -> Point:
    points = [_point(item) for item in placed[:: len(placed) // 1000 + 1]]
    # A real point: with half the rows swapped, the two medians could come from different halves.
    middle = center_of(points)
    center = min(points, key=lambda point: miles_between(point, middle))
    for place, (reason, turn) in enumerate(_TURNS):
        turned = turn(*center)
        nowhere = place == 0 and not _SOUTHERNMOST_TOWN < center[1] <= 90 and abs(turned[1]) <= 90
        if nowhere or (home and miles_between(turned, home) < 100 < miles_between(center, home)):
            mistaken = [item for item in placed if miles_between(_point(item), center) < 1000]
            for item in mistaken:
                _move(item, turn)
            report.add("warning", reason, field="latitude")
            return turned
    if home and (miles := miles_between(center, home)) > _IMPOSSIBLE_MILES:
        report.add("warning", f"The file's points are {miles:,.0f} miles from your other records.")
    elif not home and 66 < center[0] < 125 and 25 < center[1] < 49:
        reason = "The points fall in Asia. In North America, longitudes need a minus sign."
        report.add("warning", reason, field="longitude")
    return center


def _point(item: Item) -> Point:
    return item.values["longitude"], item.values["latitude"]


def _move(item: Item, turn: _Turn) -> None:
    item.values["longitude"], item.values["latitude"] = turn(*_point(item))
    if "outline" in item.values:
        item.values["outline"] = [list(turn(*corner)) for corner in item.values["outline"]]


def _forget(item: Item, reason: str, report: Report) -> None:
    for name in ("latitude", "longitude", "outline"):
        item.values.pop(name, None)
    report.add("warning", f"{reason} The position was left out.", item, "latitude")
