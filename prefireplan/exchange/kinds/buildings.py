"""The columns of building files."""

import re

from prefireplan.buildings.models import Building
from prefireplan.buildings.models.building import MAX_CORNERS
from prefireplan.exchange.cells import values
from prefireplan.exchange.cells.text import squash
from prefireplan.exchange.cells.values import Noted, Style
from prefireplan.exchange.kinds.fields import Hints, model_fields
from prefireplan.exchange.kinds.parts import PARTS
from prefireplan.exchange.kinds.shared import ADDRESS, NUMBER_WORD, WHERE
from prefireplan.exchange.places.coordinates import is_degrees
from prefireplan.exchange.places.shapes import corners_of, parse_wkt

_COUNT = "(no|num|number|total)?(of)?"
_AREA = "(area|sqft|sf|squarefeet|squarefootage|sqfootage)"
_ROMAN = {"1": "I", "2": "II", "3": "III", "4": "IV", "5": "V"}
_TYPE = re.compile(r"(?:type|class)? ?(iv|v|i{1,3}|[1-5])(?:[- ]?([ab]|ht|c))?(?![a-z0-9])")
# NFPA 220 gives the hours of fire resistance in place of a letter.
_BY_HOURS = {"I": ("442", "443", "332"), "II": ("111",), "III": ("211",), "V": ("111",)}
_IN_WORDS = (
    ("IV", "heavytimber|mill|masstimber"),
    ("I", "fireresist"),
    ("II", "noncombust"),
    ("III", "ordinary|joistedmasonry"),
    ("V", "wood|^frame"),
)


def _construction(cell: str, style: Style) -> str | Noted:
    word = squash(cell)
    if found := _TYPE.match(cell.lower()):
        numeral, letter = _ROMAN.get(found[1], found[1].upper()), (found[2] or "").upper()
    elif numeral := next((name for name, words in _IN_WORDS if re.search(words, word)), ""):
        letter = ""
    else:
        raise ValueError("This is not a construction type, such as II-B or wood frame.")
    if numeral == "IV":
        return numeral
    if letter in ("A", "B"):
        return numeral + letter
    if numeral == "II" and "222" in word:
        return "IB"
    if re.search("unprotected|nonprotected|[02]00", word):
        return numeral + "B"
    if "protected" in word or any(hours in word for hours in _BY_HOURS[numeral]):
        return numeral + "A"
    return Noted(numeral + "B", "A construction type with no A or B was taken as B, the weaker.")


def _outline(cell: str, style: Style) -> list[list[float]]:
    shape = parse_wkt(cell)
    if not shape or not shape.outline or not is_degrees(shape):
        raise ValueError("This is not a WKT polygon in degrees.")
    return corners_of(shape, MAX_CORNERS)


_BUILDING_HINTS: Hints = {
    "number": {
        "label": "Building number",
        "read": values.record_number,
        "headings": "\\w*(building|bldg|structure)id"
        f" (occupancy|preplan|plan|property|facility|site){NUMBER_WORD} bin",
        "vague": "id number no ref identifier (building|bldg)(no|num|number)",
    },
    "address": ADDRESS,
    "name": {
        "headings": "(property|business|facility|occupancy|occupant|site|common)?name dba business"
    },
    "company": {"headings": "firstdue(company|engine)?"},
    "occupancy": {
        "headings": "occupancy(type|class|classification|use|group)? primary(property)?(type|use)"
        " (property|land)?use(type|desc\\w*)? propertytype (building|bldg)type",
    },
    "construction": {
        "read": _construction,
        "headings": "(construction|constr|const)(type|class)? typeofconstruction fireresist\\w*",
    },
    "length_ft": {"headings": "length"},
    "width_ft": {"headings": "width"},
    "area_ft2": {"headings": f"(footprint|groundfloor|firstfloor){_AREA}? {_AREA}perfloor"},
    "total_area_ft2": {
        "headings": f"(property)?gfa(total)? (total|gross)(building|floor)?{_AREA}"
        f" (building|bldg){_AREA} sqft squarefeet squarefootage",
    },
    "floors": {
        "headings": "(floors|stories|storeys)above(grade|ground)?"
        f" {_COUNT}(floors|stories|storeys|levels)"
    },
    "basements": {
        "headings": "(floors|stories|levels)(below(grade|ground)?|underground)"
        f" {_COUNT}basement(s|levels)",
        "zero": True,
    },
    "story_height_ft": {"headings": "(typ|typical|average|avg)?(story|storey|floor)height"},
    "outline": {"read": _outline},
    "roof_construction": {"headings": "roof(type)?"},
    "day_occupants": {"headings": "(day|daytime)(occupants|population) occupantload occupants"},
    "night_occupants": {"headings": "(night|nighttime)(occupants|population)", "zero": True},
    "key_box": {"headings": "(knox|key|lock)box(location|loc)?"},
    "alarm_panel": {"headings": "(facp|(fire)?alarmpanel)(location|loc)?"},
    "gas_shutoff": {"headings": "gasshutoff(location|loc)"},
    "electric_shutoff": {"headings": "electric(al)?shutoff(location|loc)?"},
    "water_shutoff": {"headings": "watershutoff(location|loc)"},
    "exposure_count": {"zero": True},
    "fire_flow_gpm": {"headings": "(needed|required)fireflow nff"},
    "tactics": {"headings": "(tactical)?notes"},
}
BUILDING = tuple(
    model_fields(Building, "Building", _BUILDING_HINTS, skip=("latitude", "longitude"))
)


BUILDING_FILE = (
    *BUILDING,
    *WHERE,
    *(field for part in PARTS for fields in part.copies for field in fields),
)
