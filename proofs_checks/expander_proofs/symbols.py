"""The paper's symbols. k is real, as k = n^ε is; counts of things are integers."""

from sympy import Expr, Symbol, sympify


def as_expr(value: Expr | int) -> Expr:
    return sympify(value)


def positive(names: str) -> tuple[Symbol, ...]:
    return tuple(Symbol(name, positive=True) for name in names.split())


def nonnegative(names: str) -> tuple[Symbol, ...]:
    return tuple(Symbol(name, nonnegative=True) for name in names.split())


def real(names: str) -> tuple[Symbol, ...]:
    return tuple(Symbol(name, real=True) for name in names.split())


def sizes(names: str) -> tuple[Symbol, ...]:
    """Integers from 1."""
    return tuple(Symbol(name, positive=True, integer=True) for name in names.split())


def counts(names: str) -> tuple[Symbol, ...]:
    """Integers from 0."""
    return tuple(Symbol(name, nonnegative=True, integer=True) for name in names.split())


n, t, L, lam = sizes("n t L λ")
X, V, W, part, best = sizes("|X| |V| |W| |X*_j| |X_best|")
k, eps, tau, rho, n_prime = positive("k ε τ ρ n′")

# An iteration; a node's height above the leaves; the tokens of one mark; those of the fullest part.
q, h, N, N_max = counts("q h N N_max")
