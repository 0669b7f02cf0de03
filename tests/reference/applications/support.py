"""Graphs, verdicts, and routers and sorters that owe nothing to the reference."""

from collections import defaultdict
from itertools import combinations
from random import Random

import networkx as nx
from hypothesis import strategies as st

from expander_invariants import Verdict
from expander_invariants.strategies import vertex_ids
from expander_routing import Delivery, Graph, Ledger
from expander_routing.applications import TracedSort
from expander_routing.records.ledger import Charge, Phase
from tests.reference.samples import as_networkx

SMALL = {"k": 2, "leaf_size": 4, "profile": "tight"}


def violated(findings):
    return {finding.code for finding in findings if finding.verdict is Verdict.VIOLATED}


def assert_holds(findings):
    assert findings
    assert [f for f in findings if f.verdict in (Verdict.VIOLATED, Verdict.UNDECIDED)] == []


@st.composite
def any_graphs(draw, max_vertices, connected=False):
    """From trees and forests to cliques, on IDs with gaps."""
    ids = draw(vertex_ids(draw(st.integers(1, max_vertices))))
    chance = Random(draw(st.integers(0, 2**16)))
    density = draw(st.sampled_from([0.5, 0.25, 0.1, 0.8, 0, 1]))
    edges = [pair for pair in combinations(ids, 2) if chance.random() < density]
    if connected:
        order = chance.sample(ids, len(ids))
        edges += [(v, chance.choice(order[:i])) for i, v in enumerate(order) if i]
    return Graph.of(ids, edges)


ONE_ROUND = Ledger((Charge(Phase.SORT, 0, "measured", 1),))


class TreeRouter:
    """Routes along a depth-first tree, and reports one round a call."""

    def __init__(self, graph):
        self.tree = nx.dfs_tree(as_networkx(graph), graph.vertices[0]).to_undirected()
        self.vertices = graph.vertices

    def route(self, demands, *, load=None):
        walks = tuple(tuple(nx.shortest_path(self.tree, u, v)) for u, v in demands)
        return Delivery(walks, ONE_ROUND, load)


class CarelessSorter(TreeRouter):
    """Uses all the freedom that the problem leaves: random ties, and gaps wherever they fit."""

    def __init__(self, graph, seed=0):
        super().__init__(graph)
        self.chance = Random(seed)

    def sort(self, tokens, *, load=None):
        order = sorted(range(len(tokens)), key=lambda z: (tokens[z][1], self.chance.random()))
        seats = sorted(self.chance.sample(self.vertices * load, len(tokens)))
        seat = dict(zip(order, seats, strict=True))
        return self.route([(at, seat[z]) for z, (at, _) in enumerate(tokens)], load=load)


class TranspositionSorter(TreeRouter):
    """Odd-even transposition on blocks: a comparator network that is not Batcher's."""

    def sort(self, tokens, *, load=None):
        return self.trace_sort(tokens, load=load).delivery

    def trace_sort(self, tokens, *, load=None):
        blocks, meetings = defaultdict(list), []
        for z, (at, _) in enumerate(tokens):
            blocks[at].append(z)
        for step in range(len(self.vertices)):
            row = self.vertices[step % 2 :]
            for low, high in zip(row[::2], row[1::2], strict=False):
                merged = sorted(blocks[low] + blocks[high], key=lambda z: tokens[z][1])
                blocks[low], blocks[high] = merged[:load], merged[load:]
                meetings.append(tuple(merged))
        seat = {z: v for v, block in blocks.items() for z in block}
        delivery = self.route([(at, seat[z]) for z, (at, _) in enumerate(tokens)], load=load)
        return TracedSort(delivery, (*meetings, *map(tuple, blocks.values())))


class Watched:
    """Passes calls on, and keeps their tokens and their ledgers."""

    def __init__(self, inner, calls, ledgers):
        self.inner, self.calls, self.ledgers = inner, calls, ledgers

    def _kept(self, tokens, delivery):
        self.calls.append(tokens)
        self.ledgers.append(delivery.ledger)
        return delivery

    def route(self, demands, *, load=None):
        return self._kept(demands, self.inner.route(demands, load=load))

    def sort(self, tokens, *, load=None):
        return self._kept(tokens, self.inner.sort(tokens, load=load))

    def trace_sort(self, tokens, *, load=None):
        traced = self.inner.trace_sort(tokens, load=load)
        self._kept(tokens, traced.delivery)
        return traced
