"""CSV, TSV and their relatives."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TextIO

from prefireplan.exchange import limits
from prefireplan.exchange.errors import UnreadableFile
from prefireplan.exchange.readers.grid import HEAD_ROWS, Line, count_headings, read_grid
from prefireplan.exchange.readers.table import Hints, Table

_EXCEL_SEPARATOR_LINE = re.compile(r'"?sep=([^"\r\n])"?\s*', re.IGNORECASE)

csv.field_size_limit(limits.ROW_CHARACTERS)


def read_delimited(file: TextIO, table: Table, hints: Hints) -> None:
    lines = _lines(file)
    head = list(islice(lines, HEAD_ROWS * 2))
    if head and (declared := _EXCEL_SEPARATOR_LINE.fullmatch(head[0])):
        separator, head[0] = declared[1], "\n"
    else:
        separator = max(",\t;|", key=lambda candidate: _fit(head, candidate, hints))
    read_grid(_records(chain(head, lines), separator), table, hints.is_heading, separated=True)


def _lines(file: TextIO) -> Iterator[str]:
    while line := file.readline(limits.ROW_CHARACTERS):
        if len(line) == limits.ROW_CHARACTERS:
            raise UnreadableFile(f"A line is longer than {limits.ROW_CHARACTERS:,} characters.")
        # Old DOS programs end a file with Ctrl-Z; joined files keep each one's byte-order mark.
        yield "\n" if line.startswith("```") else line.rstrip("\x1a\0").lstrip("\ufeff")


def _fit(head: list[str], separator: str, hints: Hints) -> tuple[int, int, int]:
    """The right separator uncovers headings, and cuts most rows into the same number of cells."""
    try:
        rows = list(csv.reader(head, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return 0, 0, 0
    rows = [row for row in rows if len(row) > 1]
    if not rows:
        return 0, 0, 0
    width, count = Counter(map(len, rows)).most_common(1)[0]
    headings = max(count_headings(row[: limits.COLUMNS], hints.is_heading) for row in rows)
    return headings, count, width


def _records(lines: Iterable[str], separator: str) -> Iterator[Line]:
    """Stray quotes are forgiven, unless one would swallow the rows after it."""
    taken: list[str] = []

    def take() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield line

    number = 1
    try:
        for cells in csv.reader(take(), delimiter=separator, skipinitialspace=True):
            if len(taken) > 1:
                padded = re.compile(f'" +(?=[{re.escape(separator)}\r\n]|$)')
                tidy = (padded.sub('"', line) for line in taken)
                list(csv.reader(tidy, delimiter=separator, skipinitialspace=True, strict=True))
            taken.clear()
            yield number, cells
            number += 1
    except csv.Error:
        raise UnreadableFile(
            f"Row {number} opens a quotation mark that is never closed. Close or remove it."
        ) from None
