from dataclasses import replace

import pytest

from calcs.hydraulics.fire_flow import needed_flow
from calcs.hydraulics.policy import Policy
from calcs.hydraulics.water_supply import Hydrant, choose_hydrants, water_verdict

SHOP = {"construction": "IIIB", "length_ft": 100, "width_ft": 60, "floors": 3}


def hydrant(name, gpm, feet=100, **changes):
    sound = Hydrant(
        key=name, name=name, distance_ft=feet, gpm_at_20=gpm, drop_percent=25, dated=True
    )
    return replace(sound, **changes)


@pytest.mark.parametrize(
    ("changes", "gpm", "hours", "basis"),
    [
        ({}, 2750, 2, "ifc"),  # 18,000 ft²
        ({"basements": 1}, 3250, 3, "ifc"),  # 24,000 ft²
        ({"construction": "IA", "floors": 40}, 1500, 2, "ifc"),  # three floors only
        ({"sprinklers": "13"}, 1000, 2, "ifc"),
        ({"sprinklers": "13R"}, 1500, 2, "ifc"),
        ({"sprinklers": "13D"}, 2750, 2, "ifc"),
        ({"sprinklers": "13", "sprinklers_impaired": True}, 2750, 2, "ifc"),
        ({"sprinklers": "13", "policy": Policy(sprinklered_flow_percent=50)}, 1375, 2, "ifc"),
        ({"sprinklers": "13", "placard_gpm": 1350}, 1600, 2, "placard"),
        ({"sprinklers": "13", "placard_gpm": 1350, "hose_allowance_gpm": 0}, 1350, 2, "placard"),
        ({"entered_gpm": 900}, 900, None, "entered"),
        ({"entered_gpm": 900, "standpipe_gpm": 1250}, 1250, None, "standpipes"),
        ({"construction": None}, 2000, None, "nfa"),  # 6,000 / 3
        ({"floors": None, "exposures": 2}, 3000, None, "nfa"),
    ],
)
def test_which_needed_flow_governs(changes, gpm, hours, basis):
    flow = needed_flow(**{**SHOP, **changes})
    assert (flow.gpm, flow.hours, flow.basis) == (gpm, hours, basis)


def test_the_nfa_figures_are_for_parts_of_one_floor():
    assert needed_flow(**SHOP).nfa.one_floor == ((25, 500), (50, 1000), (75, 1500), (100, 2000))


def test_a_building_of_unknown_size_has_no_needed_flow():
    assert needed_flow().gpm is None
    assert needed_flow(standpipe_gpm=750).words == "unknown, at least 750 gpm"


@pytest.mark.parametrize(
    ("needed", "hydrants", "verdict", "short_gpm", "settle"),
    [
        (None, [hydrant("a", 2000)], "unknown", None, None),
        (1000, [hydrant("far", None, 500), hydrant("near", None)], "unknown", None, "near"),
        (1000, [hydrant("a", 1000, 1000)], "enough", None, None),
        (2000, [hydrant("a", 2200), hydrant("b", 600)], "enough", None, None),
        (1000, [hydrant("a", 1200, drop_percent=5, test_gpm=1000)], "enough", None, None),
        (1000, [hydrant("a", 1200, drop_percent=5, test_gpm=600)], "unproven", None, "a"),
        (1000, [hydrant("a", 1200, overdue=True)], "unproven", None, "a"),
        (1000, [hydrant("a", 1200, dated=False)], "unproven", None, "a"),
        (2000, [hydrant("a", 1100), hydrant("b", 1200)], "unproven", None, "b"),
        (2000, [hydrant("a", 600), hydrant("b", None)], "unproven", None, "b"),
        (2500, [hydrant("a", 600), hydrant("b", None)], "short", 1900, None),
        (2000, [hydrant("a", 4000)], "short", 500, None),
        (
            1000,
            [hydrant("a", 2000, 1001), hydrant("b", 2000, in_service=False)],
            "short",
            1000,
            None,
        ),
        (1000, [], "short", 1000, None),
    ],
)
def test_the_verdict(needed, hydrants, verdict, short_gpm, settle):
    found = water_verdict(needed_gpm=needed, hydrants=hydrants)
    assert (found.verdict, found.short_gpm, found.settle_key) == (verdict, short_gpm, settle)


def test_a_building_with_no_position_is_judged_only_by_an_assigned_hydrant():
    assert water_verdict(needed_gpm=1000, hydrants=[], located=False).verdict == "unknown"
    assigned = water_verdict(needed_gpm=1000, hydrants=[hydrant("a", 1200, None)], located=False)
    assert assigned.verdict == "enough"
    assert "distance to a is unknown" in assigned.warnings[0]


NEARBY = [
    hydrant("out", 2000, 10, in_service=False),
    hydrant("shared", 2000, 20, shares_supply=True),
    hydrant("untested", None, 30),
    hydrant("weak", 600, 40),
    hydrant("near", 1000, 200),
    hydrant("strong", 3000, 400),
    hydrant("far", 5000, 1200),
]


@pytest.mark.parametrize(
    ("gpm", "pinned", "chosen", "warning"),
    [
        (750, None, ("near", "strong"), ""),
        (1500, None, ("strong", "near"), ""),
        (4000, None, ("strong", "untested"), "strong gives less than the 4,000 gpm"),
        (750, "shared", ("shared", "near"), "shares the building's own supply"),
        (750, "out", ("near", "strong"), "out, is out of service"),
    ],
)
def test_choosing_a_hydrant_and_backup(gpm, pinned, chosen, warning):
    choice = choose_hydrants(gpm=gpm, hydrants=NEARBY, pinned=pinned)
    assert (choice.hydrant, choice.backup) == chosen
    assert [warning in text for text in choice.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(("near_gpm", "chosen"), [(1000, "near"), (980, "far")])
def test_a_little_more_flow_is_not_worth_a_longer_lay(near_gpm, chosen):
    weak = [hydrant("near", near_gpm, 140), hydrant("far", 1100, 400)]
    assert choose_hydrants(gpm=1500, hydrants=weak).hydrant == chosen


def test_a_hydrant_that_shares_the_supply_is_never_recommended():
    assert choose_hydrants(gpm=500, hydrants=NEARBY[:2]).hydrant is None
