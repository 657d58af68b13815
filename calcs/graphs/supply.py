"""A flow test's supply curve."""

from django.utils.safestring import SafeString

from calcs.hydraulics import checks
from calcs.hydraulics.flow_tests import readings
from calcs.hydraulics.results import as_gpm, as_psi

from .canvas import DASHED, DOTTED, Axis, Canvas, labeled, round_steps


def supply_curve(
    *,
    static_psi: float,
    residual_psi: float,
    test_gpm: float,
    rating_psi: float = 20,
    demand_gpm: float | None = None,
) -> SafeString:
    """Pressure against flow^1.85: solid as far as it was measured, dashed where it is projected.

    It shows the test as read, with no pumping-station correction.
    """
    static, residual = map(float, readings(static_psi, residual_psi))
    tested = float(checks.positive("test_gpm", test_gpm, checks.MAX_GPM, "gpm"))
    drop = static - residual

    def flow(psi: float) -> float:
        # NFPA 291's exponent, so that the figure here is the one in the report.
        return float(tested * (max(static - psi, 0) / drop) ** 0.54)

    rated = flow(rating_psi)
    flows = round_steps(max(tested, rated, demand_gpm or 0) * 1.08, 10)
    pressures = round_steps(max(static, rating_psi) * 1.05, 7)
    measured = f"{as_gpm(tested)} at {as_psi(residual)}"
    canvas = Canvas(
        f"Supply curve: {as_psi(static)} static, {measured}",
        Axis(0, flows[-1], 1.85),
        Axis(0, pressures[-1]),
    )
    canvas.frame(
        labeled(flows), labeled(pressures), "Flow, gpm (1.85-power scale)", "Pressure, psi"
    )
    end = min(flows[-1], tested * (static / drop) ** (1 / 1.85))
    canvas.plot([(0, rating_psi), (flows[-1], rating_psi)], 1, DOTTED)
    canvas.plot([(0, static), (tested, residual)], 2.5)
    canvas.plot([(tested, residual), (end, static - drop * (end / tested) ** 1.85)], 1.8, DASHED)
    canvas.marker(canvas.x(0), canvas.y(static))
    canvas.marker(canvas.x(tested), canvas.y(residual))
    canvas.key_marker(f"Measured: {as_psi(static)} static; {measured}", "dot")
    if rated:
        canvas.marker(canvas.x(rated), canvas.y(rating_psi), "ring")
        canvas.key_marker(f"Calculated: {as_gpm(rated)} at {as_psi(rating_psi)}", "ring")
    if demand_gpm:
        canvas.plot([(demand_gpm, 0), (demand_gpm, pressures[-1])], 1)
        canvas.key_line(f"Flow wanted: {as_gpm(demand_gpm)}", 1)
    return canvas.svg()
