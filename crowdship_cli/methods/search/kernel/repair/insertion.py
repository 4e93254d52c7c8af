"""Serves one customer in the cheapest way that is on offer nearby."""

import math

from ..core.chance import below
from ..core.couriers import hire
from ..core.day import leg, leg_into
from ..core.layout import (
    AFTER_RELOAD,
    BY_COURIER,
    END,
    GIVEN_UP,
    LEFT_OUT,
    NEW_TRUCK,
    NONE,
    START,
    STOP,
    THEN_RELOAD,
    Day,
    State,
)
from ..core.ledger import leave_out
from ..core.marks import compiled, inlined
from ..core.routes import add_reload, add_stop, add_truck, is_kept
from ..core.schedule import push_back, push_forward
from ..core.timing import settle_trip
from . import offers

ANY_WAY, BY_TRUCK, OWN_TRIP = range(3)

_FEW_DEPOT_VISITS = 48
"""Up to this many, trying every trip is quicker than finding the nearby ones."""
_NEAR_CUSTOMERS = 16


@compiled
def insert(s: State, day: Day, customer: int, urge: int, allowance: float) -> bool:
    """False if every way costs more than the allowance. Without one, the last resort is a truck beyond the limit."""
    wants, price = day.customers[customer], math.inf
    if wants.unserved_cost < math.inf:
        alone = day.fixed_cost + 2 * (leg_into(day, customer, 0).cost + leg(day, customer, 0).cost)
        alone += 2 * day.minute_cost * (leg_into(day, customer, 0).time + wants.service + leg(day, customer, 0).time)
        price = wants.unserved_cost * (1 + s.keenness) + (alone if s.style.eager or urge != ANY_WAY else 0.0)
    last_resort = LEFT_OUT if price < math.inf else GIVEN_UP if allowance < math.inf else NEW_TRUCK
    offers.choose(s, min(price, allowance), last_resort, NONE)
    if not wants.out_of_reach:
        if urge == ANY_WAY:
            offers.try_couriers(s, day, customer)
        _gather_candidates(s, day, customer)
        if urge != OWN_TRIP:
            _try_trips(s, day, customer)
            if s.style.splits:
                _try_splitting(s, day, customer)
        _try_alone(s, day, customer, urge == OWN_TRIP)
    if s.choice.way == GIVEN_UP:
        return False
    apply_choice(s, day, customer)
    return True


@compiled
def apply_choice(s: State, day: Day, customer: int) -> None:
    if s.choice.way == LEFT_OUT:
        leave_out(s, day, customer)
    elif s.choice.way == BY_COURIER:
        hire(s, day, customer, s.choice.pickup, s.choice.period)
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
    """Visits to the depot: all, or those that open the trips nearby and the trips just ruined, and a random one."""
    s.candidate_count = 0
    visits = s.node_count - day.size - 1
    if visits <= _FEW_DEPOT_VISITS or s.style.everywhere:
        for index in range(day.size + 1, s.node_count):
            s.candidates[s.candidate_count] = index
            s.candidate_count += s.nodes[index].kind >= START
        return
    s.stamp += 1
    for rank in range(1, min(_NEAR_CUSTOMERS, day.neighbours)):
        _add_candidate(s, day.customers[customer].nearest[rank])
    for number in range(s.scar_count):
        _add_candidate(s, s.scars[number])
    _add_candidate(s, day.size + 1 + below(s, visits))


@inlined
def _lateness_bound(s: State, day: Day, customer: int, trip: int) -> float:
    """The least that lateness adds to the price of a stop in a trip: it leaves too late, or would have to wait."""
    wants, opening = day.customers[customer], s.nodes[trip]
    late = opening.departure + leg_into(day, customer, 0).time - wants.due
    if day.releases:
        late = max(late, wants.release + opening.leg_time - s.nodes[opening.after].latest)
    return s.lateness.price * max(late - s.totals.lateness, 0.0)


@compiled
def _try_trips(s: State, day: Day, customer: int) -> None:
    """First the trips with room and time, whose offers then rule out most of the others."""
    count = 0
    for number in range(s.candidate_count):
        trip = s.candidates[number]
        bound = offers.overload_price(s, day, s.nodes[trip].load, day.customers[customer].demand)
        bound = bound + _lateness_bound(s, day, customer, trip) if s.style.hasty else 0.0
        s.bounds[number] = bound = math.inf if s.nodes[trip].kind == END else bound
        s.shortlist[count] = number
        count += bound == 0
    for again in range(2):
        for position in range(count):
            trip = s.candidates[s.shortlist[position]]
            if (s.bounds[s.shortlist[position]] < s.choice.cost or not again) and not is_kept(s, day, trip):
                offers.try_in_trip(s, day, customer, trip)
        count = 0
        for number in range(0 if again else s.candidate_count):
            s.shortlist[count] = number
            count += (s.bounds[number] > 0) & (s.bounds[number] < s.choice.cost)


@compiled
def _try_splitting(s: State, day: Day, customer: int) -> None:
    """The trips that have no room."""
    wants, out = day.customers[customer], leg_into(day, customer, 0)
    for number in range(s.candidate_count):
        trip = s.candidates[number]
        opening = s.nodes[trip]
        full = opening.kind != END and opening.load + wants.demand > day.capacity
        if full and s.nodes[opening.truck].trips < day.max_trips and not is_kept(s, day, trip):
            late = opening.departure + out.time - wants.due - s.totals.lateness
            if not s.style.hasty or s.lateness.price * late < s.choice.cost:
                offers.try_splits(s, day, customer, trip)


@compiled
def _try_alone(s: State, day: Day, customer: int, urged: bool) -> None:
    """A new trip or a new truck. If that is urged, the truck's fixed cost is no objection."""
    cost = leg_into(day, customer, 0).cost + leg(day, customer, 0).cost
    cost += offers.overload_price(s, day, 0.0, day.customers[customer].demand)
    number = below(s, s.candidate_count)
    for _ in range(s.candidate_count if day.max_trips > 1 else 0):
        if cost >= s.choice.cost:
            return
        if not is_kept(s, day, s.candidates[number]):
            offers.try_own_trip(s, day, customer, s.candidates[number], cost)
        number = number + 1 if number + 1 < s.candidate_count else 0
    if s.totals.trucks < s.most_trucks:
        free = urged or s.totals.trucks < s.paid_trucks
        offers.try_new_truck(s, day, customer, cost if free else cost + day.fixed_cost)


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
    if day.timed:
        if way == AFTER_RELOAD:
            settle_trip(s, day, s.nodes[first].before)
        if way == THEN_RELOAD:
            settle_trip(s, day, last)
        settle_trip(s, day, customer)
