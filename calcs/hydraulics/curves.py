"""Reading a table on straight lines between its points."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from .checks import Number, exact


def between(points: Sequence[tuple[Number, Number]], x: Fraction) -> Fraction:
    """The value at `x`, which must lie within the points: nothing is extrapolated.

    >>> between([(150, 100), (200, 70)], Fraction(175))
    Fraction(85, 1)
    """
    for (x0, y0), (x1, y1) in pairwise((exact(a), exact(b)) for a, b in points):
        if x0 <= x <= x1:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    raise ValueError(f"{float(x)} is outside the table.")
