"""Tags for these pages, and for the acknowledgment on a plan's own page."""

from typing import Any

from django import template

from prefireplan.briefing.models import Acknowledgment
from prefireplan.plans.models import Revision

register = template.Library()


@register.inclusion_tag("briefing/acknowledge.html", takes_context=True)
def acknowledge_button(context: Any, revision: Revision | None) -> dict[str, Any]:
    if revision is None or not context["can"]["acknowledge"]:
        return {}
    request = context["request"]
    seen = Acknowledgment.objects.filter(
        user=request.user, plan=revision.plan_id, revision=revision
    )
    return {
        "request": request,
        "revision_id": revision.pk,
        "seen_at": seen.values_list("at", flat=True).first(),
    }


@register.filter
def percent_of(part: int, whole: int) -> int:
    """Rounded down, so that 100% means every one."""
    return 100 * part // whole
