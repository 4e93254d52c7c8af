"""The one compiled function that Python calls. One, because Numba optimises all that an entry point reaches anew."""

import math

from .annealing import ACCEPTED, NEW_BEST, draw_threshold, iterate, judge
from .compiler import compiled
from .destroy import destroy, pick_operator
from .insertion import ANY_WAY
from .layout import START, Day, State
from .ledger import is_new_best, keep, keep_as_best, return_to_best
from .removal import count_stops, next_stop, take_out_run
from .repair import AT_RANDOM, repair

ITERATE, ITERATE_AS_PAPER, FIT_FLEET, RETURN_TO_BEST = range(4)


def run(s: State, day: Day, task: int, iterations: int) -> None:
    if task == ITERATE:
        for _ in range(iterations):
            iterate(s, day)
    elif task == ITERATE_AS_PAPER:
        for _ in range(iterations):
            if not s.paper.finished:
                _iterate_as_paper(s, day)
    elif task == FIT_FLEET:
        _fit_fleet(s, day)
    elif s.best_cost < math.inf:
        return_to_best(s, day)


@compiled
def _fit_fleet(s: State, day: Day) -> None:
    """Clear the least busy trucks until the fleet is within its limit, and serve everyone who is out."""
    s.scar_count = 0
    s.out_count = day.size if s.totals.trucks + s.totals.couriers == 0 else 0
    while s.totals.trucks > s.most_trucks:
        idlest, fewest = 0, day.size + 1
        for index in range(day.size + 1, s.node_count):
            if s.nodes[index].kind == START and count_stops(s, index) < fewest:
                idlest, fewest = index, count_stops(s, index)
        take_out_run(s, day, next_stop(s, idlest), fewest)
    style, everywhere = s.style, s.style.everywhere
    style.order, style.urge, style.splits, style.everywhere = AT_RANDOM, ANY_WAY, True, True
    repair(s, day, math.inf)
    style.everywhere = everywhere
    keep(s)
    if is_new_best(s, day):
        keep_as_best(s, day)


@compiled
def _iterate_as_paper(s: State, day: Day) -> None:
    """One iteration of the paper's IALNS (its section 3), or of its SA, which neither learns nor returns to the best."""
    paper = s.paper
    threshold, operator = draw_threshold(s, day), pick_operator(s)
    destroy(s, day, operator, paper.removals, False)
    outcome = judge(s, day, operator, repair(s, day, threshold), threshold)
    if paper.adaptive:
        s.operators[operator].weight += paper.scores[outcome]
        s.total_weight += paper.scores[outcome]
    resets = outcome == NEW_BEST or (outcome == ACCEPTED and paper.reset_on_accept)
    paper.inner = 0 if resets else paper.inner + 1
    if paper.inner > paper.inner_loops:
        if paper.adaptive and s.best_cost < math.inf:
            return_to_best(s, day)
        paper.inner = 0
        paper.outer += 1
        s.temperature *= paper.cooling
        paper.finished = paper.outer >= paper.outer_loops or s.temperature < paper.end_temperature
