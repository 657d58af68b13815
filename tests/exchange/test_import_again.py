import pytest
from django.core.management import CommandError

from prefireplan.buildings.models import Building
from prefireplan.core.writes import records_changed, retire_record
from prefireplan.exchange import commit
from prefireplan.exchange.models import Import
from prefireplan.water.models import FlowTest, Hydrant
from tests.builders import change, make_hydrant
from tests.exchange.files import stored

HEADER = "ID,Address,Lat,Lon,Main\n"
ONE = HEADER + "7,1 Elm St,42.25,-71.5,8\n"
UNHELPFUL = {
    "no ids": [",1 Elm St,42.25,-71.5,8", ",1 Elm St,42.2501,-71.5,6"],
    "placeholder ids": ["0-0,,42.25,-71.5,8", "0-0,,42.26,-71.5,6"],
    "addresses only": [",1 Elm St,,,8", ",2 Elm St,,,6"],
    "a repeated id": ["7,1 Elm St,42.25,-71.5,8", "7,9 Oak St,42.26,-71.5,6", "8,,,,", "9,,,,"],
    "one id for many": [f"999,,42.2{n},-71.5,{n + 4}" for n in range(6)]
    + [f"{n},,,," for n in range(1, 9)],
}


@pytest.mark.parametrize("case", UNHELPFUL)
def test_the_same_rows_in_another_order_change_nothing(run_import, case):
    rows = UNHELPFUL[case]
    assert run_import(HEADER + "\n".join(rows)).counts == (len(rows), 0, 0, 0)
    assert run_import(HEADER + "\n".join(rows[::-1])).counts == (0, 0, len(rows), 0)
    assert Hydrant.history.count() == len(rows)


def test_a_repeated_id_at_another_place_gets_a_suffix_and_a_repeated_row_is_rejected(run_import):
    result = run_import("Hydrant ID,Address\n7,1 Elm St\n7,9 Oak St\n7,1 Elm Street\n")
    assert stored(Hydrant, "number") == ["7", "7 (2)"]
    assert result.about("repeats row 2") == [(4, "rejected")]


def test_an_update_changes_what_differs_and_blanks_nothing(run_import):
    run_import(ONE)
    assert run_import(HEADER + "7,,,,12\n").counts == (0, 1, 0, 0)
    assert stored(Hydrant, "address", "latitude", "main_in") == [("1 Elm St", 42.25, 12)]
    assert [
        (row.history_type, row.history_change_reason, row.main_in) for row in Hydrant.history.all()
    ] == [
        ("~", "Imported from file", 12),
        ("+", "Imported from file", 8),
    ]


@pytest.mark.parametrize("edited", [10, None])
def test_an_edit_made_here_is_kept_and_the_conflict_is_shown(run_import, edited):
    run_import(ONE)
    change(Hydrant.objects.get(), main_in=edited)
    result = run_import(ONE.replace("Elm", "Ash"))
    assert stored(Hydrant, "address", "main_in") == [("1 Ash St", edited)]
    assert result.about("The file says “8 in”") == [(2, "conflict")]


def test_overwrite_lets_the_file_win(run_import):
    run_import(ONE)
    change(Hydrant.objects.get(), main_in=10)
    assert run_import(ONE, "--overwrite").counts == (0, 1, 0, 0)
    assert stored(Hydrant, "main_in") == [8]


def test_a_file_does_not_put_back_in_service_what_a_crew_marked_out(run_import):
    run_import("ID,Status\n7,Active\n")
    change(Hydrant.objects.get(), in_service=False, out_reason="Sheared")
    assert run_import("ID,Status\n7,Active\n").about("was set here") == [(2, "conflict")]
    assert stored(Hydrant, "in_service", "out_reason") == [(False, "Sheared")]


def test_half_an_edited_position_is_not_mixed_with_the_files(run_import):
    run_import(ONE)
    change(Hydrant.objects.get(), latitude=42.2505)
    run_import(ONE.replace("-71.5", "-71.501"))
    assert stored(Hydrant, "latitude", "longitude") == [(42.2505, -71.5)]


def test_a_row_with_no_id_still_finds_its_record_after_it_is_moved_here(run_import):
    content = "Lat,Lon\n42.25,-71.5\n"
    run_import(content)
    change(Hydrant.objects.get(), latitude=42.252)
    assert run_import(content).counts == (0, 0, 1, 0)


def test_a_resurveyed_point_is_the_same_hydrant_and_takes_its_new_number(run_import):
    run_import("Lat,Lon\n42.25,-71.5\n")
    assert run_import("ID,Lat,Lon\nW7,42.25003,-71.5\n").counts == (0, 1, 0, 0)
    assert stored(Hydrant, "number", "latitude") == [("W7", 42.25003)]


def test_an_id_that_lost_its_leading_zeros_is_the_same_hydrant(run_import):
    run_import("ID,Main\n0042,8\n")
    assert run_import("ID,Main\n42,8\n").counts == (0, 0, 1, 0)


def test_another_towns_number_does_not_move_our_hydrant(run_import):
    run_import(ONE)
    theirs = HEADER + "7,5 Pine St,42.35,-71.6,6\n"
    assert run_import(theirs).about("9 miles away") == [(2, "rejected")]
    run_import(theirs, "--prefix", "ASH-")
    assert stored(Hydrant, "number", "latitude") == [("7", 42.25), ("ASH-7", 42.35)]


def test_a_retired_record_is_not_brought_back(run_import):
    run_import(ONE)
    retire_record(Hydrant.objects.get(), user=None)
    assert run_import(ONE).counts == (0, 0, 1, 0)
    assert not Hydrant.objects.active().exists()


def test_buildings_that_share_an_address_stay_apart(run_import):
    rows = ["1 Elm St,Store,1", "1 Elm St,Offices,4"]
    run_import("Address,Name,Stories\n" + "\n".join(rows), kind="buildings")
    again = "Address,Name,Stories\n1 ELM STREET,Offices,5\n1 Elm St,Gym,2\n"
    assert run_import(again, kind="buildings").counts == (1, 1, 0, 0)
    assert stored(Building, "name", "floors") == [("Store", 1), ("Offices", 5), ("Gym", 2)]


def test_a_dry_run_counts_and_saves_nothing(run_import):
    assert run_import(ONE, "--dry-run").counts == (1, 0, 0, 0)
    assert not Hydrant.objects.exists()
    assert not Import.objects.exists()


def test_a_failure_partway_saves_nothing(run_import):
    def fail(**kwargs):
        raise RuntimeError("disk full")

    records_changed.connect(fail, sender=FlowTest)
    try:
        with pytest.raises(RuntimeError):
            run_import("ID,Static,Residual,Flow\n7,61,40,900\n")
    finally:
        records_changed.disconnect(fail, sender=FlowTest)
    assert (Hydrant.objects.count(), Hydrant.history.count(), Import.objects.count()) == (0, 0, 0)


def meanwhile(monkeypatch, action, times=1):
    """Do something after an import has been worked out, and before it is saved."""
    plan_import, turns = commit.plan_import, iter(range(times))

    def plan_then_act(*args):
        plan = plan_import(*args)
        if next(turns, None) is not None:
            action()
        return plan

    monkeypatch.setattr(commit, "plan_import", plan_then_act)


def test_an_edit_made_during_an_import_is_not_lost(run_import, monkeypatch):
    run_import(ONE)
    meanwhile(monkeypatch, lambda: change(Hydrant.objects.get(), in_service=False))
    run_import(ONE.replace(",8", ",12"))
    assert stored(Hydrant, "in_service", "main_in") == [(False, 12)]


def test_a_number_taken_during_an_import_is_not_given_out_twice(run_import, monkeypatch):
    meanwhile(monkeypatch, lambda: make_hydrant(tested=False))
    run_import("Address\n1 Elm St\n")
    assert stored(Hydrant, "number") == ["H-0001", "H-0002"]


def test_an_import_that_is_always_overtaken_gives_up(run_import, monkeypatch):
    run_import(ONE)
    meanwhile(monkeypatch, lambda: change(Hydrant.objects.get(), private=False), times=9)
    with pytest.raises(CommandError, match="nothing was saved"):
        run_import(ONE.replace(",8", ",12"))


def test_numbers_that_slip_when_a_row_is_deleted_stop_the_import(run_import):
    def layer(latitudes):
        return "ID,Lat,Lon\n" + "".join(f"{n},{y},-71.5\n" for n, y in enumerate(latitudes, 1))

    latitudes = [42.201, 42.202, 42.203, 42.204]
    run_import(layer(latitudes))
    with pytest.raises(CommandError, match="“ID” may only count the rows"):
        run_import(layer(latitudes[1:]))
    assert run_import(layer(latitudes[1:]), "--map", "number=").counts == (0, 0, 3, 0)
