"""The named alternatives that a caller chooses between."""

from typing import Literal

# "paper" takes the printed constants. "tight" takes the best that the lemmas allow: n′ is the
# largest part, not 6|X|/k; Task 2 recurses with the load that it has, not 4L; and the
# hierarchy's games go on until they cover their parts.
Profile = Literal["paper", "tight"]

# "one-shot" is Appendix A's recursion. "direct" solves each Det-Sparse-Cut without recursion.
Construction = Literal["one-shot", "direct"]

# Which pair (S, S′) with Property B.1 is played: the highest score, the paper's
# lexicographically first, or the two parts whose rows are farthest apart.
CutPlayer = Literal["best", "first", "farthest"]

# How ranking, propagation, serialization and aggregation are computed. The charge is the same.
PrimitivesBy = Literal["definition", "sorting"]
