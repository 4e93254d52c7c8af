"""Measures how quickly, and how well, `--start` adds a few new orders to a plan."""

import time
from collections.abc import Mapping
from statistics import mean
from typing import Any

import numpy as np

from ..checker.result import Result
from ..files.instances import read_instance
from ..files.live.starting import with_start
from ..files.plans import parse_plan, plan_document
from ..methods import solve as solver
from ..problem.instance import Instance
from ..problem.settings import Settings

INSERT_ONLY = {"iterations": None, "time_limit": 1e-9}
"""The search puts each new order into its cheapest place, and then has no time for an iteration."""

_SEEDS = range(1, 5)
_HUNDREDS, _NEW_ORDERS = ("mixed-100", "random-100", "clustered-100"), 5
_PLACING: dict[str, Mapping[str, Any]] = {
    "none: insertion alone": INSERT_ONLY,
    **{f"{iterations:,}": {"iterations": iterations} for iterations in (10_000, 200_000)},
}


def planned_again(instance: Instance, settings: Settings, old: Result, now: float | None = None) -> Result:
    stored = parse_plan(plan_document(old), "the last plan")
    return solver.solve_problem(with_start(solver.prepare(instance, settings), stored, "the last plan", now))


def _cost(result: Result) -> float:
    assert result.cost, result.message
    return result.cost.total


def _placing(name: str, seed: int) -> Mapping[str, tuple[float, float]]:
    """For each budget, the processor's seconds and the cost over that of a plan made from nothing."""
    instance, settings = read_instance(name), Settings(seed=seed)
    rng = np.random.default_rng(seed)
    new = rng.choice(np.arange(1, instance.customers + 1), _NEW_ORDERS, replace=False)
    before = instance.only(np.setdiff1d(np.arange(1, instance.customers + 1), new).tolist())
    old, fresh = solver.solve(before, settings), _cost(solver.solve(instance, settings))
    figures = {}
    for title, budget in _PLACING.items():
        started = time.process_time()
        cost = _cost(planned_again(instance, settings.overlay(budget), old))
        figures[title] = time.process_time() - started, cost / fresh
    return figures


def _percent(ratios: Any) -> str:
    rises = 100 * (np.asarray(ratios) - 1)
    return f"{rises.mean():+.1f} % ({rises.min():+.1f} to {rises.max():+.1f})".replace("-", "−")


def main() -> None:
    print("| Iterations | Seconds: mean | longest | Cost, over a plan made from nothing |\n|---|---:|---:|---:|")
    runs = [_placing(name, seed) for name in _HUNDREDS for seed in _SEEDS]
    for title in _PLACING:
        seconds, ratios = zip(*(run[title] for run in runs), strict=True)
        print(f"| {title} | {mean(seconds):.2f} | {max(seconds):.2f} | {_percent(ratios)} |")


if __name__ == "__main__":
    main()
