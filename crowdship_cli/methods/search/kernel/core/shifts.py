"""The limit on a truck's shift, and the driver's pay for it.

The shortest shift is the longer of two times: the day without any waiting, and that from the latest start to the
earliest end. With the minutes that are `busy` before each node, a change is priced in constant time, as when
time-window segments are concatenated (Vidal, Crainic, Gendreau and Prins, 2013).
"""

from .layout import END, ON_TIME, Day, State
from .ledger import edit
from .marks import compiled, inlined
from .routes import truck_of
from .schedule import latest_departure, set_late


@inlined
def _bounds(s: State, truck: int) -> tuple[float, float, float]:
    """A truck's busy minutes, its latest start and its earliest end."""
    start = s.nodes[truck]
    end = s.nodes[start.end]
    return end.busy - end.late, latest_departure(s, start), end.arrival - end.late


@compiled
def measure_shift(s: State, day: Day, truck: int) -> None:
    """Once a truck's times are right."""
    index, busy = truck, 0.0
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
    s.totals.shifts += shift - start.shift
    start.shift = shift
    set_late(s, start, shift - day.max_shift if shift > day.max_shift + ON_TIME else 0.0)


@inlined
def shift_cost(s: State, day: Day, minutes: float) -> float:
    return day.minute_cost * minutes + s.lateness.price * max(minutes - day.max_shift - ON_TIME, 0.0)


@inlined
def shift_price(s: State, day: Day, index: int, added: float, leaves_by: float, arrives: float) -> float:
    """Of more minutes just after a node, by which the truck must leave it sooner and reaches the next one later."""
    node = s.nodes[index]
    following = s.nodes[node.after]
    busy, begins, ends = _bounds(s, truck_of(s, index))
    new_begins = min(begins, max(leaves_by, node.departure) - (following.busy - node.leg_time))
    new_ends = max(ends, min(arrives, following.latest) + busy - following.busy)
    return shift_cost(s, day, max(busy + added, new_ends - new_begins)) - shift_cost(s, day, max(busy, ends - begins))
