"""Puts the customers who are out back into the plan, one by one."""

from ..core.chance import below, happens, uniform
from ..core.couriers import pin, unpin
from ..core.day import leg
from ..core.layout import END, START, STOP, Day, State
from ..core.ledger import objective
from ..core.marks import compiled, inlined
from ..core.sorting import enqueue
from ..core.timing import settle
from .insertion import ANY_WAY, BY_TRUCK, OWN_TRIP, insert

_AT_RANDOM, _HEAVY, _FAR, _NEAR, _TIGHT, _EARLY, _LATE = range(7)
"""Who is served first."""
_ORDERS = (*[_AT_RANDOM] * 4, *[_HEAVY] * 4, _FAR, _FAR, _NEAR, _TIGHT, _TIGHT, _EARLY, _LATE)
_KEY_NOISE = 0.2
_BLINK, _SPLITS = 0.01, 0.2
_BY_TRUCK, _OWN_TRIP = 0.3, 0.02
"""Chances of an urge. Cheapest insertion cannot see that a stop would pay as a pickup, or a trip once it fills."""
_LONGEST_REACH = 4


@compiled
def plain_style(s: State) -> None:
    """Cheapest insertion in a random order, as in the paper."""
    style = s.style
    style.order, style.urge, style.blink = _AT_RANDOM, ANY_WAY, 0.0
    style.splits, style.everywhere, style.lazy, style.eager = True, True, False, False


@compiled
def vary_style(s: State) -> None:
    style = s.style
    style.order, style.blink = _ORDERS[below(s, len(_ORDERS))], _BLINK
    style.splits, style.everywhere, style.lazy, style.eager = happens(s, _SPLITS), False, True, False
    style.reach, style.onward = int(_LONGEST_REACH * uniform(s) * uniform(s)), happens(s, 0.5)
    style.urge, style.urged = ANY_WAY, 0
    if happens(s, _BY_TRUCK):
        style.urge, style.urged = BY_TRUCK, 1 + below(s, 2)
    elif happens(s, _OWN_TRIP):
        style.urge, style.urged = OWN_TRIP, 1


@compiled
def repair(s: State, day: Day, threshold: float) -> bool:
    """Serve all who are out. Gives up, and returns False, once the objective has passed the threshold."""
    s.loose_count = s.queue_count = 0
    if s.style.lazy and s.totals.couriers > 0:
        _unpin_near_scars(s, day)
    settle(s, day)
    for number in range(s.out_count):
        enqueue(s, s.out[number], _key(s, day, s.out[number]))
    for number in range(s.out_count):
        insert(s, day, s.queue[number], s.style.urge if number < s.style.urged else ANY_WAY)
        if day.metric and objective(s, day) > threshold:
            return False
    return pin(s, day)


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
