"""The depot that holds each order's goods. A row without a load that orders name in this way is a depot."""

import shlex

from ...problem.errors import InputError
from ..cells.numerals import as_shown, quoted
from ..cells.tables import Row
from ..columns.choice import listed
from ..columns.headers import has_word, optional_field
from ..draft.draft import Draft
from .rows import POSITION, Orders, origin_key
from .telling_words import NO_PLACE, SHOP, SOURCE


def find_origins(orders: Orders) -> None:
    """Choose the column of origins, which is the one whose cells name rows of the table, and mark those rows."""
    columns = [orders.columns["origin"]] if "origin" in orders.columns else _candidates(orders)
    if not columns:
        return
    has_positions = bool(orders.columns.keys() & set(POSITION))
    marked = [row for row, mark in zip(orders.rows, orders.marked_as_depot(), strict=True) if mark]
    stores: dict[str, list[Row]] = {}
    for row in orders.rows:
        if not orders.has_load(row) and (orders.filled(row, *POSITION) or not has_positions):
            for name in orders.names_of(row):
                stores.setdefault(name, []).append(row)
    for column in dict.fromkeys(columns):
        keys = {cell: origin_key(cell) for cell in {row.cell(column) for row in orders.rows}}
        asked = {
            key
            for row, is_depot in zip(orders.rows, orders.marked_as_depot(), strict=True)
            if not is_depot and (key := keys[row.cell(column)]) and row not in stores.get(key, ())
        }
        called = {origin_key(row.cell(column)) for row in marked if len(marked) > 1}
        found = asked & {*stores, *called}
        is_plain = len(asked) == 1 and (orders.options.depot or not any(map(orders.has_load, orders.rows)))
        if "origin" in orders.columns or (found and (len(marked) > 1 or not is_plain)):
            orders.columns = {field: c for field, c in orders.columns.items() if c != column} | {"origin": column}
            known = {name for row in marked for name in depot_names(orders, row)}
            orders.origins = {row.where for key in found - known for row in stores.get(key, ())}
            return


def _candidates(orders: Orders) -> list[int]:
    likely = [column for column, name in orders.spare.items() if optional_field(name) == "origin"]
    likely += [orders.columns["depot"]] if "depot" in orders.columns and not orders.flags_the_depot else []
    words = f"{SOURCE}|{SHOP}"
    return likely + [c for c, name in orders.spare.items() if has_word(words, name) and not has_word(NO_PLACE, name)]


def depot_names(orders: Orders, row: Row) -> list[str]:
    """The words by which a depot's row is known: its id, its name, and its own cell among the origins."""
    return [*orders.names_of(row), *filter(None, [origin_key(orders.cell(row, "origin"))])]


def set_origins(orders: Orders, draft: Draft) -> None:
    """Give each order its depot's label. The draft has a place for each row."""
    rows = list(zip(orders.rows, draft.places, orders.depots(), strict=True))
    depots = [(row, place) for row, place, is_depot in rows if is_depot]
    for row, place in depots if len(depots) > 1 else ():
        place.label = place.label or place.details.get("name") or as_shown(orders.cell(row, "origin"))
    if "origin" not in orders.columns:
        return
    labels = {name: place.label for row, place in depots for name in depot_names(orders, row)}
    labels |= {origin_key(place.label): place.label for _, place in depots}
    for row, place, is_depot in rows:
        if is_depot or not (key := origin_key(cell := orders.cell(row, "origin"))):
            continue
        if key not in labels:
            known = listed([place.label for _, place in depots])
            remedy = "give that depot a row, with its position and no load"
            if orders.options.depot:
                remedy = "leave out --depot, which allows just one, or choose that one's orders with --where"
            ignoring = shlex.quote(f"ignore={orders.name('origin')}")
            raise InputError(
                f"{orders.where(row, 'origin')}: {quoted(cell)} is no depot{known and ', unlike '}{known}; {remedy}. "
                f"--column {ignoring} loads every order at any depot"
            )
        place.origin = labels[key]
