"""The page itself. Its lists are plain HTML, so they can be read where no script runs, as in a phone's preview."""

import hashlib
import re
from functools import partial
from pathlib import Path

import jinja2
from bokeh.embed import json_item
from bokeh.resources import Resources

from ....checker.result import Result
from ....files.disk.writing import write_atomic
from ....files.orders.details import delivery_date
from ...common.colours import BREAK_DARK, COURIER_GREY, LEFT_OUT_RED, PALE, truck_colour
from ...common.wording import amount, counted, money, wall_span
from ..content.briefings import TripBriefing, plan_briefings
from ..content.costs import cost_parts, is_random, period_bills
from ..content.geography import beyond_the_map
from ..content.hours import end_of_day
from ..content.notes import notes
from ..content.routes import job_noun
from .charts import time_scale, timeline_plot, wages_plot
from .map import has_streets, map_plot, projected, tracks

TILE_SERVER = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"


def write_page(result: Result, path: Path) -> None:
    assert result.timetable and result.cost and result.plan
    problem, times, points = result.problem, result.timetable, projected(result.problem)
    plots = {"map": map_plot(problem, times, points)}
    if any(times.trucks):
        plots["timeline"] = timeline_plot(problem, times)
    if times.hirings:
        plots["wages"] = wages_plot(problem, times)
    day = {
        "depots": len(problem.depots),
        "opens": problem.opens,
        "closes": end_of_day(problem, times),
        "now": problem.opens if result.plan.now is None else result.plan.now,
        "clock": problem.instance.clock_times,
        "clockChange": problem.instance.clock_change,
        "scale": time_scale(problem),
        "tracks": tracks(problem, times, points),
        "plots": [json_item(plot) | {"target_id": name} for name, plot in plots.items()],
    }
    bills = period_bills(problem, times)
    page = _templates().get_template("plan.html")
    content = page.render(
        result=result,
        briefings=plan_briefings(result),
        parts=cost_parts(problem, result.cost, times),
        notes=notes(result),
        bills=bills,
        rounding=round(round(result.cost.couriers, 2) - sum(bill.total for bill in bills), 2),
        loading_key=partial(_loading_key, problem.instance.fingerprint() + str(delivery_date(problem.instance))),
        random=is_random(problem),
        job_noun=job_noun(times),
        day=day,
        plots=plots,
        far=len(beyond_the_map(points, times.unserved)),
        tile_server=TILE_SERVER if has_streets(problem) else "",
        span=partial(wall_span, problem.instance),
        bokeh_scripts=Resources(mode="inline", components=["bokeh"], log_level="warn").js_raw,
    )
    write_atomic(path, content + "\n")


def _loading_key(day: str, truck: int, trip: TripBriefing) -> str:
    """The name under which a browser stores a loading list's ticks. Another day or another load gets another name."""
    parcels = [order.label for order, _ in trip.parcels]
    return "crowdship-" + hashlib.sha256(repr((day, truck, trip.number, parcels)).encode()).hexdigest()[:16]


def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        extensions=["jinja2.ext.do"],
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}  # Bokeh needs its keys in their order
    environment.filters |= {"money": money, "amount": amount, "counted": counted, "dialled": _dialled}
    environment.globals |= {"truck_colour": truck_colour, "grey": COURIER_GREY, "red": LEFT_OUT_RED, "pale": PALE}
    environment.globals["dark"] = BREAK_DARK
    return environment


def _dialled(phone: str) -> str:
    """The digits for a tel: link; none unless the text is just one number, since a guess would ring a stranger."""
    digits = re.sub(r"[ ().-]", "", re.sub(r"^(\+\d+) ?\(0\)", r"\1", phone))
    return digits if re.fullmatch(r"\+?[0-9]{5,15}", digits) else ""
