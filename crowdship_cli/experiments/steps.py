"""The steps of an experiment, for the commands and for Python: define it, open its folder, and do its runs."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..files.draft.options import ReadOptions
from ..files.yaml.nodes import node_of
from ..problem.errors import InputError
from ..problem.method_names import short_name
from ..problem.outcome import Monitor
from .config.definition import Config, Layer, file_name
from .config.flags import Seeds
from .config.freeze import Experiment, Held, freeze
from .config.grid import Cell, Run, distinct_runs
from .config.parser import find_config, parse_config, read_config
from .runner.durations import usable_cores
from .runner.execution import RunMonitor, execute, shard_of
from .store.earlier import keep_earlier, stored_runs
from .store.folder import CONFIG, Folder, commands_in
from .store.inventory import Inventory, take_inventory
from .store.merge import merge as merge_folder


def define(
    source: str | Mapping[str, Any] | Config,
    out: Path | None,
    flags: Layer,
    seeds: Seeds,
    reading: ReadOptions,
    held: Held | None = None,
    command: str = "",
) -> tuple[Experiment, Folder]:
    """The experiment in a YAML file, a shipped config, a result folder or a dict, and its folder. Writes nothing."""
    base, earlier = Path(), tuple[str, ...]()
    if isinstance(source, Config):
        config = source
    elif isinstance(source, Mapping):
        config = parse_config(node_of(source, "config"), "experiment", base)
    else:
        path = Path(source, CONFIG) if Path(source, CONFIG).is_file() else find_config(source)
        config, base = read_config(path), path.parent
        earlier = commands_in(path) if config.frozen else ()
        if config.frozen and Folder(base).records.is_dir():
            out = out or base
    experiment = freeze(config, base, flags, seeds, reading, held)
    experiment = replace(experiment, commands=(*earlier, *filter(None, [command])))
    return experiment, Folder(out or Path("runs", file_name(config.name)))


def open_folder(
    experiment: Experiment,
    folder: Folder,
    merge: Sequence[Path] | None,
    monitor: Monitor,
    write: bool = True,
    redo: Collection[str] | None = None,
    shard: str | None = None,
) -> Inventory:
    """Freeze the experiment into its folder, and see how far it has come.

    The runs of the method entries that `redo` names lose their records, as far as they are the shard's.
    """
    folder.check_claim(experiment.config)
    for other in merge or ():
        Folder(other).check_mergeable()
    again = _runs_labelled(experiment, redo) & {run.id for run in own_runs(experiment, shard)} if redo else set()
    before = stored_runs(folder)
    if leaving := len(before - ({run.id for run in distinct_runs(experiment.cells)} - again)):
        runs = f"{leaving:,} of the runs in {folder.path}"
        if write:
            copy = keep_earlier(folder, before)
            monitor.notice(f"The new tables will lack {runs}. The earlier config, runs and tables are kept in {copy}.")
        else:
            monitor.notice(f"The new tables would lack {runs}; the present ones would go to {folder.path / 'earlier'}.")
    if write:
        folder.claim(experiment)
        merge_into(folder, merge, experiment.cells, monitor)
        folder.delete_records(again)
    inventory = take_inventory(folder, experiment.config, experiment.cells)
    inventory.records = {run_id: record for run_id, record in inventory.records.items() if run_id not in again}
    return inventory


def own_runs(experiment: Experiment, shard: str | None) -> list[Run]:
    runs = distinct_runs(experiment.cells)
    return runs if shard is None else shard_of(runs, shard)


def carry_out(
    experiment: Experiment,
    folder: Folder,
    monitor: RunMonitor,
    *,
    jobs: int | None = None,
    shard: str | None = None,
    merge: Sequence[Path] | None = None,
    redo: Collection[str] | None = None,
    fresh: bool = False,
) -> Inventory:
    """Open the folder, and do the runs that are missing or failed. Ctrl-C keeps those that have ended."""
    own = {run.id for run in own_runs(experiment, shard)}
    inventory = open_folder(experiment, folder, merge, monitor, redo=redo, shard=shard)
    to_do = [run for run in inventory.to_do if run.id in own]
    monitor.opened(folder, len(own) - len(to_do), len(own), inventory.notices() if inventory.damaged or shard else [])
    execute(to_do, folder, jobs or usable_cores(), monitor, fresh)
    return take_inventory(folder, experiment.config, experiment.cells)


def merge_into(folder: Folder, others: Sequence[Path] | None, cells: list[Cell], monitor: Monitor) -> None:
    for other in others or ():
        monitor.notice(merge_folder(folder, Folder(other), cells))


def _runs_labelled(experiment: Experiment, labels: Collection[str]) -> set[str]:
    known = [entry.label for entry in experiment.config.methods]
    labels = [label if label in known else short_name(label) for label in labels]
    if unknown := [label for label in labels if label not in known]:
        raise InputError(f"--redo: no method entry has the label {unknown[0]}; the labels are {', '.join(known)}")
    return {run.id for cell in experiment.cells if cell.label in labels for run in cell.runs}
