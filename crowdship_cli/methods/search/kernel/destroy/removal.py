"""What every destroy operator is made of: picking nodes, walking routes and taking customers out."""

from ..core.jit import compiled, inlined
from ..core.layout import COURIER, NONE, OUT, RELOAD, STOP, UNSERVED, Day, State
from ..core.objective import reconsider
from ..core.rng import below
from ..core.routes import drop_stop
from ..core.schedule import mark_dirty
from ..rules.couriers import dismiss


@inlined
def _list_as_out(s: State, customer: int) -> None:
    s.out[s.out_count] = customer
    s.out_count += 1


@compiled
def take_out_parcels(s: State, day: Day, stop: int) -> None:
    while s.nodes[stop].first_parcel != NONE:
        _list_as_out(s, s.nodes[stop].first_parcel)
        dismiss(s, day, s.nodes[stop].first_parcel)


@compiled
def take_out(s: State, day: Day, customer: int) -> None:
    """Unserve a customer, and those whose couriers pick up there. Passes over NONE, and whoever is out or has left."""
    node = s.nodes[customer]
    if node.kind == OUT or day.customers[customer].departed:
        return
    _list_as_out(s, customer)
    if node.kind == UNSERVED:
        reconsider(s, day, customer)
    elif node.kind == COURIER:
        dismiss(s, day, customer)
        mark_dirty(s, node.pickup)
    else:
        take_out_parcels(s, day, customer)
        drop_stop(s, day, customer)


@compiled
def random_node(s: State, day: Day, kind: int) -> int:
    """A node of this kind, or NONE."""
    first, count = (1, day.size) if kind <= STOP else (day.size + 1, s.node_count - day.size - 1)
    for _ in range(min(count, 16)):
        index = first + below(s, count)
        if s.nodes[index].kind == kind:
            return index
    offset = below(s, count)
    for step in range(count):
        index = first + (offset + step) % count
        if s.nodes[index].kind == kind:
            return index
    return NONE


@inlined
def next_stop(s: State, index: int) -> int:
    """The truck's next customer, past any reload, or NONE."""
    index = s.nodes[index].after
    if s.nodes[index].kind == RELOAD:
        index = s.nodes[index].after
    return index if s.nodes[index].kind == STOP else NONE


@inlined
def previous_stop(s: State, index: int) -> int:
    index = s.nodes[index].before
    if s.nodes[index].kind == RELOAD:
        index = s.nodes[index].before
    return index if s.nodes[index].kind == STOP else NONE


@inlined
def last_stop(s: State, trip: int) -> int:
    while s.nodes[s.nodes[trip].after].kind == STOP:
        trip = s.nodes[trip].after
    return trip


@compiled
def count_stops(s: State, truck: int) -> int:
    count, stop = 0, next_stop(s, truck)
    while stop != NONE:
        count, stop = count + 1, next_stop(s, stop)
    return count


@compiled
def take_out_run(s: State, day: Day, stop: int, length: int) -> int:
    """Take out up to so many stops in a row. Returns the stop after them, or NONE."""
    for _ in range(length):
        if stop == NONE:
            break
        following = next_stop(s, stop)
        take_out(s, day, stop)
        stop = following
    return stop
