"""`crowdship instances`: list, fetch, generate and show."""

from pathlib import Path
from typing import Annotated, Any, get_args

import typer

from ..files.reading import ReadOptions
from ..problem.errors import InputError
from ..problem.limits import MAX_CUSTOMERS
from ..problem.settings import PROBLEM_GROUPS, Settings
from .help import CommandList, GroupedHelp
from .options import InstanceArgument, JsonFlag, with_reading, with_settings

app = typer.Typer(cls=CommandList, no_args_is_help=True, help="List, fetch, generate and show instances.")


@app.command("list")
def list_instances(as_json: JsonFlag = False) -> None:
    """List the instances that can be named, and where each one is."""
    from ..files.locating import catalogue
    from ..files.plans import json_text
    from ..views.console import show_table

    entries = catalogue()
    if as_json:
        listed = [{"name": name, "source": source, "path": path and str(path)} for name, source, path in entries]
        print(json_text({"instances": listed}), end="")
        return
    sources: dict[str, list[str]] = {}
    for name, source, _ in entries:
        sources.setdefault(source, []).append(name)
    headings = {"download": "downloaded on first use", "cache": "in the cache", "folder": "in CROWDSHIP_INSTANCES"}
    rows = [[headings.get(source, source), " ".join(names)] for source, names in sources.items()]
    show_table("Instances", ["Where", "<Names"], rows)


@app.command(cls=GroupedHelp)
def fetch(
    names: Annotated[list[str] | None, typer.Argument(metavar="[NAME]...", help="Default: all 56.")] = None,
) -> None:
    """Download Solomon's instances into the cache, for work without a network."""
    from ..cache import cache_folder
    from ..files.download import solomon_checksums
    from ..files.locating import find, locate
    from ..files.writing import check_writable
    from ..views.console import say

    for name in names or solomon_checksums():
        if not find(name):
            check_writable(cache_folder("instances"), folder=True)
        say(f"{name}: {locate(name)}")


@app.command(cls=GroupedHelp)
def generate(
    layout: Annotated[
        str, typer.Argument(metavar="LAYOUT", help="clustered, random or mixed (Solomon files), or city (a CSV).")
    ] = "mixed",
    customers: Annotated[int, typer.Option(min=1, max=MAX_CUSTOMERS, metavar="N", help="How many customers.")] = 100,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="The same seed gives the same file.")] = 1,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Default: standard output.")] = None,
) -> None:
    """Make an instance from a seed. The shipped ones are those of seed 1."""
    from ..files import generator
    from ..files.writing import write_atomic
    from ..views.console import tell

    layouts: dict[str, generator.Layout] = {name: name for name in get_args(generator.Layout)}
    if layout.lower() not in layouts:
        raise InputError(f"LAYOUT must be one of {', '.join(layouts)} (got {layout!r})")
    text = generator.generate(layouts[layout.lower()], customers, seed)
    if out:
        write_atomic(out, text)
        tell(f"Wrote {out}")
    else:
        print(text, end="")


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
    from ..files.instances import read_instance
    from ..files.plans import json_text
    from ..methods import prepare
    from ..views.console import note
    from ..views.problem_text import problem_document, show_places, show_problem

    problem = prepare(read_instance(instance, reading), Settings().overlay(flags))
    if as_json:
        print(json_text(problem_document(problem)), end="")
    else:
        show_problem(problem)
        show_places(problem, everything)
    note(problem.notices)
