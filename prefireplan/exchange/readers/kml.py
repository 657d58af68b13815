"""KML, as Google Earth, My Maps and ArcGIS write it."""

import html
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from prefireplan.exchange import limits
from prefireplan.exchange.errors import UnreadableFile
from prefireplan.exchange.places.shapes import geometry_as_wkt
from prefireplan.exchange.readers.table import GEOMETRY, Table

_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w-]+)""")
_TABLE_ROW = re.compile(
    r"<t[dh][^<>]*>([^<>]*)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>\s*</tr>", re.IGNORECASE
)
_LINE_BREAK = re.compile(r"<br\s*/?>|\n", re.IGNORECASE)
_LABELED = re.compile(r"\s*([A-Za-z][\w #@.()/-]{0,40}):(?!//)(.*)")


def declared_encoding(path: Path) -> str:
    """UTF-8 and UTF-16 are often declared wrongly, and can be told from the bytes."""
    with path.open("rb") as file:
        found = _DECLARED_ENCODING.search(file.read(200))
    return found[1].decode() if found and not found[1].lower().startswith(b"utf") else ""


def read_kml(file: TextIO, table: Table) -> None:
    while (first := file.read(1)).isspace():
        pass
    try:
        for placemark in _placemarks(_Resumed(first, file)):
            table.add_feature(_values(placemark))
    except DefusedXmlException:
        raise UnreadableFile("The KML defines XML entities, which are not read.") from None
    except ParseError as error:
        raise UnreadableFile(f"The KML is damaged at line {error.position[0]:,}.") from None
    if not len(table):
        raise UnreadableFile(
            "The KML holds no placemarks. If it only links to an online map, "
            "export the map's data instead."
        )


class _Resumed:
    """A file with one character put back: XML allows no space before its declaration."""

    def __init__(self, first: str, file: TextIO) -> None:
        self._first, self._file = first, file

    def read(self, size: int) -> str:
        first, self._first = self._first, ""
        return first + self._file.read(size)


def _placemarks(source: _Resumed) -> Iterator[Element]:
    parents: list[Element] = []
    inside = False
    for event, element in iterparse(source, events=("start", "end")):
        if event == "start":
            element.tag = element.tag.rpartition("}")[2]
            inside = inside or element.tag == "Placemark"
            parents.append(element)
            if len(parents) > limits.NESTING:
                raise UnreadableFile(f"The KML is nested more than {limits.NESTING} levels deep.")
            continue
        parents.pop()
        if element.tag == "Placemark":
            inside = False
            yield element
        if parents and not inside:
            parents[-1].remove(element)


def _values(placemark: Element) -> dict[str, str]:
    values = {tag: placemark.findtext(tag, "") for tag in ("name", "address", "description")}
    data = {each.get("name", ""): each.findtext("value", "") for each in placemark.iter("Data")}
    data |= {each.get("name", ""): each.text or "" for each in placemark.iter("SimpleData")}
    if not data and (data := _described(values["description"])):
        values["description"] = ""
    values = {name: value for name, value in values.items() if value} | data
    values[GEOMETRY] = _geometry(placemark)
    return {name.strip()[:200] or "(unnamed)": value.strip() for name, value in values.items()}


def _described(description: str) -> dict[str, str]:
    """Many programs write the attributes only into the balloon: as a table, or a line each."""
    pairs = _TABLE_ROW.findall(description)
    if not pairs:
        lines = [
            _LABELED.fullmatch(line) for line in _LINE_BREAK.split(description) if line.strip()
        ]
        if len(lines) > 1 and all(lines):
            pairs = [line.groups() for line in lines if line]
    return {html.unescape(name): html.unescape(value) for name, value in pairs}


def _geometry(placemark: Element) -> str:
    if rings := [_points(each) for each in placemark.iter("outerBoundaryIs")]:
        return geometry_as_wkt({"rings": rings})
    if (point := placemark.find(".//Point")) is not None:
        return geometry_as_wkt({"points": _points(point)})
    return "LINESTRING" if placemark.find(".//LineString") is not None else ""


def _points(element: Element) -> list[list[str]]:
    text = ",".join(part.strip() for part in element.findtext(".//coordinates", "").split(","))
    return [point.split(",") for point in text.split()]
