"""Suggest a field for each column. A heading proposes; the values have to agree."""

import re
from collections.abc import Collection, Mapping, Sequence

from prefireplan.exchange.cells.text import clean
from prefireplan.exchange.kinds import HYDRANTS, KNOWN, VAGUE, Kind
from prefireplan.exchange.kinds.shared import POSITION
from prefireplan.exchange.mapping.doubts import doubt_about, doubt_unused
from prefireplan.exchange.readers.grid import is_unnamed
from prefireplan.exchange.readers.table import FEATURE_ID

_STREET = re.compile(
    r"^\d+\w? +[a-z]\w*\.? *[a-z]|\w +(&|and|at|@) +\w"
    r"|\w (st|street|ave?|avenue|rd|road|dr|drive|ln|lane|blvd|way|ct|pl|hwy)\b",
    re.IGNORECASE,
)
_SOMEONE_ELSES = re.compile("owner|mail|bill|contact", re.IGNORECASE)
_READINGS = {"static_psi", "residual_psi", "flow_gpm", "pitot_psi"}
_BESIDE_READINGS = {"tested_on", "tested_at", "hydrant_class", "outlet_in", "coefficient"}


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
            doubt = doubt_about(kind, kind.by_name[name], column, cells, sure)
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
        elif name in _READINGS and name in columns and sure and filled[column]:
            doubts[column] = f"“{columns[name]}” is read as “{kind.by_name[name].label}” instead."
    # A bare "Date" or "Class" is a flow test's only beside its readings.
    if not _READINGS & {*columns, *taken}:
        for name in unsure & _BESIDE_READINGS:
            del columns[name]
    flow = columns.get("flow_gpm", "")
    if "calc" in flow.lower() and _READINGS - {*columns, *taken} == {"pitot_psi"}:
        del columns["flow_gpm"]
        doubts[flow] = "it may be the flow during the test, or the rating at 20 psi. Map it to one."
    # The label of a map's pin, if it is not the number, is a remark such as "behind the fence".
    has_notes = "notes" in {*columns, *taken} - unsure
    if kind is HYDRANTS and filled.get("name") and "name" not in columns.values() and not has_notes:
        columns["notes"] = "name"
    unused = {column: cells for column, cells in filled.items() if column not in columns.values()}
    for column, cells in unused.items():
        if cells and (doubt := doubt_unused(column, {*columns, *taken})):
            doubts[column] = doubt
    return columns | _from_values(unused, {*columns, *taken}, len(sample))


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
