"""Safety news never waits for approval: this lays it over a published sheet.

A published figure stays for as long as it is safe. One that is now above the limit, or too low,
gives way to today's, with the old one kept beside it to be struck out.
"""

from collections.abc import Iterator
from dataclasses import replace

from calcs.hydraulics.results import as_gpm, as_psi
from prefireplan.plans.sheet.model import (
    Connection,
    NamedLay,
    Notice,
    Pump,
    Sheet,
    SystemRow,
    Was,
    Water,
)
from prefireplan.water.status import is_marked_fall

_BEST_FIRST = ("enough", "unproven", "unknown", "short")


def with_safety_news(published: Sheet, today: Sheet) -> Sheet:
    weakened = _weakened(published, today)
    connections = tuple(_connection(one, today, weakened) for one in published.connections)
    lays = tuple(_lay(one, today) for one in published.lays)
    news = bool(weakened) or _outages(published) != _outages(today)
    water = _water(published.water, today.water, news, connections)
    sheet = replace(
        published,
        connections=connections,
        lays=lays,
        water=water,
        systems=tuple(_system(one, today) for one in published.systems),
        pumps=tuple(_pump(one, today) for one in published.pumps),
    )
    if any(one.amended for one in connections):
        # These explain the figures, so they have to be of the same day.
        sheet = replace(
            sheet,
            missing=today.missing,
            riser_checks=today.riser_checks,
            method=_method(published, today, connections),
        )
    out = {one.id for one in connections if not one.in_service}
    marks = tuple(
        replace(mark, in_service=mark.record_id not in out) if mark.kind == "fdc" else mark
        for mark in published.site.marks
    )
    return replace(
        sheet,
        notices=(*today.notices, *_amendments(published, sheet)),
        site=replace(published.site, marks=marks),
    )


def _method(published: Sheet, today: Sheet, charts: tuple[Connection, ...]) -> tuple[str, ...]:
    if all(one.amended for one in charts):
        return today.method
    newer = [
        f"{text} (recalculated charts)" for text in today.method if text not in published.method
    ]
    return (*published.method, *newer)


def _outages(sheet: Sheet) -> set[str]:
    return {notice.key for notice in sheet.notices}


def _weakened(published: Sheet, today: Sheet) -> set[int]:
    """The hydrants whose flow has fallen markedly since, or whose only test was voided."""
    flows = {one.id: one.gpm_at_20 or 0 for one in today.water.sources}
    return {
        one.id
        for one in published.water.sources
        if one.gpm_at_20 and is_marked_fall(one.gpm_at_20, flows.get(one.id, one.gpm_at_20))
    }


def _connection(old: Connection, today: Sheet, weakened: set[int]) -> Connection:
    new = today.connection(old.id)
    if new is None:
        gone = "It has been taken off the records. Tell command before relying on it."
        return replace(
            old, in_service=False, impairment=gone, chart=None, fault="Its figures are withdrawn."
        )
    usable = {source.id for source in today.water.sources if source.in_service}
    weak = old.supply.hydrant is not None and old.supply.hydrant.id in weakened
    if not (weak or _unsafe(old, new, usable)):
        supply = old.supply
        if supply.backup and supply.backup.id not in usable - weakened:
            others = [one for one in (new.supply.hydrant, new.supply.backup) if one]
            spare = [one for one in others if not supply.hydrant or one.id != supply.hydrant.id]
            supply = replace(supply, backup=spare[0] if spare else None)
        state = {name: getattr(new, name) for name in ("in_service", "outages", "impairment")}
        return replace(old, supply=supply, **state)
    before = old.orders
    was = tuple(
        Was(table.kind, index, row.floor, psi)
        for table in (new.chart.tables if new.chart else ())
        for row in table.rows
        for index, (column, cell) in enumerate(zip(table.columns, row.cells, strict=True))
        if cell
        and (psi := before.get((table.kind, column.name, row.floor)))
        not in (None, cell.pump_at_psi)
        and psi is not None
    )
    was_limit_psi = old.limit_psi if old.limit_psi != new.limit_psi else None
    return replace(new, amended=True, was=was, was_limit_psi=was_limit_psi)


def _unsafe(old: Connection, new: Connection, usable: set[int]) -> bool:
    if old.chart is None or new.chart is None:
        return old.chart != new.chart
    if old.chart.action != new.chart.action or (new.limit_psi or 0) < (old.limit_psi or 0):
        return True
    # Its hydrant is out, or it had none and now has.
    taken = old.supply.hydrant
    if taken.id not in usable if taken else new.supply.hydrant:
        return True
    before, after = old.orders, new.orders
    # An order with nothing to compare it to, as when a package is renamed, can't be called safe.
    if any(key not in after for key in before):
        return True
    needed = _shortfalls(old)
    return any(
        psi is not None and ((now := after[key]) is None or now > psi)
        for key, psi in before.items()
    ) or any(short > needed.get(key, 0) for key, short in _shortfalls(new).items() if key in before)


def _shortfalls(connection: Connection) -> dict[tuple[str, str, int], float]:
    """An order at the limit stays the same while what it needs climbs past it."""
    return {
        (table.kind, column.name, row.floor): cell.short_psi
        for table in (connection.chart.tables if connection.chart else ())
        for row in table.rows
        for column, cell in zip(table.columns, row.cells, strict=True)
        if cell and cell.short_psi
    }


def _lay(old: NamedLay, today: Sheet) -> NamedLay:
    new = next((one for one in today.lays if one.id == old.id), None)
    if old.result is None:
        return old
    if new is None:
        return replace(
            old, result=None, fault="Taken off the records.", was_psi=old.result.pump_at_psi
        )
    psi, now = old.result.pump_at_psi, new.result
    if now and now.pdp_psi <= old.result.pdp_psi and psi <= now.limit_psi:
        return old
    return replace(new, was_psi=psi)


def _water(old: Water, new: Water, news: bool, connections: tuple[Connection, ...]) -> Water:
    worse = _BEST_FIRST.index(new.verdict) > _BEST_FIRST.index(old.verdict)
    gone = {one.id for one in old.sources} - {one.id for one in new.sources}
    if worse or gone or news or any(one.amended for one in connections):
        return replace(new, was_verdict=old.verdict_words if new.verdict != old.verdict else "")
    return old


def _system(old: SystemRow, today: Sheet) -> SystemRow:
    new = next((one for one in today.systems if one.key == old.key), None)
    if new is None:
        return replace(old, in_service=False, detail="taken off the records")
    lowered = (new.rated_psi or 0) < (old.rated_psi or 0) or old.rated_psi is None
    return replace(old, in_service=new.in_service, rated_psi=(new if lowered else old).rated_psi)


def _pump(old: Pump, today: Sheet) -> Pump:
    new = next((one for one in today.pumps if one.id == old.id), None)
    if new is None:
        return replace(old, in_service=False, detail="taken off the records")
    if new.works != old.works or _findings(new) - _findings(old):
        return new
    return replace(old, in_service=new.in_service)


def _findings(pump: Pump) -> set[str]:
    return set(pump.check.findings) if pump.check else set()


def _amendments(published: Sheet, sheet: Sheet) -> Iterator[Notice]:
    for old, new in zip(published.connections, sheet.connections, strict=True):
        if new.amended or (old.chart and not new.chart):
            yield Notice("amended", f"fdc:{new.id}", new.name, f": {_amendment(old, new)}")
    for old_row, row in zip(published.systems, sheet.systems, strict=True):
        if row.rated_psi and row.rated_psi < (old_row.rated_psi or 0):
            lowered = (
                f": rating lowered from {as_psi(old_row.rated_psi or 0)} to {as_psi(row.rated_psi)}"
            )
            yield Notice("amended", row.key, row.name, lowered)
        elif row.detail != old_row.detail:
            yield Notice("amended", row.key, row.name, f": {row.detail}")
    weakened = _weakened(published, sheet) & published.supply_hydrant_ids
    for source in sheet.water.sources:
        if source.id in weakened:
            now = "untested" if source.rounded_gpm is None else f"only {as_gpm(source.rounded_gpm)}"
            yield Notice("amended", f"flow:{source.id}", f"Hydrant {source.number}", f": now {now}")
    for old_pump, pump in zip(published.pumps, sheet.pumps, strict=True):
        if _findings(pump) - _findings(old_pump):
            yield Notice("amended", f"firepump:{pump.id}", pump.name, ": new finding")
    for lay in sheet.lays:
        if lay.was_psi is not None:
            yield Notice("amended", f"hoselay:{lay.id}", lay.name, ": pressure changed")
    if sheet.water.was_verdict:
        change = f": now {sheet.water.verdict_words.lower()}, was {sheet.water.was_verdict.lower()}"
        yield Notice("amended", "water", "Water supply", change)


def _amendment(old: Connection, new: Connection) -> str:
    if new.chart is None or old.chart is None:
        return "figures withdrawn" if old.chart else "figures added"
    news = []
    if new.chart.action != old.chart.action:
        news.append(new.chart.action_words[0].lower() + new.chart.action_words[1:])
    if new.limit_psi and new.was_limit_psi:
        news.append(f"never above {as_psi(new.limit_psi)}")
    taken, before = new.supply.hydrant, old.supply.hydrant
    if (taken and taken.id) != (before and before.id):
        news.append(f"take hydrant {taken.number}" if taken else "no hydrant in service")
    if new.was:
        news.append("new pressures")
    return ", ".join(news) or "chart recalculated"
