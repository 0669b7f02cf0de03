"""Curves over a shuffler's iterations, laid out in percent.

A plotting library's SVG has a fixed size, so its text shrinks with it on a narrow screen. Here
only the curves stretch.
"""

from collections.abc import Mapping, Sequence
from itertools import count
from math import ceil, floor
from typing import Literal

from attrs import frozen

from expander_oracle.report.numbers import power_of_ten

Style = Literal["real", "dummies", "real bound", "dummies bound", "bound", "goal"]

_MOST_GAPS = 6
_MOST_POINTS = 240


@frozen
class Curve:
    """`heights` maps an iteration to a value, or on a logarithmic axis to its log₁₀."""

    name: str
    style: Style
    heights: Mapping[int, float]


@frozen
class Tick:
    percent: float
    label: str


@frozen
class Line:
    """`points` are percentages from the left and from the top."""

    name: str
    style: Style
    points: tuple[tuple[float, float], ...]


@frozen
class Plot:
    title: str
    across: tuple[Tick, ...]
    down: tuple[Tick, ...]
    lines: tuple[Line, ...]


def plot(title: str, curves: Sequence[Curve], *, logarithmic: bool) -> Plot:
    last = max(1, *(q for curve in curves for q in curve.heights))
    heights = [height for curve in curves for height in curve.heights.values()]
    least, most = min(0, *heights), max(heights)
    gap = _round_gap(most - least)
    bottom = gap * floor(least / gap)
    top = max(ceil(most), bottom + 1)

    def left(q: int) -> float:
        return round(100 * q / last, 2)

    def down(height: float) -> float:
        return round(100 * (top - height) / (top - bottom), 2)

    label = power_of_ten if logarithmic else "{:,}".format
    return Plot(
        title,
        tuple(Tick(left(q), f"{q:,}") for q in range(0, last + 1, _round_gap(last))),
        tuple(Tick(down(h), label(h)) for h in range(bottom, top + 1, gap)),
        tuple(
            Line(c.name, c.style, tuple((left(q), down(h)) for q, h in c.heights.items()))
            for c in curves
        ),
    )


def _round_gap(length: float) -> int:
    """The least of 1, 2, 5, 10, 20, … that needs few ticks."""
    gaps = (digit * int(10**power) for power in count() for digit in (1, 2, 5))
    return next(gap for gap in gaps if length <= _MOST_GAPS * gap)


def sampled(last: int) -> list[int]:
    """The iterations from 0 to `last`, or as many of them as a plot can tell apart."""
    return [*range(0, last, max(1, ceil(last / _MOST_POINTS))), last]


def peaks(values: Sequence[float]) -> dict[int, float]:
    """The values by iteration. If they are thinned, each stretch keeps its largest."""
    starts = sampled(len(values) - 1)
    stretches = map(range, starts, [*starts[1:], len(values)])
    return {q: values[q] for q in (max(one, key=values.__getitem__) for one in stretches)}
