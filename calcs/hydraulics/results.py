"""What every calculation returns besides its answer, and the arithmetic they share."""

import math
from dataclasses import dataclass
from fractions import Fraction

from .checks import Number
from .quantities import show_number

# A union, so that a whole number is still whole after a trip through JSON.
Figure = int | float


@dataclass(frozen=True)
class Step:
    """One line of working: what is found, the formula, the numbers put in, and the result."""

    label: str
    formula: str
    numbers: str
    result: str


@dataclass(frozen=True, kw_only=True)
class Result:
    working: tuple[Step, ...] = ()
    warnings: tuple[str, ...] = ()


def plain(value: Number) -> Figure:
    """An int where the value is whole, else a float."""
    whole = int(value)
    return whole if whole == value else float(value)


def root(value: Fraction) -> Fraction:
    """A square root that is exact wherever it can be, so that rounding up adds nothing.

    >>> root(Fraction(16, 25))
    Fraction(4, 5)
    """
    top, bottom = math.isqrt(value.numerator), math.isqrt(value.denominator)
    if top**2 == value.numerator and bottom**2 == value.denominator:
        return Fraction(top, bottom)
    return Fraction(math.sqrt(value))


def num(value: Number, places: int = 2) -> str:
    return f"{value:,}" if isinstance(value, int) else show_number(value, places)


def as_psi(value: Number, places: int = 1) -> str:
    return f"{num(value, places)} psi"


def as_gpm(value: Number, places: int = 0) -> str:
    return f"{num(value, places)} gpm"


def as_sum(*terms: Number) -> str:
    """Terms as a person would write their sum.

    >>> as_sum(8, 119, -10)
    '8 + 119 − 10'
    """
    return " + ".join(num(term) for term in terms).replace("+ -", "− ")


def rounded_from(raw: Number, kept: Number, unit: str) -> str:
    """A result, with the figure it was rounded up from.

    >>> rounded_from(69.75, 70, "psi")
    '69.75, rounded up to 70 psi'
    """
    if raw == kept:
        return f"{num(kept)} {unit}"
    return f"{num(raw, 3)}, rounded up to {num(kept)} {unit}"
