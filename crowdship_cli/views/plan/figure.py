"""One page that shows a plan: the map on the left, and the day on the right."""

from collections import defaultdict
from pathlib import Path
from textwrap import fill, shorten

from matplotlib.figure import Figure

from ...checker.result import Result
from ...files.orders.details import delivery_date
from ..common.drawing import save_figure
from ..common.wording import counted, moment, money, place_name, plain
from .charts import draw_convergence, draw_hires, draw_timeline, draw_wages, label_time_axis, shade_the_past
from .content.costs import is_random, stranded
from .content.hours import end_of_day
from .content.routes import job_noun
from .map import draw_map

_MOST_REASONS = 3


def write_figure(result: Result, path: Path) -> None:
    save_figure(lambda: plan_figure(result), path)


def plan_figure(result: Result) -> Figure:
    """Draw the map and the charts of a plan. A panel that would be empty is left out."""
    assert result.timetable and result.plan
    problem, times = result.problem, result.timetable
    day = [(draw_timeline, min(0.7 + 0.3 * len(times.trucks), 3.0))] if any(times.trucks) else []
    if problem.settings.crowd:
        day += [(draw_hires, 1.0), (draw_wages, 1.0)] if times.jobs else [(draw_hires, 1.0)]
    day = day or [(draw_timeline, 1.0)]
    heights = [height for _, height in day] + ([1.0] if result.history else [])

    figure = Figure(figsize=(14, 8), layout="constrained")
    figure.suptitle(fill(_title(result), 125), x=0.005, ha="left", ma="left", fontsize=13, fontweight="bold")
    halves = figure.add_gridspec(1, 2, width_ratios=(1.15, 1))
    left, right = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    draw_map(left.subplots(), problem, times)
    panels = right.subplots(len(heights), 1, height_ratios=heights, squeeze=False)[:, 0]
    for (draw, _), axes in zip(day, panels, strict=False):
        draw(axes, problem, times)
        if result.plan.now is not None:
            shade_the_past(axes, problem, result.plan.now)
        label_time_axis(axes, problem, named=axes is panels[len(day) - 1], end=end_of_day(problem, times))
    if result.left_out:
        left.supxlabel(_reasons(result), x=0.01, ha="left", ma="left", fontsize=8)
    if result.history:
        draw_convergence(panels[-1], result)
    return figure


def _title(result: Result) -> str:
    assert result.cost and result.plan and result.timetable
    plan, random = result.plan, is_random(result.problem)
    parts = [counted(plan.fleet, "truck"), counted(plan.trips, "trip"), counted(len(plan.couriers), "courier")]
    times = result.timetable
    if random and plan.couriers:
        parts[-1] += f" sought ({stranded(times):,.1f} {job_noun(times)}s expected to be stranded)"
    if times.courier_parcels > len(times.jobs):
        parts[-1] += f" for {counted(times.courier_parcels, 'parcel')}"
    if result.left_out:
        parts.append(f"{counted(len(result.left_out), 'order')} left out")
    cost = f"{'expected ' if random else ''}cost {money(result.cost.total)}"
    instance = result.problem.instance
    day = [plain(instance.name[:60]), str(delivery_date(instance) or "")]
    day += [] if plan.now is None else [f"planned again at {moment(instance, plan.now)}"]
    return f"{', '.join(filter(None, day))}: {cost} with {', '.join(parts)}"


def _reasons(result: Result) -> str:
    """Why orders are left out, as far as there is room under the map."""
    names = defaultdict(list)
    for order in result.left_out:
        names[order.reason].append(plain(place_name(result.problem, order.customer)[:28]))
    shown = list(names.items())[:_MOST_REASONS]
    lines = [f"Left out: {shorten(', '.join(labels), 60, placeholder=' …')}: {reason}." for reason, labels in shown]
    if more := len(result.left_out) - sum(len(labels) for _, labels in shown):
        lines.append(f"And {more:,} more, whose reasons are in the plan.")
    return "\n".join(fill(line, 125, subsequent_indent="    ") for line in lines)
