"""The stored policy, as the calculations take it."""

from calcs.hydraulics.policy import Policy
from calcs.models import DepartmentPolicy, Hose


def current_policy() -> Policy:
    settings = DepartmentPolicy.objects.values_list("settings", flat=True).first() or {}
    hoses = list(Hose.objects.active().values_list("size_in", "coefficient", "working_psi"))
    return Policy(
        **settings,
        hose_coefficients={size: c for size, c, _ in hoses if c is not None},
        hose_working_psi={size: psi for size, _, psi in hoses if psi is not None},
    )
