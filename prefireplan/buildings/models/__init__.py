"""Buildings and what is in them."""

from .building import Building, Construction, Part, Side, Trusses
from .connections import FDC, HoseLay, HydrantLink
from .details import Contact, Hazard
from .pumps import FirePump
from .systems import Sprinkler, Standpipe, System

__all__ = [
    "FDC",
    "Building",
    "Construction",
    "Contact",
    "FirePump",
    "Hazard",
    "HoseLay",
    "HydrantLink",
    "Part",
    "Side",
    "Sprinkler",
    "Standpipe",
    "System",
    "Trusses",
]
