"""§5.1: the cluster graph, and fractional matchings on it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property

from attrs import frozen

from expander_routing.hierarchy.sites import Site
from expander_routing.records.options import Profile
from expander_routing.records.quantities import FractionalMatching, PartIndex, Vertex, Walk
from expander_routing.statements import statement


@statement("Definition 5.1")
@frozen(eq=False)
class ClusterGraph:
    """Y: H_X with each part X*_i contracted to one vertex, and the normaliser n′."""

    parts: tuple[tuple[Vertex, ...], ...]
    n_prime: Fraction

    @property
    def sizes(self) -> tuple[int, ...]:
        return tuple(map(len, self.parts))

    @cached_property
    def part_of(self) -> Mapping[Vertex, PartIndex]:
        return {v: PartIndex(i) for i, part in enumerate(self.parts) for v in part}

    def lift(self, side: Iterable[PartIndex]) -> tuple[Vertex, ...]:
        """S_X, the vertices of X in the parts S."""
        return tuple(sorted(v for i in side for v in self.parts[i]))


def cluster_graph(site: Site, k: int, profile: Profile) -> ClusterGraph:
    """Y for an internal node. Any n′ that no part exceeds will do; the paper's is 6|X|/k."""
    parts = tuple(child.members for child in site.children)
    if profile == "tight":
        return ClusterGraph(parts, Fraction(max(map(len, parts))))
    return ClusterGraph(parts, Fraction(6 * len(site.node.vertices), k))


@statement("§5.1 natural fractional matching", "§5.1 fractional matching")
def natural_fractional_matching(y: ClusterGraph, matching: Iterable[Walk]) -> FractionalMatching:
    """x_uv = (matched pairs between X*_u and X*_v) / n′, in either orientation (erratum 15).

    Each row sums to at most 1, because a part has at most n′ vertices to match.
    """
    pairs = Counter((y.part_of[path[0]], y.part_of[path[-1]]) for path in matching)
    parts = [PartIndex(i) for i in range(len(y.parts))]
    return tuple(
        tuple((pairs[u, v] + pairs[v, u]) * (u != v) / y.n_prime for v in parts) for u in parts
    )
