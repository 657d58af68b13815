from datetime import date

import pytest
from defusedxml.ElementTree import fromstring

from calcs.graphs import fire_pump_graph, flow_history, supply_curve
from calcs.hydraulics.fire_pumps import fire_pump_check
from calcs.hydraulics.pipes import Pipe

PUMP = {"static_psi": 50, "residual_psi": 41, "test_gpm": 1600, "rated_gpm": 1500}


def parts(svg, tag):
    return list(fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def words(svg):
    return [text.text for text in parts(svg, "text")]


def dots(svg):
    return [(float(dot.get("cx")), float(dot.get("cy"))) for dot in parts(svg, "circle")]


def test_static_test_and_rated_points_lie_on_one_straight_line():
    svg = supply_curve(static_psi=61, residual_psi=37.5, test_gpm=890)
    (x0, y0), (x1, y1), _, (x2, y2), _ = dots(svg)
    assert (y1 - y0) / (x1 - x0) == pytest.approx((y2 - y0) / (x2 - x0), rel=0.01)
    assert "Calculated: 1,202 gpm at 20 psi" in words(svg)


@pytest.mark.parametrize(
    "svg",
    [
        supply_curve(static_psi=15, residual_psi=0, test_gpm=1),
        supply_curve(static_psi=900, residual_psi=899.9, test_gpm=50_000, demand_gpm=10),
        flow_history([(date(1950, 1, 1), 0), (date(2026, 12, 31), 40_000)]),
        fire_pump_graph(fire_pump_check(**PUMP)),
        fire_pump_graph(fire_pump_check(**PUMP, suction=Pipe(800, 3), curve=[(0, 90), (2250, 50)])),
    ],
    ids=["trickle", "torrent", "decades", "no curve", "starved"],
)
def test_odd_figures_stay_inside_the_picture_and_use_no_css(svg):
    root = fromstring(svg)
    for line in parts(svg, "polyline"):
        for x, y in (map(float, spot.split(",")) for spot in line.get("points").split()):
            assert 0 <= x <= float(root.get("width"))
            assert 0 <= y <= float(root.get("height"))
    assert "style" not in svg


def test_the_fire_pump_graph_says_in_words_whether_the_demand_is_met():
    curve = [(0, 120), (1600, 101), (2250, 70)]
    check = fire_pump_check(
        **PUMP, curve=curve, suction=Pipe(800, 8.27), pump_gpm=1600, demand_psi=140
    )
    assert {
        "Discharge: suction + pump",
        "Pump's own curve",
        "Supply in the main, worst case",
        "Demand, 1,600 gpm at 140 psi: NOT MET",
    } <= set(words(fire_pump_graph(check)))


def test_history_puts_each_test_in_its_class_band():
    svg = flow_history([(date(2024, 6, 1), 700), (date(2018, 6, 1), 1200)])
    bands = dict(zip(("AA", "A", "B", "C"), parts(svg, "rect"), strict=True))
    for name, (_, y) in zip(("A", "B"), sorted(dots(svg)), strict=True):
        assert 0 < y - float(bands[name].get("y")) < float(bands[name].get("height"))
    assert flow_history([]) == ""
