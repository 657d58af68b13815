import pytest
from django.core.management import CommandError

from prefireplan.water.models import FlowTest, Hydrant
from tests.exchange.files import geojson, point, stored, xlsx


def test_decoy_columns_lose_to_the_real_ones(run_import):
    run_import(
        "OBJECTID,HYDRANT,NAME,TYPE,CLASS,HYDRANT_ID,ADDRESS\n"
        "1,In weeds,ELM,ST,NA,005-01,1 Elm St\n2,,OAK,DR,NA,005-02,2 Oak Dr\n"
    )
    assert stored(Hydrant, "number", "address", "kind", "notes") == [
        ("005-01", "1 Elm St", "", ""),
        ("005-02", "2 Oak Dr", "", ""),
    ]


def test_a_flow_column_that_holds_dates_is_left_out(run_import):
    result = run_import("ID,FLOW\n1,41702\n2,11100\n3,1070\n4,0\n")
    assert stored(Hydrant, "reported_gpm") == [None] * 4
    assert result.about("look like dates") == [(None, "warning")]


def test_a_column_of_impossible_pressures_is_left_out(run_import):
    rows = "".join(f"{n},{n + 5},2,900\n" for n in range(1, 7))
    result = run_import(f"ID,STATIC_PRE,RESIDUAL_P,GPM\n{rows}")
    assert not FlowTest.objects.exists()
    assert len(result.about("not believable")) == 2


def test_an_id_that_is_only_ever_0_or_1_is_not_used(run_import):
    run_import("Id,Address\n0,1 Elm St\n1,2 Elm St\n1,3 Elm St\n")
    assert stored(Hydrant, "number") == ["H-0001", "H-0002", "H-0003"]


def test_columns_with_no_heading_are_told_by_their_values(run_import):
    book = xlsx(
        [None, None, "Flow", "Nov."], [1, "Elm & Oak"], [2, "687 W. Pine St"], [3, "Ash & Fir"]
    )
    run_import(book)
    assert stored(Hydrant, "number", "address")[1] == ("2", "687 W. Pine St")


def test_an_address_is_put_together_from_its_parts(run_import):
    run_import("hyd_id,Building_no,Street,Cross Street\n1,12.0,Elm St,\n2,,Elm St,Oak Ave\n")
    assert stored(Hydrant, "address") == ["12 Elm St", "Elm St at Oak Ave"]


def test_a_location_in_words_stands_in_for_a_missing_address(run_import):
    run_import("ID,Address,Location\n1,1 Elm St,behind the fence\n2,,100' N of Oak\n")
    assert stored(Hydrant, "address", "notes") == [
        ("1 Elm St", "behind the fence"),
        ("100' N of Oak", ""),
    ]


def test_the_color_of_the_barrel_is_not_a_flow_class(run_import):
    run_import(geojson((point(-71.5, 42.2), {"colour": "red", "ref": "7"})))
    run_import("ID,Bonnet Color\n8,Blue\n")
    assert stored(Hydrant, "painted_color", "reported_gpm") == [("", None), ("light blue", None)]


def test_other_things_in_a_hydrant_layer_are_rejected(run_import):
    result = run_import(
        "ID,Name,Feature Type\nLZ1,School Landing Zone,\nV1,,Gate Valve\n"
        "H1,by the helipad,Hydrant\nH2,Butterfly valve,Hydrant\nH3,,Proposed Hydrant\n"
    )
    assert result.about("not a hydrant") == [(2, "rejected"), (3, "rejected")]
    assert stored(Hydrant, "number", "in_service") == [("H1", True), ("H2", True), ("H3", False)]


def test_map_overrides_a_suggestion_and_is_remembered(run_import):
    run_import("ID,Plate,Main\n1,A7,8\n", "--map", "number=plate", "--map", "main_in=")
    result = run_import("ID,Plate,Main\n2,A8,6\n")
    assert stored(Hydrant, "number", "main_in") == [("A7", None), ("A8", None)]
    assert result.about("the last such file") == [(None, "note")]


def test_set_fills_only_what_the_file_leaves_out(run_import):
    run_import("ID,Main\n1,8\n2,\n", "--set", "main_in=6", "--set", "private=yes")
    assert stored(Hydrant, "main_in", "private") == [(8, True), (6, True)]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--map", "flavor=ID"], "no field “flavor”. The fields are: .*main_in"),
        (["--map", "number=Tag"], "no column “Tag”. It has: ID, Main"),
        (["--map", "latitude=Main"], "no column is the longitude"),
        (["--set", "main_in=wide"], "main_in cannot be set to “wide”"),
        (["--set", "number=1"], "its own number"),
    ],
)
def test_a_mistaken_flag_is_refused_with_its_cause(run_import, flags, cause):
    with pytest.raises(CommandError, match=cause):
        run_import("ID,Main\n1,8\n", *flags)


def test_a_row_of_data_that_reads_like_headings_is_still_data(run_import):
    run_import("Hydrant ID,A,B,C,D\n7,Hydrant,Private,Active,8\n9,Hydrant,Private,Active,6\n")
    assert stored(Hydrant, "number") == ["7", "9"]


def test_a_tests_own_id_is_not_taken_for_its_hydrant(run_import):
    run_import("ID,Address\n1,1 Elm St\n2,9 Oak St\n")
    run_import("ID,Address,Static,Residual,Flow\n1,9 Oak Street,61,40,900\n", kind="flow-tests")
    assert stored(FlowTest, "hydrant__number") == ["2"]


def test_a_pick_lists_codes_are_not_read_as_yes_and_no(run_import):
    result = run_import("ID,OWNEDBY,Status,Operable\n1,1,0,1\n2,-1,1,0\n")
    assert stored(Hydrant, "private", "in_service") == [(False, True), (False, False)]
    assert len(result.about("is a code")) == 2


def test_dates_with_no_separators_are_not_read_as_excels(run_import):
    result = run_import(
        "ID,Test Date,Static,Residual,Flow\n1,41902,60,40,900\n2,111502,60,40,900\n"
    )
    assert stored(FlowTest, "tested_on") == [None, None]
    assert result.about("no separators") == [(None, "warning")]


def test_a_scripts_none_is_no_address(run_import):
    run_import("ID,House No,Street\n1,None,None\n")
    assert stored(Hydrant, "address") == [""]
