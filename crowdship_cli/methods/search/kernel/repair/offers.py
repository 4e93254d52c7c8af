"""Prices the ways to serve one customer. Each `try_...` leaves what it finds in `s.choice`, if that is cheaper."""

import math

from ..core.chance import below, happens
from ..core.couriers import cheapest_period
from ..core.day import leg, leg_into
from ..core.layout import (
    AFTER_RELOAD,
    BY_COURIER,
    END,
    IN_TRIP,
    NEW_TRUCK,
    NONE,
    ON_TIME,
    STOP,
    THEN_RELOAD,
    Day,
    Node,
    Pickup,
    State,
)
from ..core.marks import compiled, inlined
from ..core.routes import truck_of
from ..core.shifts import shift_cost
from .timed import handover_price, stop_price


@inlined
def choose(s: State, cost: float, way: int, node: int) -> None:
    s.choice.cost, s.choice.way, s.choice.node = cost, way, node


@inlined
def _excess(day: Day, load: float) -> float:
    return max(load - day.capacity, 0.0)


@inlined
def overload_price(s: State, day: Day, load: float, demand: float) -> float:
    """Of the overload that a demand adds to a load."""
    return s.overload.price * min(_excess(day, load + demand), demand)


@inlined
def _try_pickup(s: State, day: Day, pickup: Pickup, earliest: float, surcharge: float) -> None:
    period, price = cheapest_period(s, day, pickup.place, earliest, pickup.deadline)
    if surcharge + price < s.choice.cost and not happens(s, s.style.blink):
        choose(s, surcharge + price, BY_COURIER, pickup.place)
        s.choice.period, s.choice.pickup = period, pickup


@compiled
def try_couriers(s: State, day: Day, customer: int) -> None:
    """The depot first, since it loads no truck. Ties between stops fall at random."""
    wants = day.customers[customer]
    _try_pickup(s, day, wants.depot, wants.depot.earliest, wants.depot.pay)
    if s.choice.cost <= day.lowest_price:
        return
    count = 0
    for index in range(wants.pickup_count):  # a filter without branches, since none could be predicted
        pickup = wants.pickups[index]
        stop = s.nodes[pickup.place]
        in_time = (stop.kind == STOP) & (stop.arrival - stop.late <= pickup.deadline + ON_TIME)
        s.candidates[count] = index
        s.bounds[count] = pickup.pay + overload_price(s, day, s.nodes[stop.trip].load, wants.demand)
        count += in_time & (s.bounds[count] + day.lowest_price < s.choice.cost)
    number = below(s, count)
    for _ in range(count):
        if s.choice.cost <= day.lowest_price:
            return
        pickup, surcharge = wants.pickups[s.candidates[number]], s.bounds[number]
        number = number + 1 if number + 1 < count else 0
        earliest = pickup.earliest
        if day.timed and surcharge + day.lowest_price < s.choice.cost:
            price, earliest = handover_price(s, day, customer, pickup)
            surcharge += price
        if surcharge + day.lowest_price < s.choice.cost:
            _try_pickup(s, day, pickup, earliest, surcharge)


@inlined
def _lateness_price(s: State, day: Day, customer: int, previous: Node, there: float, onward: float) -> float:
    """Of the lateness added by a stop after `previous` that is `there` minutes from it and `onward` from the next."""
    wants, latest = day.customers[customer], s.nodes[previous.after].latest
    arrival = previous.departure + there
    departure = max(min(arrival, wants.due), wants.ready) + wants.service
    added = max(arrival - wants.due, 0.0) + max(departure + onward - latest, 0.0)
    return s.lateness.price * (added - max(previous.departure + previous.leg_time - latest, 0.0))


@inlined
def _try_stop(
    s: State, day: Day, customer: int, way: int, index: int, cost: float, there: float, onward: float
) -> None:
    if cost < s.choice.cost:
        if day.timed:
            cost += stop_price(s, day, customer, way, index, there, onward)
        else:
            cost += _lateness_price(s, day, customer, s.nodes[index], there, onward)
        if cost < s.choice.cost and not happens(s, s.style.blink):
            choose(s, cost, way, index)


@inlined
def _skip_to(s: State, index: int, time: float) -> int:
    """The node of a trip before the first stop that can be reached so late."""
    while s.nodes[s.nodes[index].after].kind == STOP and s.nodes[s.nodes[index].after].latest < time:
        index = s.nodes[index].after
    return index


@inlined
def try_in_trip(s: State, day: Day, customer: int, trip: int) -> None:
    wants = day.customers[customer]
    index, surcharge, last_departure = trip, overload_price(s, day, s.nodes[trip].load, wants.demand), math.inf
    if s.style.skims:
        affordable_delay = (s.choice.cost - surcharge) / s.lateness.price + s.totals.lateness
        index, last_departure = _skip_to(s, trip, wants.ready - affordable_delay), wants.due + affordable_delay
    while s.nodes[index].departure <= last_departure:
        previous = s.nodes[index]
        following = s.nodes[previous.after]
        there, onward = leg_into(day, customer, previous.place), leg(day, customer, following.place)
        cost = surcharge + there.cost + onward.cost - previous.leg_cost
        if cost + _lateness_price(s, day, customer, previous, there.time, onward.time) < s.choice.cost:
            _try_stop(s, day, customer, IN_TRIP, index, cost, there.time, onward.time)
        if following.kind != STOP:
            return
        index = previous.after


@compiled
def try_splits(s: State, day: Day, customer: int, trip: int) -> None:
    """A stop inside a trip, with a reload just after it or just before it."""
    demand, load = day.customers[customer].demand, s.nodes[trip].load
    out, home = leg_into(day, customer, 0), leg(day, customer, 0)
    index = s.nodes[trip].after
    ahead = s.nodes[index].load
    while s.nodes[s.nodes[index].after].kind == STOP:
        previous = s.nodes[index]
        following = s.nodes[previous.after]
        excess = _excess(day, ahead) + _excess(day, load - ahead) - _excess(day, load)
        base = s.overload.price * excess - previous.leg_cost

        there, restart = leg_into(day, customer, previous.place), leg(day, 0, following.place)
        cost = base + there.cost + home.cost + restart.cost + overload_price(s, day, ahead, demand)
        _try_stop(s, day, customer, THEN_RELOAD, index, cost, there.time, home.time + day.reload_time + restart.time)

        back, onward = leg_into(day, 0, previous.place), leg(day, customer, following.place)
        cost = base + back.cost + out.cost + onward.cost + overload_price(s, day, load - ahead, demand)
        _try_stop(s, day, customer, AFTER_RELOAD, index, cost, back.time + day.reload_time + out.time, onward.time)

        ahead += following.load
        index = previous.after


@inlined
def try_own_trip(s: State, day: Day, customer: int, visit: int, cost: float) -> None:
    """A trip for this customer alone, at one of a truck's visits to the depot."""
    out, home = leg_into(day, customer, 0), leg(day, customer, 0)
    at_end = s.nodes[visit].kind == END
    index = s.nodes[visit].before if at_end else visit
    turn = s.nodes[index].leg_time + day.reload_time
    way, there, onward = (
        (AFTER_RELOAD, turn + out.time, home.time) if at_end else (THEN_RELOAD, out.time, home.time + turn)
    )
    if s.nodes[truck_of(s, index)].trips < day.max_trips:
        _try_stop(s, day, customer, way, index, cost, there, onward)


@inlined
def try_new_truck(s: State, day: Day, customer: int, cost: float) -> None:
    wants = day.customers[customer]
    out, home = leg_into(day, customer, 0).time, leg(day, customer, 0).time
    arrival = wants.release + out
    back = max(min(arrival, wants.due), wants.ready) + wants.service + home
    cost += s.lateness.price * (max(arrival - wants.due, 0.0) + max(back - day.closes, 0.0))
    cost += shift_cost(s, day, out + wants.service + home)
    if cost < s.choice.cost:
        choose(s, cost, NEW_TRUCK, NONE)
