"""The `statements` command."""

import json
from typing import Annotated

import typer

from expander_oracle.cli.terminal import say


def statements(
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON array.")] = False,
) -> None:
    """List the paper's statements, each with its code, its checks and its tests."""
    from attrs import asdict

    from expander_oracle.index.entries import entries, shipped_tests

    index = entries(shipped_tests())
    if as_json:
        print(json.dumps([asdict(entry) for entry in index], indent=2))
        return
    for entry in index:
        say(f"{entry.id}: {entry.title}")
        for kind, names in (("code", entry.code), ("check", entry.checks), ("test", entry.tests)):
            for name in names:
                say(f"  {kind:<6}{name}")
        say()
