"""§2: embeddings, their composition and their union."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, pairwise

from attrs import frozen

from expander_routing.graphs.paths import Schedule, quality
from expander_routing.records.quantities import Edge, Vertex, Walk
from expander_routing.statements import statement


@statement("§2 embedding")
@frozen(eq=False)
class Embedding:
    """f: a path in the host graph for each virtual edge. A path's ends are its edge."""

    paths: tuple[Walk, ...]

    @property
    def edges(self) -> tuple[Edge, ...]:
        return tuple((path[0], path[-1]) for path in self.paths)

    @property
    def quality(self) -> int:
        """Q(f)."""
        return quality(self.paths)

    @cached_property
    def schedule(self) -> Schedule:
        """How the host graph simulates one round of the virtual graph."""
        return Schedule(self.paths)

    def __call__(self, walk: Sequence[Vertex]) -> Walk:
        """f(e₁, …, e_l) = (f(e₁), …, f(e_l)), with f(e) reversed where e is used backwards."""
        return (walk[0], *chain.from_iterable(map(self._onward.__getitem__, pairwise(walk))))

    def hops(self, u: Vertex, v: Vertex) -> Iterator[tuple[int, Vertex, Vertex]]:
        """The host's hops, with their rounds from 0, for a message on the virtual edge u → v."""
        backwards = (u, v) not in self._index
        return self.schedule.hops(self._index[(v, u) if backwards else (u, v)], backwards=backwards)

    @cached_property
    def _index(self) -> Mapping[Edge, int]:
        return {edge: index for index, edge in enumerate(self.edges)}

    @cached_property
    def _onward(self) -> Mapping[Edge, Walk]:
        """For each direction of each edge, its path without the first vertex."""
        forwards = {(path[0], path[-1]): path[1:] for path in self.paths}
        return {(path[-1], path[0]): path[-2::-1] for path in self.paths} | forwards


@statement("§2 embedding composition")
def compose(g: Embedding, f: Embedding) -> Embedding:
    """g ∘ f, which embeds H₁ in H₃ when f embeds H₁ in H₂ and g embeds H₂ in H₃."""
    return Embedding(tuple(g(path) for path in f.paths))


@statement("§2 embedding union")
def union(*embeddings: Embedding) -> Embedding:
    """f ∪ g ∪ …, for virtual graphs that share no edge."""
    return Embedding(tuple(path for f in embeddings for path in f.paths))
