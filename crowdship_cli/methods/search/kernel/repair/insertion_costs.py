"""The insertion cost of each way to serve a customer by truck. Each `try_...` leaves the best in `s.choice`."""

import math

from ..core.jit import compiled, inlined
from ..core.layout import (
    AFTER_RELOAD,
    END,
    IN_TRIP,
    NEW_TRUCK,
    NONE,
    STOP,
    THEN_RELOAD,
    Day,
    Node,
    State,
    TruckType,
)
from ..core.lookups import leg, leg_into, leg_with, legs_at
from ..core.rng import happens
from ..core.routes import overload, truck_of, vehicle_of
from ..rules.prices import new_truck_price, stop_price
from ..rules.returns import excess, one_stop, returns_price
from ..rules.shifts import least_shift_price


@inlined
def choose(s: State, cost: float, way: int, node: int) -> None:
    s.choice.cost, s.choice.way, s.choice.node = cost, way, node


@inlined
def overload_price(s: State, day: Day, load: float, volume: float, more: float, more_volume: float) -> float:
    """The penalty for the overload that more load and volume add to a trip's, which are given less their limits."""
    added = min(max(load + more, 0.0), more)
    if day.volumes:
        added += min(max(volume + more_volume, 0.0), more_volume)
    return s.overload.price * added


@inlined
def _lateness_price(s: State, day: Day, customer: int, previous: Node, there: float, onward: float) -> float:
    """The penalty for the lateness that a stop adds, `there` minutes after `previous` and `onward` before the next."""
    wants, latest = day.customers[customer], s.nodes[previous.after].latest
    arrival = previous.departure + there
    departure = max(min(arrival, wants.due), wants.ready) + wants.service
    added = max(arrival - wants.due, 0.0) + max(departure + onward - latest, 0.0)
    return s.lateness.price * (added - max(previous.departure + previous.leg_time - latest, 0.0))


@inlined
def _try_stop(s: State, day: Day, customer: int, way: int, index: int, cost: float, late: float) -> None:
    """Complete the price of a stop. `late` is its penalty for lateness if no further rule of time applies."""
    if day.returns:
        cost += returns_price(s, day, way, index, day.customers[customer].demand, day.customers[customer].collect)
    if cost < s.choice.cost:
        holds = way != IN_TRIP or day.customers[customer].release > s.nodes[s.nodes[index].trip].floor
        cost += (
            stop_price(s, day, customer, way, index, s.choice.cost - cost)
            if day.timed and (day.shifts or holds)
            else late
        )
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
    surcharge = overload_price(s, day, s.nodes[trip].load, s.nodes[trip].volume, wants.demand, wants.volume)
    index, last_departure = trip if wants.anchor == NONE else int(wants.anchor), math.inf
    if s.style.skips_by_time:
        affordable_delay = (s.choice.cost - surcharge) / s.lateness.price + s.totals.lateness
        index, last_departure = _skip_to(s, index, wants.ready - affordable_delay), wants.due + affordable_delay
    inbound, outbound = legs_at(day, vehicle, day.inbound, customer), legs_at(day, vehicle, day.outbound, customer)
    while s.nodes[index].departure <= last_departure:
        previous = s.nodes[index]
        following = s.nodes[previous.after]
        there, onward = leg_with(inbound, previous.place), leg_with(outbound, following.place)
        cost = surcharge + there.cost + onward.cost - previous.leg_cost
        late = _lateness_price(s, day, customer, previous, there.time, onward.time)
        if cost + late < s.choice.cost:
            longer = there.time + wants.service + onward.time - previous.leg_time
            least = least_shift_price(s, day, s.nodes[trip].truck, longer) if day.shifts else 0.0
            if cost + max(late, least) < s.choice.cost:
                _try_stop(s, day, customer, IN_TRIP, index, cost, late)
        if following.kind != STOP:
            return
        index = previous.after


@compiled
def try_splits(s: State, day: Day, customer: int, trip: int) -> None:
    """Try each place inside a trip, with a reload just after the new stop or just before it."""
    wants, opening, vehicle = day.customers[customer], s.nodes[trip], vehicle_of(s, day, trip)
    depot, reload = vehicle.depot, vehicle.reload_time
    out, home = leg_into(day, vehicle, customer, depot), leg(day, vehicle, customer, depot)
    index, load, volume = opening.after, -vehicle.capacity, -vehicle.volume
    while s.nodes[s.nodes[index].after].kind == STOP:
        previous = s.nodes[index]
        following, load, volume = s.nodes[previous.after], load + previous.load, volume + previous.volume
        rest, rest_volume = opening.load - load - vehicle.capacity, opening.volume - volume - vehicle.volume
        change = overload(load, volume) + overload(rest, rest_volume)
        base = s.overload.price * (change - overload(opening.load, opening.volume)) - previous.leg_cost

        there, restart = leg_into(day, vehicle, customer, previous.place), leg(day, vehicle, depot, following.place)
        cost = base + there.cost + home.cost + restart.cost
        cost += overload_price(s, day, load, volume, wants.demand, wants.volume)
        if cost < s.choice.cost:
            late = _lateness_price(s, day, customer, previous, there.time, home.time + reload + restart.time)
            _try_stop(s, day, customer, THEN_RELOAD, index, cost, late)

        back, onward = leg_into(day, vehicle, depot, previous.place), leg(day, vehicle, customer, following.place)
        cost = base + back.cost + out.cost + onward.cost
        cost += overload_price(s, day, rest, rest_volume, wants.demand, wants.volume)
        if cost < s.choice.cost:
            late = _lateness_price(s, day, customer, previous, back.time + reload + out.time, onward.time)
            _try_stop(s, day, customer, AFTER_RELOAD, index, cost, late)
        index = previous.after


@inlined
def round_trip_price(s: State, day: Day, vehicle: TruckType, customer: int) -> float:
    """What it costs to drive to a customer and back, with the penalty if the parcel is too large."""
    wants = day.customers[customer]
    out, home = leg_into(day, vehicle, customer, vehicle.depot), leg(day, vehicle, customer, vehicle.depot)
    return (
        out.cost
        + home.cost
        + s.overload.price * overload(wants.demand - vehicle.capacity, wants.volume - vehicle.volume)
    )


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
        _try_stop(s, day, customer, way, index, cost, _lateness_price(s, day, customer, s.nodes[index], there, onward))


@inlined
def try_new_truck(s: State, day: Day, customer: int, truck_type: int, free: bool) -> None:
    """Try a truck for this customer alone. If it is `free`, its fixed cost is left out of the price."""
    wants, vehicle = day.customers[customer], day.types[truck_type]
    cost = round_trip_price(s, day, vehicle, customer)
    cost += 0.0 if free else max(s.totals.fixed + vehicle.fixed_cost, s.paid_fixed) - max(s.totals.fixed, s.paid_fixed)
    if cost < s.choice.cost:
        cost += new_truck_price(s, day, vehicle, customer)
        cost += s.overload.price * excess(vehicle, one_stop(wants.demand, wants.collect))
    if cost < s.choice.cost:
        choose(s, cost, NEW_TRUCK, NONE)
        s.choice.type = truck_type
