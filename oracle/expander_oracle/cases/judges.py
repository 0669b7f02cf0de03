"""Which checker judges each task, and how its answer is handed over."""

from collections.abc import Callable
from fractions import Fraction
from typing import cast

from attrs import frozen

from expander_invariants.codes import Code
from expander_invariants.findings import Finding, Verdict
from expander_invariants.primitives import check_primitive
from expander_invariants.routing import check_route, check_sort
from expander_invariants.shapes import Walks
from expander_invariants.walks import Quality, measure_walks
from expander_oracle.cases import premises
from expander_oracle.cases.records import Case
from expander_oracle.cases.values import Members, integers, member, vertex_list, vertex_lists
from expander_routing.records.graph import Matching, SparseCut
from expander_routing.records.trace import Primitive


@frozen
class Assessment:
    """`quality` is recomputed from the answer's walks or paths, where it has readable ones."""

    findings: list[Finding]
    quality: Quality | None = None


# May raise ShapeError, which is then the finding.
Judge = Callable[[Case, Members], Assessment]


def route(case: Case, answer: Members) -> Assessment:
    walks, times = _movement(answer)
    # On the split, L bounds a vertex's tokens per edge, which reading the case has confirmed.
    load = None if case.parameters.split else case.parameters.load
    return _measured(
        case, walks, check_route(case.graph, case.tokens, walks, times=times, load=load)
    )


def sort(case: Case, answer: Members) -> Assessment:
    walks, times = _movement(answer)
    load = premises.sort_load(case)
    return _measured(
        case, walks, check_sort(case.graph, case.tokens, walks, times=times, load=load)
    )


def matching(case: Case, answer: Members) -> Assessment:
    from expander_invariants.sparse_cuts import check_matching

    paths = vertex_lists(member(answer, "answer", "paths"), "answer.paths")
    cut = () if answer.get("cut") is None else vertex_list(answer["cut"], "answer.cut")
    outcome = SparseCut(cut, paths) if cut else Matching(paths)
    psi = Fraction(str(case.parameters.psi))
    findings = check_matching(case.graph, case.sources, case.sinks, psi, outcome)
    return Assessment(findings, measure_walks(paths))


def primitive(name: Primitive, case: Case, answer: Members) -> Assessment:
    results = integers(member(answer, "answer", "results"), "answer.results")
    keys = [key for _, key in case.tokens]
    return Assessment(check_primitive(name, keys, results, values=case.values))


def _movement(answer: Members) -> tuple[Walks, Walks | None]:
    """The walks and times, unread: the checkers look at their shape far faster."""
    return cast("Walks", member(answer, "answer", "walks")), cast(
        "Walks | None", answer.get("times")
    )


def _measured(case: Case, walks: Walks, findings: list[Finding]) -> Assessment:
    faults = {finding.code for finding in findings if finding.verdict is Verdict.VIOLATED}
    readable = Code.MALFORMED_ANSWER.name not in faults
    return Assessment(findings, measure_walks(walks, case.graph) if readable else None)
