"""The rule that a trip leaves only when all that it carries is released."""

from ..core.jit import compiled
from ..core.layout import NONE, START, STOP, Day, State
from ..core.schedule import latest_departure, push_back, push_forward
from ..core.undo_log import edit


@compiled
def hold_trip(s: State, day: Day, trip: int) -> None:
    """Renew when a trip may leave, and the times that follow from it."""
    release, stop = day.types[s.nodes[trip].type].start, s.nodes[trip].after
    while s.nodes[stop].kind == STOP:
        release, parcel = max(release, day.customers[stop].release), s.nodes[stop].first_parcel
        while parcel != NONE:
            release, parcel = max(release, day.customers[parcel].release), s.nodes[parcel].next_parcel
        stop = s.nodes[stop].after
    if release == s.nodes[trip].floor:
        return
    opening = edit(s, trip)
    opening.floor = release
    if opening.kind == START:
        opening.departure = release
        push_forward(s, opening.after)
    else:
        push_forward(s, trip)
        push_back(s, trip)


@compiled
def held_up(s: State, index: int, release: float) -> tuple[float, float]:
    """If its trip waited for one more parcel: when the truck would leave a node, and the lateness that it would add."""
    node = s.nodes[index]
    opening = s.nodes[node.trip]
    if release <= opening.departure:
        return node.departure, 0.0
    leaves = min(release, max(latest_departure(s, opening), opening.departure))
    late = release - leaves
    while s.nodes[index].kind == STOP:
        stop = s.nodes[index]
        leaves += s.nodes[stop.before].leg_time + stop.service - stop.late
        index = stop.before
    return max(node.departure, leaves), late
