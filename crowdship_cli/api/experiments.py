"""Experiments: run a config, sweep a setting, and read a result folder."""

import multiprocessing
import os
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Integral
from pathlib import Path
from typing import Any

import pandas as pd

from ..experiments.analysis.report import Report, gather, write_data
from ..experiments.analysis.runs import run_rows
from ..experiments.config.flags import Seeds
from ..experiments.config.freeze import Experiment
from ..experiments.config.parser import read_instances
from ..experiments.config.sweeps import sweep_config
from ..experiments.runner.processes import WORKER
from ..experiments.steps import carry_out, define
from ..experiments.store.folder import Folder
from ..experiments.store.inventory import take_inventory
from ..files.disk.writing import all_or_nothing
from ..files.yaml.nodes import node_of
from ..problem.errors import InputError
from .arguments import Keywords, Pathish, path_of, wrong_type
from .in_memory import InMemoryInputs

_TEXT_COLUMNS = {"run_id", "instance", "method", "label", "version", "message", "machine", "software", "history"}
_TEXT_COLUMNS |= {"trucks_by_type", "date"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Results:
    """A result folder's tables, with the columns of the CSV files of the same names."""

    folder: Path
    runs: pd.DataFrame
    summary: pd.DataFrame
    overview: pd.DataFrame
    comparisons: pd.DataFrame
    instance_comparisons: pd.DataFrame
    effects: pd.DataFrame
    overall_effects: pd.DataFrame
    savings: pd.DataFrame
    interactions: pd.DataFrame = field(default_factory=pd.DataFrame)
    friedman: pd.DataFrame = field(default_factory=pd.DataFrame)
    sensitivity: pd.DataFrame = field(default_factory=pd.DataFrame)
    totals: pd.DataFrame = field(default_factory=pd.DataFrame)
    headline: str
    """How many runs are done, failed and missing."""
    notices: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<Results in {self.folder}: {self.headline.rstrip('.')}>"


def run(
    config: Pathish | Mapping[str, Any],
    *,
    out: Pathish | None = None,
    jobs: int | None = None,
    seeds: Seeds = None,
    redo: str | Iterable[str] | None = None,
    points: int | None = None,
    **settings: Any,
) -> Results:
    """Run what is left of an experiment, and write its report. Keywords beat the config, as flags do.

    `config` is a YAML file, a shipped config's name, a result folder, or a dict with a config's keys. Ctrl-C keeps the
    runs that have ended, and raises `KeyboardInterrupt`.
    """
    with tempfile.TemporaryDirectory(prefix="crowdship-") as scratch:
        objects = InMemoryInputs(Path(scratch))
        keywords, folder = Keywords.of(objects.named(settings)), _checked_folder(out, jobs)
        if not isinstance(config, Mapping):
            path_of("config", config, "a path, a shipped config's name or a dict")
        source = objects.named(config) if isinstance(config, Mapping) else os.fspath(config)
        experiment = define(source, folder, _flags(keywords, points), seeds, keywords.own_reading, objects.held)
        return _run_and_report(*experiment, jobs, redo)


def sweep(
    param: str | Mapping[str, Any],
    values: Any = None,
    *,
    instances: Any = None,
    seeds: Seeds = None,
    out: Pathish | None = None,
    jobs: int | None = None,
    redo: str | Iterable[str] | None = None,
    points: int | None = None,
    **settings: Any,
) -> Results:
    """Vary a setting over `values`, or the paper's. A dict of settings with their values gives every combination.

    With `points`, each setting's values are the ends of its range, which a Sobol design samples. There are five seeds
    unless `seeds` says otherwise, or two for a sample.
    """
    if not isinstance(param, str | Mapping):
        raise wrong_type("param", param, "a setting's name, or a dict of names and values")
    if isinstance(param, Mapping) and (values is not None or not param):
        raise InputError("param: a dict must hold each setting with its values, and takes no `values` beside it")
    with tempfile.TemporaryDirectory(prefix="crowdship-") as scratch:
        objects = InMemoryInputs(Path(scratch))
        keywords, folder = Keywords.of(objects.named(settings)), _checked_folder(out, jobs)
        lists = objects.named(param if isinstance(param, Mapping) else {param: values})
        varied = [(str(name), None if each is None else node_of(each, "values")) for name, each in lists.items()]
        entries = () if instances is None else read_instances(node_of(objects.named(instances), "instances"), lists)
        seeds = None if "seed" in settings and isinstance(seeds, int) and seeds == 5 else seeds  # the usual count
        config = sweep_config(varied, entries, _flags(keywords, points))
        experiment = define(config, folder, _flags(keywords, points), seeds, keywords.own_reading, objects.held)
        return _run_and_report(*experiment, jobs, redo)


def load_results(folder: Pathish) -> Results:
    """The tables of whatever has finished. Nothing is written, and no method's code is imported."""
    source = Folder(path_of("folder", folder))
    return _results(gather(take_inventory(source)), source)


def _checked_folder(out: Pathish | None, jobs: int | None) -> Path | None:
    """The result folder's path, after the checks that must pass before anything is read."""
    if multiprocessing.current_process().name == WORKER:
        raise InputError(
            'a method\'s file starts an experiment when it is loaded; put that under `if __name__ == "__main__":`'
        )
    if jobs is not None and (isinstance(jobs, bool) or not isinstance(jobs, Integral)):
        raise wrong_type("jobs", jobs, "a whole number")
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs: must be at least 1, or None for all cores (got {jobs})")
    return None if out is None else path_of("out", out)


def _flags(keywords: Keywords, points: int | None) -> dict[str, Any]:
    return keywords.own_settings | {"points": points} | ({"settings": keywords.paths} if keywords.paths else {})


def _run_and_report(
    experiment: Experiment, folder: Folder, jobs: int | None, redo: str | Iterable[str] | None
) -> Results:
    from ..views.common.console import note
    from ..views.experiment.documents import write_documents
    from ..views.experiment.terminal import RunProgress

    note(experiment.notices)
    labels = None if redo is None else [label.text() for label in node_of(redo, "redo").items()]
    with RunProgress() as progress:
        inventory = carry_out(experiment, folder, progress, jobs=jobs, redo=labels, fresh=True)
    report = gather(inventory)
    with all_or_nothing():
        write_data(report, folder)
        write_documents(report, folder.path)
    if inventory.failed:
        warnings.warn(f"{inventory.headline()} The column `message` of `runs` says why.", stacklevel=3)
    return _results(report, folder)


def _results(report: Report, folder: Folder) -> Results:
    inventory = report.inventory
    headings, *rows = run_rows(inventory)
    runs = _typed(pd.DataFrame(rows, columns=headings), set(headings) - _TEXT_COLUMNS)
    frames = {name: _typed(frame, inventory.config.sweep) for name, frame in report.frames.items()}
    notices = (*inventory.notices(), *report.breaches, *filter(None, [report.unsolved]))
    return Results(folder=folder.path, runs=runs, **frames, headline=inventory.headline(), notices=notices)


def _typed(frame: pd.DataFrame, names: Iterable[str]) -> pd.DataFrame:
    """Convert the named columns from text to numbers or booleans where they hold those, so that they sort and plot."""
    columns: dict[str, Any] = {}
    for name in set(names) & set(frame.columns):
        texts = frame[name].fillna("").tolist()
        if texts and set(texts) <= {"true", "false"}:
            columns[name] = [text == "true" for text in texts]
        else:
            with suppress(ValueError):
                kind = int if all(map(str.isdecimal, texts)) else float
                columns[name] = [kind(text or "nan") for text in texts]
    return frame.assign(**columns)
