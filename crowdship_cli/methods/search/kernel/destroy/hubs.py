"""The destroy operator that opens a hub: a stop near the depot, at which couriers take most of a truck's load.

The best plans have several. One pays only once it is full, so the other operators, which move a few customers at a
time, seldom make one.
"""

from ..core.jit import compiled
from ..core.layout import COURIER, DOOR, NONE, STOP, Day, State
from ..core.rng import below, happens
from .removal import random_node, take_out
from .string_removal import strings

_MOST_TRIED = 6
"""Places that are compared for a hub."""
_DISSOLVES_TRIP = 0.4
_LOAD, _MOST_EXTRA = 8, 3
"""How many customers come out around the stop, and then at most how many of the couriers' around the hub."""
_NEARBY = 24


@compiled
def open_hub(s: State, day: Day, wanted: int) -> None:
    """A random stop's trip or neighbours come out. So does a pickup for that stop, which the repair serves first."""
    stop = random_node(s, day, STOP)
    if stop == NONE or day.customers[stop].pickup_count == 0:
        strings(s, day, wanted)
        return
    hub, nearby = _near_depot(s, day, stop), min(_NEARBY, day.neighbours)
    if happens(s, _DISSOLVES_TRIP):
        stop = s.nodes[s.nodes[stop].trip].after
        while stop != NONE and s.out_count < _LOAD:
            following = s.nodes[stop].after if s.nodes[s.nodes[stop].after].kind == STOP else NONE
            take_out(s, day, stop)
            stop = following
    else:
        take_out(s, day, stop)
        for rank in range(1, nearby):
            other = day.customers[stop].nearest[rank]
            if s.out_count < _LOAD and s.nodes[other].first_parcel == NONE:
                take_out(s, day, other)
    take_out(s, day, hub)
    for _ in range(below(s, _MOST_EXTRA + 1)):
        other = day.customers[hub].closest[below(s, nearby)]
        if DOOR <= s.nodes[other].kind <= COURIER:
            take_out(s, day, other)
    s.style.hub = hub


@compiled
def _near_depot(s: State, day: Day, stop: int) -> int:
    """The place nearest to a depot, among a stop and a few of its possible pickups that have no couriers yet."""
    wants, hub = day.customers[stop], stop
    for _ in range(1 + below(s, _MOST_TRIED)):
        place = wants.pickups[below(s, wants.pickup_count)].place
        if s.nodes[place].first_parcel == NONE and day.customers[place].depot_cost < day.customers[hub].depot_cost:
            hub = place
    return hub
