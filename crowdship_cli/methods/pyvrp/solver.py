"""Runs PyVRP with its own default parameters, within our budget. This is the child process of `watchdog`."""

import math
import os
import time
import warnings
from collections.abc import Callable
from typing import Any

import pyvrp
from pyvrp.IteratedLocalSearch import IteratedLocalSearchCallbacks

from ...host.child_process import POLL_SECONDS, connect_to_parent
from ...problem.errors import InputError
from ...problem.plan import Plan
from ...problem.problem import Problem
from .translation import Fleet, Translation
from .watchdog import Report

_PATIENCE = 0.4
"""The share of the remaining budget after which a fleet that has given no plan grows, if it may."""


def search(problem: Problem, fleet: Fleet, most: Fleet, send: Callable[[Report], None]) -> None:
    """Offer PyVRP a fleet, and a larger one, up to `most`, for as long as it finds no plan."""
    run, defaults = _Run(problem, send), pyvrp.PenaltyParams()
    while True:
        translation = Translation(problem, {kind: count for kind, count in fleet.items() if count})
        run.begin(translation, sum(fleet.values()), may_grow=fleet != most)
        lowest, highest = (translation.penalty_scale * limit for limit in (defaults.min_penalty, defaults.max_penalty))
        parameters = pyvrp.SolveParams(
            ils=pyvrp.IteratedLocalSearchParams(callbacks=run),
            penalty=pyvrp.PenaltyParams(min_penalty=lowest, max_penalty=highest),
        )
        with warnings.catch_warnings(action="ignore"):
            seed = problem.settings.seed % 2**32
            pyvrp.solve(translation.data, run.should_stop, seed=seed, collect_stats=False, params=parameters)
        run.report()
        if run.has_plan or run.share >= 1 or fleet == most:
            return
        fleet = {kind: min(count + 1 + count // 10, most[kind]) for kind, count in fleet.items()}


class _Run(IteratedLocalSearchCallbacks):  # type: ignore[misc, unused-ignore]
    """Keeps the budget, hears of each new best solution, and reports several times a second."""

    def __init__(self, problem: Problem, send: Callable[[Report], None]) -> None:
        self._iterations = problem.settings.iterations or math.inf
        self._seconds = problem.settings.time_limit or math.inf
        self._send, self._started, self._reported = send, time.perf_counter(), 0.0
        self._done, self._trucks, self._gives_up_at, self.has_plan = 0, 0, math.inf, False
        self._unsent: Any = None
        self._history: list[tuple[float, float]] = []

    @property
    def share(self) -> float:
        return max(self._done / self._iterations, (time.perf_counter() - self._started) / self._seconds)

    def begin(self, translation: Translation, trucks: int, may_grow: bool) -> None:
        self._translation, self._trucks = translation, trucks
        self._gives_up_at = self.share + (1 - self.share) * _PATIENCE if may_grow else math.inf
        self.report()

    def on_start(self, ils: Any) -> None:
        self.on_best(ils.initial_solution)

    def on_best(self, best: Any) -> None:
        if not best.is_feasible() or not self._translation.is_allowed(best):
            return
        units = best.distance_cost() + best.duration_cost() + best.fixed_vehicle_cost() + best.uncollected_prizes()
        self._history.append((time.perf_counter() - self._started, units / self._translation.money))
        self._unsent = best
        if not self.has_plan:
            self.has_plan = True
            self.report()

    def should_stop(self, best_cost: float) -> bool:
        """PyVRP calls this before each iteration."""
        if time.perf_counter() - self._reported >= POLL_SECONDS:
            self.report()
        if self.share >= (1 if self.has_plan else min(self._gives_up_at, 1)):
            return True
        self._done += 1
        return False

    def report(self) -> None:
        plan: Plan | None = None if self._unsent is None else self._translation.plan_of(self._unsent)
        self._send(Report(min(self.share, 1.0), self._done, self._trucks, plan, tuple(self._history)))
        self._unsent, self._history, self._reported = None, [], time.perf_counter()


def main() -> None:
    job, send = connect_to_parent()
    problem, fleet, most = job
    try:
        search(problem, fleet, most, send)
    except InputError as error:
        send(error)
    os._exit(0)


if __name__ == "__main__":
    main()
