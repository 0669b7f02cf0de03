"""Counterexamples to Theorem 5.6 and Appendix C."""

from collections.abc import Iterator, Sequence
from itertools import chain
from math import inf

from expander_proofs.counterexamples.networks import (
    BATCHER_ON_FOUR,
    Blocks,
    Network,
    is_sorted,
    merge_split,
    padded,
    transposition_network,
)
from expander_proofs.engine.arguments import Counterexample, Step, fails
from expander_routing.statements import statement


def sort_through_best(blocks: Blocks, best: int, load: int) -> Blocks:
    """The repaired sort: rank r goes to wire ⌊r/c⌋, and wires are padded to cL tokens."""
    c = -(-len(blocks) // best)
    wires = [padded([*chain(*blocks[w * c : (w + 1) * c])], c * load) for w in range(best)]
    wires = merge_split(wires, transposition_network(best))
    shares = (wires[r // c][r % c * load :][:load] for r in range(len(blocks)))
    return [[key for key in share if key != inf] for share in shares]


@statement("Theorem 5.6")
def sorting_steps() -> Iterator[Step]:
    def along_the_matching(repaired: bool) -> str | None:
        # X = {1, 2}, and vertex 3 is matched to vertex 1.
        held: Blocks = [[10], [20], [30]]
        first, second = merge_split([held[0] + held[2], held[1]], [(0, 1)])
        printed = [[[stays], second, [leaves]] for stays, leaves in (first, first[::-1])]
        outcomes = [sort_through_best(held, best=2, load=1)] if repaired else printed
        return None if any(map(is_sorted, outcomes)) else f"the possible outcomes are {outcomes}"

    def unequal_blocks(repaired: bool) -> str | None:
        blocks: Blocks = [[1], [1], [0], [0, 0]]
        wires = [padded(block, 2) for block in blocks] if repaired else blocks
        after = merge_split(wires, BATCHER_ON_FOUR)
        return None if is_sorted(after) else f"Batcher's network turns {blocks} into {after}"

    yield fails(
        "moving X′ onto X, sorting X and moving back sorts X*",
        Counterexample(along_the_matching),
        erratum=10,
    )
    yield fails("merge-split sorts blocks of unequal sizes", Counterexample(unequal_blocks), 11)


def network_comparisons(tags: Sequence[int], network: Network) -> list[tuple[int, int]]:
    wires, compared = list(tags), []
    for low, high in network:
        wires[low], wires[high] = sorted((wires[low], wires[high]))
        compared.append((wires[low], wires[high]))
    return compared


def _insertion_comparisons(tags: Sequence[int]) -> list[tuple[int, int]]:
    done: list[int] = []
    compared = []
    for tag in tags:
        place = len(done)
        while place > 0:
            smaller, larger = sorted((done[place - 1], tag))
            compared.append((smaller, larger))
            if larger == tag:
                break
            place -= 1
        done.insert(place, tag)
    return compared


def unchained(tags: Sequence[int], compared: Sequence[tuple[int, int]]) -> list[int]:
    """The tags, all of one key, without a chain of comparisons in time to the least of them."""
    reached = {min(tags)}
    for smaller, larger in reversed(compared):
        if smaller in reached:
            reached.add(larger)
    return sorted(set(tags) - reached)


def _broken_chain(repaired: bool) -> str | None:
    tags = (1, 2, 3)
    in_network = network_comparisons(tags, transposition_network(3))
    compared = in_network if repaired else _insertion_comparisons(tags)
    lost = unchained(tags, compared)
    return f"insertion sort compares {compared}, so tags {lost} have no chain" if lost else None


@statement("Property C.1")
def chain_of_comparisons() -> Iterator[Step]:
    yield fails(
        "every comparison sort chains each token to the least tag, in order of time",
        Counterexample(_broken_chain),
        erratum=13,
    )


@statement("Lemma F.2")
def propagation_by_any_sort() -> Iterator[Step]:
    yield fails(
        "reverting any comparison sort brings the least tag's value to every token of its key",
        Counterexample(_broken_chain),
        erratum=38,
    )


def _ranks(keys: Sequence[tuple[int, ...]]) -> list[int]:
    return [sum(other < key for other in set(keys)) for key in keys]


def serial_numbers(keys: Sequence[int], repaired: bool) -> list[int]:
    """The rank by (key, tag), less the group's least such rank, or else less the key's own rank."""
    ranks = _ranks([(key, tag) for tag, key in enumerate(keys)])
    propagated = [ranks[keys.index(key)] for key in keys]
    offsets = propagated if repaired else _ranks([(key,) for key in keys])
    return [rank - offset for rank, offset in zip(ranks, offsets, strict=True)]


@statement("Corollary 5.9")
def second_ranking() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        keys = [5, 5, 9]
        found = serial_numbers(keys, repaired)
        inside = all(0 <= serial < keys.count(key) for key, serial in zip(keys, found, strict=True))
        return None if inside else f"the keys {keys} get the serial numbers {found}"

    yield fails("subtracting a second ranking, by key, serializes", Counterexample(run), erratum=14)
