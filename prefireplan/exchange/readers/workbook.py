"""Excel workbooks, old and new."""

import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time
from itertools import islice
from pathlib import Path

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError

from prefireplan.exchange import limits
from prefireplan.exchange.errors import UnreadableFile
from prefireplan.exchange.readers.archive import choose
from prefireplan.exchange.readers.grid import (
    HEAD_ROWS,
    Line,
    count_headings,
    filled_lines,
    read_grid,
)
from prefireplan.exchange.readers.table import Hints, Table

_FILLED_CELL = re.compile(rb"""[<:]c\s[^>]*?\br=["']([A-Z]{1,3})([0-9]{1,9})["'][^>/]*>""")


def check_extent(archive: zipfile.ZipFile) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell could take all memory."""
    for name in archive.namelist():
        if "worksheets/" not in name.lower():
            continue
        rows, letters, tail = 0, {b"A"}, b""
        with archive.open(name) as sheet:
            while chunk := sheet.read(limits.MEGABYTE):
                if cells := _FILLED_CELL.findall(tail + chunk):
                    columns, numbers = zip(*cells, strict=True)
                    letters.update(columns)
                    rows = max(rows, *map(int, set(numbers)))
                tail = chunk[-200:]
        last = max(letters, key=lambda each: (len(each), each))
        width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last)))
        if rows * width > limits.SHEET_CELLS:
            raise UnreadableFile(
                f"A sheet reaches to cell {last.decode()}{rows}, which is more than "
                f"{limits.SHEET_CELLS:,} cells. Delete what is not needed, or save it as CSV."
            )


def read_workbook(path: Path, table: Table, hints: Hints) -> None:
    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            if sheet := _choose_sheet(book, table, hints):
                read_grid(_lines(sheet), table, hints.is_heading, separated=False)
    except PasswordError:
        raise UnreadableFile("The workbook has a password. Save a copy without one.") from None
    except CalamineError:
        raise UnreadableFile(
            "The file is damaged, or is not an Excel workbook. Save it again as XLSX or CSV."
        ) from None


def _choose_sheet(book: CalamineWorkbook, table: Table, hints: Hints) -> CalamineSheet | None:
    if hints.sheet or len(book.sheet_names) == 1:
        return book.get_sheet_by_name(choose(book.sheet_names, hints.sheet, "sheets"))
    headings: dict[str, int] = {}
    for name in book.sheet_names:
        if head := list(islice(filled_lines(_lines(book.get_sheet_by_name(name))), HEAD_ROWS)):
            headings[name] = max(count_headings(cells, hints.is_heading) for _, cells in head)
    if not headings:
        return None
    most = max(headings.values())
    name = choose([name for name in headings if headings[name] >= most * 0.75], "", "sheets")
    if others := ", ".join(f"“{other}”" for other in headings if other != name):
        table.note(f"The sheet “{name}” was read, and not {others}.")
    return book.get_sheet_by_name(name)


def _lines(sheet: CalamineSheet) -> Iterator[Line]:
    if sheet.start is None:
        return
    # Rows are given from the top of the sheet, but columns only from the first one in use.
    margin = [""] * sheet.start[1]
    for number, values in enumerate(sheet.iter_rows(), start=1):
        yield number, margin + [cell_text(value) for value in values]


def cell_text(value: object) -> str:
    """A typed value as the text that a person would have typed for it."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if isinstance(value, date):
        return value.isoformat()
    return "" if value is None else str(value)
