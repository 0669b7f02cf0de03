"""Appendix C: the four primitives, by sorting.

A messenger for each token is sorted, learns something, and returns the way that it came.
"""

from collections.abc import Sequence

from attrs import frozen

from expander_routing.congest.moves import retrace
from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Token
from expander_routing.records.quantities import Key, Load, Vertex
from expander_routing.records.trace import Compared
from expander_routing.sorting.sort import SortedTokens, Sorter, expander_sort
from expander_routing.statements import statement


@statement("§C deduplication", "Property C.1")
def duplicates(keys: Sequence[Key], meetings: Sequence[Sequence[int]]) -> set[int]:
    """The tokens that met an equal key with a smaller tag.

    By Property C.1, which holds for comparator networks (erratum 13), that is all but the first
    token of each key.
    """
    marked = set()
    for meeting in meetings:
        seen = set()
        for z in sorted(meeting):
            if keys[z] in seen:
                marked.add(z)
            seen.add(keys[z])
    return marked


@statement("Theorem 5.7", "Lemma 5.8", "Corollary 5.9", "Corollary 5.10")
@frozen
class BySorting:
    run: Run
    sorter: Sorter
    at: Sequence[Vertex]
    load: Load

    def rank(self, keys: Sequence[Key]) -> list[int]:
        """Theorem 5.7: deduplicate, rank the distinct keys, and propagate their ranks."""
        marked = duplicates(keys, self._meetings(keys, [0] * len(keys)))
        firsts = [z for z in range(len(keys)) if z not in marked]
        positions = self._positions([self.at[z] for z in firsts], [keys[z] for z in firsts])
        ranks = dict(zip(firsts, positions, strict=True))
        return self.propagate(keys, [ranks.get(z, 0) for z in range(len(keys))])

    def propagate(self, keys: Sequence[Key], values: Sequence[int]) -> list[int]:
        """Lemma 5.8: undo the sort, and at each meeting copy from the least tag of each key."""
        known = list(enumerate(values))
        for meeting in reversed(self._meetings(keys, values)):
            least: dict[Key, tuple[int, int]] = {}
            for z in meeting:
                least[keys[z]] = min(known[z], least.get(keys[z], known[z]))
            for z in meeting:
                known[z] = least[keys[z]]
        return [value for _, value in known]

    def serialize(self, keys: Sequence[Key]) -> list[int]:
        """Corollary 5.9: a token's position, less that of the first with its key (erratum 14)."""
        positions = self._positions(self.at, keys)
        firsts = self.propagate(keys, positions)
        return [position - first for position, first in zip(positions, firsts, strict=True)]

    def aggregate(self, keys: Sequence[Key]) -> list[int]:
        """Corollary 5.10: the first token of a key comes last when the tags are negated."""
        rising = self._positions(self.at, keys)
        falling = self._positions(self.at, [(*key, -z) for z, key in enumerate(keys)])
        spans = [last - first + 1 for first, last in zip(rising, falling, strict=True)]
        return self.propagate(keys, spans)

    def _positions(self, at: Sequence[Vertex], keys: Sequence[Key]) -> list[int]:
        """Ranks by (key, tag), which are distinct: the vertex of rank i holds iL, iL + 1, …"""
        start = self.run.clock
        messengers = self.run.create(at)
        order = expander_sort(self.run, self.sorter, messengers, keys, self.load).order
        positions = [0] * len(keys)
        for index, z in enumerate(order):
            positions[z] = self.sorter.rank_of[messengers[z].at] * self.load + index % self.load
        self._reply(messengers, [(position,) for position in positions], start)
        return positions

    def _meetings(self, keys: Sequence[Key], values: Sequence[int]) -> list[tuple[int, ...]]:
        """Sorts and returns. Gives the tags that were compared, in the sort's order of time."""
        start = self.run.clock
        messengers = self.run.create(self.at)
        for z, value in zip(messengers, values, strict=True):
            z.cargo = (value,)
        meetings = _by_tag(expander_sort(self.run, self.sorter, messengers, keys, self.load))
        self._reply(messengers, [(*keys[z], z, values[z]) for z in range(len(keys))], start)
        if self.run.observer:
            self.run.observer(Compared(self.sorter.site.address, tuple(keys), tuple(meetings)))
        return meetings

    def _reply(self, messengers: Sequence[Token], cargoes: Sequence[Key], start: int) -> None:
        replies = self.run.create(z.at for z in messengers)
        for reply, cargo in zip(replies, cargoes, strict=True):
            reply.cargo = cargo
        host = self.sorter.site.host
        retrace(self.run, host, replies, messengers, range(start, self.run.clock))


def _by_tag(result: SortedTokens) -> list[tuple[int, ...]]:
    return [tuple(result.order[seat] for seat in seats) for seats in result.passage.meetings()]
