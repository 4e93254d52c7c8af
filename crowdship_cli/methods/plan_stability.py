"""Keeps a new plan close to the one that it started from, whichever method made it."""

from collections import Counter
from dataclasses import replace

from ..checker.verdict import check_plan
from ..problem.outcome import Outcome
from ..problem.plan import Plan, Truck
from ..problem.problem import Problem

_SAME_COST = 1e-9
_EFFORT = 10_000
"""Checks times customers that are spent on putting couriers back: a fraction of a second."""


def continued(problem: Problem, outcome: Outcome) -> Outcome:
    """The old plan stays, if it passes the check and the new one is no cheaper. Trucks keep their numbers."""
    if problem.start is None:
        return outcome
    if problem.settings.constraints:  # only the method knows whether the old plan, or its periods, keep them
        return replace(outcome, plan=outcome.plan and _in_old_order(problem, problem.start, outcome.plan))
    old = check_plan(problem, problem.start)
    new = check_plan(problem, outcome.plan) if outcome.plan else None
    if new and not new.feasible:  # the method's fault must come to light
        return outcome
    if old.feasible and old.cost and not (new and new.cost and new.cost.total < old.cost.total * (1 - _SAME_COST)):
        outcome = replace(outcome, plan=problem.start, cost=old.cost.total)
        if not new:
            outcome = replace(outcome, status="feasible", message="")
    elif outcome.plan and new and new.cost:
        outcome = replace(outcome, plan=_in_old_periods(problem, problem.start, outcome.plan, new.cost.total))
    return replace(outcome, plan=outcome.plan and _in_old_order(problem, problem.start, outcome.plan))


def _in_old_periods(problem: Problem, old: Plan, new: Plan, cost: float) -> Plan:
    """Many periods cost the same. A courier who may be booked already is not moved to another for nothing."""
    periods = {(courier.customer, courier.pickup): courier.period for courier in old.couriers}
    back = {each: replace(each, period=periods.get((each.customer, each.pickup), each.period)) for each in new.couriers}
    moved = [courier for courier in new.couriers if back[courier] != courier]
    for group in [moved, *([courier] for courier in moved)][: _EFFORT // problem.customers]:
        trial = replace(new, couriers=tuple(back[each] if each in group else each for each in new.couriers))
        if trial != new:
            verdict = check_plan(problem, trial)
            if verdict.feasible and verdict.cost and verdict.cost.total <= cost * (1 + _SAME_COST / 1000):
                new = trial
    return new


def _in_old_order(problem: Problem, old: Plan, new: Plan) -> Plan:
    """Each truck takes the number of the old one with which it shares most. Only a day under way leaves gaps."""
    trucks = [
        replace(truck, trips=tuple(filter(None, truck.trips)), left=()) for truck in new.trucks if any(truck.trips)
    ]
    number_of = {stop: number for number, truck in enumerate(old.trucks) for trip in truck.trips for stop in trip}
    departed = set(problem.departed.customers if problem.departed else ())
    shared = Counter[tuple[int, int]]()
    for position, truck in enumerate(trucks):
        for stop in number_of.keys() & Plan((truck,)).stops:
            shared[position, number_of[stop]] += problem.customers if stop in departed else 1
    numbers: dict[int, int] = {}
    for position, number in sorted(shared, key=lambda pair: (-shared[pair], pair)):
        if position not in numbers and number not in numbers.values():
            numbers[position] = number
    free = (number for number in range(len(trucks)) if number not in numbers.values())
    numbered = {numbers[place] if place in numbers else next(free): truck for place, truck in enumerate(trucks)}
    order = range(max(numbered, default=-1) + 1) if problem.departed else sorted(numbered)
    return replace(new, trucks=tuple(numbered.get(number, Truck(())) for number in order))
