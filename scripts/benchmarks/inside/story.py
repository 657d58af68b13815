"""What has happened in the town since its records were entered."""

from datetime import timedelta

from django.db import connection
from django.utils import timezone

from benchmarks.streets import Block
from calcs.store import ChartStore
from prefireplan.core.bulk import batches
from prefireplan.core.writes import save_records
from prefireplan.plans import refresh
from prefireplan.plans.inputs import freeze
from prefireplan.plans.models import Plan, Revision, Status
from prefireplan.plans.sheet.build import build_sheet
from prefireplan.plans.sheet.model import dump_sheet
from prefireplan.plans.stamp import take_stamp
from prefireplan.water.models import Hydrant

_ONE_OUT_IN = 199


def publish(share: int, shares: int) -> None:
    """Calculate one share of the plans, and publish them with no PDF, which would take hours."""
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA synchronous = OFF")
    ids = list(Plan.objects.order_by("pk").values_list("pk", flat=True))
    for some in list(batches(ids, refresh.BATCH))[share::shares]:
        for reading in refresh.read_plans(some):
            plan, records, _ = reading
            charts = ChartStore([fdc.pk for fdc in records.fdcs])
            sheet = build_sheet(records, charts)
            if Block(plan.pk - 1).published:
                _add_revision(plan, freeze(records), dump_sheet(sheet))
            stamp = take_stamp(plan, records.shared.policy.hydrant_reach_ft)
            refresh.store(reading._replace(stamp=stamp), sheet, charts)


def _add_revision(plan: Plan, inputs_json: str, sheet_json: str) -> None:
    at = timezone.now() - timedelta(plan.pk % 360)
    plan.revision = Revision.objects.create(
        plan=plan,
        number=1,
        published_at=at,
        review_by=timezone.localdate(at) + timedelta(365),
        inputs_json=inputs_json,
        sheet_json=sheet_json,
        token=refresh.print_token(plan.pk, 1, sheet_json),
    )
    Plan.objects.filter(pk=plan.pk).update(revision=plan.revision, status=Status.PUBLISHED)


def move_on() -> None:
    """Take a hydrant in 200 out of service, which puts a notice on the plans around it."""
    last = Hydrant.objects.count()
    for hydrant in Hydrant.objects.filter(pk__in=range(9, last, _ONE_OUT_IN)):
        hydrant.in_service, hydrant.out_reason = False, "Main repair"
        hydrant.out_since = timezone.localdate()
        save_records([hydrant], user=None)
