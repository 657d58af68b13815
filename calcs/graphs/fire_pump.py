"""A fire pump's supply, its curve, their sum and its demand."""

from collections.abc import Sequence
from itertools import pairwise

from django.utils.safestring import SafeString

from calcs.hydraulics.fire_pumps import FirePumpCheck
from calcs.hydraulics.mains import main_psi
from calcs.hydraulics.results import as_gpm, as_psi

from .canvas import DASHED, DOTTED, Axis, Canvas, Point, labeled, round_steps


def fire_pump_graph(check: FirePumpCheck) -> SafeString:
    """The demand is met where its square lies under the heavy line. Unknown lines are left out."""
    flows = round_steps(max(check.max_gpm, check.pump_gpm or 0, *(g for g, _ in check.curve)), 8)
    along = [flows[-1] * step / 24 for step in range(25)]
    main = [(gpm, main_psi(*check.supply, gpm + check.outside_hose_gpm)) for gpm in along]
    total = [
        (gpm, psi + net)
        for gpm, psi in check.suction_curve
        if (net := _read(check.curve, gpm)) is not None
    ]
    lines: list[tuple[str, Sequence[Point], float, str]] = [
        ("Discharge: suction + pump", total, 3.2, ""),
        ("Pump's own curve", check.curve, 1.8, DASHED),
        ("Supply at the pump's suction", check.suction_curve, 1.2, ""),
        ("Supply in the main, worst case", main, 1.8, DOTTED),
    ]
    highest = max(check.demand_psi or 0, *(psi for _, line, _, _ in lines for _, psi in line))
    pressures = round_steps(highest * 1.05, 8)
    canvas = Canvas(
        "Fire pump graph: supply, pump curve, their sum and the demand",
        Axis(0, flows[-1]),
        Axis(0, pressures[-1]),
    )
    canvas.frame(labeled(flows), labeled(pressures), "Flow through the pump, gpm", "Pressure, psi")
    for words, line, width, dash in lines:
        if len(shown := _above_zero(line)) > 1:
            canvas.plot(shown, width, dash)
            canvas.key_line(words, width, dash)
    if check.pump_gpm and check.demand_psi:
        canvas.marker(canvas.x(check.pump_gpm), canvas.y(check.demand_psi), "square")
        verdict = {True: "met", False: "NOT MET", None: "not checked"}[check.meets_demand]
        demand = f"{as_gpm(check.pump_gpm)} at {as_psi(check.demand_psi)}"
        canvas.key_marker(f"Demand, {demand}: {verdict}", "square")
    return canvas.svg()


def _read(curve: Sequence[Point], gpm: float) -> float | None:
    for (x0, y0), (x1, y1) in pairwise(curve):
        if x0 <= gpm <= x1:
            return y0 + (y1 - y0) * (gpm - x0) / (x1 - x0)
    return None


def _above_zero(line: Sequence[Point]) -> list[Point]:
    """A falling line, ended where its pressure runs out."""
    kept = [point for point in line if point[1] >= 0]
    if kept and len(kept) < len(line):
        (x0, y0), (x1, y1) = kept[-1], line[len(kept)]
        kept.append((x0 + (x1 - x0) * y0 / (y0 - y1), 0))
    return kept
