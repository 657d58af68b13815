"""Remember how a file was mapped, for the next one with the same headings."""

import hashlib
from dataclasses import replace

from prefireplan.exchange.cells.text import squash
from prefireplan.exchange.kinds import Kind
from prefireplan.exchange.models import Import
from prefireplan.exchange.options import Options
from prefireplan.exchange.readers.table import Table


def layout_of(table: Table) -> str:
    return hashlib.sha256(" ".join(sorted(map(squash, table.columns))).encode()).hexdigest()


def remembered(kind: Kind, table: Table) -> Options | None:
    done = Import.objects.filter(kind=kind.name, layout=layout_of(table), stage=Import.Stage.DONE)
    last = done.values_list("options", flat=True).first()
    if last is None:
        return None
    # A file that declares its own coordinate system is believed over last month's answer.
    crs = "" if table.crs else last.get("crs", "")
    columns = {name: column for name, column in last["columns"].items() if name in kind.by_name}
    # Last month's date on this month's tests would be worse than none.
    values = {name: value for name, value in last["values"].items() if name != "tested_on"}
    return Options(columns, values=values, crs=crs, prefix=last.get("prefix", ""))


def with_remembered_mapping(kind: Kind, table: Table, options: Options) -> Options:
    """For a command. Nobody sees the mapping first, so values and prefixes do not carry over."""
    last = remembered(kind, table)
    if not last or options.columns:
        return replace(options, crs=options.crs or (last.crs if last else ""))
    return replace(options, columns=last.columns, crs=options.crs or last.crs)
