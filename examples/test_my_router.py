"""Testing your own router in your own pytest suite: `pytest examples/test_my_router.py`."""

import networkx as nx

from expander_oracle import assert_conforms


def my_router(case):
    """Takes a case and returns its answer, both as JSON data."""
    graph = nx.Graph(case["graph"]["edges"])
    graph.add_nodes_from(case["graph"]["vertices"])
    return {"walks": [nx.shortest_path(graph, z["at"], z["to"]) for z in case["tokens"]]}


def test_my_router():
    assert_conforms(my_router, "route")
