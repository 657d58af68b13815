"""Where a flow test's hydrants stand, laid out for the report's location sketch."""

import math
from dataclasses import dataclass

from prefireplan.core.geo import offset_ft
from prefireplan.water.models import FlowTest, Hydrant

# The part of the 400 by 220 drawing that marks may use, leaving room for their labels.
_CENTER_X, _CENTER_Y, _WIDTH, _HEIGHT = 190, 101, 270, 130


@dataclass(frozen=True)
class Mark:
    label: str
    name: str
    hydrant: Hydrant | None
    x: int
    y: int
    distance_ft: int | None
    # Where the name goes: above or below, whichever is away from the line to the other hydrants.
    name_y: int


@dataclass(frozen=True)
class Sketch:
    """With `to_scale` north is up. Otherwise the marks are only a row along the main."""

    residual: Mark
    flowing: list[Mark]
    to_scale: bool


def flowing_labels(test: FlowTest) -> dict[str, str]:
    """A1, A2… for each flowing hydrant's number as it was typed, in the order given."""
    numbers = dict.fromkeys(row["hydrant"] for row in test.outlets)
    return {number: f"A{position}" for position, number in enumerate(numbers, 1)}


def sketch(test: FlowTest) -> Sketch:
    labels = flowing_labels(test) or {"": "A1"}
    known = Hydrant.objects.in_bulk(list(labels), field_name="number")
    hydrants = [test.hydrant, *(known.get(number) for number in labels)]
    origin = test.hydrant.point if test.hydrant else None
    offsets = [
        offset_ft(origin, hydrant.point) if origin and hydrant and hydrant.point else None
        for hydrant in hydrants
    ]
    placed = [offset for offset in offsets if offset]
    # Hydrants that share a position would hide each other.
    to_scale = len(set(placed)) == len(hydrants)
    spots = _fitted(placed if to_scale else [(step, 0) for step in range(len(hydrants))])
    names = [test.hydrant.number if test.hydrant else test.location, *labels]
    middle = sum(y for _, y in spots) / len(spots)
    residual, *flowing = (
        Mark(
            label,
            name,
            hydrant,
            x,
            y,
            round(math.hypot(*offset)) if offset else None,
            name_y=y - 18 if y < middle else y + 26,
        )
        for label, name, hydrant, (x, y), offset in zip(
            ["B", *labels.values()], names, hydrants, spots, offsets, strict=True
        )
    )
    return Sketch(residual, flowing, to_scale)


def _fitted(offsets: list[tuple[float, float]]) -> list[tuple[int, int]]:
    """Offsets east and north as points of the drawing, at one scale in both directions."""
    easts, norths = zip(*offsets, strict=True)
    per_unit = max((max(easts) - min(easts)) / _WIDTH, (max(norths) - min(norths)) / _HEIGHT)
    mid_east, mid_north = (max(easts) + min(easts)) / 2, (max(norths) + min(norths)) / 2
    return [
        (
            round(_CENTER_X + (east - mid_east) / per_unit),
            round(_CENTER_Y - (north - mid_north) / per_unit),
        )
        for east, north in offsets
    ]
