"""From a method's name to its function. This runs other people's code, so only solving may come here."""

import functools
import hashlib
import os
import pkgutil
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from ...files.disk.text import read_bytes
from ...problem.method_names import method_file
from .finding import LENT, entry_point


def load(name: str) -> Callable[..., Any]:
    if name in LENT:
        return LENT[name]
    if path := source_path(name):
        function: Any = functools.reduce(getattr, name.rpartition(":")[2].split("."), _module(path))
        return function
    return pkgutil.resolve_name(name) if ":" in name else entry_point(name).load()


def source_path(name: str) -> Path | None:
    return Path(os.path.expanduser(file)).absolute() if (file := method_file(name)) else None  # noqa: PTH111


def _module(path: Path) -> ModuleType:
    """It is named after its text, so an edit takes effect at once, and no cached bytecode can be stale."""
    source = read_bytes(path)
    name = f"crowdship_method_{hashlib.sha256(bytes(path) + source).hexdigest()[:16]}"
    if name not in sys.modules:
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(path)
        try:
            exec(compile(source, str(path), "exec"), vars(module))
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]
