"""Renews the times after a change, under every rule of time."""

from ..core.jit import compiled
from ..core.layout import END, START, STOP, Day, State
from ..core.routes import truck_of
from ..core.schedule import push_back, push_forward
from .releases import hold_trip
from .shifts import measure_shift


@compiled
def update_dirty(s: State, day: Day) -> None:
    """Renew the times around every node that is marked dirty."""
    for number in range(s.dirty_count):
        index = s.dirty[number]
        kind = s.nodes[index].kind
        if kind >= STOP and kind != START:
            push_forward(s, index)
            if kind != END:
                push_back(s, index)
    s.stamp += 1
    for number in range(s.dirty_count if day.releases else 0):
        node = s.nodes[s.dirty[number]]
        if STOP <= node.kind < END and s.seen[node.trip] != s.stamp:
            s.seen[node.trip] = s.stamp
            hold_trip(s, day, node.trip)
    s.stamp += 1
    for number in range(s.dirty_count if day.shifts else 0):
        index = s.dirty[number]
        if STOP <= s.nodes[index].kind < END and s.seen[truck_of(s, index)] != s.stamp:
            s.seen[truck_of(s, index)] = s.stamp
            measure_shift(s, day, truck_of(s, index))


@compiled
def update_trip(s: State, day: Day, index: int) -> None:
    """Apply the rules to a node's trip once it has gained a parcel, and the times have been pushed from there."""
    if day.releases:
        hold_trip(s, day, s.nodes[index].trip)
    if day.shifts:
        measure_shift(s, day, truck_of(s, index))
