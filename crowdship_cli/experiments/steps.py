"""The steps of an experiment, for the commands and for Python: define it, open its folder, and do its runs."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..files.draft.options import ReadOptions
from ..files.yaml.nodes import node_of
from ..problem.errors import InputError
from ..problem.method_names import short_name
from ..problem.outcome import Monitor
from .config.definition import InstanceEntry, Layer, file_name
from .config.flags import Seeds
from .config.freezing import Experiment, Held, freeze
from .config.grid import Cell, Run, distinct_runs
from .config.parsing import find_config, parse_config, read_config
from .config.sweeps import Varied, sweep_config
from .running.durations import usable_cores
from .running.execution import Watcher, execute, shard_of
from .store.earlier import keep_earlier, stored_runs
from .store.folder import CONFIG, Folder
from .store.inventory import Inventory, take_inventory
from .store.merging import merge as merge_folder


def define(
    source: str | Mapping[str, Any],
    out: Path | None,
    flags: Layer,
    seeds: Seeds,
    reading: ReadOptions,
    held: Held | None = None,
) -> tuple[Experiment, Folder]:
    """From a YAML file, a shipped config's name, a result folder, or a config's content. Nothing is written."""
    if isinstance(source, Mapping):
        config = parse_config(node_of(source, "config"), "experiment", Path())
        experiment = freeze(config, Path(), flags, seeds, reading, held)
        return experiment, _folder_for(experiment, out)
    path = Path(source, CONFIG) if Path(source, CONFIG).is_file() else find_config(source)
    config = read_config(path)
    experiment = freeze(config, path.parent, flags, seeds, reading)
    in_place = config.frozen and Folder(path.parent).records.is_dir()
    return experiment, _folder_for(experiment, out or (path.parent if in_place else None))


def define_sweep(
    varied: Varied,
    instances: Sequence[InstanceEntry],
    out: Path | None,
    flags: Layer,
    seeds: Seeds,
    reading: ReadOptions,
    held: Held | None = None,
) -> tuple[Experiment, Folder]:
    experiment = freeze(sweep_config(varied, instances, flags), Path(), flags, seeds, reading, held)
    return experiment, _folder_for(experiment, out)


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
            kept = keep_earlier(folder, before)
            monitor.notice(f"The new tables will lack {runs}. The earlier config, runs and tables are kept in {kept}.")
        else:
            monitor.notice(f"The new tables would lack {runs}; the present ones would go to {folder.path / 'earlier'}.")
    if write:
        folder.claim(experiment)
        merge_into(folder, merge, experiment.cells, monitor)
        folder.forget(again)
    inventory = take_inventory(folder, experiment.config, experiment.cells)
    inventory.records = {run_id: record for run_id, record in inventory.records.items() if run_id not in again}
    return inventory


def own_runs(experiment: Experiment, shard: str | None) -> list[Run]:
    runs = distinct_runs(experiment.cells)
    return runs if shard is None else shard_of(runs, shard)


def carry_out(
    experiment: Experiment,
    folder: Folder,
    watcher: Watcher,
    *,
    jobs: int | None = None,
    shard: str | None = None,
    merge: Sequence[Path] | None = None,
    redo: Collection[str] | None = None,
    fresh: bool = False,
) -> Inventory:
    """Open the folder, and do the runs that are missing or failed. Ctrl-C keeps those that have ended."""
    own = {run.id for run in own_runs(experiment, shard)}
    inventory = open_folder(experiment, folder, merge, watcher, redo=redo, shard=shard)
    to_do = [run for run in inventory.to_do if run.id in own]
    watcher.opened(folder, len(own) - len(to_do), len(own), inventory.notices() if inventory.damaged or shard else [])
    execute(to_do, folder, jobs or usable_cores(), watcher, fresh)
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


def _folder_for(experiment: Experiment, out: Path | None) -> Folder:
    return Folder(out or Path("runs", file_name(experiment.config.name)))
