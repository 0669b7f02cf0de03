"""The `graph` of a case, and the lists that run parallel to it."""

from collections.abc import Sequence
from itertools import chain
from typing import TypeVar

from expander_oracle.cases.values import (
    Members,
    ShapeError,
    is_whole,
    items,
    list_json,
    lists_json,
    member,
    members,
    misshapen,
    number,
    refuse_misspellings,
    string,
    vertex_list,
    vertex_lists,
)
from expander_oracle.files import limits
from expander_oracle.files.strict_json import Json
from expander_routing.errors import GraphError, UnknownVertexError
from expander_routing.records.graph import Graph
from expander_routing.records.quantities import Edge, Vertex

_Item = TypeVar("_Item", Vertex, Edge)


class WrittenGraph:
    """A graph in the order of its file, which `labels` and `weights` follow."""

    def __init__(self, value: Json) -> None:
        self._fields = members(value, "graph")
        refuse_misspellings(self._fields, "graph", ("vertices", "edges", "labels"))
        self._vertices = _vertices(self._listed("vertices", limits.MAX_VERTICES))
        self._edges = _edges(self._listed("edges", limits.MAX_EDGES), set(self._vertices))
        self.graph = Graph(tuple(sorted(self._vertices)), tuple(sorted(self._edges)))

    def labels(self) -> tuple[str, ...] | None:
        """Parallel to `graph.vertices`."""
        if self._fields.get("labels") is None:
            return None
        entries = _parallel(self._fields["labels"], "graph.labels", len(self._vertices), "vertex")
        names = [string(entry, f"graph.labels[{i}]") for i, entry in enumerate(entries)]
        return tuple(name for _, name in sorted(zip(self._vertices, names, strict=True)))

    def weights(self, value: Json) -> tuple[float, ...]:
        """Parallel to `graph.edges`."""
        entries = _parallel(value, "weights", len(self._edges), "edge")
        numbers = (number(entry, f"weights[{i}]") for i, entry in enumerate(entries))
        weights = [int(weight) if is_whole(weight) else weight for weight in numbers]
        return tuple(weight for _, weight in sorted(zip(self._edges, weights, strict=True)))

    def _listed(self, key: str, limit: int) -> list[Json]:
        entries = items(member(self._fields, "graph", key), f"graph.{key}")
        if len(entries) > limit:
            raise GraphError(f"graph.{key} has {len(entries):,} entries; the limit is {limit:,}")
        return entries


def _vertices(value: Json) -> tuple[Vertex, ...]:
    vertices = vertex_list(value, "graph.vertices")
    if not vertices:
        raise GraphError("graph.vertices is empty; a graph needs a vertex")
    if (least := min(vertices)) < 0:
        raise misshapen(f"graph.vertices[{vertices.index(least)}]", "at least 0", least)
    if repeat := _first_repeat(vertices):
        i, j = repeat
        raise GraphError(f"graph.vertices[{j}] repeats graph.vertices[{i}], vertex {vertices[i]}")
    return vertices


def _edges(value: Json, known: set[Vertex]) -> list[Edge]:
    pairs = vertex_lists(value, "graph.edges")
    for i, pair in enumerate(pairs):
        if len(pair) != 2:
            raise ShapeError(f"graph.edges[{i}] must list 2 vertices, but lists {len(pair)}")
        if pair[0] == pair[1]:
            raise GraphError(f"graph.edges[{i}] is a loop at {pair[0]}, but graphs are simple")
    if not known.issuperset(chain.from_iterable(pairs)):
        i, v = next((i, v) for i, pair in enumerate(pairs) for v in pair if v not in known)
        raise UnknownVertexError(f"graph.edges[{i}] names the unknown vertex {v}")
    edges = [(u, v) if u < v else (v, u) for u, v in pairs]
    if repeat := _first_repeat(edges):
        i, j = repeat
        raise GraphError(
            f"graph.edges[{j}] repeats graph.edges[{i}], {list(pairs[i])}; "
            "list each edge once, in either direction"
        )
    return edges


def _first_repeat(entries: Sequence[_Item]) -> tuple[int, int] | None:
    if len(set(entries)) == len(entries):
        return None
    first: dict[_Item, int] = {}
    return next((first[one], j) for j, one in enumerate(entries) if first.setdefault(one, j) != j)


def _parallel(value: Json, path: str, count: int, noun: str) -> list[Json]:
    entries = items(value, path)
    if len(entries) != count:
        raise ShapeError(f"{path} needs {count} entries, one for each {noun}, not {len(entries)}")
    return entries


def graph_json(graph: Graph, labels: Sequence[str] | None) -> Members:
    written = {"vertices": list_json(graph.vertices), "edges": lists_json(graph.edges)}
    return written if labels is None else {**written, "labels": list_json(labels)}
