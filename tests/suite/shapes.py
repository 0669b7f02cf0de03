"""Graphs with a sparse cut, which the public strategies never give."""

from itertools import combinations

from hypothesis import strategies as st

from expander_invariants.strategies import regular_expanders
from expander_routing import Graph


@st.composite
def with_a_tail(draw):
    """An expander, with a clique on up to a quarter of the IDs hanging from it by one edge."""
    body = draw(regular_expanders(min_vertices=24, max_vertices=36, degree=6))
    size = draw(st.integers(7, 8))
    ids = draw(st.permutations(range(len(body.vertices) + size)))
    tail, renamed = sorted(ids[:size]), dict(zip(body.vertices, ids[size:], strict=True))
    edges = [(renamed[u], renamed[v]) for u, v in body.edges]
    return Graph.of(ids, [*edges, *combinations(tail, 2), (ids[0], ids[-1])]), tail
