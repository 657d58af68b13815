"""Sites to draw, made without a database, and a reader for the drawings."""

import math
import random
import re
from xml.etree import ElementTree

from prefireplan.core.geo import moved
from prefireplan.sites.drawing import SiteHydrant, SiteLay
from prefireplan.sites.facts import Mark, SiteFacts
from prefireplan.sites.footprint import Footprint
from prefireplan.sites.symbols import SYMBOLS, wording
from tests.builders import CENTER


def rectangle(length, width):
    x, y = length / 2, width / 2
    return ((-x, -y), (x, -y), (x, y), (-x, y))


def site(*marks, source="size", corners=None, origin=CENTER, facing=180, known=True):
    footprint = Footprint(source, corners or rectangle(120, 80), origin, facing, known)
    return SiteFacts(footprint, "Mill Street", marks)


def hydrant(id, east, north, **fields):
    usual = {
        "number": f"H-{id}",
        "point": moved(CENTER, east, north),
        "hydrant_class": "A",
        "in_service": True,
        "distance_ft": math.hypot(east, north),
        "measured": False,
        "static": False,
    }
    return SiteHydrant(id=id, **{**usual, **fields})


def random_site(seed, most_symbols=14):
    """Arguments for `site_svg`: any shape, size and heading, with any facts missing."""
    dice = random.Random(seed)
    length, width = dice.choice([30, 80, 150, 400, 900]), dice.choice([25, 60, 120, 300])
    corners = rectangle(length, width)
    source = dice.choice(["size", "size", "traced", "imported", "none"])
    if source == "none":
        length, width = 100, 70
        corners = rectangle(length, width)
    elif source != "size":
        a, b, c, d = corners
        corners = (a, (0, a[1]), (0, 0), (b[0], 0), c, d)

    def spot(on_wall):
        if dice.random() < 0.3:
            return {"side": dice.choice("ABCD")}
        x, y = dice.uniform(-0.5, 0.5) * length, dice.uniform(-0.5, 0.5) * width
        return {"at": dice.choice([(x, width / 2), (-length / 2, y)]) if on_wall else (x, y)}

    fdcs = range(1, dice.randint(1, 4))
    marks = [
        Mark("fdc", f"FDC {n}", record_id=n, in_service=dice.random() < 0.85, **spot(True))
        for n in fdcs
    ]
    for _ in range(dice.randint(0, most_symbols)):
        kind = dice.choice([kind for kind in SYMBOLS if kind not in ("fdc", "street", "label")])
        words = "Anhydrous ammonia" if kind == "hazard" else wording(kind, dice.choice(["", "2"]))
        marks.append(Mark(kind, words, **spot(dice.random() < 0.4)))
    if dice.random() < 0.3:
        marks.append(Mark("street", "Mill Street", (0, width / 2 + 0.2 * max(length, width))))
    hydrants = []
    for id in range(1200, 1200 + dice.randint(0, 9)):
        angle = dice.uniform(0, math.tau)
        reach = math.hypot(length, width) / 2 + dice.choice([20, 40, 80, 200, 900])
        fields = {
            "hydrant_class": dice.choice(["AA", "A", "B", "C", None]),
            "in_service": dice.random() < 0.85,
            "measured": dice.random() < 0.2,
            "static": dice.random() < 0.1,
            **({"point": None} if dice.random() < 0.05 else {}),
        }
        hydrants.append(hydrant(id, reach * math.sin(angle), reach * math.cos(angle), **fields))
    lays = [SiteLay(n, dice.choice(hydrants).id, 150) for n in fdcs if hydrants]
    facts = site(
        *marks,
        source=source,
        corners=corners,
        origin=CENTER if dice.random() < 0.9 else None,
        facing=dice.uniform(0, 360),
        known=dice.random() < 0.7,
    )
    return facts, hydrants, lays


class Drawn:
    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        self.texts = list(self.root.iterfind(".//{*}text"))
        self.words = " ".join(text.text for text in self.texts)

    def all(self, attribute):
        return self.root.findall(f".//*[@data-{attribute}]")

    def where(self, words):
        (text,) = [text for text in self.texts if text.text == words]
        return float(text.get("x")), float(text.get("y"))

    def disc(self, id):
        circle = self.root.find(f".//*[@data-hydrant='{id}']/{{*}}circle")
        return float(circle.get("cx")), float(circle.get("cy"))

    def points(self, attribute):
        pairs = re.findall(r"([-\d.]+) ([-\d.]+)", self.all(attribute)[0].get("d"))
        return [(float(x), float(y)) for x, y in pairs]
