"""Small graphs and hierarchies that are written out, so that they owe nothing to the reference."""

from itertools import combinations, pairwise

from expander_routing import Graph, Hierarchy, Node, Part


def clique(n):
    return Graph.of(range(n), combinations(range(n), 2))


def path(n):
    return Graph.of(range(n), pairwise(range(n)))


def cycle(n):
    return Graph.of(range(n), pairwise([*range(n), 0]))


def hypercube(dimension):
    vertices = range(2**dimension)
    return Graph.of(vertices, [(v, v ^ 1 << bit) for v in vertices for bit in range(dimension)])


def part(good, bad=(), parts=()):
    """A part of a node whose H_X is complete. The good child's is complete too."""
    node = Node(tuple(good), tuple(combinations(good, 2)), tuple(parts))
    return Part(node, tuple(bad), tuple(zip(bad, reversed(good), strict=False)))


def split(k, *sizes):
    """A complete graph, and a hierarchy with leaves of these sizes."""
    borders = [sum(sizes[:i]) for i in range(len(sizes) + 1)]
    parts = tuple(part(range(start, end)) for start, end in pairwise(borders))
    return clique(sum(sizes)), Hierarchy(k, Node(tuple(range(sum(sizes))), parts=parts))


# In K₇: W = {0, …, 5}, with the good children {0, 1} and {3, 4} and the bad vertices 2 and 5.
# With n′ = 3, one perfect matching between the parts mixes exactly.
K7 = clique(7)
ACROSS = ((0, 3), (1, 4), (2, 5))
ROOT = Node(tuple(range(6)), (), (part((0, 1), (2,)), part((3, 4), (5,))), (ACROSS,))
HIERARCHY = Hierarchy(2, ROOT, ((6, 0),))
