"""Keeping what a result folder held, before another config or --redo takes rows out of its tables."""

import shutil
import uuid
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from ...problem.errors import InputError
from ..config.grid import cells_of, distinct_runs
from .folder import CONFIG, REPORT_FILES, Folder


def stored_runs(folder: Folder) -> set[str]:
    """The ids of the runs that the folder's present config asks for, and that have a record."""
    if not (folder.path / CONFIG).is_file():
        return set()
    return {run.id for run in distinct_runs(cells_of(folder.config())) if folder.record_path(run.id).exists()}


def keep_earlier(folder: Folder, run_ids: Collection[str]) -> Path:
    """Make earlier/N a whole result folder with these runs, and move the tables there.

    Several shards may do this at once: the first to finish its copy wins.
    """
    home = folder.path / "earlier"
    number = max((int(path.name) for path in home.glob("*") if path.name.isdecimal()), default=0)
    names = [Path(CONFIG), *(folder.record_path(run_id).relative_to(folder.path) for run_id in run_ids)]
    if number and all(_same(folder.path / name, home / str(number) / name) for name in names):
        copy = home / str(number)
    else:
        copy = home / str(number + 1)
        _copy(folder.path, [*names, *_files_in(folder.path, ("inputs", *REPORT_FILES))], copy)
    for name in _files_in(folder.path, REPORT_FILES):
        if _same(folder.path / name, copy / name):
            (folder.path / name).unlink(missing_ok=True)
    return copy


def _files_in(folder: Path, names: Collection[str]) -> list[Path]:
    paths = [path for name in names for path in (folder / name, *(folder / name).rglob("*"))]
    return [path.relative_to(folder) for path in paths if path.is_file()]


def _copy(source: Path, names: list[Path], target: Path) -> None:
    draft = target.with_name(f".draft-{uuid.uuid4().hex}")
    try:
        for name in names:
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            with suppress(FileNotFoundError):
                shutil.copy2(source / name, draft / name)
        draft.rename(target)
    except OSError as error:
        if not (target / CONFIG).exists():
            raise InputError(f"{target}: cannot be written: {error.strerror}; nothing was replaced") from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _same(first: Path, second: Path) -> bool:
    try:
        return first.read_bytes() == second.read_bytes()
    except OSError:
        return False
