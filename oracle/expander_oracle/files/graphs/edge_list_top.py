"""Where an edge list's titles and heading end, and its edges begin."""

import re
from collections.abc import Sequence

from attrs import frozen

from expander_oracle.files.errors import at_line, quoted
from expander_oracle.files.graphs.remarks import Remarks
from expander_oracle.files.numbers import is_number
from expander_oracle.files.tables.columns import (
    COMMON_HEADING,
    TOP_ROWS,
    Columns,
    check_unknown_heading,
    has_no_numbers,
    named_columns,
    plain,
    rows_under,
    skipped_note,
)
from expander_oracle.files.tables.rows import Row, Table


@frozen
class Body:
    """The rows that are edges. `headed`: a heading says which columns are the vertices."""

    rows: list[Row]
    columns: Columns
    headed: bool


def split_top(table: Table, remarks: Remarks) -> Body:
    body = _under_known_heading(table, remarks)
    if body is not None:
        return body
    rows, skipped = table.rows, 0
    while skipped < min(TOP_ROWS, len(rows) - 1) and _is_title(rows, skipped, remarks):
        remarks.notes.append(skipped_note(rows[skipped]))
        skipped += 1
    if skipped:
        _refuse_labelled_matrix(rows[skipped - 1], rows[skipped:])
        check_unknown_heading(rows[skipped - 1], rows[skipped])
    return Body(rows[skipped:], Columns(), headed=False)


def _under_known_heading(table: Table, remarks: Remarks) -> Body | None:
    for index, row in enumerate(table.rows[:TOP_ROWS]):
        if row.starts_with_numbers:
            return None
        columns = named_columns(table, index)
        if columns is None:
            continue
        titles, below = table.rows[:index], table.rows[index + 1 :]
        words = set(columns.ends(row))
        names = {
            cell
            for other in below
            if other.cells != row.cells
            for at, cell in enumerate(other.cells)
            if at in (columns.source, columns.target)
        }
        above = {cell for title in titles if title.width > 1 for cell in title.cells[:2]}
        if any(cell and not is_number(cell) for cell in above & (names | words)):
            return None  # The rows above are edges, so this is one too.
        if words & names:
            remarks.doubt(
                row.line,
                f"{quoted(str(row))} may be a heading, but {quoted(min(words & names))} is also "
                "a vertex",
                "start the line with # if it is a heading",
            )
            return None
        remarks.notes += map(skipped_note, titles)
        source, target = map(quoted, columns.ends(row))
        remarks.notes.append(f"read the columns {source} and {target}, headed on line {row.line}")
        return Body(rows_under(row, below), columns, headed=True)
    return None


def _is_title(rows: Sequence[Row], index: int, remarks: Remarks) -> bool:
    """Whether a row at the top is no edge. One that shares a vertex with a later row is an edge."""
    row = rows[index]
    below = rows[index + 1 :]
    if _heads_a_matrix(row, below) and not row.starts_with_numbers:
        return True
    ends = [cell for cell in row.cells[:2] if cell]
    if ends and all(map(is_number, ends)):
        return False
    names = {cell for other in below for cell in other.cells[:2]}
    if any(end in names and not is_number(end) for end in ends):
        return False
    if len(ends) < 2 or _has_words_for_numbers(row, below[-1]):
        return True
    if any(end in names for end in ends):
        return False
    numbers = next((i for i, other in enumerate(below) if other.starts_with_numbers), len(below))
    if has_no_numbers(row) and numbers < min(TOP_ROWS, len(below)):
        return all(other.starts_with_numbers for other in below[numbers:-1]) or _doubt(row, remarks)
    shapes = set(map(_shape, names))
    alike = all(_shape(end) in shapes - {None} for end in ends)
    common = COMMON_HEADING.fullmatch(" ".join(map(plain, ends))) is not None
    if common and (not alike or ends == ["u", "v"]):
        return True
    return not alike and _doubt(row, remarks)


def _doubt(row: Row, remarks: Remarks) -> bool:
    remarks.doubt(
        row.line,
        f"{quoted(str(row))} may be a title or heading, since no other row has these vertices",
        "start the line with # if it is one",
    )
    return False


def _has_words_for_numbers(row: Row, last: Row) -> bool:
    """Whether a row has words in further columns, where the edges have numbers or nothing."""
    words = [at for at in range(2, row.width) if row.cells[at] and not is_number(row.cells[at])]
    if any(at < last.width and is_number(last.cells[at]) for at in words):
        return True
    return (bool(words) or row.width > last.width + 1) and last.width <= 2


def _shape(name: str) -> str | None:
    """What the names of one series share: n7 and n12, or a and b. A mere word has no shape."""
    if len(name) == 1:
        return "letter" if name.isalpha() else "0"
    return re.sub("[0-9]+", "0", name) if re.search("[0-9]", name) else None


def _heads_a_matrix(row: Row, below: Sequence[Row]) -> bool:
    labels = row.cells[: row.width][-len(below) :]
    return (
        len(labels) == len(below) > 1
        and labels == [other.cells[0] for other in below]
        and all(len(other.cells) == len(below) + 1 for other in below)
    )


def _refuse_labelled_matrix(heading: Row, rows: Sequence[Row]) -> None:
    if _heads_a_matrix(heading, rows):
        raise at_line(heading.line, "this heads an adjacency matrix; list one edge a row instead")
