"""§6.4: Task 2 on a leaf."""

from collections.abc import Sequence

from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Token
from expander_routing.records.quantities import Key, Load
from expander_routing.routing.nodes import Leaf
from expander_routing.sorting.meeting import meet_by_one_sort
from expander_routing.sorting.primitives import aggregate, serialize
from expander_routing.statements import statement


@statement("Lemma 6.5")
def route_in_leaf(run: Run, leaf: Leaf, tokens: Sequence[Token], load: Load) -> None:
    """Requires at most L tokens at a vertex and with one marker. Takes each to its marker."""
    sorter, best = leaf.sorter, leaf.site.best
    at = [z.at for z in tokens]
    markers: list[Key] = [(z.marker,) for z in tokens]

    # First pass: tokens with one marker get serial numbers.
    serials = serialize(run, sorter, at, markers, load)
    # Second pass: each vertex adds a probe with its rank, and learns how many tokens it awaits.
    ranks: list[Key] = [(i,) for i in range(len(best))]
    counts = aggregate(run, sorter, [*best, *at], ranks + markers, Load(load + 1))
    # Third pass: it creates that many dummies, and each meets one token and brings it back.
    keys = [(z.marker, sid) for z, sid in zip(tokens, serials, strict=True)]
    awaited = [(i, sid) for i in range(len(best)) for sid in range(counts[i] - 1)]
    targets = [best[i] for i, _ in awaited]
    meet_by_one_sort(run, sorter, tokens, keys, targets, awaited, Load(2 * load))
