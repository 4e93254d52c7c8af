"""The flags of `solve`, `check` and `plot`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..files.draft.options import ReadOptions
from ..problem.settings import PROBLEM_GROUPS
from .options import InstanceArgument, JsonFlag, option, with_reading, with_settings

OUTPUT, _AGAIN = "Output", "Planning again"
_EXPORT = "Save the plan for those who carry it out: .xlsx, .html, .geojson, or a folder of CSVs."
ExportOption = Annotated[list[Path] | None, option(_EXPORT, "PATH", OUTPUT)]


@with_settings()
@with_reading
def solve(
    instance: InstanceArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    out: Annotated[Path | None, option("Save the plan as JSON.", "FILE", OUTPUT)] = None,
    export: ExportOption = None,
    plot: Annotated[Path | None, option("Draw the plan: .png, .svg or .pdf.", "FILE", OUTPUT)] = None,
    write_model: Annotated[Path | None, option("Write the MILP as .lp or .mps before solving.", "FILE", OUTPUT)] = None,
    start: Annotated[
        Path | None, option("Begin from a saved plan. Orders are matched by their labels.", "PLAN", _AGAIN)
    ] = None,
    now: Annotated[
        str | None,
        option("With --start: keep what has left the depot by this time, and plan the rest.", "TIME", _AGAIN),
    ] = None,
    lock: Annotated[
        str | None, option("With --now: also keep each trip that would leave within this time.", "MINUTES", _AGAIN)
    ] = None,
    late: Annotated[
        list[str] | None, option("With --now: a truck is so much behind. May be repeated.", "TRUCK=MINUTES", _AGAIN)
    ] = None,
    broken: Annotated[
        list[str] | None, option("With --now: a truck has broken down. May be repeated.", "TRUCK", _AGAIN)
    ] = None,
    no_show: Annotated[
        list[str] | None, option("With --now: this order's courier does not come. May be repeated.", "ORDER", _AGAIN)
    ] = None,
    compare: Annotated[
        bool, option("Solve with trucks only too, and show the saving.", None, OUTPUT, "--compare")
    ] = False,
    compare_seeds: Annotated[
        int | None, option("Seeds by which --compare measures its noise. Default: 3.", "N", OUTPUT, min=1)
    ] = None,
    operator_stats: Annotated[bool, option("Show how each operator fared.", None, OUTPUT, "--operator-stats")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Find a plan: the trucks' trips, the couriers' jobs and the wage to post in each period."""
    from .actions import solve as action

    outputs = action.Outputs(plan=out, exports=tuple(export or ()), figure=plot, model=write_model)
    news = action.News(late=late or (), broken=broken or (), no_show=no_show or (), lock=lock)
    seeds = compare_seeds or 3 * compare
    action.solve(instance, flags, reading, outputs, start, now, news, seeds, operator_stats, as_json)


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
    from .actions import check as action

    action.check(instance, plan, flags, reading, as_json)


@with_settings(PROBLEM_GROUPS)
@with_reading
def plot(
    instance: InstanceArgument,
    plan: PlanArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    out: Annotated[
        Path | None,
        option("A .png, .svg or .pdf. Default: the plan's name with .png, unless --export is given.", "FILE", OUTPUT),
    ] = None,
    export: ExportOption = None,
) -> None:
    """Draw a saved plan: the map, the trucks' day, couriers and wages by period, and the search's progress."""
    from .actions import check as action

    figure = out or (None if export else plan.with_suffix(".png"))
    action.plot(instance, plan, flags, reading, action.Outputs(exports=tuple(export or ()), figure=figure))
