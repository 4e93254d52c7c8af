"""Couriers who come at random: fit them to a log, and play a plan against them."""

import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..checker.result import Result
from ..crowd.fit import Fit, fit_log
from ..crowd.scenario import Promise, promise_in, set_scenario
from ..crowd.simulation import Simulation, play
from ..files.disk.writing import write_atomic
from ..files.draft.options import ReadOptions
from ..files.hiring.reader import find_log, parse_log, read_log
from ..files.plans import json_text, parse_plan, plan_document, read_plan
from ..problem.errors import InputError
from ..problem.plan import Plan
from ..problem.problem import Problem
from ..problem.settings import PROBLEM_SETTINGS, Settings
from .arguments import (
    Keywords,
    Pathish,
    Source,
    as_csv,
    config_value,
    is_table,
    path_of,
    plan_of,
    reading_of,
    wrong_type,
)
from .subclasses import refuse_overrides

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["Fit", "Simulation", "fit", "save_estimate", "simulate"]

_LOG_OPTIONS = ("column", "sheet", "time_unit", "decimal", "encoding")


def fit(
    log: "Pathish | DataFrame",
    *,
    delta: float | None = None,
    pool_spread: float | None = None,
    period_length: float | None = None,
    **options: Any,
) -> Fit:
    """δ, the pools and their spread from a hiring log. A value that is given is kept, and the rest fitted.

    `options` say how to read the log, such as `column={"wage": "fee"}`.
    """
    given = {"delta": delta, "pool_spread": pool_spread, "period_length": period_length}
    known = Settings().overlay({name: config_value(value) for name, value in given.items() if value is not None})
    reading = _log_options(options)
    if isinstance(log, str | os.PathLike):
        table = read_log(os.fspath(log), reading, known.period_length)
    elif is_table(log):
        content, stated = as_csv(log, reading, index=any(log.index.names))
        table = parse_log(content, "the table", stated, known.period_length)
    else:
        raise wrong_type("log", log, "a path or a DataFrame")
    return fit_log(table, None if delta is None else known.delta, None if pool_spread is None else known.pool_spread)


def simulate(
    instance: "Source | Problem",
    plan: Plan | Result | Pathish,
    *,
    days: int = 10_000,
    seed: int = 1,
    **settings: Any,
) -> Simulation:
    """Play a plan over many days of random turnout. It keeps its wages, and keywords change the world that it meets."""
    reading = None
    if isinstance(plan, Result):
        promise = _promise_of(plan)
    elif isinstance(plan, Plan):
        promise = Promise(source="plan", plan=plan)
    else:
        path = path_of("plan", plan, "a Plan, a Result or the path of a plan")
        stored = read_plan(path)
        promise, reading = promise_in(stored, path), stored.reading
    if isinstance(instance, Problem):
        refuse_overrides(instance)
        promise = promise if promise.settings else replace(promise, settings=instance.settings.model_dump())
        instance = instance.instance
    keywords = Keywords.of(settings)
    changes = Settings().overlay(keywords.settings(PROBLEM_SETTINGS)).model_dump(exclude_unset=True)
    with keywords.naming_the_file():
        return play(set_scenario(keywords.instance(instance, reading), promise, changes), days, seed)


def save_estimate(result: Fit | Simulation, path: str | Path) -> None:
    """Write what the path's suffix names: the figures (.json), the picture, or for a fit what `fit --out` writes."""
    from ..views.crowd.documents import fit_document, fit_files, simulation_document, write_fit, write_picture
    from ..views.plan.exports import FIGURE_SUFFIXES

    suffix = Path(path).suffix.lower()
    if suffix in FIGURE_SUFFIXES:
        write_picture(result, path)
    elif suffix == ".json":
        write_atomic(path, json_text(fit_document(result) if isinstance(result, Fit) else simulation_document(result)))
    elif isinstance(result, Fit):
        tables, settings = fit_files([Path(path)])
        log = find_log(result.log.source)
        if log.is_file() and tables[0].exists() and tables[0].samefile(log):
            raise InputError(f"{tables[0]}: is the log that was fitted, so it is not overwritten")
        write_fit(result, tables, settings)
    else:
        raise InputError(f"{path}: a simulation is saved as .json, or drawn as .png, .svg, .pdf or .jpg")


def _log_options(options: dict[str, Any]) -> ReadOptions:
    for name in options:
        if name not in _LOG_OPTIONS:
            raise InputError(f"{name}: no such option for a log; they are {', '.join(_LOG_OPTIONS)}")
    return reading_of(options)


def _promise_of(result: Result) -> Promise:
    plan, instance = plan_of(result), result.problem.instance
    assert result.cost and result.timetable
    return Promise(
        source="result",
        plan=plan,
        settings=result.problem.settings.model_dump(),
        wages={hiring.period: hiring.wage for hiring in result.timetable.hirings},
        cost=result.cost.total,
        instance=instance.name,
        fingerprint=instance.fingerprint(),
        stored=parse_plan(plan_document(result), "result"),
    )
