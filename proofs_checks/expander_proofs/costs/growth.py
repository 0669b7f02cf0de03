"""The ceilings as functions of n, which gives each O(·) a meaning as a limit or an inequality.

The exponent p stands for every polynomial that the paper cites or leaves unnamed: a transport takes
g = (1/ψ)^p·(ln n)^(p/ε) rounds, and what is spent once takes G = k^p·g. Those two are assumed.
"""

from sympy import Expr, S, exp, expand_log, factor_terms, log, sqrt

from expander_proofs.costs.ceilings import CEILINGS
from expander_proofs.costs.recurrences import Cost, c, layers, pile
from expander_proofs.costs.solution import GROWTH, G, a, g
from expander_proofs.engine.arguments import Limit
from expander_proofs.formulas import DEPTH, FINAL_LOAD, ITERATIONS, PER_BEST
from expander_proofs.symbols import L, eps, h, lam, n, positive

ln_n, ln_ln_n, p, psi = positive("ln(n) ln(ln(n)) p ψ")

# Lemma B.5's λ, rounded up, and Corollary 1.2's ε.
STEPS = ITERATIONS.xreplace({log(n): ln_n}) + 1
BALANCED = sqrt(log(ln_n) / ln_n)


def level_factor(steps: Expr = STEPS) -> Expr:
    """a, with Lemma 6.6's load of 19λL."""
    return GROWTH.xreplace({pile: FINAL_LOAD / L}).xreplace({lam: steps})


def log_rounds(cost: Cost, factor: Expr | None = None, slowdown: Expr = S.One) -> Expr:
    """ln of the cost's ceiling at the root. `factor` replaces a, and `slowdown` multiplies g."""
    transport = slowdown * psi**-p * ln_n ** (p / eps)
    in_terms_of_n = {
        a: level_factor() if factor is None else factor,
        c: PER_BEST,
        layers: p * ln_n,
        g: transport,
        G: exp(p * eps * ln_n) * transport,
    }
    ceiling = factor_terms(CEILINGS[cost]).xreplace(in_terms_of_n)
    return expand_log(log(ceiling.xreplace({h: DEPTH})))


def power_of_log(logarithm: Expr, power: Expr) -> Limit:
    """That the quantity with this logarithm is (ln n)^(power + o(1))."""
    return Limit(logarithm / log(ln_n), ln_n, power)


def power_of_n(logarithm: Expr, power: Expr) -> Limit:
    """That the quantity with this logarithm is n^(power + o(1))."""
    return Limit(logarithm / ln_n, ln_n, power)


def when_balanced(logarithm: Expr, constant: Expr) -> Limit:
    """That at Corollary 1.2's ε the quantity is exp((constant + o(1))·√(ln n·ln ln n))."""
    return Limit(logarithm.xreplace({eps: BALANCED}) / sqrt(ln_n * log(ln_n)), ln_n, constant)
