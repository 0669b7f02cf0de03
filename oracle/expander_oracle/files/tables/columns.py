"""Which rows head a table, and which two columns hold the vertices."""

import re
from collections.abc import Sequence

from attrs import frozen

from expander_oracle.files.errors import at_line, quoted
from expander_oracle.files.numbers import is_number
from expander_oracle.files.tables.rows import Row, Table

# A heading stands within this many rows of the top.
TOP_ROWS = 20

_SOURCES = ("source", "src", "from", "origin")
_TARGETS = ("target", "tgt", "destination", "dest", "dst", "to", "sink")
# These pairs also head other things, such as times, so they count only in the first two columns.
_PAIRS = {("start", "end"), ("tail", "head"), ("sender", "receiver"), ("at", "to")}
COMMON_HEADING = re.compile(r"u v|(node|vertex|id|v|name)(1 \1[2]|a \1b)")
_NOT_VERTICES = re.compile(r"|id|index|idx|no|nr|row|edge(id)?|weight|cost|count|type|time\w*|date")


@frozen
class Columns:
    source: int = 0
    target: int = 1

    def ends(self, row: Row) -> tuple[str, str]:
        """The two names in a row, or an error that says which is missing."""
        cells = row.cells
        if len(cells) > max(self.source, self.target) and cells[self.source] and cells[self.target]:
            return cells[self.source], cells[self.target]
        has_source = len(cells) > self.source and cells[self.source]
        raise at_line(
            row.line,
            f"{quoted(str(row))} has no vertex in field "
            f"{(self.target if has_source else self.source) + 1}; "
            "if this line is a title, a count or a total, start it with #",
        )

    def others(self, row: Row) -> list[int]:
        """The other columns that are filled in a row."""
        ours = (self.source, self.target)
        return [index for index, cell in enumerate(row.cells) if cell and index not in ours]


def plain(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())


def named_columns(table: Table, index: int) -> Columns | None:
    """The columns that a row names, if it reads like `source, target`."""
    row, below = table.rows[index], table.rows[index + 1 : index + 2]
    words = [re.sub("node|vertex|id$|name$|label$|index$", "", plain(cell)) for cell in row.cells]
    source = next((words.index(word) for word in _SOURCES if word in words), None)
    target = next((words.index(word) for word in _TARGETS if word in words), None)
    if (source is None or target is None) and row.width > 2:
        source, target = _numbered_ends(row)
    if source is None or target is None:
        if tuple(words[1::-1]) in _PAIRS:
            return Columns(1, 0)
        return Columns() if tuple(words[:2]) in _PAIRS else None
    # Spaces also separate the words of a title, such as "edges from A to B".
    if table.spaced and max(source, target) > 1 and below and below[0].width != row.width:
        return None
    return Columns(source, target)


def _numbered_ends(row: Row) -> tuple[int | None, int | None]:
    """Where `u, v` or `node1, node2` stand, if that is not at the start, as it is for an edge."""
    words = list(map(plain, row.cells))
    for at in range(1, len(words) - 1):
        if COMMON_HEADING.fullmatch(f"{words[at]} {words[at + 1]}"):
            return at, at + 1
    return None, None


def rows_under(heading: Row, rows: Sequence[Row]) -> list[Row]:
    """The rows of a heading, without the copies of it that joining several files leaves."""
    for row in rows:
        if len(row.cells) > len(heading.cells) and row.width > len(heading.cells):
            raise at_line(
                row.line,
                f"this row has {row.width} fields, but the heading on line {heading.line} has "
                f"{len(heading.cells)}; give every column a heading",
            )
    return [row for row in rows if row.cells != heading.cells]


def check_unknown_heading(heading: Row, first: Row) -> None:
    """Refuse to take the first two columns when their heading says that they are something else."""
    if heading.width == first.width > 2:
        for cell in heading.cells[:2]:
            if _NOT_VERTICES.fullmatch(plain(cell)):
                raise at_line(
                    heading.line,
                    f"the column headed {quoted(cell)} may not hold vertices; "
                    "head the two that do `source` and `target`",
                )


def has_no_numbers(row: Row) -> bool:
    return not any(map(is_number, row.cells[:2]))


def skipped_note(row: Row) -> str:
    return f"skipped line {row.line} as a title or heading: {quoted(str(row))}"
