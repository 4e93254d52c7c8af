"""What every destroy operator is made of: picking nodes, walking routes and taking customers out."""

from ..core.jit import compiled, inlined
from ..core.layout import COURIER, DOOR, NONE, OUT, RELOAD, STOP, UNSERVED, Day, State
from ..core.objective import reconsider
from ..core.rng import below
from ..core.routes import drop_stop
from ..core.schedule import mark_dirty
from ..rules.couriers import attach, dismiss
from ..rules.rides import list_doors, measure_ride, suits_period


@inlined
def _list_as_out(s: State, customer: int) -> None:
    s.out[s.out_count] = customer
    s.out_count += 1


@compiled
def _take_out_ride(s: State, day: Day, door: int) -> None:
    dismiss(s, day, door)
    while door != NONE:
        _list_as_out(s, door)
        door = s.nodes[door].after


@compiled
def take_out_parcels(s: State, day: Day, stop: int) -> None:
    while s.nodes[stop].first_parcel != NONE:
        _take_out_ride(s, day, s.nodes[stop].first_parcel)


@compiled
def _take_off_ride(s: State, day: Day, customer: int) -> None:
    """The ride goes on without this customer. If that breaks one of its rules, all its customers come out."""
    first = s.nodes[customer].before
    courier = s.nodes[first]
    mark_dirty(s, courier.pickup)
    if courier.trips > 1:
        list_doors(s, day, first, customer, NONE, 0)
        if measure_ride(s, day, courier.pickup, courier.place) and suits_period(s, day, courier.period):
            _list_as_out(s, customer)
            dismiss(s, day, first)
            attach(s, day, s.ride.pickup, courier.period, False)
            return
    _take_out_ride(s, day, first)


@compiled
def take_out(s: State, day: Day, customer: int) -> None:
    """Unserve a customer, and those whose couriers pick up there. Passes over NONE, and whoever is out or an anchor."""
    node = s.nodes[customer]
    if node.kind == OUT or day.customers[customer].anchor == customer:
        return
    if DOOR <= node.kind <= COURIER:
        _take_off_ride(s, day, customer)
        return
    _list_as_out(s, customer)
    if node.kind == UNSERVED:
        reconsider(s, day, customer)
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


@compiled
def take_out_misfits(s: State, day: Day, truck: int) -> None:
    """Take out what a truck may not carry, after stops have come to it from a truck of another type."""
    truck_type = s.nodes[truck].type
    stop = next_stop(s, truck) if day.restricted and s.nodes[truck].kind != OUT else NONE
    while stop != NONE:
        following, courier = next_stop(s, stop), s.nodes[stop].first_parcel
        while courier != NONE:
            door, next_courier = courier, s.nodes[courier].next_parcel
            while door != NONE and day.customers[door].allowed[truck_type]:
                door = s.nodes[door].after
            if door != NONE:
                _take_out_ride(s, day, courier)
            courier = next_courier
        if not day.customers[stop].allowed[truck_type]:
            take_out(s, day, stop)
        stop = following
