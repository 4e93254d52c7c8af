"""Runs an exact solve in a fresh process, and stops it on time.

A solver can overrun its limit, and HiGHS fixes its thread count once in a process.
"""

import contextlib
import importlib.util
import math
import queue
import time
from typing import TYPE_CHECKING

from ...checker.verdict import check_plan
from ...host.child_process import POLL_SECONDS, child_process, module_command
from ...problem.errors import InputError
from ...problem.outcome import Monitor, Outcome
from ...problem.plan import Courier, Plan, Truck
from ...problem.problem import Problem
from .branch_and_price.best_known import BestKnown, Failure, Incumbent, Update, absolute_gap
from .model.preprocessing import build_network

if TYPE_CHECKING:
    from .model.matrix import Matrix

CHILD = module_command(f"{__package__}.child")
_WIND_UP_SHARE, _WIND_UP_SECONDS = 0.05, 0.5
"""The solver is asked to end this much early, so that its last bound arrives before the watchdog acts."""

Inbox = queue.SimpleQueue[Update | InputError | None]


def admit(problem: Problem) -> None:
    """Raise `InputError` at once if the model is too large or its solver is not installed."""
    if problem.settings.solver == "gurobi" and importlib.util.find_spec("gurobipy") is None:
        raise InputError("Gurobi is not installed; run pip install gurobipy, or use --solver highs")
    build_network(problem)


def solve(
    problem: Problem, start: Plan | None, seconds: float | None, monitor: Monitor, constrained: "Matrix | None" = None
) -> Outcome:
    """The best plan and bound that `seconds` allow, or that are known when `monitor.stop` is set.

    `constrained` is the model with a user's constraints. Then only the child can tell whether the start keeps them.
    """
    known, first = BestKnown(absolute_gap(problem)), start and _checked_start(problem, start)
    if first and not constrained:
        known.record(first)
    seconds = math.inf if seconds is None else seconds
    if seconds > 0 and not monitor.stop.is_set() and not known.gap_closed:
        _run_child((problem, first, constrained), known, seconds, monitor)
    return known.outcome(monitor.stop.is_set(), "the rules and your constraints" if constrained else "the rules")


def _checked_start(problem: Problem, start: Plan) -> Incumbent:
    verdict = check_plan(problem, start)
    if not verdict.feasible or verdict.cost is None:
        raise InputError(f"the starting plan fails its check: {verdict.violations[0].message}")
    trucks = tuple(Truck(tuple(filter(None, truck.trips))) for truck in start.trucks if any(truck.trips))
    couriers = tuple(Courier(courier.customer, courier.pickup, courier.period) for courier in start.couriers)
    return Incumbent(Plan(trucks, couriers), verdict.cost.total)


def _run_child(task: tuple[object, ...], known: BestKnown, seconds: float, monitor: Monitor) -> None:
    left = seconds - (time.monotonic() - known.started)
    with child_process(CHILD, (*task, time.time() + left - min(_WIND_UP_SHARE * left, _WIND_UP_SECONDS))) as child:
        if _listen(child.inbox, known, seconds, monitor) and (cause := child.crash()):
            known.record(Failure(f"The solver's process ended early ({cause})."))


def _listen(inbox: Inbox, known: BestKnown, seconds: float, monitor: Monitor) -> bool:
    """Take in updates until time is up or a stop is asked for. True if the child ends first."""
    while (spent := time.monotonic() - known.started) < seconds and not monitor.stop.is_set():
        with contextlib.suppress(queue.Empty):
            update = inbox.get(timeout=min(POLL_SECONDS, seconds - spent))
            if update is None:
                return not monitor.stop.is_set()
            if isinstance(update, InputError):
                raise update
            known.record(update)
        cost, bound = known.best.cost if known.best else None, known.bound
        closed = bound / cost if cost else 0.0  # with no time limit, the only measure of progress
        monitor.progress(spent / seconds if seconds < math.inf else closed, cost, bound if bound < math.inf else None)
    return False
