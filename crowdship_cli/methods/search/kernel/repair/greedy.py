"""Greedy repair: inserts the removed customers one by one, in a randomised order and with blinks, as SISR does."""

import math

from ..core.jit import compiled, inlined
from ..core.layout import BY_COURIER, END, GIVEN_UP, NONE, START, STOP, Day, State
from ..core.objective import objective, stops_per_trip
from ..core.rng import below, happens, uniform
from ..core.sorting import enqueue
from ..core.undo_log import accept
from ..rules.couriers import assign_periods, hire, reopen_periods
from ..rules.rides import list_doors
from ..rules.update import update_dirty
from .courier_costs import try_whole_ride
from .insertion import ANY_WAY, BY_TRUCK, OWN_RIDE, OWN_TRIP, insert
from .insertion_costs import choose

_AT_RANDOM, _HEAVY, _FAR, _NEAR, _TIGHT, _EARLY, _LATE = range(7)
"""The orders of insertion, named after the customers who come first."""
_SORTINGS = (*[_AT_RANDOM] * 4, *[_HEAVY] * 4, _FAR, _FAR, _NEAR, _TIGHT, _TIGHT, _EARLY, _LATE)
_KEY_NOISE = 0.2
_BLINK, _SPLITS = 0.01, 0.15
_BY_TRUCK, _OWN_TRIP, _OWN_RIDE = 0.3, 0.04, 0.3
"""The chances of forcing a way. Greedy insertion cannot see that a stop would pay as a pickup, or a trip once full."""
_OWN_HUB = 0.75
"""The share of hubs that get a trip of their own."""
_PRUNES = 0.9
"""The share of repairs that prune on roads, where a detour may be a short cut."""
_LONG_TRIP = 8
"""With more stops than this in a trip, it pays to skip to the right time of day."""
_LONGEST_REACH = 8


@compiled
def plain_style(s: State, day: Day) -> None:
    """Cheapest insertion in a random order, as in the paper."""
    style = s.style
    style.sorting, style.forced_way, style.blink = _AT_RANDOM, ANY_WAY, 0.0
    style.splits, style.everywhere, style.lazy, style.serves_all = True, True, False, False
    style.prunes, style.skips_by_time, style.hub = day.metric, False, NONE
    style.ride, style.choosy_first = NONE, day.restricted


@compiled
def vary_style(s: State, day: Day) -> None:
    style = s.style
    style.sorting, style.blink = _SORTINGS[below(s, len(_SORTINGS))], _BLINK
    style.splits, style.everywhere, style.lazy, style.serves_all = happens(s, _SPLITS), False, True, False
    style.reach, style.onward = int(_LONGEST_REACH * uniform(s) * uniform(s)), happens(s, 0.5)
    style.prunes = day.metric or happens(s, _PRUNES)
    style.skips_by_time = style.prunes and stops_per_trip(s, day) > _LONG_TRIP
    style.forced_way, style.forced, style.hub = ANY_WAY, 0, NONE
    if happens(s, _BY_TRUCK):
        style.forced_way, style.forced = BY_TRUCK, 1 + below(s, 2)
    elif happens(s, _OWN_TRIP):
        style.forced_way, style.forced = OWN_TRIP, 1
    elif day.courier_parcels > 1 and happens(s, _OWN_RIDE):
        style.forced_way, style.forced = OWN_RIDE, 1 + below(s, 2)
    style.ride, style.choosy_first = NONE, day.restricted and happens(s, 0.5)


@compiled
def repair(s: State, day: Day, threshold: float) -> bool:
    """Serve all who are out. A repair that prunes gives up, and returns False, rather than pass the threshold."""
    _sort_removed(s, day)
    if s.style.ride != NONE and not _rehire(s, day, s.style.ride):
        return False
    for number in range(s.out_count):
        allowance = threshold - objective(s) if s.style.prunes else math.inf
        if not insert(s, day, s.queue[number], s.style.forced_way if number < s.style.forced else ANY_WAY, allowance):
            return False
    return assign_periods(s, day)


@compiled
def _rehire(s: State, day: Day, courier: int) -> bool:
    """Give a ride that was set aside to the cheapest courier for it. False if there is none."""
    choose(s, math.inf, GIVEN_UP, NONE)
    list_doors(s, day, courier, NONE, NONE, 0)
    for number in range(s.ride.count // 2 if happens(s, 0.3) else 0):  # sometimes in reverse
        doors, last = s.ride.doors, s.ride.count - 1 - number
        doors[number], doors[last] = doors[last], doors[number]
    try_whole_ride(s, day)
    if s.choice.way == BY_COURIER:
        hire(s, day, s.choice.pickup, s.choice.period, False)
    return s.choice.way == BY_COURIER


@compiled
def construct(s: State, day: Day) -> None:
    """Serve all who are out, whatever it costs, and accept the plan."""
    _sort_removed(s, day)
    for number in range(s.out_count):
        insert(s, day, s.queue[number], ANY_WAY, math.inf)
    accept(s)


@compiled
def _sort_removed(s: State, day: Day) -> None:
    """Renew the times, and queue the removed customers in the style's order."""
    s.provisional_count = s.queue_count = 0
    if s.style.lazy and s.totals.couriers > 0:
        _reopen_periods_nearby(s, day)
    update_dirty(s, day)
    for number in range(s.out_count):
        customer = s.out[number]
        enqueue(s, customer, -math.inf if customer == s.style.hub else _key(s, day, customer))
    if s.style.hub != NONE:
        s.style.forced_way, s.style.forced = OWN_TRIP if day.max_trips > 1 and happens(s, _OWN_HUB) else BY_TRUCK, 1


@inlined
def _key(s: State, day: Day, customer: int) -> float:
    wants, order, noise = day.customers[customer], s.style.sorting, uniform(s)
    if s.style.choosy_first:
        return wants.choice_of_types + _KEY_NOISE * noise
    if order == _AT_RANDOM:
        return noise
    away, width = wants.depot_time, wants.due - wants.ready
    keys = (0.0, -wants.demand, -away, away, width, wants.due - day.opens, day.opens - wants.ready)
    return keys[order] * (1 + _KEY_NOISE * noise)


@compiled
def _reopen_periods_nearby(s: State, day: Day) -> None:
    """Let the handovers next to a change move with it."""
    for number in range(s.dirty_count):
        index = s.dirty[number]
        for _ in range(s.style.reach if s.nodes[index].kind >= STOP else 0):
            node = s.nodes[index]
            if node.kind == STOP:
                reopen_periods(s, day, index)
            if node.kind == (END if s.style.onward else START):
                break
            index = node.after if s.style.onward else node.before
