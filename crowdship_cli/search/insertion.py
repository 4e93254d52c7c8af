"""Finds the cheapest way to serve one customer. Each `_try_...` leaves what it finds in `s.choice`, if it is cheaper."""

import math

from .chance import below, happens
from .compiler import compiled, inlined
from .couriers import cheapest_period, hire, open_periods, period_start
from .day import leg, leg_into
from .layout import END, NONE, START, STOP, Day, Node, State
from .routes import add_reload, add_stop, add_truck, truck_of
from .schedule import push_back, push_forward

BY_COURIER, IN_TRIP, THEN_RELOAD, AFTER_RELOAD, NEW_TRUCK = range(5)

_FEW_DEPOT_VISITS = 48
"""Up to this many, trying every trip is quicker than finding the nearby ones."""
_NEAR, _RANDOM_TRIPS = 24, 3


@inlined
def _choose(s: State, cost: float, way: int, node: int) -> None:
    s.choice.cost, s.choice.way, s.choice.node = cost, way, node


@inlined
def _excess(day: Day, load: float) -> float:
    return max(load - day.capacity, 0.0)


@inlined
def _overload_price(s: State, day: Day, load: float, demand: float) -> float:
    return s.overload.price * min(_excess(day, load + demand), demand)


@inlined
def _try_pickup(s: State, day: Day, pickup: int, deadline: float, surcharge: float) -> None:
    first, last = open_periods(s, day, pickup, deadline)
    if first > last:
        return
    period = cheapest_period(s, day, first, last, s.style.early and pickup != NONE)
    cost = surcharge + s.price[period]
    if pickup != NONE:
        cost += s.style.wait_price * max(period_start(day, period) - s.nodes[pickup].departure, 0.0)
    if cost < s.choice.cost and not happens(s, s.style.blink):
        _choose(s, cost, BY_COURIER, pickup)
        s.choice.period, s.choice.deadline = period, deadline


@compiled
def _try_couriers(s: State, day: Day, customer: int) -> None:
    wants = day.customers[customer]
    _try_pickup(s, day, NONE, wants.depot_deadline, 0.0)
    index = below(s, wants.pickup_count)
    for _ in range(wants.pickup_count):
        pickup = wants.pickups[index]
        index = index + 1 if index + 1 < wants.pickup_count else 0
        stop = s.nodes[pickup.place]
        if (stop.kind == STOP) & (stop.arrival - stop.late <= pickup.deadline + 1e-8):
            surcharge = _overload_price(s, day, s.nodes[stop.trip].load, wants.demand)
            if surcharge + day.lowest_price < s.choice.cost:
                _try_pickup(s, day, pickup.place, pickup.deadline, surcharge)


@inlined
def _lateness_price(s: State, day: Day, customer: int, previous: Node, there: float, onward: float) -> float:
    """Of the lateness added by a stop after `previous` that is `there` minutes from it and `onward` from the next."""
    wants, latest = day.customers[customer], s.nodes[previous.after].latest
    arrival = previous.departure + there
    departure = max(min(arrival, wants.due), wants.ready) + wants.service
    added = max(arrival - wants.due, 0.0) + max(departure + onward - latest, 0.0)
    return s.lateness.price * (added - max(previous.departure + previous.leg_time - latest, 0.0))


@inlined
def _try_in_trip(s: State, day: Day, customer: int, trip: int, surcharge: float) -> None:
    index = trip
    while True:
        previous = s.nodes[index]
        following = s.nodes[previous.after]
        there, onward = leg_into(day, customer, previous.place), leg(day, customer, following.place)
        cost = surcharge + there.cost + onward.cost - previous.leg_cost
        cost += _lateness_price(s, day, customer, previous, there.time, onward.time)
        if cost < s.choice.cost and not happens(s, s.style.blink):
            _choose(s, cost, IN_TRIP, index)
        if following.kind != STOP:
            return
        index = previous.after


@compiled
def _try_splits(s: State, day: Day, customer: int, trip: int) -> None:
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
        cost = base + there.cost + home.cost + restart.cost + _overload_price(s, day, ahead, demand)
        cost += _lateness_price(s, day, customer, previous, there.time, home.time + day.reload_time + restart.time)
        if cost < s.choice.cost:
            _choose(s, cost, THEN_RELOAD, index)

        back, onward = leg_into(day, 0, previous.place), leg(day, customer, following.place)
        cost = base + back.cost + out.cost + onward.cost + _overload_price(s, day, load - ahead, demand)
        cost += _lateness_price(s, day, customer, previous, back.time + day.reload_time + out.time, onward.time)
        if cost < s.choice.cost:
            _choose(s, cost, AFTER_RELOAD, index)

        ahead += following.load
        index = previous.after


@compiled
def _try_own_trip(s: State, day: Day, customer: int, visit: int, cost: float) -> None:
    """A trip for this customer alone, at a truck's visit to the depot."""
    node, out, home = s.nodes[visit], leg_into(day, customer, 0), leg(day, customer, 0)
    index = node.before if node.kind == END else visit
    previous = s.nodes[index]
    if s.nodes[truck_of(s, index)].trips >= day.max_trips:
        return
    turn = previous.leg_time + day.reload_time
    there, onward = (turn + out.time, home.time) if node.kind == END else (out.time, home.time + turn)
    cost += _lateness_price(s, day, customer, previous, there, onward)
    if cost < s.choice.cost:
        _choose(s, cost, AFTER_RELOAD if node.kind == END else THEN_RELOAD, index)


@inlined
def _add_candidate(s: State, index: int) -> None:
    node = s.nodes[index]
    if node.kind >= STOP and s.seen[node.trip] != s.stamp:
        s.seen[node.trip] = s.stamp
        s.candidates[s.candidate_count] = node.trip
        s.candidate_count += 1


@compiled
def _gather_candidates(s: State, day: Day, customer: int) -> None:
    """Visits to the depot: all, or those that open the trips nearby and the trips just ruined, and a few others."""
    s.candidate_count = 0
    visits = s.node_count - day.size - 1
    if visits <= _FEW_DEPOT_VISITS or s.style.everywhere:
        for index in range(day.size + 1, s.node_count):
            s.candidates[s.candidate_count] = index
            s.candidate_count += s.nodes[index].kind >= START
        return
    s.stamp += 1
    for rank in range(1, min(int(day.knob[20]), day.neighbours)):
        _add_candidate(s, day.customers[customer].nearest[rank])
    for number in range(s.scar_count):
        _add_candidate(s, s.scars[number])
    for _ in range(int(day.knob[21])):
        _add_candidate(s, day.size + 1 + below(s, visits))


@compiled
def _try_trucks(s: State, day: Day, customer: int, alone: bool) -> None:
    wants, out, home = day.customers[customer], leg_into(day, customer, 0), leg(day, customer, 0)
    round_trip = out.cost + home.cost + _overload_price(s, day, 0.0, wants.demand)
    _gather_candidates(s, day, customer)
    for number in range(0 if alone else s.candidate_count):
        trip = s.candidates[number]
        opening = s.nodes[trip]
        if opening.kind == END:
            continue
        surcharge = _overload_price(s, day, opening.load, wants.demand)
        if surcharge < s.choice.cost or not day.metric:
            _try_in_trip(s, day, customer, trip, surcharge)
        if surcharge > 0 and s.style.splits and s.nodes[opening.truck].trips < day.max_trips:
            _try_splits(s, day, customer, trip)
    number = below(s, s.candidate_count)
    for _ in range(s.candidate_count if day.max_trips > 1 else 0):
        if round_trip >= s.choice.cost:
            return
        _try_own_trip(s, day, customer, s.candidates[number], round_trip)
        number = number + 1 if number + 1 < s.candidate_count else 0
    if s.totals.trucks < s.most_trucks:
        arrival = day.opens + out.time
        back = max(min(arrival, wants.due), wants.ready) + wants.service + home.time
        cost = round_trip + s.lateness.price * (max(arrival - wants.due, 0.0) + max(back - day.closes, 0.0))
        cost += day.fixed_cost if s.totals.trucks >= s.paid_trucks and not alone else 0.0
        if cost < s.choice.cost:
            _choose(s, cost, NEW_TRUCK, NONE)


@compiled
def _serve_by_truck(s: State, day: Day, customer: int) -> None:
    way = s.choice.way
    previous = add_truck(s, day) if way == NEW_TRUCK else s.choice.node
    first = last = customer
    if way == AFTER_RELOAD:
        first = previous = add_reload(s, day, previous)
    add_stop(s, day, previous, customer)
    if way == THEN_RELOAD:
        last = add_reload(s, day, customer)
    push_forward(s, first)
    push_back(s, last)


ANY_WAY, TRUCK_FIRST, COURIER_FIRST, OWN_TRIP = range(4)


@compiled
def insert(s: State, day: Day, customer: int, urge: int) -> None:
    """Serve a customer in the cheapest way, or in the cheapest of the kind that `urge` names."""
    _choose(s, math.inf, NEW_TRUCK, NONE)
    if urge in (ANY_WAY, COURIER_FIRST):
        _try_couriers(s, day, customer)
    if urge != COURIER_FIRST or s.choice.cost == math.inf:
        _try_trucks(s, day, customer, urge == OWN_TRIP)
    if s.choice.way == BY_COURIER:
        hire(s, day, customer, s.choice.node, s.choice.period, s.choice.deadline)
    else:
        _serve_by_truck(s, day, customer)
