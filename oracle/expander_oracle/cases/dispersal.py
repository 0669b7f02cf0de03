"""When the outcome of a dispersal is right.

On a small node §6.1's rule need not meet Definition 6.1 (erratum 21), and another algorithm may
meet the definition without following the rule. So an outcome is right if it does either.
"""

from collections.abc import Sequence
from functools import reduce

from expander_invariants.codes import Code
from expander_invariants.dispersal.counts import Table, by_the_rule, check_dispersed, table_faults
from expander_invariants.findings import Finding
from expander_invariants.judging import failed, fault, first, provided
from expander_invariants.shuffler.potential import natural_matching
from expander_invariants.tally import summarise
from expander_oracle.cases import premises
from expander_oracle.cases.records import Case


def check_outcome(case: Case, ends: Sequence[int]) -> list[Finding]:
    y = premises.root_cluster(case)
    strays = (
        fault(f"token {token} ends at {v}, which is in no part", token=token)
        for token, v in enumerate(ends)
        if v not in y.parts.index
    )
    if failed(inside := first(Code.NOT_DISPERSED, strays)):
        return [inside]
    starts, marks = [at for at, _ in case.tokens], [mark for _, mark in case.tokens]
    before: Table = y.parts.count(starts, marks)
    after = y.parts.count(ends, marks)
    [dispersed] = summarise(check_dispersed(after, y.parts.size))
    if not failed(dispersed):
        return [dispersed]

    shuffler = premises.given_hierarchy(case).root.shuffler
    ruled = reduce(by_the_rule, (natural_matching(y, paths) for paths in shuffler), before)
    if not failed(*check_dispersed(ruled, y.parts.size)):
        return [dispersed]
    return [
        first(Code.STEP_RULE, table_faults(after, ruled, "the rule gives")),
        provided(False, "counts that §6.1's rule disperses", dispersed),
    ]
