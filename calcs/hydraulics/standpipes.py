"""What a standpipe system must deliver."""

from dataclasses import dataclass
from fractions import Fraction

from . import checks
from .checks import InputError, Number, exact
from .elevation import MAX_RISE_FT
from .orders import STANDPIPE_CLASSES
from .pipes import PIPE_PSI_PER_FT
from .policy import DEFAULT_POLICY, Policy
from .results import Figure, Result, Step, as_gpm, as_psi, num, plain

HAZARD_GPM = {"light": 500, "ordinary_1": 750, "ordinary_2": 1000, "high": 1500}
TOP_OUTLET_PSI = 100
CLASS_II_GPM, CLASS_II_PSI = 100, 65
NEW_OUTLETS_SINCE = 1993
MAX_STANDPIPES = 100


@dataclass(frozen=True)
class StandpipeDemand(Result):
    """`riser_gpm` is the first standpipe's share. `psi` is None without a height."""

    gpm: Figure
    riser_gpm: Figure
    psi: Figure | None
    tank_gal: Figure


def outlet_limit(year: int | None, policy: Policy) -> float:
    """The most that an outlet is meant to give, in psi. An unknown year counts as a later one."""
    old = year is not None and year < NEW_OUTLETS_SINCE
    return policy.old_outlet_limit_psi if old else policy.outlet_limit_psi


def base_pressure(
    standpipe_class: str, height_ft: Number, friction_psi: Number, margin_psi: Number
) -> tuple[Fraction, Step]:
    """The psi needed at the base of the riser, from figures that are already checked."""
    top = CLASS_II_PSI if standpipe_class == "II" else TOP_OUTLET_PSI
    psi = top + exact(PIPE_PSI_PER_FT) * exact(height_ft) + exact(friction_psi) + exact(margin_psi)
    return psi, Step(
        "Required pressure at the base",
        "top outlet + 0.433 × height + friction + margin",
        f"{top} + 0.433 × {num(height_ft)} + {num(friction_psi)} + {num(margin_psi)}",
        as_psi(psi),
    )


def standpipe_demand(
    *,
    standpipes: int,
    sprinklered: bool = False,
    hazard: str | None = None,
    standpipe_class: str = "I",
    height_ft: Number | None = None,
    friction_psi: Number | None = None,
    safety_psi: Number = 0,
    minutes: Number = 30,
    policy: Policy = DEFAULT_POLICY,
) -> StandpipeDemand:
    """gpm = 500 + 250 per further standpipe, capped; psi = 100 + 0.433 × ft + friction + margin.

    By hazard, the flow starts at 500 to 1,500 gpm and has no cap. Class II takes 100 gpm at
    65 psi. Tank = gpm × minutes. Source: the standpipe design guide; the caps are settings.

    >>> demand = standpipe_demand(standpipes=1, height_ft=200, friction_psi=30, safety_psi=10)
    >>> demand.gpm, demand.psi, demand.tank_gal
    (500, 226.6, 15000)
    """
    further = checks.whole("standpipes", standpipes, 1, MAX_STANDPIPES) - 1
    protected = checks.flag("sprinklered", sprinklered)
    if hazard is not None:
        checks.choice("hazard", hazard, HAZARD_GPM)
    occupants = checks.choice("standpipe_class", standpipe_class, STANDPIPE_CLASSES) == "II"
    each = exact(policy.further_standpipe_gpm)
    formula = "first standpipe + each further one"
    if occupants:
        first = gpm = exact(CLASS_II_GPM)
        formula, numbers = "class II flow", num(gpm)
    elif policy.standpipe_flow == "by_hazard":
        if hazard is None:
            raise InputError("hazard", f"Flow by hazard needs one of: {', '.join(HAZARD_GPM)}.")
        first = exact(HAZARD_GPM[hazard])
        gpm, numbers = first + each * further, f"{num(first)} + {num(each)} × {further}"
    else:
        first = exact(policy.first_standpipe_gpm)
        cap = policy.sprinklered_standpipe_cap_gpm if protected else policy.standpipe_cap_gpm
        gpm = min(first + each * further, exact(cap))
        numbers = f"{num(first)} + {num(each)} × {further}, at most {num(cap)}"
    working = [Step("Required flow", formula, numbers, as_gpm(gpm))]

    psi, warnings = None, []
    loss = checks.pressure("friction_psi", 0 if friction_psi is None else friction_psi)
    margin = checks.pressure("safety_psi", safety_psi)
    if height_ft is not None:
        height = checks.number("height_ft", height_ft, 0, MAX_RISE_FT, "ft")
        psi, step = base_pressure(standpipe_class, height, loss, margin)
        working.append(step)
        if friction_psi is None:
            warnings.append("No pipe friction was given, so the real pressure is higher.")
    duration = checks.positive("minutes", minutes, 1440, "minutes")
    tank = gpm * duration
    working.append(
        Step("Tank", "flow × minutes", f"{num(gpm)} × {num(duration)}", f"{num(tank)} gal")
    )
    return StandpipeDemand(
        plain(gpm),
        plain(min(first, gpm)),
        None if psi is None else plain(psi),
        plain(tank),
        working=tuple(working),
        warnings=tuple(warnings),
    )
