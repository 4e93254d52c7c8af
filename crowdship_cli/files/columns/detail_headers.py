"""The headers of what a driver needs to know of a place: its name, address, phone and note."""

from .headers import match_spelling

_WHOSE = (
    "(customer|client|contact|recipient|receiver|consignee|buyer|delivery|shipping|shipto|ship|billing|billto|bill)"
)
PART_OF_A_NAME = "(first|given|last|family|sur|vor|nach)name"
HOUSE_NUMBER = "(house|street)(number|no|nr)|haus(nummer|nr)"
_SPELLINGS = {
    "name": f"customer|client|contact|recipient|consignee|(full|company|business)?name|{PART_OF_A_NAME}|company|firma"
    "|(客户|门店)(名称|名|姓名)?|名称|姓名|(收件人|收货人|联系人)(姓名)?",
    "address": f"(street|full)?address(line)?[123]*|street(name|[12])?|{HOUSE_NUMBER}|apartment|suite|postcode|zip"
    "|zipcode|(zip)?postalcode|city|town|suburb|adresse|stra(ss|ß)e|plz|postleitzahl|ort"
    "|(客户|收货|收件人?|配送|详细)?地址|邮编",
    "phone": "(phone|telephone|tel|mobile|(mobile|cell)phone|telefon)(no|number|nummer)?|contact(no|number)"
    "|(联系|收件人|收货人)?(电话|手机号?码?)",
    "note": "(order|driver|special)?(notes?|remarks?|comments?|instructions?)|messagetoseller|bemerkung"
    "|(note|message)from(buyer|customer)|(订单|买家)?备注|买家留言",
}


def detail_of(header: str) -> str | None:
    patterns = {detail: [f"{_WHOSE}{{0,2}}({pattern}){_WHOSE}?"] for detail, pattern in _SPELLINGS.items()}
    return match[0] if (match := match_spelling(header, patterns)) else None
