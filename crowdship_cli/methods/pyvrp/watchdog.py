"""Runs PyVRP in a child process, and keeps its best plan. One of its iterations can go on for many minutes."""

import contextlib
import math
import queue
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...host import clock
from ...host.child_process import POLL_SECONDS, child_process, module_command
from ...problem.errors import InputError
from ...problem.fleet import TruckType
from ...problem.outcome import Monitor, Outcome
from ...problem.plan import Plan
from ...problem.problem import Problem

CHILD = module_command(f"{__package__}.solver")
GRACE_SECONDS = 1.0
"""PyVRP is stopped this long after its time limit."""
FIRST_PLAN_SECONDS = 10.0
"""The grace while it has no plan yet."""
STALL_SECONDS = 300.0
"""Without a time limit, it is stopped once a single iteration has taken this long."""


class Report(NamedTuple):
    """How the child is getting on. The first report marks the start of PyVRP's clock."""

    share: float
    iterations: int
    trucks: int
    plan: Plan | None
    """The best plan, if it has changed since the last report."""
    history: tuple[tuple[float, float], ...]
    """(seconds, cost) for each new best plan since the last report."""


def solve(problem: Problem, fleet: Mapping[TruckType, int], most: Mapping[TruckType, int], monitor: Monitor) -> Outcome:
    """The best plan for a fleet, which may grow to `most`, that is known at the end or when `monitor.stop` is set."""
    plan, history, iterations, trucks = None, list[tuple[float, float]](), 0, sum(fleet.values())
    for report in reports((problem, fleet, most), problem.settings.time_limit, monitor):
        plan, iterations, trucks = report.plan or plan, report.iterations, report.trucks
        history += report.history
        monitor.progress(report.share, history[-1][1] if history else None, None)
    if plan is None:
        message = f"PyVRP found no plan for a fleet of {trucks}. It uses no couriers."
        return Outcome(status="no_plan", iterations=iterations, message=message)
    return Outcome(status="feasible", plan=plan, cost=history[-1][1], iterations=iterations, history=tuple(history))


def reports(job: tuple[object, ...], seconds: float | None, monitor: Monitor) -> Iterator[Report]:
    """Give the child's reports until it ends, a stop is asked for, or it is overdue."""
    began, heard, grace = math.inf, clock.now(), FIRST_PLAN_SECONDS
    with child_process(CHILD, job) as child:
        while not monitor.stop.is_set():
            with contextlib.suppress(queue.Empty):
                report = child.inbox.get(timeout=POLL_SECONDS)
                if isinstance(report, InputError):
                    raise report
                if report is None:
                    if not monitor.stop.is_set() and (cause := child.crash()):
                        monitor.notice(f"PyVRP's process ended early ({cause}).")
                    return
                began, heard = min(began, clock.now()), clock.now()
                grace = GRACE_SECONDS if report.plan else grace
                yield report
            if child.inbox.empty() and clock.now() > (began + seconds + grace if seconds else heard + STALL_SECONDS):
                monitor.notice(f"PyVRP had spent {clock.now() - heard:,.1f} s on one iteration, and was stopped.")
                return
