"""A shortcut for edge lists of nothing but numbers, which is how the largest graphs come."""

import re

from expander_oracle.files.graphs.edge_list_doubts import MOST_COLUMNS
from expander_oracle.files.graphs.listing import IGNORED_COLUMNS, Listing

_ID = "(?:0|[1-9][0-9]{0,17})"
_WEIGHT = "[-+.0-9eE]+"
_FIRST_ROW = re.compile(rf"{_ID}([ \t,;]){_ID}(?:\1{_WEIGHT})*")


def read_plain(body: str) -> Listing | None:
    """What reading row by row would give, or None if that might raise a doubt."""
    first = _FIRST_ROW.match(body)
    if first is None:
        return None
    delimiter = first[1]
    width = first[0].count(delimiter) + 1
    row = delimiter.join([_ID, _ID] + [_WEIGHT] * (width - 2))
    if width > MOST_COLUMNS or re.search(f"(?m)^(?!{row}$|$)", body):
        return None
    cells = body.replace(delimiter, " ").split()
    sources, targets = (list(map(int, cells[column::width])) for column in (0, 1))
    rest = len(sources) - 1
    may_be_counts = rest in (sources[0], targets[0], 2 * targets[0]) or any(
        cell.lstrip("0") == str(rest) for cell in cells[2:width]
    )
    may_be_neighbours = width > 2 and len(set(sources)) == len(sources)
    if may_be_counts or may_be_neighbours or rest < MOST_COLUMNS:
        return None
    notes = (IGNORED_COLUMNS,) if width > 2 else ()
    return Listing({*sources, *targets}, list(zip(sources, targets, strict=True)), notes)
