"""Picks a destroy operator and applies it."""

from ..core.chance import below, happens, uniform
from ..core.layout import COURIER, RELOAD, STOP, Day, State
from ..core.marks import compiled
from ..core.routes import drop_reload, is_kept
from . import classic, hubs, strings, tails, trips
from .removal import random_node, take_out

_MERGES, _FREES_COURIER = 0.2, 0.25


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
    """The numbers are the positions in `priors.PRIORS`."""
    match operator:
        case 0:
            classic.random_stop(s, day, wanted)
        case 1:
            classic.random_courier(s, day, wanted)
        case 2:
            classic.costliest_stop(s, day, wanted)
        case 3:
            classic.dearest_courier(s, day, wanted)
        case 4:
            classic.three_in_a_row(s, day, wanted)
        case 5:
            classic.trip_end(s, day, wanted)
        case 6:
            classic.whole_route(s, day, wanted)
        case 7:
            classic.alike_windows(s, day, wanted)
        case 8:
            classic.nearest(s, day, wanted)
        case 9:
            classic.nearest_in_route(s, day, wanted)
        case 10:
            strings.strings(s, day, wanted)
        case 11:
            tails.swap_tails(s, day, wanted)
        case 12:
            trips.move_trip(s, day, wanted)
        case 13:
            hubs.open_hub(s, day, wanted)


@compiled
def destroy(s: State, day: Day, operator: int, wanted: int, once: bool) -> None:
    """Apply an operator, once or until so many customers are out. Where it can do nothing, a random one goes."""
    s.out_count = s.scar_count = 0
    wanted = min(wanted, day.movable)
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
        if node.kind >= STOP and reload.kind == RELOAD and not is_kept(s, day, reload.before):
            earlier_trip = s.nodes[s.nodes[reload.before].trip]
            if reload.load + earlier_trip.load <= day.capacity:
                drop_reload(s, day, node.trip)
                s.style.splits = True
    if s.totals.couriers > 0 and happens(s, _FREES_COURIER):
        take_out(s, day, random_node(s, day, COURIER))
