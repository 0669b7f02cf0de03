"""Small graphs and demands for the reference's tests."""

import random
from itertools import combinations, pairwise

import networkx as nx
from hypothesis import strategies as st

from expander_routing import Graph


def simple(graph):
    return Graph.of(graph.nodes, graph.edges)


def as_networkx(graph):
    result = nx.Graph(graph.edges)
    result.add_nodes_from(graph.vertices)
    return result


def regular(n, degree=4, seed=1):
    return simple(nx.random_regular_graph(degree, n, seed=seed))


def permutation(vertices, seed=1):
    destinations = list(vertices)
    random.Random(seed).shuffle(destinations)
    return list(zip(vertices, destinations, strict=True))


def assert_delivered(graph, demands, walks):
    assert [(walk[0], walk[-1]) for walk in walks] == list(demands)
    known = graph if isinstance(graph, nx.Graph) else as_networkx(graph)
    assert all(known.has_edge(u, v) for walk in walks for u, v in pairwise(walk))


@st.composite
def connected_graphs(draw, least=2, most=9):
    """Any connected graph: a tree, and some more edges."""
    n = draw(st.integers(least, most))
    tree = [(draw(st.integers(0, v - 1)), v) for v in range(1, n)]
    more = draw(st.lists(st.sampled_from(list(combinations(range(n), 2))), max_size=2 * n))
    return Graph.of(range(n), tree + more)


@st.composite
def walks_in(draw, graph, longest=8):
    walk = [draw(st.sampled_from(graph.vertices))]
    for _ in range(draw(st.integers(0, longest))):
        walk.append(draw(st.sampled_from(graph.neighbours[walk[-1]])))
    return tuple(walk)
