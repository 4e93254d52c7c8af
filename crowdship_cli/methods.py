"""The one door to every method. No plan leaves through it unchecked."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.util import find_spec

from .problem.checker import check_plan
from .problem.errors import InputError
from .problem.instance import Instance
from .problem.outcome import Monitor, Outcome, Stretch
from .problem.problem import Problem, build_problem
from .problem.reach import unservable
from .problem.result import Result
from .problem.settings import Settings
from .search.catalogue import chosen_operators


class PlanRejectedError(RuntimeError):
    """A method returned a plan that the checker refuses. That is a fault of the program, never of the input."""


def prepare(instance: Instance, settings: Settings) -> Problem:
    """Apply settings to an instance. Raises `InputError` for any that cannot work."""
    chosen_operators(settings)
    if settings.method == "pyvrp" and find_spec("pyvrp") is None:
        raise InputError("the method pyvrp needs PyVRP, which is an optional extra: pip install pyvrp")
    if settings.supply_file is not None:
        from .files.pools import build_with_supply_file

        return build_with_supply_file(instance, settings)
    return build_problem(instance, settings)


def warm_up(settings: Settings, monitor: Monitor | None = None) -> None:
    """Do what a method needs before its clock starts: compile the search, or load it from the cache."""
    monitor = monitor or Monitor()
    if _uses_search(settings):
        from .search.engine import KERNEL

        KERNEL.load(monitor.notice)
    if settings.method == "milp":
        from . import exact

        exact.warm_up(settings, monitor)


def solve(instance: Instance, settings: Settings, monitor: Monitor | None = None) -> Result:
    """Find a plan with the method that the settings name. Ctrl-C returns the best one so far."""
    return solve_problem(prepare(instance, settings), monitor)


def solve_problem(problem: Problem, monitor: Monitor | None = None) -> Result:
    """`solve`, for a problem that is already prepared."""
    monitor = monitor or Monitor()
    if reasons := unservable(problem):
        return Result(problem=problem, status="infeasible", message="\n".join(reasons))
    warm_up(problem.settings, monitor)
    started = time.perf_counter()
    with _ctrl_c_sets(monitor.stop):
        outcome = _METHODS[problem.settings.method](problem, monitor)
    return _checked(problem, outcome, time.perf_counter() - started, monitor.stop.is_set())


def _search(problem: Problem, monitor: Monitor) -> Outcome:
    from .search.ialns import search

    return search(problem, monitor)


def _paper_search(problem: Problem, monitor: Monitor) -> Outcome:
    from .search.paper import search

    return search(problem, monitor)


def _milp(problem: Problem, monitor: Monitor) -> Outcome:
    from . import exact
    from .exact import start

    exact.admit(problem)
    limit, started = problem.settings.time_limit, time.perf_counter()
    if not problem.settings.warm_start:
        return exact.solve(problem, None, limit, monitor)
    short = start.search_problem(problem)
    first = _search(short, Stretch(monitor, 0, start.SHARE))
    spent = time.perf_counter() - started
    plan = _checked(short, first, spent, interrupted=False).plan
    outcome = exact.solve(problem, plan, limit - spent if limit else None, Stretch(monitor, start.SHARE, 1))
    return start.joined(first, outcome, spent)


def _pyvrp(problem: Problem, monitor: Monitor) -> Outcome:
    """PyVRP hardly shrinks a fleet by itself. Unless the user caps it, a short search of ours, off its clock, does."""
    from .peer import solver

    settings = problem.settings
    if settings.crowd:
        monitor.notice("PyVRP plans with trucks only.")
    problem = replace(problem, settings=settings.overlay({"crowd": False}))
    if reasons := unservable(problem):
        return Outcome(status="no_plan", message="\n".join(["PyVRP plans with trucks only.", *reasons]))
    trucks = settings.max_trucks or problem.customers
    if _sizes_fleet(settings):
        brief = {"method": "ialns", "iterations": 1_000 * min(problem.customers, 300), "time_limit": None}
        sizing = _search(replace(problem, settings=problem.settings.overlay(brief)), Monitor(monitor.stop))
        if monitor.stop.is_set():
            monitor.notice("PyVRP had not begun, so the plan is that of the search that was sizing its fleet.")
            return sizing
        if sizing.plan:
            trucks = len(sizing.plan.trucks)
            monitor.notice(f"PyVRP is offered a fleet of {trucks}, which a short search found; --max-trucks sets it.")
    return solver.solve(problem, trucks, monitor)


def _uses_search(settings: Settings) -> bool:
    if settings.method == "milp":
        return settings.warm_start
    return settings.method != "pyvrp" or _sizes_fleet(settings)


def _sizes_fleet(settings: Settings) -> bool:
    return settings.max_trucks is None and settings.fixed_cost > 0


_METHODS: dict[str, Callable[[Problem, Monitor], Outcome]] = {
    "ialns": _search,
    "ialns-paper": _paper_search,
    "sa": _paper_search,
    "milp": _milp,
    "pyvrp": _pyvrp,
}


def _checked(problem: Problem, outcome: Outcome, seconds: float, interrupted: bool) -> Result:
    verdict = check_plan(problem, outcome.plan) if outcome.plan else None
    if verdict and not verdict.feasible:
        faults = "; ".join(violation.message for violation in verdict.violations[:5])
        raise PlanRejectedError(f"the method {problem.settings.method} made a plan that fails its check: {faults}")
    return Result(
        problem=problem,
        status=outcome.status,
        plan=outcome.plan,
        cost=verdict.cost if verdict else None,
        timetable=verdict.timetable if verdict else None,
        lower_bound=outcome.lower_bound,
        seconds=seconds,
        iterations=outcome.iterations,
        history=outcome.history,
        operators=outcome.operators,
        interrupted=interrupted,
        message=outcome.message,
    )


@contextmanager
def _ctrl_c_sets(stop: threading.Event) -> Iterator[None]:
    """Turn Ctrl-C into a request to stop, unless this thread cannot hear signals or the process ignores them."""
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or previous in (signal.SIG_IGN, None):
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
