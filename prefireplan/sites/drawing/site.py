"""The site drawing."""

from collections.abc import Sequence

from django.utils.safestring import SafeString

from prefireplan.sites.drawing import svg
from prefireplan.sites.drawing.inputs import SiteHydrant, SiteLay
from prefireplan.sites.facts import SiteFacts
from prefireplan.sites.geometry import Box


def site_svg(
    facts: SiteFacts, hydrants: Sequence[SiteHydrant] = (), lays: Sequence[SiteLay] = ()
) -> SafeString:
    box = Box.around(facts.footprint.corners)
    scale = 180 / max(box.width, box.height)
    corners = [(190 + x * scale, 145 + y * scale) for x, y in facts.footprint.corners]
    return svg.document([svg.line(corners, closed=True, stroke=svg.INK)], 380, 290, "Outline")
