"""Edits to the couriers, and the periods that are open to them."""

import math

from .chance import below
from .compiler import compiled, inlined
from .day import increment
from .layout import COURIER, NONE, ON_TIME, OUT, Day, State
from .ledger import book, edit, unbook
from .routes import set_load
from .schedule import latest_departure, push_back, push_forward

_EDGE = ON_TIME / 10  # a period includes both its ends, in spite of rounding
_LONGEST_SCAN = 100


@inlined
def period_start(day: Day, period: int) -> float:
    return day.opens + day.period_length * period


@inlined
def open_periods(s: State, day: Day, pickup: int, deadline: float) -> tuple[int, int]:
    """The first and last period in which a handover makes nothing later than it is. There is none if first > last."""
    earliest, latest = day.opens, deadline
    if pickup != NONE:
        stop = s.nodes[pickup]
        earliest, latest = stop.arrival - stop.late, min(deadline, max(stop.departure, latest_departure(s, stop)))
    if earliest > latest + _EDGE:
        return 1, 0
    first = int(max(earliest - day.opens - _EDGE, 0.0) / day.period_length)
    return first, min(int((latest - day.opens + _EDGE) / day.period_length), day.periods - 1)


@inlined
def cheapest_period(s: State, day: Day, first: int, last: int, early: bool) -> int:
    """Of equal ones the earliest, or else any. A very long range is only sampled."""
    period = first if early else first + below(s, last - first + 1)
    cheapest, price = period, math.inf
    for scanned in range(last - first + 1):
        if s.price[period] < price:
            cheapest, price = period, s.price[period]
        if price <= day.lowest_price or (scanned > _LONGEST_SCAN and price < math.inf):
            break
        period = period + 1 if period < last else first
    return cheapest


@compiled
def hire(s: State, day: Day, customer: int, pickup: int, period: int, deadline: float) -> None:
    courier = edit(s, customer)
    courier.kind, courier.pickup, courier.period, courier.latest = COURIER, pickup, period, deadline
    book(s, day, customer, period)
    if pickup == NONE:
        return
    courier.release, courier.limit = period_start(day, period), min(deadline, period_start(day, period + 1))
    stop, demand = edit(s, pickup), day.customers[customer].demand
    courier.next_parcel, stop.first_parcel = stop.first_parcel, customer
    stop.limit, stop.release = min(stop.limit, courier.limit), max(stop.release, courier.release)
    stop.load += demand
    set_load(s, day, stop.trip, s.nodes[stop.trip].load + demand)
    push_forward(s, pickup)
    push_back(s, pickup)


@compiled
def dismiss(s: State, day: Day, customer: int) -> None:
    """The pickup's times are left stale."""
    courier = edit(s, customer)
    courier.kind = OUT
    unbook(s, day, customer, courier.period)
    if courier.pickup == NONE:
        return
    stop, own, demand = edit(s, courier.pickup), day.customers[courier.pickup], day.customers[customer].demand
    stop.load -= demand
    set_load(s, day, stop.trip, s.nodes[stop.trip].load - demand)
    if stop.first_parcel == customer:
        stop.first_parcel = courier.next_parcel
    stop.limit, stop.release = own.due, own.ready + own.service
    parcel = stop.first_parcel
    while parcel != NONE:
        other = s.nodes[parcel]
        stop.limit, stop.release = min(stop.limit, other.limit), max(stop.release, other.release)
        if other.next_parcel == customer:
            edit(s, parcel).next_parcel = courier.next_parcel
        parcel = other.next_parcel


@compiled
def rehire(s: State, day: Day, customer: int, period: int) -> None:
    """Move a courier to another period."""
    courier = s.nodes[customer]
    dismiss(s, day, customer)
    hire(s, day, customer, courier.pickup, period, courier.latest)


@compiled
def relieve(s: State, day: Day, period: int) -> None:
    """Move one of a period's couriers to a cheaper period, if any can go."""
    saving = increment(day, period, s.hired[period] - 1)
    customer = s.first_hired[period]
    while customer != NONE and saving > day.lowest_price:
        courier = s.nodes[customer]
        first, last = open_periods(s, day, courier.pickup, courier.latest)
        if first < last:
            other = cheapest_period(s, day, first, last, courier.pickup != NONE)
            if s.price[other] < saving:
                rehire(s, day, customer, other)
                return
        customer = s.next_hired[customer]
