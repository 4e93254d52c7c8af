"""The driver's break.

A break is no node of a route, so the schedule's times are those of a day without one. It is placed anew, in the best
of its possible places, whenever a truck's day is measured or an offer is priced.
"""

import math

from ..core.draft import drafted_visit, label
from ..core.jit import compiled, inlined
from ..core.layout import END, NONE, ON_TIME, RELOAD, START, STOP, State, TruckType
from ..core.segments import Segment, concatenate, duration, load_segment, no_visit, store_segment, visit


@inlined
def overtime(vehicle: TruckType, shift: float) -> float:
    return shift - vehicle.max_shift if shift > vehicle.max_shift + ON_TIME else 0.0


@inlined
def _lateness(vehicle: TruckType, whole: Segment) -> float:
    return whole.warp + overtime(vehicle, duration(whole))


@inlined
def _better(vehicle: TruckType, best: Segment, other: Segment) -> Segment:
    """The day that is less late, and of equals the shorter."""
    gain = _lateness(vehicle, best) - _lateness(vehicle, other)
    return other if gain > ON_TIME or (gain > -ON_TIME and duration(other) < duration(best)) else best


@inlined
def _too_early(vehicle: TruckType, behind: Segment) -> bool:
    """Whether a break before this segment would be so far from its window that it is not worth pricing."""
    return behind.latest < vehicle.break_over - vehicle.break_length


@inlined
def _too_late(vehicle: TruckType, ahead: Segment) -> bool:
    return ahead.earliest > vehicle.break_by + vehicle.break_length


@inlined
def _rest_between(
    vehicle: TruckType, best: Segment, ahead: Segment, drive: float, reloads: bool, behind: Segment
) -> Segment:
    """The better of a day and the same with a break straight after a stop, or at the depot if a reload follows."""
    if _too_late(vehicle, ahead) or _too_early(vehicle, behind):
        return best
    rest = visit(vehicle.break_length, vehicle.break_by, vehicle.break_over)
    best = _better(vehicle, best, concatenate(concatenate(ahead, 0.0, rest), drive, behind))
    if reloads:
        best = _better(vehicle, best, concatenate(concatenate(ahead, drive, rest), 0.0, behind))
    return best


@inlined
def least_with_break(vehicle: TruckType, whole: Segment) -> Segment:
    """A day as short and as punctual as this one could be once it has a break, if it surely needs one."""
    needs_one = (
        whole.earliest > vehicle.break_by + vehicle.break_length
        and whole.latest < vehicle.break_over - vehicle.break_length
    )
    return Segment(whole.busy + needs_one * vehicle.break_length, whole.latest, whole.earliest, whole.warp)


@compiled
def with_break(s: State, vehicle: TruckType, count: int, gap: int, whole: Segment) -> Segment:
    """A truck's whole day with its break in the best place, or without one if it can end early or begin late.

    `whole` is that day without a break. It has the draft's first `count` visits, in place of the leg after the node
    `gap`. With a count of 0, it is the route as it stands, and `gap` is its start. A new truck has NONE for it.
    """
    early = concatenate(whole, 0.0, visit(0.0, vehicle.break_by, -math.inf))
    best = _better(vehicle, early, concatenate(visit(0.0, math.inf, vehicle.break_over), 0.0, whole))
    if best.warp <= whole.warp:
        return best
    ideal = Segment(whole.busy + vehicle.break_length, whole.latest, whole.earliest, whole.warp)
    least_late, on_time = whole.warp + ON_TIME, whole.warp == 0  # only then do times rise along the route
    shortest = duration(ideal) + ON_TIME if vehicle.minute_cost > 0 else math.inf

    after, following = (s.draft.after if count else gap), (s.nodes[gap].after if gap != NONE else NONE)
    minutes = s.draft.minutes if count else s.nodes[gap].leg_time
    behind = load_segment(label(s, following).suffix) if gap != NONE else no_visit()
    drive, kind = minutes, s.nodes[following].kind
    for number in range(count - 1, -1, -1):
        entry = s.draft.visits[number]
        store_segment(entry.behind, behind)
        entry.onward, entry.reloads = drive, kind == RELOAD
        behind, drive, kind = concatenate(drafted_visit(s, number), drive, behind), entry.drive, entry.kind

    index = after
    while index != NONE and s.nodes[index].kind != START:  # back from the draft
        node = s.nodes[index]
        if node.kind == STOP:
            ahead = load_segment(label(s, index).prefix)
            best = _rest_between(vehicle, best, ahead, drive, kind == RELOAD, behind)
        if (on_time and _too_early(vehicle, behind)) or (
            _lateness(vehicle, best) <= least_late and duration(best) <= shortest
        ):
            break
        behind = concatenate(visit(node.service, node.limit, node.floor), drive, behind)
        index, drive, kind = node.before, s.nodes[node.before].leg_time, node.kind

    ahead = load_segment(label(s, after).prefix) if after != NONE else no_visit()
    for number in range(count):  # through the draft
        entry = s.draft.visits[number]
        ahead = concatenate(ahead, entry.drive, drafted_visit(s, number))
        if entry.kind == STOP:
            behind = load_segment(entry.behind)
            best = _rest_between(vehicle, best, ahead, entry.onward, entry.reloads, behind)

    index = following
    while index != NONE and s.nodes[index].kind != END:  # and on from it
        if (on_time and _too_late(vehicle, ahead)) or (
            _lateness(vehicle, best) <= least_late and duration(best) <= shortest
        ):
            break
        node = s.nodes[index]
        ahead, minutes = concatenate(ahead, minutes, visit(node.service, node.limit, node.floor)), node.leg_time
        if node.kind == STOP:
            behind = load_segment(label(s, node.after).suffix)
            best = _rest_between(vehicle, best, ahead, minutes, s.nodes[node.after].kind == RELOAD, behind)
        index = node.after
    return best
