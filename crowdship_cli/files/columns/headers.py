"""The names that people give to columns, in English and Chinese."""

import functools
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..cells.numerals import Cell, folded, is_blank, tidy
from ..cells.units import DISTANCE, WEIGHT, spellings

_ENTITY = "(cust|customer|client|order|node|stop|location|delivery|shipment|job|point|parcel|site|task)"
_RECEIVER = (
    "((shipping|shipto|delivery|recipient|destination|geo|geocoded|partner|consignee|receiver|drop)(address|location)?"
    "|address)"
)
_WINDOW = "(tw|window|timewindow|deliverywindow|slot|timeslot|zeitfenster)"
_WHAT = "(time|date|datetime|arrival|arrivaltime|delivery|deliverytime|start|at)?"
_BACK = "(collect|collection|pickup|returns?|backhaul)"
_AMOUNT = "(weight|load|demand|kg|qty|quantity|quantities)"
_ZH_ENTITY = "(客户|顾客|订单|节点|门店|站点|地点|需求点|客户点|运单)"
_ZH_WHAT = "(送达|到达|服务|收货|配送|开始|开始服务)?(时间|时刻)?"

SPELLINGS = {
    "id": (
        f"{_ENTITY}?(id|no|nr|num|number|code|ref|reference)|label|{_ZH_ENTITY}?(编号|编码|id|代码)|{_ZH_ENTITY}号|单号",
        f"(?!parcels){_ENTITY}s?|{_ENTITY}?name|{_ZH_ENTITY}(名称|名|姓名)?|名称|姓名",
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
        "(start|from|begin)(time)?|time(from|start)|openfrom|et|(开始|起始)(服务)?时间",
    ),
    "due": (
        f"(due|latest|close|closes|closing){_WHAT}|{_WINDOW}(end|to|close|until|late)|deadline|notafter"
        f"|deliver(by|before|until|to)|最[晚迟]{_ZH_WHAT}|时间窗口?(结束|截止|上限|止|右)(时间)?|右时间窗|截止时间",
        "(end|to|until)(time)?|time(to|end)|open(to|until)|lt|结束(服务)?时间",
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
    "known": "known(at|from|since|time)?",
    "place": "place(id)?",
    "crowd": "crowd",
    "trucks_only": "trucks?only|onlytrucks?|nocrowd",
    "handover": "handovers?(allowed|ok|place|point)?|(是否)?(允许|可)?交接点?",
    "quantity": "(?!)",  # a line's weight may or may not be that of one item, so only the user names this
    "unserved_cost": "unservedcost|prize",
    "required": "(is)?(required|mandatory|compulsory)|must(be)?(served?|deliver(ed)?|visit(ed)?)?|pflicht|obligatoire"
    "|obligatorio|(是否)?必[送须]",
    "optional": "(is)?(optional|skippable|droppable)|(can|may)(be)?(skip(ped)?|drop(ped)?)|facultatif|opcional|可选",
    "skills": "(required)?skills?(required|needed)?|技能",
    "origin": "(origin|store)(id|name|code)?",
    "volume": f"({_ENTITY}|pack|package|cargo|goods)?(total)?(volumen?|vol|cube|cbm|m3|lit(re|er)s)(m3|cbm|l)?"
    "|(货物|订单|总)?体积",
    "collect": f"{_BACK}{_AMOUNT}?|{_AMOUNT}(to)?{_BACK}|tocollect|(retouren|abhol)(gewicht|menge)"
    "|(取件|退货|回收)(重量|量)",
    "is_return": "isreturn",
    "date": "(requested|scheduled|planned|preferred)?(delivery|deliver|dropoff|service|route)(date|day|on)"
    "|(requested|scheduled|planned)date|dateofdelivery|liefer(datum|tag)|datum|date|(配送|送货|送达|收货|交货)?日期",
    "unit": "(weight)?(unit|uom)|weightunits|unitof(weight|measure)|(重量)?单位",
}
"""Fields that most tables lack. They do not count in the search for the header."""
RULES = ("release", "known", "crowd", "trucks_only", "handover", "unserved_cost", "required", "optional")
_QUALIFIER = re.compile(f"{_ENTITY}|dropoff|shipping|ship|requested|preferred|planned|estimated|est|expected")

COLLECT = (
    r"pick ?ups?|collect|collections?|returns?|backhauls?|empties|take ?backs?|take ?away|haul ?away|uplifts?"
    r"|(weight|kg|load|crates|pallets) (back|returned|collected)|(returned|collected|inbound) (weight|kg|load|crates)"
    r"|empty (crates|pallets|bottles|kegs|totes|boxes)|recycling|removals?|reverse (logistics|qty|quantity|weight)"
    r"|(pickup|collect|return|backhaul)(qty|quantit|weight|load|demand|volume|units|kg|amount|crates)\w*"
    r"|retour(en?|s)?|retouren\w+|leer(gut|kisten|kästen)\w*|abhol\w+|rück(nahme|gabe|holung)\w*|reprises?|collecte[rs]?|ramassage"
    r"|(pfand|deposit|returnable) ?(kisten|kästen|flaschen|gut|crates|bottles|kegs)|(kisten|kästen) zurück"
    r"|enlèvements?|recogidas?|recoger|devoluci\w+|取货|取件|揽收|回收|退货"
)
"""These words speak of goods that a truck takes on at a stop."""
_FIRST = "1|a|1st|first|am|morning|第一"
_LATER = "[2-9]|2nd|3rd|second|third|b|alt|alternat(e|ive)|backup|pm|afternoon|evening|zweites?|第二"
DEPOT_WORD = re.compile(
    r"((main|central) )?(depot|dépôt|depósito|warehouse|dc|仓库|配送中心|车场)([ _-]?(\d+|[a-z]\b))?"
)
STORE_WORD = "depot|dépôt|warehouse|hub|store|shop|branch|base|plant|kitchen|lager|filiale|entrepôt|almacén|仓|门店"
"""A row of such a type is a depot if it receives nothing."""
TOTAL_WORD = re.compile("((grand |sub ?)?totals?|sum|合计|总计|小计):?")
SENTENCE = re.compile(r"\w+: |注|备注|[^\W\d]\S* \S+ \S")
YES = ("1", "1.0", "true", "yes", "y", "x", "是", "ja", "wahr", "oui", "vrai", "sí", "si")
NO = ("0", "0.0", "false", "no", "n", "否", "nein", "falsch", "non", "faux")
ITEM = re.compile("item|product|sku|article|artikel|商品")
QUANTITY = re.compile("(line)?(item|product|ordered)?(quantity|qty)(ordered|purchased)?|数量")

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
    """Match a header to a field of orders. The first of several numbered windows counts as the window."""
    field, is_first = numbered_window(header)
    numbered = (field, len(SPELLINGS[field])) if field and is_first else None
    return match_spelling("id" if header == "#" else header, SPELLINGS) or numbered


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
    name, unit = parse_header(header)
    names = [name, name + unit] if unit == "hours" else [name]
    for name in names:
        for field in ("ready", "due", "window", "service"):
            if re.fullmatch(SPELLINGS[field][0], name) and not name.endswith("date"):
                return field
        names += [name[end:] for end in range(3, 10) if name[end:] and _QUALIFIER.fullmatch(name[:end])]
    if re.fullmatch("(期望|预约|预计|要求)?(送达|配送|送货|收货)时间", names[0]):
        return "window"
    return "window" if {"time", "times", "hours", "openinghours"} & set(names) else ""


@functools.lru_cache(maxsize=4096, typed=True)
def says_nothing(cell: Cell) -> bool:
    """Whether a cell is empty, zero or no."""
    return is_blank(cell) or folded(cell) in NO or bool(re.fullmatch("[0:.,]+( ?[a-z]+)?", folded(cell)))


@functools.lru_cache(maxsize=4096)
def words_of(text: str) -> str:
    """Part a header into lower-case words, also within TimeWindowStart2 and Restaurant_latitude."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", tidy(text[:100]))
    parted = re.sub("(?i)(?<=[a-z]{4})(?=(latitude|longitude|lat|lon|lng)$)", " ", parted)
    return " ".join(re.findall(r"[0-9]+(?:st\b|nd\b|rd\b)?|第[一二]|[\u3400-\u9fff]|[^\W\d_]+", parted.lower()))


@functools.lru_cache(maxsize=4096)
def has_word(pattern: str, text: str) -> bool:
    """Tell whether a text has one of the words of a pattern. Chinese words, which no spaces part, match anywhere."""
    words = re.sub(r"(?<=[\u3400-\u9fff]) (?=[\u3400-\u9fff])", "", words_of(text))
    edge = r"(?:\b|(?<=[\u3400-\u9fff])(?=[\u3400-\u9fff]))"
    return bool(pattern and re.search(f"{edge}(?:{pattern}){edge}", words))


@functools.lru_cache(maxsize=4096)
def numbered_window(header: str) -> tuple[str, bool]:
    """For a header such as TimeWindowStart2, return its field and whether it is the first window's. Else ''."""
    words = words_of(header).split()
    ordinals = [word for word in words if re.fullmatch(f"{_FIRST}|{_LATER}", word)]
    if len(ordinals) != 1:
        return "", False
    rest = " ".join(word for word in words if word not in ordinals)
    field = (match_spelling(rest, SPELLINGS) or (loose_field(rest),))[0]
    return field if field in ("ready", "due", "window") else "", bool(re.fullmatch(_FIRST, ordinals[0]))


def names_a_rule(header: str) -> bool:
    """Tell whether a header names a rule, a return or a numbered window, none of which Solomon's format has."""
    return optional_field(header) in RULES or has_word(COLLECT, header) or bool(numbered_window(header)[0])
