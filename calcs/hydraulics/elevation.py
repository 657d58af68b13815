"""The pressure it takes to lift water to a floor."""

from fractions import Fraction

from . import checks
from .checks import Number, exact
from .policy import Policy
from .results import Step, num, rounded_from

PSI_PER_FLOOR = 5
MAX_RISE_FT = 5000


def floor_name(floor: int, top_floor: int | None = None) -> str:
    """A floor as a chart labels it.

    >>> [floor_name(floor, 12) for floor in (-2, 12, 13)]
    ['B2', '12', 'Roof']
    """
    if top_floor is not None and floor == top_floor + 1:
        return "Roof"
    return f"B{-floor}" if floor < 0 else str(floor)


def stories_up(floor: int) -> int:
    """Stories above the ground floor. There is no floor 0, so B1 is one story down."""
    return floor - 1 if floor > 0 else floor


def story_height(story_height_ft: Number | None, policy: Policy) -> Fraction:
    given = policy.story_height_ft if story_height_ft is None else story_height_ft
    return checks.positive("story_height_ft", given, 500, "ft")


def elevation(
    policy: Policy,
    floor: int | None = None,
    story_height_ft: Number | None = None,
    rise_ft: Number | None = None,
) -> tuple[Fraction, tuple[Step, ...]]:
    """psi for a measured rise, else for a floor by the policy's rule, else nothing.

    >>> elevation(Policy(elevation="height"), floor=3, story_height_ft=15)[0]
    Fraction(14, 1)
    """
    story, per_ft = story_height(story_height_ft, policy), exact(policy.psi_per_ft)
    level = None if floor is None else checks.floor_number("floor", floor)
    if rise_ft is not None:
        rise = checks.number("rise_ft", rise_ft, -MAX_RISE_FT, MAX_RISE_FT, "ft")
        raw, formula = per_ft * rise, "psi per foot × rise"
        numbers = f"{num(per_ft, 3)} × {num(rise)}"
    elif level is None:
        return Fraction(), ()
    elif policy.elevation == "height":
        raw, formula = per_ft * story * stories_up(level), "psi per foot × story height × stories"
        numbers = f"{num(per_ft, 3)} × {num(story)} × {stories_up(level)}"
    else:
        by_number = policy.elevation == "floor"
        count = level if by_number else stories_up(level)
        raw, numbers = Fraction(PSI_PER_FLOOR * count), f"{PSI_PER_FLOOR} × {count}"
        formula = f"{PSI_PER_FLOOR} psi × {'floor' if by_number else 'floors above the first'}"
    psi = policy.round(raw)
    return psi, (Step("Elevation", formula, numbers, rounded_from(raw, psi, "psi")),)
