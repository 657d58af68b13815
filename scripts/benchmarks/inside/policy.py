"""A policy change that alters every pump chart, and the check that it reached every plan."""

import time

from calcs.models import DepartmentPolicy
from prefireplan.core.writes import save_record
from prefireplan.plans.models import Plan

_MINIMUM_PSI = 160


def change() -> dict[str, float]:
    policy = DepartmentPolicy.objects.get()
    policy.settings = {"fdc_minimum_psi": _MINIMUM_PSI}
    began = time.perf_counter()
    save_record(policy, user=None)
    seconds = time.perf_counter() - began
    return {"seconds": seconds, "marked": Plan.objects.filter(dirty=True).count()}


def plans_behind() -> int:
    """Every sheet names its method, so one that was not recalculated names the old minimum."""
    named = f"at least {_MINIMUM_PSI} psi at the FDC"
    return Plan.objects.exclude(dirty=False, sheet_json__contains=named).count()
