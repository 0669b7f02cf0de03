"""§6.3: merging the real tokens' dispersed configuration with the dummies', inside one part."""

from collections.abc import Sequence

from attrs import frozen

from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Token
from expander_routing.records.quantities import Load, Vertex
from expander_routing.sorting.meeting import meet_by_one_sort
from expander_routing.sorting.primitives import aggregate, serialize
from expander_routing.sorting.sort import Sorter
from expander_routing.statements import statement


@frozen
class Census:
    """N_j as each dummy learns it, and the vertices of real tokens whose mark lacks dummies."""

    needed: list[int]
    short: list[Vertex]


@statement("Lemma 6.4")
def take_census(
    run: Run, sorter: Sorter, real: Sequence[Token], dummies: Sequence[Token], load: Load
) -> Census:
    """Tests Lemma 6.4's conclusion, |T_ij| ≤ |T′_ij|, which can fail on a small node.

    A dummy subtracts this part's dummies of its mark, not all 2L|X*_j| of them (erratum 25).
    """

    def count(tokens: Sequence[Token]) -> list[int]:
        return aggregate(run, sorter, [z.at for z in tokens], [(z.mark,) for z in tokens], load)

    both = count([*real, *dummies])
    return Census(
        [total - own for total, own in zip(both[len(real) :], count(dummies), strict=True)],
        [z.at for z, total, own in zip(real, both, count(real), strict=False) if 2 * own > total],
    )


@statement("§6.3 merge")
def merge(
    run: Run,
    sorter: Sorter,
    real: Sequence[Token],
    dummies: Sequence[Token],
    census: Census,
    load: Load,
) -> list[Token]:
    """Brings each real token to a dummy of its own with the same mark. Returns those dummies.

    L bounds the real tokens and dummies together at a vertex.
    """

    def keyed(tokens: Sequence[Token]) -> list[tuple[int, int]]:
        serials = serialize(run, sorter, [z.at for z in tokens], [(z.mark,) for z in tokens], load)
        return [(z.mark, sid) for z, sid in zip(tokens, serials, strict=True)]

    keys, dummy_keys = keyed(real), keyed(dummies)
    kept = [d for d, (_, sid) in enumerate(dummy_keys) if sid < census.needed[d]]
    targets, target_keys = [dummies[d].at for d in kept], [dummy_keys[d] for d in kept]
    partners = meet_by_one_sort(run, sorter, real, keys, targets, target_keys, load)
    return [dummies[kept[p]] for p in partners]
