"""Puts the customers who are out back into the plan, one by one."""

import math

from ..core.chance import below, happens, uniform
from ..core.couriers import pin, unpin
from ..core.day import leg
from ..core.layout import END, NONE, START, STOP, Day, State
from ..core.ledger import keep, objective, stops_per_trip, undo
from ..core.marks import compiled, inlined
from ..core.sorting import enqueue
from ..core.timing import settle
from .insertion import ANY_WAY, BY_TRUCK, OWN_TRIP, insert

_AT_RANDOM, _HEAVY, _FAR, _NEAR, _TIGHT, _EARLY, _LATE = range(7)
"""Who is served first."""
_ORDERS = (*[_AT_RANDOM] * 4, *[_HEAVY] * 4, _FAR, _FAR, _NEAR, _TIGHT, _TIGHT, _EARLY, _LATE)
_KEY_NOISE = 0.2
_BLINK, _SPLITS = 0.01, 0.15
_BY_TRUCK, _OWN_TRIP = 0.3, 0.04
"""Chances of an urge. Cheapest insertion cannot see that a stop would pay as a pickup, or a trip once it fills."""
_OWN_HUB = 0.75
"""The share of hubs that get a trip of their own."""
_HASTY = 0.9
"""The share of repairs that are hasty on roads, where a detour may be a short cut."""
_LONG_TRIP = 8
"""With more stops than this in a trip, it pays to skip to the right time of day."""
_LONGEST_REACH = 8


@compiled
def plain_style(s: State, day: Day) -> None:
    """Cheapest insertion in a random order, as in the paper."""
    style = s.style
    style.order, style.urge, style.blink = _AT_RANDOM, ANY_WAY, 0.0
    style.splits, style.everywhere, style.lazy, style.eager = True, True, False, False
    style.hasty, style.skims, style.hub = day.metric, False, NONE


@compiled
def vary_style(s: State, day: Day) -> None:
    style = s.style
    style.order, style.blink = _ORDERS[below(s, len(_ORDERS))], _BLINK
    style.splits, style.everywhere, style.lazy, style.eager = happens(s, _SPLITS), False, True, False
    style.reach, style.onward = int(_LONGEST_REACH * uniform(s) * uniform(s)), happens(s, 0.5)
    style.hasty = day.metric or happens(s, _HASTY)
    style.skims = style.hasty and stops_per_trip(s, day) > _LONG_TRIP
    style.urge, style.urged, style.hub = ANY_WAY, 0, NONE
    if happens(s, _BY_TRUCK):
        style.urge, style.urged = BY_TRUCK, 1 + below(s, 2)
    elif happens(s, _OWN_TRIP):
        style.urge, style.urged = OWN_TRIP, 1


@compiled
def repair(s: State, day: Day, threshold: float) -> bool:
    """Serve all who are out. A hasty repair gives up, and returns False, rather than pass the threshold."""
    _line_up(s, day)
    for number in range(s.out_count):
        allowance = threshold - objective(s, day) if s.style.hasty else math.inf
        if not insert(s, day, s.queue[number], s.style.urge if number < s.style.urged else ANY_WAY, allowance):
            return False
    return pin(s, day)


@compiled
def repair_with_care(s: State, day: Day) -> None:
    """For a plain repair that cannot be undone. It keeps each step.

    Under the rules of time a price can be too low, so a choice that adds lateness is weighed against an own trip.
    """
    _line_up(s, day)
    for number in range(s.out_count):
        keep(s)
        insert(s, day, s.queue[number], ANY_WAY, math.inf)
        if day.timed and s.totals.lateness > s.kept_totals.lateness:
            at_first = objective(s, day)
            undo(s, day)
            insert(s, day, s.queue[number], OWN_TRIP, math.inf)
            if objective(s, day) > at_first:
                undo(s, day)
                insert(s, day, s.queue[number], ANY_WAY, math.inf)
    keep(s)


@compiled
def _line_up(s: State, day: Day) -> None:
    """Put the times right, and those who are out in the style's order."""
    s.loose_count = s.queue_count = 0
    if s.style.lazy and s.totals.couriers > 0:
        _unpin_near_scars(s, day)
    settle(s, day)
    for number in range(s.out_count):
        customer = s.out[number]
        enqueue(s, customer, -math.inf if customer == s.style.hub else _key(s, day, customer))
    if s.style.hub != NONE:
        s.style.urge, s.style.urged = OWN_TRIP if day.max_trips > 1 and happens(s, _OWN_HUB) else BY_TRUCK, 1


@inlined
def _key(s: State, day: Day, customer: int) -> float:
    wants, order, noise = day.customers[customer], s.style.order, uniform(s)
    if order == _AT_RANDOM:
        return noise
    away, width = leg(day, 0, customer).time, wants.due - wants.ready
    keys = (0.0, -wants.demand, -away, away, width, wants.due - day.opens, day.opens - wants.ready)
    return keys[order] * (1 + _KEY_NOISE * noise)


@compiled
def _unpin_near_scars(s: State, day: Day) -> None:
    """Let the handovers next to a change move with it."""
    for number in range(s.scar_count):
        index = s.scars[number]
        for _ in range(s.style.reach if s.nodes[index].kind >= STOP else 0):
            node = s.nodes[index]
            if node.kind == STOP:
                unpin(s, day, index)
            if node.kind == (END if s.style.onward else START):
                break
            index = node.after if s.style.onward else node.before
