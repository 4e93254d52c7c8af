"""Keeps a new plan close to the one that it started from, whichever method made it."""

import math
from collections import Counter
from dataclasses import replace
from itertools import count

from ..checker.changes import parcels_of
from ..checker.trouble import late_orders
from ..checker.verdict import Verdict, check_plan
from ..problem.limits import TOLERANCE
from ..problem.outcome import Outcome
from ..problem.plan import Plan, Truck
from ..problem.problem import Problem

_SAME_COST = 1e-9
_EFFORT = 10_000
"""Checks times customers that are spent on putting couriers back: a fraction of a second."""
_DISTURBANCE, _FEW_ORDERS = 2e-4, 5
"""In a day under way, a change must save this share of the day's cost for each order that it moves, beyond a few."""


def continued(problem: Problem, outcome: Outcome) -> Outcome:
    """The old plan stays, if it passes the check and the new one is no better. Trucks keep their numbers."""
    if problem.start is None:
        return outcome
    start = problem.departed.carried_on(problem.start) if problem.departed else problem.start
    if problem.settings.constraints:  # only the method knows whether the old plan, or its periods, keep them
        return replace(outcome, plan=outcome.plan and in_old_order(problem, start, outcome.plan))
    old = check_plan(problem, start)
    new = check_plan(problem, outcome.plan) if outcome.plan else None
    if new and not new.feasible:  # the method's fault must come to light
        return outcome
    may_settle = bool(problem.departed) and outcome.lower_bound is None and outcome.status != "optimal"
    if old.feasible and old.cost and not (new and _is_better(problem, new, old, may_settle)):
        outcome = replace(outcome, plan=start, cost=old.cost.total)
        if not new:
            outcome = replace(outcome, status="feasible", message="")
    elif outcome.plan and new and new.cost:
        plan = _in_old_periods(problem, start, outcome.plan, new.cost.total)
        ceiling = old.cost.total if old.feasible and old.cost else math.inf
        plan = _with_old_days(problem, start, in_old_order(problem, start, plan), ceiling) if may_settle else plan
        outcome = replace(outcome, plan=plan)
    return replace(outcome, plan=outcome.plan and in_old_order(problem, start, outcome.plan))


def _is_better(problem: Problem, new: Verdict, old: Verdict, may_settle: bool) -> bool:
    """Whether one plan that keeps the rules is worth having in place of another: less late, or else cheaper."""
    assert new.cost and new.timetable and old.cost and old.timetable
    late, was_late = (len(late_orders(problem, times)) for times in (new.timetable, old.timetable))
    before, after = old.timetable.starts, new.timetable.starts
    if late < was_late or (late > was_late and old.timetable.unserved == new.timetable.unserved):
        return late < was_late
    moved = sum(abs(time - before.get(customer, time)) > 1 for customer, time in after.items())
    disturbance = _DISTURBANCE * max(moved - _FEW_ORDERS, 0) if may_settle and before.keys() == after.keys() else 0.0
    return new.cost.total < old.cost.total * (1 - _SAME_COST - disturbance)


def _with_old_days(problem: Problem, old: Plan, new: Plan, ceiling: float) -> Plan:
    """Give each truck that has the same parcels as before its old day back, unless the new one is worth the change."""
    verdict = check_plan(problem, new)
    for number, (before, after) in enumerate(zip(old.trucks, new.trucks, strict=False)):
        parcels = set(parcels_of(old, before))
        if before.trips == after.trips or not parcels or parcels != set(parcels_of(new, after)):
            continue
        couriers = [courier for courier in new.couriers if courier.customer not in parcels]
        couriers += [courier for courier in old.couriers if courier.customer in parcels]
        trial = replace(new, trucks=(*new.trucks[:number], before, *new.trucks[number + 1 :]), couriers=tuple(couriers))
        tried = check_plan(problem, trial)
        if (
            tried.feasible
            and tried.cost
            and tried.cost.total <= ceiling
            and not _is_better(problem, verdict, tried, True)
        ):
            new, verdict = trial, tried
    return new


def _in_old_periods(problem: Problem, old: Plan, new: Plan, cost: float) -> Plan:
    """Many periods cost the same. A courier who may be booked already is not moved to another for nothing."""
    periods = {(courier.customer, courier.pickup): courier.period for courier in old.couriers}
    back = {each: replace(each, period=periods.get((each.customer, each.pickup), each.period)) for each in new.couriers}
    moved = [courier for courier in new.couriers if back[courier] != courier]
    for group in [moved, *([courier] for courier in moved)][: _EFFORT // problem.customers]:
        trial = replace(new, couriers=tuple(back[each] if each in group else each for each in new.couriers))
        if trial != new:
            verdict = check_plan(problem, trial)
            if (
                verdict.feasible
                and verdict.cost
                and verdict.cost.total <= cost * (1 + _SAME_COST / 1000)
                and not _is_later(problem, verdict, new)
            ):
                new = trial
    return new


def _is_later(problem: Problem, trial: Verdict, plan: Plan) -> bool:
    """Whether a trial misses more windows, or by more, than a plan does. Only a delay allows that."""
    late = late_orders(problem, trial.timetable) if trial.timetable else ()
    if not late or not (times := check_plan(problem, plan).timetable):
        return False
    before = dict(late_orders(problem, times))
    return any(minutes > before.get(customer, 0.0) + TOLERANCE for customer, minutes in late)


def in_old_order(problem: Problem, old: Plan, new: Plan) -> Plan:
    """Each truck takes the number of the old one with which it shares most.

    In a day under way, a number stays with its type of truck, and there may be gaps. After a setback, a method returns
    the trucks that have a past under their numbers.
    """
    past = problem.departed
    fixed = dict(zip(past.numbers, past.trucks, strict=True)) if past and past.as_plan().has_setbacks else {}
    numbered = {n: _tidied(truck, len(fixed[n].trips)) for n, truck in enumerate(new.trucks) if n in fixed}
    trucks = {n: _tidied(truck) for n, truck in enumerate(new.trucks) if any(truck.trips) and n not in fixed}

    def may_take(truck: Truck, number: int) -> bool:
        before = old.trucks[number] if past and number < len(old.trucks) and old.trucks[number].trips else truck
        is_other_type = problem.type_of(before) is not problem.type_of(truck)
        return not (is_other_type or number in numbered or number in fixed)

    number_of = {stop: number for number, truck in enumerate(old.trucks) for trip in truck.trips for stop in trip}
    departed, shared = set(past.customers if past else ()), Counter[tuple[int, int]]()
    for position, truck in trucks.items():
        for stop in number_of.keys() & Plan((truck,)).stops:
            shared[position, number_of[stop]] += problem.customers if stop in departed else 1
    for position, number in sorted(shared, key=lambda pair: (-shared[pair], pair)):
        if position in trucks and may_take(trucks[position], number):
            numbered[number] = trucks.pop(position)
    for truck in trucks.values():
        numbered[next(number for number in count() if may_take(truck, number))] = truck
    order = range(max(numbered, default=-1) + 1) if past else sorted(numbered)
    return replace(new, trucks=tuple(numbered.get(number, Truck(())) for number in order))


def _tidied(truck: Truck, kept: int = 0) -> Truck:
    """Without a past, and without empty trips but among the first so many."""
    return Truck((*truck.trips[:kept], *filter(None, truck.trips[kept:])), type=truck.type)
