"""Bringing stored plans up to date with the records."""

import logging
from collections.abc import Iterable, Sequence
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from calcs.store import ChartStore
from prefireplan.buildings.models import Building
from prefireplan.plans.differences import differences
from prefireplan.plans.inputs import METHOD, digest, freeze
from prefireplan.plans.models import Dependence, Plan
from prefireplan.plans.records import Records, Shared, gather
from prefireplan.plans.safety import with_safety_news
from prefireplan.plans.sheet.build import build_sheet
from prefireplan.plans.sheet.model import Sheet, dump_sheet

BATCH = 100
logger = logging.getLogger(__name__)


def print_token(building_id: int, revision_number: int, sheet_json: str) -> str:
    """Names a print. A draft is revision 0."""
    return digest(f"{building_id} {revision_number} {sheet_json}")[:12]


def mark_dirty(plans: QuerySet[Plan]) -> int:
    with transaction.atomic():
        # Locked in one order, so that two writers whose plans overlap cannot deadlock.
        locked = plans.order_by("pk").select_for_update(of=["self"]).values("pk")
        return Plan.objects.filter(pk__in=locked).update(
            dirty=True, change_count=F("change_count") + 1
        )


def fresh_plan(building_id: int) -> Plan:
    """The plan, checked against the records whether or not it was marked dirty.

    Raises Building.DoesNotExist.
    """
    return fresh_plan_and_records(building_id)[0]


def fresh_plan_and_records(building_id: int) -> tuple[Plan, Records]:
    found = read_plans([building_id])
    if not found:
        Plan.objects.get_or_create(building=Building.objects.get(pk=building_id))
        found = read_plans([building_id])
    ((plan, records),) = found
    _refresh(plan, records)
    return plan, records


def fresh_plans(building_ids: Iterable[int]) -> list[Plan]:
    """As `fresh_plan`, in a few queries for all. Give about BATCH at a time."""
    found = read_plans(list(building_ids))
    for plan, records in found:
        _refresh(plan, records)
    return [plan for plan, _ in found]


def catch_up(plans: QuerySet[Plan], most: int = 20) -> int:
    """Refresh a few of these plans' dirty ones, before listing them. Returns how many are left."""
    dirty = plans.filter(dirty=True).order_by()
    if not (ids := list(dirty.values_list("pk", flat=True)[:most])):
        return 0
    fresh_plans(ids)
    return dirty.count()


def refresh_dirty() -> None:
    """One pass over the dirty plans, in flat memory."""
    last = 0
    dirty = Plan.objects.filter(dirty=True).order_by("pk").values_list("pk", flat=True)
    while ids := list(dirty.filter(pk__gt=last)[:BATCH]):
        last = ids[-1]
        for plan, records in read_plans(ids):
            try:
                _refresh(plan, records)
            except (ArithmeticError, ValueError):
                # It stays dirty, so no list shows its figures, and the rest must not wait on it.
                logger.exception("The %s could not be calculated.", plan)


def refresh_due() -> None:
    """Catch what no edit announces: a test that lapsed, an upgrade, a building with no plan."""
    planless = Building.objects.filter(plan=None).values_list("pk", flat=True)
    Plan.objects.bulk_create([Plan(pk=pk) for pk in planless], 500, ignore_conflicts=True)
    clean = Plan.objects.filter(dirty=False)
    due = clean.filter(recheck_on__lte=timezone.localdate()) | clean.exclude(method=METHOD)
    if due.exists():
        mark_dirty(due)
    refresh_dirty()


def read_plans(building_ids: Sequence[int]) -> list[tuple[Plan, Records]]:
    # The plan is read before its records, so that any later change moves its count on.
    rows = Plan.objects.filter(pk__in=building_ids).select_related("building__company", "revision")
    plans = list(rows.defer("revision__inputs_json").order_by("pk"))
    return list(zip(plans, gather([plan.building for plan in plans], Shared.read()), strict=True))


def _refresh(plan: Plan, records: Records) -> None:
    """Make `plan` current in memory, and store it unless the records have moved on again."""
    if _fingerprint(plan, records) != plan.fingerprint:
        charts = ChartStore([fdc.pk for fdc in records.fdcs])
        store(plan, records, build_sheet(records, charts), charts)
    elif plan.dirty:
        plan.dirty = False
        _unchanged(plan).filter(fingerprint=plan.fingerprint).update(dirty=False)


def _fingerprint(plan: Plan, records: Records) -> str:
    return digest(f"{plan.revision_id} {freeze(records)}")


def _unchanged(plan: Plan) -> QuerySet[Plan]:
    return Plan.objects.filter(pk=plan.pk, change_count=plan.change_count)


def store(plan: Plan, records: Records, sheet: Sheet, charts: ChartStore) -> None:
    columns = {
        **_columns(plan, sheet),
        "dirty": False,
        "fingerprint": _fingerprint(plan, records),
        "method": METHOD,
        "recheck_on": min((d for d in records.lapses() if d > records.shared.today), default=None),
    }
    if columns["token"] != plan.token:
        columns["print_changed_at"] = timezone.now()
    vars(plan).update(columns)
    with transaction.atomic():
        if _unchanged(plan).update(**columns):
            charts.save()
            _store_dependences(plan, sheet)


def _columns(plan: Plan, sheet: Sheet) -> dict[str, Any]:
    sheet_json = dump_sheet(sheet)
    current, changes = sheet, []
    if published := plan.revision:
        current = published.sheet
        if sheet != published.sheet:
            current = with_safety_news(published.sheet, sheet)
            changes = differences(published.sheet, sheet)
    current_json, token = "", print_token(plan.pk, 0, sheet_json)
    if published and current == published.sheet:
        token = published.token
    elif published:
        current_json = dump_sheet(current)
        token = print_token(plan.pk, published.number, current_json)
    return {
        "sheet_json": sheet_json,
        "current_json": current_json,
        "token": token,
        "stale": bool(changes),
        "changes": changes,
        "missing_count": len(sheet.missing),
        "over_limit": sheet.over_limit,
        "verdict": sheet.water.verdict,
        "has_notices": bool(current.notices),
        "amendments": [str(notice) for notice in current.notices if notice.kind == "amended"],
    }


def _store_dependences(plan: Plan, sheet: Sheet) -> None:
    sheets = [sheet, plan.revision.sheet] if plan.revision else [sheet]
    supplying = {pk for one in sheets for pk in one.supply_hydrant_ids}
    wanted = {(row.id, row.id in supplying) for one in sheets for row in one.water.sources}
    stored = Dependence.objects.filter(plan=plan)
    if wanted != set(stored.values_list("hydrant", "supplies")):
        stored.delete()
        Dependence.objects.bulk_create(
            Dependence(plan=plan, hydrant_id=pk, supplies=supplies) for pk, supplies in wanted
        )
