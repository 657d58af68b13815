"""Suggest a field for each column. A heading proposes; the values have to agree."""

import re
from collections.abc import Collection, Mapping, Sequence

from prefireplan.exchange.cells.dates import MONTH_FIRST, date_order
from prefireplan.exchange.cells.numbers import heading_factor, uses_decimal_comma
from prefireplan.exchange.cells.text import clean, squash
from prefireplan.exchange.cells.values import Style
from prefireplan.exchange.kinds import FLOW_TESTS, HYDRANTS, KNOWN, VAGUE, Kind
from prefireplan.exchange.kinds.fields import Field
from prefireplan.exchange.kinds.shared import POSITION
from prefireplan.exchange.readers.grid import is_unnamed
from prefireplan.exchange.readers.table import FEATURE_ID

_STREET = re.compile(
    r"^\d+\w? +[a-z]\w*\.? *[a-z]|\w +(&|and|at|@) +\w"
    r"|\w (st|street|ave?|avenue|rd|road|dr|drive|ln|lane|blvd|way|ct|pl|hwy)\b",
    re.IGNORECASE,
)
_PACKED_DATE = re.compile(r"(0?[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])\d\d|(19|20)\d\d[01]\d[0-3]\d")
_MARKUP = re.compile(r"<(br|table|td|div|html)\b", re.IGNORECASE)
_SOMEONE_ELSES = re.compile("owner|mail|bill|contact", re.IGNORECASE)
_READINGS = {"static_psi", "residual_psi", "flow_gpm", "pitot_psi"}


def suggest_fields(
    kind: Kind,
    free: Mapping[str, int],
    sample: Sequence[Sequence[str]],
    taken: Collection[str],
    doubts: dict[str, str],
) -> dict[str, str]:
    """Field to column, for the fields not `taken`. Fills `doubts`, by column."""
    filled = {
        column: [cell for cells in sample if (cell := clean(cells[place]))]
        for column, place in free.items()
    }
    offers = []
    for column, cells in filled.items():
        ranks: dict[str, float] = {}
        for field, rank in kind.readings_of(column):
            if field.name not in (*POSITION, *taken):
                ranks[field.name] = max(rank, ranks.get(field.name, 0))
        if column == FEATURE_ID:
            ranks = {} if "number" in taken else {"number": VAGUE / 4}
        for name, rank in ranks.items():
            sure = rank > (KNOWN + VAGUE) / 2
            doubt = _doubt(kind, kind.by_name[name], column, cells, sure)
            if not doubt and (cells or sure):
                offers.append((rank + 4 * len(cells) / max(len(sample), 1), name, column, sure))
            elif sure:
                doubts[column] = doubt
    columns: dict[str, str] = {}
    unsure = set()
    for _, name, column, sure in sorted(offers, key=lambda offer: -offer[0]):
        if name not in columns and column not in columns.values():
            columns[name] = column
            unsure |= set() if sure else {name}
    # A bare "Date" or "Class" is a flow test's only beside its readings.
    if not _READINGS & {*columns, *taken}:
        for name in unsure & {
            "tested_on",
            "tested_at",
            "hydrant_class",
            "outlet_in",
            "coefficient",
        }:
            del columns[name]
    # The label of a map's pin, if it is not the number, is a remark such as "behind the fence".
    has_notes = "notes" in {*columns, *taken} - unsure
    if kind is HYDRANTS and filled.get("name") and "name" not in columns.values() and not has_notes:
        columns["notes"] = "name"
    unused = {column: cells for column, cells in filled.items() if column not in columns.values()}
    return columns | _from_values(unused, {*columns, *taken}, len(sample))


def _doubt(kind: Kind, field: Field, column: str, cells: list[str], sure: bool) -> str:
    """Why these values are not this field's, if they are not."""
    if field.name == "number":
        return _doubt_numbers(kind, field, column, cells, sure)
    if any(map(_MARKUP.search, cells[:20])) and not sure:
        return "it holds web page markup."
    style = Style(
        decimal_comma=field.is_number and uses_decimal_comma(cells),
        factor=heading_factor(column, field.unit),
        date_order=(field.is_date and date_order(cells)) or MONTH_FIRST,
    )
    fits = {cell: _fits(field, cell, style) for cell in set(cells)}
    known = [cell for cell in cells if fits[cell] is not None]
    bad = [cell for cell in known if not fits[cell]]
    example = max(bad, key=bad.count, default="")[:40]
    if field.unit == "gpm" and sum(bool(_PACKED_DATE.fullmatch(each)) for each in bad) > max(
        1, len(known) / 4
    ):
        return f"values such as {example} look like dates, not flows."
    if sure:
        wrong = len(bad) > len(known) * 0.4 and (len(bad) >= 5 or len(bad) == len(known) > 2)
    else:
        wrong = len(bad) > len(known) * 0.2 or not known
    return f"values such as “{example}” are not believable for “{field.label}”." if wrong else ""


def _fits(field: Field, cell: str, style: Style) -> bool | None:
    """None for a value that stands for unknown, which is evidence of nothing."""
    try:
        value = field.read(cell, style)
    except ValueError:
        return False
    if value is None:
        return None
    return not field.usual or field.usual[0] <= value <= field.usual[1]


def _doubt_numbers(kind: Kind, field: Field, column: str, cells: list[str], sure: bool) -> str:
    numbers = [cell for cell in cells if _fits(field, cell, Style()) is not None]
    different = len(set(numbers))
    if set(cells) == {"0", "1"} or (kind is not FLOW_TESTS and different <= 2 < len(numbers) / 5):
        return "it has too few different values to tell the rows apart."
    # Such an ID is the row's own, and would tie a test to whichever hydrant has that number.
    is_rows_own = column == FEATURE_ID or (kind is FLOW_TESTS and squash(column) == "id")
    if is_rows_own and all(map(str.isdigit, numbers)) and {"0", "1"} & set(cells):
        return "it only counts the rows."
    repeats_are_usual = kind is FLOW_TESTS or squash(column).startswith("hyd")
    like_numbers = sum(len(each.split()) < 4 and any(map(str.isdigit, each)) for each in numbers)
    if not sure and like_numbers <= len(numbers) * 0.7:
        return "its values are words."
    if not sure and not repeats_are_usual and different <= len(numbers) / 2:
        return "its values repeat."
    return ""


def _from_values(unused: Mapping[str, list[str]], found: set[str], rows: int) -> dict[str, str]:
    """For a file whose key columns have no heading, or one that says nothing to us."""
    columns: dict[str, str] = {}
    for column, cells in unused.items():
        if len(cells) <= rows / 2 or len(set(cells)) <= len(cells) / 2:
            continue
        streets = sum(len(cell) < 100 and bool(_STREET.search(cell)) for cell in cells)
        wanted = not found & {"address", "street", "location"}
        if wanted and streets > len(cells) * 0.7 and not _SOMEONE_ELSES.search(column):
            columns.setdefault("address", column)
        elif is_unnamed(column) and "number" not in found and len(set(cells)) > len(cells) * 0.95:
            codes = all(re.fullmatch(r"[A-Za-z-]{0,6}\d[\w-]*", cell) for cell in cells)
            if codes and not columns:
                columns["number"] = column
    return columns
