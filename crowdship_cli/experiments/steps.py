"""The steps of an experiment: define it, open its folder, do its runs (`execute`), and gather the report."""

from collections.abc import Sequence
from pathlib import Path

from ..files.draft.options import ReadOptions
from ..problem.outcome import Monitor
from .config.definition import Layer, file_name
from .config.freezing import Experiment, freeze
from .config.grid import Run, distinct_runs
from .config.parsing import find_config, read_config
from .config.sweeps import sweep_config
from .store.folder import CONFIG, Folder
from .store.inventory import Inventory, take_inventory


def define(
    source: str, out: Path | None, flags: Layer, seeds: str | None, reading: ReadOptions
) -> tuple[Experiment, Folder]:
    """From a YAML file, a shipped config's name or a result folder. Nothing is written."""
    path = Path(source, CONFIG) if Path(source, CONFIG).is_file() else find_config(source)
    config = read_config(path)
    experiment = freeze(config, path.parent, flags, seeds, reading)
    in_place = config.frozen and Folder(path.parent).records.is_dir()
    return experiment, _folder_for(experiment, out or (path.parent if in_place else None))


def define_sweep(
    param: str,
    values: str | None,
    instances: list[str],
    out: Path | None,
    flags: Layer,
    seeds: str | None,
    reading: ReadOptions,
) -> tuple[Experiment, Folder]:
    experiment = freeze(sweep_config(param, values, instances, flags), Path(), flags, seeds, reading)
    return experiment, _folder_for(experiment, out)


def open_folder(
    experiment: Experiment, folder: Folder, merge: Sequence[Path] | None, monitor: Monitor, write: bool = True
) -> Inventory:
    """Freeze the experiment into its folder, and see how far it has come."""
    if write:
        folder.claim(experiment)
        merge_into(folder, merge, distinct_runs(experiment.cells), monitor)
    else:
        folder.check_claim(experiment.config)
    return take_inventory(folder, experiment.config, experiment.cells)


def merge_into(folder: Folder, others: Sequence[Path] | None, runs: list[Run], monitor: Monitor) -> None:
    for other in others or ():
        taken = folder.merge(Folder(other), runs)
        monitor.notice(f"Took {taken:,} run{'' if taken == 1 else 's'} from {other}.")


def _folder_for(experiment: Experiment, out: Path | None) -> Folder:
    return Folder(out or Path("runs", file_name(experiment.config.name)))
