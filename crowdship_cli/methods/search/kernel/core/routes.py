"""Edits to the trucks' routes. They keep costs and loads right, and leave the times to `schedule`."""

import math

from .fleet import count_truck
from .jit import compiled, inlined
from .layout import END, NONE, OUT, RELOAD, START, STOP, Day, State, TruckType
from .lookups import leg
from .schedule import mark_dirty, set_late
from .undo_log import edit

_UNSET = 1e18  # a time that no real one equals, so that a change never stops spreading at a new node


@compiled
def link(s: State, day: Day, first: int, second: int) -> None:
    origin, destination = edit(s, first), edit(s, second)
    way = leg(day, day.types[origin.type], origin.place, destination.place)
    s.totals.travel += way.cost - origin.leg_cost
    origin.after, origin.leg_cost, origin.leg_time = second, way.cost, way.time
    destination.before = first


@compiled
def join(s: State, day: Day, first: int, second: int) -> None:
    """Link two nodes, and leave their times for `update_dirty`."""
    link(s, day, first, second)
    mark_dirty(s, first)
    mark_dirty(s, second)


@inlined
def link_after(s: State, day: Day, previous: int, index: int) -> None:
    link(s, day, index, s.nodes[previous].after)
    link(s, day, previous, index)


@inlined
def overload(load: float, volume: float) -> float:
    """For a load and a volume less the truck's limits, as a node that opens a trip holds them."""
    return max(load, 0.0) + max(volume, 0.0)


@inlined
def add_load(s: State, trip: int, load: float, volume: float) -> None:
    """Put more on board a trip, or with negative amounts less."""
    opening = edit(s, trip)
    s.totals.overload -= overload(opening.load, opening.volume)
    opening.load += load
    opening.volume += volume
    s.totals.overload += overload(opening.load, opening.volume)


@compiled
def _clear_accounts(s: State, day: Day, index: int) -> None:
    """Take a node's overload, lateness and pay out of the totals."""
    node = edit(s, index)
    if node.kind >= START:
        add_load(s, index, -node.load, -node.volume)
        s.totals.overload -= max(node.excess, 0.0)
        s.totals.drivers -= day.types[node.type].minute_cost * node.latest if node.kind == START else 0.0
        node.excess = node.latest = 0.0
    set_late(s, node, 0.0)


@compiled
def retire(s: State, day: Day, index: int) -> None:
    """Take a node that is no longer linked out of the totals."""
    _clear_accounts(s, day, index)
    node = s.nodes[index]
    s.totals.travel -= node.leg_cost
    node.kind, node.leg_cost = OUT, 0.0


@compiled
def set_type(s: State, day: Day, index: int, truck_type: int) -> None:
    """Give a node to a type of truck. Its legs, its trip's load and its times are left to the caller."""
    _clear_accounts(s, day, index)
    node, vehicle = s.nodes[index], day.types[truck_type]
    node.type = truck_type
    if node.kind >= START:
        node.place, node.floor, node.load, node.volume = (
            vehicle.depot,
            vehicle.start,
            -vehicle.capacity,
            -vehicle.volume,
        )
        node.service = vehicle.reload_time if node.kind == RELOAD else 0.0
        node.limit = vehicle.end if node.kind == END else math.inf
        node.departure = vehicle.start if node.kind == START else -_UNSET
        node.latest = vehicle.end if node.kind == END else _UNSET if node.kind == RELOAD else 0.0


@compiled
def new_depot_visit(s: State, day: Day, kind: int, truck_type: int) -> int:
    index = day.size + 1
    while s.nodes[index].kind != OUT:
        index += 1
    s.node_count = max(s.node_count, index + 1)
    node = edit(s, index)
    node.kind, node.trip, node.after, node.latest = kind, index, NONE, 0.0
    set_type(s, day, index, truck_type)
    return index


@compiled
def add_truck(s: State, day: Day, truck_type: int) -> int:
    start = new_depot_visit(s, day, START, truck_type)
    link(s, day, start, new_depot_visit(s, day, END, truck_type))
    s.nodes[start].truck, s.nodes[start].trips = start, 1
    s.labelled[start] = False
    count_truck(s, day, truck_type, 1)
    s.totals.trips += 1
    return start


@compiled
def add_stop(s: State, day: Day, previous: int, customer: int) -> None:
    node, wants = edit(s, customer), day.customers[customer]
    node.kind, node.place, node.trip, node.first_parcel = STOP, customer, s.nodes[previous].trip, NONE
    node.type, node.load, node.volume, node.service = s.nodes[previous].type, wants.demand, wants.volume, wants.service
    node.limit, node.floor = wants.due, wants.ready + wants.service
    node.departure, node.latest = -_UNSET, _UNSET
    link_after(s, day, previous, customer)
    add_load(s, node.trip, wants.demand, wants.volume)


@compiled
def recount_trip(s: State, day: Day, trip: int) -> int:
    """Claim the stops that follow an opening, and add up their load. Returns the node that closes the trip."""
    opening, vehicle = s.nodes[trip], day.types[s.nodes[trip].type]
    load, volume, index = -vehicle.capacity - opening.load, -vehicle.volume - opening.volume, opening.after
    while s.nodes[index].kind == STOP:
        edit(s, index).trip = trip
        load, volume = load + s.nodes[index].load, volume + s.nodes[index].volume
        index = s.nodes[index].after
    add_load(s, trip, load, volume)
    return index


@inlined
def truck_of(s: State, index: int) -> int:
    return s.nodes[s.nodes[index].trip].truck


@inlined
def vehicle_of(s: State, day: Day, index: int) -> TruckType:
    """The type of the truck on whose route a node lies."""
    return day.types[s.nodes[index].type]


@inlined
def has_departed(s: State, day: Day, index: int) -> bool:
    """Whether the trip that a node opens or lies in has left already. It keeps its anchor and its parcels."""
    return day.movable < day.size and day.customers[s.nodes[s.nodes[s.nodes[index].trip].after].place].anchor != NONE


@compiled
def add_reload(s: State, day: Day, previous: int) -> int:
    reload, truck = new_depot_visit(s, day, RELOAD, s.nodes[previous].type), truck_of(s, previous)
    s.nodes[reload].truck = truck
    edit(s, truck).trips += 1
    s.totals.trips += 1
    link_after(s, day, previous, reload)
    recount_trip(s, day, s.nodes[previous].trip)
    recount_trip(s, day, reload)
    return reload


@compiled
def drop_reload(s: State, day: Day, reload: int) -> None:
    """Merge the trips on either side."""
    node = s.nodes[reload]
    edit(s, node.truck).trips -= 1
    s.totals.trips -= 1
    join(s, day, node.before, node.after)
    retire(s, day, reload)
    recount_trip(s, day, s.nodes[node.before].trip)


@compiled
def drop_if_empty(s: State, day: Day, trip: int) -> None:
    """Drop a trip that has no stops, and with its last trip the truck."""
    closing = s.nodes[trip].after
    if s.nodes[closing].kind == STOP:
        return
    if s.nodes[closing].kind == RELOAD:
        drop_reload(s, day, closing)
    elif s.nodes[trip].kind == RELOAD:
        drop_reload(s, day, trip)
    else:
        retire(s, day, trip)
        retire(s, day, closing)
        count_truck(s, day, s.nodes[trip].type, -1)
        s.totals.trips -= 1


@compiled
def drop_stop(s: State, day: Day, customer: int) -> None:
    """Drop a stop that has no handovers."""
    node = s.nodes[customer]
    join(s, day, node.before, node.after)
    add_load(s, node.trip, -node.load, -node.volume)
    retire(s, day, customer)
    drop_if_empty(s, day, node.trip)


@compiled
def recount_truck(s: State, day: Day, truck: int) -> None:
    """Claim the trips that follow a start, after whole stretches have changed trucks or types."""
    index, truck_type = truck, s.nodes[truck].type
    while day.type_count > 1 and s.nodes[index].kind != END:
        following = s.nodes[index].after
        if s.nodes[following].type != truck_type:
            set_type(s, day, following, truck_type)
        join(s, day, index, following)
        index = following
    trips, index = 0, truck
    while s.nodes[index].kind != END:
        edit(s, index).truck = truck
        trips += 1
        index = recount_trip(s, day, index)
    s.nodes[truck].trips = trips
