"""A table of orders, from CSV, TSV or a workbook."""

import math
import re
from collections.abc import Iterator
from functools import partial

from ...problem.errors import InputError
from ..cells.numerals import Cell, as_text, is_blank, quoted, tidy
from ..cells.tables import Heading
from ..cells.times import DAY, duration, split_range, time_unit
from ..draft.draft import MIXED_FLEET, PICKUPS, SEVERAL_DEPOTS, Draft, Place, not_modelled
from ..draft.options import ReadOptions
from .headers import DEPOT_WORD, PICKUP_WORD, field_of, lacking_feature
from .rows import Orders
from .windows import Entry, read_moments

_YES, _NO = ("1", "true", "yes", "y", "x", "是"), ("0", "false", "no", "n", "否")
_WEIGHT_UNIT = re.compile(r"(?<=[0-9]) ?(kg|g|t|lbs?|pcs|公斤|千克|吨|件|箱)$", re.IGNORECASE)
_WINDOW_FIELDS = ("ready", "due", "window")


def read_orders(heading: Heading, source: str, options: ReadOptions) -> Draft:
    orders = Orders(heading, source, options)
    _refuse_what_is_lacking(orders)
    labels = [" ".join(as_text(cell).split()) for cell in orders.cells("id")] or [""] * len(orders.rows)
    places = [
        Place(where=row.where, label=label, details=orders.details_in(row))
        for row, label in zip(orders.rows, labels, strict=True)
    ]
    draft = Draft(source=source, places=places, from_table=True, notices=orders.notices)
    _set_positions(orders, draft)
    _set_demands(orders, draft)
    _set_times(orders, draft)
    _mark_depots(orders, draft)
    draft.notices += _column_notices(orders)
    return draft


def _refuse_what_is_lacking(orders: Orders) -> None:
    for column, name in enumerate(orders.names):
        if column in (*orders.ignored, *orders.columns.values()) or not (feature := lacking_feature(name)):
            continue
        for row in orders.rows:
            if not is_blank(cell := row.cell(column)) and not re.fullmatch("[0:.,]+|no|false", as_text(cell).lower()):
                remedy = f"--column 'ignore={name}' plans without them"
                raise not_modelled(f"{orders.source}: {row.where}, column {name}", feature, remedy)
    for row, kind in zip(orders.rows, orders.words("type"), strict=True):
        if PICKUP_WORD.fullmatch(kind):
            raise not_modelled(orders.where(row, "type"), PICKUPS)


def _set_positions(orders: Orders, draft: Draft) -> None:
    draft.geographic = {"lon", "lat"} <= set(orders.columns)
    axes = ("lon", "lat") if draft.geographic else ("x", "y")
    if axes[0] not in orders.columns:
        return
    numerals = orders.numerals(*axes)
    per_km = 1000 if not draft.geographic and orders.unit("x") in ("m", "米") else 1
    if per_km > 1:
        draft.notices.append("The coordinates are in metres, by their header, and are turned into kilometres.")

    def coordinate(cell: Cell) -> float:
        return numerals.read(cell.removesuffix("°") if isinstance(cell, str) else cell, signed=True) / per_km

    for row, place, x, y in zip(orders.rows, draft.places, *(orders.read(a, coordinate) for a in axes), strict=True):
        if x is None or y is None:
            raise InputError(
                f"{orders.where(row, axes[x is not None])}: has no value, but every place needs a position"
            )
        place.position = (x, y)


def _set_demands(orders: Orders, draft: Draft) -> None:
    units = {match[1] for word in orders.words("demand") if (match := _WEIGHT_UNIT.search(word))}
    numerals = orders.numerals("demand")

    def weight(cell: Cell) -> float:
        return numerals.read(_WEIGHT_UNIT.sub("", tidy(cell)) if isinstance(cell, str) and len(units) == 1 else cell)

    if "demand" in orders.columns:
        for place, demand in zip(draft.places, orders.read("demand", weight), strict=True):
            place.demand = demand
    capacities = set(filter(None, orders.read("capacity", orders.numerals("capacity").read)))
    if len(capacities) > 1:
        name = orders.names[orders.columns["capacity"]]
        raise not_modelled(f"{orders.source}: column {name}", MIXED_FLEET, f"--column 'ignore={name}' passes over it")
    draft.capacity = capacities.pop() if capacities else None


def _set_times(orders: Orders, draft: Draft) -> None:
    in_headers = [unit for field in _WINDOW_FIELDS if (unit := time_unit(orders.unit(field)))]
    if len(set(in_headers)) > 1:
        raise InputError(f"{orders.source}: the windows open in {in_headers[0]} but close in {in_headers[1]}")
    stated = orders.options.time_unit or (in_headers[0] if in_headers else None)
    moments = read_moments(list(_window_entries(orders)), orders.numerals("ready", "due"), stated)
    draft.clock_times = moments.clock_times
    draft.notices += moments.notices
    for place, ready, due in zip(draft.places, moments.minutes[::2], moments.minutes[1::2], strict=True):
        ends_at_midnight = draft.clock_times and due == 0 and ready
        place.ready, place.due = ready, DAY if ends_at_midnight else math.inf if due is None else due

    read = partial(duration, numerals=orders.numerals("service"))
    unit = time_unit(orders.unit("service"))
    longest = max(filter(None, orders.read("service", read)), default=0)
    if not unit and moments.unit != "minutes" and longest:
        unit = "days" if moments.unit == "days" and longest < 0.2 else "seconds" if stated == "seconds" else "minutes"
        draft.notices.append(f"Plain service times are taken as {unit}; a header such as 'service (h)' sets the unit.")
    for place, service in zip(draft.places, orders.read("service", partial(read, unit=unit or "minutes")), strict=True):
        place.service = service or 0.0


def _window_entries(orders: Orders) -> Iterator[Entry]:
    """Each row's opening, then its closing."""
    for row, window in zip(orders.rows, orders.read("window", split_range), strict=True):
        for end, field in enumerate(("ready", "due")):
            if window:
                yield Entry(orders.where(row, "window"), window[end])
            elif field in orders.columns:
                yield Entry(orders.where(row, field), row.cell(orders.columns[field]))
            else:
                yield Entry(row.where, "")


def _mark_depots(orders: Orders, draft: Draft) -> None:
    """A column named depot either marks the depot's row or names each order's depot."""
    marks = orders.words("depot")
    named = {mark for mark in marks if not is_blank(mark)}
    is_switch = named <= {*_YES, *_NO} and not all(mark in _YES for mark in marks)
    if not is_switch and len(named) > 1:
        raise not_modelled(f"{orders.source}: column {orders.names[orders.columns['depot']]}", SEVERAL_DEPOTS)
    naming = [column for column, name in enumerate(orders.names) if field_of(name) in ("id", "type")]
    naming += [orders.columns[field] for field in ("id", "type") if field in orders.columns]
    for row, place, mark in zip(orders.rows, draft.places, marks, strict=True):
        words = (tidy(as_text(row.cell(column))).lower() for column in naming if column not in orders.ignored)
        place.marked_as_depot = (is_switch and mark in _YES) or any(map(DEPOT_WORD.fullmatch, words))


def _column_notices(orders: Orders) -> Iterator[str]:
    defaults = {
        "demand": "every demand is 0",
        "ready": "every window opens with the depot",
        "due": "every window closes with the depot",
        "service": "a stop takes no time",
    }
    for field, default in defaults.items():
        if field not in orders.columns and not (field in _WINDOW_FIELDS and "window" in orders.columns):
            yield f"No column is known as {field}, so {default}; --column {field}=HEADER names one."
    used = {*orders.columns.values(), *orders.ignored, *orders.details}
    if unused := [quoted(name) for column, name in enumerate(orders.names) if name and column not in used]:
        yield f"Columns that are not used: {', '.join(unused[:20])}."
