"""The units that other people's files are in, as headings and cells spell them."""

import re

_METERS_PER_FOOT = 0.3048
_LITERS_PER_GALLON = 3.785411784
_LITERS_PER_IMPERIAL_GALLON = 4.54609
_GALLONS_PER_CUBIC_FOOT = 1728 / 231
_KPA_PER_PSI = 6.894757
_PSI_PER_FOOT_OF_HEAD = 0.4335
_IMPERIAL = _LITERS_PER_IMPERIAL_GALLON / _LITERS_PER_GALLON
_METERS = "m|meters?|metres?"
_PER = "(?: ?/ ?| per | )?"

# For each of our units: how other units are spelled, and how many of ours one of them makes.
OTHER_UNITS = {
    "psi": {
        "kpa": 1 / _KPA_PER_PSI,
        "mpa": 1000 / _KPA_PER_PSI,
        "bars?": 100 / _KPA_PER_PSI,
        "kgf?/cm[2²]": 98.0665 / _KPA_PER_PSI,
        "ft|feet": _PSI_PER_FOOT_OF_HEAD,
        _METERS: _PSI_PER_FOOT_OF_HEAD / _METERS_PER_FOOT,
    },
    "gpm": {
        r"(?:i|imp\.? ?|imperial |uk ?)(?:gpm|gal(?:lons)?/min)": _IMPERIAL,
        f"lpm|(?:l|liters|litres){_PER}min(?:ute)?|l/m": 1 / _LITERS_PER_GALLON,
        f"lps|(?:l|liters|litres){_PER}s(?:ec|econd)?": 60 / _LITERS_PER_GALLON,
        f"m[3³]{_PER}(?:hr?|hour)": 1000 / 60 / _LITERS_PER_GALLON,
        f"m[3³]{_PER}d(?:ay)?": 1000 / 1440 / _LITERS_PER_GALLON,
        "cfs|ft[3³]/s": 60 * _GALLONS_PER_CUBIC_FOOT,
        "gph|gal/hr?": 1 / 60,
        "gpd|gal/day": 1 / 1440,
        "mgd": 10**6 / 1440,
    },
    "in": {"mm": 1 / 25.4, "cm": 1 / 2.54},
    "ft": {
        _METERS: 1 / _METERS_PER_FOOT,
        "yds?|yards?": 3,
        r"inch(?:es)?|in\.?(?=[)\]]|$)": 1 / 12,
    },
    "ft²": {
        rf"m[2²]|(?:sq\.?|square) ?(?:{_METERS})": 1 / _METERS_PER_FOOT**2,
        r"acres?|(?<=\()ac": 43_560,
    },
    "gal": {
        r"(?:imp\.?|imperial) ?gal(?:lons)?": _IMPERIAL,
        "l|liters?|litres?": 1 / _LITERS_PER_GALLON,
        "m[3³]": 1000 / _LITERS_PER_GALLON,
    },
}
_THOUSANDS = re.compile(r"[(\[](?:x ?|in )?(?:1,?000s?|'?000s|thousands?)\b")
# In "Flow at 20 psi" the unit is not the column's.
_PRESSURE_UNIT = re.compile(r"(?<!\d)(?<!\d )(?<![a-z])(psig?|kpa)(?![a-z])")


def _words(heading: str) -> str:
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", heading).lower()


def heading_factor(heading: str, unit: str) -> float:
    """How many of `unit` one of the heading's own units makes: 1 unless it names another.

    >>> heading_factor("Length (yd)", "ft"), heading_factor("Area (1000 sq ft)", "ft²")
    (3, 1000)
    """
    words = _words(heading)
    scale = 1000 if _THOUSANDS.search(words) else 1
    own: dict[str, float] = {unit: 1} if unit in ("psi", "gpm", "ft") else {}
    named = [
        (found.start(), factor)
        for spelling, factor in (own | OTHER_UNITS.get(unit, {})).items()
        if (found := re.search(rf"(?<![a-z])(?:{spelling})(?![a-z0-9])", words))
    ]
    # Of "psi (kPa)", the first is the column's.
    return min(named, default=(0, 1))[1] * scale


def names_a_pressure(heading: str) -> bool:
    """A "Flow (psi)" is a gauge reading taken while flowing, and no flow."""
    words = _words(heading)
    return bool(_PRESSURE_UNIT.search(words)) and "gpm" not in words
