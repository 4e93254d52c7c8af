"""The limit on a truck's shift, and the driver's pay for it.

Each node is labelled with the segments before and after it, so that a draft's shift follows in constant time. Labels
are no part of the plan: an undo only marks them as stale.
"""

from ..core.draft import extended
from ..core.jit import compiled, inlined
from ..core.layout import END, NONE, ON_TIME, START, Day, State, TruckType
from ..core.routes import vehicle_of
from ..core.schedule import set_late
from ..core.segments import Segment, concatenate, duration, load_segment, no_visit, store_segment, visit
from ..core.undo_log import edit


@inlined
def overtime(vehicle: TruckType, shift: float) -> float:
    return shift - vehicle.max_shift if shift > vehicle.max_shift + ON_TIME else 0.0


@inlined
def day_cost(s: State, vehicle: TruckType, whole: Segment) -> float:
    """The driver's pay for a truck's whole day, and the penalty for its lateness and overtime."""
    return vehicle.minute_cost * duration(whole) + s.lateness.price * (whole.warp + overtime(vehicle, duration(whole)))


@compiled
def label_truck(s: State, day: Day, truck: int) -> None:
    index, segment, minutes = truck, no_visit(), 0.0
    while True:
        node = s.nodes[index]
        segment = concatenate(segment, minutes, visit(node.service, node.limit, node.floor))
        store_segment(s.labels[index].prefix, segment)
        if node.kind == END:
            break
        index, minutes = node.after, node.leg_time
    store_segment(s.labels[truck].whole, segment)
    segment, minutes = no_visit(), 0.0
    while s.nodes[index].kind != START:
        node = s.nodes[index]
        segment = concatenate(visit(node.service, node.limit, node.floor), minutes, segment)
        store_segment(s.labels[index].suffix, segment)
        index, minutes = node.before, s.nodes[node.before].leg_time
    s.labelled[truck] = True


@compiled
def measure_shift(s: State, day: Day, truck: int) -> None:
    """Renew a truck's shift, its pay and its overtime, which counts as lateness at its start."""
    label_truck(s, day, truck)
    start, vehicle, shift = edit(s, truck), vehicle_of(s, day, truck), duration(load_segment(s.labels[truck].whole))
    s.totals.drivers += vehicle.minute_cost * (shift - start.shift)
    start.shift = shift
    set_late(s, start, overtime(vehicle, shift))


@inlined
def shift_price(s: State, day: Day, truck: int, before: int) -> float:
    """What the draft, followed by the node `before`, adds to the cost of a truck's day."""
    if not s.labelled[truck]:
        label_truck(s, day, truck)
    head = load_segment(s.labels[s.draft.after].prefix) if s.draft.after != NONE else no_visit()
    whole = concatenate(extended(s, head, s.draft.count), s.draft.minutes, load_segment(s.labels[before].suffix))
    vehicle = vehicle_of(s, day, truck)
    return day_cost(s, vehicle, whole) - day_cost(s, vehicle, load_segment(s.labels[truck].whole))
