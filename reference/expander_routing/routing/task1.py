"""Appendix D: Task 1 reduces to Task 1′, and that to Task 2."""

from collections.abc import Sequence

from attrs import frozen

from expander_routing.congest.journeys import walk_in
from expander_routing.congest.moves import send
from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Token, configuration
from expander_routing.graphs.paths import Schedule
from expander_routing.records.ledger import Phase
from expander_routing.records.quantities import Load, Marker, Vertex
from expander_routing.records.trace import Task1Solved
from expander_routing.routing.nodes import Prepared
from expander_routing.routing.task2 import route_to_best
from expander_routing.sorting.primitives import rank
from expander_routing.sorting.sort import vertices_per_wire
from expander_routing.statements import statement


@frozen(eq=False)
class Preprocessed:
    """The prepared root, and the path from the vertex of each rank to its delegate h(v)."""

    root: Prepared
    delegates: Schedule


@statement("§D all-to-best map")
def delegate(root: Prepared, vertex_rank: int) -> Marker:
    """The marker of h(v): the rank of v modulo |W_best|."""
    return Marker(vertex_rank % len(root.node.site.best))


@statement("Lemma D.2")
def prepare_delegates(run: Run, root: Prepared) -> Preprocessed:
    """Routes a token from each v to h(v), and memorises its path."""
    site = root.node.site
    tokens = run.create(site.members)
    # Where every vertex is a best vertex, each is its own delegate.
    if site.members != site.best:
        for vertex_rank, z in enumerate(tokens):
            z.marker = delegate(root, vertex_rank)
        with run.phase(Phase.DELEGATES, 0):
            route_to_best(run, root.node, tokens, Load(vertices_per_wire(site)))
    return Preprocessed(root, Schedule(tuple(walk_in(site.host, z, erase=True) for z in tokens)))


@statement("§D Task 1'", "Lemma D.2")
def task1_prime(
    run: Run, ready: Preprocessed, tokens: Sequence[Token], ranks: Sequence[int], load: Load
) -> None:
    """Task 1 with destinations named by rank, 0 to n − 1.

    A delegate serves ⌈n/|W_best|⌉ vertices, so Task 2 runs at that multiple of L (erratum 30).
    """
    start, before, site = run.clock, configuration(tokens), ready.root.node.site
    for z, destination in zip(tokens, ranks, strict=True):
        z.cargo = (destination,)
        z.marker = delegate(ready.root, destination)
    route_to_best(run, ready.root.node, tokens, Load(load * vertices_per_wire(site)))
    with run.phase(Phase.DELIVERY, 0):
        send(run, site.host, ready.delegates, tokens, ranks, copies=load)
    if run.observer:
        after = configuration(tokens)
        run.observer(Task1Solved(True, load, tuple(ranks), before, after, run.since(start)))


@statement("Definition 4.1", "Lemma D.1", "Theorem D.3", "§F ExpanderRouting")
def task1(
    run: Run,
    ready: Preprocessed,
    tokens: Sequence[Token],
    destinations: Sequence[Vertex],
    load: Load,
) -> None:
    """Requires each vertex to hold at most L tokens and to await at most L. Delivers them."""
    start, before, vertices = run.clock, configuration(tokens), ready.root.node.site.members
    # With a dummy for each ID, a destination's rank among the keys is its rank among the IDs.
    at = [*(z.at for z in tokens), *vertices]
    keys = [(v,) for v in (*destinations, *vertices)]
    with run.phase(Phase.RANKING, 0):
        ranks = rank(run, ready.root.sorter, at, keys, Load(load + 1))
    task1_prime(run, ready, tokens, ranks[: len(tokens)], load)
    if run.observer:
        after = configuration(tokens)
        run.observer(Task1Solved(False, load, tuple(destinations), before, after, run.since(start)))
