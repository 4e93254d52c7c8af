"""`run`, `sweep` and `report`."""

import json
from pathlib import Path
from typing import Any

import typer

from ...experiments.analysis.report import gather, write_data
from ...experiments.config.freezing import Experiment
from ...experiments.config.grid import distinct_runs
from ...experiments.running.durations import usable_cores
from ...experiments.running.execution import shard_of
from ...experiments.steps import define, define_sweep, merge_into, open_folder
from ...experiments.store.folder import Folder
from ...experiments.store.inventory import Inventory, take_inventory
from ...files.draft.options import ReadOptions
from ...problem.errors import InputError
from ...views.common.console import note, say, tell
from ...views.experiment.documents import write_documents
from ...views.experiment.sentences import failures, title
from ...views.experiment.tables import tables
from ...views.experiment.text import RunProgress, show_intent, show_tables
from .following import do_runs, print_json

_ROWS_IN_THE_TERMINAL = 150


def run(
    config: str,
    flags: dict[str, Any],
    reading: ReadOptions,
    out: Path | None,
    jobs: int | None,
    seeds: str | None,
    shard: str | None,
    merge: list[Path] | None,
    dry_run: bool,
    as_json: bool,
) -> None:
    experiment, folder = define(config, out, flags, seeds, reading)
    conduct(experiment, folder, jobs=jobs, shard=shard, merge=merge, dry_run=dry_run, as_json=as_json)


def sweep(
    param: str,
    flags: dict[str, Any],
    reading: ReadOptions,
    values: str | None,
    instance: list[str] | None,
    out: Path | None,
    jobs: int | None,
    seeds: str | None,
    shard: str | None,
    merge: list[Path] | None,
    dry_run: bool,
    as_json: bool,
) -> None:

    experiment, folder = define_sweep(param, values, instance or [], out, flags, seeds, reading)
    conduct(experiment, folder, jobs=jobs, shard=shard, merge=merge, dry_run=dry_run, as_json=as_json)


def report(path: Path, merge: list[Path] | None, as_json: bool) -> None:

    folder = Folder(path)
    inventory = take_inventory(folder)
    if merge:
        if folder.archived:
            raise InputError(f"{path}: its runs.csv has no records behind it, and would be lost in a merge")
        merge_into(folder, merge, inventory.to_do, RunProgress())
        inventory = take_inventory(folder, inventory.config, inventory.cells)
    publish(inventory, folder, as_json)


def conduct(
    experiment: Experiment,
    folder: Folder,
    *,
    jobs: int | None,
    shard: str | None,
    merge: list[Path] | None,
    dry_run: bool,
    as_json: bool,
) -> None:
    """Do the runs that are missing or failed, then report. A shard reports only if it is the last to end."""

    runs = distinct_runs(experiment.cells)
    own = {run.id for run in (runs if shard is None else shard_of(runs, shard))}
    note(experiment.notices)
    inventory = open_folder(experiment, folder, merge, RunProgress(), write=not dry_run)
    to_do, cores = [run for run in inventory.to_do if run.id in own], jobs or usable_cores()
    if dry_run:
        note(inventory.notices())
        if as_json:
            print_json(folder, inventory, to_do=len(to_do))
        else:
            show_intent(inventory, to_do, cores)
        return
    note(notice for notice in inventory.notices() if inventory.damaged or shard)
    tell(f"{folder.path}: {len(own) - len(to_do):,} of {len(own):,} runs are done already.")
    do_runs(to_do, folder, cores)
    inventory = take_inventory(folder, experiment.config, experiment.cells)
    if shard is None or not inventory.counts()["missing"]:
        publish(inventory, folder, as_json)
    elif as_json:
        print_json(folder, inventory)
    else:
        tell(f"Shard {shard} has ended. {inventory.headline()} `crowdship report` gathers what there is.")
    if any(run.id in own for run in inventory.failed):
        raise typer.Exit(1)


def publish(inventory: Inventory, folder: Folder, as_json: bool) -> None:
    """Write the report's files, and print its tables."""

    report = gather(inventory)
    write_data(report, folder)
    write_documents(report, folder.path)
    note([*inventory.notices(), *report.breaches])
    if as_json:
        frames = {name: getattr(report, name) for name in ("summary", "overview", "comparisons", "effects")}
        print_json(
            folder, inventory, **{key: json.loads(frame.to_json(orient="records")) for key, frame in frames.items()}
        )
        return
    say(title(inventory.config), "bold")
    show_tables(tables(report), _ROWS_IN_THE_TERMINAL)
    say("\n".join(["", inventory.headline(), *failures(inventory)]), "red" if inventory.to_do else "green")
    tell(f"The tables and the figure are in {folder.path}; open {folder.path / 'report.html'}")
