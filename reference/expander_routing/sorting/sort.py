"""Theorem 5.6: expander sorting on X*."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from attrs import frozen

from expander_routing.congest.moves import send
from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Token, configuration
from expander_routing.graphs.paths import Schedule
from expander_routing.hierarchy.sites import Site
from expander_routing.records.quantities import Key, Load, Vertex
from expander_routing.records.trace import Sorted
from expander_routing.sorting.embedded_network import EmbeddedNetwork, Passage, pass_through
from expander_routing.statements import statement


def vertices_per_wire(site: Site) -> int:
    """c = ⌈|X*| / |X_best|⌉, which the paper takes to be ρ_best (erratum 11)."""
    return -(-len(site.members) // len(site.best))


@frozen(eq=False)
class Sorter:
    """What sorting on X* memorises.

    `all_to_best` has a path from the vertex of rank r in X* to the best vertex of rank ⌊r/c⌋.
    """

    site: Site
    network: EmbeddedNetwork
    all_to_best: Schedule

    @cached_property
    def rank_of(self) -> Mapping[Vertex, int]:
        return {v: rank for rank, v in enumerate(self.site.members)}

    def rounds(self, load: Load) -> int:
        """T_sort(|X*|, L) in rounds of G. It does not depend on the keys."""
        there_and_back = 2 * self.all_to_best.rounds(load) * self.site.host.round_cost
        return there_and_back + vertices_per_wire(self.site) * load * self.network.unit_rounds


@frozen(eq=False)
class SortedTokens:
    """`order[p]` is the index of the token that came p-th; it had seat p in `passage`."""

    order: list[int]
    passage: Passage


@statement("Theorem 5.6", "Theorem 6.11", "§F ExpanderSorting")
def expander_sort(
    run: Run, sorter: Sorter, tokens: Sequence[Token], keys: Sequence[Key], load: Load
) -> SortedTokens:
    """Requires at most L tokens at each vertex of X*. Ensures that keys rise with vertex ID.

    Ties go by the tokens' order. As if padded with +∞, the p-th token ends on the vertex of rank
    ⌊p/L⌋, so two sorts with the same L line up.
    """
    start, site = run.clock, sorter.site
    before = configuration(tokens) if run.observer else None
    order = sorted(range(len(tokens)), key=keys.__getitem__)
    seated = [tokens[z] for z in order]
    if run.recording:
        for tag, z in enumerate(tokens):
            z.key = (*keys[tag], tag)

    # Step 1: to X_best, cL tokens to a wire.
    outward = [sorter.rank_of[z.at] for z in seated]
    send(run, site.host, sorter.all_to_best, seated, outward, copies=load)
    # Step 2: the network.
    passage = pass_through(run, sorter.network, seated, vertices_per_wire(site) * load)
    # Step 3: each wire deals its block out in order, over all of X* (erratum 10).
    homeward = [p // load for p in range(len(seated))]
    send(run, site.host, sorter.all_to_best, seated, homeward, copies=load)

    if run.observer and before:
        after = configuration(tokens)
        run.observer(Sorted(site.address, load, tuple(keys), before, after, run.since(start)))
    return SortedTokens(order, passage)
