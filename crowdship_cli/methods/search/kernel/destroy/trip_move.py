"""The destroy operator that moves a whole trip. It is also how a large fleet sheds trucks."""

import math

from ..core.jit import compiled
from ..core.layout import END, NONE, START, STOP, Day, State
from ..core.rng import below, happens, uniform
from ..core.routes import add_reload, drop_if_empty, has_departed, join, recount_truck, truck_of
from ..core.schedule import mark_dirty, span
from .removal import last_stop, random_node, take_out_misfits, take_out_parcels
from .string_removal import longest_string, take_out_string

_MOST_GAPS = 200
_NOISE = 0.1
"""On a gap's lateness, as a share of the trip's duration."""
_TRADES, _DROPS_HANDOVERS = 0.3, 0.5


@compiled
def move_trip(s: State, day: Day, wanted: int) -> None:
    """A random truck's trip goes to the gap in any truck's day that suits it best.

    If it would be late there, it may trade places with the trip beside the gap instead, and some of it comes out.
    """
    truck = trip = random_node(s, day, START) if s.out_count == 0 else NONE
    if truck == NONE or day.max_trips == 1:
        return
    for _ in range(below(s, s.nodes[truck].trips)):
        trip = s.nodes[last_stop(s, trip)].after
    visit, late = _best_gap(s, day, trip)
    if visit == NONE or has_departed(s, day, trip):
        return
    stop, at_end = s.nodes[trip].after, s.nodes[visit].kind == END
    other_trip = s.nodes[s.nodes[visit].before].trip if at_end else visit
    if not (late and happens(s, _TRADES)) or has_departed(s, day, other_trip):
        reload = add_reload(s, day, s.nodes[visit].before if at_end else visit)
        mark_dirty(s, reload)
        other_trip = reload if at_end else visit
    _trade_stops(s, day, trip, other_trip)
    recount_truck(s, day, truck)
    other_truck = s.nodes[other_trip].truck
    recount_truck(s, day, other_truck)
    if late and happens(s, _DROPS_HANDOVERS):
        _take_out_handovers(s, day, trip)
        _take_out_handovers(s, day, other_trip)
    drop_if_empty(s, day, trip)
    take_out_misfits(s, day, truck)
    take_out_misfits(s, day, other_truck)
    if late and s.nodes[stop].kind == STOP:
        take_out_string(s, day, stop, max(longest_string(s, day, wanted) // 2, 1))


@compiled
def _best_gap(s: State, day: Day, trip: int) -> tuple[int, bool]:
    """The visit to the depot at which a trip would add about the least lateness, and whether it would add any."""
    duration, earliest_back, latest_start = span(s, trip)
    closing, visits = s.nodes[last_stop(s, trip)].after, s.node_count - day.size - 1
    best, least, is_late = NONE, math.inf, False
    index = day.size + 1 + below(s, visits)
    for _ in range(min(visits, _MOST_GAPS)):
        index = index + 1 if index + 1 < s.node_count else day.size + 1
        visit = s.nodes[index]
        if (visit.kind < START) | (index == trip) | (index == closing) or has_departed(s, day, index):
            continue
        vehicle = day.types[visit.type]
        if not day.customers[s.nodes[trip].after].allowed[visit.type]:
            continue
        if visit.kind == END:
            start, limit = visit.arrival - visit.late + vehicle.reload_time, vehicle.end
        else:
            start, limit = visit.departure, s.nodes[visit.after].latest - visit.leg_time - vehicle.reload_time
        back = max(min(start, latest_start) + duration, earliest_back)
        late = max(start - latest_start, 0.0) + max(back - limit, 0.0)
        truck = truck_of(s, visit.before if visit.kind == END else index)
        if late < least and s.nodes[truck].trips < vehicle.max_trips:
            score = late + _NOISE * duration * uniform(s)
            if score < least:
                best, least, is_late = index, score, late > 0
    return best, is_late


@compiled
def _trade_stops(s: State, day: Day, trip: int, other_trip: int) -> None:
    """Exchange all the stops of two trips. The second may be empty."""
    first, last = s.nodes[trip].after, last_stop(s, trip)
    other_first, other_last = s.nodes[other_trip].after, last_stop(s, other_trip)
    closing, other_closing = s.nodes[last].after, s.nodes[other_last].after
    join(s, day, other_trip, first)
    join(s, day, last, other_closing)
    if other_last == other_trip:
        join(s, day, trip, closing)
    else:
        join(s, day, trip, other_first)
        join(s, day, other_last, closing)


@compiled
def _take_out_handovers(s: State, day: Day, trip: int) -> None:
    stop = s.nodes[trip].after
    while s.nodes[stop].kind == STOP:
        take_out_parcels(s, day, stop)
        mark_dirty(s, stop)
        stop = s.nodes[stop].after
