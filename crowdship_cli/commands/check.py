"""`crowdship check`: recompute a plan's cost and name each broken rule."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..files.reading import ReadOptions
from ..problem.settings import PROBLEM_GROUPS, Settings
from .options import InstanceArgument, JsonFlag, with_reading, with_settings

if TYPE_CHECKING:
    from ..files.plans import StoredPlan
    from ..problem.problem import Problem

PlanArgument = Annotated[Path, typer.Argument(metavar="PLAN", help="A plan, as `solve --out` writes it.")]


@with_settings(PROBLEM_GROUPS)
@with_reading
def check(
    instance: InstanceArgument,
    plan: PlanArgument,
    flags: dict[str, Any],
    reading: ReadOptions,
    as_json: JsonFlag = False,
) -> None:
    """Recompute a plan's cost and name each broken rule. Settings come from the plan, and flags override them."""
    from ..files.plans import cost_document, json_text, read_plan
    from ..problem.checker import check_plan
    from ..views.plan_text import show_verdict
    from ..views.problem_text import show_problem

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
        show_verdict(verdict)
    raise typer.Exit(0 if verdict.feasible else 1)


def problem_of(stored: "StoredPlan", source: str, flags: dict[str, Any], reading: ReadOptions) -> "Problem":
    """The problem that a plan was made for, under the flags. Its notices are told to the user."""
    from ..files.instances import read_instance
    from ..methods import prepare
    from ..views.console import note

    instance = read_instance(source, stored.reading.overlay(reading))
    if stored.fingerprint not in (None, instance.fingerprint()):
        note([f"The plan was made for other data ({stored.instance}) than {source} now holds."])
    problem = prepare(instance, Settings().overlay(stored.settings or {}).overlay(flags))
    note(problem.notices)
    return problem
