"""Writing files so that a failure loses nothing, and a spreadsheet runs nothing."""

import csv
import io
import os
import re
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from ...problem.errors import InputError

_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d*)?([eE][+-]?\d+)?")


@dataclass
class _Transaction:
    """Changes to files that wait to be made together."""

    drafts: dict[Path, Path | None] = field(default_factory=dict)
    """For each file, the draft that takes its place; None if the file is to be removed."""
    new_folders: list[Path] = field(default_factory=list)

    def commit(self) -> None:
        """Make every change. If one fails, undo those that were made."""
        backups: dict[Path, Path | None] = {}
        try:
            for target, draft in self.drafts.items():
                with _explained(target, "written" if draft else "removed"):
                    if len(self.drafts) > 1:
                        backups[target] = _backup(target)
                    draft.replace(target) if draft else target.unlink(missing_ok=True)
        except BaseException:
            for target, backup in backups.items():
                with suppress(OSError):  # a backup that cannot be put back stays on the disk
                    backup.replace(target) if backup else target.unlink()
                    _discard([backup])
            raise
        _discard(backups.values())

    def abandon(self) -> None:
        _discard(self.drafts.values())
        for folder in reversed(self.new_folders):
            with suppress(OSError):
                folder.rmdir()


_OPEN: ContextVar[_Transaction | None] = ContextVar("transaction", default=None)


@contextmanager
def all_or_nothing() -> Iterator[_Transaction]:
    """The files that this block writes or removes change together at its end, or not at all if it fails."""
    if outer := _OPEN.get():
        yield outer
        return
    token = _OPEN.set(transaction := _Transaction())
    try:
        yield transaction
        transaction.commit()
    except BaseException:
        transaction.abandon()
        raise
    finally:
        _OPEN.reset(token)


def remove_file(path: Path) -> None:
    """Remove a file if it exists. Within `all_or_nothing`, that waits for the other changes."""
    with all_or_nothing() as transaction:
        if os.path.lexists(path):
            transaction.drafts.setdefault(Path(os.path.realpath(path.parent), path.name), None)


def write_atomic(path: str | Path, content: str | bytes) -> None:
    """Write a whole file or leave the old one as it was. Text is UTF-8, and missing folders are made."""
    with replacing(path) as draft:
        draft.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """A path to write to, with the same suffix, which takes the place of `path` if all goes well."""
    with all_or_nothing() as transaction, _explained(path):
        if _is_stream(Path(path)):
            yield Path(path)
            return
        target = Path(os.path.realpath(path))
        transaction.new_folders += reversed([folder for folder in target.parents if not folder.exists()])
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".draft-{uuid.uuid4().hex}{Path(path).suffix}")
        try:
            yield draft
            with suppress(FileNotFoundError):
                draft.chmod(target.stat().st_mode)
        except BaseException:
            _discard([draft])
            raise
        _discard([transaction.drafts.get(target)])
        transaction.drafts[target] = draft


def check_writable(path: str | Path, folder: bool = False) -> None:
    """Refuse now an output that could not be written later. Nothing is created."""
    with _explained(path):
        if not folder and _is_stream(Path(path)):
            return
        target = Path(os.path.realpath(path))
        if target.exists() and target.is_dir() != folder:
            raise InputError(f"{path}: cannot be written: it is a {'file' if folder else 'folder'}")
        home = next(place for place in [target, *target.parents][0 if folder else 1 :] if place.exists())
        if not home.is_dir():
            raise InputError(f"{path}: cannot be written: {home} is not a folder")
        if not os.access(home, os.W_OK | os.X_OK) or (target.exists() and not os.access(target, os.W_OK)):
            raise InputError(f"{path}: cannot be written: Permission denied")


def csv_safe(value: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula. Anything else is left as it is."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return value if _PLAIN_NUMBER.fullmatch(value) else "'" + value
    return value


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Rows as CSV, with `csv_safe` cells. None is an empty cell."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(csv_safe, row) for row in rows)
    return text.getvalue()


def _backup(target: Path) -> Path | None:
    """A second name for a file, which keeps its content once it is replaced; None if there is no such file."""
    if target.is_dir():
        raise IsADirectoryError(0, "it is a folder")
    backup = target.with_name(f".backup-{uuid.uuid4().hex}")
    try:
        try:
            os.link(target, backup)
        except OSError:  # some file systems have no hard links
            target.rename(backup)
    except FileNotFoundError:
        return None
    return backup


def _discard(paths: Iterable[Path | None]) -> None:
    for path in filter(None, paths):
        with suppress(OSError):
            path.unlink()


def _is_stream(path: Path) -> bool:
    """Tell whether a path is a pipe or a device such as /dev/stdout, which must never be replaced."""
    return path.is_fifo() or path.is_char_device()


@contextmanager
def _explained(path: str | Path, done: str = "written") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be {done}: {error.strerror or error}") from None
