"""What was measured, and whether it meets its target."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    measure: str
    figures: str
    result: str
    target: str = ""
    # None for a figure that has no target.
    met: bool | None = None


def at_most(measure: str, figures: str, ratio: float, limit: float, *, also: bool = True) -> Row:
    """A ratio against its limit. `also` is whatever else the target asks for."""
    shown = f"{ratio:.3f}×" if limit < 0.5 else f"{ratio:.2f}×"
    return Row(measure, figures, shown, f"{limit:g}×", ratio <= limit and also)


def ms(seconds: float) -> str:
    return f"{seconds * 1000:,.{1 if seconds < 0.1 else 0}f} ms"


def table(rows: Sequence[Row]) -> str:
    """In Markdown, with the columns lined up."""
    verdicts = {True: "met", False: "**missed**", None: ""}
    lines = [
        ("Measure", "Figures", "Result", "At most", ""),
        *((row.measure, row.figures, row.result, row.target, verdicts[row.met]) for row in rows),
    ]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    ruled = [lines[0], ["-" * width for width in widths], *lines[1:]]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in ruled)
