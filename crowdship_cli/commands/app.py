"""The command `crowdship`."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from ..problem.errors import InputError
from ..problem.outcome import MethodError
from ..version import __version__
from . import cluster, crowd, experiments, instances, plans
from .help import CommandList, GroupedHelp

app = typer.Typer(
    cls=CommandList,
    no_args_is_help=True,
    add_completion=False,
    epilog="`crowdship COMMAND -h` gives examples and the usual flags, and `--help` every flag.",
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
)
for _command in (plans.solve, plans.check, plans.plot, crowd.simulate, crowd.fit):
    app.command(cls=GroupedHelp)(_command)
for _command in (experiments.sweep, experiments.run, experiments.status, experiments.report, cluster.submit):
    app.command(cls=GroupedHelp)(_command)
app.command(hidden=True)(cluster.task)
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
    atexit.register(gc.freeze)  # spares a last sweep over all of Numba's objects, which delays the exit
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a label that the terminal cannot show is no reason to fail
    try:
        app(prog_name="crowdship")
    except (InputError, MethodError) as error:
        from ..views.common.wording import plain

        details = error.details if isinstance(error, MethodError) else ""
        print(plain(f"{details}Error: {error}"), file=sys.stderr)
        sys.exit(1 if isinstance(error, MethodError) else 2)
