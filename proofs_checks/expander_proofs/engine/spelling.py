"""What an argument assumes and concludes, as text."""

from collections.abc import Iterable
from typing import assert_never

import sympy
from sympy import Expr, Symbol

from expander_proofs.engine.arguments import (
    Argument,
    Counterexample,
    Identity,
    Implication,
    Induction,
    Limit,
)


def conclusion(argument: Argument) -> str:
    """The formula that is decided. A counterexample has none."""
    match argument:
        case Implication():
            return " and ".join(map(str, argument.then))
        case Identity():
            return f"{argument.left} = {argument.right}"
        case Limit():
            return f"{argument.expression} → {argument.value} as {argument.variable} → ∞"
        case Induction():
            return f"base: {conclusion(argument.base)}; step: {conclusion(argument.step)}"
        case Counterexample():
            return ""
    assert_never(argument)


def hypotheses(argument: Argument) -> tuple[str, ...]:
    """All that the conclusion rests on, with the ranges of its symbols."""
    match argument:
        case Implication():
            formulas, given = (*argument.given, *argument.then), argument.given
        case Identity():
            formulas, given = (argument.left, argument.right), ()
        case Limit():
            formulas, given = (argument.expression,), ()
        case Induction():
            return hypotheses(argument.step)
        case Counterexample():
            return ()
    ranges = [
        f"{symbol} is {' and '.join(kinds)}"
        for symbol in symbols_of(formulas)
        if (kinds := range_of(symbol))
    ]
    return (*(str(formula) for formula in given if formula is not sympy.true), *ranges)


def range_of(symbol: Symbol) -> list[str]:
    sign = ["positive"] if symbol.is_positive else ["nonnegative"] if symbol.is_nonnegative else []
    return sign + (["integer"] if symbol.is_integer else [])


def symbols_of(formulas: Iterable[Expr]) -> list[Symbol]:
    return sorted({s for f in formulas for s in sympy.sympify(f).free_symbols}, key=str)
