"""§6.1: from any configuration to a dispersed one, through the shuffler."""

from collections.abc import Iterable, Sequence
from itertools import chain
from math import ceil

from expander_routing.congest.announce import announce_load
from expander_routing.congest.demands import require_room
from expander_routing.congest.moves import send
from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Token, configuration
from expander_routing.records.ledger import Phase
from expander_routing.records.quantities import Load, PartIndex
from expander_routing.records.trace import DispersalStep, Dispersed
from expander_routing.routing.nodes import DispersedDummies, Internal
from expander_routing.routing.portals import route_to_portals
from expander_routing.statements import statement


def by_part(node: Internal, tokens: Iterable[Token]) -> list[list[Token]]:
    held: list[list[Token]] = [[] for _ in node.parts]
    for z in tokens:
        held[node.y.part_of[z.at]].append(z)
    return held


@statement("Lemma 6.7", "Lemma 6.2", "Lemma 6.6")
def disperse(
    run: Run, node: Internal, tokens: Sequence[Token], load: Load, *, dummies: bool = False
) -> list[list[Token]]:
    """Sends the tokens through the λ matchings. Returns what each part then holds.

    Requires at most L tokens at a vertex. They pile up at portals, within Lemma 6.6's bound. The
    sorts take the actual load as their capacity, which is far below that bound.
    """
    start, site = run.clock, node.site
    before = configuration(tokens) if run.observer else None
    held = by_part(node, tokens)
    steps = []
    for stage in node.stages:
        leaving: list[Token] = []
        with run.phase(Phase.PORTALS, site.level):
            piled = announce_load(run, site.host, chain(*held))
            for i in run.side_by_side(map(PartIndex, range(len(held)))):
                if stage.portals[i]:
                    sorter = node.parts[i].sorter
                    held[i], waiting = route_to_portals(run, sorter, stage, i, held[i], piled)
                    leaving += waiting
        at_portals = configuration(leaving) if run.observer else None

        with run.phase(Phase.CROSSING, site.level):
            per_portal = ceil(piled * max(node.y.sizes) / (2 * node.y.n_prime))
            paths = [stage.path_at[z.at] for z in leaving]
            send(run, site.host, stage.schedule, leaving, paths, copies=per_portal)
        # Arrivals get the smallest tags, so they are the first to leave and piles do not last.
        held = [new + old for new, old in zip(by_part(node, leaving), held, strict=True)]
        if at_portals:
            steps.append(DispersalStep(at_portals, configuration(chain(*held))))

    if run.observer and before:
        marks = tuple(z.mark for z in tokens)
        run.observer(
            Dispersed(site.address, dummies, load, marks, before, tuple(steps), run.since(start))
        )
    return held


def disperse_dummies(run: Run, node: Internal, per_vertex: Load) -> DispersedDummies:
    """Creates dummies with mark j at each vertex of X*_j, and disperses them.

    The pass depends only on the node and the load, so it is computed once and charged each time.
    """
    with run.phase(Phase.DUMMIES, node.site.level):
        if (known := node.dummies.get(per_vertex)) and not run.recording:
            run.charge(known.during.stop - known.during.start)
            return known
        require_room(len(node.site.graph.vertices), per_vertex)
        start = run.clock
        dummies = run.create(node.site.graph.vertices * per_vertex)
        for z in dummies:
            z.mark = node.y.part_of[z.at]
        held = disperse(run, node, dummies, per_vertex, dummies=True)
    # Each vertex's first dummies get the smallest tags, so that those in use are spread evenly.
    by_tag = [sorted(part, key=lambda z: z.name) for part in held]
    result = DispersedDummies(by_tag, range(start, run.clock))
    if not run.recording:
        node.dummies[per_vertex] = result
    return result
