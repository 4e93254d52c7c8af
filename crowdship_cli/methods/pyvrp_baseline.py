"""The method `pyvrp`. PyVRP hardly shrinks a multi-trip fleet by itself, so unless the user caps it, a search does."""

from collections import Counter
from dataclasses import replace

from ..problem.fleet import TruckType
from ..problem.outcome import Monitor, Outcome
from ..problem.plan import Plan
from ..problem.problem import Problem
from ..problem.reach import unservable
from ..problem.settings import Settings
from .pyvrp import watchdog
from .registry import METHODS


def warm_up(settings: Settings, monitor: Monitor) -> None:
    if settings.max_trucks is None and settings.fixed_cost > 0:
        METHODS["ialns"].warm_up(settings, monitor)


def solve(problem: Problem, monitor: Monitor) -> Outcome:
    """Plan with trucks only. The search that sizes the fleet is off PyVRP's clock."""
    if problem.settings.crowd:
        monitor.notice("PyVRP plans with trucks only.")
    problem = replace(problem, settings=problem.settings.overlay({"crowd": False}))
    if reasons := unservable(problem):
        return Outcome(status="no_plan", message="\n".join(["PyVRP plans with trucks only.", *reasons]))
    most = {kind: count for kind in problem.truck_types if (count := _most_trucks(problem, kind))}
    if not most:  # so every order has a price
        return Outcome(status="feasible", plan=Plan())
    fleet = most
    if any(_needs_sizing(problem, kind) for kind in most):
        brief = {"method": "ialns", "iterations": 1_000 * min(problem.customers, 300), "time_limit": None}
        short = replace(problem, settings=problem.settings.overlay(brief))
        METHODS["ialns"].warm_up(short.settings, monitor)
        sizing = METHODS["ialns"].solve(short, Monitor(monitor.stop))
        if monitor.stop.is_set():
            monitor.notice("PyVRP had not begun, so the plan is that of the search that was sizing its fleet.")
            return sizing
        if sizing.plan:
            used = Counter(problem.type_of(truck) for truck in sizing.plan.trucks if any(truck.trips))
            fleet = {kind: used[kind] if used else 1 for kind in most}
            remedy = "--max-trucks sets it" if len(problem.truck_types) == 1 else "the counts of a --fleet set it"
            monitor.notice(f"PyVRP is offered a fleet of {sum(fleet.values())}, which a short search found; {remedy}.")
    return watchdog.solve(problem, fleet, most, monitor)


def _most_trucks(problem: Problem, kind: TruckType) -> int:
    if kind.start > kind.end - problem.settings.margin:
        return 0
    return min(limit for limit in (problem.customers, kind.count, problem.settings.max_trucks) if limit is not None)


def _needs_sizing(problem: Problem, kind: TruckType) -> bool:
    """A mix of types that make one trip each is left to PyVRP, which is made to choose it."""
    if kind.max_trips == 1 and len(problem.truck_types) > 1:
        return False
    return kind.fixed_cost > 0 and kind.count is None and problem.settings.max_trucks is None
