"""Runs any method on a problem, and has its plan checked."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from ..checker.result import Result
from ..files.dynamic.dynamism import with_late_orders
from ..files.fleet.setting import build_with_fleet
from ..files.supply import build_with_files
from ..host import clock
from ..problem.instance import Instance
from ..problem.outcome import ECHO_SECONDS, Monitor
from ..problem.problem import Problem
from ..problem.reach import unservable
from ..problem.settings import Settings
from .checked_result import checked
from .plan_stability import continued
from .registry import method_of

_HARMLESS_SECONDS, _HARMLESS_SHARE = 1.0, 0.02
"""So much of a time limit may be lost to a pause."""


def prepare(instance: Instance, settings: Settings) -> Problem:
    """Apply settings to an instance. Raises `InputError` for any that cannot work.

    The method is not looked for, so a plan can be checked where its method is not to be had.
    """
    return with_late_orders(build_with_fleet(instance, settings, build_with_files))


def warm_up(settings: Settings, monitor: Monitor | None = None) -> None:
    """Do what a method needs before its clock starts: compile the search, or load it from the cache."""
    method_of(settings).admit(settings)
    method_of(settings).warm_up(settings, monitor or Monitor())


def solve(instance: Instance, settings: Settings, monitor: Monitor | None = None) -> Result:
    """Find a plan with the method that the settings name. Ctrl-C returns the best one so far."""
    return solve_problem(prepare(instance, settings), monitor)


def solve_problem(problem: Problem, monitor: Monitor | None = None) -> Result:
    """`solve`, for a problem that is already prepared."""
    monitor, settings = monitor or Monitor(), problem.settings
    method = method_of(settings)
    method.admit(settings)
    method.admit_problem(problem)
    if settings.options and method.ignores("options"):
        monitor.notice(f"The method {settings.method} takes no options, so --option has no effect.")
    if reasons := unservable(problem):
        return Result(problem=problem, status="infeasible", message="\n".join(reasons))
    method.warm_up(settings, monitor)
    started, paused_before = clock.now(), clock.paused()
    with _ctrl_c_sets(monitor.stop), clock.watching():
        outcome = method.solve(problem, monitor)
    outcome = outcome if outcome.decisions else continued(problem, outcome)
    result = checked(problem, outcome, clock.now() - started, monitor.stop.is_set())
    if (
        method.charged_for_pauses
        and not outcome.decisions
        and (lost := _lost_seconds(result, clock.paused() - paused_before))
    ):
        monitor.notice(f"The process was suspended, and {settings.method} lost {lost:,.0f} s of its time limit.")
        return replace(result, lost_seconds=lost)
    return result


def _lost_seconds(result: Result, paused: float) -> float:
    """What a method did not get of its time limit because of a pause, where more time might have helped it."""
    limit = result.problem.settings.time_limit
    if not limit or result.status in ("optimal", "infeasible") or result.seconds + paused < limit / 2:
        return 0.0
    lost = min(paused, limit - result.seconds)
    return lost if lost > max(_HARMLESS_SECONDS, _HARMLESS_SHARE * limit) else 0.0


@contextmanager
def _ctrl_c_sets(stop: threading.Event) -> Iterator[None]:
    """Turn the first Ctrl-C into a request to stop, unless this thread cannot hear signals or the process ignores them.

    The second raises `KeyboardInterrupt`. Where a method calls `solve` itself, both are stopped.
    """
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or previous in (signal.SIG_IGN, None):
        yield
        return
    heard: list[float] = []

    def hear(*_: object) -> None:
        heard.append(time.monotonic())
        if callable(previous) and getattr(previous, "__code__", None) is hear.__code__:
            previous(signal.SIGINT, None)
        if len(heard) == 1:
            stop.set()
        elif heard[-1] - heard[0] > ECHO_SECONDS:
            raise KeyboardInterrupt

    signal.signal(signal.SIGINT, hear)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
