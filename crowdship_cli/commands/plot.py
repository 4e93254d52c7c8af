"""`crowdship plot`: draw a saved plan."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..files.reading import ReadOptions
from ..problem.settings import PROBLEM_GROUPS
from .check import PlanArgument, problem_of
from .options import InstanceArgument, with_reading, with_settings


@with_settings(PROBLEM_GROUPS)
@with_reading
def plot(
    instance: InstanceArgument,
    plan: PlanArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A .png, .svg or .pdf. Default: the plan's name, with .png.")
    ] = None,
) -> None:
    """Draw a saved plan: the map, the trucks' day, couriers and wages by period, and the search's progress."""
    from ..files.plans import read_plan
    from ..problem.checker import check_plan
    from ..problem.result import Result
    from ..views.console import tell
    from ..views.plan_figure import write_figure
    from ..views.plan_text import show_verdict
    from .outputs import Outputs, input_files

    stored = read_plan(plan)
    problem = problem_of(stored, instance, flags, reading)
    out = out or plan.with_suffix(".png")
    Outputs(figure=out).check(problem, input_files(instance, reading, plan))
    verdict = check_plan(problem, stored.plan)
    if not verdict.feasible:
        show_verdict(verdict)
        raise typer.Exit(1)
    result = Result(
        problem=problem,
        status="feasible",
        plan=stored.plan,
        cost=verdict.cost,
        timetable=verdict.timetable,
        lower_bound=stored.lower_bound,
        seconds=stored.seconds or 0.0,
        history=tuple(stored.history),
    )
    write_figure(result, out)
    tell(f"Wrote {out}")
