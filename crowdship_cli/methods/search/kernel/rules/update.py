"""Renews the times after a change, and applies each further rule that the day has."""

from ..core.jit import compiled
from ..core.layout import END, START, STOP, Day, State
from ..core.routes import truck_of
from ..core.schedule import push_back, push_forward
from .releases import hold_trip
from .returns import measure_returns
from .shifts import measure_shift


@compiled
def update_dirty(s: State, day: Day) -> None:
    """Renew all that is stale around every node that is marked dirty."""
    for number in range(s.dirty_count):
        index = s.dirty[number]
        kind = s.nodes[index].kind
        if kind >= STOP and kind != START:
            push_forward(s, index)
            if kind != END:
                push_back(s, index)
    s.stamp += 1
    for number in range(s.dirty_count if day.releases or day.returns else 0):
        node = s.nodes[s.dirty[number]]
        if STOP <= node.kind < END and s.seen[node.trip] != s.stamp:
            s.seen[node.trip] = s.stamp
            _apply_trip_rules(s, day, node.trip)
    s.stamp += 1
    for number in range(s.dirty_count if day.shifts else 0):
        index = s.dirty[number]
        if STOP <= s.nodes[index].kind < END and s.seen[truck_of(s, index)] != s.stamp:
            truck = truck_of(s, index)
            s.seen[truck], s.labelled[truck] = s.stamp, False
            measure_shift(s, day, truck, truck, truck)


@compiled
def update_trip(s: State, day: Day, index: int) -> None:
    """Apply the rules to a node's trip once it has gained a parcel, and the times have been pushed from there."""
    _apply_trip_rules(s, day, s.nodes[index].trip)
    if day.shifts:
        measure_shift(s, day, truck_of(s, index), s.nodes[index].trip if day.releases else index, index)


@compiled
def _apply_trip_rules(s: State, day: Day, trip: int) -> None:
    if day.releases:
        hold_trip(s, day, trip)
    if day.returns:
        measure_returns(s, day, trip)
