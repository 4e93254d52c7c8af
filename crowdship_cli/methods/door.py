"""The one door to every method. No plan leaves through it unchecked."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..checker.result import Result
from ..files.supply import build_with_supply_file
from ..problem.instance import Instance
from ..problem.outcome import Monitor
from ..problem.problem import Problem, build_problem
from ..problem.reach import unservable
from ..problem.settings import Settings
from .checking import checked
from .continuity import continued
from .registry import method_of


def prepare(instance: Instance, settings: Settings) -> Problem:
    """Apply settings to an instance. Raises `InputError` for any that cannot work."""
    method_of(settings).admit(settings)
    if settings.supply_file is not None:
        return build_with_supply_file(instance, settings)
    return build_problem(instance, settings)


def warm_up(settings: Settings, monitor: Monitor | None = None) -> None:
    """Do what a method needs before its clock starts: compile the search, or load it from the cache."""
    method_of(settings).warm_up(settings, monitor or Monitor())


def solve(instance: Instance, settings: Settings, monitor: Monitor | None = None) -> Result:
    """Find a plan with the method that the settings name. Ctrl-C returns the best one so far."""
    return solve_problem(prepare(instance, settings), monitor)


def solve_problem(problem: Problem, monitor: Monitor | None = None) -> Result:
    """`solve`, for a problem that is already prepared."""
    monitor = monitor or Monitor()
    method_of(problem.settings).admit_start(problem)
    if reasons := unservable(problem):
        return Result(problem=problem, status="infeasible", message="\n".join(reasons))
    warm_up(problem.settings, monitor)
    started = time.perf_counter()
    with _ctrl_c_sets(monitor.stop):
        outcome = method_of(problem.settings).solve(problem, monitor)
    return checked(problem, continued(problem, outcome), time.perf_counter() - started, monitor.stop.is_set())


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
