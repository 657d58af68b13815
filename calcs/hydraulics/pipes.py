"""Friction in pipe, and the power of a pump."""

import math
from dataclasses import dataclass

from . import checks
from .checks import Number
from .results import Figure, Result, Step, as_gpm, as_psi, num, plain

PIPE_PSI_PER_FT = 0.433
# Inside diameters of schedule 40 steel, by nominal size.
SCHEDULE_40_IN = {2: 2.067, 2.5: 2.469, 3: 3.068, 4: 4.026, 5: 5.047, 6: 6.065, 8: 7.981}
PIPE_C = {"wet_steel": 120, "dry_steel": 100, "lined_ductile_iron": 140}
MAX_VELOCITY_FPS = 25


@dataclass(frozen=True)
class Pipe:
    """`diameter_in` is the inside diameter; `length_ft` includes an allowance for fittings."""

    length_ft: float
    diameter_in: float
    c: float = 120


@dataclass(frozen=True)
class PipeFriction(Result):
    friction_psi: Figure
    velocity_fps: Figure


@dataclass(frozen=True)
class PumpPower(Result):
    hp: Figure


def pipe_friction(
    *, length_ft: Number, diameter_in: Number, gpm: Number, c: Number = 120
) -> PipeFriction:
    """psi = 4.52 × gpm^1.85 × ft / (C^1.85 × d^4.87), d being the inside diameter in inches.

    d from ½ to 72 in, C from 40 to 160. Source: Hazen-Williams, as the NFSA note (2012) uses it.

    >>> round(pipe_friction(length_ft=800, diameter_in=8.27, c=140, gpm=1600).friction_psi, 1)
    11.1
    """
    feet = checks.length("length_ft", length_ft)
    d = checks.number("diameter_in", diameter_in, 0.5, 72, "in")
    roughness, flow = checks.number("c", c, 40, 160), checks.flow("gpm", gpm)
    psi = 4.52 * math.pow(flow / roughness, 1.85) * float(feet) / math.pow(d, 4.87)
    speed = 0.4085 * float(flow / d**2)
    step = Step(
        f"Pipe friction at {as_gpm(flow)}",
        "4.52 × gpm^1.85 × ft / (C^1.85 × d^4.87)",
        f"4.52 × {num(flow)}^1.85 × {num(feet)} / ({num(roughness)}^1.85 × {num(d, 3)}^4.87)",
        as_psi(psi),
    )
    fast = f"The water moves at {num(speed, 1)} ft/s, above the advised {MAX_VELOCITY_FPS}."
    warnings = (fast,) if speed > MAX_VELOCITY_FPS else ()
    return PipeFriction(plain(psi), plain(speed), working=(step,), warnings=warnings)


def pump_power(*, gpm: Number, psi: Number, efficiency: Number = 0.75) -> PumpPower:
    """hp = gpm × psi / (1714 × efficiency), the efficiency being from 0.1 to 1.

    Source: the standpipe design guide.

    >>> round(pump_power(gpm=1250, psi=200, efficiency=0.75).hp, 1)
    194.5
    """
    flow, pressure = checks.flow("gpm", gpm), checks.number("psi", psi, 0, 10_000, "psi")
    share = checks.number("efficiency", efficiency, 0.1, 1)
    hp = flow * pressure / (1714 * share)
    numbers = f"{num(flow)} × {num(pressure)} / (1714 × {num(share)})"
    step = Step("Pump power", "gpm × psi / (1714 × efficiency)", numbers, f"{num(hp, 1)} hp")
    return PumpPower(plain(hp), working=(step,))
