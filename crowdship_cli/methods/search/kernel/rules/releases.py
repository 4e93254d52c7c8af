"""The rule that a trip leaves only when all that it carries is released.

In the scenarios of `lookahead`, some stops must also leave before the next decision. A trip that has one of them, and a
parcel that is released only then, is held until the day ends. That makes it late.
"""

import math

from ..core.draft import begin_draft, copy_visit
from ..core.jit import compiled, inlined
from ..core.layout import NONE, START, STOP, Day, State
from ..core.routes import vehicle_of
from ..core.schedule import push_back, push_forward
from ..core.undo_log import edit


@compiled
def last_release(s: State, day: Day, after: int, until: int) -> float:
    """When all is released for the stops after one node of a trip, up to another or else to the trip's end."""
    release = vehicle_of(s, day, after).start
    while after != until and s.nodes[s.nodes[after].after].kind == STOP:
        after = s.nodes[after].after
        release, courier = max(release, day.customers[after].release), s.nodes[after].first_parcel
        while courier != NONE:
            release, courier = max(release, s.nodes[courier].arrival), s.nodes[courier].next_parcel
    return release


@inlined
def misses_decision(s: State, day: Day, customer: int, trip: int) -> bool:
    """Whether one of a stop and a trip must leave before the next decision, and the other cannot."""
    wants, opening = day.customers[customer], s.nodes[trip]
    return (wants.leaves_now & (opening.departure >= day.next_decision)) | (
        opening.leaves_now & (wants.release >= day.next_decision)
    )


@compiled
def _mark_leaving_now(s: State, day: Day, trip: int) -> bool:
    """Renew and return whether a trip has a stop that must leave before the next decision."""
    stop, found = s.nodes[trip].after, False
    while s.nodes[stop].kind == STOP and not found:
        stop, found = s.nodes[stop].after, day.customers[stop].leaves_now
    if found != s.nodes[trip].leaves_now:
        edit(s, trip).leaves_now = found
    return found


@compiled
def hold_trip(s: State, day: Day, trip: int) -> None:
    """Renew when a trip may leave, and the times that follow from it."""
    release = last_release(s, day, trip, NONE)
    if day.next_decision < math.inf and _mark_leaving_now(s, day, trip) and release >= day.next_decision:
        release = max(release, day.closes)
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
def draft_until(s: State, index: int, release: float) -> None:
    """Begin a draft whose next visit follows a node, if that node's trip could leave at `release`."""
    trip = s.nodes[index].trip
    if release == s.nodes[trip].floor:
        begin_draft(s, index)
        return
    begin_draft(s, NONE if s.nodes[trip].kind == START else s.nodes[trip].before)
    copy_visit(s, s.nodes[trip])
    s.draft.visits[0].floor = release
    while trip != index:
        trip = s.nodes[trip].after
        copy_visit(s, s.nodes[trip])
