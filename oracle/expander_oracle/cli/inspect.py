"""The `inspect` command, and the parameters of every command that reads a graph file."""

import json
from typing import Annotated

import typer

from expander_oracle.cli.terminal import say
from expander_oracle.files.graphs.formats import GraphFormat

GraphArgument = Annotated[
    str, typer.Argument(metavar="GRAPH", help="A graph file, or - for standard input.")
]
FormatOption = Annotated[
    GraphFormat | None,
    typer.Option(
        "--format",
        case_sensitive=False,
        help="The graph file's format. By default, its content and extension tell.",
    ),
]
LargestComponentOption = Annotated[
    bool, typer.Option("--largest-component", help="Keep only the largest connected component.")
]
