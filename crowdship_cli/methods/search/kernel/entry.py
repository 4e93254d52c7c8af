"""The one compiled function that Python calls. One, because Numba optimises anew all that an entry point reaches."""

import math

from .core.layout import START, Day, State
from .core.ledger import is_new_best, keep, keep_as_best, return_to_best
from .core.marks import compiled
from .destroy.removal import count_stops, next_stop, take_out_run
from .iteration import iterate
from .repair.styles import plain_style, repair

ITERATE, ITERATE_AS_PAPER, FIT_FLEET, RETURN_TO_BEST = range(4)


def run(s: State, day: Day, task: int, iterations: int) -> None:
    if task == FIT_FLEET:
        _clear_spare_trucks(s, day)
        plain_style(s)
        repair(s, day, math.inf)
        keep(s)
        if is_new_best(s, day):
            keep_as_best(s, day)
    elif task == RETURN_TO_BEST and s.best_cost < math.inf:
        return_to_best(s, day)
    for _ in range(iterations):
        if not s.paper.finished:
            iterate(s, day, task == ITERATE_AS_PAPER)


@compiled
def _clear_spare_trucks(s: State, day: Day) -> None:
    """Clear the least busy trucks until the fleet is within its limit. In a new state, everyone is out already."""
    s.scar_count = 0
    s.out_count = day.size if s.totals.trucks + s.totals.couriers == 0 else 0
    while s.totals.trucks > s.most_trucks:
        idlest, fewest = 0, day.size + 1
        for index in range(day.size + 1, s.node_count):
            if s.nodes[index].kind == START and count_stops(s, index) < fewest:
                idlest, fewest = index, count_stops(s, index)
        take_out_run(s, day, next_stop(s, idlest), fewest)
