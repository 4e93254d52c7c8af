"""Taking runs from another result folder, and saying why others were left there."""

from collections.abc import Iterator
from dataclasses import replace

from ...problem.errors import InputError
from ..config.definition import value_text
from ..config.grid import Cell, cells_of, distinct_runs
from .folder import Folder

_MOST_LISTED = 8


def merge(folder: Folder, other: Folder, cells: list[Cell]) -> str:
    """Copy the other folder's finished runs of these cells, and return a notice of what was taken and left."""
    runs = distinct_runs(cells)
    taken = folder.merge(other, runs)
    stored = {path.stem for path in other.records.glob("[!.]*.json")}
    shared = stored & {run.id for run in runs}
    failed = sum(not other.has_finished(run_id) for run_id in shared)
    counts = {"Here already": len(shared) - failed - taken, "Failed or damaged there": failed}
    sentences = [f"Took {taken:,} run{'' if taken == 1 else 's'} from {other.path}."]
    sentences += [f"{reason}: {count:,}." for reason, count in counts.items() if count]
    if not stored:
        sentences.append("It has no records.")
    if unused := stored - shared:
        sentences.append(f"Not asked for by this experiment: {len(unused):,}.")
        sentences += _differences(folder, other, unused, cells)
    return " ".join(sentences)


def _differences(folder: Folder, other: Folder, unused: set[str], cells: list[Cell]) -> Iterator[str]:
    try:
        runs = [run for run in distinct_runs(cells_of(other.config())) if run.id in unused]
    except InputError:  # records alone, without a config that says what they are
        return
    ours = set(map(_but_for_seeds, cells))
    theirs = {cell: _but_for_seeds(cell) in ours for cell in {run.cell for run in runs}}
    if seeds := sorted({run.seed for run in runs if theirs[run.cell]}):
        both = sorted({*seeds, *(seed for cell in cells for seed in cell.seeds)})
        asked = f"{both[0]}-{both[-1]}" if both[-1] - both[0] == len(both) - 1 else value_text(both)
        yield (
            f"It has other seeds ({value_text(seeds[:_MOST_LISTED])}{',...' if seeds[_MOST_LISTED:] else ''}), "
            f"which `crowdship run {folder.path} --seeds {asked} --merge {other.path}` takes."
        )
    if foreign := [_identity(cell) for cell, known in theirs.items() if not known]:
        own = list(map(_identity, cells))
        seen = {name: {identity.get(name) for identity in own} for name in own[0]}
        names = [name for name in seen if any(identity.get(name) not in seen[name] for identity in foreign)]
        yield f"It has runs that differ in {', '.join(names[:_MOST_LISTED]) or 'how the settings are combined'}."


def _but_for_seeds(cell: Cell) -> str:
    return replace(cell, seeds=(0,)).runs[0].id


def _identity(cell: Cell) -> dict[str, str]:
    settings = {name: value_text(value) for name, value in cell.values.items()}
    return {"the instance": cell.instance.fingerprint, **settings, "the method's file": cell.method_file}
