"""Corollary 1.3: minimum spanning trees, by the cycle property."""

from collections.abc import Iterable, Iterator, Mapping
from math import inf
from numbers import Real

from expander_invariants.codes import Code
from expander_invariants.findings import Finding
from expander_invariants.judging import Fault, failed, fault, first, judge
from expander_invariants.shapes import Walks, is_integer_lists
from expander_invariants.walks import undirected
from expander_routing.errors import InputError
from expander_routing.records.graph import Graph
from expander_routing.statements import statement

_Pair = tuple[int, int]


@statement("Corollary 1.3")
def check_mst(graph: Graph, weights: Mapping[_Pair, float], edges: Walks) -> list[Finding]:
    """Whether `edges` are a minimum spanning tree of each component. Any of tied trees will do.

    Edges may have either orientation, both in `weights` and in the answer.
    """
    weight = _weight_of_each_edge(graph, weights)
    if not is_integer_lists(edges) or any(len(edge) != 2 for edge in edges):
        return [judge(Code.MALFORMED_ANSWER, fault("the edges are not pairs of integers"))]
    tree = [undirected(int(u), int(v)) for u, v in edges]
    strays = (
        fault(f"{u}–{v} is not an edge", edge=[u, v]) for u, v in tree if (u, v) not in weight
    )
    findings = [judge(Code.MALFORMED_ANSWER, None), first(Code.TREE_EDGE_INVALID, strays)]
    if not failed(*findings):
        findings.append(first(Code.TREE_HAS_CYCLE, _cycles(graph, tree)))
        findings.append(first(Code.TREE_NOT_SPANNING, _gaps(graph, tree)))
    if not failed(*findings):
        findings.append(first(Code.TREE_NOT_MINIMUM, _improvements(graph, weight, set(tree))))
    return findings


class _Pieces:
    """The components of the edges joined so far."""

    def __init__(self, vertices: Iterable[int]) -> None:
        self._parent = {v: v for v in vertices}

    def _root(self, v: int) -> int:
        while self._parent[v] != v:
            self._parent[v] = self._parent[self._parent[v]]
            v = self._parent[v]
        return v

    def apart(self, u: int, v: int) -> bool:
        return self._root(u) != self._root(v)

    def join(self, u: int, v: int) -> None:
        self._parent[self._root(u)] = self._root(v)


def _cycles(graph: Graph, tree: list[_Pair]) -> Iterator[Fault]:
    pieces = _Pieces(graph.vertices)
    for u, v in tree:
        if not pieces.apart(u, v):
            yield fault(f"earlier edges already join the ends of {u}–{v}", edge=[u, v])
        pieces.join(u, v)


def _gaps(graph: Graph, tree: list[_Pair]) -> Iterator[Fault]:
    pieces = _Pieces(graph.vertices)
    for edge in tree:
        pieces.join(*edge)
    for u, v in graph.edges:
        if pieces.apart(u, v):
            yield fault(f"the tree does not join {u} to {v}", vertices=[u, v])


def _improvements(graph: Graph, weight: Mapping[_Pair, float], tree: set[_Pair]) -> Iterator[Fault]:
    """The edges whose ends the tree joins only through a heavier edge."""
    pieces = _Pieces(graph.vertices)
    for u, v in sorted(weight, key=lambda edge: (weight[edge], edge not in tree)):
        if (u, v) in tree:
            pieces.join(u, v)
        elif pieces.apart(u, v):
            message = f"{u}–{v}, of weight {weight[u, v]}, can replace a heavier edge of the tree"
            yield fault(message, edge=[u, v])


def _weight_of_each_edge(graph: Graph, weights: Mapping[_Pair, float]) -> Mapping[_Pair, float]:
    if not isinstance(weights, Mapping) or not all(map(_is_finite, weights.values())):
        raise InputError("the weights must map edges to finite numbers")
    weight: dict[_Pair, float] = {}
    for u, v in graph.edges:
        given = {weights[pair] for pair in ((u, v), (v, u)) if pair in weights}
        if len(given) != 1:
            raise InputError(f"edge {u}–{v} has {len(given)} weights, and needs one")
        weight[u, v] = given.pop()
    return weight


def _is_finite(weight: float) -> bool:
    return isinstance(weight, Real) and not isinstance(weight, bool) and -inf < weight < inf
