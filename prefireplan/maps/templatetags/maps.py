"""What a page needs in order to hold a map."""

from typing import Any
from urllib.parse import urlsplit

from django import template
from django.conf import settings
from django.urls import reverse
from django.utils.html import escape, json_script

register = template.Library()


@register.simple_tag
def map_settings(record: Any = None) -> str:
    """The script's settings. A part of a building, such as an FDC, starts at that building."""
    tiles = settings.MAP_TILE_URL
    provider = (urlsplit(tiles).hostname or "").removeprefix("{s}.")
    values = {
        "tiles": tiles,
        # Markup, since providers ask for a link. Only the server's operator can set it.
        "attribution": settings.MAP_TILE_ATTRIBUTION or escape(provider and f"Map: {provider}"),
        "inView": reverse("maps:in_view"),
        "extent": reverse("maps:extent"),
        "near": getattr(getattr(record, "building", None), "point", None),
    }
    return json_script(values, "map-settings")
