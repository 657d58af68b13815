"""The flow from sprinkler heads."""

import math
from dataclasses import dataclass
from fractions import Fraction

from . import checks
from .checks import MAX_AREA_FT2, MAX_FT, Number, exact
from .policy import DEFAULT_POLICY, Policy
from .results import Figure, Result, Step, as_gpm, num, plain, root, rounded_from

FT2_PER_HEAD = 80
LEAST_HEAD_PSI = 8
MAX_HEADS = 1_000_000


@dataclass(frozen=True)
class HeadFlow(Result):
    gpm: Figure


@dataclass(frozen=True)
class SprinklerFlow(Result):
    """Every head on one floor open."""

    heads: int
    head_gpm: Figure
    gpm: Figure


def sprinkler_head(
    *, nozzle_psi: Number, k: Number | None = None, policy: Policy = DEFAULT_POLICY
) -> HeadFlow:
    """gpm = psi / 2 + 15 for a standard head, or K × √psi where the K-factor is known.

    The first holds from 8 psi; both to 300 psi, with K from 1 to 50. Source: lesson plan PO-2B.

    >>> sprinkler_head(nozzle_psi=25).gpm, sprinkler_head(nozzle_psi=25, k=11.2).gpm
    (28, 56)
    """
    warnings = []
    if k is None:
        psi = checks.number("nozzle_psi", nozzle_psi, LEAST_HEAD_PSI, 300, "psi")
        raw, formula, numbers = psi / 2 + 15, "NP / 2 + 15", f"{num(psi)} / 2 + 15"
    else:
        psi = checks.positive("nozzle_psi", nozzle_psi, 300, "psi")
        factor = checks.number("k", k, 1, 50)
        raw, formula, numbers = factor * root(psi), "K × √NP", f"{num(factor)} × √{num(psi)}"
        if psi < 7:
            warnings.append("Under 7 psi a head may not form its spray.")
    gpm = policy.round(raw)
    step = Step("Flow from one head", formula, numbers, rounded_from(raw, gpm, "gpm"))
    return HeadFlow(plain(gpm), working=(step,), warnings=tuple(warnings))


def open_heads(heads: int, head: HeadFlow) -> tuple[Fraction, Step]:
    gpm = heads * exact(head.gpm)
    return gpm, Step("Flow", "heads × head flow", f"{heads:,} × {num(head.gpm)}", as_gpm(gpm, 1))


def sprinkler_system(
    *,
    nozzle_psi: Number,
    length_ft: Number | None = None,
    width_ft: Number | None = None,
    area_ft2: Number | None = None,
    heads: int | None = None,
    k: Number | None = None,
    policy: Policy = DEFAULT_POLICY,
) -> SprinklerFlow:
    """gpm with every head on one floor open: heads = floor area / 80 ft², rounded up.

    Counted `heads` replace the estimate, and `area_ft2` replaces length × width.
    Source: lesson plan PO-2B.

    >>> sprinkler_system(length_ft=30, width_ft=50, nozzle_psi=30).gpm
    570
    """
    head = sprinkler_head(nozzle_psi=nozzle_psi, k=k, policy=policy)
    counting: tuple[Step, ...] = ()
    if heads is not None:
        count = checks.whole("heads", heads, 1, MAX_HEADS)
        check_sides(length_ft, width_ft)
    else:
        area, numbers = floor_area(length_ft, width_ft, area_ft2)
        count = math.ceil(area / FT2_PER_HEAD)
        result = rounded_from(area / FT2_PER_HEAD, count, "heads")
        counting = (Step("Heads on one floor", "floor area / 80", f"{numbers} / 80", result),)
    gpm, total = open_heads(count, head)
    working = (*counting, *head.working, total)
    return SprinklerFlow(count, head.gpm, plain(gpm), working=working, warnings=head.warnings)


def check_sides(length_ft: Number | None, width_ft: Number | None) -> None:
    """Refuse an impossible side even where another input takes its place."""
    for field, feet in ("length_ft", length_ft), ("width_ft", width_ft):
        if feet is not None:
            checks.positive(field, feet, MAX_FT, "ft")


def floor_area(
    length_ft: Number | None, width_ft: Number | None, area_ft2: Number | None
) -> tuple[Fraction, str]:
    """One floor's area in ft², and the numbers it came from."""
    check_sides(length_ft, width_ft)
    if area_ft2 is not None:
        area = checks.positive("area_ft2", area_ft2, MAX_AREA_FT2, "ft²")
        return area, num(area)
    long = checks.positive("length_ft", length_ft, MAX_FT, "ft")
    wide = checks.positive("width_ft", width_ft, MAX_FT, "ft")
    return long * wide, f"{num(long)} × {num(wide)}"
