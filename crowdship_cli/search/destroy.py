"""Picks a destroy operator and applies it."""

from . import operators, paper_operators
from .chance import below, uniform
from .compiler import compiled
from .layout import Day, State
from .removal import take_out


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
def apply(s: State, day: Day, operator: int, wanted: int) -> None:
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
            operators.strings(s, day, wanted)
        case 11:
            operators.same_time(s, day, wanted)
        case 12:
            operators.swap_tails(s, day, wanted)
        case 13:
            operators.move_trip(s, day, wanted)
        case 14:
            operators.whole_trip(s, day, wanted)


@compiled
def destroy(s: State, day: Day, operator: int, wanted: int, once: bool) -> None:
    """Apply an operator until so many customers are out. Where it finds none to take, a random one goes."""
    s.out_count = s.scar_count = 0
    wanted = min(wanted, day.size)
    while s.out_count < wanted:
        before = s.out_count
        apply(s, day, operator, wanted)
        if s.out_count == before:
            take_out(s, day, 1 + below(s, day.size))
        if once:
            break
