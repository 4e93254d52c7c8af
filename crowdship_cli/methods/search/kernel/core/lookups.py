"""Looks up legs and prices in the `Day`."""

import math
from typing import NamedTuple

from .jit import floats_at, inlined
from .layout import Day, TruckType


class Leg(NamedTuple):
    cost: float
    time: float


class Legs(NamedTuple):
    """The legs to or from one place for one type of truck, held in registers for the length of a loop."""

    address: int
    own_times: int
    cost_factor: float
    time_factor: float


@inlined
def legs_at(day: Day, vehicle: TruckType, matrix: int, place: int) -> Legs:
    address = matrix + 8 * ((place * day.places) << day.own_times)
    return Legs(address, day.own_times, vehicle.cost_factor, vehicle.time_factor)


@inlined
def leg_with(legs: Legs, place: int) -> Leg:
    entries, index = floats_at(legs.address), place << legs.own_times
    return Leg(entries[index] * legs.cost_factor, entries[index + legs.own_times] * legs.time_factor)


@inlined
def leg(day: Day, vehicle: TruckType, origin: int, destination: int) -> Leg:
    return leg_with(legs_at(day, vehicle, day.outbound, origin), destination)


@inlined
def leg_into(day: Day, vehicle: TruckType, destination: int, origin: int) -> Leg:
    """The same as `leg`, but read from a copy in which the ways into one place lie side by side in memory."""
    return leg_with(legs_at(day, vehicle, day.inbound, destination), origin)


@inlined
def ride_length(day: Day, origin: int, destination: int) -> float:
    """The distance for a courier, which is infinite where there is no road."""
    entries, index = floats_at(day.outbound), (origin * day.places + destination) << day.own_times
    return entries[index] if entries[index + day.own_times] < day.no_road else math.inf


@inlined
def increment(day: Day, period: int, hired: int) -> float:
    """What one more courier adds to the bill of a period that has hired so many."""
    return floats_at(day.prices)[day.first_price[period] + hired]


@inlined
def margin_at(day: Day, stop: int) -> float:
    return day.customers[stop].margin if day.margin > 0 else 0.0
