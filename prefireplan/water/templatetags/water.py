"""Tags for showing hydrants."""

from collections.abc import Iterable

from django import template

from calcs.hydraulics.flow_tests import classify
from prefireplan.water.models import Hydrant
from prefireplan.water.status import Status, statuses

register = template.Library()


@register.filter
def with_status(hydrants: Iterable[Hydrant]) -> list[Status]:
    """Looks up tests for one page only, so that a list costs no more in a large city."""
    return statuses(list(hydrants))


@register.inclusion_tag("water/class_tag.html")
def class_tag(rated_gpm: float) -> dict[str, str]:
    name, color = classify(rated_gpm)
    return {"name": name, "color": color}
