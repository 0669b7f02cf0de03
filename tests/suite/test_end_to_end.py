"""Whole runs under audit. Each test also fails if its examples stop reaching what it is for."""

from itertools import pairwise
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st

from expander_invariants import Code
from expander_invariants.strategies import (
    DemandKind,
    Limit,
    demands,
    expanders,
    hierarchies,
    keyed_tokens,
    regular_expanders,
)
from expander_routing import Graph, Router
from expander_routing.errors import NotAnExpanderError
from expander_routing.records.options import Construction, CutPlayer, Profile
from tests.budget import examples
from tests.suite.runs import AuditedRouter, members, mirrored
from tests.suite.shapes import with_a_tail

statement = pytest.mark.statement
pytestmark = statement("Theorem 1.1", "Definition 4.1", "§F ExpanderRouting")
profiles = pytest.mark.parametrize("profile", get_args(Profile))

CROSSING = "real tokens crossing at level 0"


def exercise(evidence, data, graph, load=3, **options):
    """Drawn demands and keys, and one fixed query that is heavy enough to cross a shuffler."""
    audited = AuditedRouter(graph, **options)
    audited.route(data.draw(demands(graph)))
    audited.route(mirrored(graph, load))
    audited.sort(data.draw(keyed_tokens(graph)))
    evidence.add(audited.findings(), audited.reached)
    return audited


@statement("Property 3.1", "Theorem 3.2", "§A construction", "§3 leaf trimming", "Lemma 2.3")
@statement("Definition A.1", "Theorem A.2", "Definition 5.1", "Definition 5.2", "Definition 5.3")
@statement("Definition 5.4", "Lemma 5.5", "Property B.1", "Lemma B.2", "Lemma B.5")
@statement("§5.1 cut-matching game", "§5.1 fractional matching", "§5.1 natural fractional matching")
@statement("§B.1 cut player", "§B.2 matching player", "§B.3 termination")
@profiles
@pytest.mark.parametrize("construction", get_args(Construction))
@pytest.mark.parametrize("cut_player", get_args(CutPlayer))
def test_built_hierarchies(profile, construction, cut_player, evidence):
    # The paper's own player and n′ make a game of over a thousand iterations at t = 4.
    slow = profile == "paper" and cut_player == "first"

    @examples(1 if slow else 2 if profile == "paper" else 4)
    @given(expanders(min_vertices=20, max_vertices=36), st.integers(0, 1), st.data())
    def holds(graph, extra, data):
        k = 3 + (-extra if slow else extra)
        options = {"profile": profile, "construction": construction, "cut_player": cut_player}
        audited = exercise(evidence, data, graph, k=k, leaf_size=5, **options)
        assert audited.router.depth >= 1

    holds()
    evidence.require("an internal root", CROSSING, Code.DROP_TOO_SMALL, Code.SHUFFLER_TOO_LONG)


@statement("Property 3.1", "Theorem 3.2", "§A construction", "Corollary 3.4")
@profiles
@pytest.mark.parametrize("construction", get_args(Construction))
def test_built_hierarchies_of_two_levels(profile, construction, evidence):
    @examples(2)
    @given(expanders(min_vertices=24, max_vertices=36), st.data())
    def holds(graph, data):
        options = {"profile": profile, "construction": construction}
        exercise(evidence, data, graph, load=6, k=2, leaf_size=6, **options)

    holds()
    evidence.require("two levels", CROSSING, "real tokens crossing at level 1")


def test_the_defaults_give_an_internal_root_from_32_vertices(evidence):
    @examples(3)
    @given(expanders(min_vertices=32, max_vertices=60), st.data())
    def holds(graph, data):
        assert exercise(evidence, data, graph).router.depth == 1

    holds()
    evidence.require(CROSSING)


@statement("Lemma 6.5")
def test_a_root_that_is_a_leaf(evidence):
    @given(expanders(max_vertices=31), st.data())
    def holds(graph, data):
        assert exercise(evidence, data, graph).router.depth == 0

    holds()
    evidence.require()


@statement("Lemma 3.5", "Definition A.1", "Theorem 3.2")
@pytest.mark.parametrize("construction", get_args(Construction))
def test_psi_leaves_a_sparse_cut_out_of_the_root(construction, evidence):
    @examples(3)
    @given(with_a_tail(), st.data())
    def holds(tailed, data):
        options = {"psi": 0.9, "profile": "tight", "construction": construction}
        exercise(evidence, data, tailed[0], k=3, leaf_size=6, **options)

    holds()
    evidence.require("W ≠ V", "an internal root", CROSSING, Code.SPARSE_CUT_NOT_SPARSE)


@statement("Definition A.1")
@pytest.mark.parametrize("construction", get_args(Construction))
@examples(5)
@given(
    ids=st.permutations(range(48)),
    half=regular_expanders(min_vertices=24, max_vertices=24, degree=6),
)
def test_psi_refuses_two_expanders_joined_by_an_edge_however_their_ids_mingle(
    construction, ids, half
):
    sides = [dict(zip(half.vertices, side, strict=True)) for side in (ids[:24], ids[24:])]
    edges = [(side[u], side[v]) for side in sides for u, v in half.edges]
    with pytest.raises(NotAnExpanderError) as refusal:
        Router(Graph.of(ids, [*edges, (ids[0], ids[-1])]), psi=0.5, construction=construction)
    assert refusal.value.sparsity <= 0.5
    assert len(refusal.value.cut) >= 16


@statement("Definition 4.2", "Definition 4.3", "§4 marker rewriting", "§6 Task 2 algorithm")
@statement("§6 Task 3 algorithm", "§6.1 portals", "§6.1 dispersal step", "§6.2 portal routing")
@statement("§6.3 merge", "Lemma 6.2", "Corollary 6.3", "Lemma 6.5", "Lemma 6.6", "Lemma 6.7")
@statement("Lemma D.1", "Lemma D.2", "§D Task 1'", "§D all-to-best map", "Lemma 3.5")
@statement("Theorem 5.6", "§F ExpanderSorting", "§C all-to-best route", "§C vertex ranks")
@statement("§C sorting network")
@profiles
def test_two_levels_at_every_limit_at_once(profile, evidence):
    @examples(2 if profile == "paper" else 5)
    @given(hierarchies(min_vertices=36, levels=2, k=3, limits=get_args(Limit)), st.data())
    def holds(case, data):
        exercise(evidence, data, case.graph, hierarchy=case.hierarchy, profile=profile)

    holds()
    evidence.require(
        "bad nodes", "W ≠ V", "two levels", CROSSING, "real tokens crossing at level 1"
    )


@statement("Property 3.1")
@pytest.mark.parametrize("limit", get_args(Limit))
def test_each_limit(limit, evidence):
    @examples(3)
    @given(hierarchies(min_vertices=9, max_vertices=27, limits=[limit]), st.data())
    def holds(case, data):
        player = data.draw(st.sampled_from(["best", "farthest"]))
        options = {"hierarchy": case.hierarchy, "profile": "tight", "cut_player": player}
        exercise(evidence, data, case.graph, **options)

    holds()
    evidence.require("an internal root", CROSSING)


@statement("Definition 4.3", "§6.3 merge")
def test_the_smallest_hierarchies_double_their_dummies(evidence):
    @examples(8)
    @given(hierarchies(max_vertices=9, k=2), st.sampled_from(get_args(Profile)), st.data())
    def holds(case, profile, data):
        exercise(evidence, data, case.graph, hierarchy=case.hierarchy, profile=profile)

    holds()
    evidence.require("doubled dummies")


@statement("Definition 4.3")
def test_every_kind_of_demand_into_every_part(evidence):
    @examples(5)
    @given(hierarchies(min_vertices=24, k=3, levels=1, limits=["uneven parts"]), st.data())
    def holds(case, data):
        audited = AuditedRouter(case.graph, hierarchy=case.hierarchy, profile="tight")
        for kind in get_args(DemandKind):
            audited.route(data.draw(demands(case.graph, kind=kind)))
        for part in case.hierarchy.root.parts:
            audited.route(data.draw(demands(case.graph, kind="into one part", part=members(part))))
        evidence.add(audited.findings(), audited.reached)

    holds()
    evidence.require(CROSSING)


@statement("§3 leaf trimming", "Definition 5.4")
def test_a_supplied_hierarchy_is_trimmed_and_keeps_its_shufflers(evidence):
    @examples(8)
    @given(hierarchies(min_vertices=16, k=3, levels=2), st.integers(2, 5), st.data())
    def holds(case, leaf_size, data):
        options = {"profile": "tight", "leaf_size": leaf_size}
        first = Router(case.graph, hierarchy=case.hierarchy, **options)
        again = exercise(evidence, data, case.graph, hierarchy=first.hierarchy, **options).router
        assert again.hierarchy == first.hierarchy
        assert again.route(mirrored(case.graph, 1)) == first.route(mirrored(case.graph, 1))

    holds()
    evidence.require()


def test_walks_with_their_loops_are_valid_and_hold_the_erased_ones(evidence):
    @examples(8)
    @given(hierarchies(min_vertices=8, max_vertices=18, k=3), st.data())
    def holds(case, data):
        audited = AuditedRouter(case.graph, hierarchy=case.hierarchy, profile="tight")
        for ask, tokens in (
            (audited.route, data.draw(demands(case.graph, kind="permutation"))),
            (audited.sort, data.draw(keyed_tokens(case.graph))),
        ):
            erased, whole = ask(tokens), ask(tokens, keep_loops=True)
            assert erased.ledger == whole.ledger
            for path, walk in zip(erased.walks, whole.walks, strict=True):
                assert path[-1] == walk[-1]
                assert len(set(path)) == len(path)
                assert set(pairwise(path)) <= set(pairwise(walk))
                assert len(walk) - 1 <= whole.ledger.measured
        evidence.add(audited.findings())

    holds()
    evidence.require()


@examples(5)
@given(regular_expanders(min_vertices=16, max_vertices=30), st.data())
def test_only_the_order_of_the_ids_matters(graph, data):
    rank = {v: i for i, v in enumerate(graph.vertices)}
    compact = Graph.of(rank.values(), [(rank[u], rank[v]) for u, v in graph.edges])
    pairs = data.draw(demands(graph, kind="full load"))
    options = {"k": 3, "leaf_size": 5, "profile": "tight"}
    scattered = Router(graph, **options).route(pairs)
    consecutive = Router(compact, **options).route([(rank[u], rank[v]) for u, v in pairs])
    assert tuple(tuple(rank[v] for v in walk) for walk in scattered.walks) == consecutive.walks
    assert scattered.ledger == consecutive.ledger
