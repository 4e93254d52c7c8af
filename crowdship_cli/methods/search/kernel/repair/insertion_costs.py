"""The insertion cost of each way to serve a customer. Each `try_...` leaves the cheapest offer in `s.choice`."""

import math

from ..core.jit import compiled, inlined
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
    TruckType,
)
from ..core.lookups import leg, leg_into
from ..core.rng import below, happens
from ..core.routes import truck_of, vehicle_of
from ..core.segments import concatenate, visit
from ..rules.couriers import cheapest_period
from ..rules.prices import draft_handover, handover_price, stop_price
from ..rules.shifts import day_cost


@inlined
def choose(s: State, cost: float, way: int, node: int) -> None:
    s.choice.cost, s.choice.way, s.choice.node = cost, way, node


@inlined
def _excess(vehicle: TruckType, load: float) -> float:
    return max(load - vehicle.capacity, 0.0)


@inlined
def overload_price(s: State, vehicle: TruckType, load: float, demand: float) -> float:
    """The penalty for the overload that a demand adds to a load."""
    return s.overload.price * min(_excess(vehicle, load + demand), demand)


@inlined
def _try_pickup(s: State, day: Day, pickup: Pickup, arrival: float, surcharge: float, in_time: float) -> None:
    period, price = cheapest_period(s, day, pickup.place, arrival, pickup.earliest, pickup.deadline, in_time)
    if surcharge + price < s.choice.cost and not happens(s, s.style.blink):
        choose(s, surcharge + price, BY_COURIER, pickup.place)
        s.choice.period, s.choice.pickup = period, pickup


@compiled
def try_couriers(s: State, day: Day, customer: int) -> None:
    """Try a courier from the depot first, since that loads no truck, and then from stops. Ties fall at random."""
    wants = day.customers[customer]
    _try_pickup(s, day, wants.depot, -math.inf, wants.depot.pay, 0.0)
    if s.choice.cost <= day.lowest_price:
        return
    count = 0
    for index in range(wants.pickup_count):  # a filter without branches, since none could be predicted
        pickup = wants.pickups[index]
        stop = s.nodes[pickup.place]
        is_open = (stop.kind == STOP) & (stop.arrival - stop.late <= pickup.deadline + ON_TIME)
        s.candidates[count] = index
        s.bounds[count] = pickup.pay + overload_price(s, day.types[stop.type], s.nodes[stop.trip].load, wants.demand)
        count += is_open & (s.bounds[count] + day.lowest_price < s.choice.cost)
    number = below(s, count)
    for _ in range(count):
        if s.choice.cost <= day.lowest_price:
            return
        pickup, surcharge = wants.pickups[s.candidates[number]], s.bounds[number]
        number = number + 1 if number + 1 < count else 0
        arrival, in_time = s.nodes[pickup.place].arrival - s.nodes[pickup.place].late, 0.0
        if day.timed and surcharge + day.lowest_price < s.choice.cost:
            arrival = draft_handover(s, day, pickup.place, wants.release, day.handover_time)
            in_time = handover_price(s, day, pickup.place, pickup.deadline, pickup.earliest)
        if surcharge + in_time + day.lowest_price < s.choice.cost:
            _try_pickup(s, day, pickup, arrival, surcharge + in_time, in_time)


@inlined
def _lateness_price(s: State, day: Day, customer: int, previous: Node, there: float, onward: float) -> float:
    """The penalty for the lateness that a stop adds, `there` minutes after `previous` and `onward` before the next."""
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
            cost += stop_price(s, day, customer, way, index)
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
    wants, vehicle = day.customers[customer], vehicle_of(s, day, trip)
    index, surcharge, last_departure = trip, overload_price(s, vehicle, s.nodes[trip].load, wants.demand), math.inf
    if s.style.skips_by_time:
        affordable_delay = (s.choice.cost - surcharge) / s.lateness.price + s.totals.lateness
        index, last_departure = _skip_to(s, trip, wants.ready - affordable_delay), wants.due + affordable_delay
    while s.nodes[index].departure <= last_departure:
        previous = s.nodes[index]
        following = s.nodes[previous.after]
        there, onward = leg_into(day, vehicle, customer, previous.place), leg(day, vehicle, customer, following.place)
        cost = surcharge + there.cost + onward.cost - previous.leg_cost
        if cost + _lateness_price(s, day, customer, previous, there.time, onward.time) < s.choice.cost:
            _try_stop(s, day, customer, IN_TRIP, index, cost, there.time, onward.time)
        if following.kind != STOP:
            return
        index = previous.after


@compiled
def try_splits(s: State, day: Day, customer: int, trip: int) -> None:
    """Try each place inside a trip, with a reload just after the new stop or just before it."""
    demand, load, vehicle = day.customers[customer].demand, s.nodes[trip].load, vehicle_of(s, day, trip)
    out, home = leg_into(day, vehicle, customer, vehicle.depot), leg(day, vehicle, customer, vehicle.depot)
    index = s.nodes[trip].after
    ahead = s.nodes[index].load
    while s.nodes[s.nodes[index].after].kind == STOP:
        previous = s.nodes[index]
        following = s.nodes[previous.after]
        excess = _excess(vehicle, ahead) + _excess(vehicle, load - ahead) - _excess(vehicle, load)
        base = s.overload.price * excess - previous.leg_cost

        there, restart = (
            leg_into(day, vehicle, customer, previous.place),
            leg(day, vehicle, vehicle.depot, following.place),
        )
        cost = base + there.cost + home.cost + restart.cost + overload_price(s, vehicle, ahead, demand)
        _try_stop(
            s, day, customer, THEN_RELOAD, index, cost, there.time, home.time + vehicle.reload_time + restart.time
        )

        back, onward = (
            leg_into(day, vehicle, vehicle.depot, previous.place),
            leg(day, vehicle, customer, following.place),
        )
        cost = base + back.cost + out.cost + onward.cost + overload_price(s, vehicle, load - ahead, demand)
        _try_stop(s, day, customer, AFTER_RELOAD, index, cost, back.time + vehicle.reload_time + out.time, onward.time)

        ahead += following.load
        index = previous.after


@inlined
def round_trip_price(s: State, day: Day, vehicle: TruckType, customer: int) -> float:
    """What it costs to drive to a customer and back, with the penalty if the parcel is too heavy."""
    out, home = leg_into(day, vehicle, customer, vehicle.depot), leg(day, vehicle, customer, vehicle.depot)
    return out.cost + home.cost + overload_price(s, vehicle, 0.0, day.customers[customer].demand)


@inlined
def try_own_trip(s: State, day: Day, customer: int, depot_visit: int, cost: float) -> None:
    """Try a trip for this customer alone, at one of a truck's visits to its depot."""
    vehicle = vehicle_of(s, day, depot_visit)
    out, home = leg_into(day, vehicle, customer, vehicle.depot), leg(day, vehicle, customer, vehicle.depot)
    at_end = s.nodes[depot_visit].kind == END
    index = s.nodes[depot_visit].before if at_end else depot_visit
    turn = s.nodes[index].leg_time + vehicle.reload_time
    way, there, onward = (
        (AFTER_RELOAD, turn + out.time, home.time) if at_end else (THEN_RELOAD, out.time, home.time + turn)
    )
    if s.nodes[truck_of(s, index)].trips < vehicle.max_trips:
        _try_stop(s, day, customer, way, index, cost, there, onward)


@inlined
def try_new_truck(s: State, day: Day, customer: int, truck_type: int, free: bool) -> None:
    """Try a truck for this customer alone. If it is `free`, its fixed cost is left out of the price."""
    wants, vehicle = day.customers[customer], day.types[truck_type]
    cost = round_trip_price(s, day, vehicle, customer)
    cost += 0.0 if free else max(s.totals.fixed + vehicle.fixed_cost, s.paid_fixed) - max(s.totals.fixed, s.paid_fixed)
    out, home = leg_into(day, vehicle, customer, vehicle.depot).time, leg(day, vehicle, customer, vehicle.depot).time
    start = visit(0.0, math.inf, max(wants.release, vehicle.start))
    there = concatenate(start, out, visit(wants.service, wants.due, wants.ready + wants.service))
    cost += day_cost(s, vehicle, concatenate(there, home, visit(0.0, vehicle.end, -math.inf)))
    if cost < s.choice.cost:
        choose(s, cost, NEW_TRUCK, NONE)
        s.choice.type = truck_type
