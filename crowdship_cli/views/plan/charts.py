"""The charts beside the map: the trucks' day, the crowd by period, and the search's progress."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ...checker.result import Result
from ...checker.timetable import Timetable
from ...problem.problem import Problem
from ..common.colours import BREAK_DARK, COURIER_GREY, LEFT_OUT_RED, PALE, truck_colour
from ..common.drawing import clock_ticks, grid
from ..common.wording import duration
from .content.costs import is_random
from .content.hours import has_releases, last_release
from .content.routes import has_handovers, job_noun
from .content.vehicles import axis_names

_MOST_SHIFTS_NAMED = 15
_BREAK: dict[str, Any] = {"facecolor": "white", "edgecolor": BREAK_DARK, "hatch": "//////", "lw": 0.7}
_HIGHEST_COST_SHOWN = 1.15
"""The top of the search's chart, as a multiple of the final cost. A dear first plan would flatten all that follows."""


def draw_timeline(axes: Axes, problem: Problem, times: Timetable) -> None:
    size = float(np.clip(60 / max(len(times.trucks), 1), 2, 5))
    handover: dict[str, Any] = {"marker": "v", "color": "black", "ms": size, "ls": ""}
    loading: dict[str, Any] = {"marker": "*", "color": "black", "ms": 2 * size, "mec": "white", "mew": 0.4, "ls": ""}
    released: dict[str, Any] = {"marker": "^", "color": "black", "mfc": "white", "ms": size, "mew": 0.7, "ls": ""}
    for truck, trips in enumerate(times.trucks):
        if not trips:  # an empty line that is not clipped would upset the layout
            continue
        row, colour = truck + 1, truck_colour(truck)
        stops = [stop for trip in trips for stop in trip.stops]
        away = [(trip.departure, trip.back - trip.departure) for trip in trips]
        serving = [(stop.start, problem.service[stop.customer]) for stop in stops]
        standing = [(stop.arrival, stop.departure - stop.arrival) for stop in stops]
        axes.broken_barh(away, (row - 0.03, 0.06), facecolor=colour, edgecolor=colour, lw=0.6)
        axes.broken_barh(standing, (row - 0.18, 0.36), facecolor=PALE)
        axes.broken_barh(serving, (row - 0.18, 0.36), facecolor=colour, edgecolor=colour, lw=0.3)
        axes.plot([trip.departure for trip in trips], [row] * len(trips), clip_on=False, **loading)
        visited = {stop.customer for stop in stops}
        moments = [job.handover for job in times.jobs if job.pickup in visited]
        axes.plot(moments, [row - 0.32] * len(moments), **handover)
        releases = [time for trip in trips if (time := last_release(problem, trip)) is not None]
        axes.plot(releases, [row + 0.3] * len(releases), **released)
    for row, rest in times.breaks.items():
        axes.broken_barh([(rest.start, rest.end - rest.start)], (row - 0.18, 0.36), **_BREAK)
    if problem.has_shifts and any(times.trucks):
        _label_shifts(axes, times.shifts)
    axes.set(title="Trucks", ylabel="Truck", ylim=(max(len(times.trucks), 1) + 0.5, 0.4))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if len(times.trucks) <= _MOST_SHIFTS_NAMED and (names := axis_names(problem, times)):
        axes.set_yticks(list(names), list(names.values()))
    _legend(
        axes,
        Line2D([], [], label="loading", **{**loading, "ms": 10}),
        Line2D([], [], color=truck_colour(0), label="driving"),
        Patch(color=PALE, label="waiting"),
        Patch(color=truck_colour(0), label="service"),
        *([Patch(label="break", **_BREAK)] if times.breaks else []),
        *([Line2D([], [], label="handover", **{**handover, "ms": 5})] if has_handovers(times) else []),
        *([Line2D([], [], label="released", **{**released, "ms": 5})] if has_releases(problem) else []),
        rows=2 if times.breaks or problem.names_types else 1,
    )


def _label_shifts(axes: Axes, shifts: list[float]) -> None:
    side = axes.secondary_yaxis("right")
    side.spines["right"].set_visible(False)
    side.tick_params(length=0)
    if len(shifts) <= _MOST_SHIFTS_NAMED:
        side.set_yticks(range(1, len(shifts) + 1), [duration(shift) if shift else "" for shift in shifts])
        side.set_ylabel("Shift")
    else:
        side.set_yticks([])
        side.set_ylabel(f"Shifts up to {duration(max(shifts))}")


def draw_hires(axes: Axes, problem: Problem, times: Timetable) -> None:
    edges = problem.period_edges
    from_depot, hired = (
        np.bincount([job.period - 1 for job in jobs], minlength=problem.periods)
        for jobs in ([job for job in times.jobs if problem.is_depot(job.pickup)], times.jobs)
    )
    verb = "" if is_random(problem) else "hired "
    depot = "a depot" if len(problem.depots) > 1 else "the depot"
    from_trucks = axes.stairs(hired, edges, fill=True, color="#AAAAAA", label=f"{verb}at a truck")
    at_depot = axes.stairs(from_depot, edges, fill=True, color="#333333", label=f"{verb}at {depot}")
    pool = axes.stairs(problem.pools, edges, baseline=None, color="black", ls="--", label="pool")
    axes.set_ylabel("Sought" if is_random(problem) else "In a period")
    axes.set(title="Couriers", ylim=(0, max(problem.pools.max() * 1.1, hired.max() * 1.1, 1)))
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True, steps=(1, 2, 5, 10)))
    legend = [pool, at_depot, from_trucks]
    if is_random(problem):
        periods, expected = [h.period - 1 for h in times.hirings], [h.stranded for h in times.hirings]
        lost = np.bincount(np.array(periods, dtype=int), expected, minlength=problem.periods)
        legend.append(axes.stairs(lost, edges, baseline=None, color=LEFT_OUT_RED, lw=1.5, label="stranded, expected"))
    _legend(axes, *legend)


def draw_wages(axes: Axes, problem: Problem, times: Timetable) -> None:
    middles = [(hiring.start + hiring.end) / 2 for hiring in times.hirings]
    wages = [hiring.wage for hiring in times.hirings]
    axes.vlines(middles, 0, wages, color=PALE, lw=1)
    axes.plot(middles, wages, "o", color="#333333", ms=3)
    axes.set(title="Wage to post", ylabel=f"For one {job_noun(times)}", ylim=(0, 1.15 * max(wages) or 1))
    lowest, highest = problem.settings.min_wage, problem.settings.max_wage
    limits = [(lowest, ":", "lowest allowed"), (highest, "--", "highest allowed")]
    shown = [(wage, style, name) for wage, style, name in limits if wage and wage < 1.15 * max(wages)]
    if shown:
        _legend(axes, *(axes.axhline(wage, color="black", lw=0.7, ls=style, label=name) for wage, style, name in shown))
    grid(axes)


def draw_convergence(axes: Axes, result: Result) -> None:
    seconds, costs = zip(*result.history, strict=True)
    axes.step([*seconds, max(result.seconds, seconds[-1])], [*costs, costs[-1]], where="post", color="black", lw=1.2)
    axes.plot(seconds[-1], costs[-1], "o", color="black", ms=3.5)
    if result.lower_bound is not None:
        _legend(axes, axes.axhline(result.lower_bound, color=COURIER_GREY, ls="--", label="lower bound"))
    axes.set(title="Search", xlabel="Seconds", ylabel="Best cost")
    axes.set_xlim(left=0)
    if costs[0] > (highest := _HIGHEST_COST_SHOWN * costs[-1]) > 0:
        lowest = costs[-1] if result.lower_bound is None else result.lower_bound
        axes.set_ylim(lowest - 0.08 * (highest - lowest), highest)
    grid(axes)


def label_time_axis(axes: Axes, problem: Problem, named: bool, end: float | None = None) -> None:
    length = (problem.day_ends if end is None else end) - problem.opens
    axes.set_xlim(problem.opens, problem.opens + (length or 1))
    if problem.instance.clock_times:
        clock_ticks(axes, length, problem.instance.moment)
    if named:
        axes.set_xlabel("Time of day" if problem.instance.clock_times else "Minutes")


def shade_the_past(axes: Axes, problem: Problem, now: float) -> None:
    axes.axvspan(problem.opens, max(now, problem.opens), color="#F1F1F1", lw=0, zorder=0)
    axes.axvline(now, color="black", lw=0.8)


def _legend(axes: Axes, *handles: Any, rows: int = 1) -> None:
    """Put a tight legend on the line of the title, where it hides nothing."""
    spacing: dict[str, Any] = {"borderaxespad": 0, "handlelength": 1.4, "handletextpad": 0.4, "columnspacing": 0.9}
    axes.legend(handles=handles, loc="lower right", bbox_to_anchor=(1, 1), ncols=-(-len(handles) // rows), **spacing)
