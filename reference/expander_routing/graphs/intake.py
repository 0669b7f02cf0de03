"""Turning a caller's graph, with any node names, into a simple graph on integer IDs."""

from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Generic, cast

import networkx as nx
from attrs import frozen

from expander_routing.errors import GraphError, UnknownVertexError
from expander_routing.records.delivery import Name
from expander_routing.records.graph import Graph
from expander_routing.records.quantities import Vertex


@frozen
class NamedGraph(Generic[Name]):
    """A graph, the caller's name for each ID, and notes of what was changed to make it simple."""

    graph: Graph
    names: Mapping[Vertex, Name]
    ids: Mapping[Name, Vertex]
    notes: tuple[str, ...]

    def id_of(self, name: Name) -> Vertex:
        try:
            return self.ids[name]
        except (KeyError, TypeError):
            raise UnknownVertexError(f"{name!r} is not a vertex of the graph") from None

    def named(self, walk: Iterable[Vertex]) -> tuple[Name, ...]:
        return tuple(map(self.names.__getitem__, walk))


def take_graph(source: "nx.Graph[Name] | Graph") -> NamedGraph[Name]:
    """Non-negative integer nodes keep their IDs; other nodes get IDs in sorted order."""
    if isinstance(source, Graph):
        nodes = cast("list[Name]", list(source.vertices))
        pairs = cast("list[tuple[Name, Name]]", list(source.edges))
        directed = False
    elif isinstance(source, nx.Graph):
        nodes, pairs, directed = list(source.nodes), list(source.edges()), source.is_directed()
    else:
        raise GraphError(f"expected a networkx graph, but got {type(source).__name__}")
    if not nodes:
        raise GraphError("the graph has no vertices")

    notes = ["ignored the directions of the edges"] if directed else []
    ids = {v: own for v in nodes if (own := _own_id(v)) is not None}
    if len(ids) < len(nodes):
        ids = {v: Vertex(rank) for rank, v in enumerate(_in_order(nodes))}
        notes.append("gave the nodes IDs in sorted order of their names")
    for u, v in pairs:
        if u not in ids or v not in ids:
            raise GraphError(f"edge {u!r}–{v!r} has an end that is not a vertex")
    proper = [(ids[u], ids[v]) for u, v in pairs if u != v]
    graph = Graph.of(ids.values(), proper)
    if loops := len(pairs) - len(proper):
        notes.append(f"dropped {loops} loop{'s' * (loops > 1)}")
    if merged := len(proper) - len(graph.edges):
        notes.append(f"merged {merged} parallel edge{'s' * (merged > 1)}")
    return NamedGraph(graph, {id_: v for v, id_ in ids.items()}, ids, tuple(notes))


def _own_id(name: object) -> Vertex | None:
    return Vertex(int(name)) if isinstance(name, Integral) and int(name) >= 0 else None


def _in_order(nodes: list[Name]) -> list[Name]:
    """Sorted as the names compare, where they are totally ordered, and otherwise as text."""
    by_text = sorted(nodes, key=_text)
    try:
        return sorted(by_text)  # type: ignore[type-var]
    except TypeError:
        return by_text


def _text(name: object) -> str:
    """Like repr, but independent of the hash seed."""
    if isinstance(name, frozenset):
        return f"{{{', '.join(sorted(map(_text, name)))}}}"
    if isinstance(name, tuple):
        return f"({', '.join(map(_text, name))})"
    # The default repr holds an address. Such nodes keep the order in which they were added.
    return type(name).__name__ if type(name).__repr__ is object.__repr__ else repr(name)
