"""Counterexamples to meeting in the middle: sorts that should put each token beside its dummy."""

from collections.abc import Iterator, Sequence
from math import inf

from expander_proofs.counterexamples.networks import packed
from expander_proofs.engine.arguments import Counterexample, Step, fails
from expander_routing.statements import statement


def interleaved_keys(tokens: int, first_dummy: int, real_offset: int) -> list[float]:
    """One mark's keys: 2·SID + `real_offset` for SID from 0, and 2j for j from `first_dummy`."""
    real = [2 * serial + real_offset for serial in range(tokens)]
    return [*real, *(2 * j for j in range(first_dummy, first_dummy + tokens))]


def unpaired(keys: Sequence[float], fillers: Sequence[float], capacity: int) -> str | None:
    """A vertex that ends with unequal numbers of odd keys (real) and even keys (dummies)."""
    for block in packed([*keys, *fillers], capacity):
        tokens = [key for key in block if key not in fillers]
        if 2 * sum(key % 2 for key in tokens) != len(tokens):
            return f"one vertex ends with the keys {block}, where odd keys are the real tokens"
    return None


@statement("Lemma 6.5")
def keys_at_a_leaf() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        keys = interleaved_keys(2, first_dummy=1, real_offset=1 if repaired else -1)
        return unpaired(keys, fillers=(), capacity=2)

    yield fails("the keys 2·SID − 1 and 2j, for j from 1, interleave", Counterexample(run), 26)


@statement("Lemma F.2")
def keys_of_the_fillers() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        keys = interleaved_keys(1, first_dummy=1, real_offset=1)
        return unpaired(keys, fillers=(inf, inf) if repaired else (0, 9), capacity=2)

    yield fails("fillers with any keys keep the pairs together", Counterexample(run), erratum=38)


@statement("§6.2 portal routing")
def tokens_that_stay() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        # Keys are portal groups. The token that stays takes its own part's index, 0.
        crossing, staying = [1.0, 2.0], [0.0]
        real = packed(crossing if repaired else crossing + staying, capacity=1)
        dummies = packed(crossing, capacity=1)
        return (
            None if real == dummies else f"the real tokens sort to {real}, the dummies to {dummies}"
        )

    yield fails("the two sorts line up when the tokens that stay join in", Counterexample(run), 23)
