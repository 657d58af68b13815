"""The offline page and the files it needs. None of them holds a record or names a person."""

import re
from functools import cache
from hashlib import sha256
from pathlib import Path

from django.conf import settings
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from prefireplan.core.text import ABBREVIATIONS

# What the page's own scripts and styles load in turn.
_LOADED_IN_TURN = (
    "js/dom.js",
    *(f"js/rig/{name}.js" for name in ("pump", "store", "sync")),
    *(f"vendor/barlow/Barlow_{cut}.ttf" for cut in ("400Regular", "600SemiBold", "700Bold")),
)


def offline_page() -> str:
    return render_to_string("rig/offline.html", {"abbreviations": ABBREVIATIONS})


def static_files() -> list[str]:
    """Read from the page, so that a stylesheet added to every page is not missed offline."""
    named = re.findall(rf'(?:href|src)="{settings.STATIC_URL}([^"]+)"', offline_page())
    return sorted({*named, *_LOADED_IN_TURN})


@cache
def version() -> str:
    """Changes with anything that shapes a saved copy, so that an upgrade reaches every device."""
    templates = Path(settings.ASSETS_DIR) / "templates"
    sources = [
        *(Path(str(finders.find(name))) for name in static_files()),
        *(path for app in ("plans", "rig") for path in sorted((templates / app).rglob("*.*"))),
        *sorted(Path(__file__).parent.rglob("*.py")),
    ]
    content = b"".join(path.read_bytes() for path in sources) + offline_page().encode()
    return sha256(content).hexdigest()[:12]
