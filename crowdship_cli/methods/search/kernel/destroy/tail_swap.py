"""The destroy operator by which two trucks exchange the rest of their days (2-opt*)."""

from ..core.jit import compiled
from ..core.layout import END, NONE, RELOAD, START, STOP, Day, State
from ..core.rng import below, happens
from ..core.routes import drop_if_empty, has_departed, join, recount_truck, truck_of
from .removal import last_stop, random_node, take_out_misfits
from .string_removal import longest_string, take_out_string

_MOST_PASSED_OVER = 8


@compiled
def swap_tails(s: State, day: Day, wanted: int) -> None:
    """Cut two routes at close stops, at one time or at the depot, swap their tails, and ruin around the joints."""
    stop = random_node(s, day, STOP)
    other = _near_stop_of_another_truck(s, day, stop) if stop != NONE and s.out_count == 0 else NONE
    if other == NONE:
        return
    if happens(s, 0.5):
        one, partner = _joints_at_depot(s, s.nodes[stop].trip, other)
    else:
        one = stop
        partner = _node_at(s, other, s.nodes[stop].departure) if happens(s, 0.5) else s.nodes[other].before
    beside = partner if s.nodes[partner].kind == STOP else s.nodes[partner].after
    if _swap_after(s, day, one, partner):
        longest = max(longest_string(s, day, wanted) // 2, 1)
        take_out_string(s, day, stop, longest)
        take_out_string(s, day, beside, longest)


@compiled
def _near_stop_of_another_truck(s: State, day: Day, stop: int) -> int:
    for rank in range(1 + below(s, _MOST_PASSED_OVER), day.neighbours):
        other = day.customers[stop].nearest[rank]
        if s.nodes[other].kind == STOP and truck_of(s, other) != truck_of(s, stop):
            return other
    return NONE


@compiled
def _node_at(s: State, index: int, time: float) -> int:
    """The last node of this one's route that the truck has left by then, or else its start."""
    while s.nodes[index].departure > time and s.nodes[index].kind != START:
        index = s.nodes[index].before
    while s.nodes[s.nodes[index].after].kind != END and s.nodes[s.nodes[index].after].departure <= time:
        index = s.nodes[index].after
    return index


@compiled
def _joints_at_depot(s: State, trip: int, other: int) -> tuple[int, int]:
    """Where to cut so that this trip, and all after it, begin at the other's closest visit to the depot in time."""
    time = s.nodes[trip].departure
    earlier = int(s.nodes[_node_at(s, other, time)].trip)
    later = int(s.nodes[last_stop(s, earlier)].after)
    if s.nodes[later].kind != END:
        return trip, later if s.nodes[later].departure - time < time - s.nodes[earlier].departure else earlier
    if time > s.nodes[later].arrival and s.nodes[trip].kind == RELOAD:
        return s.nodes[trip].before, s.nodes[later].before
    return trip, earlier


@compiled
def _trips_up_to(s: State, index: int) -> int:
    trips, trip = 1, s.nodes[index].trip
    while s.nodes[trip].kind != START:
        trips, trip = trips + 1, s.nodes[s.nodes[trip].before].trip
    return trips


@compiled
def _swap_after(s: State, day: Day, one: int, other: int) -> bool:
    """Exchange all that follows two nodes of different trucks, unless one would then make too many trips."""
    if has_departed(s, day, one) or has_departed(s, day, other):
        return False
    truck, other_truck = truck_of(s, one), truck_of(s, other)
    gained = _trips_up_to(s, one) - _trips_up_to(s, other)
    most, other_most = day.types[s.nodes[one].type].max_trips, day.types[s.nodes[other].type].max_trips
    if s.nodes[other_truck].trips + gained > most or s.nodes[truck].trips - gained > other_most:
        return False
    tail, other_tail = s.nodes[one].after, s.nodes[other].after
    join(s, day, one, other_tail)
    join(s, day, other, tail)
    recount_truck(s, day, truck)
    recount_truck(s, day, other_truck)
    drop_if_empty(s, day, s.nodes[one].trip)
    drop_if_empty(s, day, s.nodes[other].trip)
    take_out_misfits(s, day, truck)
    take_out_misfits(s, day, other_truck)
    return True
