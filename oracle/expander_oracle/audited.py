"""Running the reference on a `route` case while the checkers watch."""

import random

from attrs import evolve, frozen

from expander_invariants import Audit
from expander_invariants.findings import Finding
from expander_invariants.walks import Quality
from expander_oracle.cases.judging import assess
from expander_oracle.cases.preparation import Preparation
from expander_oracle.cases.records import Case
from expander_oracle.cases.values import Members, lists_json
from expander_routing.graphs.paths import Schedule
from expander_routing.records.graph import Graph
from expander_routing.records.hierarchy import Hierarchy
from expander_routing.records.ledger import Ledger
from expander_routing.records.quantities import Load, Vertex
from expander_routing.records.trace import Event, Observer


@frozen
class AuditedRun:
    """`case` has the answer. `findings` judge each step of the trace, and then that answer."""

    case: Case
    hierarchy: Hierarchy
    load: Load
    preprocessing: Ledger
    query: Ledger
    quality: Quality | None
    findings: list[Finding]


def route_and_audit(case: Case, observer: Observer, *, times: bool = False) -> AuditedRun:
    audit = Audit()

    def watch(event: Event) -> None:
        observer(event)
        audit(event)

    router = Preparation.of(case, watch).router
    delivery = router.route(case.tokens, load=case.parameters.load)
    answer: Members = {"walks": lists_json(delivery.walks)}
    if times:
        walks = tuple(tuple(map(Vertex, walk)) for walk in delivery.walks)
        answer["times"] = lists_json(Schedule(walks).times())
    solved = evolve(case, answer=answer)
    judged, steps = assess(solved), audit.findings()
    return AuditedRun(
        solved,
        router.hierarchy,
        delivery.load,
        router.preprocessing,
        delivery.ledger,
        judged.quality,
        [*steps, *(finding for finding in judged.findings if finding not in steps)],
    )


def random_permutation(graph: Graph, seed: int) -> tuple[tuple[Vertex, Vertex], ...]:
    """One token from each vertex, and one to each."""
    destinations = list(graph.vertices)
    random.Random(seed).shuffle(destinations)
    return tuple(zip(graph.vertices, destinations, strict=True))
