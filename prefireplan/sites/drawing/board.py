"""Finds each label a spot of its own."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from prefireplan.sites.drawing import svg
from prefireplan.sites.geometry import XY, Box

GAP = 1.5
# A spot for a label's center, and how much worse it is than the best imaginable.
Spot = tuple[float, XY]


@dataclass
class Board:
    """Labels never overlap one another. They cover a line only where moving would cost more."""

    bounds: Box
    taken: list[Box] = field(default_factory=list)
    lines: list[tuple[XY, XY, float]] = field(default_factory=list)
    leaders: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)

    def free(self, box: Box) -> bool:
        within = self.bounds.holds((box.left, box.top)) and self.bounds.holds(box[2:])
        return within and not any(map(box.grown(GAP).overlaps, self.taken))

    def find(
        self,
        size: XY,
        spots: Iterable[Spot],
        cost: Callable[[Box], float] | None = None,
    ) -> Box | None:
        """The cheapest free box. Spots come cheapest first, so the search can stop early."""
        best, lowest = None, math.inf
        for price, center in spots:
            if price >= lowest:
                break
            box = Box.at(center, *size)
            if self.free(box):
                price += sum(weight for a, b, weight in self.lines if box.cut_by(a, b))
                price += cost(box) if cost else 0
                if price < lowest:
                    best, lowest = box, price
        return best

    def put(self, box: Box, markup: str) -> None:
        self.taken.append(box)
        self.labels.append(markup)

    def crossings(self, start: XY, box: Box) -> int:
        """How many labels a leader from a point to this box would pass under."""
        end = box.nearest(start)
        return sum(other.cut_by(start, end) for other in self.taken if not other.holds(start))

    def lead(self, start: XY, box: Box, *, dashed: bool = False) -> None:
        """Join a label to what it names."""
        end = box.nearest(start)
        self.lines.append((start, end, 25))
        dashes = "2 1.5" if dashed else None
        self.leaders.append(svg.line([start, end], stroke=svg.WHITE, stroke_width=2))
        self.leaders.append(
            svg.line([start, end], stroke=svg.INK, stroke_width=0.7, stroke_dasharray=dashes)
        )


def around(point: XY, size: XY, nearest: float, farthest: float = 200) -> Iterator[Spot]:
    """Spots ever farther from a point, with straight below, above and beside it first."""
    gap = nearest
    while gap <= farthest:
        count = 16 if gap < 30 else 32
        quarter = count // 4
        for turn in sorted(
            range(count), key=lambda turn: (turn % quarter > 0, turn % (count // 2))
        ):
            angle = math.tau * turn / count
            x, y = math.sin(angle), math.cos(angle)
            # Walk the rim of the box grown by the gap, so that every spot is that far clear.
            rim = max(abs(x), abs(y))
            center = (
                point[0] + x / rim * size[0] / 2 + x * gap,
                point[1] + y / rim * size[1] / 2 + y * gap,
            )
            yield gap + (2 if turn % quarter else 0), center
        gap += max(4, gap / 4)
