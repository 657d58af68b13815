"""Hydrant flow tests, after NFPA 291 (1988)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from . import checks
from .checks import MAX_GPM, MAX_PSI, InputError, Number
from .curves import between
from .policy import DEFAULT_POLICY, Policy
from .quantities import show_inches
from .results import Figure, Result, Step, as_gpm, as_psi, num, plain

OUTLET_COEFFICIENTS = {"rounded": 0.9, "square": 0.8, "projecting": 0.7, "flow_tube": 0.95}
# Class, least flow in gpm, and the color of the top and caps.
HYDRANT_CLASSES = (
    ("AA", 1500, "light blue"),
    ("A", 1000, "green"),
    ("B", 500, "orange"),
    ("C", 0, "red"),
)
MAX_OUTLETS = 32
_PUMPER_FACTORS = ((2, 0.97), (3, 0.92), (4, 0.89), (5, 0.86), (6, 0.84), (7, 0.83))


@dataclass(frozen=True)
class Outlet:
    diameter_in: float
    pitot_psi: float
    coefficient: float = 0.9
    pumper_outlet: bool = False
    flow_tube: bool = False


@dataclass(frozen=True)
class OutletFlow(Result):
    gpm: Figure
    pumper_factor: Figure


@dataclass(frozen=True)
class FlowTest(Result):
    """`gpm_at_20` never has the pumping-station correction; `corrected_gpm_at_20` does."""

    gpm: Figure
    outlet_gpm: tuple[Figure, ...]
    drop_percent: Figure
    rating_psi: Figure
    rated_gpm: Figure
    reported_gpm: int
    hydrant_class: str
    color: str
    stencil: str | None
    gpm_at_20: Figure
    corrected_gpm_at_20: Figure
    gpm_at_other: Figure | None


def outlet_flow(
    *,
    diameter_in: Number,
    pitot_psi: Number,
    coefficient: Number = 0.9,
    pumper_outlet: bool = False,
    flow_tube: bool = False,
) -> OutletFlow:
    """gpm = 29.83 × c × d² × √pitot, and a further factor for a pumper outlet with no flow tube.

    d from ¼ to 12 in, pitot above 0 to 300 psi, c from 0.3 to 1. A coefficient of 0.95 is a flow
    tube's. Source: NFPA 291 (1988).

    >>> round(outlet_flow(diameter_in=2.5, pitot_psi=10, coefficient=1).gpm)
    590
    """
    d = checks.number("diameter_in", diameter_in, 0.25, 12, "in")
    pitot = checks.positive("pitot_psi", pitot_psi, 300, "psi")
    c = checks.number("coefficient", coefficient, 0.3, 1)
    tube = checks.flag("flow_tube", flow_tube) or float(c) == OUTLET_COEFFICIENTS["flow_tube"]
    pumper = checks.flag("pumper_outlet", pumper_outlet)
    formula = "29.83 × c × d² × √pitot"
    numbers = f"29.83 × {num(c, 3)} × {num(d, 4)}² × √{num(pitot)}"
    factor = Fraction(1)
    if pumper and not tube:
        factor = between(_PUMPER_FACTORS, min(max(pitot, Fraction(2)), Fraction(7)))
        formula, numbers = f"{formula} × pumper factor", f"{numbers} × {num(factor, 3)}"
    gpm = 29.83 * float(c * d * d * factor) * math.sqrt(pitot)
    low, high = (5, 10) if pumper else (10, 30)
    warnings = []
    if not low <= pitot <= high:
        warnings.append(
            f"A pitot reading of {as_psi(pitot)} is outside {low} to {high} psi, where "
            f"{'a pumper' if pumper else 'an'} outlet reads best."
        )
    step = Step(f"Flow from a {show_inches(d)} in outlet", formula, numbers, as_gpm(gpm, 1))
    return OutletFlow(plain(gpm), plain(factor), working=(step,), warnings=tuple(warnings))


def readings(static_psi: Number, residual_psi: Number) -> tuple[Fraction, Fraction]:
    """A test's static and residual pressures, refused unless the pressure dropped."""
    static = checks.positive("static_psi", static_psi, MAX_PSI, "psi")
    residual = checks.pressure("residual_psi", residual_psi)
    if static - residual < Fraction(1, 1000):
        raise InputError("residual_psi", f"Must be below the static pressure, {as_psi(static)}.")
    return static, residual


def flow_at(static_psi: Number, drop_psi: Number, gpm: Number, residual_psi: Number) -> float:
    """What a main gives at `residual_psi`, if `gpm` lowers it by `drop_psi`."""
    return float(gpm) * math.pow(max(static_psi - residual_psi, 0) / drop_psi, 0.54)


def classify(rated_gpm: Number) -> tuple[str, str]:
    """The class and color of a hydrant, from its unrounded flow.

    >>> classify(1499.9)
    ('A', 'green')
    """
    return next((name, color) for name, least, color in HYDRANT_CLASSES if rated_gpm >= least)


def reported_flow(gpm: Number) -> int:
    """To the nearest 100 gpm from 1,000 up, else the nearest 50. Halves go up."""
    step = 100 if gpm >= 1000 else 50
    return math.floor(gpm / step + 0.5) * step


def flow_test(
    *,
    static_psi: Number,
    residual_psi: Number,
    gpm: Number | None = None,
    outlets: Sequence[Outlet] = (),
    station_drop_psi: Number = 0,
    other_residual_psi: Number | None = None,
    demand_gpm: Number | None = None,
    gauge_age_months: Number | None = None,
    policy: Policy = DEFAULT_POLICY,
) -> FlowTest:
    """Rated gpm = gpm × ((static − rating pressure) / (static − residual − station drop))^0.54.

    Give the flowing `outlets` or a measured total `gpm`, not both. The rating pressure is 20 psi,
    or half the static where that is under 40. The residual must be below the static, and the
    station's drop below the test's. Source: NFPA 291 (1988).

    >>> test = flow_test(static_psi=61, residual_psi=37.5, gpm=890)
    >>> round(test.rated_gpm), test.reported_gpm, test.hydrant_class
    (1202, 1200, 'A')
    """
    static, residual = readings(static_psi, residual_psi)
    drop = static - residual
    station = checks.pressure("station_drop_psi", station_drop_psi)
    if drop - station < Fraction(1, 1000):
        raise InputError("station_drop_psi", f"Must be below the test's drop, {as_psi(drop)}.")
    total, flows, working, warnings = _total_flow(gpm, outlets)

    rating = static / 2 if static < 40 else Fraction(20)
    rated = flow_at(static, drop - station, total, rating)
    name, color = classify(rated)
    less, less_numbers = (" − station drop", f" − {num(station)}") if station else ("", "")

    def step(label: str, at: Fraction, result: float) -> Step:
        return Step(
            f"{label} at {as_psi(at)}",
            f"flow × ((static − {num(at)}) / (static − residual{less}))^0.54",
            f"{num(total, 1)} × (({num(static)} − {num(at)}) / "
            f"({num(static)} − {num(residual)}{less_numbers}))^0.54",
            as_gpm(result),
        )

    working.append(step("Rated flow", rating, rated))
    at_other = None
    if other_residual_psi is not None:
        other = checks.pressure("other_residual_psi", other_residual_psi)
        if other >= static:
            raise InputError("other_residual_psi", "Must be below the static pressure.")
        at_other = flow_at(static, drop - station, total, other)
        working.append(step("Flow", other, at_other))

    percent = drop / static * 100
    flowed_demand = demand_gpm is not None and total >= checks.flow("demand_gpm", demand_gpm)
    if percent < checks.exact(policy.test_drop_percent) and not flowed_demand:
        warnings.append(
            f"The pressure dropped only {num(percent, 1)}%, under {num(policy.test_drop_percent)}%,"
            " so the rating is uncertain. Flow more outlets."
        )
    if residual < 20:
        warnings.append("The residual is under 20 psi, which risks backflow into the main.")
    if station:
        warnings.append("The pumping-station correction holds only if the station has spare pumps.")
    age = 0 if gauge_age_months is None else gauge_age_months
    if checks.number("gauge_age_months", age, 0, 2400, "months") > 12:
        warnings.append("The gauge was last calibrated over 12 months before the test.")
    if static > 200 or rated > 20_000:
        warnings.append("These figures are unusually high for a water main. Check the readings.")
    return FlowTest(
        gpm=plain(total),
        outlet_gpm=flows,
        drop_percent=plain(percent),
        rating_psi=plain(rating),
        rated_gpm=plain(rated),
        reported_gpm=reported_flow(rated),
        hydrant_class=name,
        color=color,
        stencil=f"Stencil “{as_psi(rating)}” on the top." if rating < 20 else None,
        gpm_at_20=plain(flow_at(static, drop, total, 20)),
        corrected_gpm_at_20=plain(flow_at(static, drop - station, total, 20)),
        gpm_at_other=None if at_other is None else plain(at_other),
        working=tuple(working),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _total_flow(
    gpm: Number | None, outlets: Sequence[Outlet]
) -> tuple[float, tuple[Figure, ...], list[Step], list[str]]:
    if not checks.several("outlets", outlets, 0, MAX_OUTLETS):
        if gpm is None:
            raise InputError("gpm", "Give the measured flow, or the flowing outlets.")
        return float(checks.positive("gpm", gpm, MAX_GPM, "gpm")), (), [], []
    if gpm is not None:
        raise InputError("gpm", "Give the measured flow or the flowing outlets, not both.")
    results = []
    for position, outlet in enumerate(outlets, 1):
        with checks.within("outlets", position):
            results.append(outlet_flow(**vars(outlet)))
    flows = tuple(result.gpm for result in results)
    if sum(flows) > MAX_GPM:
        raise InputError("outlets", f"These add up to over {as_gpm(MAX_GPM)}. Check the readings.")
    working = [step for result in results for step in result.working]
    if len(flows) > 1:
        added = " + ".join(num(flow, 1) for flow in flows)
        working.append(Step("Total flow", "sum of the outlets", added, as_gpm(sum(flows), 1)))
    return sum(flows), flows, working, [text for result in results for text in result.warnings]
