"""The limit on a truck's shift, and the driver's pay for it.

The shortest shift is the longer of two times: the day without any waiting, and that from the latest start to the
earliest end. With the minutes that are `busy` before each node, a change is priced in constant time, as when
time-window segments are concatenated (Vidal, Crainic, Gendreau and Prins, 2013).
"""

from ..core.jit import compiled, inlined
from ..core.layout import END, ON_TIME, Day, State, TruckType
from ..core.routes import truck_of, vehicle_of
from ..core.schedule import latest_departure, set_late
from ..core.undo_log import edit


@inlined
def _bounds(s: State, truck: int) -> tuple[float, float, float]:
    """A truck's busy minutes, its latest start and its earliest end."""
    start = s.nodes[truck]
    end = s.nodes[start.end]
    return end.busy - end.late, latest_departure(s, start), end.arrival - end.late


@compiled
def measure_shift(s: State, day: Day, truck: int) -> None:
    """Renew a truck's shift, its pay and what it passes the limit by. The truck's times must be right."""
    index, busy, vehicle = truck, 0.0, vehicle_of(s, day, truck)
    while True:
        node = s.nodes[index]
        if node.busy != busy:
            edit(s, index).busy = busy
        if node.kind == END:
            break
        busy += node.service + node.leg_time - node.late * (index != truck)
        index = node.after
    start = edit(s, truck)
    start.end = index
    busy, begins, ends = _bounds(s, truck)
    shift = max(busy, ends - begins)
    s.totals.drivers += vehicle.minute_cost * (shift - start.shift)
    start.shift = shift
    set_late(s, start, shift - vehicle.max_shift if shift > vehicle.max_shift + ON_TIME else 0.0)


@inlined
def shift_cost(s: State, vehicle: TruckType, minutes: float) -> float:
    return vehicle.minute_cost * minutes + s.lateness.price * max(minutes - vehicle.max_shift - ON_TIME, 0.0)


@inlined
def shift_price(s: State, day: Day, index: int, added: float, leaves_by: float, arrives: float) -> float:
    """What a detour just after a node adds to the cost of the shift.

    It takes `added` minutes, must begin by `leaves_by`, and reaches the next node no sooner than `arrives`.
    """
    node, vehicle = s.nodes[index], vehicle_of(s, day, index)
    following = s.nodes[node.after]
    busy, begins, ends = _bounds(s, truck_of(s, index))
    new_begins = min(begins, max(leaves_by, node.departure) - (following.busy - node.leg_time))
    new_ends = max(ends, min(arrives, following.latest) + busy - following.busy)
    before = shift_cost(s, vehicle, max(busy, ends - begins))
    return shift_cost(s, vehicle, max(busy + added, new_ends - new_begins)) - before
