from io import BytesIO

from pypdf import PdfReader

from prefireplan.water.sketch import sketch
from tests.builders import make_flow_test, make_hydrant


def flowing(*numbers):
    row = {"diameter_in": 2.5, "pitot_psi": 16, "coefficient": 0.9}
    return {"gpm": None, "outlets": [{"hydrant": number, **row} for number in numbers]}


def printed(client, test):
    pages = PdfReader(BytesIO(client.get(f"{test.get_absolute_url()}report.pdf").content)).pages
    return [" ".join(page.extract_text().split()) for page in pages]


def test_the_report_holds_every_field_on_one_page(client_as):
    make_hydrant(300, 400, tested=False, number="77")
    words = {
        "tester": "Engine 2",
        "organization": "Water Works",
        "witness": "Site manager",
        "purpose": "Sprinkler design",
        "consumption": "1.2 MGD",
        "pumps_running": "Well 3",
        "valves": "Gate at curb",
        "remarks": "<b>Rusty</b> at first",
    }
    test = make_flow_test(
        make_hydrant(0, 0, tested=False, main_in=12),
        **{"static_psi": 70, "residual_psi": 20, "other_residual_psi": 45, "tested_at": "14:05"},
        **{"branch_in": 6, "cross_connection_ft": 850, **flowing("77", "77"), **words},
    )
    [text] = printed(client_as("read_only"), test)
    # Each outlet gives 29.83 × 0.9 × 2.5² × 4, and 45 psi leaves 0.5^0.54 of the total.
    figures = ["671 gpm", "1,342 gpm", "923 gpm", "1,300 gpm", "class A, green"]
    place = ["14:05", "12 in", "6 in", "850 ft", "500 ft", "Mill at 4th"]
    assert [part for part in [*words.values(), *figures, *place] if part not in text] == []


def test_a_void_report_says_so(admin):
    test = make_flow_test(None, location="Depot riser", void_reason="Bad gauge")
    assert "VOID: Bad gauge" in printed(admin, test)[0]


def test_the_sketch_puts_north_up_only_when_every_position_is_known(db):
    residual = make_hydrant(0, 0, tested=False)
    make_hydrant(300, 400, tested=False, number="77")
    drawn = sketch(make_flow_test(residual, **flowing("77")))
    assert drawn.to_scale
    assert drawn.flowing[0].x > drawn.residual.x
    assert drawn.flowing[0].y < drawn.residual.y
    assert not sketch(make_flow_test(residual, **flowing("77", "unlisted"))).to_scale
    assert not sketch(make_flow_test(residual, **flowing(residual.number))).to_scale


def test_names_in_the_sketch_keep_off_the_main(db):
    residual = make_hydrant(0, 0, tested=False)
    make_hydrant(0, 300, tested=False, number="77")
    drawn = sketch(make_flow_test(residual, **flowing("77")))
    [north] = drawn.flowing
    assert 10 < north.name_y < north.y < drawn.residual.y < drawn.residual.name_y < 200
