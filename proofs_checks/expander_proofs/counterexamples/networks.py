"""A model of sorting, just enough for the counterexamples. It shares no code with the router."""

from collections.abc import Sequence
from math import inf

Network = Sequence[tuple[int, int]]
Blocks = list[list[float]]

BATCHER_ON_FOUR: Network = ((0, 1), (2, 3), (0, 2), (1, 3), (1, 2))


def transposition_network(wires: int) -> Network:
    return [(i, i + 1) for layer in range(wires) for i in range(layer % 2, wires - 1, 2)]


def merge_split(blocks: Blocks, network: Network) -> Blocks:
    """Each comparator merges its two blocks, and splits them again at their old sizes."""
    blocks = [sorted(block) for block in blocks]
    for low, high in network:
        merged, size = sorted(blocks[low] + blocks[high]), len(blocks[low])
        blocks[low], blocks[high] = merged[:size], merged[size:]
    return blocks


def padded(block: Sequence[float], capacity: int) -> list[float]:
    return [*block, *[inf] * (capacity - len(block))]


def packed(keys: Sequence[float], capacity: int) -> Blocks:
    """What any correct sort gives when every vertex is padded with +∞ to `capacity` tokens."""
    ordered = sorted(keys)
    return [ordered[start : start + capacity] for start in range(0, len(ordered), capacity)]


def is_sorted(blocks: Blocks) -> bool:
    keys = [key for block in blocks for key in sorted(block)]
    return keys == sorted(keys)
