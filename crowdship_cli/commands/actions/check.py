"""`check` and `plot`, which start from a saved plan."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import typer

from ...checker.result import Result
from ...checker.trouble import with_places_of
from ...checker.verdict import COST_TOLERANCE
from ...files.draft.options import ReadOptions
from ...files.fleet.setting import naming_the_plan
from ...files.instances import read_instance
from ...files.matching import Fitted, fitted, is_for_other_data, own_settings
from ...files.plans import StoredPlan, cost_document, json_text, read_plan
from ...methods.solve import prepare
from ...problem.errors import InputError
from ...problem.problem import Problem
from ...problem.settings import Settings
from ...views.common.console import note, tell
from ...views.plan.inputs import show_problem
from ...views.plan.text import show_verdict
from .outputs import Outputs, input_files


def check(instance: str, plan: Path, flags: dict[str, Any], reading: ReadOptions, as_json: bool) -> None:
    stored = read_plan(plan)
    problem, matched = _fitted(stored, plan, instance, flags, reading)
    verdict = matched.verdict(problem, stored.cost)
    if as_json:
        document = {
            "instance": problem.instance.name,
            "feasible": verdict.feasible,
            "cost": cost_document(verdict.cost),
            "violations": [asdict(violation) for violation in verdict.violations],
            **({"unused_times": asdict(verdict.unused_times)} if verdict.unused_times else {}),
        }
        print(json_text(document), end="")
    else:
        show_problem(problem)
        show_verdict(problem, verdict)
    raise typer.Exit(0 if verdict.feasible else 1)


def plot(instance: str, plan: Path, flags: dict[str, Any], reading: ReadOptions, outputs: Outputs) -> None:
    stored = read_plan(plan)
    problem, matched = _fitted(stored, plan, instance, flags, reading)
    outputs.check(problem, input_files(instance, reading, plan))
    verdict = matched.verdict(problem)
    if not verdict.feasible:
        show_verdict(problem, verdict)
        raise typer.Exit(1)
    assert verdict.cost
    as_solved = not is_for_other_data(stored, problem.instance) and (
        abs(stored.cost.get("total", verdict.cost.total) - verdict.cost.total) <= COST_TOLERANCE
    )
    result = Result(
        problem=replace(problem, notices=(*matched.notices, *problem.notices)),
        status="feasible",
        plan=matched.plan,
        cost=verdict.cost,
        timetable=verdict.timetable,
        lower_bound=stored.lower_bound if as_solved else None,
        seconds=stored.seconds or 0.0,
        history=tuple(stored.history),
    )
    note([*([verdict.unused_times.message] if verdict.unused_times else []), *result.advice])
    messages, failures = outputs.save(result, reading)
    for message in messages:
        tell(message)
    if failures:
        raise InputError("\n".join(failures))


def _fitted(
    stored: StoredPlan, path: Path, source: str, flags: dict[str, Any], reading: ReadOptions
) -> tuple[Problem, Fitted]:
    """Read the instance under the plan's settings and the flags, match the plan's orders to it, and print notices."""
    instance = read_instance(source, stored.reading.overlay(reading))
    own = Settings().overlay(own_settings(stored, instance))
    with naming_the_plan(path, bool(own.fleet) and "fleet" not in flags):
        problem = prepare(instance, own.overlay(flags))
    matched = fitted(stored, problem, str(path))
    note([*matched.notices, *problem.notices])
    return with_places_of(problem, matched.plan), matched
