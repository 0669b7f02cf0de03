"""Appendix E: routing on the expander split, and routing without knowing the load."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count

from expander_routing.congest.announce import announce_largest
from expander_routing.congest.demands import require_room
from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Token
from expander_routing.graphs.split import ExpanderSplit
from expander_routing.records.ledger import Phase
from expander_routing.records.quantities import Key, Load, Vertex
from expander_routing.sorting.meeting import meet_by_two_sorts
from expander_routing.sorting.primitives import aggregate, propagate, serialize
from expander_routing.sorting.sort import Sorter
from expander_routing.statements import statement


def spread_over_copies(split: ExpanderSplit, sources: Iterable[Vertex]) -> list[Vertex]:
    """Deals each vertex's own tokens out to its copies, which the paper omits (erratum 35)."""
    dealt: defaultdict[Vertex, Iterator[int]] = defaultdict(count)
    return [split.copy(v, next(dealt[v]) % split.copies(v)) for v in sources]


@statement("§E general-graph reduction", "§1 routing problem")
def label_destinations(
    run: Run,
    sorter: Sorter,
    split: ExpanderSplit,
    tokens: Sequence[Token],
    destinations: Sequence[Vertex],
    load: Load,
) -> list[Vertex]:
    """The copy (v, SID mod deg v) for each token bound for v.

    Requires at most L tokens at a copy. If v awaits at most L·deg(v), each copy awaits at most L.
    """
    vertices = split.original.vertices
    at = [z.at for z in tokens]
    keys: list[Key] = [(v,) for v in destinations]
    with run.phase(Phase.SPLIT_LABELS, 0):
        # Each vertex adds a probe that carries its degree, with a tag below all tokens' tags.
        degrees = propagate(
            run,
            sorter,
            [*(split.copy(v, 0) for v in vertices), *at],
            [*((v,) for v in vertices), *keys],
            [*map(split.copies, vertices), *[0] * len(tokens)],
            Load(load + 1),
        )[len(vertices) :]
        serials = serialize(run, sorter, at, keys, load)
    return [
        split.copy(v, sid % d) for v, sid, d in zip(destinations, serials, degrees, strict=True)
    ]


def sort_on_split(
    run: Run,
    sorter: Sorter,
    split: ExpanderSplit,
    tokens: Sequence[Token],
    keys: Sequence[Key],
    load: Load,
) -> None:
    """Sorts with at most L tokens to a vertex of G, by meeting L dummies from each."""
    require_room(len(split.original.vertices), load)
    places = [split.copy(v, 0) for v in split.original.vertices for _ in range(load)]
    meet_by_two_sorts(run, sorter, tokens, keys, places, [(v,) for v in places], load)


@statement("§E doubling trick")
def guess_load(
    run: Run, sorter: Sorter, tokens: Sequence[Token], label: Callable[[Load], Sequence[Vertex]]
) -> tuple[Load, Sequence[Vertex]]:
    """Tries L′ = 1, 2, 4, … and returns the first that suffices, with the tokens' destinations.

    The paper halts a run when it overflows. Here an attempt counts the tokens of each destination
    before any moves, and announces the result, so that all vertices halt together (erratum 35).
    """
    host, at = sorter.site.host, [z.at for z in tokens]
    load = Load(1)
    with run.phase(Phase.LOAD_GUESS, 0):
        while True:
            if announce_largest(run, host, Counter(at)) <= load:
                destinations = label(load)
                awaited = aggregate(run, sorter, at, [(v,) for v in destinations], load)
                overflow = {v: 1 for v, tally in zip(at, awaited, strict=True) if tally > load}
                if not announce_largest(run, host, overflow):
                    return load, destinations
            load = Load(2 * load)
