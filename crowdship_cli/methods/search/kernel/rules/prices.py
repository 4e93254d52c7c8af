"""What an offer costs in time where parcels are released, handovers take time or shifts matter."""

import math

from ..core.draft import add_visit, begin_draft, copy_visit, extended
from ..core.jit import compiled, inlined
from ..core.layout import AFTER_RELOAD, END, IN_TRIP, NONE, RELOAD, START, STOP, THEN_RELOAD, Day, State, TruckType
from ..core.lookups import leg, leg_into, margin_at
from ..core.routes import truck_of, vehicle_of
from ..core.segments import Segment, concatenate, no_visit, visit
from .releases import draft_until, last_release
from .shifts import shift_price


@inlined
def _departure(s: State) -> Segment:
    """The route before the draft, as far as it bears on lateness."""
    return visit(0.0, math.inf, s.nodes[s.draft.after].departure) if s.draft.after != NONE else no_visit()


@compiled
def _draft_price(s: State, day: Day, replaced: int) -> float:
    """What the draft adds in lateness and pay. The route goes on with the node after `replaced`."""
    following = s.nodes[s.nodes[replaced].after]
    if day.shifts:
        return shift_price(s, day, vehicle_of(s, day, replaced), truck_of(s, replaced), replaced)
    rest = visit(0.0, following.latest, -math.inf)
    late = concatenate(extended(s, _departure(s), s.draft.count), s.draft.minutes, rest).warp
    return s.lateness.price * (late - s.draft.late - max(following.arrival - following.latest, 0.0))


@compiled
def stop_price(s: State, day: Day, customer: int, way: int, index: int, allowance: float) -> float:
    """The cost in time of a stop after a node, with the reload before or after it that the way calls for."""
    wants, previous = day.customers[customer], s.nodes[index]
    vehicle, origin, destination = day.types[previous.type], previous.place, s.nodes[previous.after].place
    ahead = behind = s.nodes[previous.trip].floor
    if day.releases and way != IN_TRIP:
        ahead, behind = last_release(s, day, previous.trip, index), last_release(s, day, index, NONE)
    draft_until(s, index, ahead if way == AFTER_RELOAD else max(ahead, wants.release))
    s.draft.allowance = allowance
    if way == AFTER_RELOAD:
        s.draft.minutes, origin = leg_into(day, vehicle, vehicle.depot, origin).time, vehicle.depot
        add_visit(s, RELOAD, NONE, vehicle.reload_time, math.inf, max(behind, wants.release), 0.0)
    s.draft.minutes = leg_into(day, vehicle, customer, origin).time
    onward = leg(day, vehicle, customer, vehicle.depot if way == THEN_RELOAD else destination).time
    add_visit(s, STOP, customer, wants.service, wants.due, wants.ready + wants.service, onward)
    if way == THEN_RELOAD:
        add_visit(
            s, RELOAD, NONE, vehicle.reload_time, math.inf, behind, leg(day, vehicle, vehicle.depot, destination).time
        )
    return _draft_price(s, day, index)


@compiled
def new_truck_price(s: State, day: Day, vehicle: TruckType, customer: int) -> float:
    """The cost in time of a truck that serves one customer."""
    wants, depot = day.customers[customer], vehicle.depot
    begin_draft(s, NONE)
    add_visit(s, START, NONE, 0.0, math.inf, max(wants.release, vehicle.start), leg(day, vehicle, depot, customer).time)
    home = leg(day, vehicle, customer, depot).time
    add_visit(s, STOP, customer, wants.service, wants.due, wants.ready + wants.service, home)
    add_visit(s, END, NONE, 0.0, vehicle.end, -math.inf, 0.0)
    return shift_price(s, day, vehicle, NONE, NONE)


@compiled
def draft_handover(s: State, day: Day, pickup: int, release: float, minutes: float) -> float:
    """Draft a stop that takes so many minutes more, for a parcel with this release. Returns the truck's arrival."""
    stop = s.nodes[pickup]
    draft_until(s, stop.before, max(s.nodes[stop.trip].floor, release))
    arrival = extended(s, _departure(s), s.draft.count).earliest + s.draft.minutes
    copy_visit(s, stop)
    s.draft.visits[s.draft.count - 1].service += minutes
    return min(arrival, stop.limit)


@inlined
def bounded_price(s: State, day: Day, pickup: int, limit: float, floor: float) -> float:
    """The cost in time of the drafted stop, if the truck must come by `limit` and stay until `floor`."""
    drafted = s.draft.visits[s.draft.count - 1]
    drafted.limit, drafted.floor = limit, floor
    return _draft_price(s, day, pickup)


@inlined
def handover_price(s: State, day: Day, pickup: int, deadline: float, earliest: float) -> float:
    """The cost in time of the drafted stop, with one more handover between these two moments."""
    stop = s.nodes[pickup]
    return bounded_price(s, day, pickup, min(stop.limit, deadline - margin_at(day, pickup)), max(stop.floor, earliest))
