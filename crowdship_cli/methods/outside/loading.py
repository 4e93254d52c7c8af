"""From a method's name to its function. This runs other people's code, so only solving may come here."""

import functools
import os
import pkgutil
import site
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from ...problem.method_names import method_file
from .finding import LENT, entry_point
from .sources import Sources

_LOADED: dict[tuple[Path, str], dict[str, ModuleType]] = {}
"""The modules of each version of a method's files."""


@contextmanager
def loaded(name: str) -> Iterator[Callable[..., Any]]:
    if name in LENT:
        yield LENT[name]
    elif path := source_path(name):
        with _own_modules(Sources.of(path)) as module:
            function: Any = functools.reduce(getattr, name.rpartition(":")[2].split("."), module)
            yield function
    else:
        yield pkgutil.resolve_name(name) if ":" in name else entry_point(name).load()


def source_path(name: str) -> Path | None:
    return Path(os.path.expanduser(file)).absolute() if (file := method_file(name)) else None  # noqa: PTH111


@contextmanager
def _own_modules(sources: Sources) -> Iterator[ModuleType]:
    """The method's files are modules only while it runs. So an edit takes effect at once, two methods may each have
    a `util.py`, and the processes that a method starts can import it by its name.
    """
    main = sources.path.stem if _is_free(sources.path.stem) else f"crowdship_method_{sources.digest}"
    files = {main: sources.path} | {file.stem: file for file in sources.neighbours if _is_free(file.stem)}
    own, finder = _LOADED.setdefault((sources.path, sources.digest), {}), _Finder(files)
    hidden = {name: sys.modules.pop(name) for name in files if name in sys.modules}
    sys.modules.update(own)
    sys.meta_path.insert(0, finder)
    try:
        yield import_module(main)
    finally:
        sys.meta_path.remove(finder)
        own.update({name: sys.modules.pop(name) for name in files if name in sys.modules})
        sys.modules.update(hidden)


def _is_free(name: str) -> bool:
    """Whether a module of this name would hide no library, as a `pyvrp.py` that imports PyVRP would."""
    if not name.isidentifier() or name in (*sys.stdlib_module_names, "__main__", __name__.partition(".")[0]):
        return False
    return PathFinder.find_spec(name, [*site.getsitepackages(), site.getusersitepackages()]) is None


class _Finder:
    def __init__(self, files: dict[str, Path]) -> None:
        self.files = files

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        file = self.files.get(name)
        return spec_from_file_location(name, file, loader=_Uncached(name, str(file))) if file else None


class _Uncached(SourceFileLoader):
    """Cached bytecode would miss an edit that is made within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)
