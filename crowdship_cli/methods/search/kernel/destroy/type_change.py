"""The destroy operator that gives a truck's whole day to another type, and so perhaps to another depot."""

from ..core.fleet import count_truck, is_available
from ..core.jit import compiled
from ..core.layout import NONE, START, STOP, Day, State
from ..core.rng import below, happens
from ..core.routes import has_departed, recount_truck, set_type, truck_of
from .removal import next_stop, random_node, take_out, take_out_misfits
from .string_removal import strings_near

_TRIES = 4
_EXCHANGES, _SHEDS_OVERLOAD = 0.3, 0.7


@compiled
def change_type(s: State, day: Day, wanted: int) -> None:
    """Give a random stop's truck a spare truck's type, or exchange types with another truck. Then ruin around it.

    What the new type may not carry comes out, and mostly what it has no room for.
    """
    stop = random_node(s, day, STOP)
    if stop == NONE or s.out_count > 0 or has_departed(s, day, truck_of(s, stop)):
        return
    truck, old = truck_of(s, stop), s.nodes[stop].type
    for _ in range(_TRIES):
        new, other = below(s, day.type_count), NONE
        if not is_available(s, new) or happens(s, _EXCHANGES):
            other = random_node(s, day, START)
            new = s.nodes[other].type
            if has_departed(s, day, other) or s.nodes[other].trips > day.types[old].max_trips:
                continue
        if new != old and day.customers[stop].allowed[new] and s.nodes[truck].trips <= day.types[new].max_trips:
            _convert(s, day, truck, new, stop)
            if other != NONE:
                _convert(s, day, other, old, next_stop(s, other))
            strings_near(s, day, stop, s.out_count + wanted)
            return


@compiled
def _convert(s: State, day: Day, truck: int, truck_type: int, centre: int) -> None:
    count_truck(s, day, s.nodes[truck].type, -1)
    count_truck(s, day, truck_type, 1)
    set_type(s, day, truck, truck_type)
    recount_truck(s, day, truck)
    take_out_misfits(s, day, truck)
    for rank in range(day.neighbours if happens(s, _SHEDS_OVERLOAD) else 0):
        stop = day.customers[centre].closest[rank]
        opening = s.nodes[s.nodes[stop].trip]
        if s.nodes[stop].kind == STOP and opening.truck == truck and max(opening.load, opening.volume) > 0:
            take_out(s, day, stop)
