"""A hydrant's rated flow over the years, against the class bands."""

import math
from collections.abc import Iterable
from datetime import date

from django.utils.safestring import SafeString

from calcs.hydraulics.flow_tests import HYDRANT_CLASSES
from calcs.hydraulics.results import as_gpm, num

from .canvas import DOTTED, FONT, LEFT, TOP, Axis, Canvas, labeled, round_steps

# Pale enough for black lines to stand out, and each band is named as well.
_TINTS = {"AA": "#e3f3fc", "A": "#e0f2e4", "B": "#ffedd5", "C": "#ffe0e0"}


def flow_history(tests: Iterable[tuple[date, float]]) -> SafeString:
    """`tests` pairs each valid test's date with its rated gpm. With none, there is no graph."""
    ordered = sorted(tests, key=lambda test: _year(test[0]))
    if not ordered:
        return SafeString("")
    points = [(_year(day), gpm) for day, gpm in ordered]
    first, last = ordered[0][0].year, ordered[-1][0].year + 1
    flows = round_steps(max(1800, max(gpm for _, gpm in points) * 1.12), 8)
    day, latest = ordered[-1]
    canvas = Canvas(
        f"Rated flow by year. The latest test, in {day.year}, gave {as_gpm(latest)}.",
        Axis(first, last),
        Axis(0, flows[-1]),
        right_margin=34,
    )
    ceiling = flows[-1]
    for name, least, _ in HYDRANT_CLASSES:
        top, bottom = canvas.y(ceiling), canvas.y(least)
        size = {"width": canvas.right - LEFT, "height": bottom - top}
        canvas.add("rect", x=LEFT, y=top, fill=_TINTS[name], **size)
        if bottom - top >= FONT - 3:
            canvas.text(canvas.right + 6, (top + bottom) / 2 + 5, name).set("font-weight", "bold")
        ceiling = least
    years = range(first, last + 1, math.ceil((last - first) / 12))
    canvas.frame([(y, str(y)) for y in years], labeled(flows), "Year of test", "Rated flow, gpm")
    for _, least, _ in HYDRANT_CLASSES[:-1]:
        canvas.stroke([(LEFT, canvas.y(least)), (canvas.right + 24, canvas.y(least))], 1, DOTTED)
    canvas.plot(points)
    taken = math.inf
    # The latest test is labeled first, as it is the one that rates the hydrant.
    for year, gpm in reversed(points):
        x, y = canvas.x(year), canvas.y(gpm)
        canvas.marker(x, y)
        middle = min(max(x, LEFT + 22), canvas.right - 22)
        if taken - middle > 44:
            canvas.text(middle, max(y - 10, TOP + 10), num(gpm, 0), "middle")
            taken = middle
    return canvas.svg()


def _year(day: date) -> float:
    return day.year + (day.timetuple().tm_yday - 1) / 366
