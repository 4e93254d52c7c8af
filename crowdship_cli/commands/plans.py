"""The flags of `solve`, `check` and `plot`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..files.draft.options import ReadOptions
from ..problem.settings import PROBLEM_GROUPS
from .options import InstanceArgument, JsonFlag, with_reading, with_settings


def _output(text: str, metavar: str = "FILE") -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Output", show_default=False)


ExportOption = Annotated[
    list[Path] | None,
    _output("Save the plan for those who carry it out: .xlsx, .html, .geojson, or a folder of CSVs.", "PATH"),
]


def _again(text: str, metavar: str) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Planning again", show_default=False)


@with_settings()
@with_reading
def solve(
    instance: InstanceArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    out: Annotated[Path | None, _output("Save the plan as JSON.")] = None,
    export: ExportOption = None,
    plot: Annotated[Path | None, _output("Draw the plan: .png, .svg or .pdf.")] = None,
    write_model: Annotated[Path | None, _output("Write the MILP as .lp or .mps before solving.")] = None,
    start: Annotated[
        Path | None, _again("Begin from a saved plan. Orders are matched by their labels.", "PLAN")
    ] = None,
    now: Annotated[
        str | None, _again("With --start: keep what has left the depot by this time, and plan the rest.", "TIME")
    ] = None,
    compare: Annotated[
        bool, typer.Option("--compare", help="Solve with trucks only too, and show the saving.")
    ] = False,
    operator_stats: Annotated[bool, typer.Option("--operator-stats", help="Show how each operator fared.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Find a plan: the trucks' trips, the couriers' jobs and the wage to post in each period."""
    from .actions import solving

    solving.solve(
        instance, flags, reading, out, export, plot, write_model, start, now, compare, operator_stats, as_json
    )


PlanArgument = Annotated[Path, typer.Argument(metavar="PLAN", help="A plan, as `solve --out` writes it.")]


@with_settings(PROBLEM_GROUPS)
@with_reading
def check(
    instance: InstanceArgument,
    plan: PlanArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    as_json: JsonFlag = False,
) -> None:
    """Recompute a plan's cost and name each broken rule. Settings come from the plan, and flags override them."""
    from .actions import judging

    judging.check(instance, plan, flags, reading, as_json)


@with_settings(PROBLEM_GROUPS)
@with_reading
def plot(
    instance: InstanceArgument,
    plan: PlanArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    out: Annotated[
        Path | None, _output("A .png, .svg or .pdf. Default: the plan's name with .png, unless --export is given.")
    ] = None,
    export: ExportOption = None,
) -> None:
    """Draw a saved plan: the map, the trucks' day, couriers and wages by period, and the search's progress."""
    from .actions import judging

    judging.plot(instance, plan, flags, reading, out, export)
