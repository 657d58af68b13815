"""Making a drill, reading it against today's plans, and marking it."""

import random
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from itertools import islice

from prefireplan.department.models import Company, User
from prefireplan.drills.models import Drill, Score
from prefireplan.drills.questions import Question, Spot, ask, choose
from prefireplan.plans.current import print_of
from prefireplan.plans.models import Plan
from prefireplan.plans.refresh import fresh_plans
from prefireplan.plans.sheet.model import Sheet

QUESTIONS = 10
# One mark on a pump panel's gauge.
TOLERANCE_PSI = 5


def _sheets(building_ids: Iterable[int]) -> dict[int, Sheet]:
    """The current prints, which carry any limit that was lowered after they were published."""
    plans = fresh_plans(building_ids)
    return {plan.pk: print_of(plan).sheet for plan in plans if not plan.building.retired_at}


def make_drill(company: Company | None, user: User, chance: random.Random) -> Drill | None:
    """None where no published plan of the company has a pump chart."""
    plans = Plan.objects.active().filter(revision__isnull=False, building__fdcs__isnull=False)
    if company:
        plans = plans.filter(building__company=company)
    ids = sorted(set(plans.values_list("pk", flat=True)))
    chance.shuffle(ids)
    # Twice as many as needed, since some FDCs have no chart or are out of service.
    sheets = _sheets(ids[: 2 * QUESTIONS])
    spots = choose([sheets[pk] for pk in ids if pk in sheets], chance)
    asked = ((spot, ask(sheets[spot.building], spot)) for spot in spots)
    usable = ({"spot": asdict(spot), "fingerprint": q.fingerprint} for spot, q in asked if q)
    if not (questions := list(islice(usable, QUESTIONS))):
        return None
    return Drill.objects.create(company=company, made_by=user, questions=questions)


@dataclass(frozen=True)
class Item:
    """`question` is None once it is withdrawn, because its plan no longer says the same."""

    number: int
    question: Question | None
    given_psi: float | None = None

    @property
    def above_limit(self) -> bool:
        return bool(self.question and self.given_psi and self.given_psi > self.question.limit_psi)

    @property
    def accepted(self) -> tuple[float, float] | None:
        """The lowest and highest answers that count. The limit allows no tolerance."""
        if self.question is None:
            return None
        psi = self.question.answer_psi
        return psi - TOLERANCE_PSI, min(psi + TOLERANCE_PSI, self.question.limit_psi)

    @property
    def correct(self) -> bool:
        span = self.accepted
        return bool(span and self.given_psi is not None and span[0] <= self.given_psi <= span[1])


def paper(drill: Drill, answers: Mapping[str, float | None] | None = None) -> list[Item]:
    """The drill as it stands today. With `answers`, a question left out of them is withdrawn."""
    spots = [Spot(**stored["spot"]) for stored in drill.questions]
    sheets = _sheets({spot.building for spot in spots})
    items = []
    for number, (spot, stored) in enumerate(zip(spots, drill.questions, strict=True), 1):
        question = ask(sheets[spot.building], spot) if spot.building in sheets else None
        same = question is not None and question.fingerprint == stored["fingerprint"]
        counts = same and (answers is None or str(number) in answers)
        items.append(Item(number, question if counts else None, (answers or {}).get(str(number))))
    return items


def mark(drill: Drill, user: User, answers: Mapping[str, float | None]) -> Score | None:
    """Keep the user's score, unless they have one. None where every question is withdrawn."""
    items = [item for item in paper(drill, answers) if item.question]
    if not items:
        return None
    result = {
        "answers": {str(item.number): item.given_psi for item in items},
        "correct": sum(item.correct for item in items),
        "asked": len(items),
    }
    return Score.objects.get_or_create(drill=drill, user=user, defaults=result)[0]
