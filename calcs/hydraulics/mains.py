"""What a water main has left at a given flow."""

import math
from dataclasses import dataclass

from . import checks
from .checks import MAX_GPM, MAX_PSI, InputError, Number
from .flow_tests import readings
from .results import Figure, Result, Step, as_gpm, as_psi, num, plain

# Up to this percent of drop, a hydrant has this many more times the present flow.
DROP_BANDS = ((10, 3), (15, 2), (25, 1))


@dataclass(frozen=True)
class SupplyPressure(Result):
    psi: Figure


@dataclass(frozen=True)
class PercentDrop(Result):
    drop_percent: Figure
    additional_gpm: Figure
    advice: str


def main_psi(static_psi: Number, residual_psi: Number, test_gpm: Number, at_gpm: Number) -> float:
    """The supply curve, for readings that are already checked."""
    return float(static_psi) - float(static_psi - residual_psi) * math.pow(at_gpm / test_gpm, 1.85)


def supply_pressure(
    *, static_psi: Number, residual_psi: Number, test_gpm: Number, at_gpm: Number
) -> SupplyPressure:
    """psi = static − (static − residual) × (gpm / test gpm)^1.85.

    The residual must be below the static. Source: NFSA note on hose demand and fire pumps (2012).

    >>> round(supply_pressure(static_psi=50, residual_psi=41, test_gpm=1600, at_gpm=2250).psi)
    33
    """
    static, residual = readings(static_psi, residual_psi)
    tested = checks.positive("test_gpm", test_gpm, MAX_GPM, "gpm")
    at = checks.flow("at_gpm", at_gpm)
    psi = main_psi(static, residual, tested, at)
    warnings = []
    if psi <= 0:
        warnings.append(f"The main cannot give {as_gpm(at)}: its pressure runs out first.")
    elif psi < 20:
        warnings.append(f"The main falls under 20 psi at {as_gpm(at)}.")
    step = Step(
        f"Main pressure at {as_gpm(at)}",
        "static − (static − residual) × (flow / test flow)^1.85",
        f"{num(static)} − ({num(static)} − {num(residual)}) × ({num(at)} / {num(tested)})^1.85",
        as_psi(psi),
    )
    return SupplyPressure(plain(psi), working=(step,), warnings=tuple(warnings))


def percent_drop(*, static_psi: Number, residual_psi: Number, gpm: Number) -> PercentDrop:
    """Drop = (static − residual) / static, and the further flow that it promises.

    The residual may not be above the static. Source: DPO Hydraulics Refresher.

    >>> percent_drop(static_psi=70, residual_psi=63, gpm=250).additional_gpm
    750
    """
    static = checks.positive("static_psi", static_psi, MAX_PSI, "psi")
    residual = checks.pressure("residual_psi", residual_psi)
    flowing = checks.positive("gpm", gpm, MAX_GPM, "gpm")
    if residual > static:
        raise InputError("residual_psi", f"Cannot be above the static pressure, {as_psi(static)}.")
    percent = (static - residual) / static * 100
    times = next((times for most, times in DROP_BANDS if percent <= most), 0)
    advice = (
        "Less than the present flow is left.",
        "The present flow is available once more.",
        "Twice the present flow is still available.",
        "Three times the present flow is still available.",
    )[times]
    working = (
        Step(
            "Drop",
            "(static − residual) / static",
            f"({num(static)} − {num(residual)}) / {num(static)}",
            f"{num(percent, 1)}%",
        ),
        Step(
            "Further flow",
            "3 × flow to a 10% drop, 2 × to 15%, 1 × to 25%",
            f"{times} × {num(flowing)}",
            as_gpm(times * flowing),
        ),
    )
    warnings = ("The intake is already under 20 psi: add no more lines.",) if residual < 20 else ()
    return PercentDrop(
        plain(percent), plain(times * flowing), advice, working=working, warnings=warnings
    )
