"""The columns of building files."""

import re
from typing import Any

from prefireplan.buildings.models import Building
from prefireplan.buildings.models.building import MAX_CORNERS
from prefireplan.exchange.cells import values
from prefireplan.exchange.cells.values import Noted, Style
from prefireplan.exchange.kinds.construction import read_construction
from prefireplan.exchange.kinds.fields import Hints, model_fields
from prefireplan.exchange.kinds.parts import PARTS
from prefireplan.exchange.kinds.shared import ADDRESS, NUMBER_WORD, WHERE
from prefireplan.exchange.places.coordinates import is_degrees
from prefireplan.exchange.places.shapes import corners_of, parse_wkt

_COUNT = "(no|num|number|total)?(of)?"
_AREA = "(area|sqft|sf|squarefeet|squarefootage|sqfootage)"
_floors = values.measurement(Building._meta.get_field("floors").measure)


def _stories(cell: str, style: Style) -> Any:
    if half := re.fullmatch(r"(\d+)(\.(25|50?|75)| ?½| 1/2)", cell):
        return Noted(_floors(str(int(half[1]) + 1), style), "A half story was counted as a floor.")
    return _floors(cell, style)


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
        "read": read_construction,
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
        "read": _stories,
        "headings": "(floors|stories|storeys)above(grade|ground)?"
        f" {_COUNT}(floors|stories|storeys|levels)",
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
