"""The loads. What is collected, and the capacity, are brought to the unit of the demands; the volume has its own."""

import re
import shlex
from collections.abc import Iterator
from typing import NamedTuple

from ...problem.errors import InputError
from ..cells.numerals import Cell, CellError, as_text, is_blank, is_number, quoted
from ..cells.units import BY_NAME, COUNT, VOLUME, WEIGHT, Unit, base_unit, converted, split_unit, unit_in, unit_named
from ..columns.headers import ITEM, QUANTITY, has_word, optional_field, parse_header, says_nothing, squeezed
from ..draft.draft import Draft
from .rows import Orders

_KINDS = (WEIGHT, VOLUME, COUNT)
_UNEXPECTED = ("g", "oz", "t", "short tons")
"""A plain number beside cells in one of these units may well be in another, so it is not assumed to share it."""
_SCALED = re.compile(r"(?:in |[x×] ?)?(10{1,6}|1,000) ?(\D.*)")
_OF_ONE_ITEM = re.compile("(unit|item|product|variant)(weight|grams)|weight(each|per)|单重")


class _Amount(NamedTuple):
    value: float
    unit: Unit | None


def find_collect(orders: Orders) -> None:
    """Choose the column of loads to collect, if its header and cells leave no doubt that it is in the demands' unit."""
    columns = [column for column, name in orders.spare.items() if optional_field(name) == "collect"]
    if len(columns) != 1 or "collect" in orders.columns:
        return
    name, cells = orders.names[columns[0]], {row.cell(columns[0]) for row in orders.rows}
    amounts = [cell for cell in cells if not says_nothing(cell)]
    fitting = [is_number(split_unit(cell, *_KINDS)[0]) for cell in amounts]
    if not any(fitting) or not (all(fitting) or parse_header(name).name == "collect"):
        return
    demand = orders.name("demand") if "demand" in orders.columns else ""
    is_flag = set(map(as_text, amounts)) == {"1"} and not has_word("collect|weight|load|demand|kg|qty|quantit.*", name)
    is_money = bool(orders.units[columns[0]]) and not unit_in(orders.units[columns[0]], *_KINDS)
    is_bare = squeezed(name) in ("collection", "return", "returns") and not demand
    if not (is_flag or is_money or is_bare or {_kind_by_words(name), _kind_by_words(demand)} >= {WEIGHT, COUNT}):
        orders.columns["collect"] = columns[0]


def _kind_by_words(header: str) -> str:
    if re.search("weight|kg|mass|grams|lbs|gewicht|重量", header.lower()):
        return WEIGHT
    return COUNT if re.search("qty|quantit|units|parcels|pieces|boxes|pallets|returns$|menge", header.lower()) else ""


def set_loads(orders: Orders, draft: Draft) -> None:
    demands, capacities = _amounts(orders, "demand"), _amounts(orders, "capacity")
    demands = _times_quantities(orders, demands)
    unit = _unit_of(orders, "demand", demands)
    if "demand" in orders.columns:
        for place, demand in zip(draft.places, _in_unit(orders, "demand", demands, unit), strict=True):
            place.demand = demand
    _set_collect(orders, draft, unit)
    _set_volume(orders, draft)
    capacity_unit = _unit_of(orders, "capacity", capacities)
    capacities = [amount and _Amount(amount.value, amount.unit or capacity_unit) for amount in capacities]
    distinct = set(filter(None, _in_unit(orders, "capacity", capacities, unit or capacity_unit)))
    if len(distinct) > 1:
        name = orders.name("capacity")
        raise InputError(
            f"{orders.source}: column {name}: has trucks of different capacities, which belong in a table for --fleet; "
            f"--column 'ignore={name}' passes over it"
        )
    draft.capacity = distinct.pop() if distinct else None
    draft.notices += _load_notices(orders, {unit, capacity_unit})
    draft.load_unit = unit.name if unit else ""
    written = _units([*demands, *capacities])
    if unit and (others := " and ".join(sorted(other.name for other in written if other.size != unit.size))):
        draft.notices.append(f"Loads in {others} are turned into {unit.name}; --capacity is in {unit.name} too.")
    elif unit and (unit.name in _UNEXPECTED or unit.name not in BY_NAME) and not capacity_unit:
        draft.notices.append(f"The demands are in {unit.name}, so the capacity and --capacity are in {unit.name} too.")
    elif not unit and capacity_unit and capacity_unit.name in _UNEXPECTED and "demand" in orders.columns:
        draft.notices.append(
            f"The demands name no unit, so they are taken in the capacity's {capacity_unit.name}; "
            f"a header such as '{orders.name('demand')} (kg)' sets it."
        )


def _set_collect(orders: Orders, draft: Draft, unit: Unit | None) -> None:
    if "collect" not in orders.columns:
        return
    amounts = _amounts(orders, "collect")
    own = _unit_of(orders, "collect", amounts)
    amounts = [amount and _Amount(amount.value, amount.unit or own) for amount in amounts]
    for place, load in zip(draft.places, _in_unit(orders, "collect", amounts, unit or own), strict=True):
        place.collect = load or 0.0
        place.demand = 0.0 if load and place.demand is None else place.demand
    if "collect" not in orders.named and parse_header(orders.name("collect")).name != "collect":
        draft.notices.append(
            f"The column {quoted(orders.name('collect'))} is the load that a truck collects at each stop, "
            f"in {unit.name if unit else 'the unit of the demands'}."
        )


def _set_volume(orders: Orders, draft: Draft) -> None:
    """Read the second load. A column that the user has not named is passed over, with a note, if it cannot be read."""
    columns = [column for column, name in orders.spare.items() if optional_field(name) == "volume"]
    columns = [column for column in columns if not all(is_blank(row.cell(column)) for row in orders.rows)]
    if columns and "demand" in orders.columns and "volume" not in orders.columns:
        orders.columns["volume"] = columns[0]
    if "volume" not in orders.columns:
        return
    try:
        amounts = _times_quantities(orders, _amounts(orders, "volume"))
        unit = _unit_of(orders, "volume", amounts)
        volumes = _in_unit(orders, "volume", amounts, unit)
    except InputError as error:
        if "volume" in orders.named:
            raise
        draft.notices.append(f"The volumes are not used: {str(error).removeprefix(f'{orders.source}: ')}.")
        del orders.columns["volume"]
        return
    for place, volume in zip(draft.places, volumes, strict=True):
        place.volume = volume or 0.0
    draft.volume_unit = unit.name if unit else ""


def _times_quantities(orders: Orders, demands: list[_Amount | None]) -> list[_Amount | None]:
    """Multiply each demand by its row's quantity, if the user has named a column of quantities."""
    if "quantity" not in orders.columns:
        return demands
    quantities = orders.read("quantity", orders.numerals("quantity").read)
    return [
        amount._replace(value=round(amount.value * quantity, 9)) if amount and quantity is not None else amount
        for amount, quantity in zip(demands, quantities, strict=True)
    ]


def _load_notices(orders: Orders, units: set[Unit | None]) -> Iterator[str]:
    loads = [field for field in ("demand", "capacity") if field in orders.columns]
    if {BY_NAME["t"], BY_NAME["lb"]} <= units and any(re.search(r"\btons?\b", orders.unit(field)) for field in loads):
        yield "A ton is taken as 1,000 kg; 'short tons' in the header makes it 2,000 lb."
    for field in loads:
        if orders.unit(field) and not _stated_unit(orders, field) and any(units) and None in units:
            yield (
                f"{quoted(orders.unit(field))} in the header of the {field} is no known unit, so the demands and the "
                "capacity are compared as they stand."
            )
    if "demand" not in orders.columns or "quantity" in orders.columns:
        return
    demand = orders.name("demand")
    quantities = {column: name for column, name in orders.spare.items() if QUANTITY.fullmatch(squeezed(name))}
    counts = [name for c, name in quantities.items() if {as_text(row.cell(c)) for row in orders.rows} - {"", "0", "1"}]
    weights = [name for name in orders.spare.values() if _OF_ONE_ITEM.search(squeezed(name))]
    per_item = _OF_ONE_ITEM.search(squeezed(demand)) or any(map(ITEM.search, map(squeezed, orders.spare.values())))
    if counts and per_item and not re.search("total|order|总", demand.lower()):
        flag = shlex.quote(f"quantity={counts[0]}")
        yield f"{quoted(demand)} is taken as the whole line's demand; if it is one item's, add --column {flag}."
    elif weights and QUANTITY.fullmatch(squeezed(demand)) and "demand" not in orders.named:
        flags = f"--column {shlex.quote(f'demand={weights[0]}')} --column {shlex.quote(f'quantity={demand}')}"
        yield f"The demand is {quoted(demand)}, not a weight; {flags} multiplies the two."


def _stated_unit(orders: Orders, field: str) -> Unit | None:
    """Find the unit that a field's header states, as Weight (kg), Weight (100 kg) and Pallets do."""
    if field not in orders.columns:
        return None
    if (scale := _SCALED.fullmatch(orders.unit(field))) and (unit := unit_named(scale[2], WEIGHT, VOLUME)):
        return unit._replace(name=f"units of {scale[1]} {unit.name}", size=unit.size * int(scale[1].replace(",", "")))
    return unit_in(orders.unit(field), *_KINDS) or unit_named(parse_header(orders.name(field)).name, *_KINDS)


def _amounts(orders: Orders, field: str) -> list[_Amount | None]:
    """Each cell's number, with the unit that the cell, its row or its header gives."""
    if field not in orders.columns:
        return [None] * len(orders.rows)
    numerals, stated = orders.numerals(field), _stated_unit(orders, field)

    def amount(cell: Cell) -> _Amount:
        if field == "collect" and says_nothing(cell):
            return _Amount(0.0, None)
        number, unit = split_unit(cell, *_KINDS)
        return _Amount(numerals.read(number), unit)

    def named(cell: Cell) -> Unit:
        if not (unit := unit_named(as_text(cell), *_KINDS)):
            raise CellError(f"{quoted(cell)} is no unit of a load, such as kg, g, t or lb")
        return unit

    is_weight = field == "demand" and "demand" in orders.columns and (not stated or stated.kind == WEIGHT)
    beside = orders.read("unit", named) if is_weight else [None] * len(orders.rows)
    return [
        found and _Amount(found.value, found.unit or unit or stated)
        for found, unit in zip(orders.read(field, amount), beside, strict=True)
    ]


def _units(amounts: list[_Amount | None]) -> list[Unit]:
    return list(dict.fromkeys(amount.unit for amount in amounts if amount and amount.value and amount.unit))


def _unit_of(orders: Orders, field: str, amounts: list[_Amount | None]) -> Unit | None:
    """Choose a field's unit: the header's, else the one that all cells share, else the base unit of their kind."""
    units = _units(amounts)
    if (stated := _stated_unit(orders, field)) or not units:
        return stated
    plain = [row for row, load in zip(orders.rows, amounts, strict=True) if load and load.value and not load.unit]
    if plain and (len(units) > 1 or units[0].name in _UNEXPECTED):
        raise InputError(
            f"{orders.where(plain[0], field)}: {quoted(orders.cell(plain[0], field))} has no unit, though other cells "
            f"are in {units[-1].name}; add it, or name it in the header, as in '{orders.name(field)} (kg)'"
        )
    return units[0] if len(units) == 1 or units[0].kind == COUNT else base_unit(units[0].kind)


def _in_unit(orders: Orders, field: str, amounts: list[_Amount | None], unit: Unit | None) -> list[float | None]:
    counted = [unit for unit in _units(amounts) if unit.kind == COUNT]
    values: list[float | None] = []
    for row, amount in zip(orders.rows, amounts, strict=True):
        if not (amount and amount.value and amount.unit and unit):
            values.append(amount.value if amount else None)
        elif amount.unit.kind == unit.kind and (len(counted) < 2 or amount.unit == unit):
            values.append(converted(amount.value, amount.unit, unit))
        else:
            remedy = "give all the loads in one unit"
            whose = "volumes'" if field == "volume" else "demands'"
            if field == "capacity":
                ignoring = f"--column 'ignore={orders.name(field)}'"
                remedy = f"name other demands with --column demand=HEADER, or give {ignoring} and --capacity"
            raise InputError(
                f"{orders.where(row, field)}: {quoted(orders.cell(row, field))} is in {amount.unit.name}, which "
                f"cannot be turned into the {whose} {unit.name}; {remedy}"
            )
    return values
