"""The insertion cost of each way to serve a customer by courier: on a ride of its own, or on another's."""

import math

from ..core.jit import compiled, inlined
from ..core.layout import BY_COURIER, COURIER, DOOR, IN_RIDE, IN_TRIP, NONE, ON_TIME, STOP, Day, Pickup, State
from ..core.lookups import increment, margin_at
from ..core.rng import below, happens
from ..rules.couriers import cheapest_period, stop_bounds
from ..rules.prices import bounded_price, draft_handover, handover_price
from ..rules.returns import returns_price
from ..rules.rides import add_door, clear_ride, list_doors, measure_ride, suits_period
from .insertion_costs import choose, overload_price

_NEAR_RIDERS = 20
"""Among so many of a customer's closest neighbours, the rides are tried."""


@inlined
def _load_price(s: State, day: Day, pickup: int, demand: float, volume: float) -> float:
    opening = s.nodes[s.nodes[pickup].trip]
    return overload_price(s, day, opening.load, opening.volume, demand, volume)


@inlined
def _try_pickup(s: State, day: Day, pickup: Pickup, surcharge: float) -> None:
    """Try a new courier for the listed doors. The surcharge is the pay for the ride, and the penalty for its load."""
    arrival, in_time, stop = -math.inf, 0.0, s.nodes[pickup.place]
    if pickup.place != NONE:
        arrival = stop.arrival - stop.late
        if day.returns:
            surcharge += returns_price(s, day, IN_TRIP, stop.before, s.ride.demand, 0.0)
        if day.timed:
            arrival = draft_handover(s, day, pickup.place, s.ride.release, s.ride.count * day.handover_time)
            in_time = handover_price(s, day, pickup.place, pickup.deadline, pickup.earliest)
            surcharge += in_time
        if surcharge + day.lowest_price >= s.choice.cost:
            return
    period, price = cheapest_period(s, day, pickup.place, arrival, pickup.earliest, pickup.deadline, in_time)
    if surcharge + price < s.choice.cost and not happens(s, s.style.blink):
        choose(s, surcharge + price, BY_COURIER, pickup.place)
        s.choice.period, s.choice.pickup = period, pickup


@compiled
def try_couriers(s: State, day: Day, customer: int) -> None:
    """Try a courier from a depot first, since that loads no truck, and then from stops.

    Ties fall at random. Where rides can grow, they mostly fall to a near pickup, which leaves range for more doors.
    """
    wants = day.customers[customer]
    clear_ride(s)
    add_door(s, day, customer)
    for index in range(wants.depot_count):
        _try_pickup(s, day, wants.depots[index], wants.depots[index].pay)
    if s.choice.cost <= day.lowest_price:
        return
    count = 0
    for index in range(wants.pickup_count):  # a filter without branches, since none could be predicted
        pickup = wants.pickups[index]
        stop = s.nodes[pickup.place]
        is_open = (stop.kind == STOP) & (stop.arrival - stop.late <= pickup.deadline + ON_TIME)
        s.candidates[count] = index
        s.bounds[count] = pickup.pay + _load_price(s, day, pickup.place, wants.demand, wants.volume)
        count += is_open & (s.bounds[count] + day.lowest_price < s.choice.cost)
    number = below(s, count if day.courier_parcels == 1 else below(s, count) + 1)
    for _ in range(count):
        if s.choice.cost <= day.lowest_price:
            return
        pickup, surcharge = wants.pickups[s.candidates[number]], s.bounds[number]
        number = number + 1 if number + 1 < count else 0
        if surcharge + day.lowest_price < s.choice.cost and wants.allowed[s.nodes[pickup.place].type]:
            _try_pickup(s, day, pickup, surcharge)


@compiled
def try_whole_ride(s: State, day: Day) -> None:
    """Try a new courier for the listed doors, from each pickup of the first."""
    wants = day.customers[s.ride.doors[0]]
    count = wants.depot_count + wants.pickup_count
    first = below(s, count)
    for step in range(count):
        index = (first + step) % count
        pickup = wants.depots[index] if index < wants.depot_count else wants.pickups[index - wants.depot_count]
        if (pickup.place == NONE or s.nodes[pickup.place].kind == STOP) and measure_ride(
            s, day, pickup.place, pickup.depot
        ):
            load = _load_price(s, day, pickup.place, s.ride.demand, s.ride.volume) if pickup.place != NONE else 0.0
            _try_pickup(s, day, s.ride.pickup, s.ride.pickup.pay + load)


@compiled
def try_rides(s: State, day: Day, customer: int) -> None:
    """Try each place in each ride that serves a neighbour and has room."""
    wants = day.customers[customer]
    s.stamp += 1
    for rank in range(1, min(_NEAR_RIDERS, day.neighbours) if wants.may_ride else 0):
        node = s.nodes[wants.closest[rank]]
        courier = node.before
        if DOOR <= node.kind <= COURIER and s.seen[courier] != s.stamp:
            s.seen[courier], head = s.stamp, s.nodes[courier]
            if head.trips < day.courier_parcels:
                load = _load_price(s, day, head.pickup, wants.demand, wants.volume) if head.pickup != NONE else 0.0
                for position in range(head.trips + 1 if day.parcel_pay + load < s.choice.cost else 0):
                    list_doors(s, day, courier, NONE, customer, position)
                    if measure_ride(s, day, head.pickup, head.place):
                        _try_ride(s, day, customer, courier, position, s.ride.pickup.pay - head.leg_cost + load)


@compiled
def _try_ride(s: State, day: Day, customer: int, courier: int, position: int, cost: float) -> None:
    """Price the measured ride in place of a courier's. It keeps its period, unless that is free to change."""
    head, pickup, period = s.nodes[courier], s.ride.pickup, int(s.nodes[courier].period)
    if cost >= s.choice.cost:
        return
    if head.pickup == NONE:
        if not suits_period(s, day, period):
            saved = increment(day, period, s.hired[period] - 1)
            period, price = cheapest_period(s, day, NONE, -math.inf, pickup.earliest, pickup.deadline, 0.0)
            cost += price - saved
    else:
        earliest, deadline = pickup.earliest, pickup.deadline
        if not s.style.lazy:
            if not suits_period(s, day, period):
                return
            begins = day.opens + day.period_length * period
            earliest, deadline = max(earliest, begins), min(deadline, begins + day.period_length)
        if day.returns:
            cost += returns_price(s, day, IN_TRIP, s.nodes[head.pickup].before, day.customers[customer].demand, 0.0)
        limit, floor = stop_bounds(s, day, head.pickup, courier)
        draft_handover(s, day, head.pickup, s.ride.release, day.handover_time)
        cost += bounded_price(
            s, day, head.pickup, min(limit, deadline - margin_at(day, head.pickup)), max(floor, earliest)
        )
    if cost < s.choice.cost and not happens(s, s.style.blink):
        choose(s, cost, IN_RIDE, courier)
        s.choice.period, s.choice.position, s.choice.pickup = period, position, pickup
