"""GeoJSON and Esri JSON, and plain JSON lists of records."""

import json
import re
from typing import Any, TextIO

from prefireplan.exchange import limits
from prefireplan.exchange.errors import Problem, UnreadableFile
from prefireplan.exchange.places.shapes import geometry_as_wkt
from prefireplan.exchange.readers.jsonstream import JsonStream
from prefireplan.exchange.readers.table import FEATURE_ID, GEOMETRY, Table

_LISTS = ("features", "elements", "items", "records", "results")
_UNSTORABLE = re.compile("[\ud800-\udfff\0]")


def read_features(file: TextIO, table: Table) -> None:
    stream = JsonStream(file)
    while start := stream.peek():
        if start == "[":
            _add_all(stream, table)
            continue
        rest: dict[str, Any] = {}
        is_collection = False
        for key in stream.keys():  # noqa: SIM118 (not a dict)
            if key in _LISTS and stream.peek() == "[":
                is_collection = True
                _add_all(stream, table, _coded_values(rest.get("fields")))
            else:
                rest[key] = stream.value()
        if is_collection:
            _read_collection_facts(rest, table)
            if not table.columns:
                table.add_column(GEOMETRY)
        elif rest.keys() == {"error"}:
            raise UnreadableFile("The file holds a map server's error message, not its data.")
        else:
            _add(rest, table, {})


def _add_all(
    stream: JsonStream, table: Table, codes: dict[str, dict[str, str]] | None = None
) -> None:
    for feature in stream.elements():
        _add(feature, table, codes or {})


def _add(feature: Any, table: Table, codes: dict[str, dict[str, str]]) -> None:
    if not isinstance(feature, dict):
        table.add_feature({}, "This entry is not a feature with named values.")
        return
    geometry = feature.pop("geometry", None)
    named = feature.get("properties", feature.get("attributes", feature))
    values = _flatten(named if isinstance(named, dict) else {}, 0)
    if named is not feature and isinstance(feature.get("id"), str):
        values[FEATURE_ID] = _storable(feature["id"])
    for name, meanings in codes.items():
        if values.get(name) in meanings:
            values[name] = meanings[values[name]]
    if isinstance(geometry, dict):
        table.crs = table.crs or _esri_crs(geometry.get("spatialReference"))
        values[GEOMETRY] = geometry_as_wkt(geometry)
    elif isinstance(geometry, str):
        values[GEOMETRY] = _storable(geometry)
    table.add_feature(values)


def _flatten(named: dict[str, Any], depth: int) -> dict[str, str]:
    if depth > limits.NESTING:
        raise UnreadableFile(f"The JSON is nested more than {limits.NESTING} levels deep.")
    values: dict[str, str] = {}
    for key, value in named.items():
        name = _storable(key)[:200] or "(unnamed)"
        if isinstance(value, str):
            values[name] = _storable(value)
        elif isinstance(value, dict) and "coordinates" in value:
            values[name] = geometry_as_wkt(value)
        elif isinstance(value, dict):
            values = _flatten(value, depth + 1) | values
        elif isinstance(value, list) and all(isinstance(item, str) for item in value):
            values[name] = _storable(", ".join(value))
        else:
            values[name] = "" if value is None else json.dumps(value)
    return values


def _storable(text: str) -> str:
    return _UNSTORABLE.sub("", text).strip()


def _coded_values(fields: Any) -> dict[str, dict[str, str]]:
    """Esri stores a pick list's code in the row, and its meaning with the field."""
    codes = {}
    for field in fields if isinstance(fields, list) else ():
        try:
            pairs = field["domain"]["codedValues"]
            codes[field["name"]] = {pair["code"]: _storable(pair["name"]) for pair in pairs}
        except (KeyError, TypeError):
            continue
    return codes


def _read_collection_facts(rest: dict[str, Any], table: Table) -> None:
    table.crs = _esri_crs(rest.get("spatialReference")) or table.crs
    match rest.get("crs"):
        case {"properties": {"name": str(name)}} | str(name):
            table.crs = name
        case {"properties": {"code": str(code)}}:
            table.crs = code
    match rest:
        case {"exceededTransferLimit": True} | {"properties": {"exceededTransferLimit": True}}:
            reason = "The map server cut this export short, so features are missing from the file."
            table.notes.append(Problem("warning", reason))


def _esri_crs(reference: Any) -> str:
    if not isinstance(reference, dict):
        return ""
    return str(reference.get("latestWkid") or reference.get("wkid") or reference.get("wkt") or "")
