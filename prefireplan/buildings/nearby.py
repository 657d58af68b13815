"""The hydrants around a building, for forms to offer."""

from prefireplan.buildings.models import Building
from prefireplan.core.geo import box, distance_ft
from prefireplan.water.models import Hydrant

_RADIUS_FT = 1500


def nearest_hydrants(building: Building) -> list[tuple[float, Hydrant]]:
    """Straight-line feet and hydrant, nearest first."""
    if (center := building.point) is None:
        return []
    around = Hydrant.objects.active().filter(**box(center, _RADIUS_FT))
    found = [(distance_ft(center, one.point), one) for one in around if one.point]
    return sorted(found, key=lambda pair: pair[0])
