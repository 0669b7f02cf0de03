"""The forms that a claim can take. Formulas are SymPy expressions throughout.

A symbol's assumptions (positive, integer) count among the hypotheses.
"""

from collections.abc import Callable, Mapping
from enum import StrEnum

from attrs import field, frozen
from sympy import Basic, Expr, Le, Lt, Symbol, sympify

from expander_proofs.symbols import as_expr

Point = Mapping[Symbol, Expr]


class Result(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    UNKNOWN = "unknown"


@frozen
class Implication:
    """For all values, `given` implies every formula of `then`.

    `at` fixes symbols in the search for a witness, and plays no part in a proof. `stronger` is the
    extra conclusion that must be refuted; without it, the inequalities of `then` are tightened.
    With `by_coefficients`, SymPy tries for a proof before Z3 is asked.
    """

    given: tuple[Basic, ...]
    then: tuple[Basic, ...]
    at: Point = field(factory=dict)
    stronger: Basic | None = None
    by_coefficients: bool = False


@frozen
class Identity:
    """The two sides are equal wherever both are defined."""

    left: Expr = field(converter=as_expr)
    right: Expr = field(converter=as_expr)


@frozen
class Limit:
    """`expression` tends to `value` as `variable` tends to infinity."""

    expression: Expr
    variable: Symbol
    value: Expr = field(converter=as_expr)


@frozen
class Induction:
    base: Implication | Identity
    step: Implication | Identity


@frozen
class Counterexample:
    """`run(repaired)` describes what goes wrong on one instance, or returns None if nothing does.

    It refutes the claim if the printed version goes wrong and the repaired one does not.
    """

    run: Callable[[bool], str | None]


Argument = Implication | Identity | Limit | Induction | Counterexample


@frozen
class Step:
    """A claim in words, its formal version, and the result that the project expects."""

    claim: str
    argument: Argument
    expected: Result
    erratum: int | None


def holds(claim: str, argument: Argument, erratum: int | None = None) -> Step:
    return Step(claim, argument, Result.PROVED, erratum)


def fails(claim: str, argument: Argument, erratum: int | None = None) -> Step:
    return Step(claim, argument, Result.REFUTED, erratum)


def le(left: Expr, right: Expr) -> Basic:
    """left ≤ right, left standing so that SymPy does not decide it before the solver sees it."""
    return Le(left, right, evaluate=False)


def lt(left: Expr, right: Expr) -> Basic:
    return Lt(left, right, evaluate=False)


def at_most(left: Expr, right: Expr, *given: Basic, at: Point | None = None) -> Implication:
    return Implication(given, (le(left, right),), at or {})


def less(left: Expr, right: Expr, *given: Basic, at: Point | None = None) -> Implication:
    return Implication(given, (lt(left, right),), at or {})


def by_terms(
    invariant: tuple[Basic, ...],
    sums: Mapping[Symbol, Expr],
    *given: Basic,
    at: Point | None = None,
) -> Induction:
    """Proves `invariant` for sums of any length: it holds when empty, and survives one more term.

    `sums` maps each running sum to its next term, which satisfies `given`.
    """

    def moved(values: Point) -> tuple[Basic, ...]:
        return tuple(
            r.func(r.lhs.xreplace(values), r.rhs.xreplace(values), evaluate=False)
            for r in invariant
        )

    empty = moved(dict.fromkeys(sums, sympify(0)))
    longer = moved({total: total + term for total, term in sums.items()})
    return Induction(
        Implication(given, empty, at or {}), Implication((*given, *invariant), longer, at or {})
    )
