"""One day at a time: read, prepare, solve, check and save."""

import datetime
import os
import warnings
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..checker.result import Result
from ..checker.trouble import with_places_of
from ..checker.verdict import Verdict, check_plan
from ..files.draft.options import ReadOptions
from ..files.fleet.setting import naming_the_plan, with_earlier_fleet
from ..files.instance_writer import write_instance
from ..files.live.starting import with_start
from ..files.live.trouble import News
from ..files.matching import fitted, own_settings
from ..files.plans import StoredPlan, parse_plan, plan_document, read_plan, write_plan
from ..methods import solve as solver
from ..methods.outside.calling import RUNNING
from ..methods.outside.finding import lent
from ..problem.errors import InputError
from ..problem.instance import Instance
from ..problem.outcome import Monitor
from ..problem.plan import Plan
from ..problem.problem import Problem
from ..problem.settings import PROBLEM_SETTINGS, SettingError, Settings
from .arguments import Keywords, Pathish, Source, config_value, path_of, plan_of, wrong_type
from .subclasses import refuse_overrides, refuse_own_bill

if TYPE_CHECKING:
    from pandas import DataFrame

_A_PLAN = "a Plan, a Result or the path of a plan file"


def read(source: "Pathish | DataFrame", **options: Any) -> Instance:
    """An instance, from a path, a name or a DataFrame of orders.

    `options` are the reading options, such as `column={"demand": "kg"}`, and `settings=FILE`.
    """
    keywords = Keywords.of(options)
    for name in keywords.own_settings:
        is_setting = name in Settings.model_fields
        raise InputError(f"{name}: no such reading option{'; it is a setting, for `solve`' if is_setting else ''}")
    return keywords.instance(source)


def prepare(instance: Source, **settings: Any) -> Problem:
    """The instance under settings, as a method gets it: distances, times, periods, pools and each period's bill."""
    keywords = Keywords.of(settings)
    with keywords.naming_the_file():
        return solver.prepare(keywords.instance(instance), Settings().overlay(keywords.settings()))


def solve(
    instance: "Source | Problem",
    *,
    monitor: Monitor | None = None,
    start: Plan | Result | Pathish | None = None,
    now: str | float | datetime.time | None = None,
    lock: float | None = None,
    late: Mapping[int | str, float] | None = None,
    broken: int | str | Iterable[int | str] = (),
    no_show: int | str | Iterable[int | str] = (),
    **settings: Any,
) -> Result:
    """Find a plan and check it. Interrupting it returns the best plan so far, with a warning.

    `start` is a plan to begin from. With `now`, what has left the depot by that time is kept, and what would
    leave within `lock` minutes. `late` maps trucks to minutes, `broken` lists trucks, and `no_show` the labels of
    orders. `method` may be a function `(problem, monitor)`, and `constraints` a function `(model, problem)`.
    """
    if not isinstance(monitor, Monitor | None):
        raise wrong_type("monitor", monitor, "a Monitor")
    with ExitStack() as stack:
        settings = lend_functions(settings, stack)
        if monitor:
            stack.callback(monitor.stop.clear)  # or the next solve with this monitor would end at once
        problem = _problem_to_solve(instance, Keywords.of(settings), start)
        if isinstance(instance, Problem) and instance.departed:
            if now is not None:
                refuse_overrides(problem)
                problem = solver.prepare(problem.instance, problem.settings)
            elif not problem.departed:
                raise InputError("the problem is a day under way; to change its rules, give `start` and `now` again")
        if "method" not in settings and problem.settings.method == RUNNING.get():
            raise InputError('this would run the same method again, without end; name another, as in method="ialns"')
        news = News(
            late=_texts([f"{key}={value}" for key, value in late.items()] if isinstance(late, Mapping) else late),
            broken=_texts(broken),
            no_show=_texts(no_show),
            lock=None if lock is None else str(lock),
        )
        result = solver.solve_problem(_started(problem, start, now, news), monitor)
    if result.interrupted:
        found = "this is the best plan so far" if result.plan else "it had no plan yet"
        warnings.warn(f"The search was interrupted after {result.seconds:.1f} s; {found}.", stacklevel=2)
    if result.lost_seconds:
        warnings.warn(f"The process was suspended, which took {result.lost_seconds:,.0f} s of its time.", stacklevel=2)
    return result


def check(instance: "Source | Problem", plan: Plan | Result | Pathish, **settings: Any) -> Verdict:
    """Recompute a plan's cost and name each broken rule. A result or a plan file brings its settings; keywords win."""
    keywords = Keywords.of(settings)
    if isinstance(plan, Plan):
        return check_plan(problem_of(instance, keywords, Settings()), plan)
    if isinstance(plan, Result):
        plan_of(plan)
        stored = parse_plan(plan_document(plan) | {"cost": {}}, "the result")
    else:
        stored = read_plan(path_of("plan", plan, _A_PLAN))
    own = Settings()
    if not isinstance(instance, Problem):
        instance = keywords.instance(instance, stored.reading)
        own = own.overlay(own_settings(stored, instance))
        keywords = replace(keywords, own_reading=ReadOptions())
    source = "the result" if isinstance(plan, Result) else plan
    with naming_the_plan(source, bool(own.fleet) and "fleet" not in keywords.settings()):
        problem = problem_of(instance, keywords, own)
    return fitted(stored, problem, "the plan").verdict(problem, stored.cost)


def load_plan(path: Pathish) -> Plan:
    """The plan in a file that `save` or `solve --out` wrote, or in a run's record. It is not checked."""
    return read_plan(path_of("path", path)).plan


def save(result: Any, path: Pathish, instance: "Source | Problem | None" = None, **settings: Any) -> None:
    """Write a `Result`, a `Plan` with its instance and settings, an `Instance`, a `Fit` or a `Simulation`.

    For a plan, the path's suffix chooses JSON, its figure (.png, .svg, .pdf, .jpg), or what `--export` writes.
    """
    path = path_of("path", path)
    if isinstance(result, Plan):
        if instance is None:
            raise TypeError("a Plan is saved with its instance, as in save(plan, path, instance)")
        _save_plan(_as_result(problem_of(instance, Keywords.of(settings)), result), path)
    elif instance is not None or settings:
        raise TypeError(f"only a Plan is saved with an instance and settings; a {type(result).__name__} needs none")
    elif isinstance(result, Result):
        _save_plan(result, path)
    elif isinstance(result, Instance):
        if beside := write_instance(result, path):
            rest = f"A table cannot hold all of this instance. Give settings={str(beside)!r} with it, for the rest."
            warnings.warn(rest, stacklevel=2)
    else:
        from .crowd import Fit, Simulation, save_estimate

        if not isinstance(result, Fit | Simulation):
            raise wrong_type("what is saved", result, "a Result, a Plan, an Instance, a Fit or a Simulation")
        save_estimate(result, path)


def lend_functions(settings: dict[str, Any], stack: ExitStack) -> dict[str, Any]:
    """The settings, with a name in place of each function. The names hold until the stack is closed."""
    functions = {name: settings[name] for name in ("method", "constraints") if callable(settings.get(name))}
    return settings | {name: stack.enter_context(lent(function)) for name, function in functions.items()}


def _problem_to_solve(source: "Source | Problem", keywords: Keywords, start: object) -> Problem:
    """The problem, with the fleet of the plan to start from if nothing else gives one."""
    if isinstance(source, Problem) or not isinstance(start, Result | str | os.PathLike):
        return problem_of(source, keywords)
    earlier = dict(start.problem.settings) if isinstance(start, Result) else read_plan(Path(start)).settings
    instance, given = keywords.instance(source), Settings().overlay(keywords.settings())
    settings = with_earlier_fleet(instance, given, earlier)
    name = "the result" if isinstance(start, Result) else start
    with naming_the_plan(name, settings.fleet != given.fleet), keywords.naming_the_file():
        return solver.prepare(instance, settings)


def problem_of(source: "Source | Problem", keywords: Keywords, own: Settings | None = None) -> Problem:
    """The problem under the keywords, which override a given problem's settings, or else `own`, those of a plan."""
    changes = keywords.settings(PROBLEM_SETTINGS if own else None)
    if not isinstance(source, Problem):
        with keywords.naming_the_file():
            return solver.prepare(keywords.instance(source), (own or Settings()).overlay(changes))
    refuse_own_bill(source)
    instance = keywords.instance(source.instance)
    settings = source.settings.overlay(changes)
    if all(getattr(settings, name) == getattr(source.settings, name) for name in PROBLEM_SETTINGS):
        return replace(source, settings=settings) if changes else source  # with its start, and what has left
    refuse_overrides(source)
    with keywords.naming_the_file():
        return solver.prepare(instance, settings)


def _texts(values: Any) -> list[str]:
    """One value or several, as they would be typed."""
    several = isinstance(values, Iterable) and not isinstance(values, str)
    return list(map(str, values)) if several else [] if values is None else [str(values)]


def _started(problem: Problem, start: Plan | Result | Pathish | None, now: Any, news: News) -> Problem:
    stored: StoredPlan | None = None
    source = "the start plan"
    if isinstance(start, Result):
        plan_of(start)
        stored = parse_plan(plan_document(start), source)
    elif isinstance(start, Plan):
        stored = parse_plan(asdict(start), source)
    elif start is not None:
        source = str(path_of("start", start, _A_PLAN))
        stored = read_plan(source)
    if isinstance(now, datetime.time | datetime.datetime):
        now = now.strftime("%H:%M:%S")
    try:
        return with_start(problem, stored, source, config_value(now), news)
    except SettingError as error:
        raise SettingError(
            error.setting and error.setting.lstrip("-").replace("-", "_"), error.cause.replace("--", "")
        ) from None


def _as_result(problem: Problem, plan: Plan) -> Result:
    verdict = check_plan(problem, plan)
    if not verdict.feasible:
        faults = "; ".join(violation.message for violation in verdict.violations[:5])
        raise InputError(f"the plan fails its check under these settings, so it is not saved: {faults}")
    problem = with_places_of(problem, plan)
    return Result(problem=problem, status="feasible", plan=plan, cost=verdict.cost, timetable=verdict.timetable)


def _save_plan(result: Result, path: Path) -> None:
    from ..views.plan.exports import write_view

    plan_of(result)
    (write_plan if path.suffix.lower() == ".json" else write_view)(result, path)
