"""Fields that hydrants and buildings both have: where they are, and whether they are in service."""

from typing import Any

from prefireplan.exchange.cells import values
from prefireplan.exchange.cells.values import NO, YES, Style
from prefireplan.exchange.kinds.fields import Field, Hints

# These are read together by `places`, not one by one.
POSITION = ("latitude", "longitude", "position")
ADDRESS_PARTS = ("house_number", "street_direction", "street", "street_type")
NUMBER_WORD = "(id|no|num|numb|numbe|number|nbr|tag)(no|num|number)?"

_text = values.text(200)


def _line(cell: str, style: Style) -> Any:
    """Scripts write "None" for an empty cell. Elsewhere it can be an answer, but not as a place."""
    return None if cell.lower() == "none" and not style.native else _text(cell, style)


ADDRESS = {
    "read": _line,
    "headings": "(full|site|street|situs|property|nearest|near|physical|location)?"
    "(address|addres|addr?)(line)?1? addr(ess)?full intersection"
    " (addressor)?crossstreets",
}

WHERE = (
    Field(
        "latitude",
        "Latitude or y",
        _line,
        "Position",
        "lat(itude)? y northing",
        stored_as="latitude",
    ),
    Field(
        "longitude",
        "Longitude or x",
        _line,
        "Position",
        "lo?ng?(itude)? x easting",
        stored_as="longitude",
    ),
    Field(
        "position",
        "Both coordinates, or a shape",
        _line,
        "Position",
        "(the)?geom(etry)? wkt coordinates",
    ),
    Field(
        "house_number",
        "House number",
        values.record_number,
        "Address in parts",
        "(addr)?(house|street|st|addr|address|add|civic)(no|num|numb|number|nbr)",
        vague="(building|bldg)(no|num|number)",
    ),
    Field(
        "street_direction",
        "Street direction",
        _line,
        "Address in parts",
        "(street|st)?predir\\w* (street|st)dir\\w*",
    ),
    Field(
        "street",
        "Street",
        _line,
        "Address in parts",
        "(addr|on|full)?(street|road)(name|nam|loc|location)? stname",
    ),
    Field("street_type", "Street type", _line, "Address in parts", "(street|st)(type|suffix)"),
    Field(
        "cross_street",
        "Cross street",
        _line,
        "Address in parts",
        "(nearest)?(cross|x|intersecting)(st|street|stree)(name)?",
    ),
    Field(
        "location",
        "Location in words",
        _line,
        "Address in parts",
        "(location|loc)(d|de|des|desc\\w*|notes?|text)?",
    ),
)

_IN = (
    "inservice|in|active|ok|good|operable|operational|operating|working|available|existing|inuse"
    "|functional"
)
_OUT = (
    f"out(of(service|svc|order|use))?|oos|(not|non|un|in)({_IN}|usable)|inop|broken|bagged|frozen"
    "|abandon\\w*|removed|retired|proposed|planned|future|damaged|impaired|dead|decommissioned"
)
_STATUS = "“in service” or “out of service”, and a new record counts as in service"
out_of_service = values.choice({f"{YES}|{_OUT}": True, f"{NO}|{_IN}": False}, _STATUS)

SERVICE: Hints = {
    "in_service": {"read": values.choice({f"{YES}|{_IN}": True, f"{NO}|{_OUT}": False}, _STATUS)}
}
