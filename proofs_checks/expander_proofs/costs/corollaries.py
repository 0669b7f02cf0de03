"""Corollaries 1.2 to 1.4: the choices of ε, and the exponents that follow."""

from collections.abc import Iterator

from sympy import Add, Eq, Max, Rational, log, oo, sqrt

from expander_proofs.costs.growth import (
    BALANCED,
    STEPS,
    ln_ln_n,
    ln_n,
    log_rounds,
    p,
    power_of_log,
    power_of_n,
    psi,
    when_balanced,
)
from expander_proofs.costs.recurrences import Cost
from expander_proofs.costs.theorems import QUERY_POWER
from expander_proofs.engine.arguments import (
    Identity,
    Implication,
    Limit,
    Step,
    at_most,
    fails,
    holds,
    lt,
)
from expander_proofs.symbols import eps, positive, sizes
from expander_routing.statements import statement

# ln of Chang and Saranurak's n^O(ε) + log^O(1/ε²) n, as §1.2 gives it, and of its best value.
_EARLIER = eps * ln_n, ln_ln_n / eps**2
_EARLIER_BEST = ln_n ** Rational(2, 3) * ln_ln_n ** Rational(1, 3)


@statement("Corollary 1.2")
def one_instance() -> Iterator[Step]:
    (root,) = positive("√(ln(n)·ln(ln(n)))")
    yield holds(
        "ε = √(ln ln n/ln n) makes n^ε and (ln n)^(1/ε) equal",
        Identity(*(x.subs(eps, sqrt(ln_ln_n / ln_n)) for x in (eps * ln_n, ln_ln_n / eps))),
    )
    yield holds(
        "no ε makes both smaller than exp(√(ln n·ln ln n))",
        at_most(
            root,
            Max(eps * ln_n, ln_ln_n / eps),
            Eq(root**2, ln_n * ln_ln_n),
            at={ln_n: 4, ln_ln_n: 1},
        ),
    )
    yield holds(
        "at that ε, k outgrows λ, so the size assumptions hold in the end",
        Limit(BALANCED * ln_n - log(STEPS), ln_n, oo),
    )
    yield holds(
        "at that ε, if Q(ℐ)² ≤ g, a query is at most exp((p + 4 + o(1))·√(ln n·ln ln n))",
        when_balanced(log_rounds(Cost.TASK_1), p + 4),
        erratum=40,
    )
    yield holds(
        "and the preprocessing at most exp((2p + 4 + o(1))·√(ln n·ln ln n))",
        when_balanced(log_rounds(Cost.PRE_TASK_1), 2 * p + 4),
    )


@statement("Corollary 1.2")
def earlier_algorithm() -> Iterator[Step]:
    chosen = (ln_ln_n / ln_n) ** Rational(1, 3)
    yield holds(
        "for the earlier algorithm, ε = (ln ln n/ln n)^(1/3) gives n^ε·(ln n)^(1/ε²) the exponent "
        "2·(ln n)^(2/3)·(ln ln n)^(1/3)",
        Identity(Add(*_EARLIER).subs(eps, chosen), 2 * _EARLIER_BEST),
    )
    (root,) = positive("(ln(n)²·ln(ln(n)))^(1/3)")
    yield holds(
        "no ε gives both of its terms less than half of that exponent",
        at_most(root, Max(*_EARLIER), Eq(root**3, _EARLIER_BEST**3), at={ln_n: 8, ln_ln_n: 1}),
    )
    ours = log_rounds(Cost.PRE_TASK_1).xreplace({eps: BALANCED})
    yield holds(
        "the new exponent is vanishingly small beside it",
        Limit(ours / _EARLIER_BEST.subs(ln_ln_n, log(ln_n)), ln_n, 0),
    )


@statement("Corollary 1.3")
def spanning_tree() -> Iterator[Step]:
    yield holds(
        "(ln n)^p queries, each with its own preprocessing, keep Corollary 1.2's exponent",
        when_balanced(p * log(ln_n) + log_rounds(Cost.PRE_TASK_1), 2 * p + 4),
    )


@statement("Corollary 1.4")
def cliques() -> Iterator[Step]:
    (size,), (gamma,) = sizes("k"), positive("γ")
    target = 1 - 2 / size
    yield fails(
        "a large enough γ puts the decomposition's n^(pγ) within n^(1 − 2/k)",
        at_most(p * gamma, target, size >= 3, p >= 1, gamma <= 1, at={gamma: 1, p: 1, size: 3}),
        erratum=1,
    )
    yield holds(
        "for k ≥ 3, every constant γ ≤ 1/(4p) does, and so does every such ε for the preprocessing",
        Implication((size >= 3, gamma <= 1 / (4 * p)), (lt(p * gamma, target),)),
        erratum=1,
    )
    queries = target * ln_n + p * log(ln_n)
    query = log_rounds(Cost.TASK_1).xreplace({log(psi): -p * log(ln_n)})
    yield holds(
        "n^(1 − 2/k)·(ln n)^p queries at ψ = (ln n)^(−p) cost n^(1 − 2/k) times a power of ln n",
        power_of_log(queries + query - target * ln_n, p + p * p + QUERY_POWER),
    )
    earlier = _EARLIER_BEST.subs(ln_ln_n, log(ln_n))
    yield holds(
        "with the earlier router they cost n^(1 − 2/k + o(1))",
        power_of_n(queries + earlier, target),
        erratum=1,
    )
    yield holds(
        "and its factor is beyond every power of ln n", power_of_log(earlier, oo), erratum=1
    )
