"""Lemma 6.2 and Corollary 6.3: what rounding down does to the shuffler's walk.

A sum over the parts is proved by induction on its terms, so every step holds for every t.
"""

from collections.abc import Iterator

from sympy import Eq, Rational, floor

from expander_proofs.engine.arguments import (
    Identity,
    Implication,
    Induction,
    Step,
    at_most,
    by_terms,
    fails,
    holds,
    le,
)
from expander_proofs.formulas import (
    DEVIATION,
    DISPERSED_HIGH,
    DISPERSED_LOW,
    DRIFT,
    MIXED,
    PART_LOAD,
    SIZE_FOR_DISPERSAL,
)
from expander_proofs.symbols import (
    N,
    N_max,
    X,
    counts,
    k,
    lam,
    n,
    nonnegative,
    positive,
    q,
    real,
    t,
)
from expander_routing.statements import statement

held, later = counts("before after")
sent, received, exact_sent, exact_received = nonnegative("sent received Σ_out Σ_in")
(weight,) = nonnegative("m")

# √n as a symbol keeps n^1.5 polynomial.
(root,) = positive("√n")


@statement("Lemma 6.2")
def rounding_error() -> Iterator[Step]:
    (terms,) = counts("terms")
    share = weight * held / 2
    yield holds(
        "floors lose between 0 and 1 a term, by induction on the terms",
        by_terms(
            (le(sent, exact_sent), le(exact_sent - terms, sent)),
            {sent: floor(share), exact_sent: share, terms: 1},
        ),
    )
    step = (
        Eq(later, held - sent + received),
        sent <= exact_sent,
        sent >= exact_sent - (t - 1),
        received <= exact_received,
        received >= exact_received - (t - 1),
    )
    walk = held - exact_sent + exact_received
    yield holds("one iteration ends at most t above the walk", at_most(later, walk + t, *step))
    yield holds("one iteration ends at most t below the walk", at_most(walk - t, later, *step))
    (degree,) = nonnegative("d")
    yield holds(
        "that walk is a row of R_M: the share that stays is R_M[i, i] = 1/2 + (1 − d)/2",
        Identity(held - degree / 2 * held, (Rational(1, 2) + (1 - degree) / 2) * held),
    )
    error, mean = real("e ΣRe")
    bound, weights = nonnegative("E ΣR")
    yield holds(
        "a row of weights keeps errors within ±E·ΣR, by induction on the terms",
        by_terms(
            (le(mean, bound * weights), le(-bound * weights, mean)),
            {mean: weight * error, weights: weight},
            error <= bound,
            error >= -bound,
        ),
    )
    drift, next_drift = nonnegative("drift(q) drift(q+1)")
    yield holds(
        "so after q iterations the counts are within qt of the walk",
        Induction(
            at_most(drift, DRIFT.subs(q, 0), Eq(drift, 0)),
            at_most(next_drift, DRIFT.subs(q, q + 1), drift <= DRIFT, next_drift <= drift + t),
        ),
    )


@statement("Lemma 6.2")
def dispersed_at_the_end() -> Iterator[Step]:
    (entry,) = real("R[i,j]−1/t")
    near = 1 / (3 * root**3)
    yield holds(
        "Π ≤ 1/(9n³) puts every entry of R within 1/(3n^1.5) of 1/t",
        Implication((entry**2 <= MIXED.subs(n, root**2),), (le(entry, near), le(-near, entry))),
    )
    (walk,) = real("walk")
    deviation = DEVIATION.subs(n, root**2)
    close = (walk - N / t <= N * near, N / t - walk <= N * near)
    yield holds(
        "at every size, |T_il| is within N/(3n^1.5) + λt of N/t",
        Implication(
            (*close, later <= walk + lam * t, later >= walk - lam * t),
            (le(later, N / t + deviation), le(N / t - deviation, later)),
        ),
        erratum=21,
    )
    yield holds(
        "the printed N/n^1.5 is the weaker bound", at_most(deviation, N / root**3 + lam * t)
    )
    mixing = (N / t + N / root**3, Rational(11, 10) * N / t)
    yield fails(
        "N/t + N/n^1.5 equals 1.1·N/t",
        Implication((t >= 2, root**2 >= t**4), (Eq(*mixing),), {t: 2, root: 4}),
        erratum=21,
    )
    yield holds(
        "N/t + N/n^1.5 ≤ 1.1·N/t, if t ≤ 0.1·n^1.5", at_most(*mixing, t <= root**3 / 10), erratum=21
    )
    yield holds(
        "t ≤ 0.1·n^1.5 holds whenever 2 ≤ t ≤ k and k⁴ ≤ n",
        at_most(t, root**3 / 10, t >= 2, t <= k, k**4 <= root**2, at={t: 2, k: 2, root: 4}),
        erratum=21,
    )
    large = (k**4 <= X, t <= k, t >= 2)
    yield holds("0.1·|X|/t² ≥ 0.1·k²", at_most(k**2 / 10, X / (10 * t**2), *large))
    yield fails("0.1·k² ≥ kλ", at_most(k * lam, k**2 / 10, *large, at={k: 8, lam: 720}), erratum=21)
    yield holds("0.1·k² ≥ kλ, if k ≥ 10λ", at_most(k * lam, k**2 / 10, k >= 10 * lam), erratum=21)
    yield holds("kλ ≥ tλ", at_most(t * lam, k * lam, t <= k))
    premise = X >= SIZE_FOR_DISPERSAL
    yield holds(
        "the configuration is dispersed, if |X| ≥ 10λt³ and t ≤ 0.1·n^1.5",
        Implication(
            (later <= N / t + deviation, later >= N / t - deviation, premise, t <= root**3 / 10),
            (le(later, DISPERSED_HIGH), le(DISPERSED_LOW, later)),
            {t: 2, lam: 1, root: 9},
        ),
        erratum=21,
    )
    yield holds(
        "|X| ≥ 10λt³ holds for nodes of k⁴ vertices, if k ≥ 10λ",
        at_most(SIZE_FOR_DISPERSAL, X, *large, k >= 10 * lam),
        erratum=21,
    )
    yield holds(
        "|X| ≥ 10λt³ holds for nodes of t·k⁴ vertices, if k² ≥ 10λ",
        at_most(SIZE_FOR_DISPERSAL, X, t * k**4 <= X, t <= k, k**2 >= 10 * lam, at={k: 10, t: 10}),
        erratum=21,
    )


@statement("Corollary 6.3")
def tokens_in_a_part() -> Iterator[Step]:
    degree, fullest = nonnegative("d N_max(q)")
    leaving = (degree <= 1, sent >= degree / 2 * held - t**2, sent <= degree / 2 * held)
    yield fails(
        "at most N_i/2 + t² tokens stay",
        at_most(
            held - sent,
            held / 2 + t**2,
            *leaving,
            at={degree: Rational(1, 6), held: 1000, t: 2, sent: 83},
        ),
        erratum=22,
    )
    yield holds(
        "at most (1 − d/2)·N_i + t² tokens stay, at fractional degree d",
        at_most(held - sent, (1 - degree / 2) * held + t**2, *leaving),
        erratum=22,
    )
    yield holds(
        "at most (d/2)·N_max tokens arrive, by induction on the parts that send",
        by_terms(
            (le(received, degree / 2 * fullest),),
            {received: sent, degree: weight},
            sent <= weight / 2 * held,
            held <= fullest,
        ),
        erratum=22,
    )
    yield holds(
        "the printed last step: N_i/2 + t² + N_max/2 ≤ N_max + t²",
        at_most(held / 2 + t**2 + fullest / 2, fullest + t**2, held <= fullest),
    )
    yield holds(
        "a part holds at most N_max + t²q tokens, by induction on q",
        Induction(
            at_most(held, PART_LOAD.subs(q, 0), held <= N_max),
            at_most(
                (1 - degree / 2) * held + t**2 + degree / 2 * fullest,
                PART_LOAD.subs(q, q + 1),
                degree <= 1,
                held <= fullest,
                fullest <= PART_LOAD,
            ),
        ),
        erratum=22,
    )
