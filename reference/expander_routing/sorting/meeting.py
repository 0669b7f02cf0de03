"""Meeting in the middle: sorting pairs each token with a dummy, which then takes it home."""

from collections.abc import Sequence

from expander_routing.congest.moves import retrace
from expander_routing.congest.run import Run
from expander_routing.congest.tokens import Token
from expander_routing.records.quantities import Key, Load, Vertex
from expander_routing.sorting.sort import Sorter, expander_sort


def meet_by_two_sorts(
    run: Run,
    sorter: Sorter,
    tokens: Sequence[Token],
    keys: Sequence[Key],
    targets: Sequence[Vertex],
    target_keys: Sequence[Key],
    load: Load,
) -> None:
    """§6.2: the p-th token in order of keys goes to the p-th target in order of target keys.

    L bounds both the tokens and the targets at one vertex, so the sorts line up (erratum 23).
    """
    order = expander_sort(run, sorter, tokens, keys, load).order
    start = run.clock
    dummies = run.create(targets)
    dummy_order = expander_sort(run, sorter, dummies, target_keys, load).order
    guides = [dummies[d] for d in dummy_order[: len(order)]]
    retrace(run, sorter.site.host, [tokens[z] for z in order], guides, range(start, run.clock))


def meet_by_one_sort(
    run: Run,
    sorter: Sorter,
    tokens: Sequence[Token],
    keys: Sequence[Key],
    targets: Sequence[Vertex],
    target_keys: Sequence[Key],
    load: Load,
) -> list[int]:
    """§6.3 and Lemma 6.5: each token goes to the target with its key. Returns their indices.

    Keys are distinct, and each occurs on both sides. L bounds tokens and targets together. With
    an even capacity, a token and its dummy end side by side on one vertex (errata 26 and 27).
    """
    start = run.clock
    dummies = run.create(targets)
    interleaved = [(*key, 0) for key in keys] + [(*key, 1) for key in target_keys]
    even = Load(load + load % 2)
    order = expander_sort(run, sorter, [*tokens, *dummies], interleaved, even).order
    met = dict(zip(order[::2], order[1::2], strict=True))
    partners = [met[z] - len(tokens) for z in range(len(tokens))]
    guides = [dummies[d] for d in partners]
    retrace(run, sorter.site.host, tokens, guides, range(start, run.clock))
    return partners
