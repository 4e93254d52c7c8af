"""Columns and cells that would change the day's meaning, and that no field reads.

A list of exact headers would always miss the next spelling. So each row of `MEANINGS` gives the words that betray one
meaning, the words that excuse a header, and the evidence that the cells must add.

To support a meaning, give its field a pattern in `columns/headers.py` and read it. Such a column is then not spare, and
the meaning's row here catches only the other spellings: set its `feature` to "" and its `field` to the new field, and
the refusal advises `--column FIELD=HEADER`.
"""

import re
import shlex
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...problem.errors import InputError
from ..cells.numerals import as_shown, as_text, folded, is_blank, is_number, quoted
from ..cells.tables import Row
from ..cells.times import parse_clock
from ..cells.units import COUNT, VOLUME, WEIGHT, split_unit
from ..columns.choice import IGNORE, listed
from ..columns.headers import (
    COLLECT,
    DEPOT_WORD,
    NO,
    YES,
    has_word,
    numbered_window,
    optional_field,
    says_nothing,
    words_of,
)
from ..draft.draft import not_modelled
from .rows import POSITION, Orders

_NO_LOAD = (
    r"polic(y|ies)|terms|accept\w*|eligib\w+|allow\w*|available|enabled|free|label|url|link|portal|reason|status|rates?"
    r"|window|period|days?|dates?|times?|hours?|at|by|deadline|slot|earliest|latest|percent|previous|past|history"
    r"|fees?|costs?|prices?|charges?|value|cash|cod|payment|money|tax|vat|balance|eur|usd|gbp|cny|on delivery"
    r"|amount to collect|(collect\w*|returns?) (amount|id|no|number)|returns? count|(number|no|count) of returns"
    r"|code|pin|phone|signature|data|customer$|lifetime"
    r"|address|zip|postcode|location|point|store|locker|notes?|instructions?|tracking|depot|base|name|person|product|shipping"
    r"|\w*(datum|zeit|code|grund|recht|kosten|schein)|fecha|hora|码|时间|地址|电话|金额|政策|原因"
)
_LOAD = r"qty|quantit\w+|weight|load|volume|items?|units?|goods|parcels?|crates?|pallets?|kg|menge|量"
SOURCE = (
    r"pick ?up|collection (point|address|location)|collect from|origin|(ship|ships|shipped|dispatch|sent|load) from"
    r"|(source|from|sender|shipper|dispatch|loading|fulfill?ment|stock) (address|location|site|point|cent(er|re))"
    r"|warehouse|depot|dépôt|hub|dc|dark ?store|fulfilled (by|from)"
    r"|sender|(supplier|seller|vendor) address|(fulfilling|dispatching|sending) \w+|lager|abhol(ort|adresse)"
    r"|entrepôt|almacén|origen|仓库|发货仓|发货地|发货门店|取货点|取货地址"
)
SHOP = r"store|shop|restaurant|kitchen|branch|outlet|pharmacy|merchant|filiale|magasin|tienda|sucursal|商家|餐厅|门店"
_ANY_SOURCE = (
    f"{SOURCE}|{SHOP}|from|source|start|sender|shipper|seller|vendor|supplier|collection|src|orig|pu|rest|wh"
    "|取货|取件|发货|起点"
)
_COORDINATE = r"lat|latitude|lon|lng|long|longitude|x|y|coord\w*|gps|breitengrad|längengrad|latitud|longitud|经度|纬度"
NO_PLACE = (
    r"country|bin|aisle|shelf|rack|zone|notes?|comments?|instructions?|status|dates?|times?|hours?|window|slot|distance"
    r"|km|miles|phone|email|contact|manager|credit|type|size|format|url|view|currency|rating|order (id|no|number)"
    r"|pick ?up code|pin|fee|to|qty|quantit\w+|weight|stock level|picker|tax|destination|delivery|drop"
    r"|traffic|utm|spot|person|时间|电话"
)
_CHANNEL = re.compile(
    r"\b(web\w*|online|direct|organic|referral|pos|app|phone|email|admin|unknown|amazon|ebay|etsy|shopify|woocommerce"
    r"|default store|manual|api)\b"
)
"""Shops use Store and Origin for the channel through which an order was sold, too."""
ORDINARY_KIND = re.compile(
    r"customers?|clients?|deliver(y|ies)?|drop( ?-?off)?|orders?|stop|point|node|standard|normal|regular|sale|[cd]|\d+"
    r"|kunde|lieferung|livraison|entrega|cliente|客户点?|顾客|需求点|配送|送货"
)
_SHELF = re.compile(
    r".*\b(aisle|shelf|bin|rack|bay|row|regal)\b.*"
    r"|(?!wh|dc)([a-z]{1,2}[-. ]?\d+[a-z]?|\d+(?=[-./]))([-./ ]?[a-z]?\d+[a-z]?|[-./ ][a-z]){0,4}"
)
"""Under Warehouse Location, a cell such as A-03-2 is a place within the depot."""
_FEW_SHOPS = 8
"""More shops than this, each at one position, are the customers rather than the firm's own."""
_NUMBER = r"-?[0-9]{1,9}(?:\.[0-9]+|,[0-9]+(?![0-9.]))?"

Evidence = Callable[[Orders, int, list[Row]], list[Row]]


def _loads(orders: Orders, column: int, rows: list[Row]) -> list[Row]:
    """Select the cells that are an amount or a yes. Under a header such as Items to collect, any text counts."""
    any_text = has_word(_LOAD, orders.names[column])
    amount = re.compile(r"[0-9][0-9.,]*( ?[^\W\d]{1,12}3?\.?)*")
    return [row for row in rows if any_text or (text := folded(row.cell(column))) in YES or amount.fullmatch(text)]


def _amounts(orders: Orders, column: int, rows: list[Row]) -> list[Row]:
    """Select all the rows if each has an amount, so that the column could be read as a load."""
    fits = all(is_number(split_unit(row.cell(column), WEIGHT, VOLUME, COUNT)[0]) for row in rows)
    return rows if fits and "collect" not in orders.columns else []


def _positions(orders: Orders, column: int, rows: list[Row]) -> list[Row]:
    """Select the coordinates that are neither the order's own nor the depot's, which they are if all are the same."""
    if not has_word(_COORDINATE, orders.names[column]):
        return []

    def near(texts: list[str]) -> set[str]:
        return {f"{float(number.replace(',', '.')):.3f}" for text in texts for number in re.findall(_NUMBER, text)}

    depots = [row for row, is_depot in zip(orders.rows, orders.depots(), strict=True) if is_depot]
    home = near([as_text(cell) for row in depots for cell in orders.filled(row, *POSITION)])
    home |= near([orders.options.depot or ""]) if not depots else set()
    home = home or near([as_text(row.cell(column)) for row in rows[:1]])
    own = (home | near(list(map(as_text, orders.filled(row, *POSITION)))) for row in rows)
    return [row for row, known in zip(rows, own, strict=True) if near([as_text(row.cell(column))]) - known]


def _several_places(orders: Orders, column: int, rows: list[Row]) -> list[Row]:
    """Select the rows that name another place than the first does."""
    names = [folded(row.cell(column)) for row in rows]
    is_other = has_word(_COORDINATE, orders.names[column]) or any(name in (*YES[2:], *NO[2:]) for name in names)
    if is_other or any(map(_CHANNEL.search, set(names))) or any(map(parse_clock, set(names))):
        return []
    if has_word("location", orders.names[column]) and all(_SHELF.fullmatch(name[:30]) for name in names):
        return []
    is_choice = sum(orders.depots()) > 1 and optional_field(orders.names[column]) == "origin"
    return [row for row, name in zip(rows, names, strict=True) if is_choice or name != names[0]]


def _several_shops(orders: Orders, column: int, rows: list[Row]) -> list[Row]:
    """Select as `_several_places` does, unless each shop may well be the customer who receives the goods."""
    doors = {(folded(row.cell(column)), *orders.filled(row, *POSITION)) for row in rows}
    shops = {door[0] for door in doors}
    is_row = any(orders.label(row).lower() in shops for row in orders.rows if not orders.has_load(row))
    is_plain = re.fullmatch(f"(order )?(?!shop)({SHOP})( id| name| code| no)?", words_of(orders.names[column]))
    is_bare = bool(is_plain) and "id" in orders.columns and len(shops) <= _FEW_SHOPS
    has_people = any(has_word("customer|recipient", name) and has_word("name", name) for name in orders.names)
    is_sender = len(doors) > len(shops) or (is_row and "demand" in orders.columns) or is_bare or has_people
    return _several_places(orders, column, rows) if is_sender else []


def _later_windows(orders: Orders, column: int, rows: list[Row]) -> list[Row]:
    field, is_first = numbered_window(orders.names[column])
    if not field or (is_first and orders.named & {"ready", "due", "window"}):
        return []
    has_first = orders.columns.keys() & {"ready", "due", "window"}
    return [row for row in rows if has_first and re.search("[0-9]", as_text(row.cell(column)))]


def _flags_beside_prices(orders: Orders, column: int, rows: list[Row]) -> list[Row]:
    is_open = "unserved_cost" in orders.columns and not orders.columns.keys() & {"required", "optional"}
    return [row for row in rows if is_open and folded(row.cell(column)) in YES]


class Meaning(NamedTuple):
    words: str
    """A spare column may have this meaning if its header has one of these words."""
    excuses: str
    """A header that also has one of these words means something else."""
    evidence: Evidence
    """This selects, from the orders whose cell says anything, those that bear the meaning out."""
    feature: str = ""
    """This is what the model lacks. If it lacks nothing, the refusal advises to name the column as `field`."""
    field: str = ""
    effect: str = "plans without that"
    """This is what happens if the columns are ignored."""
    advice: str = ""
    """This says how to write the table so that the meaning is read, where naming a column would not do."""


_AT_DEPOT = "loads every order at any depot"
_OWN_ROWS = "give each of those places a row of its own, with its position and no load, and name it in a column origin"
_UNKNOWN_ORIGINS = f"may say where each order is loaded, but no depots are named; {_OWN_ROWS}"
_NO_AMOUNT = "says that goods come back, but not their load; give that in a column collect"
_ONLY_DELIVERIES = "plans only the deliveries"
MEANINGS = (
    Meaning(_ANY_SOURCE, "to|destination", _positions, effect=_AT_DEPOT, advice=_UNKNOWN_ORIGINS),
    Meaning(COLLECT, f"{_NO_LOAD}|{_COORDINATE}", _amounts, field="collect", effect=_ONLY_DELIVERIES),
    Meaning(COLLECT, f"{_NO_LOAD}|{_COORDINATE}", _loads, effect=_ONLY_DELIVERIES, advice=_NO_AMOUNT),
    Meaning(SOURCE, NO_PLACE, _several_places, effect=_AT_DEPOT, advice=_UNKNOWN_ORIGINS),
    Meaning(SHOP, NO_PLACE, _several_shops, effect=_AT_DEPOT, advice=_UNKNOWN_ORIGINS),
    Meaning(r"\w+", "", _later_windows, "second time windows", effect="plans with the first window alone"),
    Meaning(
        "required?|mandatory|compulsory|obligatory|must|essential",
        "signature|id|age|photo|call|invoice|payment|cooling|lift|proof|pod",
        _flags_beside_prices,
        field="required",
        effect="lets every order with a price be left out",
    ),
)
_SKILLS = (
    r"skills?|temperature|temp|chilled|frozen|refrigerat\w+|cold|hazmat|hazardous|tail ?lift|kühl\w*|温层|冷链|冷藏"
)


def refuse_unread_meanings(orders: Orders, filtering: set[int]) -> None:
    """Refuse a table with a meaning that would be passed over. One refusal names all of that meaning's columns."""
    customers = orders.customers
    found: dict[str, dict[int, tuple[Meaning, Row]]] = {}
    for meaning in MEANINGS:
        for column, name in orders.spare.items():
            if column in filtering or not has_word(meaning.words, name) or has_word(meaning.excuses, name):
                continue
            filled = [row for row in customers if not says_nothing(row.cell(column))]
            if rows := meaning.evidence(orders, column, filled):
                found.setdefault(meaning.effect, {}).setdefault(column, (meaning, rows[0]))
    for columns in found.values():
        (meaning, row), names = next(iter(columns.values())), [orders.names[column] for column in sorted(columns)]
        where = f"{orders.source}: {row.where}, column{'s' * (len(names) > 1)} {listed(names)}"
        remedy = f"--column {ignoring(orders, sorted(columns))} {meaning.effect}"
        if meaning.feature:
            raise not_modelled(where, meaning.feature, remedy)
        if meaning.advice:
            raise InputError(f"{where}: {meaning.advice}. Otherwise {remedy}")
        naming = shlex.quote(f"{meaning.field}={names[0]}")
        unit = ", in the unit of the demands" * (meaning.field == "collect")
        raise InputError(
            f"{where}: may be the field {meaning.field}; --column {naming} reads it so{unit}, and {remedy}"
        )
    if not orders.flags_the_depot and len({mark for mark in orders.words("depot") if not is_blank(mark)}) > 1:
        name = orders.name("depot")
        raise InputError(
            f"{orders.source}: column {name}: names several depots; {_OWN_ROWS}. Otherwise --where '{name}=…' picks one"
        )


def unread_notices(orders: Orders, filtering: set[int]) -> Iterator[str]:
    """Yield a note on each column that may set orders apart, as Frozen under Type does, but has no effect."""
    customers = orders.customers
    for column, name in enumerate(orders.names):
        is_type = column == orders.columns.get("type")
        if column in filtering or not (is_type or (column in orders.spare and has_word(_SKILLS, name))):
            continue
        cells = dict.fromkeys(row.cell(column) for row in customers)
        values = [as_shown(cell) for cell in cells if not says_nothing(cell)]
        if is_type:
            values = [value for value in values if not ORDINARY_KIND.fullmatch(value.lower())]
            values = [value for value in values if not has_word(f"{COLLECT}|exchange", value)]
        if values := [value for value in values if not DEPOT_WORD.fullmatch(value.lower())]:
            yield (
                f"The column {quoted(name)} holds {listed(values[:5])}, but all orders are planned alike; "
                f"--column {shlex.quote(f'skills={name}')} takes it for what an order needs of its vehicle."
            )


def ignoring(orders: Orders, columns: list[int]) -> str:
    """Word the flag that ignores these columns and those ignored already. An awkward header goes by its number."""
    headers = [(column, orders.names[column]) for column in (*sorted(orders.ignored), *columns)]
    names = [str(column + 1) if "," in name or orders.names.count(name) > 1 else name for column, name in headers]
    return shlex.quote(f"{IGNORE}={','.join(names)}")
