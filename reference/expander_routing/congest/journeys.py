"""Reading a token's journey back, as a walk or as timed messages."""

from collections.abc import Iterable, Iterator

from expander_routing.congest.tokens import Hop, Leg, Token
from expander_routing.congest.virtual_graph import VirtualGraph
from expander_routing.graphs.paths import erase_loops
from expander_routing.records.quantities import Walk


def walk_in(host: VirtualGraph, token: Token, erase: bool) -> Walk:
    """The token's walk in a graph at or above all those that it moved in.

    With `erase`, loops are erased at every scale, the coarsest first. The result is a path made
    of the walk's hops, and most of the walk is never written out.
    """
    walk = [token.origin]
    for leg in _outside_loops(token) if erase else token.legs:
        piece = leg.move.walk(leg.seat, erase)
        for graph in _up_to(host, leg.move.host):
            piece = graph.embedding(erase_loops(piece) if erase else piece)
        walk += piece[1:]
    return erase_loops(walk) if erase else tuple(walk)


def hops_in(host: VirtualGraph, leg: Leg) -> Iterator[Hop]:
    """Every hop of the leg in a graph at or above its own, in order of time."""
    hops = leg.move.hops(leg.seat, leg.start)
    for graph in _up_to(host, leg.move.host):
        hops = _simulated(graph, hops)
    return hops


def _simulated(graph: VirtualGraph, hops: Iterable[Hop]) -> Iterator[Hop]:
    assert graph.parent
    for time, sender, receiver in hops:
        for r, u, v in graph.embedding.hops(sender, receiver):
            yield time + r * graph.parent.round_cost, u, v


def _up_to(host: VirtualGraph, graph: VirtualGraph) -> Iterator[VirtualGraph]:
    while graph is not host:
        yield graph
        assert graph.parent, "the host lies above the graph"
        graph = graph.parent


def _outside_loops(token: Token) -> Iterator[Leg]:
    last_arrival = {leg.target: count for count, leg in enumerate(token.legs, 1)}
    step = last_arrival.get(token.origin, 0)
    while step < len(token.legs):
        yield token.legs[step]
        step = last_arrival[token.legs[step].target]
