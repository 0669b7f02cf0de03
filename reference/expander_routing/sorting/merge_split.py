"""Running a network whose comparators merge two blocks and split them again."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

History = NDArray[np.unsignedinteger]

# Below this many tokens, NumPy's overhead outweighs its speed.
_KERNEL_FROM = 48


def run_network(layers: Sequence[int], capacity: int, wires: Sequence[int]) -> History:
    """history[r][z] is the wire of token z after r layers. Tokens are listed by rising key."""
    # NumPy sorts 16-bit integers by radix.
    narrow = max((*layers, *wires), default=0) < 2**16
    history = np.empty((len(layers) + 1, len(wires)), dtype=np.uint16 if narrow else np.uint32)
    if len(wires) < _KERNEL_FROM:
        rows = [wires]
        for mask in layers:
            rows.append(merge_split(mask, capacity, rows[-1]))
        history[:] = rows
    else:
        history[0] = wires
        for mask, before, after in zip(layers, history, history[1:], strict=False):
            _merge_split_kernel(mask, capacity, before, after)
    return history


def merge_split(mask: int, capacity: int, wires: Sequence[int]) -> list[int]:
    """One layer: of the tokens on a comparator's wires, the `capacity` smallest end on the lower.

    Blocks behave as if padded with +∞ (erratum 11), though no padding exists.
    """
    met: dict[int, int] = {}
    after = []
    for wire in wires:
        lower = wire if wire < wire ^ mask else wire ^ mask
        met[lower] = place = met.get(lower, 0) + 1
        after.append(lower if place <= capacity else lower ^ mask)
    return after


def _merge_split_kernel(mask: int, capacity: int, before: History, after: History) -> None:
    np.minimum(before, before ^ mask, out=after)
    order = after.argsort(kind="stable")
    lower = after[order]
    # A token goes up if `capacity` smaller ones share its comparator.
    after[order[capacity:][lower[capacity:] == lower[:-capacity]]] ^= mask
