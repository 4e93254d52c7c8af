"""Looks up legs and prices in the `Day`."""

from typing import NamedTuple

from .layout import Day
from .marks import floats_at, inlined


class Leg(NamedTuple):
    cost: float
    time: float


@inlined
def _leg_in(day: Day, matrix: int, row: int, column: int) -> Leg:
    entries, index = floats_at(matrix), (row * (day.size + 1) + column) << day.own_times
    return Leg(entries[index] * day.cost_factor, entries[index + day.own_times] * day.time_factor)


@inlined
def leg(day: Day, origin: int, destination: int) -> Leg:
    return _leg_in(day, day.outbound, origin, destination)


@inlined
def leg_into(day: Day, destination: int, origin: int) -> Leg:
    """`leg`, from a copy in which the ways into one place lie side by side in memory."""
    return _leg_in(day, day.inbound, destination, origin)


@inlined
def increment(day: Day, period: int, hired: int) -> float:
    """What one more courier adds to the bill of a period that has hired so many."""
    return floats_at(day.prices)[day.first_price[period] + hired]
