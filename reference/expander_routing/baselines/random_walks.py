"""Lazy random walks, many at once."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby

import numpy as np
from attrs import frozen
from numpy.typing import NDArray
from scipy.sparse import csr_array

from expander_routing.congest.moves import carry
from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Hop, Token
from expander_routing.congest.virtual_graph import VirtualGraph
from expander_routing.errors import GraphError
from expander_routing.graphs.arrays import Integers, positions
from expander_routing.graphs.paths import erase_loops
from expander_routing.records.quantities import Vertex, Walk

# Every step of every walk is kept, so longer walks would exhaust the memory.
_MOST_STEPS = 4096
_PROBES = 16
_MASS = 1 << 48


@frozen(eq=False)
class RandomWalks:
    """A move in which walk z is at the vertex of rank `trail[s][z]` after s steps.

    Step s takes `widths[s]` rounds of the host: the most walks that then cross one edge one way.
    """

    host: VirtualGraph
    trail: NDArray[np.int32]
    widths: tuple[int, ...]

    @property
    def rounds(self) -> int:
        return sum(self.widths) * self.host.round_cost

    def ends(self) -> Iterable[tuple[Vertex, Vertex]]:
        return zip(self._vertices(self.trail[0]), self._vertices(self.trail[-1]), strict=True)

    def walk(self, seat: int, erase: bool) -> Walk:
        visits = self._vertices(self.trail[:, seat])
        return erase_loops(visits) if erase else tuple(v for v, _ in groupby(visits))

    def hops(self, seat: int, start: int) -> Iterator[Hop]:
        vertices, cost = self.host.graph.vertices, self.host.round_cost
        for before, after, width in zip(self.trail, self.trail[1:], self.widths, strict=False):
            u, v = before[seat], after[seat]
            if u != v:
                ahead = int(np.count_nonzero((before[:seat] == u) & (after[:seat] == v)))
                yield start + ahead * cost, vertices[u], vertices[v]
            start += width * cost

    def _vertices(self, ranks: NDArray[np.int32]) -> list[Vertex]:
        return list(map(self.host.graph.vertices.__getitem__, ranks.tolist()))


@frozen(eq=False)
class Walker:
    """The walk that takes each edge with probability 1/(2Δ), so that it tends to uniform."""

    host: VirtualGraph

    def launch(self, chance: np.random.Generator, starts: Iterable[Vertex]) -> RandomWalks:
        """One walk from each start, until it has mixed."""
        rank, (n, choices) = positions(self.host.graph), self._moves.shape
        at = np.array([rank[v] for v in starts], dtype=np.int64)
        trail = np.empty((self.steps + 1, len(at)), dtype=np.int32)
        trail[0] = at
        widths = []
        for after in trail[1:]:
            arcs = at * choices + chance.integers(choices, size=len(at))
            after[:] = onward = self._moves.ravel()[arcs]
            widths.append(int(np.bincount(arcs[onward != at], minlength=n).max()))
            at = onward
        return RandomWalks(self.host, trail, tuple(widths))

    def scatter(self, run: Run, chance: np.random.Generator, tokens: Sequence[Token]) -> None:
        """Takes each token to a nearly uniform vertex."""
        carry(run, self.launch(chance, (z.at for z in tokens)), tokens)

    @cached_property
    def steps(self) -> int:
        """The mixing time, which the vertices are taken to know, so that it costs no rounds.

        By then, walks from a few starts are at each vertex with probability at least 1/(2n).
        """
        n, choices = self._moves.shape
        starts = sorted({i * n // _PROBES for i in range(_PROBES)})
        mass = np.zeros((n, len(starts)), dtype=np.int64)
        mass[starts, range(len(starts))] = _MASS
        for step in range(_MOST_STEPS + 1):
            if 2 * n * int(mass.min()) >= _MASS:
                return step
            mass = self._adjacency @ mass // choices
        raise GraphError(
            f"random walks do not mix within {_MOST_STEPS} steps: the graph is a poor expander, "
            "or its degrees are very uneven"
        )

    @cached_property
    def _moves(self) -> Integers:
        """For each rank, 2Δ equally likely next ranks: its neighbours, and then itself."""
        graph, rank = self.host.graph, positions(self.host.graph)
        choices = 2 * max(1, *map(len, graph.neighbours.values()))
        moves = np.repeat(np.arange(len(rank)), choices).reshape(-1, choices)
        for v, around in graph.neighbours.items():
            moves[rank[v], : len(around)] = [rank[u] for u in around]
        return moves

    @cached_property
    def _adjacency(self) -> "csr_array[np.int64]":
        n, choices = self._moves.shape
        rows = np.repeat(np.arange(n), choices)
        return csr_array((np.ones_like(rows), (rows, self._moves.ravel())), shape=(n, n))
