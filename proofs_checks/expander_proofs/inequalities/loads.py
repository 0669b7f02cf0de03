"""Lemmas 6.4 to 6.6: dummies outnumber real tokens, and no vertex holds too many."""

from collections.abc import Iterator

from sympy import Basic, Rational, ceiling, floor

from expander_proofs.engine.arguments import (
    Implication,
    Induction,
    Limit,
    Point,
    Step,
    at_most,
    fails,
    holds,
)
from expander_proofs.formulas import (
    DISPERSED_HIGH,
    DISPERSED_LOW,
    FEWEST_PARTS,
    FINAL_LOAD,
    ITERATIONS,
    PART_HIGH,
    PART_HIGH_BY_TAU,
    PART_LOAD,
    PART_LOW,
    PART_LOW_BY_TAU,
    PORTAL_LOAD,
    SIZE_FOR_DUMMIES,
    VERTEX_LOAD,
)
from expander_proofs.symbols import (
    L,
    N,
    N_max,
    X,
    counts,
    eps,
    k,
    lam,
    n,
    n_prime,
    part,
    q,
    rho,
    sizes,
    t,
    tau,
)
from expander_routing.statements import statement


@statement("Lemma 6.4")
def dummies_outnumber() -> Iterator[Step]:
    promised = L * part
    most_real, fewest_dummies = (
        DISPERSED_HIGH.subs(N, promised),
        DISPERSED_LOW.subs(N, 2 * promised),
    )
    first, second = Rational(11, 10) * promised / t, Rational(7, 4) * promised / t
    many_parts, large_part = t >= FEWEST_PARTS, part >= PART_LOW
    lines = (
        (most_real, "Task 3's promise", promised >= N),
        (first + Rational(15, 100) * X / (t * k), "t ≥ 2k/3", many_parts),
        (first + Rational(45, 100) * part / t, "|X|/k ≤ 3|X*_j|", large_part),
        (second - part / (5 * t), "L ≥ 1", L >= 1),
        (second - X / (5 * t * 3 * k), "|X*_j| ≥ |X|/(3k)", large_part),
    )
    line = DISPERSED_HIGH
    for number, (following, reason, given) in enumerate(lines, start=2):
        yield holds(f"line {number}, by {reason}", at_most(line, following, given))
        line = following
    seventh = second - X / (5 * t * 2 * t)
    yield fails(
        "line 7, by k ≤ 3t/2: |X|/(3k) ≥ |X|/(2t)",
        at_most(line, seventh, many_parts, t <= k, at={t: 9, k: 9, X: 6561, part: 729, L: 1}),
        erratum=24,
    )
    yield holds("line 8, by the number of dummies", at_most(seventh, fewest_dummies))

    def outnumbered(*given: Basic, at: Point | None = None) -> Implication:
        return at_most(most_real, fewest_dummies, *given, at=at)

    yield holds(
        "the two ends of the chain are in order, if |X|/t ≤ 3.5·L·|X*_j|",
        outnumbered(X <= SIZE_FOR_DUMMIES),
        erratum=24,
    )
    yield holds("so they are for L ≥ 2", outnumbered(many_parts, large_part, L >= 2), erratum=24)
    by_tau = (part >= PART_LOW_BY_TAU, part + (t - 1) * PART_HIGH_BY_TAU >= X)
    yield holds(
        "and for every L if τ ≥ 13, with no lower bound on t",
        outnumbered(*by_tau, tau >= 13, at={t: 2, tau: 13}),
        erratum=24,
    )
    yield fails(
        "and for τ ≥ 10",
        outnumbered(
            *by_tau,
            many_parts,
            large_part,
            t <= k,
            tau >= 10,
            at={tau: 10, t: 17, k: 20, part: 6, X: 358, L: 1},
        ),
        erratum=24,
    )
    yield holds(
        "and at every node of k⁴ vertices or more, with no need of t ≥ 2k/3",
        outnumbered(*by_tau, large_part, k**4 <= X, t >= 2, t <= k, at={t: 2, k: 2, X: 16}),
        erratum=24,
    )


@statement("Lemma 6.5")
def load_at_a_leaf() -> Iterator[Step]:
    yield fails(
        "a vertex's L real tokens and ⌊Lρ⌋ dummies fit the capacity 2L",
        at_most(L + floor(L * rho), 2 * L, rho >= 1, at={L: 1, rho: 3}),
        erratum=27,
    )
    (dummies,) = counts("dummies")
    yield holds(
        "with L tokens a marker they do", at_most(L + dummies, 2 * L, dummies <= L), erratum=27
    )


@statement("Lemma 6.6")
def printed_vertex_load() -> Iterator[Step]:
    (fullest,) = counts("N_max(q)")
    (portals,) = sizes("|P_ij|")
    arriving = ceiling(floor(portals / n_prime / 2 * fullest) / portals)
    yield fails(
        "line 0: a portal receives at most N_max/|X*_j| tokens, without rounding up",
        at_most(
            arriving,
            fullest / part,
            portals <= part,
            part <= n_prime,
            at={portals: 16, part: 16, n_prime: 96, fullest: 12},
        ),
        erratum=28,
    )
    yield holds(
        "line 1, by Corollary 6.3", at_most(fullest / part, PART_LOAD / part, fullest <= PART_LOAD)
    )
    yield holds(
        "line 2, by Property 3.1(1)",
        at_most(
            PART_LOAD / part, 18 * L + t**2 * q / part, N_max <= L * PART_HIGH, part >= PART_LOW
        ),
    )
    yield holds(
        "line 3, by |X*_j| ≥ k³",
        at_most(18 * L + t**2 * q / part, 18 * L + q / k, part >= k**3, t <= k),
    )
    yield fails(
        "|X*_j| ≥ k³ at nodes of k⁴ vertices",
        at_most(k**3, part, part >= PART_LOW, k**4 <= X, at={k: 3}),
        erratum=28,
    )
    yield holds(
        "|X*_j| ≥ k³ at nodes of 3k⁴ vertices",
        at_most(k**3, part, part >= PART_LOW, 3 * k**4 <= X),
        erratum=28,
    )
    yield holds(
        "a vertex holds at most L + 18qL + q²/k tokens, by induction on q",
        Induction(
            at_most(L, VERTEX_LOAD.subs(q, 0)),
            at_most(VERTEX_LOAD + 18 * L + (q + 1) / k, VERTEX_LOAD.subs(q, q + 1)),
        ),
    )
    detailed = (VERTEX_LOAD, FINAL_LOAD, q <= lam)
    yield fails(
        "that is at most 19λL", at_most(*detailed, at={k: 8, L: 1, lam: 720, q: 720}), erratum=28
    )
    yield holds(
        "that is at most 19λL, if λ² ≤ kL(λ − 1)",
        at_most(*detailed, lam**2 <= k * L * (lam - 1), at={lam: 2, q: 2, L: 1}),
        erratum=28,
    )
    yield holds(
        "for constant ε that holds in the end: λ/k tends to 0",
        Limit(ITERATIONS / n**eps, n, 0),
        erratum=28,
    )


@statement("Lemma 6.6")
def repaired_vertex_load() -> Iterator[Step]:
    fullest, crossing = counts("N_max(q) crossing")
    (portals,) = sizes("|P_ij|")
    yield holds(
        "at every size, a portal receives at most ⌈L/2 + t²q/(2n′)⌉ tokens in iteration q",
        at_most(
            crossing / portals,
            PORTAL_LOAD,
            crossing <= portals / n_prime / 2 * fullest,
            fullest <= PART_LOAD,
            N_max <= L * n_prime,
        ),
        erratum=28,
    )
    yield holds(
        "which is within the printed 18L + q/k, if n′ ≥ kt²/2",
        at_most(PORTAL_LOAD, 18 * L + q / k, n_prime >= k * t**2 / 2),
        erratum=28,
    )
    yield holds(
        "that holds at nodes of k⁴ vertices, so the lemma's first bound stands",
        at_most(k * t**2 / 2, PART_HIGH, k**4 <= X, t <= k),
        erratum=28,
    )
