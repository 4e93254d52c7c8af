"""Serves one customer in the cheapest way that is on offer nearby."""

import math

from ..core.fleet import is_available
from ..core.jit import compiled, inlined
from ..core.layout import (
    AFTER_RELOAD,
    BY_COURIER,
    END,
    GIVEN_UP,
    IN_RIDE,
    IN_TRIP,
    LEFT_OUT,
    NEW_TRUCK,
    NONE,
    START,
    STOP,
    THEN_RELOAD,
    Day,
    State,
)
from ..core.lookups import leg_into
from ..core.objective import leave_out
from ..core.rng import below
from ..core.routes import add_reload, add_stop, add_truck, has_departed, vehicle_of
from ..core.schedule import push_back, push_forward
from ..rules.couriers import dismiss, hire
from ..rules.releases import misses_decision
from ..rules.rides import add_door, clear_ride, list_doors
from ..rules.update import update_trip
from . import insertion_costs as offers
from .courier_costs import try_couriers, try_rides

ANY_WAY, BY_TRUCK, OWN_TRIP, OWN_RIDE = range(4)
"""The ways that a repair may force on a customer. Where a new courier is not to be had, any way will do."""

_FEW_DEPOT_VISITS = 48
"""Up to this many, trying every trip is quicker than finding the nearby ones."""
_NEAR_CUSTOMERS = 16


@compiled
def insert(s: State, day: Day, customer: int, forced_way: int, allowance: float) -> bool:
    """Serve a customer in the cheapest way, or return False if that costs more than the allowance.

    With an infinite allowance, the last resort is a truck beyond the fleet's limit, or for a parcel that is on board
    the stop after its anchor.
    """
    wants, price = day.customers[customer], math.inf
    if wants.unserved_cost < math.inf:
        reluctant = s.style.serves_all or forced_way != ANY_WAY
        price = wants.unserved_cost * (1 + s.unserved_bias) + (wants.own_truck_cost if reluctant else 0.0)
    aboard = wants.anchor != NONE
    last_resort = (
        LEFT_OUT if price < math.inf else GIVEN_UP if allowance < math.inf else IN_TRIP if aboard else NEW_TRUCK
    )
    offers.choose(s, min(price, allowance), last_resort, wants.anchor)
    s.choice.type = wants.spare_type
    if not wants.out_of_reach and forced_way != BY_TRUCK and forced_way != OWN_TRIP:
        if day.courier_parcels > 1 and forced_way == ANY_WAY:
            try_rides(s, day, customer)
        try_couriers(s, day, customer)
    if not (wants.out_of_reach or (forced_way == OWN_RIDE and s.choice.way == BY_COURIER)):
        _gather_candidates(s, day, customer)
        if forced_way != OWN_TRIP or aboard:
            _try_trips(s, day, customer)
            if s.style.splits and not aboard:
                _try_splitting(s, day, customer)
        if not aboard:
            _try_alone(s, day, customer, forced_way == OWN_TRIP)
    if s.choice.way == GIVEN_UP:
        return False
    apply_choice(s, day, customer)
    return True


@compiled
def apply_choice(s: State, day: Day, customer: int) -> None:
    if s.choice.way == LEFT_OUT:
        leave_out(s, day, customer)
    elif s.choice.way == BY_COURIER:
        clear_ride(s)
        add_door(s, day, customer)
        hire(s, day, s.choice.pickup, s.choice.period, False)
    elif s.choice.way == IN_RIDE:
        list_doors(s, day, s.choice.node, NONE, customer, s.choice.position)
        dismiss(s, day, s.choice.node)
        hire(s, day, s.choice.pickup, s.choice.period, True)
    else:
        _serve_by_truck(s, day, customer)


@inlined
def _add_candidate(s: State, index: int) -> None:
    node = s.nodes[index]
    fresh = (node.kind >= STOP) & (s.seen[node.trip] != s.stamp)
    s.seen[node.trip * fresh] = s.stamp  # without branches, since none could be predicted
    s.candidates[s.candidate_count] = node.trip
    s.candidate_count += fresh


@compiled
def _gather_candidates(s: State, day: Day, customer: int) -> None:
    """List the depot visits to try: all, or those that open the trips nearby or just ruined, and a random one."""
    s.candidate_count = 0
    if day.customers[customer].anchor != NONE:
        s.candidates[0], s.candidate_count = s.nodes[day.customers[customer].anchor].trip, 1
        return
    visits = s.node_count - day.size - 1
    if visits <= _FEW_DEPOT_VISITS or s.style.everywhere:
        for index in range(day.size + 1, s.node_count):
            s.candidates[s.candidate_count] = index
            s.candidate_count += s.nodes[index].kind >= START
        return
    s.stamp += 1
    for rank in range(1, min(_NEAR_CUSTOMERS, day.neighbours)):
        _add_candidate(s, day.customers[customer].nearest[rank])
    for number in range(s.dirty_count):
        _add_candidate(s, s.dirty[number])
    _add_candidate(s, day.size + 1 + below(s, visits))


@inlined
def _lateness_bound(s: State, day: Day, customer: int, trip: int) -> float:
    """The least that lateness adds to the price of a stop in a trip: it leaves too late, or would have to wait."""
    wants, opening = day.customers[customer], s.nodes[trip]
    late = opening.departure + leg_into(day, day.types[opening.type], customer, opening.place).time - wants.due
    if day.releases:
        late = max(late, wants.release + opening.leg_time - s.nodes[opening.after].latest)
    return s.lateness.price * max(late - s.totals.lateness, 0.0)


@compiled
def _try_trips(s: State, day: Day, customer: int) -> None:
    """Try first the trips with room and time, whose offers then rule out most of the others."""
    count, wants = 0, day.customers[customer]
    for number in range(s.candidate_count):
        trip = s.candidates[number]
        opening = s.nodes[trip]
        bound = offers.overload_price(s, day, opening.load, opening.volume, wants.demand, wants.volume)
        bound = bound + _lateness_bound(s, day, customer, trip) if s.style.prunes else 0.0
        if day.next_decision < math.inf and misses_decision(s, day, customer, trip):
            bound = math.inf
        s.bounds[number] = bound = math.inf if (opening.kind == END) | (wants.allowed[opening.type] == 0) else bound
        s.shortlist[count] = number
        count += bound == 0
    for again in range(2):
        for position in range(count):
            trip = s.candidates[s.shortlist[position]]
            is_open = wants.anchor != NONE or not has_departed(s, day, trip)
            if (s.bounds[s.shortlist[position]] < s.choice.cost or not again) and is_open:
                offers.try_in_trip(s, day, customer, trip)
        count = 0
        for number in range(0 if again else s.candidate_count):
            s.shortlist[count] = number
            count += (s.bounds[number] > 0) & (s.bounds[number] < s.choice.cost)


@compiled
def _try_splitting(s: State, day: Day, customer: int) -> None:
    """Try to split each trip that has no room for the customer."""
    wants = day.customers[customer]
    for number in range(s.candidate_count):
        trip = s.candidates[number]
        opening = s.nodes[trip]
        full = (opening.load + wants.demand > 0) | (opening.volume + wants.volume > 0)
        if (full | (opening.excess + wants.collect > 0)) & (opening.kind != END):
            vehicle = vehicle_of(s, day, trip)
            if s.nodes[opening.truck].trips >= vehicle.max_trips or has_departed(s, day, trip):
                continue
            out = leg_into(day, vehicle, customer, vehicle.depot)
            late = opening.departure + out.time - wants.due - s.totals.lateness
            if wants.allowed[opening.type] and (not s.style.prunes or s.lateness.price * late < s.choice.cost):
                offers.try_splits(s, day, customer, trip)


@compiled
def _try_alone(s: State, day: Day, customer: int, forced: bool) -> None:
    """Try a new trip, and a new truck. If that way is forced, the truck's fixed cost is no objection."""
    wants, priced = day.customers[customer], 0
    cost = offers.round_trip_price(s, day, day.types[0], customer) if wants.allowed[0] else math.inf
    number = below(s, s.candidate_count)
    if cost >= s.choice.cost and day.type_count == 1:
        return
    for _ in range(s.candidate_count if day.max_trips > 1 else 0):
        visit, number = s.candidates[number], number + 1 if number + 1 < s.candidate_count else 0
        if s.nodes[visit].type != priced:
            priced = s.nodes[visit].type
            cost = offers.round_trip_price(s, day, day.types[priced], customer) if wants.allowed[priced] else math.inf
        if cost < s.choice.cost and not has_departed(s, day, visit):
            offers.try_own_trip(s, day, customer, visit, cost)
    first = below(s, day.type_count) if forced and day.type_count > 1 else 0
    for step in range(day.type_count if s.totals.trucks < s.most_trucks else 0):
        truck_type = first + step if first + step < day.type_count else first + step - day.type_count
        if wants.allowed[truck_type] and is_available(s, truck_type):
            offers.try_new_truck(s, day, customer, truck_type, forced)
            if forced and s.choice.way == NEW_TRUCK:  # the type is left to chance, since the cheapest is the smallest
                break


@compiled
def _serve_by_truck(s: State, day: Day, customer: int) -> None:
    way = s.choice.way
    previous = add_truck(s, day, s.choice.type) if way == NEW_TRUCK else s.choice.node
    first = last = customer
    if way == AFTER_RELOAD:
        first = previous = add_reload(s, day, previous)
    add_stop(s, day, previous, customer)
    if way == THEN_RELOAD:
        last = add_reload(s, day, customer)
    push_forward(s, first)
    push_back(s, last)
    if day.timed or day.returns:
        if way == AFTER_RELOAD:
            update_trip(s, day, s.nodes[first].before)
        if way == THEN_RELOAD:
            update_trip(s, day, last)
        update_trip(s, day, customer)
