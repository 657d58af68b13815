"""Points and outlines, to and from WKT. Coordinates are (x, y) in any system."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

Point = tuple[float, float]

_WKT = re.compile(
    r"(?:SRID=(?P<srid>\d+);)?\s*(?:MULTI)?(?P<kind>POINT|POLYGON|LINESTRING)\s*(?:ZM|Z|M)?"
    r"(?P<body>.*)",
    re.IGNORECASE | re.DOTALL,
)
_RING = re.compile(r"\(([^()]*)\)")
_UNREADABLE = "(unreadable shape)"


class Shape(NamedTuple):
    x: float
    y: float
    outline: Sequence[Point] = ()
    srid: str = ""


def geometry_as_wkt(geometry: dict[str, Any]) -> str:
    """A GeoJSON or Esri geometry. Holes become plain rings: only the largest ring is ever used."""
    kind, coordinates = str(geometry.get("type", "")).lower(), geometry.get("coordinates")
    try:
        if kind == "geometrycollection":
            return geometry_as_wkt(geometry["geometries"][0])
        if "linestring" in kind or "paths" in geometry:
            return "LINESTRING"
        if geometry.get("x") not in (None, "NaN"):
            return f"POINT ({_pair([geometry['x'], geometry['y']])})"
        if kind == "point" and coordinates:
            return f"POINT ({_pair(coordinates)})"
        if points := geometry.get("points") or (kind == "multipoint" and coordinates):
            return f"{'MULTI' * (len(points) > 1)}POINT ({', '.join(map(_pair, points))})"
        rings = geometry.get("rings") or coordinates or []
        if kind == "multipolygon":
            rings = [polygon[0] for polygon in rings]
        body = ", ".join(f"({', '.join(map(_pair, ring))})" for ring in rings)
    except (TypeError, LookupError, ValueError, AttributeError, RecursionError):
        return _UNREADABLE
    return f"POLYGON ({body})" if body else ""


def _pair(point: Sequence[Any]) -> str:
    if isinstance(point, str):
        raise TypeError("A point is a list of numbers.")
    return f"{float(point[0])!r} {float(point[1])!r}"


def parse_wkt(text: str) -> Shape | None:
    """None if the text is not WKT. A polygon gives its center and its outline.

    >>> parse_wkt("POLYGON ((0 0, 4 0, 4 2, 0 2, 0 0))")[:2]
    (2.0, 1.0)
    """
    found = _WKT.fullmatch(text)
    if not found:
        return None
    kind, srid = found["kind"].upper(), found["srid"] or ""
    if kind == "LINESTRING":
        raise ValueError("The shape is a line, which has no one position.")
    try:
        rings = [
            [(float(x), float(y)) for x, y, *_ in map(str.split, ring.split(","))]
            for ring in _RING.findall(found["body"])
        ]
    except ValueError:
        rings = []
    if not rings:
        raise ValueError("The shape has no readable coordinates.")
    if kind == "POINT":
        if len(rings) > 1 or len(set(rings[0])) > 1:
            raise ValueError("The shape is several points, not one position.")
        return Shape(*rings[0][0], srid=srid)
    ring = max(rings, key=lambda each: _measure(each)[0])
    area, center = _measure(ring)
    return Shape(*center, ring if area else (), srid)


def _measure(ring: list[Point]) -> tuple[float, Point]:
    """Area and centroid, taken about the first corner to keep small shapes precise."""
    x0, y0 = ring[0]
    twice_area = x_sum = y_sum = 0.0
    for (x1, y1), (x2, y2) in pairwise((x - x0, y - y0) for x, y in ring):
        cross = x1 * y2 - x2 * y1
        twice_area += cross
        x_sum += (x1 + x2) * cross
        y_sum += (y1 + y2) * cross
    if not twice_area:
        return 0.0, ring[0]
    return abs(twice_area) / 2, (x0 + x_sum / (3 * twice_area), y0 + y_sum / (3 * twice_area))


def corners_of(shape: Shape, most: int) -> list[list[float]]:
    """The outline without its repeated first corner, thinned evenly to at most `most`."""
    ring = shape.outline[:-1] if shape.outline[0] == shape.outline[-1] else shape.outline
    return [list(corner) for corner in ring[:: (len(ring) - 1) // most + 1]]
