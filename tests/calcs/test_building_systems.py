import pytest

from calcs.hydraulics.checks import InputError
from calcs.hydraulics.fire_pumps import fire_pump_check, split_flow
from calcs.hydraulics.hose import AttackLine, Lay
from calcs.hydraulics.hose_lays import hose_lay
from calcs.hydraulics.pipes import Pipe
from calcs.hydraulics.policy import Policy
from calcs.hydraulics.standpipe_check import standpipe_check

# The NFSA note's first example: 124.4 psi discharge and 183.5 psi churn.
PUMP = {
    "static_psi": 50, "residual_psi": 41, "test_gpm": 1600, "high_static_psi": 70,
    "suction": Pipe(800, 8.27, 140), "rise_ft": 15, "demand_psi": 120, "pump_gpm": 1600,
    "rated_gpm": 1500, "curve": [(0, 120), (1500, 105), (1600, 101), (2250, 70)],
}  # fmt: skip
RISER = {"standpipes": 2, "top_floor": 21, "story_height_ft": 10, "riser_in": 6}


def pump(**changes):
    return fire_pump_check(**{**PUMP, **changes})


def statuses(**inputs):
    return {check.code: check.status for check in standpipe_check(**inputs).checks}


@pytest.mark.parametrize(
    ("arrangement", "flows"),
    [
        ("inside_hose", (1450, 150)),
        ("hydrants_downstream", (1600, 0)),
        ("no_hose", (1350, 0)),
        ("hydrants_upstream", (1350, 250)),
    ],
)
def test_the_hose_arrangement_decides_what_goes_through_the_pump(arrangement, flows):
    assert split_flow(arrangement, 1350, 250) == flows


def test_the_worst_case_allowance_can_fail_a_pump():
    check = pump(allowance_psi=5)
    assert (check.discharge_psi, check.churn_psi) == pytest.approx((119.4, 183.5), abs=0.1)
    assert (pump().passed, check.passed) == (True, False)
    assert "misses its demand" in check.findings[0]


def test_negative_suction_fails_a_pump():
    check = pump(rise_ft=30, demand_psi=100)  # 5.6 − 6.5 at 150% flow
    assert (check.meets_demand, check.passed) == (True, False)
    assert "negative suction at 150% flow: -0.9 psi" in check.findings[0]


def test_demand_may_not_pass_150_percent():
    assert pump(rated_gpm=1000).meets_demand is False


def test_churn_is_judged_against_the_systems_own_rating():
    assert "up to 20 ft" in pump().findings[0]
    assert "up to 78 ft" in pump(system_rated_psi=150).findings[0]  # 33.5 / 0.433
    assert pump(system_rated_psi=250).findings == ()


@pytest.mark.parametrize("changes", [{"curve": [(0, 120), (1500, 105)]}, {"suction": None}])
def test_what_cannot_be_worked_out_is_unknown(changes):
    check = pump(**changes)
    assert (check.discharge_psi, check.meets_demand, check.passed) == (None, None, None)


def test_a_steep_curve_gets_warnings():
    warnings = " ".join(pump(curve=[(0, 150), (1500, 105), (2250, 60)]).warnings)
    assert "over 140%" in warnings
    assert "under 65%" in warnings


def test_a_rising_curve_is_refused():
    with pytest.raises(InputError, match="curve: The pressure rises"):
        pump(curve=[(0, 100), (1500, 105)])


def test_the_top_outlet_needs_height_and_riser_friction():
    # 4.52 × (500 / 120)^1.85 × 200 / 6.065^4.87 = 1.95 psi, and 0.433 × 200 = 86.6.
    check = standpipe_check(**RISER)
    assert (check.friction_psi, check.psi) == pytest.approx((1.95, 188.55), abs=0.01)
    assert (check.gpm, check.tank_gal, check.pump_gpm) == (750, 22_500, (937.5, 1125))
    assert check.pump_hp == pytest.approx(151.3, abs=0.1)  # 937.5 × 207.4 / (1714 × 0.75)
    assert standpipe_check(**RISER, safety_percent=10).psi == pytest.approx(207.4, abs=0.1)


def test_an_older_system_needs_reduction_on_more_floors():
    assert standpipe_check(**RISER, lowest_floor=-1).reduction_floors == (-1, 1, 2, 3, 4)
    # With the nozzles shut even the top outlet sees 188.55 − 86.6 psi, which is over 100.
    assert standpipe_check(**RISER, year=1980).reduction_floors[-1] == 21


def test_each_rule_is_met_or_not():
    found = statuses(
        **RISER, rated_psi=175, supply_psi=190, reducing_valves=False, floor_area_ft2=50_001,
        hydrant_ft=100, farthest_ft=130, tank_gal=30_000, pump_gpm=750, pump_psi=210,
    )  # fmt: skip
    not_met = {code for code, status in found.items() if status != "met"}
    assert not_met == {"rating", "reduction", "count", "reach", "pump_flow"}


def test_with_nothing_on_record_every_rule_is_unknown():
    assert set(statuses().values()) == {"unknown"}
    assert standpipe_check(**RISER, policy=Policy(standpipe_flow="by_hazard")).gpm is None


def test_other_lines_are_gated_back():
    lines = [
        AttackLine(lines=(1.75,), length_ft=200, gpm=150, nozzle_psi=50),
        AttackLine(lines=(2.5,), length_ft=200, gpm=250, nozzle_psi=100),
    ]
    lay = hose_lay(attack=lines, supply=Lay((3,), 100))
    assert [gate.gate_to_psi for gate in lay.gates] == [120, None]
    assert (lay.appliance_psi, lay.pump_at_psi) == (10, 148)  # 13 + 10 + 125
    assert hose_lay(attack=lines).appliance_psi == 0


def test_a_master_stream_is_held_to_its_hose():
    line = AttackLine(lines=(4,), length_ft=500, gpm=1000, nozzle_psi=80)
    lay = hose_lay(attack=[line], master_stream=True, rise_ft=50)
    assert (lay.pdp_psi, lay.pump_at_psi, lay.short_psi) == (227, 185, 42)  # 100 + 80 + 25 + 22


def test_a_single_inside_hose_station_takes_50_gpm():
    assert split_flow("inside_hose", 1350, 250, stations=1) == (1400, 200)
