"""The rules of a ride: its length, its load and the windows of its doors.

A ride is changed by way of `s.ride`: its doors are listed there, measured from a pickup, and hired as a whole.
"""

import math

from ..core.jit import compiled, inlined
from ..core.layout import NONE, ON_TIME, Day, State
from ..core.lookups import ride_length


@inlined
def add_door(s: State, day: Day, customer: int) -> None:
    ride, wants = s.ride, day.customers[customer]
    ride.doors[ride.count] = customer
    ride.count += 1
    ride.demand += wants.demand
    ride.volume += wants.volume
    ride.release = max(ride.release, wants.release)


@inlined
def clear_ride(s: State) -> None:
    s.ride.count, s.ride.demand, s.ride.volume, s.ride.release = 0, 0.0, 0.0, -math.inf


@compiled
def list_doors(s: State, day: Day, courier: int, without: int, new: int, position: int) -> None:
    """List a courier's doors, leaving one out and putting a new one at a position. Either may be NONE."""
    clear_ride(s)
    while courier != NONE or (new != NONE and s.ride.count == position):
        if new != NONE and s.ride.count == position:
            add_door(s, day, new)
        else:
            if courier != without:
                add_door(s, day, courier)
            courier = s.nodes[courier].after


@compiled
def measure_ride(s: State, day: Day, pickup: int, depot: int) -> bool:
    """Fill in `s.ride.pickup` for the listed doors, from a stop or else from a depot. False if they break a rule."""
    ride, place = s.ride, pickup if pickup != NONE else depot
    allowed = ride.demand <= day.courier_capacity and ride.volume <= day.courier_volume
    earliest, deadline = (
        (day.customers[depot].ready, day.customers[depot].due) if pickup == NONE else (-math.inf, math.inf)
    )
    length, busy, soonest = 0.0, 0.0, -math.inf  # `busy` runs from the handover; windows alone hold up `soonest`
    for number in range(ride.count):
        wants = day.customers[ride.doors[number]]
        way = ride_length(day, place, ride.doors[number])
        length, busy, soonest = length + way, busy + way * day.ride_factor, soonest + way * day.ride_factor
        if length > day.courier_range:
            return False
        allowed &= soonest <= wants.due_by_courier + ON_TIME
        allowed &= (wants.allowed[s.nodes[pickup].type] != 0) if pickup != NONE else (wants.origin in (-1, depot))
        allowed &= wants.anchor == day.customers[pickup].anchor
        deadline, earliest = min(deadline, wants.due_by_courier - busy), max(earliest, wants.first_handover)
        if soonest < wants.ready - day.courier_wait:
            earliest = max(earliest, wants.ready - busy - day.courier_wait)
        place, busy, soonest = ride.doors[number], busy + wants.service, max(soonest, wants.ready) + wants.service
    ride.pickup.place, ride.pickup.depot, ride.pickup.earliest, ride.pickup.deadline = pickup, depot, earliest, deadline
    ride.pickup.pay = day.courier_distance_cost * length + day.parcel_pay * (ride.count - 1)
    return allowed and earliest <= deadline + ON_TIME


@inlined
def suits_period(s: State, day: Day, period: int) -> bool:
    """Whether the measured ride can be handed over in a period."""
    begins, pickup = day.opens + day.period_length * period, s.ride.pickup
    return max(begins, pickup.earliest) <= min(begins + day.period_length, pickup.deadline) + ON_TIME / 10
