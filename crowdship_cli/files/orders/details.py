"""What a table says about its places that does not change the plan, but that a driver needs."""

import datetime
import re
from dataclasses import dataclass

from ...problem.instance import Instance
from .headers import parse_header

_SPELLINGS = {
    "name": "(customer|client|contact)(name)?|name|recipient|(客户|门店)(名称|名|姓名)?|名称|姓名|收件人|收货人|联系人",
    "address": "(customer|delivery|shipping|street|full)?address(line)?[12]?|street|postcode|zip|zipcode|postalcode"
    "|city|town|(客户|收货|配送|详细)?地址",
    "phone": "(customer|contact)?(phone|telephone|tel|mobile)(no|number)?|(联系)?电话|手机号?",
    "note": "(delivery)?(notes?|remarks?|comments?|instructions?)|备注",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class DetailedInstance(Instance):
    details: tuple[dict[str, str], ...]
    """For each place, its name, address, phone and note, as far as the file has such columns."""
    load_unit: str = ""
    date: datetime.date | None = None


def detail_of(header: str) -> str | None:
    name = parse_header(header).name
    return next((detail for detail, pattern in _SPELLINGS.items() if re.fullmatch(pattern, name)), None)


def details(instance: Instance, place: int) -> dict[str, str]:
    return instance.details[place] if isinstance(instance, DetailedInstance) else {}


def delivery_date(instance: Instance) -> datetime.date | None:
    """The day on which minute 0 falls, if the file leaves no doubt about it."""
    return instance.date if isinstance(instance, DetailedInstance) else None


def load_unit(instance: Instance) -> str:
    """The unit of the demands and the capacity, such as kg; empty if the file names none."""
    return instance.load_unit if isinstance(instance, DetailedInstance) else ""
