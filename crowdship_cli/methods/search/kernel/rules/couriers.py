"""Edits to the couriers, and the periods that are open to them.

A handover's period ties its truck to a few minutes of the day. A lazy repair therefore keeps the periods provisional,
so that only the couriers' deadlines bind, and assigns them once all the stops are in place.
"""

import math

from ..core.jit import compiled, inlined
from ..core.layout import COURIER, DOOR, NONE, ON_TIME, OUT, Day, Node, Pickup, State
from ..core.lookups import margin_at
from ..core.objective import book, unbook
from ..core.rng import below
from ..core.routes import add_load, truck_of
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
    delayed = arrival + margin_at(day, pickup)
    if soonest > latest + _EDGE or delayed > deadline + _EDGE:
        return cheapest, price
    first = int(max(max(earliest, delayed) - day.opens - _EDGE, 0.0) * day.periods_per_minute)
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
    """Work out when the truck must come for a courier's period, and how long it must stay."""
    begins = day.opens + day.period_length * courier.period
    courier.limit = min(courier.latest, begins + day.period_length) - margin_at(day, courier.pickup)
    courier.floor, courier.provisional = max(courier.departure, begins), False


@inlined
def _reopen_period(s: State, day: Day, customer: int) -> None:
    courier = edit(s, customer)
    courier.floor, courier.provisional = courier.departure, True
    courier.limit = courier.latest - margin_at(day, courier.pickup)
    s.provisional[s.provisional_count] = customer
    s.provisional_count += 1


@inlined
def stop_bounds(s: State, day: Day, pickup: int, without: int) -> tuple[float, float]:
    """The last arrival and the first departure that suit a stop and its couriers, leaving one of those out."""
    own, courier = day.customers[pickup], s.nodes[pickup].first_parcel
    limit, floor = own.due, own.ready + own.service
    while courier != NONE:
        if courier != without:
            limit, floor = min(limit, s.nodes[courier].limit), max(floor, s.nodes[courier].floor)
        courier = s.nodes[courier].next_parcel
    return limit, floor


@compiled
def attach(s: State, day: Day, pickup: Pickup, period: int, provisional: bool) -> None:
    """Hire a courier for the doors that are listed in `s.ride`. The pickup's times are left stale."""
    ride, first = s.ride, s.ride.doors[0]
    for number in range(ride.count):
        door = edit(s, ride.doors[number])
        door.kind, door.before, door.after = DOOR, first, ride.doors[number + 1] if number + 1 < ride.count else NONE
    courier = s.nodes[first]
    courier.kind, courier.pickup, courier.place, courier.period = COURIER, pickup.place, pickup.depot, period
    courier.departure, courier.latest, courier.leg_cost = pickup.earliest, pickup.deadline, pickup.pay
    courier.trips, courier.load, courier.volume, courier.arrival = ride.count, ride.demand, ride.volume, ride.release
    s.totals.wages += pickup.pay
    s.totals.doors += ride.count
    book(s, day, period)
    _bind(day, courier)
    if provisional:
        _reopen_period(s, day, first)
    if pickup.place != NONE:
        stop = edit(s, pickup.place)
        courier.next_parcel, stop.first_parcel = stop.first_parcel, first
        stop.load, stop.volume = stop.load + ride.demand, stop.volume + ride.volume
        stop.limit, stop.floor = min(stop.limit, courier.limit), max(stop.floor, courier.floor)
        stop.service += ride.count * day.handover_time
        add_load(s, stop.trip, ride.demand, ride.volume)


@compiled
def hire(s: State, day: Day, pickup: Pickup, period: int, stale: bool) -> None:
    """Hire a courier for the doors that are listed in `s.ride`. `stale` says that the pickup's times already are."""
    stop = s.nodes[pickup.place]
    limit, floor = stop.limit, stop.floor
    attach(s, day, pickup, period, s.style.lazy)
    if pickup.place != NONE:
        if stale or day.handover_time > 0 or stop.limit < limit or stop.floor > floor:
            push_forward(s, pickup.place)
            push_back(s, pickup.place)
        if day.timed or day.returns:
            update_trip(s, day, pickup.place)


@compiled
def dismiss(s: State, day: Day, customer: int) -> None:
    """Call off a ride, by its first door. Its doors are out, but stay linked. The pickup's times are left stale."""
    courier, door = edit(s, customer), customer
    while door != NONE:
        edit(s, door).kind = OUT
        door = s.nodes[door].after
    s.totals.wages -= courier.leg_cost
    s.totals.doors -= courier.trips
    courier.leg_cost = 0.0
    unbook(s, day, courier.period)
    if courier.pickup == NONE:
        return
    stop = edit(s, courier.pickup)
    stop.load, stop.volume = stop.load - courier.load, stop.volume - courier.volume
    add_load(s, stop.trip, -courier.load, -courier.volume)
    if stop.first_parcel == customer:
        stop.first_parcel = courier.next_parcel
    stop.service, other = day.customers[courier.pickup].service, stop.first_parcel
    while other != NONE:
        stop.service += s.nodes[other].trips * day.handover_time
        if s.nodes[other].next_parcel == customer:
            edit(s, other).next_parcel = courier.next_parcel
        other = s.nodes[other].next_parcel
    stop.limit, stop.floor = stop_bounds(s, day, courier.pickup, NONE)


@compiled
def reopen_periods(s: State, day: Day, pickup: int) -> None:
    """Make the periods of a stop's couriers provisional. Its times are left stale."""
    courier = s.nodes[pickup].first_parcel
    if courier == NONE or s.nodes[courier].provisional:
        return
    while courier != NONE:
        _reopen_period(s, day, courier)
        courier = s.nodes[courier].next_parcel
    stop = edit(s, pickup)
    stop.limit, stop.floor = stop_bounds(s, day, pickup, NONE)
    mark_dirty(s, pickup)


@compiled
def assign_periods(s: State, day: Day) -> bool:
    """Fix each provisional period, in the order of the trucks' arrivals. Returns False if the pools run dry."""
    s.queue_count = s.dirty_count = 0
    for number in range(s.provisional_count):
        courier = s.nodes[s.provisional[number]]
        if courier.kind != COURIER:  # its ride has gained a door since, and is listed again
            continue
        courier.kind = OUT
        s.totals.wages -= courier.leg_cost
        unbook(s, day, courier.period)
        time = s.nodes[courier.pickup].arrival if courier.pickup != NONE else day.closes
        enqueue(s, s.provisional[number], time + 1e-4 * courier.latest)
    for number in range(s.queue_count):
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
            if courier.limit < stop.limit or courier.floor > stop.floor:
                stop.limit, stop.floor = min(stop.limit, courier.limit), max(stop.floor, courier.floor)
                push_forward(s, courier.pickup)
                push_back(s, courier.pickup)
            mark_dirty(s, courier.pickup)
            s.labelled[truck_of(s, courier.pickup)] = False
    if day.shifts:
        update_dirty(s, day)
    return True
