"""The trucks' day and the wages, over one axis of time. The script moves the line named `now` in each."""

# mypy: disable-error-code="arg-type, attr-defined, union-attr, misc"
# Bokeh's type stubs leave out classes and arguments that it documents.

import math
from typing import Any

from bokeh.models import BasicTicker, ColumnDataSource, DatetimeTickFormatter, HoverTool, Range1d, Span
from bokeh.plotting import figure

from ....checker.timetable import Timetable
from ....problem.problem import Problem
from ...common.colours import BREAK_DARK, COURIER_GREY, PALE, truck_colour
from ...common.wording import counted, money, plain, wall_clock, wall_span
from ..content.costs import is_random
from ..content.hours import end_of_day
from ..content.routes import job_noun, trucks_by_stop
from ..content.vehicles import axis_names

_MOST_ROWS_NAMED = 20
_CLOCK_SCALES = ("seconds", "minsec", "minutes", "hourmin", "hours", "days")


def time_scale(problem: Problem) -> int:
    """How many units of the time axis make a minute. Bokeh counts times of day in milliseconds."""
    return 60_000 if problem.instance.clock_times else 1


def blank_figure(**options: Any) -> figure:
    plot = figure(sizing_mode="stretch_both", outline_line_color=None, **options)
    plot.toolbar.logo = None
    plot.axis.minor_tick_line_color = None
    plot.axis.axis_label_text_font_style = "normal"
    plot.grid.grid_line_color = "#EEEEEE"
    return plot


def timeline_plot(problem: Problem, times: Timetable) -> figure:
    plot = _over_the_day(problem, times, "Truck", Range1d(len(times.trucks) + 0.5, 0.4))
    plot.yaxis.ticker = BasicTicker(min_interval=1, desired_num_ticks=min(len(times.trucks) + 1, 10))
    if names := _row_names(problem, times):
        plot.yaxis.update(ticker=list(names), major_label_overrides=names, axis_label=None)
    plot.ygrid.visible = False
    away, standing, serving = [], [], []
    for truck, trips in enumerate(times.trucks, 1):
        colour = truck_colour(truck - 1)
        for number, trip in enumerate(trips, 1):
            away.append((trip.departure, trip.back, truck - 0.04, truck + 0.04, colour, f"Trip {number}"))
            for stop in trip.stops:
                band, served = (truck - 0.22, truck + 0.22), stop.start + float(problem.service[stop.customer])
                standing.append((stop.arrival, stop.departure, *band, PALE, ""))
                serving.append((stop.start, served, *band, colour, plain(problem.labels[stop.customer])))
    _bars(plot, problem, away)
    _bars(plot, problem, standing, hover=False)
    _bars(plot, problem, serving)
    if rests := [(r.start, r.end, n - 0.13, n + 0.13, BREAK_DARK, "Break") for n, r in times.breaks.items()]:
        _bars(plot, problem, rests)
    rows = trucks_by_stop(times)
    loadings = [(trip.departure, truck) for truck, trips in enumerate(times.trucks, 1) for trip in trips]
    handovers = [(job.handover, rows[job.pickup] - 0.36) for job in times.jobs if job.pickup in rows]
    size = 7 if len(times.trucks) <= 10 else 4
    for marks, marker, width in ((loadings, "star", 1.6 * size), (handovers, "inverted_triangle", size)):
        moments = [minute * time_scale(problem) for minute, _ in marks]
        plot.scatter(moments, [row for _, row in marks], marker=marker, size=width, color="black")
    return plot


def wages_plot(problem: Problem, times: Timetable) -> figure:
    plot = _over_the_day(problem, times, "Wage", Range1d(0, 1.1 * max(hiring.wage for hiring in times.hirings) or 1))
    plot.yaxis.ticker.desired_num_ticks = 4
    bars = []
    for hiring in times.hirings:
        what = f"{counted(hiring.couriers, job_noun(times))} at {money(hiring.wage)}"
        what += f" ({hiring.stranded:,.2f} expected to be stranded)" if is_random(problem) else ""
        bars.append((hiring.start, hiring.end, 0.0, hiring.wage, COURIER_GREY, what))
    _bars(plot, problem, bars, line="white" if problem.periods <= 60 else "colour")
    return plot


def _row_names(problem: Problem, times: Timetable) -> dict[int, str]:
    """The trucks' names for the axis, without the signs that Bokeh would take for the start of mathematics."""
    names = axis_names(problem, times) if len(times.trucks) <= _MOST_ROWS_NAMED else {}
    return {truck: name.replace("$$", "$").replace("\\", "/") for truck, name in names.items()}


def _over_the_day(problem: Problem, times: Timetable, name: str, y_range: Range1d) -> figure:
    scale, end = time_scale(problem), end_of_day(problem, times)
    margin = 0.015 * (end - problem.opens) or 1
    plot = blank_figure(
        x_range=Range1d((problem.opens - margin) * scale, (end + margin) * scale),
        y_range=y_range,
        x_axis_type="datetime" if problem.instance.clock_times else "linear",
        y_axis_label=name,
        tools="",
        toolbar_location=None,
        min_border_left=max([58, *(16 + 7 * len(name) for name in _row_names(problem, times).values())]),
        min_border_right=18,
    )
    if problem.instance.clock_times:
        plot.xaxis.formatter = DatetimeTickFormatter(**dict.fromkeys(_CLOCK_SCALES, "%H:%M"), boundary_scaling=False)
    if problem.instance.clock_change:  # the page's security policy allows no formatter of our own
        hours = range(math.ceil(problem.opens / 60) * 60, int(end) + 1, 60 * math.ceil((end - problem.opens + 1) / 540))
        plot.xaxis.ticker = [minute * scale for minute in hours]
        plot.xaxis.major_label_overrides = {at * scale: wall_clock(problem.instance, at)[:5] for at in hours}
    plot.add_layout(Span(name="now", dimension="height", location=problem.opens * scale, line_color="black"))
    return plot


def _bars(plot: figure, problem: Problem, bars: list[Any], hover: bool = True, line: str = "colour") -> None:
    """Draw rectangles over time, each given as (start, end, bottom, top, colour, tooltip)."""
    start, end, bottom, top, colour, what = map(list, zip(*bars, strict=True))
    left, right = ([round(minute * time_scale(problem), 3) for minute in edge] for edge in (start, end))
    data = {"left": left, "right": right, "bottom": bottom, "top": top, "colour": colour}
    if hover:
        data["tip"] = [f"{w}, {wall_span(problem.instance, a, b)}" for w, a, b in zip(what, start, end, strict=True)]
    drawn = plot.quad(
        "left", "right", "top", "bottom", source=ColumnDataSource(data), fill_color="colour", line_color=line
    )
    if hover:
        plot.add_tools(HoverTool(renderers=[drawn], tooltips="@tip"))
