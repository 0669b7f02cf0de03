"""Demands to route, and keys to sort."""

from collections.abc import Sequence
from itertools import compress
from typing import Literal, TypeVar, get_args

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from expander_invariants.strategies.graphs import LARGEST_ID
from expander_routing.records.graph import Graph
from expander_routing.records.quantities import Edge, Vertex

DemandKind = Literal["partial", "permutation", "full load", "into one part", "at home", "empty"]

_Token = TypeVar("_Token")


@st.composite
def demands(
    draw: st.DrawFn,
    graph: Graph,
    *,
    kind: DemandKind | None = None,
    max_load: int = 3,
    part: Sequence[Vertex] | None = None,
) -> tuple[Edge, ...]:
    """(source, destination) pairs, at most `max_load` of them from or to one vertex.

    For some L up to `max_load`, the kinds are:
        partial: any number of tokens, anywhere.
        permutation: every vertex sends one token and awaits one.
        full load: every vertex sends L and awaits L.
        into one part: every vertex of `part`, by default a run of consecutive IDs, awaits L.
            The tokens start bunched on consecutive IDs, or anywhere.
        at home: every vertex holds L tokens that are bound for itself.
        empty: no token.

    Without `kind` it draws one, and can shrink any of them by dropping tokens.
    """
    if kind not in (None, *get_args(DemandKind)):
        raise InvalidArgument(f"kind is one of {get_args(DemandKind)}, not {kind!r}")
    if part is not None and not (part and set(part) <= set(graph.vertices)):
        raise InvalidArgument("part must be a non-empty set of the graph's vertices")
    load = draw(_loads(max_load))
    seats = _seats(graph.vertices, load)
    sources: Sequence[Vertex] = seats
    destinations: Sequence[Vertex] = seats
    match kind or draw(st.sampled_from(get_args(DemandKind))):
        case "partial":
            sources, destinations = draw(_some_of(seats)), draw(st.permutations(seats))
        case "permutation":
            sources, destinations = graph.vertices, draw(st.permutations(graph.vertices))
        case "full load":
            destinations = draw(st.permutations(seats))
        case "into one part":
            destinations = _seats(sorted(set(part or draw(_runs(graph.vertices)))), load)
            start = draw(st.integers(0, len(seats) - 1))
            sources = draw(st.just(seats[start:] + seats[:start]) | st.permutations(seats))
        case "empty":
            sources = ()
    pairs = tuple(zip(sources, destinations, strict=False))
    return pairs if kind else _droppable(draw, pairs)


@st.composite
def keyed_tokens(
    draw: st.DrawFn, graph: Graph, *, max_load: int = 3
) -> tuple[tuple[Vertex, int], ...]:
    """(vertex, key) pairs, at most `max_load` to a vertex. Shrinks to few tokens with small keys.

    Keys lie within ±(2⁵³ − 1). They come from a few values, so that most tie, or from many, or
    they fall as the IDs rise.
    """
    seats = _seats(graph.vertices, draw(_loads(max_load)))
    at = draw(_some_of(seats) | st.just(seats))
    any_key = st.integers(-LARGEST_ID, LARGEST_ID) | st.sampled_from([-LARGEST_ID, LARGEST_ID])
    # Every way makes the same draws, so that shrinking can pass from one to another.
    pool = draw(st.lists(any_key, min_size=1, max_size=4, unique=True))
    keys = [draw(st.integers(-len(at), len(at))) for _ in at]
    match draw(st.sampled_from(["many", "few", "falling"])):
        case "few":
            keys = [pool[key % len(pool)] for key in keys]
        case "falling":
            keys = [-v for v in at]
    return _droppable(draw, tuple(zip(at, keys, strict=True)))


def _loads(max_load: int) -> st.SearchStrategy[int]:
    if max_load < 1:
        raise InvalidArgument(f"max_load must be at least 1, but is {max_load}")
    return st.integers(1, max_load)


def _seats(vertices: Sequence[Vertex], load: int) -> list[Vertex]:
    return [v for v in vertices for _ in range(load)]


def _droppable(draw: st.DrawFn, tokens: tuple[_Token, ...]) -> tuple[_Token, ...]:
    """All or nearly all of the tokens, drawn so that shrinking can drop any one of them."""
    whole = draw(st.integers(0, 3))
    kept = [draw(st.integers(0, 31)) for _ in tokens]
    return tokens if whole else tuple(compress(tokens, kept))


@st.composite
def _some_of(draw: st.DrawFn, seats: Sequence[Vertex]) -> Sequence[Vertex]:
    return draw(st.permutations(seats))[: draw(st.integers(0, len(seats)))]


@st.composite
def _runs(draw: st.DrawFn, vertices: Sequence[Vertex]) -> Sequence[Vertex]:
    """One of the blocks that Appendix A would cut the IDs into, for k from 2 to 4."""
    k = draw(st.integers(2, 4))
    i = draw(st.integers(0, k - 1))
    return vertices[i * len(vertices) // k : (i + 1) * len(vertices) // k] or vertices[:1]
