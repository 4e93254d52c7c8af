"""Measures what it costs to learn of orders during the day, and to plan again, instead of knowing them at dawn."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from statistics import mean
from typing import Any

import numpy as np

from ..checker.result import Result
from ..files.instances import read_instance
from ..files.live.starting import with_start
from ..files.plans import parse_plan, plan_document
from ..files.yaml.settings_file import read_settings_file
from ..methods import solve as solver
from ..problem.instance import Instance
from ..problem.settings import Settings

HALF_HOUR = 30.0
INSERT_ONLY = {"iterations": None, "time_limit": 1e-9}
"""The search puts each new order into its cheapest place, and then has no time for an iteration."""

_LATE_SHARE, _SLACK = 0.5, 60.0
_SEEDS = range(1, 5)
_DAYS = (("city-60", None), ("city-60", "city-60-rules"), ("mixed-100", None), ("random-100", None))
_AT_DAWN, _RENEWAL = {"iterations": 300_000}, {"iterations": 30_000}
_HUNDREDS, _NEW_ORDERS = ("mixed-100", "random-100", "clustered-100"), 5
_PLACING: dict[str, Mapping[str, Any]] = {
    "none: insertion alone": INSERT_ONLY,
    **{f"{iterations:,}": {"iterations": iterations} for iterations in (10_000, 200_000)},
}


def with_late_orders(instance: Instance, settings: Settings, seed: int) -> Instance:
    """About half of the orders become known, and are released, at a random half hour of the day.

    That is at least an hour before a truck of their own would have to leave for them.
    """
    problem, rng = solver.prepare(instance, settings), np.random.default_rng(seed)
    last_start = np.minimum(problem.due, problem.closes - problem.drive[:, 0] - problem.service)
    half_hours = np.maximum((last_start - problem.drive[0] - _SLACK - problem.opens) // HALF_HOUR, 0)
    steps = np.ceil(rng.random(len(half_hours)) * half_hours) * (rng.random(len(half_hours)) < _LATE_SHARE)
    steps[0] = 0
    return replace(instance, release=problem.opens + HALF_HOUR * steps)


def only(instance: Instance, places: Sequence[int]) -> Instance:
    """The day with just these places, the depot first."""
    values = {field.name: getattr(instance, field.name) for field in fields(Instance)}
    for name, value in values.items():
        if isinstance(value, np.ndarray):
            values[name] = value[np.ix_(places, places) if name in ("distances", "travel_times") else list(places)]
    values["labels"] = tuple(instance.labels[place] for place in places)
    return Instance(**values)


def planned_again(instance: Instance, settings: Settings, old: Result, now: float | None = None) -> Result:
    stored = parse_plan(plan_document(old), "the last plan")
    return solver.solve_problem(with_start(solver.prepare(instance, settings), stored, "the last plan", now))


def known_at(day: Instance, now: float) -> Instance:
    assert day.release is not None
    return only(day, np.flatnonzero(day.release <= now).tolist())


def renewals(day: Instance, settings: Settings, dawn: Result) -> Iterator[Result]:
    """A plan for every half hour until the last order is known, each begun from the one before."""
    assert day.release is not None
    result = dawn
    for now in np.arange(day.ready[0] + HALF_HOUR, day.release.max() + 1, HALF_HOUR).tolist():
        yield (result := planned_again(known_at(day, now), settings, result, now))


def _cost(result: Result) -> float:
    assert result.cost, result.message
    return result.cost.total


def _whole_day(name: str, rules: str | None, seed: int) -> tuple[float, float, float]:
    """The day's cost with all orders known at dawn, with a renewed plan, and with insertion alone."""
    instance = read_instance(name)
    settings = Settings(seed=seed).overlay(read_settings_file(rules).settings if rules else {})
    day = with_late_orders(instance, settings, seed)
    foreseen, dawn = (solver.solve(each, settings.overlay(_AT_DAWN)) for each in (day, known_at(day, day.ready[0])))
    renewed, inserted = ([*renewals(day, settings.overlay(budget), dawn)][-1] for budget in (_RENEWAL, INSERT_ONLY))
    return _cost(foreseen), _cost(renewed), _cost(inserted)


def _placing(name: str, seed: int) -> Mapping[str, tuple[float, float]]:
    """For each budget, the processor's seconds and the cost over that of a plan made from nothing."""
    instance, settings = read_instance(name), Settings(seed=seed)
    rng = np.random.default_rng(seed)
    new = rng.choice(np.arange(1, instance.customers + 1), _NEW_ORDERS, replace=False)
    before = only(instance, np.setdiff1d(np.arange(instance.customers + 1), new).tolist())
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
    print("| Day | Renewed, over foreseen | Inserted, over foreseen | Renewed, over inserted |")
    print("|---|---:|---:|---:|")
    for name, rules in _DAYS:
        foreseen, renewed, inserted = np.array([_whole_day(name, rules, seed) for seed in _SEEDS]).T
        cells = map(_percent, (renewed / foreseen, inserted / foreseen, renewed / inserted))
        print(f"| `{name}`{f' with `{rules}`' if rules else ''} | {' | '.join(cells)} |", flush=True)
    print("\n| Iterations | Seconds: mean | longest | Cost, over a plan made from nothing |\n|---|---:|---:|---:|")
    runs = [_placing(name, seed) for name in _HUNDREDS for seed in _SEEDS]
    for title in _PLACING:
        seconds, ratios = zip(*(run[title] for run in runs), strict=True)
        print(f"| {title} | {mean(seconds):.2f} | {max(seconds):.2f} | {_percent(ratios)} |")


if __name__ == "__main__":
    main()
