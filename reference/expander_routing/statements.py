"""Ties a function or record to the statements of the paper that it translates or checks."""

from collections.abc import Callable
from typing import Protocol, TypeVar


class _Named(Protocol):
    __module__: str
    __qualname__: str


_Definition = TypeVar("_Definition", bound=_Named)

# Statement id → dotted names, filled as modules are imported. The statement index reads it.
REGISTRY: dict[str, set[str]] = {}


def statement(*ids: str) -> Callable[[_Definition], _Definition]:
    """Registers a module-level function or class under ids such as "Lemma 6.2"."""

    def register(definition: _Definition) -> _Definition:
        for id_ in ids:
            REGISTRY.setdefault(id_, set()).add(
                f"{definition.__module__}.{definition.__qualname__}"
            )
        return definition

    return register
