"""Edge lists and CSV: two vertices a row, under any titles and heading."""

from expander_oracle.files.errors import FileError, counted, quoted
from expander_oracle.files.graphs.edge_list_claims import Claims, read_claims, with_claims
from expander_oracle.files.graphs.edge_list_doubts import check_names, check_shape
from expander_oracle.files.graphs.edge_list_plain import read_plain
from expander_oracle.files.graphs.edge_list_top import split_top
from expander_oracle.files.graphs.listing import IGNORED_COLUMNS, Listing, NamedEdge, with_ids
from expander_oracle.files.graphs.remarks import Remarks
from expander_oracle.files.numbers import is_digits, whole_number
from expander_oracle.files.tables.rows import Table, read_table


def read_edge_list(text: str, *, insisted: bool) -> Listing:
    claims, top, rest = read_claims(text)
    plain = None if claims.bipartite or read_table(top).rows else read_plain(rest.lstrip("\n"))
    return with_claims(plain or _row_by_row(top + rest, claims, Remarks(insisted)), claims)


def _row_by_row(text: str, claims: Claims, remarks: Remarks) -> Listing:
    table = read_table(text)
    body = split_top(table, remarks)
    if not body.rows and claims.edges != 0:
        raise FileError("it lists no edges")
    if not body.headed and claims.edges is None:
        check_shape(body.rows, remarks)

    edges = [NamedEdge(row.line, *body.columns.ends(row)) for row in body.rows]
    if table.had_attributes or any(
        len(row.cells) > 2 and body.columns.others(row) for row in body.rows
    ):
        remarks.notes.append(IGNORED_COLUMNS)
    if claims.bipartite:
        remarks.notes.append("the two sides are numbered apart, so they are named L1, … and R1, …")
        edges = [NamedEdge(edge.line, f"L{edge.source}", f"R{edge.target}") for edge in edges]
    names = _first_lines(edges)
    if not all(map(is_digits, names)) or len({n.lstrip("0") for n in names}) < len(names):
        check_names(names, edges, remarks)
        edges = _respelled(names, edges, remarks)
        names = _first_lines(edges)
        _check_comments(table, names, remarks)
    return with_ids(names, edges, remarks.notes)


def _first_lines(edges: list[NamedEdge]) -> dict[str, int]:
    lines: dict[str, int] = {}
    for edge in edges:
        lines.setdefault(edge.source, edge.line)
        lines.setdefault(edge.target, edge.line)
    return lines


def _respelled(names: dict[str, int], edges: list[NamedEdge], remarks: Remarks) -> list[NamedEdge]:
    """Read 7.0 as 7: NumPy writes integers so, and pandas does in a column that once had a gap."""
    if any(whole_number(name) is None for name in names):
        return edges
    digits = {name: str(whole_number(name)) for name in names if not is_digits(name)}
    if digits:
        example = next(iter(digits))
        remarks.notes.append(f"read {quoted(example)} as {digits[example]}, and others like it")
    return [
        NamedEdge(e.line, digits.get(e.source, e.source), digits.get(e.target, e.target))
        for e in edges
    ]


def _check_comments(table: Table, names: dict[str, int], remarks: Remarks) -> None:
    """Names may start as comments do, such as #python, and their rows must not vanish."""
    if not table.comments or all(whole_number(name) is not None for name in names):
        return
    for line, comment in table.comments:
        if not comment[1:2].isspace() and any(name[0] == comment[0] for name in names):
            raise FileError(
                f"line {line}: this may be a comment or an edge, since some names start with "
                f"{comment[0]}; remove the comment, or put the name in double quotes"
            )
    remarks.notes.append(f"skipped {counted(len(table.comments), 'line')} of comments")
