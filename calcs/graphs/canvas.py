"""Axes, lines and labels. Lines differ by dash and weight, so they read in black and white."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement, tostring

from django.utils.safestring import SafeString

Point = tuple[float, float]

INK, GRID = "#000000", "#c9cdd2"
WIDTH, HEIGHT = 480, 300
LEFT, TOP, BOTTOM = 66, 14, 256
FONT = 14
DASHED, DOTTED = "8 4", "2 3"
_LEGEND_ROW = 20


@dataclass(frozen=True)
class Axis:
    """Places values along a line. With `power` 1.85, a supply curve comes out straight."""

    low: float
    high: float
    power: float = 1

    def share(self, value: float) -> float:
        return math.pow(max(value - self.low, 0) / (self.high - self.low), self.power)


def round_steps(most: float, count: int) -> list[float]:
    """Evenly spaced round figures from 0 to just past `most`, in no more than `count` steps."""
    least = max(most, 1) / count
    power = 10 ** math.floor(math.log10(least))
    step: float = next(power * m for m in (1, 2, 2.5, 5, 10) if power * m >= least)
    return [step * index for index in range(math.ceil(max(most, 1) / step) + 1)]


class Canvas:
    def __init__(self, description: str, x: Axis, y: Axis, right_margin: int = 22) -> None:
        self.x_axis, self.y_axis, self.right = x, y, WIDTH - right_margin
        self.height = HEIGHT
        self.root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "role": "img"})
        self.root.attrib.update({"class": "graph img-fluid", "aria-label": description})
        self.root.attrib.update({"font-family": "Barlow, sans-serif", "font-size": str(FONT)})

    def x(self, value: float) -> float:
        return LEFT + (self.right - LEFT) * self.x_axis.share(value)

    def y(self, value: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * self.y_axis.share(value)

    def add(self, tag: str, **attributes: str | float) -> Element:
        spelled = {
            name.replace("_", "-"): value if isinstance(value, str) else f"{value:.1f}"
            for name, value in attributes.items()
        }
        return SubElement(self.root, tag, spelled)

    def stroke(
        self, spots: Iterable[Point], width: float = 1, dash: str = "", color: str = INK
    ) -> None:
        """A line through places on the page."""
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in spots)
        line = self.add("polyline", points=points, fill="none", stroke=color, stroke_width=width)
        if dash:
            line.set("stroke-dasharray", dash)

    def plot(self, points: Iterable[Point], width: float = 2, dash: str = "") -> None:
        """A line through values."""
        self.stroke(((self.x(x), self.y(y)) for x, y in points), width, dash)

    def text(self, x: float, y: float, words: str, anchor: str = "start") -> Element:
        element = self.add("text", x=x, y=y, text_anchor=anchor, fill=INK)
        element.text = words
        return element

    def marker(self, x: float, y: float, shape: str = "dot") -> None:
        """`dot`, `ring` or `square`, at a place on the page."""
        if shape == "square":
            self.add("rect", x=x - 5, y=y - 5, width=10, height=10, fill=INK)
        else:
            fill = INK if shape == "dot" else "#ffffff"
            self.add("circle", cx=x, cy=y, r=4.5, fill=fill, stroke=INK, stroke_width=1.5)

    def frame(
        self,
        x_ticks: Sequence[tuple[float, str]],
        y_ticks: Sequence[tuple[float, str]],
        x_title: str,
        y_title: str,
    ) -> None:
        """The grid and its figures. A figure with no room beside its neighbor is left out."""
        free = -math.inf
        for value, label in x_ticks:
            x, half = self.x(value), len(label) * FONT * 0.27
            self.stroke([(x, TOP), (x, BOTTOM)], 0.7, color=GRID)
            if x - half >= free:
                self.text(x, BOTTOM + 17, label, "middle")
                free = x + half + 6
        for value, label in y_ticks:
            self.stroke([(LEFT, self.y(value)), (self.right, self.y(value))], 0.7, color=GRID)
            self.text(LEFT - 7, self.y(value) + 5, label, "end")
        self.stroke([(LEFT, TOP), (LEFT, BOTTOM), (self.right, BOTTOM)], 1.2)
        self.text((LEFT + self.right) / 2, BOTTOM + 37, x_title, "middle")
        middle = (TOP + BOTTOM) / 2
        self.text(12, middle, y_title, "middle").set("transform", f"rotate(-90 12 {middle:.0f})")

    def key_line(self, words: str, width: float, dash: str = "") -> None:
        y = self._key(words)
        self.stroke([(LEFT, y), (LEFT + 30, y)], width, dash)

    def key_marker(self, words: str, shape: str) -> None:
        self.marker(LEFT + 15, self._key(words), shape)

    def _key(self, words: str) -> float:
        self.height += _LEGEND_ROW
        self.text(LEFT + 38, self.height - 5, words)
        return self.height - 10

    def svg(self) -> SafeString:
        size = {"width": str(WIDTH), "height": str(self.height)}
        self.root.attrib.update(size, viewBox=f"0 0 {WIDTH} {self.height}")
        return SafeString(tostring(self.root, encoding="unicode"))


def labeled(values: Iterable[float]) -> list[tuple[float, str]]:
    """Ticks with their figures, kept short enough for the margin."""
    return [(v, f"{v / 1000:,g}k" if v >= 10_000 else f"{v:,g}") for v in values]
