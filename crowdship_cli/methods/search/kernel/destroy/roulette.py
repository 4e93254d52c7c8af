"""Picks a destroy operator and applies it."""

from ..core.jit import compiled
from ..core.layout import COURIER, RELOAD, STOP, Day, State
from ..core.rng import below, happens, uniform
from ..core.routes import drop_reload, has_departed, overload
from . import hubs, paper, ride_move, string_removal, tail_swap, trip_move, type_change
from .removal import random_node, take_out

_MERGES, _FREES_COURIER = 0.2, 0.25


@compiled
def pick_operator(s: State) -> int:
    """Roulette-wheel selection: each operator's chance is in proportion to its weight."""
    spin = uniform(s) * s.total_weight
    picked = 0
    for number in range(s.operator_count - 1, -1, -1):
        if s.operators[number].weight > 0:
            picked = number
            spin -= s.operators[number].weight
            if spin < 0:
                break
    return picked


@compiled
def _apply(s: State, day: Day, operator: int, wanted: int) -> None:
    """Call an operator, which is numbered by its position in `priors.PRIORS`."""
    match operator:
        case 0:
            paper.random_stop(s, day, wanted)
        case 1:
            paper.random_courier(s, day, wanted)
        case 2:
            paper.costliest_stop(s, day, wanted)
        case 3:
            paper.dearest_courier(s, day, wanted)
        case 4:
            paper.three_in_a_row(s, day, wanted)
        case 5:
            paper.trip_end(s, day, wanted)
        case 6:
            paper.whole_route(s, day, wanted)
        case 7:
            paper.alike_windows(s, day, wanted)
        case 8:
            paper.nearest(s, day, wanted)
        case 9:
            paper.nearest_in_route(s, day, wanted)
        case 10:
            string_removal.strings(s, day, wanted)
        case 11:
            tail_swap.swap_tails(s, day, wanted)
        case 12:
            trip_move.move_trip(s, day, wanted)
        case 13:
            hubs.open_hub(s, day, wanted)
        case 14:
            type_change.change_type(s, day, wanted)
        case 15:
            ride_move.move_ride(s, day, wanted)


@compiled
def destroy(s: State, day: Day, operator: int, wanted: int, once: bool) -> None:
    """Apply an operator, once or until so many customers are out. Where it can do nothing, a random one goes."""
    s.out_count = s.dirty_count = 0
    wanted = min(wanted, day.movable)
    while s.out_count < wanted:
        before = s.out_count
        _apply(s, day, operator, wanted)
        if s.out_count == before and not (once and s.dirty_count > 0):
            take_out(s, day, 1 + below(s, day.size))
        if once:
            break


@compiled
def merge_trips_and_free_courier(s: State, day: Day) -> None:
    """Sometimes merge ruined trips that now fit in one, and free a courier so that a cheap period can change hands."""
    for number in range(s.dirty_count if happens(s, _MERGES) else 0):
        node = s.nodes[s.dirty[number]]
        reload = s.nodes[node.trip]
        if node.kind >= STOP and reload.kind == RELOAD and not has_departed(s, day, reload.before):
            earlier_trip = s.nodes[s.nodes[reload.before].trip]
            vehicle = day.types[reload.type]
            load, volume = reload.load + earlier_trip.load, reload.volume + earlier_trip.volume
            if overload(load + vehicle.capacity, volume + vehicle.volume) == 0:
                drop_reload(s, day, node.trip)
                s.style.splits = True
    if s.totals.couriers > 0 and happens(s, _FREES_COURIER):
        take_out(s, day, random_node(s, day, COURIER))
