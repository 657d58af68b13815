"""Friction in hose, and the flow from a nozzle."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from . import checks
from .checks import MAX_GPM, InputError, Number, exact
from .policy import DEFAULT_POLICY, HOSE_COEFFICIENTS, Policy
from .quantities import show_inches
from .results import Figure, Result, Step, as_gpm, num, plain, root, rounded_from

MAX_LINES = 8
MAX_NOZZLE_PSI = 300
PARALLEL_COEFFICIENTS: dict[tuple[float, ...], float] = {
    (2.5, 2.5): 0.5,
    (2.5, 3): 0.3,
    (2.5, 2.5, 2.5): 0.22,
    (3, 3): 0.2,
    (2.5, 2.5, 3): 0.16,
    (2.5, 3, 3): 0.12,
}
_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight")


@dataclass(frozen=True)
class Lay:
    """Hose lines of equal length, side by side. `lines` holds each one's size in inches."""

    lines: tuple[float, ...]
    length_ft: float

    @property
    def words(self) -> str:
        """The lay as it is ordered.

        >>> Lay((3, 3), 150).words, Lay((3, 2.5), 400).words
        ('two 3 in lines, 150 ft', 'one 2½ in and one 3 in line, 400 ft')
        """
        counts = sorted(Counter(self.lines).items())
        sizes = " and ".join(f"{_COUNTS[count]} {show_inches(size)} in" for size, count in counts)
        return f"{sizes} line{'s' if counts[-1][1] > 1 else ''}, {num(self.length_ft)} ft"


@dataclass(frozen=True)
class FrictionLoss(Result):
    friction_psi: Figure
    coefficient: Figure


@dataclass(frozen=True)
class TipFlow(Result):
    gpm: Figure


def coefficient(lines: Sequence[Number], policy: Policy = DEFAULT_POLICY) -> Fraction:
    """C for lines side by side: the taught value where there is one, else 1 / (Σ 1/√C)².

    >>> coefficient([2.5, 3]), coefficient([2.5] * 4)
    (Fraction(3, 10), Fraction(1, 8))
    """
    known = policy.coefficients
    given = checks.several("lines", lines, 1, MAX_LINES)
    sizes = tuple(sorted(float(checks.number("lines", size, 0.5, 12, "in")) for size in given))
    for size in sizes:
        if size not in known:
            listed = ", ".join(map(show_inches, sorted(known)))
            message = f"There is no coefficient for {show_inches(size)} in hose. Use {listed}."
            raise InputError("lines", message)
    unchanged = all(known[size] == HOSE_COEFFICIENTS.get(size) for size in sizes)
    if unchanged and sizes in PARALLEL_COEFFICIENTS:
        return exact(PARALLEL_COEFFICIENTS[sizes])
    # Taking one line's C out of the roots keeps the answer exact for lines of one size.
    first = exact(known[sizes[0]])
    return first / sum((root(first / exact(known[size])) for size in sizes), Fraction()) ** 2


def hose_limit(lines: Sequence[Number], policy: Policy = DEFAULT_POLICY) -> float:
    """The working pressure of the weakest line, in psi."""
    return min(policy.working_psi(size) for size in lines)


def friction(lay: Lay, gpm: Fraction, policy: Policy, label: str) -> tuple[Fraction, Step]:
    """A lay's friction, rounded by the policy, at a flow that is already checked."""
    c = coefficient(lay.lines, policy)
    feet = checks.length("length_ft", lay.length_ft)
    raw = c * (gpm / 100) ** 2 * feet / 100
    psi = policy.round(raw)
    return psi, Step(
        f"{label}: {lay.words}",
        "C × (gpm / 100)² × (ft / 100)",
        f"{num(c, 4)} × ({num(gpm)} / 100)² × ({num(feet)} / 100)",
        rounded_from(raw, psi, "psi"),
    )


def friction_loss(
    *, lines: Sequence[float], length_ft: float, gpm: Number, policy: Policy = DEFAULT_POLICY
) -> FrictionLoss:
    """psi = C × (gpm / 100)² × (ft / 100), for one line or several side by side.

    Up to 8 lines of sizes that have a coefficient, 20,000 ft and 50,000 gpm.
    Source: lesson plan PO-2B and the DPO Hydraulics Refresher.

    >>> friction_loss(lines=[3], length_ft=500, gpm=550).friction_psi
    121
    """
    c = coefficient(lines, policy)
    psi, step = friction(Lay(tuple(lines), length_ft), checks.flow("gpm", gpm), policy, "Friction")
    warnings = []
    if psi > hose_limit(lines, policy):
        warnings.append("Friction alone is above this hose's working pressure. Use larger hose.")
    return FrictionLoss(plain(psi), plain(c), working=(step,), warnings=tuple(warnings))


def tip_flow(*, tip_in: Number, nozzle_psi: Number) -> TipFlow:
    """gpm = 29.7 × d² × √(nozzle psi), for a solid tip.

    Tips from ¼ to 6 in, at up to 300 psi. Source: DPO Hydraulics Refresher.

    >>> round(tip_flow(tip_in=1, nozzle_psi=50).gpm)
    210
    """
    tip = checks.number("tip_in", tip_in, 0.25, 6, "in")
    psi = checks.positive("nozzle_psi", nozzle_psi, MAX_NOZZLE_PSI, "psi")
    gpm = exact(29.7) * tip**2 * root(psi)
    step = Step(
        f"Flow from a {show_inches(tip)} in tip",
        "29.7 × d² × √NP",
        f"29.7 × {num(tip, 4)}² × √{num(psi)}",
        as_gpm(gpm, 1),
    )
    odd = () if 40 <= psi <= 100 else ("Solid tips are usually run at 50 psi, or 80 on a master.",)
    return TipFlow(plain(gpm), working=(step,), warnings=odd)


@dataclass(frozen=True, kw_only=True)
class AttackLine:
    """A line to a nozzle. Give its `gpm`, or the `tip_in` of a solid tip."""

    lines: tuple[float, ...]
    length_ft: float
    nozzle_psi: float
    gpm: float | None = None
    tip_in: float | None = None


@dataclass(frozen=True)
class Stream:
    """An attack line worked out. `psi` is what it needs at its inlet: friction + nozzle."""

    gpm: Fraction
    friction_psi: Fraction
    nozzle_psi: Fraction
    hose_limit_psi: float
    working: tuple[Step, ...]

    @property
    def psi(self) -> Fraction:
        return self.friction_psi + self.nozzle_psi


def streams(attack: Sequence[AttackLine], policy: Policy) -> list[Stream]:
    found = []
    for position, line in enumerate(checks.several("attack", attack, 1, MAX_LINES), 1):
        with checks.within("attack", position):
            label = f"Line {position} friction" if len(attack) > 1 else "Attack line friction"
            found.append(_stream(line, policy, label))
    return found


def _stream(line: AttackLine, policy: Policy, label: str) -> Stream:
    nozzle = checks.positive("nozzle_psi", line.nozzle_psi, MAX_NOZZLE_PSI, "psi")
    working: tuple[Step, ...] = ()
    if line.tip_in is None:
        gpm = checks.positive("gpm", line.gpm, MAX_GPM, "gpm")
    elif line.gpm is None:
        tip = tip_flow(tip_in=line.tip_in, nozzle_psi=nozzle)
        gpm, working = exact(tip.gpm), tip.working
    else:
        raise InputError("gpm", "Give the flow or the tip size, not both.")
    psi, step = friction(Lay(line.lines, line.length_ft), gpm, policy, label)
    return Stream(gpm, psi, nozzle, hose_limit(line.lines, policy), (*working, step))
