"""What a crowd left behind."""

from typing import Any

from prefireplan.core.bulk import batches
from prefireplan.plans.inputs import digest
from prefireplan.plans.models import Plan
from prefireplan.plans.refresh import BATCH, fresh_plans
from prefireplan.water.models import Hydrant


def after_crowd() -> dict[str, Any]:
    """Each write that was kept, and how many stored plans differ from their records."""
    added = Hydrant.objects.filter(address__startswith="Crowd")
    marked = Hydrant.history.filter(out_reason__startswith="Crowd")
    written = [
        *added.values_list("address", flat=True),
        *marked.values_list("out_reason", flat=True),
    ]
    # Not by fingerprint: PostgreSQL reorders the keys of JSON that was restored from SQLite.
    rows = Plan.objects.values_list("pk", "token", "sheet_json").iterator(BATCH)
    stored = {pk: (token, digest(sheet_json)) for pk, token, sheet_json in rows}
    outdated = sum(
        (plan.token, digest(plan.sheet_json)) != stored[plan.pk]
        for ids in batches(list(stored), BATCH)
        for plan in fresh_plans(ids)
    )
    return {"written": written, "outdated": outdated}
