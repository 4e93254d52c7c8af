"""Refusing a flag that is given twice. The parser would keep the last value and drop the first in silence."""

from collections import Counter
from typing import Any

from ..problem.errors import InputError
from ..problem.settings import Settings

ORDER = "crowdship.order"
"""The key in a context's `meta` under which the flags' names stand, in the order in which they were typed."""


def refuse_repeats(command: Any, ctx: Any, args: list[str]) -> None:
    """Raise `InputError` for a flag that is given different values, unless it is made to be repeated."""
    parser = command.make_parser(ctx)
    order = parser.parse_args(list(args))[2]
    ctx.meta[ORDER] = [parameter.name for parameter in order]
    for parameter, count in Counter(order).items():
        if count > 1 and not parameter.multiple and len(values := _values(parser, args, parameter.name)) > 1:
            raise InputError(_complaint(parameter, values))


def _values(parser: Any, args: list[str], name: str) -> list[Any]:
    """The distinct values given to a flag, found by parsing ever longer beginnings of the command line."""
    values = []
    parser.ctx.resilient_parsing = True  # the line may be cut between a flag and its value
    try:
        for end in range(len(args)):
            values.append(parser.parse_args(args[: end + 1])[0].get(name))
    finally:
        parser.ctx.resilient_parsing = False
    return list(dict.fromkeys(value for value in values if isinstance(value, str | bool)))


def _complaint(parameter: Any, values: list[Any]) -> str:
    flag, name = parameter.opts[0], parameter.name
    if parameter.secondary_opts:
        return f"{flag} and {parameter.secondary_opts[0]} are both given; keep one"
    complaint = f"{flag} is given more than once ({', '.join(values)}), but takes one value"
    if name in ("seed", "seeds", "operators"):
        return f"{complaint}; a list is written as in {'--seeds' if name == 'seed' else flag} {','.join(values)}"
    if name in Settings.model_fields:
        return f"{complaint}; `crowdship sweep --param {flag[2:]} --values {','.join(values)}` compares several"
    return complaint
