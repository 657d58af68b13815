import pytest

from prefireplan.buildings.models import FDC, Building, Contact, Sprinkler, Standpipe
from prefireplan.core.writes import retire_record
from prefireplan.department.models import Company
from prefireplan.plans.models import Plan
from prefireplan.plans.refresh import fresh_plan
from tests.builders import make
from tests.exchange.files import stored

SYSTEMS = (
    "Address,Sprinkler Type,Standpipe Class,FDC Location,FDC Type\n"
    "1 Elm St,Wet,Class 1,front wall,Combined\n2 Elm St,None,III,rear,\n3 Elm St,Dry,I,rear,\n"
)


@pytest.fixture
def import_buildings(run_import):
    return lambda content, *flags: run_import(content, *flags, kind="buildings")


def test_zero_means_unknown_except_where_none_is_an_answer(import_buildings):
    import_buildings('Address,NumberofFloors,Basements,PropertyGFATotal\n1 Elm St,0,0,"88,434"\n')
    assert stored(Building, "floors", "basements", "total_area_ft2", "length_ft") == [
        (None, 0, 88434, None)
    ]


def test_construction_types_are_read_from_words(import_buildings):
    types = {
        "II-A": "IIA",
        "Type 5B": "VB",
        "Type I - Fire resistive": "IB",
        "Protected wood frame": "VA",
        "Unprotected non-combustible": "IIB",
        "Heavy timber": "IV",
        "III (211)": "IIIA",
        "Igloo": "",
    }
    rows = "".join(f"{n} Elm St,{words}\n" for n, words in enumerate(types, 1))
    result = import_buildings(f"Address,Construction Type\n{rows}")
    assert stored(Building, "construction") == list(types.values())
    assert result.about("taken as B, the weaker. Rows: 1.") == [(None, "note")]


def test_percent_sprinklered_gives_the_coverage(import_buildings):
    import_buildings(
        "Address,Percent_Sprinklered\n1 Elm St,100\n2 Elm St,25\n3 Elm St,0\n4 Elm St,\n"
    )
    assert stored(Sprinkler, "building__address", "coverage") == [
        ("1 Elm St", "full"),
        ("2 Elm St", "partial"),
    ]


def test_an_fdc_feeds_the_systems_that_the_row_leaves_in_no_doubt(import_buildings):
    result = import_buildings(SYSTEMS)
    fed = [(fdc.sprinklers.count(), fdc.standpipes.count()) for fdc in FDC.objects.order_by("id")]
    assert fed == [(1, 1), (0, 1), (0, 0)]
    assert result.about("which systems FDC 1 feeds") == [(4, "warning")]
    assert import_buildings(SYSTEMS).counts == (0, 0, 3, 0)


def test_an_fdcs_history_keeps_its_systems(import_buildings):
    import_buildings(SYSTEMS)
    assert import_buildings(SYSTEMS.replace("front", "side")).counts == (0, 1, 2, 0)
    entries = FDC.objects.get(location="side wall").history.all()
    assert [entry.standpipes.count() for entry in entries] == [1, 1]


def test_a_file_neither_removes_a_system_nor_restores_a_retired_one(import_buildings):
    import_buildings("Address,Sprinklered,Standpipe\n1 Elm St,Y,Y\n")
    retire_record(Standpipe.objects.get(), user=None)
    result = import_buildings("Address,Sprinklered,Standpipe\n1 Elm St,N,Y\n")
    assert [each["level"] for each in result.problems] == ["conflict", "conflict"]
    assert (Sprinkler.objects.active().count(), Standpipe.objects.active().count()) == (1, 0)


def test_a_value_that_the_record_cannot_accept_is_left_out(import_buildings):
    result = import_buildings("address,sprinkler_kind,sprinkler_placard_gpm\n1 Elm St,wet,300\n")
    assert stored(Sprinkler, "kind", "placard_gpm") == [("wet", None)]
    assert result.about("both a flow and a pressure") == [(2, "warning")]


def test_a_company_must_already_be_on_record(import_buildings):
    make(Company, name="Engine 1")
    result = import_buildings("Address,First Due\n1 Elm St,engine 1\n2 Elm St,Engine 9\n")
    assert stored(Building, "company__name") == ["Engine 1", None]
    assert result.about("No company") == [(3, "warning")]


def test_a_new_building_needs_an_address(import_buildings):
    result = import_buildings("Building ID,Address\n1,1 Elm St\n2,\n")
    assert result.about("needs an address") == [(3, "rejected")]


def test_one_zones_figures_never_land_on_another(import_buildings):
    zones = "address,standpipe_rated_psi,standpipe_rated_psi_2\n1 Elm St,175,350\n"
    import_buildings(zones)
    retire_record(Standpipe.objects.get(rated_psi=175), user=None)
    assert import_buildings(zones).about("changed or retired here") == [(2, "conflict")]
    assert [each.rated_psi for each in Standpipe.objects.active()] == [350]


def test_zones_are_told_apart_by_name(import_buildings):
    header = "address,standpipe_name,standpipe_rated_psi\n"
    import_buildings(header + "1 Elm St,low,175\n")
    import_buildings(header + "1 Elm St,high,300\n")
    import_buildings(header + "1 Elm St,high,350\n")
    assert stored(Standpipe, "name", "rated_psi") == [("low", 175), ("high", 350)]


def test_an_import_recalculates_the_plans_it_touches(run_import, import_buildings):
    import_buildings("Address,Lat,Lon\n1 Elm St,42.25,-71.5\n")
    building = Building.objects.get()
    before = fresh_plan(building.pk)
    run_import("ID,Lat,Lon,Static,Residual,Flow\nK-7,42.2503,-71.5,61,37.5,890\n")
    assert Plan.objects.get(building=building).dirty
    assert fresh_plan(building.pk).token != before.token


def test_an_iso_class_is_never_read_as_the_type_with_its_number(import_buildings):
    types = {
        "1 - Frame": "VB",
        "2 - Joisted Masonry": "IIIB",
        "Class 6 Fire Resistive": "IB",
        "1 story wood frame": "VB",
        "V-1hr": "VA",
        "Type II - Noncombustible": "IIB",
        "Class 1": "",
        "Type I - wood frame": "",
        "II-B/V-B": "",
        "Non-fire resistive": "",
    }
    rows = "".join(f"{n} Elm St,{words}\n" for n, words in enumerate(types, 1))
    import_buildings(f"Address,Construction\n{rows}")
    assert stored(Building, "construction") == list(types.values())


@pytest.mark.parametrize(
    "column", ["Construction Class\n1 Elm St,1", "Construction\n1 Elm St,1\n2 Elm St,6"]
)
def test_a_column_of_numbers_that_may_be_iso_classes_is_left_out(import_buildings, column):
    assert import_buildings(f"Address,{column}\n").about("ISO classes") == [(None, "warning")]
    assert set(stored(Building, "construction")) == {""}


def test_a_yes_or_no_column_may_describe_the_system(import_buildings):
    import_buildings(
        "Address,Sprinklered,Standpipe,FDC\n"
        "1 Elm St,Wet 13R,Class III manual dry,by the door\n2 Elm St,Wet and dry,II,None\n"
        "3 Elm St,Wet (removed),No,not found\n"
    )
    assert stored(Sprinkler, "kind", "standard") == [("wet", "13R"), ("", "")]
    assert stored(Standpipe, "standpipe_class", "kind") == [("III", "manual_dry"), ("II", "")]
    assert stored(FDC, "location") == ["by the door"]


def test_a_half_story_counts_and_a_contact_needs_no_role(import_buildings):
    content = "Address,Stories,Contact Phone\n1 Elm St,2.5,555-0101\n"
    import_buildings(content)
    assert stored(Building, "floors") == [3]
    assert stored(Contact, "role", "phone") == [("Contact", "555-0101")]
    assert import_buildings(content).counts == (0, 0, 1, 0)
