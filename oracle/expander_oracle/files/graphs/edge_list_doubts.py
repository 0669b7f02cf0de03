"""Signs that a table is not the edge list that it parses as."""

import re
from collections.abc import Mapping, Sequence

from expander_oracle.files.errors import at_line, counted, quoted
from expander_oracle.files.graphs.listing import NamedEdge
from expander_oracle.files.graphs.remarks import Remarks
from expander_oracle.files.numbers import check_claim, is_digits, is_number, natural, whole_number
from expander_oracle.files.tables.columns import plain
from expander_oracle.files.tables.rows import Row

# Two vertices, a weight and a time.
MOST_COLUMNS = 4
_HEAD_THEM = "head the columns of the vertices `source` and `target`"
_MISSING = re.compile(r"(?i)na|n/a|nan|-?inf(inity)?|null|none|nil|<na>|\\n|-|\?|#[a-z/0]+[!?]?")
_TOTAL = re.compile(r"(grand)?total|sum|count|end|eof|edges|rows")
_DEBRIS = re.compile(
    r"[-<>=]{2,}|[-→↔–—]"  # An arrow.
    r"|[\w.]*[,;:]|[0-9.]+([\s,;|'’]+[0-9.]+)+"  # Another delimiter, or a mark of thousands.
    r"|[(\[]+[\w.,' -]*|[\w.,' -]*[)\]]+[,;]?|'.*'"  # A piece of a list, as Python prints it.
    r"|(?s:.*\n.*)"  # The rows that a stray quote has swallowed.
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(\.[0-9]{3})+")


def check_shape(rows: Sequence[Row], remarks: Remarks) -> None:
    """Look for a line of counts, an adjacency list or a matrix, in a table with no heading."""
    if not rows:
        return
    first = rows[0]
    if _is_count_line(first, rows[1:]):
        remarks.doubt(
            first.line,
            f"{quoted(str(first))} may count the vertices and edges",
            "start the line with # if it does, pass --format metis if this is METIS",
        )
    elif _is_matrix(rows):
        remarks.doubt(first.line, "this looks like an adjacency matrix", "list one edge a row")
    elif odd := next((row for row in rows if _differs_in_width(row, first)), None):
        # A row with one field is reported as such later, unless the whole may be METIS.
        if odd.width > 1 and first.width > 1 and not _only_weights_differ(rows):
            remarks.doubt(
                odd.line,
                f"this row has {counted(odd.width, 'field')} and line {first.line} has "
                f"{first.width}, as in an adjacency list or a file that was cut short",
                "pass --format metis if this is METIS",
            )
    elif first.width > MOST_COLUMNS or _is_adjacency_list(rows):
        remarks.doubt(
            first.line,
            f"the rows have {first.width} fields, and may be lists of neighbours",
            _HEAD_THEM,
        )
    elif _has_a_vertex_in_field_three(rows):
        remarks.doubt(first.line, "the third field may be a vertex, not a weight", _HEAD_THEM)


def _differs_in_width(row: Row, first: Row) -> bool:
    return len(row.cells) != len(first.cells) and row.width != first.width


def _only_weights_differ(rows: Sequence[Row]) -> bool:
    """Whether rows in the middle lack a weight, where some weight could not be a vertex."""
    weights = (row.cells[2] for row in rows if row.width == 3)
    return (
        rows[0].width == rows[-1].width
        and all(row.width <= 3 for row in rows)
        and any(is_number(weight) and whole_number(weight) is None for weight in weights)
    )


def _is_count_line(first: Row, rows: Sequence[Row]) -> bool:
    counts = first.cells[: first.width]
    if not rows or not 2 <= len(counts) <= 4 or not all(map(is_digits, counts)):
        return False
    a, b, *more = (natural(count, first.line, "a number") for count in counts)
    if len(rows) not in (a, b, 2 * b, *more[:1]):
        return False
    names = {cell for row in rows for cell in row.cells[:2]}
    largest = max((whole_number(name) or 0 for name in names), default=0)
    arcs = {tuple(row.cells[:2]) for row in rows}
    copies = (1, 2) if all(arc[::-1] in arcs for arc in arcs) else (1,)
    if more and a == b:
        readings = [(a, more[0])]  # Matrix Market's size line, without its banner.
    else:
        # With `m n`, or rows of neighbours, more must agree before a true edge is doubted.
        readings = [(a, b), (b, a)] if b == len(names) < a else [(a, b)]
    for n, m in readings:
        # Counts say how many vertices there are; a far larger number is just another name.
        near = n <= 2 * len(names) or (not names & set(counts) and largest <= 2 * len(names))
        if near and len(names) <= n and largest <= n and len(rows) in (c * m for c in copies):
            check_claim(first.line, n)
            return True
    return a == len(rows) and sum(row.width for row in rows) == 2 * b and largest <= a


def _is_matrix(rows: Sequence[Row]) -> bool:
    if len(rows) < 3 or any(row.width != len(rows) for row in rows):
        return False
    cells = [row.cells[: len(rows)] for row in rows]
    symmetric = cells == [list(column) for column in zip(*cells, strict=True)]
    return symmetric or all(whole_number(cell) in (0, 1) for row in cells for cell in row)


def _is_adjacency_list(rows: Sequence[Row]) -> bool:
    """Whether each vertex starts one row, and the rest of that row is other vertices."""
    if rows[0].width <= 2:
        return False
    starts = {row.cells[0] for row in rows}
    filled = ([cell for cell in row.cells if cell] for row in rows)
    return len(starts) == len(rows) and all(
        len(set(cells)) == len(cells) and starts.issuperset(cells) for cells in filled
    )


def _has_a_vertex_in_field_three(rows: Sequence[Row]) -> bool:
    """Whether the rows are like `e 5 6` or `5 knows 6`, or are `5 6` after a row number."""
    if rows[0].width < 3 or len(rows) < 2 or any(row.width < 3 for row in rows):
        return False
    first, second, third = ([row.cells[column] for row in rows] for column in range(3))
    numbered = any(first == list(map(str, range(s, s + len(rows)))) for s in (0, 1))
    weighted_path = first[1:] == second[:-1] and second[1:] != third[:-1]
    if numbered and not weighted_path and len(rows) > 3 and _could_be_ends(second, third):
        return True
    return set(first).isdisjoint(second) and any(
        not any(map(is_number, words)) and _could_be_ends(other, third)
        for words, other in ((first, second), (second, first))
    )


def _could_be_ends(sources: Sequence[str], targets: Sequence[str]) -> bool:
    """Whether two columns make no loop, and share a good part of their values."""
    shared, both = set(sources) & set(targets), {*sources, *targets}
    return 3 * len(shared) >= len(both) and not any(map(str.__eq__, sources, targets))


def check_names(names: Mapping[str, int], edges: Sequence[NamedEdge], remarks: Remarks) -> None:
    """Look for names that are damaged numbers, or pieces of some other notation."""
    for name, line in names.items():
        if _DEBRIS.fullmatch(name):
            remarks.doubt(
                line,
                f"{quoted(name)} is an unlikely name for a vertex",
                "write two plain names a row, with one kind of delimiter",
            )
            return
    words = [name for name in names if not is_number(name)]
    if not words:
        _check_numbers(names, remarks)
    elif len(words) < len(names):
        _check_words_among_numbers(words, names, edges, remarks)


def _check_numbers(names: Mapping[str, int], remarks: Remarks) -> None:
    padded: dict[str, str] = {}
    has_digits = any(map(is_digits, names))
    for name, line in names.items():
        if is_digits(name):
            if (other := padded.setdefault(name.lstrip("0"), name)) != name:
                suspicion = f"{quoted(name)} and {quoted(other)} may be one vertex or two"
                remarks.doubt(line, suspicion, "spell each vertex one way")
                return
        elif has_digits and _GROUPED.fullmatch(name):
            raise at_line(
                line, f"the point in {quoted(name)} may mark thousands or decimals; write digits"
            )
        elif whole_number(name.removeprefix("-")) is None:
            suspicion = f"{quoted(name)} may be a weight, a coordinate or a rounded ID"
            remarks.doubt(line, suspicion, "write the vertices as integers in the first two fields")
            return


def _check_words_among_numbers(
    words: Sequence[str], names: Mapping[str, int], edges: Sequence[NamedEdge], remarks: Remarks
) -> None:
    if all(map(_MISSING.fullmatch, words)):
        suspicion = f"{quoted(words[0])} may stand for a missing value"
        remarks.doubt(names[words[0]], suspicion, "remove the row")
    elif (
        len(words) <= 2 and len(rows := [e for e in edges if {e.source, e.target} & {*words}]) == 1
    ):
        row = rows[0]
        alone = not is_number(row.source) and not is_number(row.target)
        on_top = row is edges[0] and len(edges) > 2 and not is_number(row.source)
        if alone or on_top or _TOTAL.fullmatch(plain(words[0])):
            suspicion = (
                f"{quoted(f'{row.source} {row.target}')} may be a title, a heading or a total"
            )
            remarks.doubt(row.line, suspicion, "start the line with # if it is one")
        elif len(names) > 3 and any(map(str.isdigit, words[0])):
            suspicion = f"{quoted(words[0])} may be mistyped, since all other vertices are numbers"
            remarks.doubt(row.line, suspicion, "correct it")
