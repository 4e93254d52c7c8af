"""What a table says about its places that does not change the plan, but that a driver needs."""

import datetime
import re
from dataclasses import dataclass

from ...problem.instance import Instance
from ..cells.numerals import Uncalculated, as_shown
from ..cells.tables import Row
from .headers import match_spelling, squeezed

_WHOSE = (
    "(customer|client|contact|recipient|receiver|consignee|buyer|delivery|shipping|shipto|ship|billing|billto|bill)"
)
_PART_OF_A_NAME = "(first|given|last|family|sur|vor|nach)name"
_HOUSE_NUMBER = "(house|street)(number|no|nr)|haus(nummer|nr)"
_SPELLINGS = {
    "name": f"customer|client|contact|recipient|consignee|(full|company|business)?name|{_PART_OF_A_NAME}|company|firma"
    "|(客户|门店)(名称|名|姓名)?|名称|姓名|(收件人|收货人|联系人)(姓名)?",
    "address": f"(street|full)?address(line)?[123]*|street(name|[12])?|{_HOUSE_NUMBER}|apartment|suite|postcode|zip"
    "|zipcode|(zip)?postalcode|city|town|suburb|adresse|stra(ss|ß)e|plz|postleitzahl|ort"
    "|(客户|收货|收件人?|配送|详细)?地址|邮编",
    "phone": "(phone|telephone|tel|mobile|(mobile|cell)phone|telefon)(no|number|nummer)?|contact(no|number)"
    "|(联系|收件人|收货人)?(电话|手机号?码?)",
    "note": "(order|driver|special)?(notes?|remarks?|comments?|instructions?)|messagetoseller|bemerkung"
    "|(note|message)from(buyer|customer)|(订单|买家)?备注|买家留言",
}


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class DetailedInstance(Instance):
    details: tuple[dict[str, str], ...]
    """For each place, its name, address, phone and note, as far as the file has such columns."""
    load_unit: str = ""
    date: datetime.date | None = None


def detail_of(header: str) -> str | None:
    patterns = {detail: [f"{_WHOSE}{{0,2}}({pattern}){_WHOSE}?"] for detail, pattern in _SPELLINGS.items()}
    return match[0] if (match := match_spelling(header, patterns)) else None


def details_in(rows: list[Row], headers: dict[int, str]) -> list[dict[str, str]]:
    """Collect each row's details. Columns of one kind are joined, and billing ones only fill what is empty."""
    kinds: dict[str, tuple[list[tuple[int, str]], ...]] = {}
    for column, header in headers.items():
        is_payers = bool(re.search("bill|buyer", squeezed(header)))
        part = re.search(f"{_PART_OF_A_NAME}|{_HOUSE_NUMBER}|stra(ss|ß)e|streetname|street$", squeezed(header))
        glue = "" if not part else "name" if re.fullmatch(_PART_OF_A_NAME, part[0]) else "street"
        kinds.setdefault(detail_of(header) or "", ([], []))[is_payers].append((column, glue))
    return [{kind: _joined(row, own) or _joined(row, payers) for kind, (own, payers) in kinds.items()} for row in rows]


def _joined(row: Row, columns: list[tuple[int, str]]) -> str:
    """Join a row's cells with commas, or with spaces within a name or a street, and drop what is repeated."""
    parts: list[str] = []
    last = ""
    for column, glue in columns:
        text = re.sub(r"^'(?=[+\d])", "", as_shown(row.cell(column)))
        if isinstance(row.cell(column), Uncalculated) or not text:
            continue
        if glue and glue == last:
            parts[-1] += f" {text}"
        else:
            parts.append(text)
        last = glue
    distinct: list[str] = []
    for part in parts:
        if not any(part == other or part in other.split(", ") for other in distinct):
            distinct.append(part)
    return ", ".join(distinct)


def details(instance: Instance, place: int) -> dict[str, str]:
    return instance.details[place] if isinstance(instance, DetailedInstance) else {}


def delivery_date(instance: Instance) -> datetime.date | None:
    """The day on which minute 0 falls, if the file leaves no doubt about it."""
    return instance.date if isinstance(instance, DetailedInstance) else None


def load_unit(instance: Instance) -> str:
    """The unit of the demands and the capacity, such as kg; empty if the file names none."""
    return instance.load_unit if isinstance(instance, DetailedInstance) else ""
