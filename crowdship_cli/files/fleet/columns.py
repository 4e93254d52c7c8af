"""Which column of a fleet's table holds which field."""

import difflib
import re

from ...problem.errors import InputError
from ...problem.fleet import FleetRow
from ..cells.numerals import quoted
from ..cells.units import TIME, unit_named
from ..columns.headers import has_word, parse_header, squeezed

_TRUCK = "(vehicle|truck|van|fleet|driver)"
_PRICE = "(costs?|price|rate|pay|wage|fee|kosten)"
_KM = "(km|kilomet(re|er)|mi|mile|distance)"
_HOUR = "(h|hr|hour|stunde)"
_BREAK = "(lunch|meal|rest)?(break|lunch|pause|休息)"
_SPELLINGS = {
    "name": (
        f"{_TRUCK}?(type)?name|名称|车型名称|bezeichnung|nom|nombre",
        f"{_TRUCK}?(type|class|kind)|vehicle|truck|van|fahrzeug(typ)?|typ|véhicule|veh[ií]culo|车型|车辆(类型)?",
        f"{_TRUCK}?(id|label)|driver|fahrer|reg|registration|(number|licen[cs]e)?plate|kennzeichen|车牌号?|司机",
    ),
    "count": (
        f"{_TRUCK}?(count|qty|quantity)|(number|num|no|n)(of)?{_TRUCK}s|(num|number)?available|howmany|anzahl"
        "|cantidad|(车辆)?数量|车辆数",
        f"number|num|n|units|{_TRUCK}s",
    ),
    "depot": (
        "(home|start|base)?(depot|dépôt|store|warehouse|hub|branch)(id|name)?|base|home|origin|basedat|site|location"
        "|standort|filiale|lager|仓库|车场|门店",
    ),
    "start": (
        "(shift|work|available|tw)?(start|starts|from|begin|early)(time|at)?|earliest(start|departure)?|beginn|von"
        "|schichtbeginn|début|inicio|开始时间|上班时间",
    ),
    "end": (
        "(shift|work|available|tw)?(end|ends|to|until|finish|late)(time|at)?|latest(end|return)?|backby|ende|bis"
        "|schichtende|fin|结束时间|下班时间",
    ),
    "shift": ("shift|(working|work|shift)?hours|availability|timewindow|schicht|arbeitszeit|班次|工作时间",),
    "skills": ("skills?|capabilit(y|ies)|equipment|features|ausstattung|技能",),
    "capacity": (
        f"{_TRUCK}?(max|maximum)?(weight|load)?(capacity|payload|load|weight)(limit|weight)?|cap|kapazität|nutzlast"
        "|capacité|capacidad|(最大)?(载重量?|容量)",
    ),
    "truck_volume": (f"{_TRUCK}?(max|maximum|cargo|load|capacity)?(volumen?|vol|cube)(capacity|limit)?|容积|体积",),
    "fixed_cost": (
        f"fix(ed)?{_PRICE}?(per)?(day)?|(daily|day){_PRICE}|{_PRICE}(per)?(day|tag)|{_TRUCK}cost|cf|固定(成本|费用)",
    ),
    "distance_cost": (
        f"(distance|variable|running|mileage|unitdistance){_PRICE}((per)?{_KM})?|{_PRICE}?(per|pro){_KM}"
        f"|{_PRICE}{_KM}|{_KM}{_PRICE}|cd|每公里(成本|费用)",
    ),
    "hourly_cost": (
        f"(driver)?(hourly{_PRICE}?|{_PRICE}?(per|pro){_HOUR}|{_PRICE}{_HOUR}|{_HOUR}{_PRICE})|stundenlohn|时薪",
    ),
    "truck_speed": (f"{_TRUCK}?(average|avg|mean)?speed(kmh|kph|mph)?|geschwindigkeit|vitesse|velocidad|速度|车速",),
    "reload_time": ("(reload|reloading|loading|turnaround)(time|duration)?|ladezeit|装货时间",),
    "max_shift": (
        "(max|maximum)(shift|duration|hours|working(time|hours)|routeduration)(length|duration|hours)?"
        "|shift(length|duration|limit)|最长工时",
    ),
    "max_trips": ("(max|maximum)?(trips|tours|rounds)(perday)?|(最多)?趟数",),
    "break_length": (f"{_BREAK}(length|duration|dauer|时长)",),
    "break_window": (f"{_BREAK}(window|between|slot|时段)",),
    "break": (f"{_BREAK}(time)?",),
    "break_from": (f"{_BREAK}(window)?(from|start|earliest)|earliest{_BREAK}",),
    "break_to": (f"{_BREAK}(window)?(to|until|latest)|{_BREAK}windowend|latest{_BREAK}",),
}
"""For each field, patterns for its header, in falling order of certainty.

`shift` and `break` hold a span of time or a length, as their cells show. `break_from` and `break_to` make a window.
"""
_CURRENCY = re.compile(r"[$€£¥元]|(?<![a-z])(eur|usd|gbp|cny|rmb)(?![a-z])", re.IGNORECASE)
_LACKING = {
    "range|max(imum)? (distance|km|miles|mileage)|reichweite": "a limit on a route's length",
    "(end|return|finish) (depot|location|store|at)": "a depot at which a truck ends its day",
    "max(imum)? (stops|orders|drops|deliveries|tasks|jobs)": "a limit on a truck's stops",
    "overtime": "pay for overtime",
}
_TELLING = r"costs?|rate|price|capacity|payload|speed|shift|break|volume|trips|\w*kosten"


def field_of(header: str) -> tuple[str, int] | None:
    """Match a header to a field and the rank of its spelling. A unit may be part of the name, as in Cost/km."""
    plain = _CURRENCY.sub("", header[:100])
    name = parse_header(plain).name
    for text in (squeezed(plain), name):
        for field, patterns in _SPELLINGS.items():
            for rank, pattern in enumerate(patterns):
                if re.fullmatch(pattern, text):
                    return field, rank
    bare = re.fullmatch(r"(.+?)[ _](l|m3|m³|litres|liters|h|kmh|km/h|pallets|crates)", plain.strip().lower())
    return field_of(bare[1]) if bare else None


def unit_of(header: str) -> str:
    """Return the part of a header that may name its unit."""
    plain = _CURRENCY.sub("", header[:100]).strip()
    last = re.split(r"[ _]", plain.lower())[-1]
    return parse_header(plain).unit or (last if last != plain.lower() or unit_named(last, TIME) else "")


def refuse_telling_header(where: str, header: str, fields: set[str]) -> None:
    """Refuse an unknown header that would change the plan if it were understood: a typo, or what the model lacks."""
    for words, feature in _LACKING.items():
        if has_word(words, header):
            raise InputError(
                f"{where}: {quoted(header)} gives {feature}, which the model lacks; delete the column to plan without"
            )
    missing = [field for field in FleetRow.model_fields if field not in fields]
    meant = difflib.get_close_matches(parse_header(header).name, missing, n=1, cutoff=0.78)
    if meant or has_word(_TELLING, header):
        hint = f"if it is the {meant[0]}, call it so" if meant else f"name it as one of {', '.join(missing)}"
        raise InputError(f"{where}: no column is known as {quoted(header)}; {hint}, or else delete it")
