"""The flags of `instances`: list, fetch, generate and show."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..files.draft.options import ReadOptions
from ..problem.limits import MAX_CUSTOMERS
from ..problem.settings import PROBLEM_GROUPS
from .help import CommandList, GroupedHelp
from .options import InstanceArgument, JsonFlag, with_reading, with_settings

app = typer.Typer(cls=CommandList, no_args_is_help=True, help="List, fetch, generate and show instances.")


@app.command("list")
def list_instances(as_json: JsonFlag = False) -> None:
    """List the instances that can be named, and where each one is."""
    from .actions import instances

    instances.list_instances(as_json)


@app.command(cls=GroupedHelp)
def fetch(
    names: Annotated[list[str] | None, typer.Argument(metavar="[NAME]...", help="Default: all 56.")] = None,
) -> None:
    """Download Solomon's instances into the cache, for work without a network."""
    from .actions import instances

    instances.fetch(names)


@app.command(cls=GroupedHelp)
def generate(
    layout: Annotated[
        str,
        typer.Argument(
            metavar="LAYOUT", help="clustered, random or mixed (Solomon files), city (CSV) or grocer (xlsx)."
        ),
    ] = "mixed",
    customers: Annotated[int, typer.Option(min=1, max=MAX_CUSTOMERS, metavar="N", help="How many customers.")] = 100,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="The same seed gives the same file.")] = 1,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Default: standard output.")] = None,
) -> None:
    """Make an instance from a seed. The shipped ones are those of seed 1."""
    from .actions import instances

    instances.generate(layout, customers, seed, out)


@app.command(cls=GroupedHelp)
@with_settings(PROBLEM_GROUPS)
@with_reading
def show(
    instance: InstanceArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    everything: Annotated[bool, typer.Option("--all", help="Show every customer, not just the first few.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Show what was read from an instance, and which settings apply to it."""
    from .actions import instances

    instances.show(instance, flags, reading, everything, as_json)
