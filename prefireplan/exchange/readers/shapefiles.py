"""A shapefile's parts, from a zip."""

import re
import struct
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

import shapefile

from prefireplan.exchange.errors import UnreadableFile
from prefireplan.exchange.places.shapes import geometry_as_wkt
from prefireplan.exchange.readers.archive import unpack
from prefireplan.exchange.readers.encoding import guess_encoding, known_encoding
from prefireplan.exchange.readers.table import GEOMETRY, Hints, Table
from prefireplan.exchange.readers.workbook import cell_text

_LINES = (shapefile.POLYLINE, shapefile.POLYLINEM, shapefile.POLYLINEZ)
_POLYGONS = (shapefile.POLYGON, shapefile.POLYGONM, shapefile.POLYGONZ)


def read_shapefile(
    archive: zipfile.ZipFile, member: str, folder: Path, table: Table, hints: Hints
) -> None:
    names = {name.lower(): name for name in archive.namelist()}
    parts = {
        suffix: unpack(archive, names[name], folder / suffix)
        for suffix in ("shp", "shx", "dbf", "prj", "cpg")
        if (name := member[:-3].lower() + suffix) in names
    }
    if "dbf" not in parts:
        raise UnreadableFile(
            "The shapefile's .dbf part is missing. Zip the .shp, .shx, .dbf and .prj together."
        )
    if "prj" in parts:
        table.crs = _short_text(parts["prj"])
    encoding = known_encoding(hints.encoding or _encoding(parts, table))
    with ExitStack() as stack, warnings.catch_warnings(action="ignore"):
        shp, shx, dbf = (
            stack.enter_context(parts[suffix].open("rb")) if suffix in parts else None
            for suffix in ("shp", "shx", "dbf")
        )
        try:
            _read(shapefile.Reader(shp=shp, shx=shx, dbf=dbf, encoding=encoding), table)
        except UnicodeDecodeError:
            raise
        except (shapefile.ShapefileException, struct.error, ValueError, LookupError, OSError):
            raise UnreadableFile("The shapefile is damaged. Export it again.") from None


def _read(reader: shapefile.Reader, table: Table) -> None:
    for name in (GEOMETRY, *(field[0] for field in reader.fields[1:])):
        table.add_column(name)
    # Deleted records keep their shapes, so both lists must be walked in step.
    records = reader.iterRecords(deleted_as_None=True)
    for number, (shape, record) in enumerate(zip(reader.iterShapes(), records, strict=True), 1):
        if record is not None:
            table.add_row(number, [_wkt(shape), *(cell_text(each).strip() for each in record)])


def _wkt(shape: shapefile.Shape | None) -> str:
    if shape is None or not shape.points:
        return ""
    if shape.shapeType in _LINES:
        return "LINESTRING"
    if shape.shapeType not in _POLYGONS:
        return geometry_as_wkt({"points": shape.points})
    ends = [*shape.parts[1:], len(shape.points)]
    rings = [shape.points[start:end] for start, end in zip(shape.parts, ends, strict=True)]
    return geometry_as_wkt({"rings": rings})


def _encoding(parts: dict[str, Path], table: Table) -> str:
    declared = _short_text(parts["cpg"]) if "cpg" in parts else ""
    if page := re.fullmatch(r"(?:ISO ?)?8859-?(\d+)", declared):
        return f"iso8859-{page[1]}"
    if page := re.fullmatch(r"(?:ANSI |OEM )?(\d+)", declared):
        return "utf-8" if page[1] == "65001" else f"cp{page[1]}"
    if declared and declared.upper() != "SYSTEM":
        return declared
    return guess_encoding(_record_bytes(parts["dbf"]), table)


def _record_bytes(dbf: Path) -> Iterator[bytes]:
    with dbf.open("rb") as file:
        file.seek(int.from_bytes(file.read(10)[8:], "little"))
        while chunk := file.read(1 << 20):
            yield chunk


def _short_text(path: Path) -> str:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return file.read(20_000).strip()
