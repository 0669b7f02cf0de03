"""Whether foreign data has the shape that its type promises."""

from collections.abc import Iterable, Sequence
from itertools import chain
from numbers import Integral, Rational
from typing import TypeAlias

Walks: TypeAlias = Sequence[Sequence[int]]
Tokens: TypeAlias = Sequence[tuple[int, int]]

_LISTS = (list, tuple, range)


def _all_are(items: Iterable[object], kinds: type | tuple[type, ...]) -> bool:
    # Python takes True for 1, but a JSON `true` is no vertex.
    return all(issubclass(kind, kinds) and kind is not bool for kind in set(map(type, items)))


def is_list_of(value: object, *kinds: type) -> bool:
    return isinstance(value, _LISTS) and _all_are(value, kinds)


def is_integers(value: object) -> bool:
    return is_list_of(value, Integral)


def is_lists(value: object) -> bool:
    return is_list_of(value, *_LISTS)


def is_integer_lists(value: Walks) -> bool:
    return is_lists(value) and _all_are(chain.from_iterable(value), Integral)


def is_square(value: Sequence[Sequence[object]], t: int, *, whole: bool) -> bool:
    """Whether `value` is t rows of t integers or, if not `whole`, of t exact fractions."""
    return (
        is_lists(value)
        and len(value) == t
        and all(len(row) == t for row in value)
        and _all_are(chain.from_iterable(value), Integral if whole else Rational)
    )
