"""The names that people give to columns, in English and Chinese."""

import functools
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..cells.numerals import Cell, as_text, is_blank, tidy
from ..cells.units import DISTANCE, WEIGHT, spellings
from ..draft.draft import PICKUPS

_ENTITY = "(cust|customer|client|order|node|stop|location|delivery|shipment|job|point|parcel|site|task)"
_RECEIVER = "((shipping|shipto|delivery|recipient|destination|geo|geocoded)(address)?|address)"
_WINDOW = "(tw|window|timewindow|deliverywindow|slot|timeslot)"
_WHAT = "(time|date|datetime|arrival|arrivaltime|delivery|deliverytime|start|at)?"
_ZH_ENTITY = "(客户|顾客|订单|节点|门店|站点|地点|需求点|客户点|运单)"
_ZH_WHAT = "(送达|到达|服务|收货|配送|开始|开始服务)?(时间|时刻)?"

SPELLINGS = {
    "id": (
        f"{_ENTITY}?(id|no|nr|num|number|code|ref|reference)|label|{_ZH_ENTITY}?(编号|编码|id|代码)|{_ZH_ENTITY}号|单号",
        f"{_ENTITY}s?|{_ENTITY}?name|{_ZH_ENTITY}(名称|名|姓名)?|名称|姓名",
        "index|序号",
    ),
    "x": (
        "x|x(coord|coordinate|pos|position|坐标)|(coord|coordinate|pos|position|loc|location|坐标)x|easting|横坐标x?",
    ),
    "y": (
        "y|y(coord|coordinate|pos|position|坐标)|(coord|coordinate|pos|position|loc|location|坐标)y|northing|纵坐标y?",
    ),
    "lon": (
        f"({_ENTITY}|gps|dropoff|dest)?(lon|lng|long|longitude)|{_ZH_ENTITY}?经度",
        f"{_RECEIVER}(lon|lng|long|longitude)|längengrad|longitud",
    ),
    "lat": (
        f"({_ENTITY}|gps|dropoff|dest)?(lat|latitude)|{_ZH_ENTITY}?纬度",
        f"{_RECEIVER}(lat|latitude)|breitengrad|latitud",
    ),
    "demand": (
        f"{_ENTITY}?demands?|{_ZH_ENTITY}?(货物)?(需求|需求量)",
        f"({_ENTITY}|total|gross)?(weight|load|qty|quantity)|mass|kg|units|parcels|packages|pallets|boxes|pieces"
        "|(货物|订单|总)?(重量|数量|件数)|货量|配送量|送货量",
        "(pack|package|item|cargo|goods|net)(total)?weight",
        "(total)?(grams|tonnes|tons|lbs|gewicht|poids|peso)",
    ),
    "ready": (
        f"(ready|earliest|open|opens|opening){_WHAT}|{_WINDOW}(start|from|open|begin|early)|notbefore|deliver(from|after)"
        f"|最早{_ZH_WHAT}|时间窗口?(开始|起始|下限|起|左)(时间)?|左时间窗",
        "(start|from|begin)(time)?|time(from|start)|et|(开始|起始)(服务)?时间",
    ),
    "due": (
        f"(due|latest|close|closes|closing){_WHAT}|{_WINDOW}(end|to|close|until|late)|deadline|notafter"
        f"|deliver(by|before|until|to)|最[晚迟]{_ZH_WHAT}|时间窗口?(结束|截止|上限|止|右)(时间)?|右时间窗|截止时间",
        "(end|to|until)(time)?|time(to|end)|lt|结束(服务)?时间",
    ),
    "window": (f"{_WINDOW}|(配送|收货|送达|服务)?(时间窗口?|时间段|时段)",),
    "service": (
        "service(time|duration)|(stop|unload|unloading|dwell|handling)(time|duration)|(服务|卸货|停留|装卸)(时间|时长)",
        "service|servicio|duration|st",
    ),
    "capacity": ("(vehicle|truck|van)?(capacity|maxload)|(车辆|卡车)?(最大)?(容量|载重|载重量)",),
    "type": (f"{_ENTITY}?(type|kind|role)|{_ZH_ENTITY}?(类型|类别)",),
    "depot": ("(is)?(depot|warehouse)(id|name)?|(是否)?(仓库|配送中心|车场)",),
}
"""For each field, patterns for its header, in falling order of certainty."""

OPTIONAL = {
    "release": "release(time|date|times)?|(释放|发布|备货完成)时间",
    "crowd": "crowd",
    "trucks_only": "trucks?only|onlytrucks?|nocrowd",
    "quantity": "(?!)",  # a line's weight may or may not be that of one item, so only the user names this
    "unserved_cost": "unservedcost|prize",
    "date": "(requested|scheduled|planned|preferred)?(delivery|deliver|dropoff|service|route)(date|day|on)"
    "|(requested|scheduled|planned)date|dateofdelivery|liefer(datum|tag)|datum|date|(配送|送货|送达|收货|交货)?日期",
    "unit": "(weight)?(unit|uom)|weightunits|unitof(weight|measure)|(重量)?单位",
}
"""Fields that most tables lack. They do not count in the search for the header."""
RULES = ("release", "crowd", "trucks_only", "unserved_cost")
_QUALIFIER = re.compile(f"{_ENTITY}|dropoff|shipping|requested|preferred|planned|estimated|est|expected")

LACKING = {
    "pickups?(qty|quantity|demand|weight|amount|load|index|id|node|lat|latitude|lon|lng|longitude|x|y)?|backhauls?"
    "|(取货|取件|揽收|回收)(量|重量|需求|需求量|经度|纬度)": PICKUPS,
    f"(ready|due|earliest|latest|open|close){_WHAT}2|{_WINDOW}(2(start|end)?|(start|end)2)": "second time windows",
}
DEPOT_WORD = re.compile(
    r"((main|central) )?(depot|dépôt|depósito|warehouse|dc|仓库|配送中心|车场)([ _-]?(\d+|[a-z]\b))?"
)
TOTAL_WORD = re.compile("((grand |sub ?)?totals?|sum|合计|总计|小计):?")
SENTENCE = re.compile(r"\w+: |注|备注|[^\W\d]\S* \S+ \S")
YES = ("1", "1.0", "true", "yes", "y", "x", "是", "ja")
NO = ("0", "0.0", "false", "no", "n", "否", "nein")
ITEM = re.compile("item|product|sku|article|artikel|商品")
QUANTITY = re.compile("(line)?(item|product|ordered)?(quantity|qty)(ordered|purchased)?|数量")
PICKUP_WORD = re.compile("pick[ -]?up|collection|collect|backhaul|取货|取件|揽收")

_UNIT = f"{spellings(WEIGHT, DISTANCE)}|mins?|minutes|ms|secs?|seconds|hrs?|hours|deg|degrees"
_UNIT_AT_END = re.compile(rf"(.+?)(?:\s*[(\[](.*)[)\]]|\s*/(.*)|[ _-]+(?:in[ _])?({_UNIT}|[shmt]))[\s*:]*")
UNIT_WORD = re.compile(rf"[(\[]?({_UNIT}|[shmt°]|hh?:mm(:ss)?|pcs|公斤|千克|吨|件|度|米|公里|分钟|小时|秒)[)\]]?")


class Header(NamedTuple):
    name: str
    """This is the header in lower case, with only its letters and digits, and without its unit."""
    unit: str


def parse_header(text: str) -> Header:
    """Split a header into name and unit: 'Service time (min)' gives servicetime and min."""
    text = re.sub(
        "(?<=[a-z])(?=(Kg|Grams|Lbs?|Tonnes|Km|Meters|Metres|Miles|Mins?|Minutes|Secs?|Seconds|Hours)$)",
        " ",
        tidy(text[:100]),
    ).lower()
    match = _UNIT_AT_END.fullmatch(text)
    name, unit = (match[1], match[2] or match[3] or match[4] or "") if match else (text, "")
    return Header(squeezed(name), unit.strip())


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]+", "", tidy(text).casefold())


def match_spelling(header: str, patterns: Mapping[str, Sequence[str]]) -> tuple[str, int] | None:
    """Find the field whose pattern a header matches, and that pattern's rank among the field's. 0 is the surest."""
    name = parse_header(header).name
    ranked = ((field, rank, pattern) for field in patterns for rank, pattern in enumerate(patterns[field]))
    return next(((field, rank) for field, rank, pattern in ranked if re.fullmatch(pattern, name)), None)


@functools.lru_cache(maxsize=4096)
def match_field(header: str) -> tuple[str, int] | None:
    return match_spelling("id" if header == "#" else header, SPELLINGS)


def field_of(header: str) -> str:
    """The field that a header names, or the empty string."""
    match = match_field(header)
    return match[0] if match else ""


def optional_field(header: str) -> str:
    """The optional field that a header names, or the empty string."""
    name = parse_header(header).name
    return next((field for field, pattern in OPTIONAL.items() if re.fullmatch(pattern, name)), "")


def loose_field(header: str) -> str:
    """The time that a long header may name, as CUSTOMER_DELIVERY_SERVICE_TIME does; else the empty string."""
    names = [parse_header(header).name]
    for name in names:
        for field in ("ready", "due", "window", "service"):
            if re.fullmatch(SPELLINGS[field][0], name) and not name.endswith("date"):
                return field
        names += [name[end:] for end in range(3, 10) if name[end:] and _QUALIFIER.fullmatch(name[:end])]
    if re.fullmatch("(期望|预约|预计|要求)?(送达|配送|送货|收货)时间", names[0]):
        return "window"
    return "window" if {"time", "times", "hours", "openinghours"} & set(names) else ""


def says_nothing(cell: Cell) -> bool:
    """Whether a cell is empty, zero or no."""
    return is_blank(cell) or bool(re.fullmatch("[0:.,]+|no|false", as_text(cell).lower()))


def lacking_feature(header: str) -> str | None:
    """What a column would ask of the model that it does not have."""
    name = parse_header(header).name
    return next((feature for pattern, feature in LACKING.items() if re.fullmatch(pattern, name)), None)
