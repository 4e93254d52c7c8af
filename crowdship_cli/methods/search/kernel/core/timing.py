"""Renews the times after a change, under every rule of time."""

from .layout import END, START, STOP, Day, State
from .marks import compiled
from .releases import hold_trip
from .routes import truck_of
from .schedule import push_back, push_forward
from .shifts import measure_shift


@compiled
def settle(s: State, day: Day) -> None:
    """Around every scar."""
    for number in range(s.scar_count):
        index = s.scars[number]
        kind = s.nodes[index].kind
        if kind >= STOP and kind != START:
            push_forward(s, index)
            if kind != END:
                push_back(s, index)
    s.stamp += 1
    for number in range(s.scar_count if day.releases else 0):
        node = s.nodes[s.scars[number]]
        if STOP <= node.kind < END and s.seen[node.trip] != s.stamp:
            s.seen[node.trip] = s.stamp
            hold_trip(s, day, node.trip)
    s.stamp += 1
    for number in range(s.scar_count if day.shifts else 0):
        index = s.scars[number]
        if STOP <= s.nodes[index].kind < END and s.seen[truck_of(s, index)] != s.stamp:
            s.seen[truck_of(s, index)] = s.stamp
            measure_shift(s, day, truck_of(s, index))


@compiled
def settle_trip(s: State, day: Day, index: int) -> None:
    """After a node's trip has gained something, and the times have been pushed from there."""
    if day.releases:
        hold_trip(s, day, s.nodes[index].trip)
    if day.shifts:
        measure_shift(s, day, truck_of(s, index))
