"""Keeps each route's times up to date. A change spreads only until waiting or a window absorbs it.

Lateness is "time warp" (Nagata, Bräysy and Dullaert, 2010): with each node's departure and latest arrival, the
lateness that a change adds follows from its two neighbours alone.
"""

import math

from .jit import compiled, inlined
from .layout import END, ON_TIME, START, STOP, Node, State
from .undo_log import edit


@inlined
def set_late(s: State, node: Node, late: float) -> None:
    if late != node.late:
        s.totals.late_nodes += int(late > 0) - int(node.late > 0)
        s.totals.lateness = s.totals.lateness + late - node.late if s.totals.late_nodes else 0.0
        node.late = late


@compiled
def push_forward(s: State, index: int) -> None:
    """Renew arrivals and departures from this node on."""
    previous = s.nodes[s.nodes[index].before]
    arrival = previous.departure + previous.leg_time
    while True:
        node = edit(s, index)
        late = arrival - node.limit if arrival > node.limit + ON_TIME else 0.0
        set_late(s, node, late)
        node.arrival = arrival
        departure = max(arrival - late + node.service, node.floor)
        if departure == node.departure or node.kind == END:
            return
        node.departure = departure
        arrival, index = departure + node.leg_time, node.after


@inlined
def latest_departure(s: State, node: Node) -> float:
    return max(s.nodes[node.after].latest - node.leg_time, node.floor)


@compiled
def push_back(s: State, index: int) -> None:
    """Renew latest arrivals from this node back."""
    while s.nodes[index].kind != START:
        node = s.nodes[index]
        latest = min(node.limit, latest_departure(s, node) - node.service)
        if latest == node.latest:
            return
        edit(s, index).latest = latest
        index = node.before


@compiled
def span(s: State, trip: int) -> tuple[float, float, float]:
    """A trip's duration without waiting, its earliest return and its latest start."""
    opening = s.nodes[trip]
    index, duration, back, start = opening.after, opening.leg_time, opening.floor + opening.leg_time, math.inf
    while s.nodes[index].kind == STOP:
        stop = s.nodes[index]
        start = min(start, stop.limit - duration)
        duration += stop.service + stop.leg_time
        back = max(min(back, stop.limit) + stop.service, stop.floor) + stop.leg_time
        index = stop.after
    return duration, back, start


@inlined
def mark_dirty(s: State, index: int) -> None:
    """Note that a node's times are stale, until `update_dirty` renews them."""
    s.dirty[s.dirty_count] = index
    s.dirty_count += 1
