"""Kernel: running a network whose comparators merge two blocks and split them again."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

History = NDArray[np.uint16] | NDArray[np.uint32]


def run_network(layers: Sequence[int], capacity: int, wires: Sequence[int]) -> History:
    """history[r][z] is the wire of token z after r layers. Tokens are listed by rising key.

    Of the tokens on a comparator's two wires, the `capacity` smallest end on the lower. Blocks
    behave as if padded with +∞ (erratum 11), though no padding exists.
    """
    # NumPy sorts 16-bit integers by radix.
    narrow = max((*layers, *wires), default=0) < 2**16
    history = np.empty((len(layers) + 1, len(wires)), dtype=np.uint16 if narrow else np.uint32)
    history[0] = wires
    if wires:
        for mask, before, after in zip(layers, history, history[1:], strict=False):
            np.minimum(before, before ^ mask, out=after)
            order = after.argsort(kind="stable")
            lower = after[order]
            # A token goes up if `capacity` smaller ones share its comparator.
            after[order[capacity:][lower[capacity:] == lower[:-capacity]]] ^= mask
    return history
