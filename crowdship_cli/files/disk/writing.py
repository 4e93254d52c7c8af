"""Writing files so that a failure loses nothing, and a spreadsheet runs nothing."""

import csv
import io
import os
import re
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...problem.errors import InputError

_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d*)?([eE][+-]?\d+)?")


def write_atomic(path: str | Path, content: str | bytes) -> None:
    """Write a whole file or leave the old one as it was. Text is UTF-8, and missing folders are made."""
    with replacing(path) as draft:
        draft.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """A path to write to, with the same suffix, which takes the place of `path` if all goes well."""
    with _explained(path):
        if _is_stream(Path(path)):
            yield Path(path)
            return
        target = Path(os.path.realpath(path))
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".draft-{uuid.uuid4().hex}{Path(path).suffix}")
        try:
            yield draft
            with suppress(FileNotFoundError):
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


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


def _is_stream(path: Path) -> bool:
    """Tell whether a path is a pipe or a device such as /dev/stdout, which must never be replaced."""
    return path.is_fifo() or path.is_char_device()


@contextmanager
def _explained(path: str | Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
