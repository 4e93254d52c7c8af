"""Picks a destroy operator and applies it."""

from . import paper_operators, string_operator, tail_operator, trip_operator
from .chance import below, happens, uniform
from .compiler import compiled
from .layout import COURIER, RELOAD, STOP, Day, State
from .removal import random_node, take_out
from .routes import drop_reload

_MERGES, _FREES_COURIER = 0.2, 0.5


@compiled
def pick_operator(s: State) -> int:
    """By roulette."""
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
    """The numbers are the positions in `catalogue.PRIORS`."""
    match operator:
        case 0:
            paper_operators.random_stop(s, day, wanted)
        case 1:
            paper_operators.random_courier(s, day, wanted)
        case 2:
            paper_operators.costliest_stop(s, day, wanted)
        case 3:
            paper_operators.dearest_courier(s, day, wanted)
        case 4:
            paper_operators.three_in_a_row(s, day, wanted)
        case 5:
            paper_operators.trip_end(s, day, wanted)
        case 6:
            paper_operators.whole_route(s, day, wanted)
        case 7:
            paper_operators.alike_windows(s, day, wanted)
        case 8:
            paper_operators.nearest(s, day, wanted)
        case 9:
            paper_operators.nearest_in_route(s, day, wanted)
        case 10:
            string_operator.strings(s, day, wanted)
        case 11:
            tail_operator.swap_tails(s, day, wanted)
        case 12:
            trip_operator.move_trip(s, day, wanted)


@compiled
def destroy(s: State, day: Day, operator: int, wanted: int, once: bool) -> None:
    """Apply an operator, once or until so many customers are out. Where it can do nothing, a random one goes."""
    s.out_count = s.scar_count = 0
    wanted = min(wanted, day.size)
    while s.out_count < wanted:
        before = s.out_count
        _apply(s, day, operator, wanted)
        if s.out_count == before and not (once and s.scar_count > 0):
            take_out(s, day, 1 + below(s, day.size))
        if once:
            break


@compiled
def loosen(s: State, day: Day) -> None:
    """Sometimes merge ruined trips that now fit in one, and free a courier so that a cheap period can change hands."""
    for number in range(s.scar_count if happens(s, _MERGES) else 0):
        node = s.nodes[s.scars[number]]
        reload = s.nodes[node.trip]
        if node.kind >= STOP and reload.kind == RELOAD:
            earlier_trip = s.nodes[s.nodes[reload.before].trip]
            if reload.load + earlier_trip.load <= day.capacity:
                drop_reload(s, day, node.trip)
                s.style.splits = True
    if s.totals.couriers > 0 and happens(s, _FREES_COURIER):
        take_out(s, day, random_node(s, day, COURIER))
