"""Whether a method's name leads to code. None of that code runs here."""

import difflib
import os
import symtable
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import invalidate_caches, metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ...files.disk.text import read_bytes
from ...problem.errors import InputError
from ...problem.method_names import BUILT_IN, FORMS, method_file
from ...problem.settings import SettingError

GROUP = "crowdship.methods"

LENT: dict[str, Callable[..., Any]] = {}
"""Functions that Python has handed over as objects, by the names that they go by meanwhile."""


@contextmanager
def lent(function: Callable[..., Any]) -> Iterator[str]:
    """A name for a function that may lie in no file, as one in a notebook does."""
    name = str(getattr(function, "__name__", "")).strip("<>")
    name = f"python:{name if name.isidentifier() else 'method'}"
    while LENT.setdefault(name, function) is not function:
        name += "_"
    try:
        yield name
    finally:
        LENT.pop(name, None)


def find(name: str, setting: str = "method") -> None:
    """Raise `InputError` unless the function's file, its package or its entry point is there."""
    place, _, function = name.rpartition(":")
    if name in LENT:
        return
    if file := method_file(name):
        _find_function(Path(os.path.expanduser(file)), function.partition(".")[0])  # noqa: PTH111 - pathlib raises
    elif not place:
        entry_point(name)
    elif (package := place.partition(".")[0]) not in sys.modules:
        with looking_in(Path.cwd()):
            if find_spec(package) is None:
                raise SettingError(setting, f"{name}: no package or module called {package} is installed")


def entry_point(name: str) -> metadata.EntryPoint:
    installed = metadata.entry_points(group=GROUP)
    found = {point.value: point for point in installed if point.name == name}
    if len(found) > 1:
        raise SettingError("method", f"several packages have a method {name}; name one of {', '.join(found)}")
    if not found:
        nearest = difflib.get_close_matches(name.lower(), [*BUILT_IN, *installed.names], n=1, cutoff=0)[0]
        raise SettingError("method", f"must be {FORMS} (got {name!r}; the nearest is {nearest})")
    return next(iter(found.values()))


@contextmanager
def looking_in(*folders: Path) -> Iterator[None]:
    """Let imports find modules in these folders too. They come last, so that a stray random.py hides nothing."""
    added = [str(folder) for folder in dict.fromkeys(folders) if str(folder) not in sys.path]
    sys.path.extend(added)
    invalidate_caches()
    try:
        yield
    finally:
        for folder in added:
            with suppress(ValueError):
                sys.path.remove(folder)


def _find_function(path: Path, function: str) -> None:
    source: Any = read_bytes(path)
    try:
        table = symtable.symtable(source, str(path), "exec")
    except SyntaxError as error:
        raise InputError(f"{path}: line {error.lineno or 1}: not Python: {error.msg}") from None
    except (ValueError, RecursionError, MemoryError) as error:
        raise InputError(f"{path}: not Python: {error}") from None
    if function not in table.get_identifiers() and b"import *" not in source:
        defined = [symbol.get_name() for symbol in table.get_symbols() if symbol.is_namespace()]
        raise InputError(f"{path}: has no function {function}; it defines {', '.join(defined) or 'none'}")
