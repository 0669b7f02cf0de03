"""§5.2: ranking, propagation, serialization and aggregation, behind one protocol.

Tokens are given as parallel sequences, and a token's tag is its index. No token moves.
"""

from collections.abc import Sequence
from typing import Protocol

from expander_routing.congest.run import Run
from expander_routing.records.quantities import Key, Load, Vertex
from expander_routing.records.trace import Primitive, PrimitiveComputed
from expander_routing.sorting.by_definition import ByDefinition
from expander_routing.sorting.by_sorting import BySorting
from expander_routing.sorting.sort import Sorter
from expander_routing.statements import statement


class Primitives(Protocol):
    """The four primitives for tokens at fixed vertices of X*, at most L to a vertex."""

    def rank(self, keys: Sequence[Key]) -> list[int]: ...

    def propagate(self, keys: Sequence[Key], values: Sequence[int]) -> list[int]: ...

    def serialize(self, keys: Sequence[Key]) -> list[int]: ...

    def aggregate(self, keys: Sequence[Key]) -> list[int]: ...


@statement("Theorem 5.7")
def rank(
    run: Run, sorter: Sorter, at: Sequence[Vertex], keys: Sequence[Key], load: Load
) -> list[int]:
    """For each token, the number of distinct keys below its own."""
    return _compute("rank", run, sorter, at, keys, (), load)


@statement("Lemma 5.8")
def propagate(
    run: Run,
    sorter: Sorter,
    at: Sequence[Vertex],
    keys: Sequence[Key],
    values: Sequence[int],
    load: Load,
) -> list[int]:
    """For each token, the value of the first token with its key."""
    return _compute("propagate", run, sorter, at, keys, values, load)


@statement("Corollary 5.9")
def serialize(
    run: Run, sorter: Sorter, at: Sequence[Vertex], keys: Sequence[Key], load: Load
) -> list[int]:
    """For each token, SID: the number of earlier tokens with its key."""
    return _compute("serialize", run, sorter, at, keys, (), load)


@statement("Corollary 5.10")
def aggregate(
    run: Run, sorter: Sorter, at: Sequence[Vertex], keys: Sequence[Key], load: Load
) -> list[int]:
    """For each token, Count: the number of tokens with its key."""
    return _compute("aggregate", run, sorter, at, keys, (), load)


def _compute(
    primitive: Primitive,
    run: Run,
    sorter: Sorter,
    at: Sequence[Vertex],
    keys: Sequence[Key],
    values: Sequence[int],
    load: Load,
) -> list[int]:
    start = run.clock
    implementation: Primitives
    if run.primitives == "sorting" or run.recording:
        implementation = BySorting(run, sorter, at, load)
    else:
        implementation = ByDefinition(run, sorter, load)
    match primitive:
        case "rank":
            results = implementation.rank(keys)
        case "propagate":
            results = implementation.propagate(keys, values)
        case "serialize":
            results = implementation.serialize(keys)
        case "aggregate":
            results = implementation.aggregate(keys)
    if run.observer:
        run.observer(
            PrimitiveComputed(
                sorter.site.address,
                primitive,
                load,
                tuple(at),
                tuple(keys),
                tuple(values),
                tuple(results),
                run.since(start),
            )
        )
    return results
