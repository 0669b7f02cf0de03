"""Decides an argument. A proof counts only once a stronger claim has been refuted.

The witness against the stronger claim satisfies the hypotheses, so it also shows that they are
satisfiable. Every witness is confirmed by SymPy on the original formulas, whatever Z3 said.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import assert_never

import sympy
from attrs import evolve, frozen
from sympy import Basic

from expander_proofs.engine.arguments import (
    Argument,
    Counterexample,
    Identity,
    Implication,
    Induction,
    Limit,
    Point,
    Result,
    le,
    lt,
)
from expander_proofs.engine.coefficients import evident
from expander_proofs.engine.limits import limit_at_infinity
from expander_proofs.engine.smt import solve
from expander_proofs.engine.spelling import conclusion, range_of, symbols_of

# Values by the name of their symbol, or an account of a run.
Witness = Mapping[str, str] | str


@frozen
class Control:
    """A claim that goes beyond the proved one, and the witness against it."""

    claim: str
    witness: Witness


@frozen
class Outcome:
    """A refutation has a `witness`, a proof has a `control`, and anything else a `reason`."""

    result: Result
    witness: Witness | None = None
    control: Control | None = None
    reason: str | None = None


def decide(argument: Argument) -> Outcome:
    if isinstance(argument, Induction):
        base = _decide_plainly(argument.base)
        if base.result is not Result.PROVED:
            return base
        if isinstance(argument.base, Implication) and not _satisfiable(argument.base):
            return _unknown("nothing was found that meets the hypotheses of the base case")
        return decide(argument.step)
    outcome = _decide_plainly(argument)
    if outcome.result is not Result.PROVED:
        return outcome
    for stronger in _stronger(argument):
        if (witness := _decide_plainly(stronger).witness) is not None:
            return Outcome(Result.PROVED, control=Control(conclusion(stronger), witness))
    return _unknown("no stronger claim was refuted, so the proof may be vacuous")


def _decide_plainly(argument: Implication | Identity | Limit | Counterexample) -> Outcome:
    match argument:
        case Implication():
            return _implication(argument)
        case Identity():
            return _identity(argument)
        case Limit():
            return _limit(argument)
        case Counterexample():
            return _counterexample(argument)
    assert_never(argument)


def _implication(argument: Implication) -> Outcome:
    if argument.by_coefficients and all(evident(argument.given, f) for f in argument.then):
        return Outcome(Result.PROVED)
    denial = sympy.Or(*(sympy.Not(formula) for formula in argument.then))
    formulas = [sympy.sympify(formula) for formula in (*argument.given, denial)]
    symbols = symbols_of((*argument.given, *argument.then))
    fixed = {symbol: sympy.sympify(value) for symbol, value in argument.at.items()}

    def refutation(guess: Point) -> Outcome | None:
        point = {symbol: guess.get(symbol, sympy.S.One) for symbol in symbols}
        return Outcome(Result.REFUTED, _named(point)) if _satisfies(point, formulas) else None

    for integers in (False, True):
        if fixed:
            guess = solve([formula.xreplace(fixed) for formula in formulas], integers)
            if not isinstance(guess, str) and (refuted := refutation({**guess, **fixed})):
                return refuted
        guess = solve(formulas, integers)
        if guess == "none":
            return Outcome(Result.PROVED)
        if not isinstance(guess, str) and (refuted := refutation(guess)):
            return refuted
    return _unknown("Z3 found neither a proof nor a witness within its resource limit")


def _satisfiable(argument: Implication) -> bool:
    absurd = evolve(argument, then=(sympy.false,))
    return _implication(absurd).result is Result.REFUTED


def _identity(argument: Identity) -> Outcome:
    symbols = symbols_of((argument.left, argument.right))
    point = {symbol: sympy.Integer(2 + i) for i, symbol in enumerate(symbols)}
    difference = argument.left - argument.right
    sample = difference.xreplace(point)
    if _satisfies(point, []) and sample.is_finite and sample.is_zero is False:
        return Outcome(Result.REFUTED, _named(point))
    numerator = sympy.expand_power_exp(difference).as_numer_denom()[0]
    if sympy.expand(numerator) == 0 or sympy.simplify(sympy.expand_func(difference)) == 0:
        return Outcome(Result.PROVED)
    return _unknown("SymPy did not reduce the difference to zero")


def _limit(argument: Limit) -> Outcome:
    found = limit_at_infinity(argument.expression, argument.variable)
    if found is None:
        return _unknown("SymPy found no limit that agrees with a value far out")
    if found == sympy.expand(argument.value):
        return Outcome(Result.PROVED)
    if sympy.expand(found - argument.value).is_zero is False:
        return Outcome(Result.REFUTED, f"the limit is {found}")
    return _unknown(f"SymPy gave the limit as {found}")


def _counterexample(argument: Counterexample) -> Outcome:
    if (fault := argument.run(True)) is not None:
        return _unknown(f"the repair goes wrong too: {fault}")
    if (fault := argument.run(False)) is None:
        return _unknown("the printed version does not go wrong on this instance")
    return Outcome(Result.REFUTED, fault)


def _stronger(
    argument: Implication | Identity | Limit | Counterexample,
) -> Iterator[Implication | Identity | Limit]:
    """Claims beyond the argument's, the closest first. An equation is shifted instead."""
    match argument:
        case Implication(stronger=None):
            bounds = [(f.lts, f.gts) for f in argument.then if hasattr(f, "lts")]
            strict = [lt(low, high) for low, high in bounds if lt(low, high) not in argument.then]
            wider = [le(low + 1, high) for low, high in bounds]
            scaled = [le(factor * low, high) for factor in (2, 4, 100) for low, high in bounds]
            for tighter in (*strict, *wider, *scaled):
                yield _away_from_zero(argument, tighter)
        case Implication():
            yield _away_from_zero(argument, argument.stronger)
        case Identity():
            yield Identity(argument.left, argument.right - 1)
        case Limit():
            yield evolve(argument, value=argument.value - 1 if argument.value.is_finite else 1)


def _away_from_zero(argument: Implication, stronger: Basic) -> Implication:
    """Hypotheses that only zeros can meet would be as good as vacuous."""
    nonzero = (sympy.Ne(symbol, 0) for symbol in symbols_of((*argument.given, *argument.then)))
    return evolve(argument, given=(*argument.given, *nonzero), then=(stronger,))


def _satisfies(point: Point, formulas: Sequence[Basic]) -> bool:
    for symbol, value in point.items():
        if not all(getattr(value, f"is_{kind}") for kind in range_of(symbol)):
            return False
    try:
        return all(formula.xreplace(point).doit() is sympy.true for formula in formulas)
    except TypeError:  # SymPy refuses to compare a division by zero.
        return False


def _named(point: Point) -> Witness:
    return {str(symbol): str(value) for symbol, value in point.items()}


def _unknown(reason: str) -> Outcome:
    return Outcome(Result.UNKNOWN, reason=reason)
