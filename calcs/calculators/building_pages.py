"""Calculators for a building's own pipe, standpipes and fire pump."""

from calcs.cases import calculate
from calcs.fields.numbers import FLOOR, Measure
from calcs.fields.rows import Column, RowsFormField
from calcs.graphs import fire_pump_graph
from calcs.hydraulics.elevation import floor_name
from calcs.hydraulics.fire_pumps import ARRANGEMENTS, FirePumpCheck, split_flow
from calcs.hydraulics.policy import Policy
from calcs.hydraulics.results import Figure, num
from calcs.hydraulics.standpipe_check import StandpipeCheck
from calcs.templatetags.figures import figure

from .base import Answer, Calculator, Fields, Values, answer, nest, plainly
from .inputs import (
    AREA,
    COUNT,
    FEET,
    GPM,
    INCHES,
    PERCENT,
    PLAIN,
    PSI,
    READINGS,
    RISE,
    needed,
    optional,
    pick,
    tick,
    typed_rows,
)

_C = "120 wet steel (if empty), 100 dry steel, 140 lined iron."
_HAZARDS = {
    "light": "Light",
    "ordinary_1": "Ordinary, group 1",
    "ordinary_2": "Ordinary, group 2",
    "high": "High",
}
_STANDPIPES: Fields = {
    "standpipes": needed("Standpipes", COUNT),
    "standpipe_class": pick("Class", {"II": "II", "III": "III"}, "I"),
    "hazard": pick("Hazard, where the policy goes by it", _HAZARDS, "Unknown"),
    "sprinklered": tick("Sprinklered throughout"),
}
_POINT = (Column("gpm", "Flow", GPM), Column("psi", "Net pressure", PSI))


def _fire_pump(values: Values, policy: Policy) -> Answer:
    hose = values.pop("hose_gpm", policy.hose_allowance_gpm)
    flows = split_flow(values.pop("arrangement"), values.pop("sprinkler_gpm"), hose)
    values["pump_gpm"], values["outside_hose_gpm"] = flows
    values["curve"] = [(point["gpm"], point["psi"]) for point in values["curve"]]
    check: FirePumpCheck = calculate("fire_pump_check", nest(values, "suction"), policy)
    return answer(
        check,
        ("Discharge", figure(check.discharge_psi, "psi")),
        ("Demand", {True: "met", False: "not met", None: "unknown"}[check.meets_demand]),
        ("Through the pump", figure(check.pump_gpm, "gpm")),
        ("Suction", figure(check.suction_psi, "psi")),
        ("Suction at 150%", figure(check.suction_at_max_psi, "psi")),
        ("Churn", figure(check.churn_psi, "psi")),
        sentence=" ".join(check.findings),
        urgent=check.passed is False,
        graph=fire_pump_graph(check),
    )


def _between(pair: tuple[Figure, Figure] | None, unit: str) -> str:
    return f"{num(pair[0], 0)} to {num(pair[1], 0)} {unit}" if pair else "unknown"


def _standpipe_check(values: Values, policy: Policy) -> Answer:
    check: StandpipeCheck = calculate("standpipe_check", values, policy)
    floors = check.reduction_floors
    reduced = f"up to floor {floor_name(floors[-1])}" if floors else "no floor"
    return answer(
        check,
        ("Pressure at the base of the riser", figure(check.psi, "psi")),
        ("Required flow", figure(check.gpm, "gpm")),
        ("Tank", figure(check.tank_gal, "gal")),
        ("Pressure reduction", "unknown" if floors is None else reduced),
        ("Pump flow", _between(check.pump_gpm, "gpm")),
        ("Pump pressure", _between(check.pump_psi, "psi")),
        ("Pump power", figure(check.pump_hp, "hp")),
        checks=check.checks,
    )


PAGES = (
    Calculator(
        "fire-pump",
        "Fire pump check",
        "Whether a building's pump and water supply meet the demand without overpressure.",
        {
            **READINGS,
            "test_gpm": needed("Test flow", GPM),
            "allowance_psi": optional("Allowance", PSI, "Taken off the test for its worst case."),
            "high_static_psi": optional("High static", PSI),
            "rise_ft": optional("Rise to the pump", RISE),
            "suction_length_ft": needed("Suction pipe", FEET, "With fittings."),
            "suction_diameter_in": needed("Inside diameter", INCHES),
            "suction_c": optional("Pipe C", PLAIN, _C),
            "rated_gpm": needed("Pump rating", GPM),
            "curve": RowsFormField(_POINT, "point", 8, label="Pump curve, from churn at 0 gpm"),
            "sprinkler_gpm": needed("Sprinklers", Measure("gpm", 1, 20_000)),
            "demand_psi": needed("Demand", PSI, "At the pump's discharge."),
            "hose_gpm": optional(
                "Hose allowance", Measure("gpm", 0, 5000), "The policy's if empty."
            ),
            "system_rated_psi": optional("System rating", PSI),
            "arrangement": pick("Hose arrangement", ARRANGEMENTS),
        },
        _fire_pump,
        {
            "static_psi": 50,
            "residual_psi": 41,
            "test_gpm": 1600,
            "high_static_psi": 70,
            "rise_ft": 15,
            "suction_length_ft": 800,
            "suction_diameter_in": 8.27,
            "suction_c": 140,
            "rated_gpm": 1500,
            "sprinkler_gpm": 1350,
            "demand_psi": 120,
            "hose_gpm": 250,
            "arrangement": "hydrants_downstream",
            **typed_rows(
                "curve",
                {"gpm": 0, "psi": 120},
                {"gpm": 1500, "psi": 105},
                {"gpm": 1600, "psi": 101},
                {"gpm": 2250, "psi": 70},
            ),
        },
    ),
    Calculator(
        "standpipe-check",
        "Standpipe check",
        "A system's flow, pressure, tank and pump, with each rule met or not.",
        {
            **_STANDPIPES,
            "top_floor": needed("Top floor", FLOOR),
            "story_height_ft": optional("Story height", FEET),
            "riser_in": needed("Riser size", INCHES),
            "safety_percent": optional("Safety margin", PERCENT, "10 to 15 is advised."),
            "year": optional("Year installed", Measure("year", 1800, 2200, whole=True)),
            "rated_psi": optional("System rating", PSI),
            "supply_psi": optional("Supply", PSI, "At the base of the riser."),
            "floor_area_ft2": optional("Area of a floor", AREA),
            "farthest_ft": optional("Longest walk", FEET, "To the nearest outlet."),
            "hydrant_ft": optional("Hydrant to FDC", FEET),
            "pump_gpm": optional("Fire pump", GPM),
            "pump_psi": optional("Fire pump", PSI),
            "tank_gal": optional("Tank", Measure("gal", 0, 10_000_000)),
            "dry": tick("It is a dry system"),
            "reducing_valves": tick("It has pressure-reducing valves"),
        },
        _standpipe_check,
        {"standpipes": 2, "top_floor": 21, "story_height_ft": 10, "riser_in": 6, "rated_psi": 250},
    ),
    Calculator(
        "standpipe-demand",
        "Standpipe demand",
        "The flow, pressure and tank that standpipes require, from a known friction loss.",
        {
            **_STANDPIPES,
            "height_ft": optional("Height", FEET, "To the top outlet."),
            "friction_psi": optional("Pipe friction", PSI),
            "safety_psi": optional("Safety margin", PSI),
            "minutes": optional("Minutes of supply", PLAIN, "30 if empty."),
        },
        plainly(
            "standpipe_demand",
            ("Required flow", "gpm", "gpm"),
            ("Pressure at the base", "psi", "psi"),
            ("Tank", "tank_gal", "gal"),
        ),
        {
            "standpipes": 2,
            "hazard": "light",
            "height_ft": 200,
            "friction_psi": 30,
            "safety_psi": 10,
        },
    ),
    Calculator(
        "pipe-friction",
        "Pipe friction",
        "The pressure lost in a pipe, by Hazen-Williams.",
        {
            "length_ft": needed("Length", FEET),
            "diameter_in": needed(
                "Inside diameter", INCHES, "Schedule 40: 4 in is 4.026, 6 in 6.065."
            ),
            "gpm": needed("Flow", GPM),
            "c": optional("Pipe C", PLAIN, _C),
        },
        plainly(
            "pipe_friction",
            ("Friction loss", "friction_psi", "psi"),
            ("Speed", "velocity_fps", "ft/s"),
        ),
        {"length_ft": 800, "diameter_in": 8.27, "gpm": 1600, "c": 140},
    ),
    Calculator(
        "pump-power",
        "Pump power",
        "The horsepower that a flow and pressure take.",
        {
            "gpm": needed("Flow", GPM),
            "psi": needed("Pressure", PSI),
            "efficiency": optional("Efficiency", Measure("", 0.1, 1), "0.75 if empty."),
        },
        plainly("pump_power", ("Power", "hp", "hp")),
        {"gpm": 1250, "psi": 200},
    ),
)
