"""The command `crowdship`. Command modules import heavy libraries inside their functions, so that --help is quick."""

import sys
from typing import Annotated

import typer

from ..problem.errors import InputError
from ..version import __version__

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"crowdship {__version__}")
        raise typer.Exit


@app.callback()
def _crowdship(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Plan last-mile delivery shared between your own trucks and crowd couriers."""


def main() -> None:
    try:
        app(prog_name="crowdship")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
