from math import log2, sqrt

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from expander_invariants import check_route, check_split_route
from expander_invariants.strategies import demands, expanders
from expander_routing import Router
from expander_routing.applications import route_once
from expander_routing.applications.single_instance import balanced_branching
from expander_routing.records.ledger import Phase
from tests.budget import examples
from tests.reference.applications.support import assert_holds
from tests.reference.samples import regular, simple

pytestmark = pytest.mark.statement("Corollary 1.2")


@examples(20)
@given(expanders(max_vertices=40), st.data())
def test_one_instance_pays_for_the_preprocessing_too(graph, data):
    tokens = data.draw(demands(graph))
    delivery = route_once(graph, tokens)
    assert_holds(check_route(graph, tokens, delivery.walks, load=delivery.load))
    router = Router(graph, k=balanced_branching(len(graph.vertices)), profile="tight")
    query = router.route(tokens).ledger
    assert delivery.ledger.measured == router.preprocessing.measured + query.measured
    assert delivery.ledger.cited == router.preprocessing.cited


def test_a_lower_leaf_size_makes_the_root_split():
    graph = regular(32)
    tokens = [(v, 31 - v) for v in graph.vertices]
    delivery = route_once(graph, tokens, leaf_size=4)
    assert Phase.CROSSING in {charge.phase for charge in delivery.ledger.charges}
    assert_holds(check_route(graph, tokens, delivery.walks))


@pytest.mark.parametrize("n", [1, 2, 6])
def test_on_the_split_each_edge_may_bring_a_token(n):
    graph = simple(nx.star_graph(n - 1))
    tokens = [(v, 0) for v in range(1, n)]
    delivery = route_once(graph, tokens, split=True, load=1)
    assert_holds(check_split_route(graph, tokens, delivery.walks))


@pytest.mark.parametrize("bits", [4, 10, 16, 64, 1000])
def test_k_is_n_to_the_papers_epsilon(bits):
    epsilon = sqrt(log2(bits) / bits)
    assert log2(balanced_branching(2**bits)) == pytest.approx(epsilon * bits, abs=1)


def test_the_root_is_a_leaf_below_two_to_the_190():
    assert all(balanced_branching(2**bits) ** 5 > 2**bits for bits in range(190))
    assert balanced_branching(2**190 - 1) ** 5 == 2**190
    assert all(2 <= balanced_branching(n) <= max(2, n) for n in range(1, 200))
