"""A building's fire pump set against its water supply and its demand."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from . import checks
from .checks import MAX_GPM, InputError, Number, exact
from .flow_tests import readings
from .mains import supply_pressure
from .orders import given_psi
from .pipes import PIPE_PSI_PER_FT, Pipe, pipe_friction
from .policy import DEFAULT_POLICY, Policy
from .pump_curves import at_churn, net_pressure, shape_warnings
from .results import Figure, Result, Step, as_gpm, as_psi, as_sum, num, plain

ARRANGEMENTS = {
    "inside_hose": "Inside hose stations; hydrants are before the pump",
    "hydrants_downstream": "Hydrants are fed by the pump",
    "no_hose": "No hose connections",
    "hydrants_upstream": "No inside hose; hydrants are before the pump",
}
HOSE_STATION_GPM = 50
MAX_CURVE_POINTS = 20
Curve = Sequence[tuple[Number, Number]]


@dataclass(frozen=True, kw_only=True)
class FirePumpCheck(Result):
    """A figure is None where it cannot be known, and a warning says why.

    `passed` is False if the pump misses its demand or runs out of suction: it then counts as no
    pump. `findings` are the sentences for the plan. `supply` is the worst-case static psi,
    residual psi and test gpm, and `suction_curve` the suction psi at flows along the pump's curve.
    """

    pump_gpm: Figure | None
    outside_hose_gpm: Figure
    demand_psi: Figure | None
    suction_psi: Figure | None
    net_psi: Figure | None
    discharge_psi: Figure | None
    meets_demand: bool | None
    max_gpm: Figure
    suction_at_max_psi: Figure | None
    churn_psi: Figure | None
    high_pressure_ft: int | None
    passed: bool | None
    findings: tuple[str, ...]
    supply: tuple[Figure, Figure, Figure]
    curve: tuple[tuple[Figure, Figure], ...]
    suction_curve: tuple[tuple[Figure, Figure], ...]


def split_flow(
    arrangement: str, sprinkler_gpm: Number, hose_gpm: Number, stations: int = 2
) -> tuple[Figure, Figure]:
    """The gpm through the pump, and the gpm taken from the main before it.

    `hose_gpm` is the whole hose allowance, inside and outside. Up to two inside hose `stations`
    count, at 50 gpm each.

    >>> split_flow("inside_hose", 1350, 250), split_flow("hydrants_downstream", 1350, 250)
    ((1450, 150), (1600, 0))
    """
    heads, hose = checks.flow("sprinkler_gpm", sprinkler_gpm), checks.flow("hose_gpm", hose_gpm)
    inside = HOSE_STATION_GPM * checks.whole("stations", stations, 0, 2)
    shares: dict[str, tuple[Number, Number]] = {
        "inside_hose": (inside, max(hose - inside, Fraction())),
        "hydrants_downstream": (hose, 0),
        "no_hose": (0, 0),
        "hydrants_upstream": (0, hose),
    }
    through, outside = shares[checks.choice("arrangement", arrangement, ARRANGEMENTS)]
    return plain(heads + through), plain(outside)


def pump_curve(curve: Curve) -> list[tuple[Fraction, Fraction]]:
    """(gpm, net psi) points in order of flow, refused if the pressure rises with the flow."""
    points = []
    for point in checks.several("curve", curve, 0, MAX_CURVE_POINTS):
        if not isinstance(point, list | tuple) or len(point) != 2:
            raise InputError("curve", "Each point must be a flow and a pressure.")
        points.append((checks.flow("curve", point[0]), checks.pressure("curve", point[1])))
    points.sort()
    for (gpm, psi), (more_gpm, more_psi) in pairwise(points):
        if gpm == more_gpm:
            raise InputError("curve", f"There are two points at {as_gpm(gpm)}.")
        if more_psi > psi:
            message = f"The pressure rises from {as_gpm(gpm)} to {as_gpm(more_gpm)}. It must fall."
            raise InputError("curve", message)
    return points


@dataclass(frozen=True)
class _Supply:
    static: Fraction
    residual: Fraction
    test_gpm: Fraction
    pipe: Pipe | None
    rise_psi: Fraction

    def at(self, gpm: Fraction, outside: Fraction) -> tuple[Figure, Figure | None, list[Step]]:
        """The main's pressure and the pump's suction, with their working."""
        main = supply_pressure(
            static_psi=self.static,
            residual_psi=self.residual,
            test_gpm=self.test_gpm,
            at_gpm=min(gpm + outside, Fraction(MAX_GPM)),
        )
        if self.pipe is None:
            return main.psi, None, list(main.working)
        with checks.within("suction"):
            loss = pipe_friction(**vars(self.pipe), gpm=gpm)
        psi = plain(main.psi - loss.friction_psi - float(self.rise_psi))
        numbers = as_sum(main.psi, -loss.friction_psi, -self.rise_psi)
        label = f"Suction at {as_gpm(gpm)}"
        step = Step(label, "main − friction − 0.433 × rise", numbers, as_psi(psi))
        return main.psi, psi, [*main.working, *loss.working, step]


def fire_pump_check(
    *,
    static_psi: Number,
    residual_psi: Number,
    test_gpm: Number,
    rated_gpm: Number,
    curve: Curve = (),
    suction: Pipe | None = None,
    rise_ft: Number | None = None,
    demand_psi: Number | None = None,
    pump_gpm: Number | None = None,
    outside_hose_gpm: Number = 0,
    high_static_psi: Number | None = None,
    allowance_psi: Number = 0,
    rated_psi: Number | None = None,
    system_rated_psi: Number | None = None,
    policy: Policy = DEFAULT_POLICY,
) -> FirePumpCheck:
    """Discharge = main − suction friction − 0.433 × rise + the pump's net pressure, in psi.

    `split_flow` gives `pump_gpm` and `outside_hose_gpm` for each hose arrangement. The flow test
    is lowered by `allowance_psi` to its worst case. `rated_psi` is the pump's own rating. Nothing
    is read beyond the curve's points. Source: NFSA note on hose demand and fire pumps (2012).

    >>> check = fire_pump_check(
    ...     static_psi=50, residual_psi=41, test_gpm=1600, high_static_psi=70, rise_ft=15,
    ...     suction=Pipe(800, 8.27, 140), demand_psi=120, pump_gpm=1600, rated_gpm=1500,
    ...     curve=[(0, 120), (1500, 105), (1600, 101), (2250, 70)])
    >>> round(check.discharge_psi, 1), round(check.churn_psi, 1), check.high_pressure_ft
    (124.4, 183.5, 20)
    """
    static, residual = readings(static_psi, residual_psi)
    allowance = checks.pressure("allowance_psi", allowance_psi)
    if allowance > residual:
        raise InputError("allowance_psi", f"Cannot be above the residual, {as_psi(residual)}.")
    tested = checks.positive("test_gpm", test_gpm, MAX_GPM, "gpm")
    rated = checks.positive("rated_gpm", rated_gpm, 20_000, "gpm")
    rise = checks.number("rise_ft", 0 if rise_ft is None else rise_ft, -2000, 2000, "ft")
    outside, points = checks.flow("outside_hose_gpm", outside_hose_gpm), pump_curve(curve)
    flow = None if pump_gpm is None else checks.positive("pump_gpm", pump_gpm, MAX_GPM, "gpm")
    demand = given_psi("demand_psi", demand_psi)
    high = given_psi("high_static_psi", high_static_psi)
    rating = given_psi("system_rated_psi", system_rated_psi)
    supply = _Supply(
        static - allowance, residual - allowance, tested, suction, exact(PIPE_PSI_PER_FT) * rise
    )
    most = rated * 3 / 2
    absent = {
        "The suction pipe is not on record, so suction and discharge are unknown.": suction,
        "The pump's height above the test gauge is not on record: it is taken as level.": rise_ft,
        "The system's demand is not on record, so it is not checked.": flow and demand,
        "The high static pressure is not on record: churn uses the test's static.": high,
    }
    warnings = [text for text, value in absent.items() if value is None]
    working: list[Step] = []
    failures = []
    if allowance:
        numbers = f"{num(static)} − {num(allowance)}; {num(residual)} − {num(allowance)}"
        result = f"{num(supply.static)} and {as_psi(supply.residual)}"
        working.append(
            Step("Worst-case supply", "static and residual − allowance", numbers, result)
        )

    intake = net = discharge = meets = None
    if flow is not None:
        main, intake, steps = supply.at(flow, outside)
        working += steps
        net = net_pressure(points, flow)
        if main < 20:
            warnings.append(f"The main falls to {as_psi(main)} at the demand, under 20 psi.")
        if net is None:
            warnings.append(f"The curve has no point at {as_gpm(flow)}, so discharge is unknown.")
        elif intake is not None:
            discharge = intake + float(net)
            working.append(
                Step("Discharge", "suction + net", as_sum(intake, net), as_psi(discharge))
            )
        if discharge is not None and demand is not None:
            meets = discharge >= demand
            if not meets:
                failures.append(
                    f"The fire pump misses its demand: {as_psi(discharge)} at {as_gpm(flow)}, "
                    f"where {as_psi(demand)} is needed."
                )
        if flow > most:
            meets = False
            failures.append(
                f"The demand of {as_gpm(flow)} is over 150% of the fire pump's {as_gpm(rated)}."
            )
        if intake is not None and intake <= 0:
            failures.append(f"The fire pump has negative suction at its demand: {as_psi(intake)}.")

    main, at_most, steps = supply.at(most, Fraction())
    working += steps
    if at_most is not None and at_most <= 0:
        failures.append(f"The fire pump has negative suction at 150% flow: {as_psi(at_most)}.")
    if main < 20:
        warnings.append(f"The main falls to {as_psi(main)} at 150% flow, under 20 psi.")
    if high is not None and high < static:
        warnings.append("The test's static is above the high static, so churn uses the test's.")
    churn = at_churn(
        max(high or static, static), net_pressure(points, Fraction()), supply.rise_psi, rating
    )
    warnings += shape_warnings(points, rated, given_psi("rated_psi", rated_psi), policy)
    flows = sorted({g for g, _ in points} | {points[-1][0] * n / 12 for n in range(13) if points})
    along = ((gpm, supply.at(gpm, outside)[1]) for gpm in flows)
    return FirePumpCheck(
        pump_gpm=_figure(flow),
        outside_hose_gpm=plain(outside),
        demand_psi=_figure(demand),
        suction_psi=intake,
        net_psi=_figure(net),
        discharge_psi=_figure(discharge),
        meets_demand=meets,
        max_gpm=plain(most),
        suction_at_max_psi=at_most,
        churn_psi=churn.psi,
        high_pressure_ft=churn.feet,
        passed=False if failures else meets,
        findings=(*failures, *churn.findings),
        supply=(plain(supply.static), plain(supply.residual), plain(tested)),
        curve=tuple((plain(gpm), plain(psi)) for gpm, psi in points),
        suction_curve=tuple((plain(gpm), psi) for gpm, psi in along if psi is not None),
        working=(*working, *churn.working),
        warnings=(*warnings, *churn.warnings),
    )


def _figure(value: Number | None) -> Figure | None:
    return None if value is None else plain(value)
