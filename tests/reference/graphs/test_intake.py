import networkx as nx
import numpy as np
import pytest

from expander_routing import Graph, Router
from expander_routing.errors import GraphError
from expander_routing.graphs.intake import take_graph
from tests.reference.samples import assert_delivered, permutation


@pytest.mark.parametrize(
    "graph",
    [nx.margulis_gabber_galil_graph(3), nx.chordal_cycle_graph(7), nx.paley_graph(13)],
    ids=["margulis", "chordal cycle", "paley"],
)
def test_networkx_expanders_are_simplified_with_notes(graph):
    router, plain, loops = Router(graph), nx.Graph(graph), nx.number_of_selfloops(graph)
    edges = plain.number_of_edges() - nx.number_of_selfloops(plain)
    assert len(router.graph.edges) == edges
    assert f"merged {graph.number_of_edges() - loops - edges} parallel edges" in router.notes
    assert (f"dropped {loops} loops" in router.notes) == (loops > 0)
    assert ("ignored the directions of the edges" in router.notes) == graph.is_directed()
    demands = permutation(list(graph))
    assert_delivered(plain, demands, router.route(demands).walks)


@pytest.mark.parametrize(
    ("nodes", "ids"),
    [
        ([20, 3, 2**80], [20, 3, 2**80]),
        ([np.int64(5), np.int64(2)], [5, 2]),
        (["b", "a", "c"], [1, 0, 2]),
        ([4, -1, 10], [1, 0, 2]),
        ([(1, 0), (0, 10), (0, 2)], [2, 1, 0]),
        (["a", 1, (2,)], [0, 2, 1]),
    ],
)
def test_ids_do_not_depend_on_the_order_of_the_nodes(nodes, ids):
    for order in (nodes, nodes[::-1]):
        assert take_graph(nx.path_graph(order)).ids == dict(zip(nodes, ids, strict=True))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: take_graph(nx.Graph()), "no vertices"),
        (lambda: take_graph([(0, 1)]), "but got list"),
        (lambda: take_graph(Graph((0, 1), ((0, 2),))), "not a vertex"),
        (lambda: Graph.of([-1, 0], []), "non-negative"),
        (lambda: Graph.of([0], [(0, 0)]), "loop"),
        (lambda: Graph.of([0], [(0, 4)]), "names 4"),
    ],
)
def test_an_unusable_graph_is_refused(make, cause):
    with pytest.raises(GraphError, match=cause):
        make()
