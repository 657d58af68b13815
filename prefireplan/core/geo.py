"""Distances over a town, where the earth is flat enough."""

import math
from typing import NamedTuple

FEET_PER_DEGREE = 364_813  # of latitude, on a sphere of the earth's mean radius


class Point(NamedTuple):
    latitude: float
    longitude: float


def offset_ft(origin: Point, point: Point) -> tuple[float, float]:
    """Feet east and feet north from `origin` to `point`."""
    middle = math.radians((origin.latitude + point.latitude) / 2)
    east = (point.longitude - origin.longitude) * FEET_PER_DEGREE * math.cos(middle)
    return east, (point.latitude - origin.latitude) * FEET_PER_DEGREE


def distance_ft(a: Point, b: Point) -> float:
    return math.hypot(*offset_ft(a, b))


def moved(origin: Point, east_ft: float, north_ft: float) -> Point:
    """The inverse of `offset_ft`."""
    latitude = origin.latitude + north_ft / FEET_PER_DEGREE
    shrink = max(math.cos(math.radians((origin.latitude + latitude) / 2)), 1e-6)
    return Point(latitude, origin.longitude + east_ft / FEET_PER_DEGREE / shrink)


def box(center: Point, radius_ft: float) -> dict[str, tuple[float, float]]:
    """Filter arguments for the square that holds every point within the radius."""
    low = moved(center, -radius_ft * 1.01, -radius_ft * 1.01)
    high = moved(center, radius_ft * 1.01, radius_ft * 1.01)
    return {
        "latitude__range": (low.latitude, high.latitude),
        "longitude__range": (low.longitude, high.longitude),
    }
