"""Looks up legs and prices in the `Day`."""

from typing import NamedTuple

from .layout import Day
from .marks import floats_at, inlined


class Leg(NamedTuple):
    cost: float
    time: float


@inlined
def leg(day: Day, origin: int, destination: int) -> Leg:
    legs, index = floats_at(day.outbound), 2 * (origin * (day.size + 1) + destination)
    return Leg(legs[index], legs[index + 1])


@inlined
def leg_into(day: Day, destination: int, origin: int) -> Leg:
    """`leg`, from a copy in which the ways into one place lie side by side in memory."""
    legs, index = floats_at(day.inbound), 2 * (destination * (day.size + 1) + origin)
    return Leg(legs[index], legs[index + 1])


@inlined
def increment(day: Day, period: int, hired: int) -> float:
    """What one more courier adds to the bill of a period that has hired so many."""
    return floats_at(day.prices)[day.first_price[period] + hired]
