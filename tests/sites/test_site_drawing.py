import math
from itertools import combinations, pairwise

import pytest

from prefireplan.sites.drawing import SiteLay, site_svg
from prefireplan.sites.facts import Mark
from prefireplan.sites.geometry import Box
from tests.sites.sites import Drawn, hydrant, random_site, site

FDC = Mark("fdc", "FDC 1", (0, 40), "A", record_id=1)


def draw(*arguments):
    return Drawn(site_svg(*arguments))


def outline_box(drawn):
    return Box.around(drawn.points("outline"))


def test_sides_run_clockwise_from_a_at_the_bottom():
    drawn = draw(site())
    box = outline_box(drawn)
    assert drawn.where("A")[1] > box.bottom and drawn.where("C")[1] < box.top
    assert drawn.where("B")[0] < box.left and drawn.where("D")[0] > box.right


def test_the_scale_bar_measures_the_building_and_the_hydrant():
    drawn = draw(site(), [hydrant(7, 100, -90)])
    (bar,) = drawn.all("scale-ft")
    foot = float(bar.get("width")) / float(bar.get("data-scale-ft"))
    box = outline_box(drawn)
    assert (box.width / foot, box.height / foot) == pytest.approx((120, 80), abs=0.5)
    x, y = drawn.disc(7)
    assert ((x - box.center[0]) / foot, (y - box.center[1]) / foot) == pytest.approx(
        (100, 90), abs=0.5
    )


def test_north_and_hydrants_turn_with_side_a():
    drawn = draw(site(facing=90), [hydrant(7, 0, 120)])
    # Seen from the east, north is to the right.
    assert drawn.disc(7)[0] > outline_box(drawn).right
    arrow = drawn.all("north")[0]
    tail = float(arrow[0].get("d")[1:].split()[0])
    assert drawn.where("N")[0] > tail + 15


def test_a_far_hydrant_goes_to_the_edge_and_the_building_stays_large():
    drawn = draw(site(), [hydrant(7, 600, 800)])
    assert "1,000 ft NE" in drawn.words
    assert outline_box(drawn).width > 150
    assert drawn.disc(7)[1] < 30


def test_a_building_of_unknown_size_has_no_scale_and_no_north():
    drawn = draw(site(source="none", known=False), [hydrant(7, 0, -95)])
    assert "Not to scale" in drawn.words and "H-7 95 ft S" in drawn.words
    assert not drawn.all("north") and not drawn.all("scale-ft")


def test_with_no_position_hydrants_are_listed_and_north_is_left_out():
    far = hydrant(7, 0, 95, measured=True)
    drawn = draw(site(FDC, origin=None, known=False), [far], [SiteLay(1, 7, 150)])
    assert "H-7 95 ft measured for FDC 1" in drawn.words
    assert not drawn.all("north") and not drawn.all("lay")


def test_an_assumed_heading_is_called_assumed():
    assert "Which way side A faces is assumed" in draw(site(known=False)).words
    assert "assumed" not in draw(site()).words


def test_a_symbol_known_only_by_side_is_dashed_and_on_that_side():
    drawn = draw(site(Mark("gas", "GAS", side="C")))
    assert drawn.all("symbol")[0][0].get("stroke-dasharray")
    assert drawn.where("GAS")[1] < outline_box(drawn).top
    assert "the side, not the spot" in drawn.words


def test_an_fdc_with_no_side_is_named_but_not_drawn():
    drawn = draw(site(Mark("fdc", "FDC 2", record_id=2)))
    assert "Side unknown: FDC 2" in drawn.words and not drawn.all("symbol")


def test_outages_are_said_in_words():
    out = Mark("fdc", "FDC 1", (0, 40), in_service=False)
    words = draw(site(out), [hydrant(7, 90, 0, in_service=False)]).words
    assert "FDC 1 OUT" in words and "OUT OF SERVICE" in words


def test_the_lay_goes_around_the_building():
    drawn = draw(site(FDC), [hydrant(7, 10, 100)], [SiteLay(1, 7, 250)])
    path, indoors = drawn.points("lay"), outline_box(drawn).grown(-1)
    assert math.dist(path[-1], drawn.disc(7)) < 0.2
    assert not any(indoors.cut_by(a, b) for a, b in pairwise(path))
    assert "lay 250 ft" in drawn.words


def test_the_hydrant_to_take_is_drawn_however_many_come_before_it():
    hydrants = [hydrant(id, 90 * id - 500, -900) for id in range(12)]
    words = draw(site(FDC), hydrants, [SiteLay(1, 11, 200)]).words
    assert "H-11" in words and "H-3 " not in words and "Not every source is drawn" in words


def test_text_stays_text():
    drawn = draw(site(Mark("label", '<b a="&">\x0b', (0, 0))))
    assert '<b a="&">' in drawn.words


@pytest.mark.parametrize("most_symbols", [12, 60])
def test_nothing_is_dropped_without_saying_so(most_symbols):
    for seed in range(6):
        facts, hydrants, lays = random_site(seed, most_symbols)
        words = draw(facts, hydrants, lays).words.lower()
        missing = [mark for mark in facts.marks if mark.text.lower()[:12] not in words]
        assert missing == [], seed


@pytest.mark.browser
def test_labels_never_collide_or_leave_the_frame_as_a_browser_measures_them(page):
    sites = [random_site(seed, 50 if seed % 20 == 0 else 14) for seed in range(60)]
    page.goto("/login/")
    measured = page.evaluate(
        """async (drawings) => {
          for (const weight of [400, 600, 700]) await document.fonts.load(`${weight} 9px Barlow`);
          return drawings.map((drawing) => {
            document.body.innerHTML = drawing;
            const svg = document.querySelector("svg");
            const labels = [...svg.querySelectorAll("text, [data-symbol], [data-hydrant]")]
              .filter((one) => !one.parentElement.closest("[data-symbol], [data-hydrant]"));
            return [svg, ...labels].map((one) => {
              const { left, top, right, bottom, width, height } = one.getBoundingClientRect();
              // A line of text is measured with its leading, which holds no ink.
              const lead = one.tagName === "text" ? Math.min(width, height) * 0.14 : 0;
              const [x, y] = one.parentElement?.hasAttribute("transform") ? [lead, 0] : [0, lead];
              return [one.textContent, left + x, top + y, right - x, bottom - y];
            });
          });
        }""",
        [site_svg(*one) for one in sites],
    )
    for seed, (frame, *labels) in enumerate(measured):
        boxes = [(words, Box(*box)) for words, *box in labels]
        assert len(boxes) >= 5
        assert [(a, b) for (a, x), (b, y) in combinations(boxes, 2) if x.overlaps(y)] == [], seed
        assert all(Box(*frame[1:]).holds(at) for _, box in boxes for at in box.corners), seed
