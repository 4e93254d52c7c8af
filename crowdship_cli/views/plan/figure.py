"""One page that shows a plan: the map on the left, and the day on the right."""

from pathlib import Path

from matplotlib.figure import Figure

from ...checker.result import Result
from ..common.drawing import save_figure
from ..common.wording import counted, money, plain
from .charts import draw_convergence, draw_hires, draw_timeline, draw_wages, label_time_axis
from .map import draw_map


def write_figure(result: Result, path: str | Path, dpi: int = 130) -> None:
    save_figure(lambda: plan_figure(result), path, dpi)


def plan_figure(result: Result) -> Figure:
    """A panel that would be empty is left out."""
    assert result.timetable
    problem, times = result.problem, result.timetable
    day = [(draw_timeline, min(0.7 + 0.3 * len(times.trucks), 3.0))] if times.trucks else []
    if problem.settings.crowd:
        day += [(draw_hires, 1.0), (draw_wages, 1.0)] if times.jobs else [(draw_hires, 1.0)]
    heights = [height for _, height in day] + ([1.0] if result.history else [])

    figure = Figure(figsize=(14, 8), layout="constrained")
    figure.suptitle(_title(result), x=0.005, ha="left", fontsize=13, fontweight="bold")
    halves = figure.add_gridspec(1, 2, width_ratios=(1.15, 1))
    left, right = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    draw_map(left.subplots(), problem, times)
    panels = right.subplots(len(heights), 1, height_ratios=heights, squeeze=False)[:, 0]
    for (draw, _), axes in zip(day, panels, strict=False):
        draw(axes, problem, times)
        label_time_axis(axes, problem, named=axes is panels[len(day) - 1])
    if result.history:
        draw_convergence(panels[-1], result)
    return figure


def _title(result: Result) -> str:
    assert result.cost and result.plan
    plan = result.plan
    parts = counted(len(plan.trucks), "truck"), counted(plan.trips, "trip"), counted(len(plan.couriers), "courier")
    return f"{plain(result.problem.instance.name[:60])}: cost {money(result.cost.total)} with {', '.join(parts)}"
