"""Add or update the sprinklers, standpipes and FDCs that a building's row describes."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from prefireplan.exchange.kinds.buildings import FDCS, PARTS, PartKind
from prefireplan.exchange.kinds.fields import Field, copy_name, stored_values
from prefireplan.exchange.kinds.parts import Parts, parts_on_record, systems_fed
from prefireplan.exchange.planning.changes import Changes, Update
from prefireplan.exchange.planning.places import Placed
from prefireplan.exchange.report import Item

_SAYS_NOTHING = ("no", "none", "n", "false", "0")


def plan_parts(placed: Sequence[Placed], known: Collection[str], changes: Changes) -> None:
    """`known` are the fields on hand."""
    copies = [
        (kind, fields)
        for kind in PARTS
        for fields in kind.copies
        if any(field.name in known for field in fields)
    ]
    if not copies:
        return
    ids = [building.pk for building, _ in placed if building.pk]
    on_record = parts_on_record(ids)
    retired = {
        (kind.name, building_id)
        for kind in PARTS
        for building_id in kind.model.objects.filter(
            building__in=ids, retired_at__isnull=False
        ).values_list("building", flat=True)
    }
    updates: dict[str, list[Update]] = defaultdict(list)
    for building, (item, *_) in placed:
        parts = on_record[building.pk] if building.pk else {}
        for kind, fields in copies:
            key = (kind.name, fields[0].copy)
            values = _values(item, key, fields)
            names = {field.stored_as: field.name for field in fields}
            if values is None:
                if key in parts and item.values.get(copy_name(*key)) is False:
                    reason = (
                        f"The file says there is none, but {parts[key]} is on record and stays."
                    )
                    changes.report.add("conflict", reason, item, copy_name(*key))
            elif key in parts:
                updates[kind.name].append(Update(item, parts[key], values, names))
            elif (kind.name, building.pk) in retired and not changes.overwrite:
                reason = f"The {kind.model._meta.verbose_name} was retired here, and stays retired."
                changes.report.add("conflict", reason, item, copy_name(*key))
            else:
                _create(
                    kind,
                    key,
                    parts,
                    Update(item, kind.model(building=building, **values), values, names),
                    changes,
                )
            if kind is FDCS and values is not None and key in parts:
                _connect(item, key, parts, changes)
    for each in updates.values():
        changes.merge(each)


def _values(item: Item, key: tuple[str, int], fields: Sequence[Field]) -> dict[str, Any] | None:
    """None where the row has no such part. A column of "no" alone does not make one."""
    present = item.values.get(copy_name(*key))
    values = stored_values(fields, item.values)
    if isinstance(present, str):
        values.setdefault("coverage", present)
    if present is None:
        present = item.values.get(copy_name("fdc_feeds", key[1])) if key[0] == "fdc" else None
        present = present or any(str(each).lower() not in _SAYS_NOTHING for each in values.values())
    return values if present else None


def _create(
    kind: PartKind, key: tuple[str, int], parts: Parts, new: Update, changes: Changes
) -> None:
    record: Any = new.record
    if kind is FDCS:
        taken = {part.number for (name, _), part in parts.items() if name == kind.name}
        if not record.number or record.number in taken:
            record.number = min(set(range(1, len(taken) + 2)) - taken)
    if changes.create(new):
        parts[key] = record
        new.item.mark_changed()
        if record.building.pk:
            changes.report.changed(new.item, str(record.building), "Added", "", str(record))


def _connect(item: Item, key: tuple[str, int], parts: Parts, changes: Changes) -> None:
    fdc, field = parts[key], copy_name("fdc_feeds", key[1])
    systems = tuple(each for each in parts if each[0] != FDCS.name)
    wanted = item.values.get(field)
    if fdc.pk:
        if wanted is not None and wanted != systems_fed(fdc, parts):
            reason = (
                f"The file has {fdc} feeding other systems. Change that on the building's page."
            )
            changes.report.add("conflict", reason, item, field)
        return
    if wanted is None and len(systems) > 1:
        reason = (
            f"The file does not say which systems {fdc} feeds. Set that on the building's page."
        )
        changes.report.add("warning", reason, item)
        return
    for each in systems if wanted is None else wanted:
        if each in systems:
            changes.links[f"{each[0]}s"].append((fdc, parts[each]))
        else:
            changes.report.add("warning", f"The building has no such {each[0]}.", item, field)
