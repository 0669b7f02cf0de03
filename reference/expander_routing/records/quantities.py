"""Different quantities get different types. Ranks, markers and part indices count from 0."""

from fractions import Fraction
from typing import NewType

Vertex = NewType("Vertex", int)
Load = NewType("Load", int)
Rounds = NewType("Rounds", int)
PartIndex = NewType("PartIndex", int)
Marker = NewType("Marker", int)

Edge = tuple[Vertex, Vertex]

# A sequence of adjacent vertices. Composed paths may repeat vertices, so paths are walks.
Walk = tuple[Vertex, ...]

# The parts to descend through from the root to a node. Its length is the node's level.
Address = tuple[PartIndex, ...]

# Sort keys are a constant number of words, compared lexicographically.
Key = tuple[int, ...]

# m[i][j], symmetric with a zero diagonal.
FractionalMatching = tuple[tuple[Fraction, ...], ...]

# counts[i][l] = |T_il|, the tokens in part i whose part mark is l.
CountTable = tuple[tuple[int, ...], ...]
