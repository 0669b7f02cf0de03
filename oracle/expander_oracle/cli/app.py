"""The `expander-routing` command."""

import sys

import typer

from expander_oracle.cli.check import check
from expander_oracle.cli.inspect import inspect
from expander_oracle.cli.solve import solve
from expander_oracle.cli.statements import statements
from expander_oracle.cli.terminal import complain
from expander_routing.errors import InputError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@app.callback()
def expander_routing() -> None:
    """A checked reference implementation of deterministic expander routing.

    Exit status: 0 all holds; 1 something is violated; 2 unusable input; 3 something is undecided.
    """


app.command()(inspect)
app.command()(solve)
app.command()(check)
app.command()(statements)


def main() -> None:
    try:
        app(prog_name="expander-routing")
    except InputError as error:
        complain(str(error))
        sys.exit(2)
