"""Task 3: routing each token into the part that its mark names."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from expander_routing.congest.announce import announce_largest, announce_load
from expander_routing.congest.moves import retrace
from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Token, configuration
from expander_routing.records.ledger import Phase
from expander_routing.records.quantities import CountTable, Load, PartIndex
from expander_routing.records.trace import DummiesCounted, Task3Solved
from expander_routing.routing.dispersal import by_part, disperse, disperse_dummies
from expander_routing.routing.merge import merge, take_census
from expander_routing.routing.nodes import Internal
from expander_routing.sorting.meeting import meet_by_two_sorts
from expander_routing.statements import statement


@statement("Definition 4.3", "§6 Task 3 algorithm", "Theorem 6.8", "Theorem 6.10")
def task3(run: Run, node: Internal, tokens: Sequence[Token], load: Load) -> None:
    """Requires at most L tokens at a vertex, and at most L·|X*_j| with the mark j.

    Ensures that each token is in the part that its mark names, at most 2L to a vertex.

    Lemma 6.4 needs |X| ≥ 10λt³ (erratum 21). Where its conclusion fails, the dummies are doubled
    and dispersed again, and every attempt is charged.
    """
    start, site, parts = run.clock, node.site, range(len(node.parts))
    before = configuration(tokens)
    real = disperse(run, node, tokens, load)

    per_vertex = Load(2 * load)
    while True:
        dummies = disperse_dummies(run, node, per_vertex)
        if run.observer:
            tables = _count(real), _count(dummies.held)
            run.observer(DummiesCounted(site.address, load, per_vertex, *tables))
        with run.phase(Phase.MERGE, site.level):
            piled = announce_load(run, site.host, chain(*real, *dummies.held))
            censuses = [
                take_census(run, node.parts[i].sorter, real[i], dummies.held[i], piled)
                for i in run.side_by_side(parts)
            ]
            if not announce_largest(run, site.host, {v: 1 for c in censuses for v in c.short}):
                break
        per_vertex = Load(2 * per_vertex)

    with run.phase(Phase.MERGE, site.level):
        guides = [
            merge(run, node.parts[i].sorter, real[i], dummies.held[i], censuses[i], piled)
            for i in run.side_by_side(parts)
        ]
    with run.phase(Phase.RETRACE, site.level):
        retrace(run, site.host, list(chain(*real)), list(chain(*guides)), dummies.during)
        if per_vertex > 2 * load:
            _rebalance(run, node, tokens, load)

    if run.observer:
        marks, after = tuple(z.mark for z in tokens), configuration(tokens)
        run.observer(
            Task3Solved(site.address, load, marks, before, after, per_vertex, run.since(start))
        )


def _rebalance(run: Run, node: Internal, tokens: Sequence[Token], load: Load) -> None:
    """Doubled dummies may bring more than 2L tokens to a vertex; if so, each part evens out."""
    piled = announce_load(run, node.site.host, tokens)
    if piled > 2 * load:
        for part, held in run.side_by_side(zip(node.parts, by_part(node, tokens), strict=True)):
            places = part.sorter.site.members * load
            meet_by_two_sorts(
                run, part.sorter, held, [()] * len(held), places, [()] * len(places), piled
            )


def _count(held: Sequence[Sequence[Token]]) -> CountTable:
    marks = [Counter([z.mark for z in tokens]) for tokens in held]
    return tuple(tuple(row[PartIndex(l)] for l in range(len(held))) for row in marks)
