"""The single entry from Python into a search: Numba would optimise anew all that each further entry reaches."""

import math

from .core.jit import compiled
from .core.layout import NONE, OUT, START, STOP, Day, Days, State, States
from .core.objective import cost, is_new_best
from .core.routes import has_departed
from .core.undo_log import accept_as_best, return_to_best
from .destroy.removal import next_stop, take_out, take_out_run
from .iteration import iterate
from .repair.greedy import construct, plain_style
from .repair.insertion import apply_choice, insert
from .rules.couriers import hire
from .rules.rides import add_door, clear_ride, measure_ride, suits_period
from .rules.update import update_dirty

ITERATE, ITERATE_AS_PAPER, FIT_FLEET, RETURN_TO_BEST, APPLY_CHOICE, TAKE_OUT, INSERT, HIRE = range(8)


def run(states: States, days: Days, task: int, number: int) -> None:
    """`number` counts the iterations, or names the customer who is served or taken out, or counts doors.

    The records come in arrays of one, since Numba takes some 40 µs to receive a bare record from Python.
    """
    s, day = states[0], days[0]
    if task == APPLY_CHOICE:
        apply_choice(s, day, number)
    elif task == HIRE:
        _hire(s, day, number)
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
def _hire(s: State, day: Day, count: int) -> None:
    """Hire a courier for the first doors of `s.ride`, at `s.choice`'s pickup and period, unless that breaks a rule."""
    clear_ride(s)
    for number in range(count):
        add_door(s, day, s.ride.doors[number])
    pickup, period = s.choice.pickup, s.choice.period
    is_open = s.price[period] < math.inf and (pickup.place == NONE or s.nodes[pickup.place].kind == STOP)
    if is_open and measure_ride(s, day, pickup.place, pickup.depot) and suits_period(s, day, period):
        hire(s, day, s.ride.pickup, period, False)


@compiled
def _fit_fleet(s: State, day: Day) -> None:
    """Clear the least busy trucks until the fleet is within its limits, and serve all who are out."""
    s.dirty_count = s.out_count = 0
    for customer in range(1, day.size + 1):
        s.out[s.out_count] = customer
        s.out_count += s.nodes[customer].kind == OUT
    plain_style(s, day)
    s.style.serves_all = s.out_count == day.size
    while True:
        idlest, least = NONE, math.inf
        for index in range(day.size + 1, s.node_count):
            node = s.nodes[index]
            too_many = s.totals.trucks > s.most_trucks or s.used[node.type] > s.most_used[node.type]
            if node.kind == START and too_many and not has_departed(s, day, index):
                work = _work(s, day, index)
                idlest, least = (index, work) if work < least else (idlest, least)
        if idlest == NONE:
            break
        take_out_run(s, day, next_stop(s, idlest), day.size)
    construct(s, day)
    if is_new_best(s):
        accept_as_best(s, cost(s))


@compiled
def _work(s: State, day: Day, truck: int) -> float:
    """A truck's stops, where one that few types may serve counts as many."""
    work, stop = 0.0, next_stop(s, truck)
    while stop != NONE:
        work, stop = work + 1 / day.customers[stop].choice_of_types ** 2, next_stop(s, stop)
    return work
