"""Task 2: routing each token to the best vertex that its marker names."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from expander_routing.congest.announce import announce_load
from expander_routing.congest.moves import send
from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Token, configuration
from expander_routing.hierarchy.sites import Site
from expander_routing.records.ledger import Phase
from expander_routing.records.quantities import Load, Marker, PartIndex
from expander_routing.records.trace import Task2Solved
from expander_routing.routing.dispersal import by_part
from expander_routing.routing.leaf import route_in_leaf
from expander_routing.routing.nodes import Internal, Leaf
from expander_routing.routing.task3 import task3
from expander_routing.statements import statement


@statement("Definition 4.2", "§6 Task 2 algorithm", "Theorem 6.8", "Theorem 6.9")
def task2(
    run: Run,
    node: Leaf | Internal,
    tokens: Sequence[Token],
    load: Load,
    caller_load: Load | None = None,
) -> None:
    """Requires at most L tokens at a vertex of X, and at most L with one marker.

    Ensures that a token with the marker i is at the best vertex of rank i. The paper admits
    L·ρ_best tokens a marker, which is more than Task 3 can take (erratum 8).
    """
    start, site = run.clock, node.site
    before, markers = configuration(tokens), tuple(z.marker for z in tokens)
    if isinstance(node, Leaf):
        with run.phase(Phase.LEAF, site.level):
            route_in_leaf(run, node, tokens, load)
    else:
        rewrite_markers(site, tokens)
        task3(run, node, tokens, load)
        for part, held in run.side_by_side(zip(node.parts, by_part(node, tokens), strict=True)):
            child = part.node.site
            with run.phase(Phase.MATCHING, site.level):
                leave_bad_vertices(run, child, held, Load(2 * load))
                next_load = Load(4 * load)
                if run.profile == "tight":
                    next_load = max(load, announce_load(run, child.host, held))
            task2(run, part.node, held, next_load, caller_load=load)
    if run.observer:
        after = configuration(tokens)
        run.observer(
            Task2Solved(site.address, load, caller_load, markers, before, after, run.since(start))
        )


@statement("§4 marker rewriting")
def rewrite_markers(site: Site, tokens: Sequence[Token]) -> None:
    """Splits i_z into the part j_z that holds that best vertex, and its rank i′_z there."""
    earlier = [0, *accumulate(len(child.best) for child in site.children)]
    for z in tokens:
        z.mark = PartIndex(bisect_right(earlier, z.marker) - 1)
        z.marker = Marker(z.marker - earlier[z.mark])


def leave_bad_vertices(run: Run, site: Site, tokens: Sequence[Token], load: Load) -> None:
    """Moves the tokens on X′, at most L to a vertex, along the matching into X."""
    path_at = {path[0]: index for index, path in enumerate(site.matching.paths)}
    stranded = [z for z in tokens if z.at in path_at]
    send(run, site.host, site.matching, stranded, [path_at[z.at] for z in stranded], copies=load)


def route_to_best(run: Run, node: Leaf | Internal, tokens: Sequence[Token], load: Load) -> None:
    """Task 2 from X*: at most L tokens have one marker, or start at a vertex and its mate."""
    with run.phase(Phase.MATCHING, node.site.level):
        leave_bad_vertices(run, node.site, tokens, load)
    task2(run, node, tokens, load)
