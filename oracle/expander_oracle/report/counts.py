"""The t × t counts of §6.1 as shaded tables."""

from collections.abc import Mapping

from attrs import frozen

from expander_routing.records.quantities import CountTable

_MOST_PARTS = 16
_MOST_NUMBERED = 8
# Shades run from 0 to 10, and a count of N/t gets this one whatever t is.
_EVEN, _DARKEST = 4, 10


@frozen
class Cell:
    count: int
    shade: int


@frozen
class Frame:
    title: str
    rows: tuple[tuple[Cell, ...], ...]


@frozen
class Strip:
    """Tables in order of time. Of more than a few parts, only the first `shown` appear."""

    t: int
    shown: int
    numbered: bool
    frames: tuple[Frame, ...]


def draw_counts(tables: Mapping[str, CountTable]) -> Strip:
    t = max(map(len, tables.values()))
    frames = tuple(Frame(title, _cells(table)) for title, table in tables.items())
    return Strip(t, min(t, _MOST_PARTS), t <= _MOST_NUMBERED, frames)


def _cells(table: CountTable) -> tuple[tuple[Cell, ...], ...]:
    t, totals = len(table), [sum(column) for column in zip(*table, strict=True)]
    return tuple(
        tuple(Cell(held, _shade(held, totals[l], t)) for l, held in enumerate(row[:_MOST_PARTS]))
        for row in table[:_MOST_PARTS]
    )


def _shade(held: int, total: int, t: int) -> int:
    if not held:
        return 0
    evens = held * t / total
    if evens <= 1:
        return max(1, round(_EVEN * evens))
    return round(_EVEN + (_DARKEST - _EVEN) * (evens - 1) / (t - 1))
