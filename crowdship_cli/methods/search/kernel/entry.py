"""The single entry from Python into a search: Numba would optimise anew all that each further entry reaches."""

import math

from .core.jit import compiled
from .core.layout import NONE, OUT, START, Day, Days, State, States
from .core.objective import cost, is_new_best
from .core.routes import has_departed
from .core.undo_log import accept_as_best, return_to_best
from .destroy.removal import count_stops, next_stop, take_out, take_out_run
from .iteration import iterate
from .repair.greedy import construct, plain_style
from .repair.insertion import apply_choice, insert
from .rules.update import update_dirty

ITERATE, ITERATE_AS_PAPER, FIT_FLEET, RETURN_TO_BEST, APPLY_CHOICE, TAKE_OUT, INSERT = range(7)


def run(states: States, days: Days, task: int, number: int) -> None:
    """`number` counts the iterations, or names the customer who is served or taken out.

    The records come in arrays of one, since Numba takes some 40 µs to receive a bare record from Python.
    """
    s, day = states[0], days[0]
    if task == APPLY_CHOICE:
        apply_choice(s, day, number)
    elif task == TAKE_OUT:
        s.out_count = s.dirty_count = 0
        take_out(s, day, number)
        update_dirty(s, day)
    elif task == INSERT:
        insert(s, day, number, s.style.forced_way, math.inf)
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
    s.dirty_count = s.out_count = 0
    for customer in range(1, day.size + 1):
        s.out[s.out_count] = customer
        s.out_count += s.nodes[customer].kind == OUT
    plain_style(s, day)
    s.style.serves_all = s.out_count == day.size
    for _ in range(s.totals.trucks - s.most_trucks):
        idlest, fewest = NONE, day.size + 1
        for index in range(day.size + 1, s.node_count):
            if s.nodes[index].kind == START and not has_departed(s, day, index) and count_stops(s, index) < fewest:
                idlest, fewest = index, count_stops(s, index)
        if idlest != NONE:
            take_out_run(s, day, next_stop(s, idlest), fewest)
    construct(s, day)
    if is_new_best(s):
        accept_as_best(s, cost(s))
