"""Counterexamples to Appendix B and §6, on tables of counts."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product
from math import floor

from expander_proofs.engine.arguments import Counterexample, Step, fails
from expander_proofs.formulas import DEVIATION, DISPERSED_HIGH, MIXED
from expander_proofs.symbols import N, X, lam, n, t
from expander_routing.statements import statement

# A root of 32 vertices with k = 2, so n′ = 96. The cut player's only pair has the smaller part as
# S, and every matching saturates it.
PARTS = (15, 17)
WEIGHT = Fraction(min(PARTS), 6 * sum(PARTS) // 2)


def _iterations() -> int:
    """λ of that root: with two parts, each matching scales Π by (1 − m)²."""
    potential, count, mixed = Fraction(1), 0, Fraction(str(MIXED.subs(n, sum(PARTS))))
    while potential > mixed:
        potential, count = potential * (1 - WEIGHT) ** 2, count + 1
    return count


def _dispersed(first: int, second: int, iterations: int | None = None) -> tuple[int, int]:
    """The tokens of one mark in the root's two parts, after §6.1's moves."""
    for _ in range(iterations or _iterations()):
        net = floor(WEIGHT / 2 * first) - floor(WEIGHT / 2 * second)
        first, second = first - net, second + net
    return first, second


@statement("§5.1 natural fractional matching")
def orientation() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        matched_parts = [(0, 1)]
        counted = matched_parts + [(v, u) for u, v in matched_parts if repaired]
        forth, back = counted.count((0, 1)), counted.count((1, 0))
        return None if forth == back else f"one edge gives n′·x_01 = {forth} and n′·x_10 = {back}"

    yield fails("counting ordered pairs (a, b) defines a symmetric x_uv", Counterexample(run), 15)


def best_share(values: Sequence[int], most: int) -> Fraction:
    """The largest share of the squares that an A^l of at most `most` values has in Lemma B.4.

    A^r is all on the other side of γ. Item 2 gets easier as γ moves away from A^l, so γ can be
    taken to be one of the values.
    """
    mean = Fraction(sum(values), len(values))
    best = Fraction(0)
    for sign, separator in product((1, -1), set(values)):
        if 2 * sum(sign * v >= sign * separator for v in values) < len(values):
            continue
        side = [v for v in values if sign * v < sign * separator]
        squares = [(v - mean) ** 2 for v in side if 3 * abs(v - separator) >= abs(v - mean)]
        best = max(best, sum(sorted(squares, reverse=True)[:most], Fraction(0)))
    return best / sum((v - mean) ** 2 for v in values)


@statement("Lemma B.4")
def small_sets() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        values = (0, 0, 0, 0, 0, 0, 1)
        share = best_share(values, max(len(values) // 8, 1 if repaired else 0))
        return None if share >= Fraction(1, 80) else f"for μ = {values} the best share is {share}"

    yield fails("A^l and A^r exist for every set A", Counterexample(run), erratum=17)


@statement("Property B.1")
def equal_parts() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        sizes, rows, potential = (16, 16), ((1, 0), (0, 1)), 1
        sides = [side for count in (1, 2) for side in combinations(range(2), count)]
        # An empty S carries nothing, and S′ cannot be empty unless S is.
        for sources, sinks in product(sides, repeat=2):
            gap = sum(sizes[i] for i in sinks) - sum(sizes[i] for i in sources)
            carried = sum(
                min(sum((a - b) ** 2 for a, b in zip(rows[i], rows[j], strict=True)) for j in sinks)
                for i in sources
            )
            light = gap >= 0 if repaired else gap > 0
            if light and not set(sources) & set(sinks) and 720 * carried >= potential:
                return None
        return f"no pair (S, S′) qualifies for two parts of sizes {sizes}"

    yield fails("some pair has |S_X| < |S′_X| and carries Π/720", Counterexample(run), erratum=18)


@statement("Lemma 6.2")
def stuck_tokens() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        tokens, size = 12, sum(PARTS)
        stay, _ = _dispersed(tokens, 0)
        point = {N: tokens, X: size, n: size, t: len(PARTS), lam: _iterations()}
        allowed = (N / t + DEVIATION if repaired else DISPERSED_HIGH).subs(point)
        if stay <= allowed:
            return None
        return (
            f"with parts of {PARTS} and k = 2, {stay} of {tokens} tokens stay in their part "
            f"through all {point[lam]} matchings, and Definition 6.1 allows {float(allowed)}"
        )

    yield fails("a shuffler disperses the tokens of a node of any size", Counterexample(run), 21)


@statement("§6.2 portal routing")
def capacity_of_the_sorts() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        load = 1
        # Spreading a part's tokens over two marks makes each of its floors 0.
        kept = sum(_dispersed(share, 0, iterations=1)[0] for share in (7, 8))
        arrived = _dispersed(0, load * PARTS[1], iterations=1)[0]
        held = kept + arrived
        capacity = -(-held // PARTS[0]) if repaired else load
        if held <= capacity * PARTS[0]:
            return None
        return f"from L = {load}, one iteration leaves {held} tokens on a part of {PARTS[0]}"

    yield fails("the sorts of every iteration can pad to the initial L", Counterexample(run), 23)


@statement("§6.3 merge")
def count_of_real_tokens() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        real, _ = _dispersed(0, PARTS[0])
        dummies, _ = _dispersed(2 * PARTS[0], 0)
        learnt = real + dummies - (dummies if repaired else 2 * PARTS[0])
        if learnt == real:
            return None
        return f"real tokens: {real}, dummies in the part: {dummies}, and N_j comes out as {learnt}"

    yield fails("Count(j) − 2L|X*_j| counts a part's real tokens", Counterexample(run), erratum=25)


@statement("§E doubling trick")
def unnoticed_shortage() -> Iterator[Step]:
    def run(repaired: bool) -> str | None:
        # Three parts of 100 vertices, a token on each vertex, all bound for one part.
        parts, size, guess = 3, 100, 1
        real, dummies = parts * size, 2 * guess * size
        overfull = real // parts > guess * size
        halts = overfull or (repaired and dummies < real)
        if halts or real <= dummies:
            return None
        return f"with L′ = {guess} no part is overfull, yet {real} tokens share {dummies} dummies"

    yield fails("too small a guess always overfills some part", Counterexample(run), erratum=35)
