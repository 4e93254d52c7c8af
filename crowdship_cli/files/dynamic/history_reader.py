"""`--history FILE`: a table of past days' orders, read with the same options as today's."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from ...problem.errors import InputError
from ...problem.instance import Instance
from ...problem.limits import MAX_CUSTOMERS
from ..assembly import instance_of
from ..cells.formats import tables_in
from ..cells.numerals import quoted
from ..cells.tables import Heading, Row
from ..columns.choice import IGNORE, find_heading
from ..columns.headers import optional_field
from ..disk.text import read_bytes
from ..draft.draft import Draft, Place
from ..draft.options import ReadOptions
from ..hours import settle_windows
from ..orders.delivery_dates import date_by_headings, dates_of
from ..orders.details import DetailedInstance, delivery_date, load_unit
from ..orders.reader import read_orders
from ..orders.row_filters import apply_where
from ..orders.rows import Orders
from ..positions import settle_positions
from ..roads.reader import read_roads
from .history import History, RoadMap, places_of


def read_history(path: str, today: Instance) -> History:
    """Raises `InputError`. The table needs no depot, since its days are taken to have had today's."""
    options = today.reading if isinstance(today, DetailedInstance) else ReadOptions()
    tables = tables_in(read_bytes(path), path, options.encoding)
    sheet = options.sheet if any(table.sheet == options.sheet for table in tables) else None
    options = options.model_copy(update={"date": None, "show": (), "sheet": sheet})
    if today.distances is not None and not options.distance_file:  # so that no coordinates are asked for
        options = options.model_copy(update={"distance_file": today.name})
    if not (heading := find_heading(tables, path, options)):
        raise InputError(f"{path}: has no header row with known names; a history is a table of orders")
    orders = Orders(heading, path, options)
    date_by_headings(orders)
    numbered = [column for column, name in orders.spare.items() if optional_field(name) == "date"]
    if numbered and "date" not in orders.columns and not any(dates_of(orders)):  # days may have plain numbers here
        orders.columns["date"] = numbered[0]
    filtering = apply_where(orders) - set(orders.columns.values())  # at once, since one day may lack a value
    ignored = ",".join(str(column + 1) for column in sorted(orders.ignored | filtering))
    options = options.model_copy(update={"where": (), "column": {**options.column, IGNORE: ignored}})
    drafts = [draft for day in _days(orders) if (draft := _read_day(day, path, options, today))]
    drafts = [draft for draft in drafts if draft.date is None or draft.date != delivery_date(today)]  # no seeing ahead
    days = tuple(_instance(draft, today, options) for draft in drafts)
    opens, closes = today.ready[today.depot_rows].min(), today.due[today.depot_rows].max()
    if not any(day.known is not None and ((opens < day.known) & (day.known < closes)).any() for day in days):
        raise InputError(f"{path}: no order of a past day is known while the depot is open, so none tells of late ones")
    return History(days, _roads(drafts, today))


def _days(orders: Orders) -> list[Heading]:
    """Part the table into one for each date, each with the rows of any depots."""
    heading, path = orders.heading, orders.source
    if "known" not in orders.columns:
        raise InputError(
            f"{path}: {heading.row.where}: a history needs the column known, with the time at which each order came "
            "in; --column known=HEADER names it"
        )
    depots, days = list[Row](), defaultdict[str, list[Row]](list)
    for row, date, is_depot in zip(orders.rows, dates_of(orders), orders.depots(), strict=True):
        (depots if is_depot else days[date]).append(row)
    if undated := days.get(""):
        raise InputError(
            f"{path}: {undated[0].where}: has no date, but a history must say to which day each order belongs; "
            "--column date=HEADER names the column"
        )
    top = list(islice(heading.table.rows(), heading.position + 1))
    top += [row for row in islice(heading.body(), 1) if orders.holds_units(row)]
    once = list({orders.label(row): row for row in depots}.values())
    tables = (replace(heading.table, rows=partial(iter, [*top, *once, *rows])) for rows in days.values())
    return [replace(heading, table=table) for table in tables]


def _read_day(heading: Heading, path: str, options: ReadOptions, today: Instance) -> Draft | None:
    """One day's customers, or None if it has none."""
    draft = read_orders(heading, path, options)
    settle_positions(draft, options)
    own = {today.labels[row] for row in today.depot_rows}
    draft.places = [p for p in draft.places if not (p.marked_as_depot or (p.label in own and not p.demand))]
    if not draft.places:
        return None
    first = draft.places[0]
    if len(draft.places) > MAX_CUSTOMERS:
        raise draft.error(first, f"this day has more orders than the limit of {MAX_CUSTOMERS:,}")
    if today.distances is None and (not first.position or draft.geographic != today.geographic):
        raise draft.error(first, f"needs {'lon and lat' if today.geographic else 'x and y'}, as today's orders have")
    if draft.load_unit and load_unit(today) and draft.load_unit != load_unit(today):
        raise draft.error(first, f"its loads are in {draft.load_unit}, but today's are in {load_unit(today)}")
    if unweighed := [place for place in draft.places if place.demand is None]:
        raise draft.error(unweighed[0], "the demand is empty; write 0 if there is none")
    return draft


def _instance(draft: Draft, today: Instance, options: ReadOptions) -> Instance:
    """A past day with today's depots. Where the road data make positions needless, they are all 0."""
    depots = [
        replace(_site(today, row), label=today.labels[row], ready=today.ready[row], due=today.due[row])
        for row in today.depot_rows
    ]
    customers = [replace(place, site=place.site or place.label) for place in draft.places]
    settle_windows(day := replace(draft, places=[*depots, *customers], zone=None), depots, customers)
    for place in day.places if today.distances is not None else ():
        place.position = 0.0, 0.0
    return instance_of(day, Path(draft.source).stem, options, depots, customers)


def _site(today: Instance, row: int) -> Place:
    position = None if today.coordinates is None else tuple(today.coordinates[row].tolist())
    return Place(where="today", label=places_of(today)[row], site=places_of(today)[row], position=position)


def _roads(drafts: list[Draft], today: Instance) -> RoadMap:
    """Today's own road data, or if past orders went to other places, those of its files for all of them."""
    own = RoadMap.of(today)
    past = {place.site or place.label: place for draft in drafts[::-1] for place in draft.places[::-1]}
    others = [replace(place, label=name) for name, place in past.items() if name not in own.numbers][::-1]
    if (own.distances is None and own.travel_times is None) or not others:
        return own
    options, draft = today.reading if isinstance(today, DetailedInstance) else ReadOptions(), drafts[0]
    if not (options.distance_file or options.time_file):
        raise draft.error(others[0], f"the road data of {today.name} lack the place {quoted(others[0].label)}")
    sites = [*(_site(today, row) for row in sorted(own.numbers.values())), *others]
    for site in sites if not all(site.position for site in sites) else ():
        site.position = None
    whole = Draft(source=draft.source, places=sites, geographic=today.geographic)
    try:
        read_roads(whole, sites[0], options)
    except InputError as error:
        stranger = next((place for place in others if quoted(place.label) in str(error)), others[0])
        raise draft.error(stranger, f"the road data lack its place, {quoted(stranger.label)} ({error})") from None
    return RoadMap({site.label: row for row, site in enumerate(sites)}, whole.distances, whole.travel_times)
