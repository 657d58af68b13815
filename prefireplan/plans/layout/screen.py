"""The sheet as crews read it on a screen, kept in this process for the next to open it."""

from typing import Any

from django.core.cache import cache
from django.template.loader import render_to_string

from prefireplan.plans.current import Print
from prefireplan.plans.inputs import digest
from prefireplan.plans.layout.context import sheet_context

_KEPT_SECONDS = 24 * 3600


def screen_sheet(shown: Print, access_codes: str, *, editor: bool) -> dict[str, Any]:
    """`sheet_html`, and whether it has `charts`.

    It is kept under all that it is made from, so a kept one cannot be outdated.
    """
    revision = shown.revision
    approval = revision and (revision.number, revision.published_at, revision.review_by)
    key = digest(f"sheet {[approval, access_codes, editor]!r} {shown.sheet_json}")
    found: dict[str, Any] | None = cache.get(key)
    if found is None:
        context = {
            **sheet_context(shown),
            "access_codes": access_codes,
            "can": {"edit": editor},
            "working_route": "plans:working",
        }
        html = render_to_string("plans/sheet.html", context)
        found = {"sheet_html": html, "charts": bool(context["charts"])}
        cache.set(key, found, _KEPT_SECONDS)
    return found
