"""The way from an empty department to its first published plan."""

from dataclasses import dataclass

from django.urls import reverse

from calcs.models import DepartmentPolicy
from prefireplan.buildings.models import Building
from prefireplan.core.access import Ability, can
from prefireplan.department.models import Company
from prefireplan.plans.models import Revision
from prefireplan.water.models import Hydrant
from prefireplan.water.ratings import valid_tests


@dataclass(frozen=True)
class Step:
    title: str
    hint: str
    done: bool
    # Each is a label and an address. A step with none is not open to this person yet.
    links: tuple[tuple[str, str], ...]


def first_steps(user: object) -> list[Step]:
    """Empty once any plan has been published."""
    if Revision.objects.exists():
        return []
    manages = can(user, Ability.MANAGE)
    hydrants = Hydrant.objects.active().exists()
    building = Building.objects.active().order_by("pk").last()
    add_company = f"{reverse('department:add_company')}?next=/"
    return [
        Step(
            "Check the policy",
            "Compare the method and hose with your own procedures. An administrator then saves it.",
            DepartmentPolicy.history.exclude(history_user=None).exists(),
            (("Open the policy", f"{reverse('department:policy')}?next=/"),),
        ),
        Step(
            "Add a company",
            "Each company gets its own briefing and binder. An administrator adds them.",
            Company.objects.active().exists(),
            (("Add company", add_company),) if manages else (),
        ),
        Step(
            "Add hydrants",
            "Import your water utility's file, or enter the one nearest your first building.",
            hydrants,
            (
                ("Import a file", reverse("exchange:index")),
                ("Add hydrant", reverse("water:hydrant_add")),
            ),
        ),
        Step(
            "Record a flow test",
            "A hydrant counts toward a building's water only once it is tested.",
            valid_tests().exists(),
            (("Add flow test", reverse("water:flow_test_add")),) if hydrants else (),
        ),
        Step(
            "Add a building",
            "Only its address is required. Then add its sprinklers, standpipes and FDCs.",
            building is not None,
            (("Add building", reverse("buildings:add")),),
        ),
        Step(
            "Publish its plan",
            "The plan says what is missing. Crews are briefed on it once it is published.",
            False,
            (("Open the plan", reverse("plans:draft", args=[building.pk])),) if building else (),
        ),
    ]
