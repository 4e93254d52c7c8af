"""The limit on a truck's shift, and the driver's pay for it.

Each node is labelled with the segments before and after it, so that a draft's shift follows in constant time. Labels
are no part of the plan: an undo only marks them as stale.
"""

import math

from ..core.draft import extended, label
from ..core.jit import compiled, inlined
from ..core.layout import END, NONE, ON_TIME, START, Day, State, TruckType
from ..core.routes import vehicle_of
from ..core.schedule import set_late
from ..core.segments import Segment, concatenate, duration, load_segment, no_visit, store_segment, visit
from ..core.undo_log import edit
from .breaks import least_with_break, overtime, with_break


@inlined
def _day_cost(s: State, vehicle: TruckType, whole: Segment) -> float:
    """The driver's pay for a truck's whole day, and the penalty for its lateness and overtime."""
    return vehicle.minute_cost * duration(whole) + s.lateness.price * (whole.warp + overtime(vehicle, duration(whole)))


@compiled
def _label_truck(s: State, day: Day, truck: int, first: int, last: int) -> float:
    """Renew the labels after a change from one node to another. Returns the lateness that the break adds."""
    index, whole, minutes, vehicle = truck, no_visit(), 0.0, vehicle_of(s, day, truck)
    if s.labelled[truck] and first != truck:
        before = s.nodes[first].before
        index, whole, minutes = first, load_segment(label(s, before).prefix), s.nodes[before].leg_time
    while True:
        node = s.nodes[index]
        whole = concatenate(whole, minutes, visit(node.service, node.limit, node.floor))
        store_segment(label(s, index).prefix, whole)
        if node.kind == END:
            break
        index, minutes = node.after, node.leg_time
    segment, minutes = no_visit(), 0.0
    if s.labelled[truck]:
        index, segment, minutes = last, load_segment(label(s, s.nodes[last].after).suffix), s.nodes[last].leg_time
    while s.nodes[index].kind != START:
        node = s.nodes[index]
        segment = concatenate(visit(node.service, node.limit, node.floor), minutes, segment)
        store_segment(label(s, index).suffix, segment)
        index, minutes = node.before, s.nodes[node.before].leg_time
    segment = with_break(s, vehicle, 0, truck, whole) if vehicle.break_length > 0 else whole
    store_segment(label(s, truck).suffix, segment)
    s.labelled[truck] = True
    return segment.warp - whole.warp if segment.warp > whole.warp + ON_TIME / 2 else 0.0


@compiled
def measure_shift(s: State, day: Day, truck: int, first: int, last: int) -> None:
    """Renew a truck's shift and its pay. Overtime, and what its break makes late, count as lateness at its start.

    Unless its labels are marked as stale, only the nodes from `first` to `last` may have changed.
    """
    late = _label_truck(s, day, truck, first, last)
    start, vehicle, shift = edit(s, truck), vehicle_of(s, day, truck), duration(load_segment(label(s, truck).suffix))
    s.totals.drivers += vehicle.minute_cost * (shift - start.latest)
    start.latest, start.arrival = shift, shift - label(s, truck).suffix.busy
    set_late(s, start, late + overtime(vehicle, shift))


@inlined
def least_shift_price(s: State, day: Day, truck: int, minutes: float) -> float:
    """A quick lower bound on what so many more minutes of work add to the cost of a truck's day."""
    start, vehicle = s.nodes[truck], vehicle_of(s, day, truck)
    longer = max(minutes - start.arrival, 0.0)
    over = min(overtime(vehicle, start.latest + longer), longer)
    return vehicle.minute_cost * longer + s.lateness.price * over


@compiled
def shift_price(s: State, day: Day, vehicle: TruckType, truck: int, gap: int) -> float:
    """What the draft adds to the cost of a truck's day, which goes on after the node `gap`. A new truck is NONE."""
    if truck != NONE and not s.labelled[truck]:
        _label_truck(s, day, truck, truck, truck)
    whole = extended(
        s, load_segment(label(s, s.draft.after).prefix) if s.draft.after != NONE else no_visit(), s.draft.count
    )
    before = 0.0
    if truck != NONE:
        whole = concatenate(whole, s.draft.minutes, load_segment(label(s, s.nodes[gap].after).suffix))
        before = _day_cost(s, vehicle, load_segment(label(s, truck).suffix))
    if vehicle.break_length > 0:
        if _day_cost(s, vehicle, least_with_break(vehicle, whole)) - before >= s.draft.allowance:
            return math.inf
        whole = with_break(s, vehicle, s.draft.count, gap, whole)
    return _day_cost(s, vehicle, whole) - before
