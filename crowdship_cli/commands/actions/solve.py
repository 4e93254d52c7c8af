"""`solve`: find a plan, save it and print it."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import typer

from ...checker.result import Result
from ...files.disk.setting_files import files_in
from ...files.draft.options import ReadOptions
from ...files.fleet.setting import naming_the_plan, with_earlier_fleet
from ...files.instances import read_instance
from ...files.live.starting import with_start
from ...files.live.trouble import News as News
from ...files.plans import json_text, plan_document, read_plan
from ...methods.registry import method_of
from ...methods.solve import prepare, solve_problem, warm_up
from ...problem.errors import InputError
from ...problem.method_names import method_file
from ...problem.outcome import Monitor
from ...problem.problem import Problem
from ...problem.reach import unservable
from ...problem.settings import Settings
from ...views.common.console import note, tell
from ...views.common.progress import ProgressBar
from ...views.plan.changes import show_changes
from ...views.plan.inputs import show_problem
from ...views.plan.saving import Pair, saving_document
from ...views.plan.text import show_result
from .outputs import Outputs, input_files

INTERRUPTED = 130


def solve(
    instance: str,
    flags: dict[str, Any],
    reading: ReadOptions,
    outputs: Outputs,
    start: Path | None,
    now: str | None,
    news: News,
    compare: int,
    operator_stats: bool,
    as_json: bool,
) -> None:
    """`compare` is the number of seeds with which to set the day beside one with trucks only, or 0."""
    settings = Settings().overlay(flags)
    method_of(settings).admit(settings)
    if compare and not settings.crowd:
        raise InputError("--compare shows what the crowd saves, so it does not go with --no-crowd")
    day = read_instance(instance, reading)
    with_fleet = with_earlier_fleet(day, settings, read_plan(start).settings if start else None)
    with naming_the_plan(start, with_fleet.fleet != settings.fleet):
        problem = prepare(day, with_fleet)
    if compare and now is not None:
        raise InputError("--compare plans the whole day anew, so it does not go with --now")
    problem = with_start(problem, read_plan(start) if start else None, str(start), now, news)
    method_of(settings).admit_problem(problem)
    outputs.check(problem, input_files(instance, reading, *files_in(dict(settings)), method_file(settings.method)))
    if not as_json:
        show_problem(problem, method=True)
    note(problem.notices)
    outputs.save_model(problem)

    result = _search(problem, "Solving" if method_of(settings).proves else "Searching")
    # The files come first, so that neither a closed pipe nor a second search can lose the plan.
    messages, failures = outputs.save(result, reading)
    pairs, interrupted = _compare(problem, result, compare if result.plan else 0)
    if as_json:
        _print_json(result, pairs, reading)
    else:
        show_changes(result)
        show_result(result, pairs, operator_stats)
    note(result.advice)
    for message in messages:
        tell(message)
    if failures:
        raise InputError("\n".join(failures))
    if interrupted:
        raise typer.Exit(INTERRUPTED)
    raise typer.Exit(0 if result.plan else 1)


def _compare(problem: Problem, result: Result, seeds: int) -> tuple[list[Pair], bool]:
    """The day with and without the crowd for each seed, and whether Ctrl-C ended that. Bounds make one seed enough."""
    if not seeds or result.interrupted:
        return [], result.interrupted
    without = prepare(problem.instance, problem.settings.overlay({"crowd": False}))
    first = _search(without, "Trucks only")
    settled = first.interrupted or first.status == "infeasible" or None not in (result.gap, first.gap)
    pairs = [(result, first)]
    for number in range(1, 1 if settled else seeds):
        seed, found = {"seed": (problem.settings.seed + number) % 2**63}, []
        for day, title in ((problem, "With the crowd"), (without, "Trucks only")):
            found.append(_search(replace(day, settings=day.settings.overlay(seed)), f"{title}, seed {seed['seed']}"))
            if found[-1].interrupted:
                return pairs, True
        pairs.append((found[0], found[1]))
    return pairs, first.interrupted


def _search(problem: Problem, title: str) -> Result:
    monitor = ProgressBar(title)
    if unservable(problem):  # the answer needs no compiling
        return solve_problem(problem, monitor)
    _warm_up(problem.settings, monitor)
    with monitor:
        return solve_problem(problem, monitor)


def _warm_up(settings: Settings, monitor: Monitor) -> None:
    """Compile the method in another thread, since the compiler ignores Ctrl-C and this thread must not."""
    with ThreadPoolExecutor(1) as compiler:
        try:
            compiler.submit(warm_up, settings, monitor).result()
        except KeyboardInterrupt:
            print("Interrupted before the search began.", file=sys.stderr, flush=True)
            os._exit(INTERRUPTED)


def _print_json(result: Result, pairs: list[Pair], reading: ReadOptions) -> None:
    document = plan_document(result, reading)
    if changes := result.changes:
        document["changes"] = asdict(changes)
    if pairs:
        document["trucks_only"] = plan_document(trucks_only := pairs[0][1], reading)
        document["saving"] = trucks_only.cost.total - result.cost.total if trucks_only.cost and result.cost else None
        document |= saving_document(pairs)
    print(json_text(document), end="")
    if not result.plan:
        tell(result.message)
