"""Expander decomposition. Its distributed algorithm is cited; a sequential one stands in."""

from collections import Counter
from fractions import Fraction

from expander_routing.graphs.cut_search import find_sparse_cut
from expander_routing.graphs.cuts import cut_conductance, induced
from expander_routing.graphs.distances import components
from expander_routing.graphs.split import expander_split
from expander_routing.records.graph import Graph
from expander_routing.records.quantities import Vertex
from expander_routing.statements import statement


def halving_conductance(graph: Graph) -> Fraction:
    """φ = 1/(4·log 2m), at which at most half of the edges lie between clusters.

    A cut is paid for by its side of smaller volume, and a vertex is there at most log 2m times.
    """
    return Fraction(1, 4 * (2 * len(graph.edges)).bit_length())


@statement("Corollary 1.4")
def expander_decomposition(graph: Graph, phi: Fraction) -> list[Graph]:
    """Cuts G along cuts of conductance at most φ < 1. Returns the pieces that have an edge.

    A piece is connected, and a search found no such cut in it. That is evidence of expansion and
    no proof, but only the rounds depend on it.
    """
    clusters = []
    pending = [graph]
    while pending:
        for piece in _connected_pieces(pending.pop()):
            if side := _low_conductance_cut(piece, phi):
                pending += [induced(piece, side), induced(piece, set(piece.vertices) - side)]
            else:
                clusters.append(piece)
    return sorted(clusters, key=lambda cluster: cluster.vertices)


def _connected_pieces(graph: Graph) -> list[Graph]:
    return [
        Graph(piece, tuple((u, v) for u in piece for v in graph.neighbours[u] if u < v))
        for piece in components(graph)
        if len(piece) > 1
    ]


def _low_conductance_cut(graph: Graph, phi: Fraction) -> set[Vertex]:
    """A sparse cut of the split, with each vertex on the side of most of its copies; or none."""
    split = expander_split(graph)
    inside = Counter(map(split.owner, find_sparse_cut(split.graph, phi)))
    side = {v for v, copies in inside.items() if 2 * copies > split.copies(v)}
    return side if side and cut_conductance(graph, side) <= phi else set()


def decomposition_rounds(n: int, size: int) -> int:
    """The cited n^O(γ), with its hidden constant set to 1 and γ = 1 − 2/size (erratum 1)."""
    return next(rounds for rounds in range(1, n + 1) if rounds**size >= n ** (size - 2))
