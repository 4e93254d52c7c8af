"""Rows that are no deliveries. The load of a return is taken on at the door, and brought back to the depot."""

import re
import shlex

from ...problem.errors import InputError
from ..cells.numerals import and_more, as_shown, is_number, quoted
from ..cells.tables import Row
from ..columns.headers import COLLECT, YES, field_of, has_word, says_nothing, words_of
from ..draft.draft import Draft
from .rows import Orders
from .telling_words import ignoring

_KIND_HEADER = (
    r"type|kind|action|activity|task|job|operation|direction|service|movement|mode|leg|typ|\w*art|tipo|类型|类别"
    r"|pick ?up (or )?(delivery|drop ?off)|delivery (or )?(pick ?up|collection|return)|p d"
)
_KIND_OF_OTHER = r"products?|items?|lineitem|vehicle|truck|payment|freight|billing|tax|discount|customer|start|cart"
_LOOSE_HEADER = r"tags?|labels|flags?|(shipping|delivery|fulfill?ment) (method|option)"
"""Columns of free text, in which only a whole cell, or a whole tag, tells a row's kind."""
_CUSTOMERS_CHOICE = "delivery|order|shipping|fulfill?ment|service"
"""Under such a header, Collection may mean that the customer comes for the goods."""
_NO_RETURN = (
    "no|non|free returns?|customer$|client$|cash|point|locker|parcel ?shop|click"
    "|(local|store|curbside|customer) (pick ?up|collect(ion)?)|(pick ?up|collect) (in|at) store"
)
"""With one of these words, a row's kind only sounds like a return. Click-and-collect gets a note elsewhere."""
_RETURN = re.compile(
    r"((customer|product|goods|order|parcel) )?(returns?|rma|backhaul|retour(en?|s)?|rück(nahme|holung|sendung)"
    r"|devoluci[oó]n|退 货)( (pick ?up|collection|order|only|job|request))?"
)
_BOTH_WAYS = "exchange|swap|umtausch|échange|换货|deliver\\w*|drop"
_ANY_COLLECTION = f"{COLLECT}|exchange|swap|rma|inbound|reverse$|^pu$|^ret$|umtausch|échange|换货|rücksendung"


def set_returns(orders: Orders, draft: Draft) -> None:
    """Turn the demand of each row that is a return into a load to collect. The draft has a place for each row."""
    returns: set[str] = set()
    for column, name in enumerate(orders.names):
        if column not in orders.ignored and (rows := _returns_by(orders, column)):
            returns |= {row.where for row in rows}
            draft.notices.append(
                f"By the column {quoted(name)}, the load on {rows[0].where}{and_more(rows)} is a return: a truck "
                "collects it, and brings it back."
            )
    places = [place for place in draft.places if place.where in returns]
    if sized := [place for place in places if place.volume]:
        draft.notices.append(f"The volume of a return takes no room: {sized[0].where}{and_more(sized)}.")
    for place in places:
        place.is_return = True
        if not place.collect or place.demand in (None, place.collect):
            if place.collect or place.demand is not None:
                place.collect, place.demand, place.volume = place.collect or place.demand or 0.0, 0.0, 0.0
            place.trucks_only |= not place.collect


def _returns_by(orders: Orders, column: int) -> list[Row]:
    """Select the rows that a column marks as returns. Refuse those that may be something else, such as an exchange."""
    name, is_named = orders.names[column], column == orders.columns.get("is_return")
    is_kind = has_word(_KIND_HEADER, name) and not has_word(_KIND_OF_OTHER, name)
    is_kind |= field_of(name) == "type" or column == orders.columns.get("type")
    if not (is_named or is_kind or has_word(_LOOSE_HEADER, name)):
        return []
    customers = orders.customers
    kinds = {as_shown(cell) for cell in {row.cell(column) for row in customers} if is_named or not is_number(cell)}
    telling = {kind for kind in kinds if has_word(_ANY_COLLECTION, kind) and not has_word(_NO_RETURN, kind)}
    if {kind.lower() for kind in kinds} - {""} == {"p", "d"}:
        telling = kinds & {"p", "P"}
    sure = {kind for kind in telling if _RETURN.fullmatch(words_of(kind))}
    if not is_kind and has_word(_LOOSE_HEADER, name):
        telling = {kind for kind in kinds if any(map(_is_a_tag_of_returns, re.split("[,;|]", kind)))}
        sure = set() if has_word("tags?|labels|flags?", name) else sure
    if is_named:
        telling |= {kind for kind in kinds if kind.lower() in YES}
        sure = {kind for kind in telling if not has_word(_BOTH_WAYS, kind)}
    elif is_kind and not has_word(_CUSTOMERS_CHOICE, name):
        sure |= {kind for kind in telling if re.fullmatch("collect(ion)?|uplift", kind.lower())}
    doubtful = [row for row in customers if as_shown(row.cell(column)) in telling - sure] if telling - sure else []
    if doubtful := [row for row in doubtful if says_nothing(orders.cell(row, "collect"))]:
        raise _doubt(orders, column, doubtful)
    return [row for row in customers if as_shown(row.cell(column)) in sure] if sure else []


def _is_a_tag_of_returns(tag: str) -> bool:
    return bool(_RETURN.fullmatch(words_of(tag))) or words_of(tag) in ("exchange", "umtausch")


def _doubt(orders: Orders, column: int, rows: list[Row]) -> InputError:
    name, kinds = orders.names[column], sorted({as_shown(row.cell(column)) for row in rows})
    where = f"{orders.source}: {rows[0].where}{and_more(rows)}, column {name}: {quoted(rows[0].cell(column))}"
    if has_word(_BOTH_WAYS, as_shown(rows[0].cell(column))):
        advice = "both delivers and collects; give the load that comes back in a column collect. Otherwise"
    else:
        advice = f"may be a return; --column {shlex.quote(f'is_return={name}')} brings such loads back to the depot,"
    condition = shlex.quote(f"{name}!={','.join(kinds)}")
    return InputError(
        f"{where} {advice} --where {condition} leaves such rows out, and --column {ignoring(orders, [column])} "
        "delivers them"
    )
