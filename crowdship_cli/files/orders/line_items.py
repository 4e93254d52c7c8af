"""Orders of several lines, as shops export them: a row for each item, under one id."""

import re
from collections import Counter

from ...problem.errors import InputError
from ..cells.numerals import Cell, as_shown, as_text, is_blank, quoted
from ..cells.tables import Row
from ..columns.choice import named_column
from ..columns.headers import ITEM, QUANTITY, field_of, optional_field, squeezed
from ..draft.draft import Draft, Place
from .rows import POSITION, Orders

_WHOLE_ORDER = re.compile("total(?!line|item)|order(?!line|item)|总|订单")


def complete_lines(orders: Orders) -> None:
    """Fill the empty cells of an order's later lines from the line before, so that rows can be chosen one by one."""
    _prefer_the_complete_id(orders)
    demand, latest, above = orders.columns.get("demand"), dict[str, Row](), ""
    further = {orders.columns[field] for field in ("quantity", "volume", "collect") if field in orders.columns}
    further |= {column for column, name in orders.spare.items() if optional_field(name) == "volume"}
    for index, (row, is_depot) in enumerate(zip(orders.rows, orders.depots(), strict=True)):
        label = orders.label(row) or (above if _is_further_item(orders, row, latest.get(above)) else "")
        before = latest.get(label) if label and not is_depot else None
        if before and _may_continue(orders, row, before):
            empty = {column for column, cell in enumerate(before.cells) if cell != "" and is_blank(row.cell(column))}
            cells = [(before if column in empty else row).cell(column) for column in range(len(orders.names))]
            if demand is not None and (demand in row.copied or is_blank(row.cell(demand))):
                cells[demand] = 0.0
            for column in further & {*empty, *row.copied}:
                cells[column] = ""
            row = orders.rows[index] = row._replace(cells=cells, copied=row.copied | empty)
        elif demand in row.copied and not is_blank(orders.cell(row, "demand")):
            raise InputError(
                f"{orders.where(row, 'demand')}: is merged over several orders, so it may be their sum or the demand "
                "of each; unmerge it, and give each order its own"
            )
        latest[label], above = row, "" if is_depot else label


def _may_continue(orders: Orders, row: Row, before: Row) -> bool:
    """Tell whether a row may be a further line of the order in `before`: it has no other address, place or date."""
    if row.under != before.under:
        return False
    if set(POSITION) & set(orders.columns) and not orders.filled(row, *POSITION):
        addresses = (column for column, detail in orders.details.items() if detail == "address")
        if any(squeezed(as_text(row.cell(c))) not in ("", squeezed(as_text(before.cell(c)))) for c in addresses):
            return False
    return all(orders.filled(row, field) in ([], orders.filled(before, field)) for field in (*POSITION, "date"))


def _is_further_item(orders: Orders, row: Row, above: Row | None) -> bool:
    """Tell whether a row names only an item, as an order's later lines do in Odoo's exports and others."""
    if not above or orders.filled(row, *POSITION, "ready", "due", "window", "date"):
        return False
    items = [column for column in orders.spare if ITEM.search(squeezed(orders.names[column]))]
    names_an_item = any(row.cell(column) != "" and above.cell(column) != "" for column in items)
    if not names_an_item or not orders.filled(above, *POSITION):
        return False
    return all(is_blank(row.cell(column)) for column in orders.details)


def keep_shown_columns(orders: Orders, draft: Draft) -> set[int]:
    """Give each place its cells in the columns that --show names, and return those columns.

    An order of several lines gets each line's cell. Equal cells may be one figure repeated, or one for each item, so
    they are neither added nor taken once in silence.
    """
    where, whole = f"--show: {orders.source}", set(map(squeezed, orders.names))
    lists = ([text] if "," in text and squeezed(text) in whole else text.split(",") for text in orders.options.show)
    columns = [named_column(where, orders.names, name.strip()) for names in lists for name in names if name.strip()]
    orders.require_results(*columns)
    for lines in _lines_by_order(orders, draft):
        (first, place), *later = lines
        for column in columns:
            rows = [first, *(row for row, _ in later if column not in row.copied)]
            texts = [text for row in rows if (text := as_shown(row.cell(column)))]
            repeated = len(texts) > 1 and len(set(texts)) == 1
            text = f"{texts[0]} (on each of {len(texts)} lines)" if repeated else "; ".join(texts)
            header = orders.names[column] or f"Column {column + 1}"
            is_twin = orders.names.count(header) > 1
            place.shown[f"{header} ({column + 1})" if is_twin else header] = text
    return set(columns)


def _lines_by_order(orders: Orders, draft: Draft) -> list[list[tuple[Row, Place]]]:
    groups: dict[object, list[tuple[Row, Place]]] = {}
    for row, place, is_depot in zip(orders.rows, draft.places, orders.depots(), strict=True):
        groups.setdefault(place.label if place.label and not is_depot else id(place), []).append((row, place))
    return list(groups.values())


def join_lines(orders: Orders, draft: Draft) -> None:
    """Make one stop of each order's lines. The draft has a place for each row."""
    groups = _lines_by_order(orders, draft)
    several = [lines for lines in groups if len(lines) > 1]
    if not several:
        return
    for lines in several:
        _require_one_order(orders, draft, lines)
    # Under a header such as Total weight, shops repeat the whole order's weight on each line.
    header = squeezed(orders.name("demand")) if "demand" in orders.columns and "quantity" not in orders.columns else ""
    delivered = [[place for _, place in lines if not place.is_return] for lines in several]
    delivered = [places for places in delivered if len(places) > 1]
    repeated = bool(header and delivered) and all(len({place.demand for place in each}) == 1 for each in delivered)
    once = repeated and bool(_WHOLE_ORDER.match(header))
    totals = {"demand"} if once else set()
    totals |= {f for f in ("volume", "collect") if f in orders.columns and _WHOLE_ORDER.match(squeezed(orders.name(f)))}
    for lines in several:
        _join([place for _, place in lines], totals)
    draft.places = [lines[0][1] for lines in groups]
    more = f", as have those of {len(several) - 1:,} more" if len(several) > 1 else ""
    demand = f"the {quoted(orders.name('demand'))} that each line repeats" if once else "the sum of the demands"
    draft.notices.append(
        f"The {len(several[0])} lines of {quoted(several[0][0][1].label)} have become one stop{more}, "
        f"with {demand} and one service time."
    )
    if repeated and not once and not QUANTITY.fullmatch(header) and several[0][0][1].demand:
        draft.notices.append(
            "The lines of an order all have the same demand. If that is the whole order's, "
            f"name the column {quoted('Total ' + orders.name('demand'))}."
        )


def _prefer_the_complete_id(orders: Orders) -> None:
    """Switch to an id column that is filled on every line. Shopify gives Id on the first only, but Name on all."""
    if "id" not in orders.columns or "id" in orders.options.column or not set(POSITION) & set(orders.columns):
        return
    nameless = [row for row in orders.rows if not orders.label(row) and not orders.filled(row, *POSITION)]
    for column in orders.spare if nameless else ():
        if field_of(orders.names[column]) == "id":
            counts = Counter(row.cell(column) for row in orders.rows if row.cell(column) != "")
            if all(counts[row.cell(column)] > 1 for row in nameless):
                orders.columns["id"] = column
                return


def _require_one_order(orders: Orders, draft: Draft, lines: list[tuple[Row, Place]]) -> None:
    first, seen = lines[0][1], dict[tuple[Cell, ...], Row]()
    origins = {place.origin for _, place in lines} - {""}
    for row, place in lines:
        repeated = f"the id {quoted(place.label)} is repeated"
        written = tuple(as_text(cell) for cell in (row.own + [""] * len(orders.names))[: len(orders.names)])
        if (twin := seen.setdefault(written, row)) is not row:
            raise draft.error(
                place,
                f"{repeated}, and the row is the same as {twin.where} in every cell; delete it if it is a copy, "
                "or else add its demand to that row's",
            )
        others = {
            "position": place.position != first.position,
            "address": not place.position and place.details.get("address") != first.details.get("address"),
            "place": bool(place.site) and place.site != first.site and not place.position,
            "window": (place.ready, place.due) != (first.ready, first.due),
            "origin": len(origins) > 1 and place.origin != first.origin,
            "unserved cost": place.unserved_cost != first.unserved_cost,
        }
        if other := next((what for what, differs in others.items() if differs), None):
            raise draft.error(
                place,
                f"{repeated}; it stands on {first.where} too, with another {other}. Give each stop its own id, "
                "or name a column that does with --column id=HEADER",
            )


def _join(places: list[Place], totals: set[str]) -> None:
    """Add up an order's lines in the first. Of the loads in `totals`, a figure that each line repeats counts once."""
    first = places[0]
    for field in ("demand", "volume", "collect"):
        loads = [load for place in places if (load := getattr(place, field)) is not None]
        if loads:
            is_repeated = field in totals and len(set(loads) - {0.0}) == 1
            setattr(first, field, max(loads) if is_repeated else round(sum(loads), 9))
    first.skills = first.skills.union(*(place.skills for place in places))
    first.origin = next((place.origin for place in places if place.origin), "")
    first.service = max(place.service for place in places)
    first.release = max(place.release for place in places)
    first.known = max(place.known for place in places)
    first.required = any(place.required for place in places)
    first.handover = min(place.handover for place in places)
    first.trucks_only = any(place.trucks_only for place in places)
    for detail in first.details:
        first.details[detail] = "; ".join(dict.fromkeys(filter(None, (place.details[detail] for place in places))))
