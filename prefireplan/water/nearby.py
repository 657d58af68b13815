"""The hydrants around another one."""

from prefireplan.core.geo import box, distance_ft
from prefireplan.water.models import Hydrant
from prefireplan.water.models.hydrants import STATIC_KINDS


def neighbors(hydrant: Hydrant, within_ft: float = 1500, most: int = 8) -> list[Hydrant]:
    """Those that could be flowed in a test of this one, nearest first."""
    center = hydrant.point
    if center is None:
        return []
    around = Hydrant.objects.active().filter(**box(center, within_ft))
    others = around.exclude(pk=hydrant.pk).exclude(kind__in=STATIC_KINDS)
    return sorted(others, key=lambda other: distance_ft(center, other.point or center))[:most]
