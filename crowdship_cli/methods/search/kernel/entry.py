"""The one way from Python into a walker's code. One, because Numba optimises anew all that an entry point reaches."""

import math

from .core.layout import NONE, OUT, START, Day, Days, State, States
from .core.ledger import is_new_best, keep_as_best, return_to_best
from .core.marks import compiled
from .core.routes import is_kept
from .destroy.removal import count_stops, next_stop, take_out_run
from .iteration import iterate
from .repair.insertion import apply_choice
from .repair.styles import plain_style, repair_with_care

ITERATE, ITERATE_AS_PAPER, FIT_FLEET, RETURN_TO_BEST, APPLY_CHOICE = range(5)


def run(states: States, days: Days, task: int, number: int) -> None:
    """`number` counts the iterations, or names the customer to whom `s.choice` is applied.

    The records come in arrays of one, since Numba takes some 40 µs to receive a bare record from Python.
    """
    s, day = states[0], days[0]
    if task == APPLY_CHOICE:
        apply_choice(s, day, number)
    elif task == FIT_FLEET:
        _fit_fleet(s, day)
    elif task == RETURN_TO_BEST:
        if s.best_cost < math.inf:
            return_to_best(s, day)
    else:
        for _ in range(number):
            if not s.paper.finished:
                iterate(s, day, task == ITERATE_AS_PAPER)


@compiled
def _fit_fleet(s: State, day: Day) -> None:
    """Clear the least busy trucks until the fleet is within its limit, and serve all who are out."""
    s.scar_count = s.out_count = 0
    for customer in range(1, day.size + 1):
        s.out[s.out_count] = customer
        s.out_count += s.nodes[customer].kind == OUT
    plain_style(s, day)
    s.style.eager = s.out_count == day.size
    for _ in range(s.totals.trucks - s.most_trucks):
        idlest, fewest = NONE, day.size + 1
        for index in range(day.size + 1, s.node_count):
            if s.nodes[index].kind == START and not is_kept(s, day, index) and count_stops(s, index) < fewest:
                idlest, fewest = index, count_stops(s, index)
        if idlest != NONE:
            take_out_run(s, day, next_stop(s, idlest), fewest)
    repair_with_care(s, day)
    if is_new_best(s, day):
        keep_as_best(s, day)
