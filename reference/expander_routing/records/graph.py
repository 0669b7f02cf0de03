"""Graphs, and the outcomes of the two problems that the paper poses on them."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from attrs import frozen

from expander_routing.errors import GraphError
from expander_routing.records.quantities import Edge, Vertex, Walk


@frozen
class Graph:
    """A simple undirected graph. `Graph.of` builds one: vertices rise, and edges rise as u < v."""

    vertices: tuple[Vertex, ...]
    edges: tuple[Edge, ...]

    @staticmethod
    def of(vertices: Iterable[int], edges: Iterable[tuple[int, int]]) -> "Graph":
        """The graph in canonical order, so that nothing depends on the order of the input."""
        known = set(map(Vertex, vertices))
        if known and min(known) < 0:
            raise GraphError(f"vertex IDs are non-negative, but one is {min(known)}")
        pairs = sorted({(Vertex(min(edge)), Vertex(max(edge))) for edge in edges})
        for u, v in pairs:
            if u == v:
                raise GraphError(f"graphs are simple, but vertex {u} has a loop")
            if u not in known or v not in known:
                stranger = v if u in known else u
                raise GraphError(f"edge {u}–{v} names {stranger}, which is not a vertex")
        return Graph(tuple(sorted(known)), tuple(pairs))

    @cached_property
    def neighbours(self) -> Mapping[Vertex, tuple[Vertex, ...]]:
        """Each vertex's neighbours, in rising order."""
        lists: dict[Vertex, list[Vertex]] = {v: [] for v in self.vertices}
        for u, v in self.edges:
            lists[u].append(v)
            lists[v].append(u)
        return {v: tuple(around) for v, around in lists.items()}


@frozen
class Matching:
    """An embedded matching: one path for each matched pair, from the source to its sink."""

    paths: tuple[Walk, ...]


@frozen
class SparseCut:
    """Lemma 2.3's other outcome: the cut C, and the paths of the sources that were matched."""

    cut: tuple[Vertex, ...]
    paths: tuple[Walk, ...]
