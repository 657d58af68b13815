"""Measurements, in our units or others, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable

from calcs.hydraulics.quantities import parse_quantity
from prefireplan.exchange.cells.units import OTHER_UNITS

_PLAIN = re.compile(r"-?[0-9]{1,15}(\.[0-9]*)?([eE][-+]?[0-9]{1,2})?")
_FEET_AND_INCHES = re.compile(r"(\d+)\s*(?:['′’]|ft\.?)[\s-]*(\d[^a-z]*(?:in\.?)?)")
_AFTER_A_SIZE = re.compile(r" *(storz|nst|nht?|[cd]ip?|pvc|hdpe|ac|tip|main)$")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’](?=\d{3}(?![\d/]))")
_DECIMAL_COMMA = re.compile(r"-?(\d{1,3}(\.\d{3})+,\d+|\d+,(\d{1,2}|\d{4,})|0,\d+)(?![\d,.])")
_DECIMAL_POINT = re.compile(r"-?(\d+(,\d{3})+\.\d|\d+(,\d{3}){2}|\d*\.(\d{1,2}|\d{4,})(?![\d,.]))")
_THOUSANDS_COMMA = re.compile(r"-?[1-9]\d{0,2},\d{3}(?![\d,.])")
_THOUSANDS_POINT = re.compile(r"-?[1-9]\d{0,2}\.\d{3}(?![\d,.])")


def uses_decimal_comma(cells: Iterable[str]) -> bool:
    """Whether more of a file's numbers are written like 37,5 than like 37.5 or 1,250."""
    lead = 0.0
    for cell in cells:
        if _DECIMAL_COMMA.match(cell):
            lead += 1
        elif _DECIMAL_POINT.match(cell) or _THOUSANDS_COMMA.match(cell):
            lead -= 1
    return lead > 0


def parse_number(text: str, unit: str, *, decimal_comma: bool = False, factor: float = 1) -> float:
    """`factor` converts a bare number; a unit written in the cell speaks for itself.

    >>> parse_number("10'6\\"", "ft"), parse_number("1.250,5", "gpm", decimal_comma=True)
    (10.5, 1250.5)
    """
    text = _SPACED_THOUSANDS.sub("", text.lower())
    if decimal_comma and not _DECIMAL_POINT.match(text):
        text = text.replace(".", "").replace(",", ".")
    if _PLAIN.fullmatch(text):
        return float(text) if factor == 1 else round(float(text) * factor, 2)
    if unit == "in":
        text = _AFTER_A_SIZE.sub("", text)
    if unit == "ft" and (both := _FEET_AND_INCHES.fullmatch(text)):
        return round(int(both[1]) + float(parse_quantity(both[2], "in")) / 12, 2)
    for spelling, cell_factor in OTHER_UNITS.get(unit, {}).items():
        if metric := re.fullmatch(rf"([\d.,]+) ?(?:{spelling})", text):
            return round(float(parse_quantity(metric[1])) * cell_factor, 2)
    value = float(parse_quantity(text, unit))
    return round(value * factor, 2) if factor != 1 and text[-1].isdigit() else value


def may_be_thousands(text: str) -> bool:
    """`1.250` is one and a quarter here, and 1,250 in much of the world."""
    return bool(_THOUSANDS_POINT.match(text))
