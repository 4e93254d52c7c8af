"""The map to pan and zoom, and the tracks along which the slider moves trucks and couriers."""

# mypy: disable-error-code="arg-type, attr-defined, union-attr, misc"
# Bokeh's type stubs leave out classes and arguments that it documents.

from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, DataRange1d, HoverTool, TapTool, WheelZoomTool, WMTSTileSource
from bokeh.plotting import figure

from ....checker.timetable import Timetable
from ....problem.instance import Floats
from ....problem.problem import Problem
from ...common.colours import COURIER_GREY, LEFT_OUT_RED, truck_colour
from ...common.wording import plain
from ..content.geography import beyond_the_map, positions
from ..content.routes import jobs_in_order, ride_of, route_of
from .charts import blank_figure

_LAST_ZOOM = 19
_EARTH_RADIUS, _LAST_LATITUDE = 6378137.0, 85.05
"""The constants of the Web Mercator projection, which street tiles use."""
_FEW, _LONGEST_LABEL = 150, 12


def projected(problem: Problem) -> Floats:
    points = positions(problem)
    if not has_streets(problem):
        return points.round(6)
    latitudes = np.radians(points[:, 1].clip(-_LAST_LATITUDE, _LAST_LATITUDE))
    return (_EARTH_RADIUS * np.column_stack([np.radians(points[:, 0]), np.arcsinh(np.tan(latitudes))])).round(1)


def has_streets(problem: Problem) -> bool:
    return problem.instance.geographic and problem.instance.coordinates is not None


def map_plot(problem: Problem, times: Timetable, points: Floats) -> figure:
    """Draw the map. The page's script finds the models that have names."""
    plot = _frame(problem, np.delete(points, beyond_the_map(points, times.unserved), axis=0))
    few = problem.customers <= _FEW
    if has_streets(problem):
        # The script gives the tiles their address, once the reader asks for them.
        plot.add_tile(WMTSTileSource(url="data:,", max_zoom=_LAST_ZOOM), name="streets", visible=False, alpha=0.6)
    rides = _lines(problem, points, [ride_of(job) for job in times.jobs], "rides")
    plot.multi_line("xs", "ys", source=rides, color=COURIER_GREY, line_dash=[4, 3], alpha="alpha")
    routes = [(n, route_of(trip)) for n, trips in enumerate(times.trucks) for trip in trips]
    lines = _lines(problem, points, [route for _, route in routes], "routes", opacity=0.7)
    lines.data["colour"] = [truck_colour(truck) for truck, _ in routes]
    plot.multi_line("xs", "ys", source=lines, color="colour", line_width=1.8 if few else 1, alpha="alpha")

    places = ColumnDataSource(_places(problem, times, points, 9 if few else 6), name="places")
    text: dict[str, Any] = {"text_font_size": "11px", "text_color": "#333333", "x_offset": 6, "y_offset": -3}
    plot.text(
        "x", "y", "short", source=places, name="labels", visible=False, alpha="alpha", **text
    ).nonselection_glyph = None
    if len(problem.depots) > 1:
        homes = [depot.place for depot in problem.depots]
        names = {"x": points[homes, 0].tolist(), "y": points[homes, 1].tolist()}
        names["name"] = [plain(depot.label[:20]) for depot in problem.depots]
        above: dict[str, Any] = {"text_font_size": "13px", "text_font_style": "bold", "text_align": "center"}
        plot.text("x", "y", "name", source=ColumnDataSource(names), text_color="black", y_offset=-11, **above)
    look: dict[str, Any] = {"marker": "marker", "size": "size", "line_color": "colour", "fill_color": "fill"}
    plot.scatter("x", "y", source=places, line_width=2 if few else 1.5, alpha="alpha", **look).nonselection_glyph = None
    # Unseen, and large enough for a finger, until a click draws a ring.
    targets = plot.scatter("x", "y", source=places, size=22, fill_alpha=0, line_alpha=0, line_color="black")
    targets.nonselection_glyph, targets.selection_glyph = None, targets.glyph.clone(line_alpha=1, line_width=2)
    plot.add_tools(TapTool(renderers=[targets], visible=False))
    plot.add_tools(HoverTool(renderers=[targets], tooltips="@label", visible=False))

    movers = ColumnDataSource({column: [] for column in ("x", "y", "name", "colour", "marker", "size")}, name="movers")
    plot.scatter("x", "y", source=movers, marker="marker", size="size", fill_color="colour", line_color="white")
    number: dict[str, Any] = {"text_font_size": "11px", "text_font_style": "bold", "text_color": "white"}
    plot.text("x", "y", "name", source=movers, text_align="center", text_baseline="middle", **number)
    return plot


def tracks(problem: Problem, times: Timetable, points: Floats) -> list[dict[str, Any]]:
    """For each truck and courier, its look and its `path` of [minute, x, y]. It moves evenly between these."""
    found = []

    def add(path: list[tuple[float, int]], **look: Any) -> None:
        found.append({**look, "path": [[round(minute, 3), *points[place].tolist()] for minute, place in path]})

    for job in jobs_in_order(times):
        path = [(job.handover, job.pickup)]
        for door in job.doors:
            stays = 0.0 if door is job.doors[-1] else float(problem.service[door.customer])
            path += [(door.arrival, door.customer), (door.start + stays, door.customer)]
        add(path, kind="courier", name="", colour="#222222", marker="diamond", size=17)
    for truck, trips in enumerate(times.trucks):
        path = []
        for trip in trips:
            rests = {trip.rest.after: trip.rest.end} if trip.rest else {}
            stands = [(at, s.customer) for s in trip.stops for at in (s.arrival, rests.get(s.customer, s.departure))]
            path += [(trip.departure, trip.depot.place), *stands, (trip.back, trip.depot.place)]
        if path:
            add(path, kind="truck", name=str(truck + 1), colour=truck_colour(truck), marker="square", size=20)
    return found


def _frame(problem: Problem, points: Floats) -> figure:
    """An empty map of one scale in both directions, which neither moving things nor the tiles make larger."""
    low, high = points.min(axis=0), points.max(axis=0)
    margin = 0.05 * (high - low).max() or (1000 if has_streets(problem) else 1)
    zoom = WheelZoomTool(zoom_on_axis=False)
    plot = blank_figure(tools=["pan", zoom, "zoom_in", "zoom_out", "reset"], active_scroll=zoom, match_aspect=True)
    plot.toolbar_location = "right"
    corners = plot.scatter(*np.transpose([low - margin, high + margin]).tolist(), size=0, alpha=0)
    plot.x_range, plot.y_range = (DataRange1d(renderers=[corners], range_padding=0) for _ in "xy")
    plot.axis.visible = plot.grid.visible = problem.instance.coordinates is not None and not has_streets(problem)
    plot.min_border = 0
    return plot


def _lines(problem: Problem, points: Floats, ways: list[list[int]], name: str, opacity: float = 1.0) -> Any:
    columns = {axis: [points[way, column].tolist() for way in ways] for column, axis in enumerate(("xs", "ys"))}
    return ColumnDataSource({**columns, **_appearing([problem.known[way].max() for way in ways], opacity)}, name=name)


def _appearing(known: Any, opacity: float = 1.0) -> dict[str, list[Any]]:
    """The columns by which the script hides a thing until the minute at which all its orders are known."""
    return {"known": list(map(float, known)), "opacity": [opacity] * len(known), "alpha": [opacity] * len(known)}


def _places(problem: Problem, times: Timetable, points: Floats, size: int) -> dict[str, list[Any]]:
    """A row for each place, in the order of their numbers. `done` is the minute of its delivery."""
    never = 2 * abs(problem.closes) + float(problem.due.max()) + 1
    looks = {depot.place: ("star", 22, "black", -never) for depot in problem.depots}
    for truck, trips in enumerate(times.trucks):
        for stop in (stop for trip in trips for stop in trip.stops):
            marker, width = ("diamond", size + 5) if problem.collect[stop.customer] else ("circle", size)
            looks[stop.customer] = marker, width, truck_colour(truck), stop.start
    looks |= {d.customer: ("triangle", size + 1, COURIER_GREY, d.start) for job in times.jobs for d in job.doors}
    rows = [looks.get(place, ("x", size + 3, LEFT_OUT_RED, never)) for place in range(len(points))]
    columns = dict(zip(("marker", "size", "colour", "done"), map(list, zip(*rows, strict=True)), strict=True))
    labels = list(map(plain, problem.labels))
    short = [label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…" for label in labels]
    for depot in problem.depots:
        labels[depot.place], short[depot.place] = labels[depot.place] if problem.depots[1:] else "Depot", ""
    where = {"x": points[:, 0].tolist(), "y": points[:, 1].tolist()}
    return {**columns, **where, **_appearing(problem.known), "fill": columns["colour"], "label": labels, "short": short}
