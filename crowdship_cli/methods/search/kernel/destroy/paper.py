"""The paper's ten destroy operators, in its order. Each is applied until `wanted` customers are out."""

import math

from ..core.jit import compiled
from ..core.layout import COURIER, NONE, START, STOP, Day, State
from ..core.lookups import increment, leg
from ..core.rng import below
from ..core.routes import truck_of
from .removal import count_stops, last_stop, next_stop, random_node, take_out, take_out_run


@compiled
def random_stop(s: State, day: Day, wanted: int) -> None:
    take_out(s, day, random_node(s, day, STOP))


@compiled
def random_courier(s: State, day: Day, wanted: int) -> None:
    take_out(s, day, random_node(s, day, COURIER))


@compiled
def costliest_stop(s: State, day: Day, wanted: int) -> None:
    """Take out the stop with the longest detour in a random route."""
    truck = random_node(s, day, START)
    worst, longest = NONE, -math.inf
    stop = next_stop(s, truck) if truck != NONE else NONE
    while stop != NONE:
        node = s.nodes[stop]
        previous = s.nodes[node.before]
        direct = leg(day, day.types[node.type], previous.place, s.nodes[node.after].place)
        detour = previous.leg_cost + node.leg_cost - direct.cost
        if detour > longest:
            worst, longest = stop, detour
        stop = next_stop(s, stop)
    take_out(s, day, worst)


@compiled
def dearest_courier(s: State, day: Day, wanted: int) -> None:
    """Take out the courier with the highest wage, or any of several."""
    dearest, highest = NONE, 0.0
    customer = 1 + below(s, day.size)
    for _ in range(day.size):
        customer = customer + 1 if customer < day.size else 1
        node = s.nodes[customer]
        if node.kind == COURIER:
            bill = 0.0
            for hired in range(s.hired[node.period]):
                bill += increment(day, node.period, hired)
            if bill > highest * s.hired[node.period]:
                dearest, highest = customer, bill / s.hired[node.period]
    take_out(s, day, dearest)


@compiled
def _stop_of_random_route(s: State, day: Day, spare: int) -> int:
    """A random stop that has, if possible, so many more after it."""
    stop = random_node(s, day, START)
    if stop != NONE:
        for _ in range(1 + below(s, max(count_stops(s, stop) - spare, 1))):
            stop = next_stop(s, stop)
    return stop


@compiled
def three_in_a_row(s: State, day: Day, wanted: int) -> None:
    take_out_run(s, day, _stop_of_random_route(s, day, 2), 3)


@compiled
def trip_end(s: State, day: Day, wanted: int) -> None:
    """Take out the last three stops of a random trip."""
    stop = random_node(s, day, STOP)
    if stop == NONE:
        return
    stop, length = last_stop(s, stop), 1
    while length < 3 and s.nodes[s.nodes[stop].before].kind == STOP:
        stop, length = s.nodes[stop].before, length + 1
    take_out_run(s, day, stop, length)


@compiled
def whole_route(s: State, day: Day, wanted: int) -> None:
    truck = random_node(s, day, START)
    if truck != NONE:
        take_out_run(s, day, next_stop(s, truck), day.size)


@compiled
def alike_windows(s: State, day: Day, wanted: int) -> None:
    """Take out a random customer, and those whose windows are closest to that one's."""
    seed = day.customers[1 + below(s, day.size)]
    for rank in range(day.neighbours):
        if s.out_count >= wanted:
            break
        take_out(s, day, seed.alike[rank])


@compiled
def nearest(s: State, day: Day, wanted: int) -> None:
    """Take out a random customer, and those who are closest to that one."""
    seed = day.customers[1 + below(s, day.size)]
    for rank in range(day.neighbours):
        if s.out_count >= wanted:
            break
        take_out(s, day, seed.closest[rank])


@compiled
def nearest_in_route(s: State, day: Day, wanted: int) -> None:
    """Take out a stop of a random route, and that route's stops which are closest to it."""
    seed = _stop_of_random_route(s, day, 0)
    if seed == NONE:
        return
    truck = truck_of(s, seed)
    for rank in range(day.neighbours):
        if s.out_count >= wanted:
            break
        customer = day.customers[seed].closest[rank]
        if s.nodes[customer].kind == STOP and truck_of(s, customer) == truck:
            take_out(s, day, customer)
