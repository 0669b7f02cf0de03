"""The loads that one task hands to the next: §4, Theorem 5.6 and Appendices C to E."""

from collections.abc import Iterator

from sympy import And, Eq, Implies, Max, Min, Or, Rational, ceiling, floor, oo

from expander_proofs.engine.arguments import (
    Implication,
    Limit,
    Step,
    at_most,
    fails,
    holds,
    le,
    less,
    lt,
)
from expander_proofs.symbols import L, W, X, best, counts, n, part, positive, real, rho, sizes
from expander_routing.statements import statement

(star,) = sizes("|X*|")
(rank,) = counts("r")
(degree,) = sizes("deg")


@statement("Definition 4.2")
def promise_of_task_2() -> Iterator[Step]:
    (here,) = sizes("best_j")
    yield holds(
        "L tokens a marker stay within the L·|X*_j| that Task 3 admits for part j",
        at_most(L * here, L * part, here <= part),
        erratum=8,
    )


@statement("Theorem 5.6")
def sorting_loads() -> Iterator[Step]:
    quality, preprocessing = positive("Q T_pre")
    yield fails(
        "the starred query's 2Q² + T_pre rounds cover the L/deg that a bad vertex needs to send",
        at_most(
            L / degree,
            2 * quality**2 + preprocessing,
            at={degree: 4, quality: 2, preprocessing: 99},
        ),
        erratum=9,
    )
    yield holds(
        "no other bound that is free of L covers them",
        Limit(L / degree / (2 * quality**2 + preprocessing), L, oo),
        erratum=9,
    )
    per_best = ceiling(star / best)
    yield fails(
        "step 1 can leave at most Lρ tokens on every best vertex",
        at_most(ceiling(L * X / best), L * rho, Eq(rho, X / best), at={X: 14, best: 10, L: 1}),
        erratum=11,
    )
    yield holds(
        "c = ⌈|X*|/|X_best|⌉ vertices to a best vertex is at most ⌈2ρ⌉ ≤ 3ρ",
        Implication(
            (star <= 2 * X, best <= X, rho * best >= X),
            (le(per_best, ceiling(2 * rho)), le(ceiling(2 * rho), 3 * rho)),
        ),
        erratum=11,
    )
    yield holds(
        "rank r goes to a best vertex that exists: ⌊r/c⌋ < |X_best|",
        less(floor(rank / per_best), best, rank < star, per_best > 0),
        erratum=11,
    )


@statement("§C all-to-best route")
def tokens_of_the_route() -> Iterator[Step]:
    (bad,) = counts("|X′|")
    yield fails(
        "one token for each vertex of X* stays within the |X| that Task 3 admits at L = 1",
        at_most(X + bad, X, bad <= X),
        erratum=12,
    )
    yield holds(
        "one token for each vertex of X* stays within the 2|X| that Task 3 admits at L = 2",
        at_most(X + bad, 2 * X, bad <= X),
        erratum=12,
    )


@statement("Property C.1")
def chain_in_a_network() -> Iterator[Step]:
    # A second run of the network carries −1 for a smaller key, 0 for z and 1 for all else. The
    # tokens of z's key are the values in [0, 1), ordered by tag. Both runs sort, so the wire marked
    # 0 ends on the least tag.
    marked, other, shadow = real("marked other shadow")
    after_other_is_smaller = And(Eq(Max(marked, other), marked), Min(marked, other) < 0)
    follows = Min(marked, other)
    stays_in_group = And(follows >= 0, follows <= marked, Max(marked, other) >= 0)
    yield holds(
        "in a comparator network, one comparator leaves z's chain on its token or extends it to "
        "the smaller tag just compared (that it ends at z* is argued from the sorted output)",
        Implication(
            (
                marked >= 0,
                marked < 1,
                Or(And(Eq(shadow, -1), other < 0), And(Eq(shadow, 1), other >= 0)),
            ),
            (Implies(shadow < 0, after_other_is_smaller), Implies(shadow > 0, stays_in_group)),
            stronger=Implies(shadow > 0, Eq(follows, marked)),
        ),
        erratum=13,
    )


@statement("§D Task 1'")
def translated_ids() -> Iterator[Step]:
    yield fails(
        "IDs translated to 1, …, n are the IDs 0, …, n − 1 of Task 1′",
        at_most(rank + 1, n - 1, rank < n),
        erratum=31,
    )
    yield holds(
        "the ranking's load L + 1, with each vertex's own ID, is at most 2L",
        at_most(L + 1, 2 * L),
        erratum=31,
    )


@statement("§D all-to-best map")
def delegates() -> Iterator[Step]:
    remainder = rank - best * floor(rank / best)
    yield fails(
        "ID mod |W_best| is a marker, counted from 1",
        at_most(1, remainder, rank < n, at={n: 6, best: 4, rank: 4}),
        erratum=30,
    )
    yield fails(
        "the L·⌈n/|W_best|⌉ tokens of a marker are within Task 2's Lρ, or even 2Lρ",
        at_most(
            L * ceiling(n / best),
            2 * L * rho,
            2 * n / 3 <= W,
            Eq(rho, W / best),
            at={n: 21, W: 14, best: 10, L: 1},
        ),
        erratum=30,
    )
    yield holds(
        "the IDs of one remainder have quotients below ⌈n/|W_best|⌉, so there are no more of them",
        less(floor(rank / best), ceiling(n / best), rank < n),
        erratum=30,
    )
    yield holds(
        "the load L·max(2, ⌈n/|W_best|⌉) that Task 2 is entered with is at most 5Lρ/2",
        at_most(
            Max(2, ceiling(n / best)),
            Rational(5, 2) * rho,
            2 * n / 3 <= W,
            best <= W,
            rho * best >= W,
        ),
        erratum=30,
    )


@statement("§E general-graph reduction")
def loads_on_the_split() -> Iterator[Step]:
    (serial,) = counts("SID")
    yield fails(
        "the L·deg(v) tokens that start at v are at most L on the copy that holds them",
        at_most(L * degree, L),
        erratum=35,
    )
    yield fails(
        "SID mod (deg(v) + 1) is the number of a copy, counted from 1",
        at_most(1, serial - (degree + 1) * floor(serial / (degree + 1)), serial < L * degree),
        erratum=35,
    )
    quotient = floor(serial / degree)
    label = serial - degree * quotient + 1
    yield holds(
        "the integer (SID mod deg v) + 1 is the number of a copy",
        Implication((), (le(1, label), lt(label, degree + 1)), {degree: 3}),
        erratum=35,
    )
    yield holds(
        "a copy gets at most L tokens: their serial numbers have distinct quotients below L",
        less(quotient, L, serial < L * degree),
        erratum=35,
    )
