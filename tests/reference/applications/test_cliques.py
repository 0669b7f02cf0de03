from fractions import Fraction
from itertools import combinations, takewhile

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from expander_invariants import check_cliques, expansion_bounds
from expander_routing.applications import list_cliques
from expander_routing.applications.decomposition import (
    decomposition_rounds,
    expander_decomposition,
    halving_conductance,
)
from expander_routing.errors import ParameterError
from expander_routing.records.ledger import Phase
from tests.budget import examples
from tests.reference.applications.support import SMALL, any_graphs, assert_holds
from tests.reference.samples import as_networkx, simple

pytestmark = pytest.mark.statement("Corollary 1.4")


def by_networkx(network, size):
    small = takewhile(lambda clique: len(clique) <= size, nx.enumerate_all_cliques(network))
    return tuple(sorted(tuple(sorted(clique)) for clique in small if len(clique) == size))


@examples(80)
@given(any_graphs(16), st.sampled_from([3, 4, 5, 6, 2, 1]), st.sampled_from([None, 0.3, 0.6, 0.99]))
def test_the_cliques_are_networkxs(graph, size, phi):
    cliques = list_cliques(graph, size, phi=phi).cliques
    assert cliques == by_networkx(as_networkx(graph), size)
    assert_holds(check_cliques(graph, size, cliques))


@examples(8)
@given(any_graphs(7), st.integers(3, 4))
def test_clusters_may_have_deep_hierarchies(graph, size):
    assert list_cliques(graph, size, **SMALL).cliques == by_networkx(as_networkx(graph), size)


@pytest.mark.parametrize("size", [3, 4])
def test_a_clique_with_no_edge_in_any_cluster_waits_for_the_next_decomposition(size):
    network = nx.disjoint_union_all([nx.complete_graph(7)] * 4)
    network.add_edges_from(combinations([0, 7, 14, 21], 2))
    result = list_cliques(network, size, phi=0.1)
    assert result.clusters == (4, 1)
    assert result.cliques == by_networkx(network, size)


def test_a_cluster_learns_an_edge_between_two_outsiders():
    network = nx.disjoint_union_all([nx.complete_graph(8)] * 3)
    network.add_edges_from(combinations([0, 1, 8, 16], 2))
    result = list_cliques(network, 4, phi=0.1)
    assert result.clusters[0] == 3
    assert (0, 1, 8, 16) in result.cliques
    assert result.cliques == by_networkx(network, 4)


def test_components_work_side_by_side():
    one = list_cliques(nx.complete_graph(4), 4).ledger
    two = list_cliques(nx.disjoint_union_all([nx.complete_graph(4)] * 2), 4).ledger
    assert two.measured == one.measured > 0
    bases = {charge.phase: charge.basis for charge in two.charges}
    assert bases[Phase.DECOMPOSITION] == "cited"
    assert bases[Phase.LOAD_GUESS] == bases[Phase.TOPOLOGY] == bases[Phase.LEAF] == "measured"


def test_names_come_back():
    network = nx.florentine_families_graph()
    assert list_cliques(network, 3).cliques == by_networkx(network, 3)


def test_a_size_beyond_the_graph_costs_nothing():
    result = list_cliques(nx.complete_graph(4), 10**12)
    assert (result.cliques, result.ledger.charges) == ((), ())


@pytest.mark.parametrize(
    "arguments",
    [{"size": 0}, {"size": 3.0}, {"phi": 1.0}, {"phi": "1/2"}, {"phi": float("nan")}, {"k": 1}],
)
def test_bad_parameters_are_refused(arguments):
    with pytest.raises(ParameterError):
        list_cliques(nx.path_graph(2), **{"size": 3} | arguments)


@examples(30)
@given(any_graphs(30, connected=True).filter(lambda graph: graph.edges))
def test_the_clusters_are_disjoint_connected_and_keep_half_of_the_edges(graph):
    clusters = expander_decomposition(graph, halving_conductance(graph))
    members = [v for cluster in clusters for v in cluster.vertices]
    assert len(set(members)) == len(members)
    assert 2 * sum(len(cluster.edges) for cluster in clusters) >= len(graph.edges)
    for cluster in clusters:
        assert cluster == simple(as_networkx(graph).subgraph(cluster.vertices))
        assert nx.is_connected(as_networkx(cluster))


def test_the_default_conductance_parts_a_ring_of_cliques_into_expanders():
    graph = simple(nx.ring_of_cliques(4, 10))
    phi = halving_conductance(graph)
    clusters = expander_decomposition(graph, phi)
    assert phi == Fraction(1, 36)
    assert [cluster.vertices[0] for cluster in clusters] == [0, 10, 20, 30]
    assert all(expansion_bounds(c, measure="conductance").lower > phi for c in clusters)


def test_the_cited_rounds_are_n_to_the_one_minus_two_over_k():
    assert [decomposition_rounds(n, 3) for n in (27, 28)] == [3, 4]
    assert decomposition_rounds(100, 4) == 10
