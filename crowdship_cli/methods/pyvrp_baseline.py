"""The method `pyvrp`. PyVRP hardly shrinks a fleet by itself, so unless the user caps it, a short search does."""

from dataclasses import replace

from ..problem.outcome import Monitor, Outcome
from ..problem.plan import Plan
from ..problem.problem import Problem
from ..problem.reach import unservable
from ..problem.settings import Settings
from .pyvrp import solver
from .registry import METHODS


def warm_up(settings: Settings, monitor: Monitor) -> None:
    if settings.max_trucks is None:
        METHODS["ialns"].warm_up(settings, monitor)


def solve(problem: Problem, monitor: Monitor) -> Outcome:
    """Plan with trucks only. The search that sizes the fleet is off PyVRP's clock."""
    settings = problem.settings
    if settings.crowd:
        monitor.notice("PyVRP plans with trucks only.")
    problem = replace(problem, settings=settings.overlay({"crowd": False}))
    if reasons := unservable(problem):
        return Outcome(status="no_plan", message="\n".join(["PyVRP plans with trucks only.", *reasons]))
    if settings.max_trucks == 0:  # so every order has a price
        return Outcome(status="feasible", plan=Plan())
    trucks = settings.max_trucks or problem.customers
    if settings.max_trucks is None and problem.truck_type.fixed_cost > 0:
        brief = {"method": "ialns", "iterations": 1_000 * min(problem.customers, 300), "time_limit": None}
        short = replace(problem, settings=problem.settings.overlay(brief))
        sizing = METHODS["ialns"].solve(short, Monitor(monitor.stop))
        if monitor.stop.is_set():
            monitor.notice("PyVRP had not begun, so the plan is that of the search that was sizing its fleet.")
            return sizing
        if sizing.plan:
            trucks = max(sizing.plan.fleet, 1)
            monitor.notice(f"PyVRP is offered a fleet of {trucks}, which a short search found; --max-trucks sets it.")
    return solver.solve(problem, trucks, monitor)
