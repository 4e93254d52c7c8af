"""A table of orders, from CSV, TSV or a workbook."""

import math
import re
from collections.abc import Iterator
from functools import partial

from ...problem.errors import InputError
from ..cells.coordinates import coordinate
from ..cells.numerals import Cell, CellError, and_more, as_shown, as_text, folded, quoted
from ..cells.tables import Heading
from ..cells.units import BY_NAME, DISTANCE, unit_in
from ..columns.ambiguous import without_currency
from ..columns.choice import listed
from ..columns.headers import NO, YES, optional_field, says_nothing, words_of
from ..draft.draft import Draft, Place, check_size
from ..draft.options import ReadOptions
from .delivery_dates import choose_date, date_by_headings
from .details import details_in
from .footers import pass_over_remarks
from .line_items import complete_lines, join_lines, keep_shown_columns
from .loads import find_collect, set_loads
from .origins import find_origins, set_origins
from .returns import set_returns
from .row_filters import apply_where, doubtful_rows
from .rows import Orders
from .telling_words import ORDINARY_KIND, refuse_unread_meanings, unread_notices
from .time_zones import localise_stamps
from .times import WINDOW_FIELDS, set_times

_GRID_METRES = 20_000
_NO_SKILL = re.compile("ambient|dry|room temperature|returns?|any")


def read_orders(heading: Heading, source: str, options: ReadOptions) -> Draft:
    orders = Orders(heading, source, options)
    draft = Draft(source=source, places=[], from_table=True, notices=orders.notices)
    if heading.other_sheets:
        draft.notices.append(
            f"Only the sheet {quoted(heading.table.sheet or '')} is read, not {listed(list(heading.other_sheets))}; "
            "--sheet NAME chooses another."
        )
    date_by_headings(orders)
    pass_over_remarks(orders)
    find_collect(orders)
    find_origins(orders)
    complete_lines(orders)
    numbers = {row.where: str(number) for number, row in enumerate(orders.customers, 1)}
    filtering = apply_where(orders)
    orders.require_results(*orders.columns.values())
    localise_stamps(orders, draft)
    draft.date = choose_date(orders)
    check_size(source, len({orders.label(row) or row.where for row in orders.rows}))
    refuse_unread_meanings(orders, filtering)
    draft.notices += doubtful_rows(orders)
    draft.notices += unread_notices(orders, filtering)
    all_details = details_in(orders.rows, {column: orders.names[column] for column in orders.details})
    draft.places = [
        Place(where=row.where, label=orders.label(row), details=details, marked_as_depot=marked)
        for row, details, marked in zip(orders.rows, all_details, orders.marked_as_depot(), strict=True)
    ]
    if "id" not in orders.columns and (options.where or options.date):
        for place in draft.places:  # road data may name a customer by its number among all the rows
            place.label = numbers.get(place.where, "")
    _set_positions(orders, draft)
    for row, place in zip(orders.rows, draft.places, strict=True):
        place.site = as_shown(orders.cell(row, "place"))
    set_origins(orders, draft)
    set_loads(orders, draft)
    set_times(orders, draft)
    _set_rules(orders, draft)
    _set_skills(orders, draft)
    set_returns(orders, draft)
    shown = keep_shown_columns(orders, draft)
    join_lines(orders, draft)
    draft.notices += _column_notices(orders, filtering | shown)
    return draft


def _set_positions(orders: Orders, draft: Draft) -> None:
    draft.geographic = {"lon", "lat"} <= set(orders.columns)
    axes = ("lon", "lat") if draft.geographic else ("x", "y")
    if axes[0] not in orders.columns:
        return
    numerals = orders.numerals(*axes)
    units = [None if draft.geographic else unit_in(orders.unit(axis), DISTANCE) for axis in axes]
    across, up = (unit or units[0] or units[1] or BY_NAME["km"] for unit in units)
    if named := " and ".join({"metres" if unit.name == "m" else unit.name for unit in (across, up)} - {"km"}):
        draft.notices.append(f"The coordinates are in {named}, by their header, and are turned into kilometres.")

    values = (orders.read(axis, partial(coordinate, numerals=numerals, axis=axis)) for axis in axes)
    for row, place, x, y in zip(orders.rows, draft.places, *values, strict=True):
        if x is None or y is None:
            raise InputError(
                f"{orders.where(row, axes[x is not None])}: has no value, but every place needs a position"
            )
        place.position = (x / (1 / across.size), y / (1 / up.size))
    if not (draft.geographic or any(units) or orders.options.coordinates or orders.options.distance_file):
        _doubt_kilometres(orders, draft)


def _doubt_kilometres(orders: Orders, draft: Draft) -> None:
    """Map grids such as UTM count metres from an origin that is far away."""
    if draft.places and all(min(map(abs, place.position or (0,))) > _GRID_METRES for place in draft.places):
        draft.notices.append(
            "The coordinates are taken as kilometres, though they look like a map grid's metres; "
            f"if they are, name the columns '{orders.name('x')} (m)' and '{orders.name('y')} (m)'."
        )


def _set_rules(orders: Orders, draft: Draft) -> None:
    """Read each order's rules: for trucks only, open to handovers, required, and its price for being left out."""
    numerals = orders.numerals("unserved_cost")

    def is_yes(cell: Cell) -> bool:
        if (word := folded(cell)) not in (*YES, *NO):
            raise CellError(f"{quoted(cell)} is neither yes nor no")
        return word in YES

    def price(cell: Cell) -> float:
        return math.inf if as_text(cell).lower() == "inf" else numerals.read(without_currency(cell))

    prices = orders.read("unserved_cost", price)
    crowd, trucks = orders.read("crowd", is_yes), orders.read("trucks_only", is_yes)
    for place, may_ride, must_drive, cost in zip(draft.places, crowd, trucks, prices, strict=True):
        place.trucks_only = may_ride is False or bool(must_drive)
        place.unserved_cost = math.inf if cost is None else cost
    flags = zip(orders.read("required", is_yes), orders.read("optional", is_yes), strict=True)
    for place, (required, optional) in zip(draft.places, flags, strict=True):
        place.required = bool(required) or optional is False
        place.unserved_cost = math.inf if place.required else place.unserved_cost
    must = sum(place.required for place in draft.places)
    handovers = orders.read("handover", is_yes)
    for place, allowed in zip(draft.places, handovers, strict=True):
        place.handover = math.inf if allowed is None else float(allowed)
    for field, count, effect in (
        ("handover", handovers.count(False), "may not be where couriers meet a truck"),
        ("required", must, "must be served, at any price"),
        ("optional", must, "must be served, at any price"),
        ("crowd", crowd.count(False), "may not go by courier"),
        ("trucks_only", trucks.count(True), "may not go by courier"),
        ("unserved_cost", sum(place.unserved_cost < math.inf for place in draft.places), "may be left out at a price"),
    ):
        if count and field in orders.columns.keys() - orders.named:
            rows = f"{count:,} row{'s' * (count > 1)}"
            draft.notices.append(f"By the column {quoted(orders.name(field))}, {rows} {effect}.")
    customers = [place for place, is_depot in zip(draft.places, orders.depots(), strict=True) if not is_depot]
    if free := [place for place in customers if place.unserved_cost == 0]:
        draft.notices.append(
            f"The price on {free[0].where}{and_more(free)} is 0, so the order is left out for nothing; "
            "an empty cell, or yes in a column required, has it served."
        )


def _set_skills(orders: Orders, draft: Draft) -> None:
    """Read what each order needs. In a column such as Type or Frozen, an ordinary word is no skill, and yes is one."""
    if "skills" not in orders.columns:
        return
    header = orders.name("skills")
    is_borrowed = optional_field(header) != "skills"

    def skills(cell: Cell) -> frozenset[str]:
        if is_borrowed and folded(cell) in YES:
            return frozenset({words_of(header)})
        words = {word.strip() for word in re.split("[;,]", folded(cell)) if not says_nothing(word.strip())}
        return frozenset(
            w for w in words if not (is_borrowed and (ORDINARY_KIND.fullmatch(w) or _NO_SKILL.fullmatch(w)))
        )

    for place, needed in zip(draft.places, orders.read("skills", skills), strict=True):
        place.skills = needed or frozenset()


def _column_notices(orders: Orders, filtering: set[int]) -> Iterator[str]:
    defaults = {
        "demand": "every demand is 0",
        "ready": "every window opens with the depot",
        "due": "every window closes with the depot",
        "service": "a stop takes no time",
    }
    for field, default in defaults.items():
        if field not in orders.columns and not (field in WINDOW_FIELDS and "window" in orders.columns):
            yield f"No column is known as {field}, so {default}; --column {field}=HEADER names one."
    used = {*orders.details, *filtering}
    if unused := [quoted(name) for column, name in orders.spare.items() if name and column not in used]:
        yield f"Columns that are not used: {', '.join(unused[:20])}."
