"""Which hydrants each plan lists, found for many buildings at once."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.db.models import Q

from prefireplan.buildings.models import Building
from prefireplan.core.geo import Point, box, distance_ft
from prefireplan.water.models import Hydrant
from prefireplan.water.models.hydrants import STATIC_KINDS

STATIC_SOURCE_REACH_FT = 5 * 5280


def hydrants_of(
    buildings: Sequence[Building], named: Mapping[int, Collection[int]], reach_ft: float
) -> dict[int, list[Hydrant]]:
    """By building: those in reach, those that staff named, and the nearest static source."""
    centers = {one.pk: one.point for one in buildings if one.point}
    kept = {one.pk: set(named[one.pk]) for one in buildings}
    if centers:
        active = Hydrant.objects.active().values_list("pk", "latitude", "longitude")
        boxes = Q(*(Q(**box(center, reach_ft)) for center in centers.values()), _connector=Q.OR)
        near = list(active.filter(boxes))
        around = box_around(list(centers.values()), STATIC_SOURCE_REACH_FT)
        sources = list(active.filter(kind__in=STATIC_KINDS, in_service=True, **around))
        for pk, center in centers.items():
            kept[pk].update(
                one for feet, one in _in_box(near, center, reach_ft) if feet <= reach_ft
            )
            nearest = sorted(_in_box(sources, center, STATIC_SOURCE_REACH_FT))[:1]
            kept[pk].update(one for _, one in nearest)
    found = Hydrant.objects.active().in_bulk(set().union(*kept.values()))
    return {pk: [found[one] for one in sorted(ids) if one in found] for pk, ids in kept.items()}


def box_around(points: Sequence[Point], reach_ft: float) -> dict[str, tuple[float, float]]:
    """Filter arguments for one box that holds the box of each point."""
    boxes = [box(point, reach_ft) for point in points]
    return {
        name: (min(one[name][0] for one in boxes), max(one[name][1] for one in boxes))
        for name in boxes[0]
    }


def _in_box(spots: Any, center: Point, reach_ft: float) -> list[tuple[float, int]]:
    """The distance and id of each."""
    (south, north), (west, east) = box(center, reach_ft).values()
    return [
        (distance_ft(center, Point(latitude, longitude)), pk)
        for pk, latitude, longitude in spots
        if south <= latitude <= north and west <= longitude <= east
    ]
