"""One day at a time: read, solve, check and save."""

from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ..checker.result import Result
from ..checker.verdict import Verdict, check_plan
from ..files.draft.options import ReadOptions
from ..files.instances import read_instance
from ..files.plans import read_plan, write_plan
from ..methods import door
from ..problem.errors import InputError, cause_of
from ..problem.instance import Instance
from ..problem.outcome import Monitor
from ..problem.plan import Plan
from ..problem.settings import Settings


def read(source: str | Path, **options: Any) -> Instance:
    """An instance, by its path or its name. `options` are the reading options, such as `column={"demand": "kg"}`."""
    try:
        reading = ReadOptions.model_validate({name: _plain(value) for name, value in options.items()})
    except ValidationError as error:
        first = error.errors()[0]
        cause = "no such reading option" if first["type"] == "extra_forbidden" else cause_of(first)
        raise InputError(f"{first['loc'][0]}: {cause}") from None
    return read_instance(source, reading)


def solve(instance: Instance | str | Path, *, monitor: Monitor | None = None, **settings: Any) -> Result:
    """Find a plan and check it. Interrupting it returns the best plan so far."""
    try:
        return door.solve(_instance(instance), _overlay(Settings(), settings), monitor)
    finally:
        if monitor:
            monitor.stop.clear()  # or the next solve with this monitor would end at once


def check(instance: Instance | str | Path, plan: Plan | Result | str | Path, **settings: Any) -> Verdict:
    """Recompute a plan's cost and name each broken rule. A result or a plan file brings its settings; keywords win."""
    own, reading, stated_cost = Settings(), None, None
    if isinstance(plan, Result):
        own, plan = plan.problem.settings, _plan_of(plan)
    elif not isinstance(plan, Plan):
        stored = read_plan(plan)
        own, reading, stated_cost, plan = own.overlay(stored.settings or {}), stored.reading, stored.cost, stored.plan
    return check_plan(door.prepare(_instance(instance, reading), _overlay(own, settings)), plan, stated_cost)


def save(result: Result, path: str | Path) -> None:
    """By the path's suffix: the plan (.json), its figure (.png, .svg, .pdf, .jpg), or what `--export` writes."""
    from ..views.plan.exports import FIGURE_SUFFIXES, write_export

    _plan_of(result)
    suffix = Path(path).suffix.lower()
    if suffix == ".json":
        write_plan(result, path)
    elif suffix in FIGURE_SUFFIXES:
        from ..views.plan.figure import write_figure

        write_figure(result, path)
    else:
        write_export(result, path)


def _instance(instance: Instance | str | Path, reading: ReadOptions | None = None) -> Instance:
    return instance if isinstance(instance, Instance) else read_instance(instance, reading)


def _overlay(settings: Settings, changes: dict[str, Any]) -> Settings:
    return settings.overlay({name: _plain(value) for name, value in changes.items()})


def _plain(value: Any) -> Any:
    """Paths and NumPy's values, as a notebook has them, in the form that a config would."""
    if isinstance(value, Path):
        return str(value)
    return value.tolist() if hasattr(value, "tolist") else value


def _plan_of(result: Result) -> Plan:
    if result.plan is None:
        raise InputError(f"the result holds no plan, since its status is {result.status}: {result.message}")
    return result.plan
