"""Reading the index off the code."""

import json
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.resources import files
from importlib.resources.abc import Traversable

from attrs import frozen

from expander_oracle.index.titles import TITLES
from expander_routing import statements

_CODE_PACKAGES = ("expander_routing", "expander_oracle")
_CHECK_PACKAGES = ("expander_invariants", "expander_proofs")

# Statement id → node ids. The tests are not installed, so their marks are gathered beforehand.
TESTS_FILE = files("expander_oracle.index") / "tests.json"


@frozen
class Entry:
    """One statement. `code` and `checks` are dotted names, and `tests` are pytest node ids."""

    id: str
    title: str
    code: tuple[str, ...]
    checks: tuple[str, ...]
    tests: tuple[str, ...]


def shipped_tests() -> Mapping[str, Sequence[str]]:
    tests: dict[str, list[str]] = json.loads(TESTS_FILE.read_text(encoding="utf-8"))
    return tests


def tagged_definitions() -> Mapping[str, Sequence[str]]:
    """Statement id → what the four packages tag with it."""
    packages = (*_CODE_PACKAGES, *_CHECK_PACKAGES)
    for package in packages:
        _import_tagging_modules(package, files(package))
    tagged = {id_: _within(packages, sorted(names)) for id_, names in statements.REGISTRY.items()}
    return {id_: names for id_, names in tagged.items() if names}


def entries(tests: Mapping[str, Sequence[str]]) -> list[Entry]:
    """An entry for each statement, in the order of `TITLES`."""
    tagged = tagged_definitions()
    return [
        Entry(
            id_,
            title,
            _within(_CODE_PACKAGES, tagged.get(id_, ())),
            _within(_CHECK_PACKAGES, tagged.get(id_, ())),
            tuple(tests.get(id_, ())),
        )
        for id_, title in TITLES.items()
    ]


def _within(packages: Sequence[str], names: Sequence[str]) -> tuple[str, ...]:
    return tuple(name for name in names if name.partition(".")[0] in packages)


def _import_tagging_modules(package: str, folder: Traversable) -> None:
    """The other modules are left alone, since some need an optional dependency."""
    for child in folder.iterdir():
        if child.is_dir():
            _import_tagging_modules(f"{package}.{child.name}", child)
        elif child.name.endswith(".py") and statements.__name__.encode() in child.read_bytes():
            import_module(f"{package}.{child.name.removesuffix('.py')}".removesuffix(".__init__"))
