"""A fast way to clear millions of hops. The plain definitions are in `walks` and `schedules`.

A function here answers only when all is well. Whatever else it meets, a fault or an integer
beyond 64 bits, it leaves to the plain definition, which names the fault.
"""

import struct
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from expander_invariants.shapes import Walks
from expander_routing.records.graph import Graph

Integers = NDArray[np.int64]

# Walks are taken in batches of about this many entries, which stay in the processor's cache.
_BATCH = 1 << 15
# 2⁶⁴ over the golden ratio, the usual multiplier of Fibonacci hashing.
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


class _Index:
    """The positions of rising keys: a hash table, with binary search behind it for collisions."""

    def __init__(self, keys: Integers) -> None:
        bits = len(keys).bit_length() + 4
        self._keys = keys
        self._shift = np.uint64(64 - bits)
        self._table = np.zeros(1 << bits, np.int32)
        self._table[self._slots(keys)] = np.arange(len(keys))

    def _slots(self, keys: Integers) -> Integers:
        return ((keys.view(np.uint64) * _MULTIPLIER) >> self._shift).view(np.int64)

    def find(self, keys: Integers) -> Integers | None:
        """None if a key is absent."""
        positions = self._table.take(self._slots(keys)).astype(np.int64)
        missed = np.flatnonzero(self._keys.take(positions) != keys)
        positions[missed] = np.searchsorted(self._keys, keys[missed])
        found = self._keys.take(positions[missed], mode="clip") == keys[missed]
        return positions if found.all() else None


def _packed(entries: Sequence[int]) -> Integers | None:
    try:
        packed = np.frombuffer(struct.Struct(f"{len(entries)}q").pack(*entries), np.int64)
    except (struct.error, TypeError):
        return None
    # Booleans pack as 0 and 1, but are no vertices or rounds.
    suspects = map(entries.__getitem__, np.flatnonzero(packed <= 1).tolist())
    return None if bool in set(map(type, suspects)) else packed


def _batches(lists: Walks) -> Iterator[tuple[Integers | None, Integers]]:
    """The entries of several lists end to end, and a position just past each list."""
    entries: list[int] = []
    ends: list[int] = []
    for one in lists:
        entries += one
        ends.append(len(entries))
        if len(entries) >= _BATCH:
            yield _packed(entries), np.array(ends)
            entries, ends = [], []
    if entries:
        yield _packed(entries), np.array(ends)


def _within_lists(ends: Integers) -> NDArray[np.bool_]:
    """For each two consecutive entries of a batch, whether they belong to one list."""
    within = np.ones(ends[-1] + 1, np.bool_)
    within[ends] = False
    return within[1:-1]


def arcs_taken(graph: Graph, walks: Walks) -> Integers | None:
    """For each hop, twice the number of its edge, plus 1 if it descends in ID."""
    ids = _packed(graph.vertices)
    ends_of_edges = _packed(list(chain.from_iterable(graph.edges)))
    if ids is None or ends_of_edges is None or not graph.edges:
        return None
    low, high = np.searchsorted(ids, ends_of_edges).reshape(-1, 2).T
    vertices, edges = _Index(ids), _Index(low * len(ids) + high)
    arcs = [np.zeros(0, np.int64)]
    for entries, ends in _batches(walks):
        visited = None if entries is None else vertices.find(entries)
        if visited is None:
            return None
        within = _within_lists(ends)
        tails, heads = visited[:-1][within], visited[1:][within]
        taken = edges.find(np.minimum(tails, heads) * len(ids) + np.maximum(tails, heads))
        if taken is None:
            return None
        arcs.append(2 * taken + (tails > heads))
    return np.concatenate(arcs)


def congestion(arcs: Integers) -> int:
    return int(np.bincount(arcs >> 1).max(initial=0))


def is_schedule(arcs: Integers, times: Walks) -> bool:
    """Whether rounds rise from 1 along each walk, and no two hops share an arc and a round."""
    span = int(arcs.max(initial=0)) + 1
    rounds = [np.zeros(0, np.int64)]
    for entries, ends in _batches(times):
        if entries is None or entries.min() < 1 or entries.max() >= (2**63 - 1) // span:
            return False
        if (np.diff(entries)[_within_lists(ends)] <= 0).any():
            return False
        rounds.append(entries)
    slots = np.concatenate(rounds)
    slots *= span
    slots += arcs
    slots.sort()
    return bool((slots[1:] != slots[:-1]).all())
