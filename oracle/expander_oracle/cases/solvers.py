"""The reference's answer to each task.

The algorithms are imported where they are called, because `check` loads the table of tasks too.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from attrs import evolve

from expander_oracle.cases import premises
from expander_oracle.cases.hierarchies import hierarchy_json, shuffler_json
from expander_oracle.cases.records import Case
from expander_oracle.cases.values import Members, list_json, lists_json
from expander_routing.records.graph import SparseCut
from expander_routing.records.hierarchy import Node
from expander_routing.records.ledger import Phase
from expander_routing.records.quantities import Marker, PartIndex, Vertex

if TYPE_CHECKING:
    from expander_oracle.cases.preparation import Preparation
    from expander_routing.applications import Cliques, SpanningTree
    from expander_routing.congest.run import Run
    from expander_routing.congest.tokens import Token
    from expander_routing.records.trace import Primitive

Solve = Callable[[Case, "Preparation"], Members]


def route(case: Case, ready: "Preparation") -> Members:
    return {"walks": lists_json(ready.router.route(case.tokens, load=case.parameters.load).walks)}


def sort(case: Case, ready: "Preparation") -> Members:
    return {"walks": lists_json(ready.router.sort(case.tokens, load=case.parameters.load).walks)}


def hierarchy(_: Case, ready: "Preparation") -> Members:
    return hierarchy_json(ready.hierarchy)


def shuffler(case: Case, ready: "Preparation") -> Members:
    """The game is played afresh, whatever shufflers came with the hierarchy."""
    given = premises.given_hierarchy(case)
    leaves = [evolve(p, good=Node(p.good.vertices, p.good.embedding)) for p in given.root.parts]
    top = evolve(given, root=Node(given.root.vertices, parts=tuple(leaves)))
    return {"shuffler": shuffler_json(evolve(ready, supplied=top).hierarchy.root.shuffler)}


def mst(case: Case, _: "Preparation") -> Members:
    return {"edges": lists_json(tree_of(case).edges)}


def tree_of(case: Case) -> "SpanningTree[int]":
    from expander_routing.applications import minimum_spanning_tree

    stated = case.parameters
    return minimum_spanning_tree(
        case.graph,
        premises.edge_weights(case),
        k=stated.k,
        leaf_size=stated.leaf_size,
        profile=stated.profile or "tight",
    )


def cliques(case: Case, _: "Preparation") -> Members:
    return {"cliques": lists_json(cliques_of(case).cliques)}


def cliques_of(case: Case) -> "Cliques[int]":
    from expander_routing.applications import list_cliques

    stated = case.parameters
    return list_cliques(
        case.graph,
        premises.clique_size(case),
        k=stated.k,
        leaf_size=stated.leaf_size,
        profile=stated.profile or "tight",
    )


def task2(case: Case, ready: "Preparation") -> Members:
    from expander_routing.routing.task2 import task2

    run = ready.run()
    tokens = run.create(_starts(case))
    for z, (_, marker) in zip(tokens, case.tokens, strict=True):
        z.marker = Marker(marker)
    task2(run, ready.root.node, tokens, premises.task2_load(case))
    return _walks(ready, tokens)


def task3(case: Case, ready: "Preparation") -> Members:
    from expander_routing.routing.task3 import task3

    run = ready.run()
    tokens = _marked(run, case)
    task3(run, ready.internal_root, tokens, premises.task3_load(case))
    return _walks(ready, tokens)


def dispersal(case: Case, ready: "Preparation") -> Members:
    from expander_routing.routing.dispersal import disperse

    run = ready.run()
    tokens = _marked(run, case)
    disperse(run, ready.internal_root, tokens, premises.dispersal_load(case))
    return _walks(ready, tokens)


def matching(case: Case, ready: "Preparation") -> Members:
    from expander_routing.graphs.matching import embed_matching

    psi = premises.matching_psi(case)
    outcome = embed_matching(case.graph, case.sources, case.sinks, psi, ready.observer)
    cut = outcome.cut if isinstance(outcome, SparseCut) else ()
    return {"paths": lists_json(outcome.paths), "cut": list_json(cut)}


def primitive(name: "Primitive", case: Case, ready: "Preparation") -> Members:
    from expander_routing.sorting import primitives

    run, sorter, load = ready.run(), ready.root.sorter, premises.sort_load(case)
    at, keys = _starts(case), [(key,) for _, key in case.tokens]
    keyed = {
        "rank": primitives.rank,
        "serialize": primitives.serialize,
        "aggregate": primitives.aggregate,
    }
    with run.phase(Phase.SORT, 0):
        if name == "propagate":
            results = primitives.propagate(run, sorter, at, keys, case.values, load)
        else:
            results = keyed[name](run, sorter, at, keys, load)
    return {"results": list_json(results)}


def _starts(case: Case) -> list[Vertex]:
    return [Vertex(at) for at, _ in case.tokens]


def _marked(run: "Run", case: Case) -> list["Token"]:
    tokens = run.create(_starts(case))
    for z, (_, mark) in zip(tokens, case.tokens, strict=True):
        z.mark = PartIndex(mark)
    return tokens


def _walks(ready: "Preparation", tokens: Sequence["Token"]) -> Members:
    from expander_routing.congest.journeys import walk_in

    g = ready.root.node.site.host.parent
    assert g, "the root's virtual graph is simulated by G"
    return {"walks": lists_json([walk_in(g, z, erase=True) for z in tokens])}
