"""The command `crowdship`. Command modules import heavy libraries inside their functions, so that --help is quick."""

import io
import sys
from typing import Annotated

import typer

from ..problem.errors import InputError
from ..version import __version__
from . import check, instances, plot, report, run, solve, status, submit, sweep

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.command()(solve.solve)
app.command()(check.check)
app.command()(plot.plot)
app.command()(sweep.sweep)
app.command()(run.run)
app.command()(status.status)
app.command()(report.report)
app.command()(submit.submit)
app.command(hidden=True)(submit.task)
app.add_typer(instances.app, name="instances")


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
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a label that the terminal cannot show is no reason to fail
    try:
        app(prog_name="crowdship")
    except InputError as error:
        from ..views.wording import plain

        print(f"Error: {plain(str(error))}", file=sys.stderr)
        sys.exit(2)
