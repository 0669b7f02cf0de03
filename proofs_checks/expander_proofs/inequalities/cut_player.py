"""Lemmas B.2 to B.4: the cut player can meet its contract."""

from collections.abc import Iterator

from sympy import Eq, Max, Rational, floor, gamma

from expander_proofs.engine.arguments import (
    Identity,
    Implication,
    Step,
    at_most,
    by_terms,
    fails,
    holds,
    le,
    less,
)
from expander_proofs.formulas import CUT_SHARE, MOST_PARTS, PART_HIGH_BY_TAU, PART_LOW_BY_TAU
from expander_proofs.symbols import counts, k, nonnegative, positive, real, sizes, t, tau
from expander_routing.statements import statement

mu, separator = real("μ γ")


@statement("Lemma B.2")
def sizes_of_the_sides() -> Iterator[Step]:
    sources, sinks = counts("|S| |S′|")
    lifted_sources, lifted_sinks = nonnegative("|S_X| |S′_X|")
    most, least = (tau + 1) * t / 4, (tau - 1) * t / 3
    yield holds(
        "size 1: |S_X| ≤ 2(τ + 1)·t/8 = (τ + 1)t/4",
        at_most(
            lifted_sources, most, lifted_sources <= PART_HIGH_BY_TAU * sources, sources <= t / 8
        ),
    )
    yield holds(
        "size 2: (τ + 1)t/4 ≤ (1 + 1/k)·τt/4", at_most(most, (1 + 1 / k) * tau * t / 4, tau >= k)
    )
    yield holds(
        "size 3: |S′_X| ≥ (2/3)(τ − 1)·t/2 = (τ − 1)t/3",
        at_most(
            least, lifted_sinks, lifted_sinks >= PART_LOW_BY_TAU * sinks, sinks >= t / 2, tau >= 1
        ),
    )
    yield holds(
        "size 4: (τ − 1)t/3 ≥ (1 − 1/k)·τt/3", at_most((1 - 1 / k) * tau * t / 3, least, tau >= k)
    )
    printed = ((1 + 1 / k) * tau * t / 4, (1 - 1 / k) * tau * t / 3, tau >= k**2, k >= 2, t <= k)
    yield fails(
        "size 5: τ ≥ k² puts the first bound below the second",
        less(*printed, at={k: 4, t: 4, tau: 64}),
        erratum=18,
    )
    yield holds("size 5, if k > 7", less(*printed, k > 7), erratum=18)
    yield fails("sizes 1 and 3 alone, if τ ≥ 7", less(most, least, tau >= 7, t >= 8), erratum=18)
    yield holds("sizes 1 and 3 alone, if τ > 7", less(most, least, tau > 7), erratum=18)


@statement("Lemma B.2")
def share_of_the_potential() -> Iterator[Step]:
    low, high, mean_square = real("lowest highest E[spread²]")
    # Summing (μ − lowest)(highest − μ) ≥ 0 over a unit vector orthogonal to 1 bounds the spread.
    total, squares, terms = real("Σμ Σμ² terms")
    yield holds(
        "values between two extremes have Σμ² ≤ (lowest + highest)·Σμ − t·lowest·highest",
        by_terms(
            (le(squares, (low + high) * total - terms * low * high),),
            {total: mu, squares: mu**2, terms: 1},
            low <= mu,
            mu <= high,
        ),
        erratum=19,
    )
    yield holds(
        "so at R = I every direction r spreads the extremes by (highest − lowest)² ≥ 4/t",
        at_most(4 / t, (high - low) ** 2, -t * low * high >= 1),
        erratum=19,
    )
    yield fails(
        "share 1: ‖R[y] − R[σ(y)]‖², which is 2 at R = I, is at least (t − 1)·E[(μ[y] − μ[σ(y)])²] "
        "when y and σ(y) are the extremes of μ, and so depend on r (with the mean at its least)",
        at_most((t - 1) * mean_square, 2, Eq(mean_square, 4 / t), at={t: 8}),
        erratum=19,
    )
    (partner,) = real("μ[σ(y)]")
    yield holds(
        "share 2: with γ between them, (μ[y] − μ[σ(y)])² ≥ (μ[y] − γ)²",
        at_most(
            (mu - separator) ** 2,
            (mu - partner) ** 2,
            (mu - separator) * (partner - separator) <= 0,
        ),
    )
    gap, offset = nonnegative("|μ−γ| |μ−mean|")
    yield holds(
        "share 3: (μ − γ)² ≥ (μ − mean)²/9", at_most(offset**2 / 9, gap**2, gap >= offset / 3)
    )
    chosen, whole = nonnegative("Σ_S Σ_Y")
    yield holds(
        "share 4: a ninth of 1/80 is 1/720",
        at_most(CUT_SHARE * whole, chosen / 9, chosen >= whole / 80),
    )


@statement("Property B.1")
def farthest_pair() -> Iterator[Step]:
    total, squares, terms = real("Σx Σx² terms")
    new_pairs = squares - 2 * mu * total + terms * mu**2
    yield holds(
        "in each column, Σ_{a<b} (x_a − x_b)² = tΣx² − (Σx)² survives one more row, so the squared "
        "distances of all pairs of rows sum to tΠ",
        Identity(
            terms * squares - total**2 + new_pairs,
            (terms + 1) * (squares + mu**2) - (total + mu) ** 2,
        ),
        erratum=18,
    )
    farthest, potential = nonnegative("distance² Π")
    above_average = (farthest * t * (t - 1) / 2 >= t * potential, t >= 2)
    share = (CUT_SHARE * potential, farthest, *above_average)
    yield holds(
        f"the two rows farthest apart carry Π/720, for 2 ≤ t ≤ {MOST_PARTS}",
        at_most(*share, t <= MOST_PARTS),
        erratum=18,
    )
    yield fails(
        f"the same argument reaches t = {MOST_PARTS + 1}",
        at_most(*share, t <= MOST_PARTS + 1, at={t: MOST_PARTS + 1}),
        erratum=19,
    )


@statement("Lemma B.3")
def projection() -> Iterator[Step]:
    (d,) = positive("d")
    half = Rational(1, 2)
    # On the unit sphere of dimension d + 1, r_1² has the distribution Beta(1/2, d/2).
    mean = (gamma(1 + half) / gamma(1 + half + d / 2)) / (gamma(half) / gamma(half + d / 2))
    yield holds(
        "for a unit vector r in d + 1 dimensions, E[r_1²] = 1/(d + 1): ℓ²/t in all of space, and "
        "ℓ²/(t − 1) orthogonal to 1 (the sphere's density and its symmetry are taken as known)",
        Identity(mean, 1 / (d + 1)),
        erratum=16,
    )
    first, second = real("v_1 v_2")
    # At t = 2 the unit vectors orthogonal to 1 are ±(1, −1)/√2.
    yield fails(
        "the mean is ℓ²/t also for v and r orthogonal to 1, as Lemma B.2 applies it (t = 2)",
        at_most((first - second) ** 2 / 2, (first**2 + second**2) / 2, Eq(first + second, 0)),
        erratum=16,
    )


@statement("Lemma B.4")
def separation() -> Iterator[Step]:
    """With mean 0 and a median γ ≥ 0, A^l is drawn from the negative values or from the high."""
    (size,) = sizes("|A|")
    (median,) = nonnegative("γ")
    yield holds(
        "a negative value satisfies item 2", at_most(-mu / 3, median - mu, mu < 0), erratum=17
    )
    yield holds(
        "a high value, μ ≥ 3γ/2, satisfies item 2",
        at_most(mu / 3, mu - median, mu >= 3 * median / 2),
        erratum=17,
    )
    mass, negative, middle, high = nonnegative("P Σ_negative Σ_middle Σ_high")
    yield holds(
        "the values in between have Σμ² ≤ (3γ/2)·Σμ, by induction on them",
        by_terms(
            (le(middle, 3 * median / 2 * mass),),
            {middle: mu**2, mass: mu},
            mu >= 0,
            mu <= 3 * median / 2,
        ),
        erratum=17,
    )
    side, taken = counts("side taken")
    (depth,) = positive("−μ")
    yield holds(
        "the negative values, of total −P, have side·Σμ² ≥ P², by induction on them",
        by_terms((le(mass**2, side * negative),), {mass: depth, negative: depth**2, side: 1}),
        erratum=17,
    )
    yield holds(
        "so the negative or the high values carry 2/7 of all squares",
        at_most(
            2 * (negative + middle + high) / 7,
            Max(negative, high),
            middle <= 3 * median / 2 * mass,
            mass**2 <= side * negative,
            side <= size / 2,
            mass >= median * size / 2,
        ),
        erratum=17,
    )
    yield holds(
        "for |A| ≥ 8, ⌊|A|/8⌋ values are a seventh of either side",
        at_most(side, 7 * floor(size / 8), side <= size / 2, size >= 8),
        erratum=17,
    )
    yield holds(
        "for every |A|, max(1, ⌊|A|/8⌋) values are a seventh of either side",
        at_most(side, 7 * Max(1, floor(size / 8)), side <= size / 2),
        erratum=17,
    )
    chosen, rest, threshold, whole = nonnegative("Σ_chosen Σ_rest least_chosen Σ_A")
    yield holds(
        "so a side's largest values carry 2/49 of all squares, above item 4's 1/80 (putting these "
        "steps together, and the mirror case γ < 0, is argued)",
        Implication(
            (
                chosen >= taken * threshold,
                rest <= (side - taken) * threshold,
                side <= 7 * taken,
                chosen + rest >= 2 * whole / 7,
            ),
            (le(2 * whole / 49, chosen), le(whole / 80, chosen)),
        ),
        erratum=17,
    )
