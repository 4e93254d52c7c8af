"""`check` and `plot`, which start from a saved plan."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import typer

from ...checker.result import Result
from ...checker.verdict import check_plan
from ...files.draft.options import ReadOptions
from ...files.instances import read_instance
from ...files.plans import StoredPlan, cost_document, json_text, read_plan
from ...methods.door import prepare
from ...problem.errors import InputError
from ...problem.problem import Problem
from ...problem.settings import Settings
from ...views.common.console import note, tell
from ...views.plan.inputs import show_problem
from ...views.plan.text import show_verdict
from .outputs import Outputs, input_files


def check(instance: str, plan: Path, flags: dict[str, Any], reading: ReadOptions, as_json: bool) -> None:

    stored = read_plan(plan)
    problem = problem_of(stored, instance, flags, reading)
    verdict = check_plan(problem, stored.plan, stored.cost)
    if as_json:
        document = {
            "instance": problem.instance.name,
            "feasible": verdict.feasible,
            "cost": cost_document(verdict.cost),
            "violations": [asdict(violation) for violation in verdict.violations],
        }
        print(json_text(document), end="")
    else:
        show_problem(problem)
        show_verdict(problem, verdict)
    raise typer.Exit(0 if verdict.feasible else 1)


def plot(
    instance: str,
    plan: Path,
    flags: dict[str, Any],
    reading: ReadOptions,
    out: Path | None,
    export: list[Path] | None = None,
) -> None:

    stored = read_plan(plan)
    problem = problem_of(stored, instance, flags, reading)
    outputs = Outputs(exports=tuple(export or ()), figure=out or (None if export else plan.with_suffix(".png")))
    outputs.check(problem, input_files(instance, reading, plan))
    verdict = check_plan(problem, stored.plan)
    if not verdict.feasible:
        show_verdict(problem, verdict)
        raise typer.Exit(1)
    result = Result(
        problem=problem,
        status="feasible",
        plan=stored.plan,
        cost=verdict.cost,
        timetable=verdict.timetable,
        lower_bound=stored.lower_bound,
        seconds=stored.seconds or 0.0,
        history=tuple(stored.history),
    )
    messages, failures = outputs.save(result, reading)
    for message in messages:
        tell(message)
    if failures:
        raise InputError("\n".join(failures))


def problem_of(stored: StoredPlan, source: str, flags: dict[str, Any], reading: ReadOptions) -> Problem:
    """The problem that a plan was made for, under the flags. Its notices are told to the user."""

    instance = read_instance(source, stored.reading.overlay(reading))
    if stored.fingerprint not in (None, instance.fingerprint()):
        note([f"The plan was made for other data ({stored.instance}) than {source} now holds."])
    problem = prepare(instance, Settings().overlay(stored.settings or {}).overlay(flags))
    note(problem.notices)
    return problem
