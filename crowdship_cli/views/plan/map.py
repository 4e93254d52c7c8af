"""The map of a plan. Trucks and couriers differ in line and marker, so that colour is never the only clue."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from ...checker.timetable import Timetable
from ...problem.instance import Floats
from ...problem.problem import Problem
from ..common.colours import COURIER_GREY, LEFT_OUT_RED, truck_colour
from ..common.wording import plain
from .content.geography import beyond_the_map, positions, wrapped
from .content.routes import ride_of, route_of, trucks_by_stop
from .content.vehicles import axis_names

_MARKERS = "osD^vPX"
_MOST_LABELLED = 150
_MOST_IN_LEGEND = 9
_MOST_DEPOTS_NAMED = 20
_LONGEST_LABEL = 7
_CORNERS = ((1, 1), (-1, 1), (1, -1), (-1, -1))


def draw_map(axes: Axes, problem: Problem, times: Timetable) -> None:
    points, aspect = _points(axes, problem)
    far = beyond_the_map(points, times.unserved)
    points[far] = np.nan
    size = 5.0 if problem.customers <= _MOST_LABELLED else 2.5
    depots = points[[depot.place for depot in problem.depots]]
    legend = axes.plot(*depots.T, "*", color="black", markeredgecolor="white", ms=17, zorder=6, label="depot")
    names = axis_names(problem, times)
    for truck, trips in enumerate(times.trucks):
        if not trips:
            continue
        route = [trips[0].depot.place, *(place for trip in trips for place in route_of(trip)[1:])]
        style: dict[str, Any] = {"color": truck_colour(truck), "marker": _MARKERS[truck % len(_MARKERS)], "ms": size}
        line = axes.plot(
            *points[route].T, lw=size / 3.6, zorder=3, label=names.get(truck + 1, f"truck {truck + 1}"), **style
        )
        legend += line if len(times.trucks) <= _MOST_IN_LEGEND else []
        if problem.customers <= _MOST_LABELLED:
            _arrows(axes, points, route, truck_colour(truck))
    if len(times.trucks) > _MOST_IN_LEGEND:
        legend.append(Line2D([], [], color=truck_colour(0), marker="o", ms=size, label="a truck's trips"))
    legend += _couriers(axes, points, times, size)
    if returns := [stop for stop in trucks_by_stop(times) if problem.collect[stop]]:
        frame: dict[str, Any] = {"color": "black", "markerfacecolor": "none", "markeredgewidth": 0.6, "ms": size * 1.8}
        legend += axes.plot(*points[returns].T, "D", zorder=5, label="collection", **frame)
    if times.unserved:
        label = f"left out ({len(far):,} beyond the map)" if far else "left out"
        cross: dict[str, Any] = {"color": LEFT_OUT_RED, "ms": size * 1.3, "markeredgewidth": size / 3}
        legend += axes.plot(*points[list(times.unserved)].T, "x", zorder=4, label=label, **cross)
    if problem.customers <= _MOST_LABELLED:
        _labels(axes, problem, points, aspect)
    for depot in problem.depots if 1 < len(problem.depots) <= _MOST_DEPOTS_NAMED else ():
        name = axes.annotate(plain(depot.label[:20]), points[depot.place], (0, 10), textcoords="offset points")
        name.set(
            fontsize=9,
            fontweight="bold",
            ha="center",
            zorder=8,
            path_effects=[withStroke(linewidth=3, foreground="white")],
        )
    axes.set_aspect(aspect, adjustable="datalim")
    axes.margins(0.04)
    axes.legend(handles=legend, loc="lower left", bbox_to_anchor=(0, 1), ncols=6, borderaxespad=0.2)


def _points(axes: Axes, problem: Problem) -> tuple[Floats, float]:
    """Where to draw each place, and how much longer a unit of y is than one of x."""
    instance, points = problem.instance, positions(problem)
    if instance.coordinates is None:
        axes.set(xlabel="The file has no coordinates, so places are laid out by their distances", xticks=[], yticks=[])
        return points, 1.0
    if instance.geographic:
        axes.set(xlabel="Longitude", ylabel="Latitude")
        if np.abs(points[:, 0]).max() > 180:
            axes.xaxis.set_major_formatter(lambda longitude, _: f"{wrapped(longitude):.8g}")
        return points, 1 / max(float(np.cos(np.radians(points[0, 1]))), 0.01)
    axes.set(xlabel="x (km)", ylabel="y (km)")
    return points, 1.0


def _extent(points: Floats) -> float:
    """The longer side of the box around the points. Places that are not drawn are NaN, and do not count."""
    return float((np.nanmax(points, axis=0) - np.nanmin(points, axis=0)).max())


def _arrows(axes: Axes, points: Floats, route: list[int], colour: str) -> None:
    """Draw an arrowhead on each leg that is long enough to hold one."""
    shortest = 0.07 * _extent(points)
    arrow = {"arrowstyle": "-|>", "color": colour, "lw": 0, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 12}
    for start, end in pairwise(points[route]):
        if np.linalg.norm(end - start) > shortest:
            axes.annotate("", start + 0.6 * (end - start), start + 0.59 * (end - start), arrowprops=arrow, zorder=3)


def _couriers(axes: Axes, points: Floats, times: Timetable, size: float) -> list[Line2D]:
    if not times.jobs:
        return []
    rides = [points[ride_of(job)] for job in times.jobs]
    axes.add_collection(LineCollection(rides, colors=COURIER_GREY, linewidths=0.7, linestyles=(0, (3, 2)), zorder=2))
    hollow: dict[str, Any] = {"color": COURIER_GREY, "marker": "o", "markerfacecolor": "white", "ms": size * 0.9}
    axes.plot(*points[[door.customer for job in times.jobs for door in job.doors]].T, ls="", zorder=4, **hollow)
    legend = [Line2D([], [], ls=(0, (3, 2)), lw=0.7, label="courier", **hollow)]
    if hubs := sorted({job.pickup for job in times.jobs} & trucks_by_stop(times).keys()):
        ring: dict[str, Any] = {"color": "black", "markerfacecolor": "none", "markeredgewidth": 0.8, "ms": size * 2.1}
        legend += axes.plot(*points[hubs].T, "o", zorder=5, label="handover", **ring)
    return legend


def _labels(axes: Axes, problem: Problem, points: Floats, aspect: float) -> None:
    """Write the file's labels if all are short, and else numbers. A label that finds no free corner is left out."""
    labels, customers = problem.labels, problem.labels[problem.customer_places]
    if not all(len(label) <= _LONGEST_LABEL and label.isascii() and label.isprintable() for label in customers):
        labels = tuple(map(str, range(len(labels))))
    flat = points * (1, aspect)
    on_page = flat * 460 / max(_extent(flat), 1e-9)  # roughly, in points
    taken = [(x, y, 3.0, 3.0) for x, y in on_page if not np.isnan(x)]
    halo = [withStroke(linewidth=1.6, foreground="white")]
    for place in range(1, problem.customers + 1):
        width, height = 2.1 * len(labels[place]), 3.2
        for right, up in _CORNERS:
            offset = right * (width + 4), up * (height + 4)
            x, y = on_page[place] + offset
            if all(abs(x - u) > width + w - 0.1 or abs(y - v) > height + h - 0.1 for u, v, w, h in taken):
                taken.append((x, y, width, height))
                text = axes.annotate(labels[place], points[place], offset, textcoords="offset points", zorder=7)
                text.set(fontsize=6.5, color="#222222", ha="center", va="center", path_effects=halo)
                break
