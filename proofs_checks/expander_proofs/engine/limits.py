"""Limits at infinity by SymPy, which is sometimes wrong when an exponent has parameters in it.

So each term of a sum is taken by itself, and the result must agree with a value far out.
"""

from functools import cache

from sympy import Add, Expr, Float, Integer, Limit, Symbol, expand, expand_mul, limit, nan, oo

# The slowest limits here converge as 1/ln x does, and are within a thousandth at this x.
_FAR_OUT = Float(10) ** 5000
_TOLERANCE = Float(0.02)


def limit_at_infinity(expression: Expr, variable: Symbol) -> Expr | None:
    terms = Add.make_args(expand_mul(expression, deep=False))
    found = Add(*(_limit(term, variable) for term in terms))
    if found is nan:
        found = _limit(expression, variable)
    if found.has(Limit, nan) or not _plausible(expression, variable, found):
        return None
    return expand(found)


@cache
def _limit(term: Expr, variable: Symbol) -> Expr:
    return limit(term, variable, oo)


def _plausible(expression: Expr, variable: Symbol, found: Expr) -> bool:
    parameters = sorted(expression.free_symbols - {variable}, key=str)
    point = {symbol: Integer(2 + i) for i, symbol in enumerate(parameters)}
    far, claimed = expression.xreplace(point).xreplace({variable: _FAR_OUT}), found.xreplace(point)
    if claimed is oo:
        return bool(far.evalf() > 1 / _TOLERANCE)
    gap = abs(far - claimed).evalf()
    return bool(gap.is_Number and gap.is_finite and gap <= _TOLERANCE * (1 + abs(claimed)))
