"""What holds for any method that is given a plan to start from."""

from collections import Counter
from dataclasses import replace

from ..checker.verdict import check_plan
from ..problem.outcome import Outcome
from ..problem.plan import Plan, Truck
from ..problem.problem import Problem

_SAME_COST = 1e-9


def continued(problem: Problem, outcome: Outcome) -> Outcome:
    """The old plan stays, if it passes the check and the new one is no cheaper. Trucks keep their numbers."""
    if problem.start is None:
        return outcome
    old = check_plan(problem, problem.start)
    new = check_plan(problem, outcome.plan) if outcome.plan else None
    if new and not new.feasible:  # the method's fault must come to light
        return outcome
    if old.feasible and old.cost and not (new and new.cost and new.cost.total < old.cost.total * (1 - _SAME_COST)):
        outcome = replace(outcome, plan=problem.start, cost=old.cost.total)
        if not new:
            outcome = replace(outcome, status="feasible", message="")
    return replace(outcome, plan=outcome.plan and _in_old_order(problem, problem.start, outcome.plan))


def _in_old_order(problem: Problem, old: Plan, new: Plan) -> Plan:
    """Each truck takes the number of the old one with which it shares most. Only a day under way leaves gaps."""
    trucks = [Truck(tuple(filter(None, truck.trips))) for truck in new.trucks if any(truck.trips)]
    number_of = {stop: number for number, truck in enumerate(old.trucks) for trip in truck.trips for stop in trip}
    kept = set(problem.kept.customers if problem.kept else ())
    shared = Counter[tuple[int, int]]()
    for position, truck in enumerate(trucks):
        for stop in number_of.keys() & Plan((truck,)).stops:
            shared[position, number_of[stop]] += problem.customers if stop in kept else 1
    numbers: dict[int, int] = {}
    for position, number in sorted(shared, key=lambda pair: (-shared[pair], pair)):
        if position not in numbers and number not in numbers.values():
            numbers[position] = number
    free = (number for number in range(len(trucks)) if number not in numbers.values())
    numbered = {numbers[place] if place in numbers else next(free): truck for place, truck in enumerate(trucks)}
    order = range(max(numbered, default=-1) + 1) if problem.kept else sorted(numbered)
    return replace(new, trucks=tuple(numbered.get(number, Truck(())) for number in order))
