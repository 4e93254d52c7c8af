"""Runs PyVRP with its own default parameters, within our budget."""

import math
import time
import warnings

import pyvrp

from ...problem.outcome import Monitor, Outcome
from ...problem.problem import Problem
from .translation import cost_scale, plan_of, problem_data

_PATIENCE = 0.4
"""The share of the remaining budget after which a fleet that has given no plan grows, if it may."""
_INFEASIBLE = 2**63 - 1


def solve(problem: Problem, trucks: int, monitor: Monitor) -> Outcome:
    """Offer PyVRP so many trucks, and more, up to the settings' limit, if it finds no plan with those."""
    most = min(problem.customers, problem.settings.max_trucks or problem.customers)
    clock = _Clock(problem, monitor)
    while True:
        trucks = min(max(trucks, 1), most)
        clock.gives_up_at = clock.share + (1 - clock.share) * _PATIENCE if trucks < most else math.inf
        with warnings.catch_warnings(action="ignore"):
            data = problem_data(problem, trucks)
            best = pyvrp.solve(data, clock, seed=problem.settings.seed % 2**32, collect_stats=False).best
        if best.is_feasible():
            units = best.distance_cost() + best.duration_cost() + best.fixed_vehicle_cost() + best.uncollected_prizes()
            cost = units / cost_scale(problem)
            history = tuple(clock.history)
            return Outcome(status="feasible", plan=plan_of(best), cost=cost, iterations=clock.done, history=history)
        if clock.over or trucks == most:
            message = f"PyVRP found no plan for a fleet of {trucks}. It uses no couriers."
            return Outcome(status="no_plan", iterations=clock.done, message=message)
        trucks += 1 + trucks // 10


class _Clock:
    """A stopping criterion in PyVRP's sense: it is called with the best cost before each iteration."""

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        settings = problem.settings
        self._iterations = settings.iterations or math.inf
        self._seconds = settings.time_limit or math.inf
        self._monitor, self._scale, self._started = monitor, cost_scale(problem), time.perf_counter()
        self.done, self.gives_up_at = 0, math.inf
        self.history: list[tuple[float, float]] = []

    @property
    def share(self) -> float:
        return max(self.done / self._iterations, (time.perf_counter() - self._started) / self._seconds)

    @property
    def over(self) -> bool:
        return self.share >= 1 or self._monitor.stop.is_set()

    def __call__(self, best_cost: float) -> bool:
        cost = best_cost / self._scale if best_cost < _INFEASIBLE else None
        if cost is not None and (not self.history or cost < self.history[-1][1]):
            self.history.append((time.perf_counter() - self._started, cost))
        if self.done % 20 == 0:
            self._monitor.progress(min(self.share, 1.0), cost, None)
        if self.over or (cost is None and self.share >= self.gives_up_at):
            return True
        self.done += 1
        return False
