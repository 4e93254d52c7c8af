"""A sweep over dates. Each date of a file becomes an instance of its own, such as `orders 2026-03-02`."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from ...files.orders.delivery_dates import SeveralDates
from ...files.yaml.nodes import Node
from ...problem.errors import InputError
from .definition import InstanceEntry
from .values import names_in

ALL = "all"
_SPAN = re.compile(r"(\d{4}-\d\d-\d\d) ?(?:\.\.|:| to ) ?(\d{4}-\d\d-\d\d)")


def read_dates(node: Node | None) -> tuple[str, ...]:
    """Dates, spans such as 2026-03-02..2026-03-06, or `all`, which holds where none is given."""
    return tuple(dict.fromkeys(item.text().strip() for item in names_in(node))) if node else (ALL,)


def by_date(
    entry: InstanceEntry, name: str, asked: tuple[str, ...], read: Callable[[InstanceEntry], str | None]
) -> Iterator[InstanceEntry]:
    """Yield an entry for each date. `read` reads an entry's orders, and returns their date if they have just one."""
    if entry.reading.date:
        raise InputError("--date: cannot be fixed while date is swept; use --values")
    try:
        if not (only := read(entry)):
            raise InputError(f"{name}: its orders have no dates to sweep; --column date=HEADER names their column")
        known = [only]
    except SeveralDates as error:
        known = error.dates
    dates: list[str] = []
    for text in asked:
        if span := _SPAN.fullmatch(text):
            if not (within := [date for date in known if span[1] <= date <= span[2]]):
                raise InputError(f"{name}: no order is for {text}; the dates are {', '.join(known[:20])}")
            dates += within
        else:
            dates += known if text.lower() == ALL else [text]
    for date in dict.fromkeys(dates):
        reading = entry.reading.model_copy(update={"date": date})
        yield replace(entry, label=f"{entry.label or name} {date}", day=date, reading=reading)
