"""`run`, `sweep` and `report`."""

from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

import typer

from ...experiments.analysis.report import gather, write_data
from ...experiments.config.freeze import Experiment
from ...experiments.config.sweeps import Varied
from ...experiments.config.values import listed
from ...experiments.runner.durations import usable_cores
from ...experiments.steps import carry_out, merge_into, open_folder, own_runs
from ...experiments.store.folder import Folder
from ...experiments.store.inventory import Inventory, take_inventory
from ...files.disk.writing import all_or_nothing
from ...files.yaml.nodes import Node
from ...problem.errors import InputError
from ...views.common.console import note, say, tell
from ...views.experiment.documents import write_documents
from ...views.experiment.sentences import failures, title
from ...views.experiment.tables import tables
from ...views.experiment.terminal import RunProgress, show_intent, show_tables
from .status import print_json, run_progress

_ROWS_IN_THE_TERMINAL = 150


class RunOptions(NamedTuple):
    """The flags that say how an experiment is carried out, and change none of its runs."""

    jobs: int | None = None
    shard: str | None = None
    merge: list[Path] | None = None
    redo: list[str] | None = None
    dry_run: bool = False
    as_json: bool = False


def paired(params: list[str], values: list[str], order: list[str]) -> Varied:
    """Each --values belongs to the --param before it. Where that cannot be meant, they pair off in order."""
    order = [name for name in order if name in ("param", "values")]
    owners = [max(order[:place].count("param") - 1, 0) for place, name in enumerate(order) if name == "values"]
    if len(values) == len(params) and (order[0] == "values" or order == sorted(order)):
        owners = list(range(len(params)))
    lists: list[list[Node]] = [[] for _ in params]
    for text, owner in zip(values, owners, strict=True):
        lists[owner] += listed(text, "--values").items()
    return [(param, Node(items, "--values") if items else None) for param, items in zip(params, lists, strict=True)]


def report(path: Path, merge: list[Path] | None, as_json: bool) -> None:
    folder = Folder(path)
    inventory = take_inventory(folder)
    if merge:
        if folder.archived:
            raise InputError(f"{path}: its runs.csv has no records behind it, and would be lost in a merge")
        merge_into(folder, merge, inventory.cells, RunProgress())
        inventory = take_inventory(folder, inventory.config, inventory.cells)
    publish(inventory, folder, as_json)


def run_and_report(experiment: Experiment, folder: Folder, how: RunOptions) -> None:
    """Do the runs that are missing or failed, then report. A shard reports only if it is the last to end."""
    own = {run.id for run in own_runs(experiment, how.shard)}
    note(experiment.notices)
    if how.dry_run:
        inventory = open_folder(experiment, folder, how.merge, RunProgress(), False, how.redo, how.shard)
        to_do = [run for run in inventory.to_do if run.id in own]
        note(notice for notice in inventory.notices() if notice not in experiment.notices)
        if how.as_json:
            print_json(folder, inventory, to_do=len(to_do))
        else:
            show_intent(inventory, to_do, how.jobs or usable_cores())
        return
    with run_progress(" without --redo" if how.redo else "") as progress:
        inventory = carry_out(
            experiment, folder, progress, jobs=how.jobs, shard=how.shard, merge=how.merge, redo=how.redo
        )
    if how.shard is None or not inventory.counts()["missing"]:
        publish(inventory, folder, how.as_json, experiment.notices)
    elif how.as_json:
        print_json(folder, inventory)
    else:
        tell(f"Shard {how.shard} has ended. {inventory.headline()} `crowdship report` gathers what there is.")
    if any(run.id in own for run in inventory.failed):
        raise typer.Exit(1)


def publish(inventory: Inventory, folder: Folder, as_json: bool, noted: Collection[str] = ()) -> None:
    """Write the report's files, and print its tables. What has been `noted` already is not said again."""
    report = gather(inventory)
    with all_or_nothing():
        write_data(report, folder)
        write_documents(report, folder.path)
    note(notice for notice in (*inventory.notices(), *report.breaches) if notice not in noted)
    if as_json:
        print_json(folder, inventory, **report.as_json())
        return
    say(title(inventory.config), "bold")
    show_tables(tables(report), _ROWS_IN_THE_TERMINAL)
    say("\n".join(["", inventory.headline(), *failures(inventory)]), "red" if inventory.to_do else "green")
    tell(f"The tables and the figure are in {folder.path}; open {folder.path / 'report.html'}")
