"""Appendix A's recursion beside the direct construction, on 768 vertices with two levels."""

import time
from collections.abc import Iterator
from typing import get_args

from benchmarks.instances import expander
from benchmarks.tables import Row, rounded
from expander_oracle.audited import random_permutation
from expander_routing import Router
from expander_routing.hierarchy.construction import build_hierarchy
from expander_routing.hierarchy.plan import Plan
from expander_routing.records.options import Construction
from expander_routing.records.trace import Event, MatchingEmbedded


def rows() -> Iterator[Row]:
    graph = expander(768)
    yield "Construction", "Building", "Calls of Lemma 2.3", "All preprocessing", "Query rounds"
    for construction in get_args(Construction):
        events: list[Event] = []
        start = time.perf_counter()
        build_hierarchy(graph, Plan(3, 3**4, construction, observer=events.append))
        built = time.perf_counter()
        router = Router(graph, construction=construction)
        seconds = built - start, time.perf_counter() - built
        calls = sum(isinstance(event, MatchingEmbedded) for event in events)
        rounds = router.route(random_permutation(graph, 1)).ledger.measured
        yield construction, f"{seconds[0]:.2f} s", calls, f"{seconds[1]:.1f} s", rounded(rounds)
