"""The flags and the steps that `run`, `sweep`, `submit`, `status` and `report` have in common."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..files.reading import ReadOptions

if TYPE_CHECKING:
    from ..experiments.folder import Folder
    from ..experiments.freezing import Experiment
    from ..experiments.grid import Run
    from ..experiments.state import State

ConfigArgument = Annotated[
    str, typer.Argument(metavar="CONFIG", help="A YAML file, a shipped config such as quick, or a result folder.")
]
FolderArgument = Annotated[Path, typer.Argument(metavar="DIR", help="An experiment's result folder.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="The result folder. Default: runs/NAME.")]
Jobs = Annotated[int | None, typer.Option(min=1, metavar="N", help="Cores to keep busy. Default: all that it may use.")]
Seeds = Annotated[str | None, typer.Option(metavar="N", help="Seeds 1 to N, or a list with commas.")]
Shard = Annotated[str | None, typer.Option(metavar="I/N", help="Do only the Ith of N shares of the runs.")]
Merge = Annotated[
    list[Path] | None, typer.Option(metavar="DIR", help="Take the runs that another result folder has. Repeatable.")
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Check everything and say what would be run.")]

_ROWS_IN_THE_TERMINAL = 150


def load(
    source: str, out: Path | None, flags: dict[str, Any], seeds: str | None, reading: ReadOptions
) -> tuple["Experiment", "Folder"]:
    from ..experiments.folder import CONFIG, Folder
    from ..experiments.freezing import freeze
    from ..experiments.parsing import find_config, read_config

    path = Path(source, CONFIG) if Path(source, CONFIG).is_file() else find_config(source)
    config = read_config(path)
    experiment = freeze(config, path.parent, flags, seeds, reading)
    in_place = config.frozen and Folder(path.parent).records.is_dir()
    return experiment, folder_for(experiment, out or (path.parent if in_place else None))


def folder_for(experiment: "Experiment", out: Path | None) -> "Folder":
    from ..experiments.config import file_name
    from ..experiments.folder import Folder

    return Folder(out or Path("runs", file_name(experiment.config.name)))


def open_folder(experiment: "Experiment", folder: "Folder", merge: list[Path] | None, write: bool = True) -> "State":
    """Freeze the experiment into its folder, and see how far it has come."""
    from ..experiments.grid import distinct_runs
    from ..experiments.state import read_state
    from ..views.console import note

    note(experiment.notices)
    if write:
        folder.claim(experiment)
        merge_into(folder, merge, distinct_runs(experiment.cells))
    else:
        folder.check_claim(experiment.config)
    return read_state(folder, experiment.config, experiment.cells)


def merge_into(folder: "Folder", others: list[Path] | None, runs: list["Run"]) -> None:
    from ..experiments.folder import Folder
    from ..views.console import tell
    from ..views.wording import counted

    for other in others or ():
        tell(f"Took {counted(folder.merge(Folder(other), runs), 'run')} from {other}.")


def conduct(
    experiment: "Experiment",
    folder: "Folder",
    *,
    jobs: int | None,
    shard: str | None,
    merge: list[Path] | None,
    dry_run: bool,
    as_json: bool,
) -> None:
    """Do the runs that are missing or failed, then report. A shard reports only if it is the last to end."""
    from ..experiments.budgets import usable_cores
    from ..experiments.grid import distinct_runs
    from ..experiments.running import shard_of
    from ..experiments.state import read_state
    from ..views.console import note, tell
    from ..views.experiment_text import show_intent

    runs = distinct_runs(experiment.cells)
    own = {run.id for run in (runs if shard is None else shard_of(runs, shard))}
    state = open_folder(experiment, folder, merge, write=not dry_run)
    to_do, cores = [run for run in state.to_do if run.id in own], jobs or usable_cores()
    if dry_run:
        note(state.notices())
        if as_json:
            print_json(folder, state, to_do=len(to_do))
        else:
            show_intent(state, to_do, cores)
        return
    note(notice for notice in state.notices() if state.damaged or shard)
    tell(f"{folder.path}: {len(own) - len(to_do):,} of {len(own):,} runs are done already.")
    do_runs(to_do, folder, cores)
    state = read_state(folder, experiment.config, experiment.cells)
    if shard is None or not state.counts()["missing"]:
        publish(state, folder, as_json)
    elif as_json:
        print_json(folder, state)
    else:
        tell(f"Shard {shard} has ended. {state.headline()} `crowdship report` gathers what there is.")
    if any(run.id in own for run in state.failed):
        raise typer.Exit(1)


def do_runs(runs: list["Run"], folder: "Folder", cores: int) -> None:
    from ..experiments.running import execute
    from ..views.console import tell
    from ..views.experiment_text import RunProgress

    try:
        with RunProgress() as progress:
            execute(runs, folder, cores, progress)
    except KeyboardInterrupt:
        tell("Interrupted. The runs that had ended are stored, and the same command does the rest.", "yellow")
        raise typer.Exit(130) from None


def publish(state: "State", folder: "Folder", as_json: bool) -> None:
    """Write the report's files, and print its tables."""
    from ..experiments.report import gather, write_data
    from ..views.console import note, say, tell
    from ..views.experiment_documents import write_documents
    from ..views.experiment_tables import tables
    from ..views.experiment_text import show_tables
    from ..views.experiment_wording import failures, title

    report = gather(state)
    write_data(report, folder)
    write_documents(report, folder.path)
    note([*state.notices(), *report.breaches])
    if as_json:
        frames = {name: getattr(report, name) for name in ("summary", "overview", "comparisons", "effects")}
        print_json(folder, state, **{key: json.loads(frame.to_json(orient="records")) for key, frame in frames.items()})
        return
    say(title(state.config), "bold")
    show_tables(tables(report), _ROWS_IN_THE_TERMINAL)
    say("\n".join(["", state.headline(), *failures(state)]), "red" if state.to_do else "green")
    tell(f"The tables and the figure are in {folder.path}; open {folder.path / 'report.html'}")


def print_json(folder: "Folder", state: "State", **more: Any) -> None:
    print(json.dumps({"name": state.config.name, "folder": str(folder.path), **state.counts(), **more}))
