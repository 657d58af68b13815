import pytest
from django.core.management import CommandError

from prefireplan.buildings.models import Building
from prefireplan.water.models import FlowTest, Hydrant
from tests.exchange.files import stored, xlsx


# 1,000 US gallons a minute is 832.67 imperial, 2.228 ft³/s, 1.44 million a day and 5,451 m³ a day.
@pytest.mark.parametrize(
    ("unit", "flow"),
    [
        ("Imp gpm", 832.67),
        ("IGPM", 832.67),
        ("cfs", 2.228),
        ("MGD", 1.44),
        ("m3/d", 5451),
        ("liters per minute", 3785.4),
        ("gpm, not L/min", 1000),
    ],
)
def test_a_flow_is_converted_from_its_headings_unit(run_import, unit, flow):
    run_import(f'ID,"Flow ({unit})"\n1,{flow}\n', "--decimal-mark", "point")
    assert stored(Hydrant, "reported_gpm") == [pytest.approx(1000, abs=0.1)]


# 100 psi is 230.7 ft or 70.31 m of water.
@pytest.mark.parametrize(("unit", "static"), [("ft", 230.7), ("m", 70.31), ("MPa", 0.6895)])
def test_a_pressure_is_converted_from_its_headings_unit(run_import, unit, static):
    run_import(f"ID,Static ({unit}),Residual,Flow\n1,{static},50,900\n")
    assert stored(FlowTest, "static_psi") == [pytest.approx(100, abs=0.05)]


def test_a_buildings_sizes_are_converted(run_import):
    headings = "Address,Length (yd),Story Height (in),Footprint (acres),Total Area (1000 sq ft)"
    run_import(f"{headings}\n1 Elm St,30,144,0.5,45\n", kind="buildings")
    sizes = stored(Building, "length_ft", "story_height_ft", "area_ft2", "total_area_ft2")
    assert sizes == [(90, 12, 21_780, 45_000)]


def test_a_column_of_units_converts_the_flows(run_import):
    result = run_import("ID,Flow,Flow Units,Unit\n1,3785.41,L/min,M 12\n")
    assert result.about("multiplied by 0.26417 to give gpm") == [(None, "note")]
    assert stored(Hydrant, "reported_gpm") == [1000]


def test_a_column_of_mixed_units_is_refused(run_import):
    with pytest.raises(CommandError, match="“Units” mixes units: L/min, gpm"):
        run_import("ID,Flow,Units\n1,3785,L/min\n2,900,gpm\n")


def test_a_unit_in_a_merged_heading_reaches_each_column_under_it(run_import):
    run_import(
        xlsx(
            ["Hydrant", "Test", "Pressure (kPa)", None, "Flow"],
            ["No.", "Date", "Static", "Residual", "L/min"],
            ["A1", "2024-02-02", 344.738, 275.79, 3785.41],
        )
    )
    assert stored(FlowTest, "hydrant__number", "static_psi", "residual_psi", "gpm") == [
        ("A1", 50, 40, 1000)
    ]


def test_a_flowing_pressure_is_not_taken_for_a_flow(run_import):
    result = run_import("ID,Static,Residual,Flow (psi)\n1,80,70,55\n")
    assert not FlowTest.objects.exists()
    assert result.about("pressures, not flows") == [(None, "warning")]


def test_two_numbers_with_a_slash_are_not_a_fraction(run_import):
    result = run_import('ID,Main\n1,8/6\n2,"8"" DI"\n3,2 1/2\n')
    assert stored(Hydrant, "main_in") == [None, 8, 2.5]
    assert result.about("not one number") == [(2, "warning")]
