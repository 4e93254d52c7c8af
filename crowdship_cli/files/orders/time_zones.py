"""A table's stamps with a time zone, such as 2026-07-06T06:00:00Z.

They are rewritten as local times, so that dates, night shifts and the depot's hours are all settled by the clock on
the wall. `hours.py` then takes out the hour that a change of clocks skips or repeats.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta, timezone, tzinfo
from typing import NamedTuple

from ...problem.errors import InputError
from ..cells.dates import NO_YEAR, bare_date, ordinals, readings
from ..cells.numerals import Cell, CellError, as_text, is_number, quoted
from ..cells.tables import Row
from ..cells.times import Clock, parse_clock, split_range, unix_clock
from ..cells.zones import minutes_ahead, offset_name, zone_named, zone_of_stamps
from ..columns.headers import says_nothing
from ..draft.draft import Draft
from .delivery_dates import window_ends
from .rows import Orders

_WIDEST_ZONE_HOURS = 3.5
"""No country's clock is further than this from the time of its longitude."""


class _Time(NamedTuple):
    row: Row
    field: str
    """This is ready, due, release, known or date. The first two may share the cell of a window."""
    cell: Cell
    clock: Clock | None


def localise_stamps(orders: Orders, draft: Draft) -> None:
    """Rewrite the stamps in the zone of --time-zone, or else in one whose change of clocks their offsets show."""
    draft.zone = zone_named(orders.options.time_zone) if orders.options.time_zone else None
    times = list(_times(orders))
    stamps = [(time, time.clock) for time in times if time.clock and time.clock.zone]
    if not stamps or not (draft.zone or len({minutes_ahead(clock.zone) for _, clock in stamps}) == 2):
        return
    try:
        moments = _moments(orders, stamps, draft.zone)
    except InputError:
        if draft.zone:
            raise
        return
    if not (zone := draft.zone or zone_of_stamps(moments)):
        return
    draft.zone, orders.has_unix_times = zone, any(clock.zone == "unix" for _, clock in stamps)
    ends = {(time.row.where, time.field): time.cell for time in times}
    for (time, clock), moment in zip(stamps, moments, strict=True):
        if time.field == "date" and not clock.minutes:  # programs write a bare date as its midnight in UTC
            continue
        local, row = moment.astimezone(zone), time.row
        is_dated = clock.date or _date_of(orders, row)
        text = ends[row.where, time.field] = local.strftime("%Y-%m-%d %H:%M:%S" if is_dated else "%H:%M:%S")
        field = _column_of(orders, time)
        if field != time.field:
            opens, closes = (as_text(ends[row.where, end]) for end in ("ready", "due"))
            text = f"{opens} - {closes}" if opens and closes else f"after {opens}" if opens else f"by {closes}"
        row.cells[orders.columns[field if orders.filled(row, field) else "ready"]] = text
        if local.fold:
            orders.repeated_hour.setdefault(row.where, set()).add(time.field)


def refuse_mixed_clocks(orders: Orders, draft: Draft) -> None:
    """Refuse stamps that still have a zone, if they meet local hours and are not plainly in local time themselves."""
    times = [time for time in _times(orders) if time.field != "date" and not says_nothing(time.cell)]
    stamps = [(time, minutes_ahead(time.clock.zone)) for time in times if time.clock and time.clock.zone]
    offsets = list(dict.fromkeys(offset for _, offset in stamps))
    plain = [time for time in times if (not time.clock.zone if time.clock else is_number(time.cell))]
    local = [f"{quoted(time.cell)} on {time.row.where}" for time in plain[:1]]
    with suppress(CellError):
        clocks = [parse_clock(end) for end in split_range(orders.options.depot_hours or "")]
        zones = {minutes_ahead(clock.zone) for clock in clocks if clock and clock.zone}
        if zones and zones != set(offsets[:1]) and (offsets or draft.zone):
            raise InputError("--depot-hours: give local hours without a zone, and name the zone with --time-zone")
        local += [] if zones else ["--depot-hours"]
    if not stamps:
        return
    (time, offset), position = stamps[0], draft.places[0].position
    solar_hours = position[0] / 15 if draft.geographic and position else offset / 60
    is_local = offsets == [offset] != [0] and abs((offset / 60 - solar_hours + 12) % 24 - 12) <= _WIDEST_ZONE_HOURS
    if local and not is_local:
        raise InputError(
            f"{orders.source}: {time.row.where}: {quoted(time.cell)} is in {offset_name(offset)}, but {local[0]} is "
            "by the local clock; --time-zone names that clock, as in --time-zone Europe/Berlin or --time-zone UTC"
        )
    if local or (len(offsets) == 1 and not is_local):
        draft.notices.append(
            f"All times are taken and shown in {offset_name(offset)}, as the file's stamps are; "
            "--time-zone names another local clock."
        )


def _times(orders: Orders) -> Iterator[_Time]:
    """Yield every time of every row. In 8:00-9:00 UTC, the zone holds for both ends, and so does a date in front."""
    for row in orders.rows:
        ends: tuple[Cell, Cell] = "", ""
        with suppress(CellError):
            ends = window_ends(orders, row)
        cells = (*ends, *(orders.cell(row, field) for field in ("release", "known", "date")))
        opens, closes, *others = (unix_clock(cell) or parse_clock(cell) if cell != "" else None for cell in cells)
        if opens and closes and closes.zone and not opens.zone and not orders.filled(row, "due"):
            opens, closes = opens._replace(zone=closes.zone), closes._replace(date=closes.date or opens.date)
        for field, cell, clock in zip(
            ("ready", "due", "release", "known", "date"), cells, (opens, closes, *others), strict=True
        ):
            if cell != "" or field in ("ready", "due"):
                yield _Time(row, field, cell, clock)


def _column_of(orders: Orders, time: _Time) -> str:
    """Name the field whose cell holds a time, or `window` if one cell holds both ends."""
    if time.field not in ("ready", "due"):
        return time.field
    is_alone = not orders.filled(time.row, "window") and orders.cell(time.row, time.field) == time.cell
    return time.field if is_alone else "window"


def _date_of(orders: Orders, row: Row) -> str:
    cell = row.under or orders.cell(row, "date")
    clock = parse_clock(cell)
    return (clock.date if clock else bare_date(cell)) or bare_date(orders.options.date or "")


def _moments(orders: Orders, stamps: list[tuple[_Time, Clock]], zone: tzinfo | None) -> list[datetime]:
    """Turn stamps into moments. Each needs a date beyond doubt, unless the zone is one whose offset never changes."""
    any_day = "2000-01-01" if isinstance(zone, timezone) else ""
    dates = [clock.date or _date_of(orders, time.row) or any_day for time, clock in stamps]
    ways = readings(set(dates) - {""})
    asked = set(ordinals(bare_date(orders.options.date or "")).values())
    days, *rivals = [way for way in ways if asked & set(way.values())] or ways
    moments = []
    for (time, clock), date in zip(stamps, dates, strict=True):
        is_known = date and NO_YEAR < datetime.fromordinal(days[date]).year < 9000
        if not is_known or (rivals and len(days) == 1):
            raise InputError(
                f"{orders.source}: {time.row.where}: {quoted(time.cell)} cannot be turned into local time without "
                "a sure date; write it as 2026-07-06T06:00Z, or give the date as --date 2026-07-06"
            )
        midnight = datetime.fromordinal(days[date])
        offset = timedelta(minutes=minutes_ahead(clock.zone))
        moments.append(midnight.replace(tzinfo=timezone(offset)) + timedelta(seconds=round(clock.minutes * 60)))
    return moments
