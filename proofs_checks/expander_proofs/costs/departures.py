"""What the extra factors of Batcher's network, erratum 19 and erratum 40 do to the theorems."""

from collections.abc import Iterator

from sympy import Expr, S, log, oo

from expander_proofs.costs.growth import (
    STEPS,
    level_factor,
    ln_n,
    log_rounds,
    p,
    power_of_log,
    power_of_n,
    when_balanced,
)
from expander_proofs.costs.recurrences import Cost
from expander_proofs.costs.theorems import QUERY_POWER
from expander_proofs.engine.arguments import Identity, Induction, Step, at_most, holds
from expander_proofs.formulas import DEPTH, ITERATIONS, MOST_PARTS, SIZE_FOR_DISPERSAL
from expander_proofs.symbols import counts, eps, h, k, lam, n, nonnegative, t
from expander_routing.statements import statement

# Batcher's network on 2^m wires.
(m,) = counts("m")
BITONIC_LAYERS = m * (m + 1) / 2


def _still_standing(
    change: str, factor: Expr, slowdown: Expr, power: Expr, constant: Expr, erratum: int | None
) -> Iterator[Step]:
    query, once = (log_rounds(cost, factor, slowdown) for cost in (Cost.TASK_1, Cost.PRE_TASK_1))
    yield holds(
        f"with {change}, a query is at most L·(ln n)^({power} + o(1))",
        power_of_log(query, power),
        erratum,
    )
    yield holds("preprocessing is still n^(pε + o(1))", power_of_n(once, p * eps), erratum)
    yield holds(
        f"and Corollary 1.2 holds with the constant {constant}".replace("*", ""),
        when_balanced(once, constant),
        erratum,
    )


@statement("§C sorting network")
def batcher() -> Iterator[Step]:
    yield holds(
        "Batcher's network on 2^m wires has m(m + 1)/2 layers, as stage m adds m",
        Induction(
            Identity(BITONIC_LAYERS.subs(m, 0), 0),
            Identity(BITONIC_LAYERS.subs(m, m + 1), BITONIC_LAYERS + m + 1),
        ),
    )
    lg_n = ln_n / log(2) + 1
    extra = BITONIC_LAYERS.subs(m, lg_n) / lg_n
    # A comparator's path passes through the networks below it, so each level may add the factor.
    yield from _still_standing(
        "Batcher's extra factor, squared as a quality is, at each of the 2/ε levels",
        level_factor(),
        extra ** (2 * DEPTH),
        (p + 8) / eps,
        2 * p + 8,
        erratum=None,
    )


@statement("Lemma 5.5")
def longer_shufflers() -> Iterator[Step]:
    yield from _still_standing(
        "λ = O(log n·log t), where t ≤ n",
        level_factor(STEPS * ln_n),
        S.One,
        (p + 8) / eps,
        2 * p + 8,
        erratum=19,
    )
    yield holds(
        f"that case is needed: |X| = k⁵ ≥ 10λk³ forces k > {MOST_PARTS}, once ln n ≥ 3",
        at_most(
            MOST_PARTS + 1,
            k,
            SIZE_FOR_DISPERSAL.subs(t, k) <= k**5,
            lam >= ITERATIONS,
            log(n) >= 3,
            at={n: 21, lam: 320_000, k: 1800},
        ),
        erratum=19,
    )


@statement("§6.5.2 query recurrences")
def quality_of_the_comparators() -> Iterator[Step]:
    """§6.5.2 takes Q(ℐ)² ≤ g, though Task 2 builds ℐ's paths from the networks of all levels."""
    quality, higher, at_a_leaf, per_level = nonnegative("lnQ(h) lnQ(h+1) lnQ(0) ln(b)")
    bound = at_a_leaf + h * per_level + h * (h + 1) / 2 * log(2)
    yield holds(
        "if a level multiplies Q(ℐ) by b·c, and c ≤ 2^(h + 1), then Q(ℐ) ≤ Q(0)·b^h·2^(h(h + 1)/2)",
        Induction(
            at_most(quality, bound.subs(h, 0), quality <= at_a_leaf),
            at_most(
                higher,
                bound.subs(h, h + 1),
                quality <= bound,
                higher <= quality + per_level + (h + 1) * log(2),
                at={h: 1, quality: 1, at_a_leaf: 1, per_level: 1, higher: 3},
            ),
        ),
        erratum=40,
    )
    surplus = 2 * bound.xreplace({at_a_leaf: 0, per_level: 0, h: DEPTH})
    yield holds(
        "for constant ε the last factor is a constant, so Theorem 1.1's power of ln n is unchanged",
        power_of_log(log_rounds(Cost.TASK_1) + surplus, QUERY_POWER),
        erratum=40,
    )
    yield holds(
        "at Corollary 1.2's ε that factor exceeds every 2^O(√(log n·log log n)), so the corollary "
        "needs a better bound on Q(ℐ)",
        when_balanced(surplus, oo),
        erratum=40,
    )
