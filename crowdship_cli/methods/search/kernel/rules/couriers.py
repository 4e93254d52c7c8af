"""Edits to the couriers, and the periods that are open to them.

A handover's period ties its truck to a few minutes of the day. A lazy repair therefore keeps the periods provisional,
so that only the couriers' deadlines bind, and assigns them once all the stops are in place.
"""

import math

from ..core.jit import compiled, inlined
from ..core.layout import COURIER, NONE, ON_TIME, OUT, Day, Node, Pickup, State
from ..core.objective import book, unbook
from ..core.rng import below
from ..core.routes import set_load, truck_of
from ..core.schedule import latest_departure, mark_dirty, push_back, push_forward
from ..core.sorting import enqueue
from ..core.undo_log import edit
from .prices import draft_handover, handover_price
from .update import update_dirty, update_trip

_EDGE = ON_TIME / 10  # a period includes both its ends, in spite of rounding
_LONGEST_SCAN = 100


@inlined
def _period_price(s: State, day: Day, pickup: int, period: int, earliest: float, deadline: float) -> float:
    """The cost in time of the drafted handover, if it must fall in a period."""
    begins = day.opens + day.period_length * period
    return handover_price(s, day, pickup, min(begins + day.period_length, deadline), max(begins, earliest))


@inlined
def cheapest_period(
    s: State, day: Day, pickup: int, arrival: float, earliest: float, deadline: float, in_time: float
) -> tuple[int, float]:
    """The period and price of the cheapest handover that makes nothing later than it is. The price is inf without one.

    Where shifts matter, the handover must be drafted, and `in_time` is its cost in time whatever the period. Ties
    fall at random, which measures better than taking the earliest. A very long range is only sampled.
    """
    soonest, latest = max(earliest, arrival), deadline
    if pickup != NONE:
        stop = s.nodes[pickup]
        latest = min(deadline, max(stop.departure, latest_departure(s, stop)))
    cheapest, price = 0, math.inf
    if soonest > latest + _EDGE:
        return cheapest, price
    first = int(max(soonest - day.opens - _EDGE, 0.0) * day.periods_per_minute)
    last = int(min((latest - day.opens + _EDGE) * day.periods_per_minute, day.periods - 1))
    period = first + below(s, last - first + 1)
    for scanned in range(last - first + 1):
        if s.price[period] < price:
            own = s.price[period]
            if day.shifts and pickup != NONE:
                own += _period_price(s, day, pickup, period, earliest, deadline) - in_time
            if own < price:
                cheapest, price = period, own
        if price <= day.lowest_price or (scanned > _LONGEST_SCAN and price < math.inf):
            break
        period = period + 1 if period < last else first
    return cheapest, price


@inlined
def _bind(day: Day, courier: Node) -> None:
    begins = day.opens + day.period_length * courier.period
    courier.floor, courier.limit = max(courier.departure, begins), min(courier.latest, begins + day.period_length)
    courier.provisional = False


@inlined
def _reopen_period(s: State, customer: int) -> None:
    courier = edit(s, customer)
    courier.floor, courier.limit, courier.provisional = courier.departure, courier.latest, True
    s.provisional[s.provisional_count] = customer
    s.provisional_count += 1


@inlined
def _hold_truck(s: State, courier: Node, longer: bool) -> None:
    """Make a courier's times those of the pickup too, where the truck may also stand `longer`."""
    stop = edit(s, courier.pickup)
    if longer or courier.limit < stop.limit or courier.floor > stop.floor:
        stop.limit, stop.floor = min(stop.limit, courier.limit), max(stop.floor, courier.floor)
        push_forward(s, courier.pickup)
        push_back(s, courier.pickup)


@compiled
def hire(s: State, day: Day, customer: int, pickup: Pickup, period: int) -> None:
    courier = edit(s, customer)
    courier.kind, courier.pickup, courier.period = COURIER, pickup.place, period
    courier.departure, courier.latest, courier.leg_cost = pickup.earliest, pickup.deadline, pickup.pay
    s.totals.wages += pickup.pay
    book(s, day, period)
    _bind(day, courier)
    if s.style.lazy:
        _reopen_period(s, customer)
    if pickup.place != NONE:
        stop, demand = edit(s, pickup.place), day.customers[customer].demand
        courier.next_parcel, stop.first_parcel = stop.first_parcel, customer
        stop.load += demand
        stop.service += day.handover_time
        set_load(s, day, stop.trip, s.nodes[stop.trip].load + demand)
        _hold_truck(s, courier, day.handover_time > 0)
        if day.timed:
            update_trip(s, day, pickup.place)


@compiled
def dismiss(s: State, day: Day, customer: int) -> None:
    """Take a customer away from its courier. The pickup's times are left stale."""
    courier = edit(s, customer)
    s.totals.wages -= courier.leg_cost
    courier.kind, courier.leg_cost = OUT, 0.0
    unbook(s, day, courier.period)
    if courier.pickup == NONE:
        return
    stop, own, demand = edit(s, courier.pickup), day.customers[courier.pickup], day.customers[customer].demand
    stop.load -= demand
    set_load(s, day, stop.trip, s.nodes[stop.trip].load - demand)
    if stop.first_parcel == customer:
        stop.first_parcel = courier.next_parcel
    stop.limit, stop.floor, stop.service = own.due, own.ready + own.service, own.service
    parcel = stop.first_parcel
    while parcel != NONE:
        other = s.nodes[parcel]
        stop.limit, stop.floor = min(stop.limit, other.limit), max(stop.floor, other.floor)
        stop.service += day.handover_time
        if other.next_parcel == customer:
            edit(s, parcel).next_parcel = courier.next_parcel
        parcel = other.next_parcel


@compiled
def reopen_periods(s: State, day: Day, pickup: int) -> None:
    """Make the periods of a stop's couriers provisional. Its times are left stale."""
    parcel = s.nodes[pickup].first_parcel
    if parcel == NONE or s.nodes[parcel].provisional or day.customers[pickup].departed:
        return
    stop, own = edit(s, pickup), day.customers[pickup]
    stop.limit, stop.floor = own.due, own.ready + own.service
    while parcel != NONE:
        _reopen_period(s, parcel)
        stop.limit, stop.floor = min(stop.limit, s.nodes[parcel].limit), max(stop.floor, s.nodes[parcel].floor)
        parcel = s.nodes[parcel].next_parcel
    mark_dirty(s, pickup)


@compiled
def assign_periods(s: State, day: Day) -> bool:
    """Fix each provisional period, in the order of the trucks' arrivals. Returns False if the pools run dry."""
    s.queue_count = s.dirty_count = 0
    for number in range(s.provisional_count):
        courier = s.nodes[s.provisional[number]]
        courier.kind = OUT
        s.totals.wages -= courier.leg_cost
        unbook(s, day, courier.period)
        time = s.nodes[courier.pickup].arrival if courier.pickup != NONE else day.closes
        enqueue(s, s.provisional[number], time + 1e-4 * courier.latest)
    for number in range(s.provisional_count):
        courier = s.nodes[s.queue[number]]
        stop, arrival = s.nodes[courier.pickup], -math.inf
        if courier.pickup != NONE:
            arrival = draft_handover(s, day, courier.pickup, -math.inf, 0.0) if day.shifts else stop.arrival - stop.late
        period, price = cheapest_period(s, day, courier.pickup, arrival, courier.departure, courier.latest, 0.0)
        if price == math.inf:
            return False
        courier.kind, courier.period = COURIER, period
        s.totals.wages += courier.leg_cost
        book(s, day, period)
        _bind(day, courier)
        if courier.pickup != NONE:
            _hold_truck(s, courier, False)
            mark_dirty(s, courier.pickup)
            s.labelled[truck_of(s, courier.pickup)] = False
    if day.shifts:
        update_dirty(s, day)
    return True
