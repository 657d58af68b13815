"""What differs between two sheets, in words that an approver or an officer can act on."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from django.utils.text import Truncator, capfirst

from calcs.hydraulics.elevation import floor_name
from calcs.hydraulics.results import as_gpm, as_psi, num
from prefireplan.plans.causes import causes
from prefireplan.plans.sheet.model import Connection, NamedLay, Pump, Sheet, Source, SystemRow, Take

_IDENTITY = {
    "address": "Address",
    "name": "Name",
    "number": "Number",
    "company": "First due",
    "summary": "Building",
    "department": "Department",
}


def differences(old: Sheet, new: Sheet) -> list[str]:
    """The most urgent first. Empty only where the two say the same."""
    found = [
        *_outages(old, new),
        *_connections(old, new),
        *_water(old, new),
        *_listed("Hose lay", map(_lay, old.lays), map(_lay, new.lays)),
        *_equipment(old, new),
        *_text(old, new),
        *_site(old, new),
    ]
    if old.method != new.method:
        now = [phrase for phrase in new.method if phrase not in old.method]
        found.append(f"Policy now: {'; '.join(now)}." if now else "Policy is back to a default.")
    if not found and _shown(old) != _shown(new):
        found.append("Small details changed; no pump order did.")
    return found


def _shown(sheet: Sheet) -> object:
    """Without the charts' inputs, which can change with no effect on what is printed."""
    connections = [{**vars(one), "inputs": None} for one in sheet.connections]
    return replace(sheet, connections=()), connections


def _outages(old: Sheet, new: Sheet) -> Iterator[str]:
    before, after = ({n.key: n for n in sheet.notices if n.kind == "out"} for sheet in (old, new))
    for key, notice in after.items():
        if before.get(key) != notice:
            yield f"Out of service: {notice}."
    for key, notice in before.items():
        if key not in after:
            yield f"No longer out of service: {notice.subject}."


def _connections(old: Sheet, new: Sheet) -> Iterator[str]:
    for one in old.connections:
        if new.connection(one.id) is None:
            yield f"{one.name} was removed."
    for one in new.connections:
        before = old.connection(one.id)
        if before is None:
            yield f"{one.name} was added, feeding {one.serves or 'nothing on record'}."
        elif before != one:
            yield from _orders(before, one)
            yield from (f"{one.name}: {change}." for change in _about(before, one))


def _orders(old: Connection, new: Connection) -> Iterator[str]:
    before, after = old.orders, new.orders
    reasons = causes(old.inputs, new.inputs)
    because = f", because {' and '.join(reasons)}" if reasons else ""
    moved = [key for key in after if key in before and before[key] != after[key]]
    if moved:
        # The figure that moved most, and among those the highest floor.
        key = max(moved, key=lambda key: (abs((after[key] or 0) - (before[key] or 0)), key[2]))
        roof = new.inputs.building.floors is not None and key[2] > new.inputs.building.floors
        where = "roof" if roof else f"floor {floor_name(key[2])}"
        was, now = (num(psi) if (psi := one[key]) is not None else "no" for one in (before, after))
        others = len(moved) - 1
        rest = f" {others} more figure{'s' * (others != 1)} changed." if others else ""
        yield f"{new.name}, {where}, {key[1]}: {was} → {now} psi{because}.{rest}"
    elif before.keys() != after.keys():
        yield f"{new.name}: the chart has other floors or columns{because}."
    elif old.chart != new.chart and reasons:
        yield f"{new.name}: {' and '.join(reasons)}; its orders are the same."


def _about(old: Connection, new: Connection) -> Iterator[str]:
    def number(take: Take | None) -> str:
        return take.number if take else "none"

    def described(one: Connection) -> dict[str, str]:
        return {
            "action": one.chart.action_words.lower().replace("fdc", "FDC") if one.chart else "none",
            "limit": as_psi(one.limit_psi) if one.limit_psi else "none",
            "hydrant": number(one.supply.hydrant),
            "backup hydrant": number(one.supply.backup),
            "number": str(one.number),
            "side": one.side or "unknown",
            "location": one.location or "unknown",
            "inlets": one.inlets,
        }

    before, after = described(old), described(new)
    yield from (
        f"{name} {before[name]} → {now}" for name, now in after.items() if now != before[name]
    )
    if new.over_limit != old.over_limit:
        yield f"{'some figures are now' if new.over_limit else 'no figure is now'} over the limit"
    if new.tested != old.tested:
        yield "its test is overdue" if new.tested.overdue else "it was tested"


def _water(old: Sheet, new: Sheet) -> Iterator[str]:
    was, now = old.water, new.water
    if was.verdict != now.verdict:
        yield f"Water supply: {was.verdict_words} → {now.verdict_words}. {now.result.sentence}"
    if was.needed.words != now.needed.words:
        yield f"Needed flow: {was.needed.words} → {now.needed.words}."
    if not new.connections and now.supply.hydrant and was.supply.hydrant != now.supply.hydrant:
        yield f"Take hydrant {now.supply.hydrant.number}."
    before, after = ({one.id: one for one in water.sources} for water in (was, now))
    for pk, source in after.items():
        if pk not in before:
            yield f"Hydrant {source.number} is now listed: {_flow(source)}."
        elif _flow(before[pk]) != _flow(source):
            yield f"Hydrant {source.number}: {_flow(before[pk])} → {_flow(source)}."
    yield from (
        f"Hydrant {before[pk].number} is no longer listed." for pk in before if pk not in after
    )


def _flow(source: Source) -> str:
    flow = "untested" if source.gpm_at_20 is None else as_gpm(source.gpm_at_20)
    away = f" at {num(source.distance_ft, 0)} ft" if source.distance_ft else ""
    return flow + away + (", test overdue" if source.tested.overdue else "")


def _lay(lay: NamedLay) -> tuple[object, str]:
    order = as_psi(lay.result.pump_at_psi) if lay.result else "no figure"
    return lay.id, f"{lay.name}, {order} ({'; '.join([lay.supply, *lay.lines])})"


def _equipment(old: Sheet, new: Sheet) -> Iterator[str]:
    before, after = (
        {**dict(map(_system, sheet.systems)), **dict(map(_pump, sheet.pumps))}
        for sheet in (old, new)
    )
    for key, (name, *facts) in after.items():
        if key not in before:
            yield _short(f"{name} added: {'; '.join(filter(None, facts))}")
            continue
        for was, now in zip(before[key], (name, *facts), strict=True):
            if was != now:
                yield _short(
                    f"{name}: {was} → {now}"
                    if was and now
                    else f"{name}: {now or 'no longer: ' + was}"
                )
    yield from (f"{before[key][0]} removed." for key in before if key not in after)


def _system(row: SystemRow) -> tuple[str, tuple[str, ...]]:
    rating = f"rated {as_psi(row.rated_psi)}" if row.rated_psi else "rating unknown"
    return row.key, (row.name, rating, row.detail, "test overdue" * row.tested.overdue)


def _pump(pump: Pump) -> tuple[str, tuple[str, ...]]:
    findings = " ".join(pump.check.findings) if pump.check else ""
    return f"pump:{pump.id}", (
        pump.name,
        pump.detail,
        findings,
        "test overdue" * pump.tested.overdue,
    )


def _listed(
    title: str, old: Iterable[tuple[object, str]], new: Iterable[tuple[object, str]]
) -> Iterator[str]:
    """Changes between two lists of (key, words)."""
    before, after = dict(old), dict(new)
    for key, words in after.items():
        if key not in before:
            yield f"{title} added: {_short(words)}"
        elif before[key] != words:
            was, now = _short(before[key]).rstrip("."), _short(words.removeprefix(f"{key}: "))
            yield f"{title}: {was} → {now}"
    yield from (f"{title} removed: {_short(before[key])}" for key in before if key not in after)


def _short(text: str) -> str:
    return Truncator(text).chars(400).rstrip(".") + "."


def _text(old: Sheet, new: Sheet) -> Iterator[str]:
    for name, label in _IDENTITY.items():
        if getattr(old, name) != getattr(new, name):
            yield f"{label}: {getattr(old, name) or 'none'} → {getattr(new, name) or 'none'}."
    before, after = (
        {
            section.title: [
                (line.label or line.text, str(line))
                for line in section.lines
                if line.text != "None on record"
            ]
            for section in (*sheet.sections, sheet.contacts, sheet.tactics)
        }
        for sheet in (old, new)
    )
    for title, lines in after.items():
        yield from _listed(capfirst(title), before.get(title, []), lines)


def _site(old: Sheet, new: Sheet) -> Iterator[str]:
    def drawn(sheet: Sheet) -> object:
        return sheet.site.footprint, [replace(mark, in_service=True) for mark in sheet.site.marks]

    if drawn(old) != drawn(new):
        yield "The site drawing changed."
    if old.site.attachments != new.site.attachments:
        yield "The printed photos or floor plans changed."
