"""Compiles once for each version of a source, and keeps the result in a folder that many processes can share."""

import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

import llvmlite.binding
import numba
import numpy as np
from filelock import FileLock
from numba.core.codegen import get_host_cpu_features

from .cache import cache_folder

Code = TypeVar("Code")
Notice = Callable[[str], None]

_LONGEST_WAIT_SECONDS = 300
_CANNOT_KEEP = (OSError, RuntimeError)
"""Numba raises the second when it finds no folder to write to."""


def _target() -> tuple[object, ...]:
    """The processor that Numba compiles for, and how. NUMBA_CPU_NAME and its like beat the processor that is here."""
    config: Any = numba.config
    name = llvmlite.binding.get_host_cpu_name() if config.CPU_NAME is None else config.CPU_NAME
    features = get_host_cpu_features() if config.CPU_FEATURES is None else config.CPU_FEATURES
    return llvmlite.binding.get_process_triple(), name, features, repr(config.OPT), config.BOUNDSCHECK


@dataclass(kw_only=True)
class MachineCode(Generic[Code]):
    subject: str
    seconds: int
    """About how long compiling takes."""
    sources: Sequence[Path]
    """Every file that the machine code depends on. Numba itself notices only edits to those that Python calls."""
    build: Callable[[bool], Code]
    """Compiles the functions that Python calls, and passes its argument to Numba as `cache`."""
    prepare: Callable[[], None] = lambda: None
    """Is called before a `build` that will find nothing in the cache."""
    _loaded: Code | None = None

    @property
    def folder(self) -> Path:
        stamps = [(str(path), path.stat().st_mtime) for path in self.sources]  # Numba's own cache hangs on both
        digest = hashlib.sha256(repr((stamps, _target(), sys.version, numba.__version__, np.__version__)).encode())
        for source in self.sources:
            digest.update(source.read_bytes())
        return cache_folder("compiled") / digest.hexdigest()[:16]

    def load(self, notice: Notice = lambda _: None) -> Code:
        """The compiled code, from memory, the cache or the compiler. If the cache fails, it compiles without it."""
        if self._loaded is None:
            try:
                self._loaded = self._from_cache() or self._into_cache(notice)
            except _CANNOT_KEEP:
                home = self.folder.parent
                notice(f"Compiling {self.subject}, and {home} cannot keep it; CROWDSHIP_CACHE names another folder.")
                self.prepare()
                self._loaded = self.build(False)
        return self._loaded

    def fill_cache(self, notice: Notice) -> None:
        """Compile into the cache, so that another process need not spend its time on that."""
        with suppress(*_CANNOT_KEEP):
            if not (self.folder / "complete").exists():
                self._into_cache(notice)

    def _from_cache(self) -> Code | None:
        folder = self.folder
        try:
            if not (folder / "complete").exists():
                return None
            if os.access(folder, os.W_OK):
                return self._build_in(folder)
            with tempfile.TemporaryDirectory() as scratch:  # Numba will not even read a folder that it cannot write
                copy = shutil.copytree(folder, Path(scratch) / "copy")
                for path in (copy, *copy.iterdir()):
                    path.chmod(0o700)
                return self._build_in(copy)
        except Exception:  # a damaged cache fails in any way that unpickling can
            return None

    def _into_cache(self, notice: Notice) -> Code:
        folder = self.folder
        folder.mkdir(parents=True, exist_ok=True)
        notice(f"Compiling {self.subject}. This takes about {self.seconds} s, and happens once.")
        with FileLock(folder.with_suffix(".lock"), timeout=_LONGEST_WAIT_SECONDS):
            if code := self._from_cache():  # another process has compiled it meanwhile
                return code
            shutil.rmtree(folder)
            folder.mkdir()
            self.prepare()
            code = self._build_in(folder)
            (folder / "complete").touch()
            return code

    def _build_in(self, folder: Path) -> Code:
        config: Any = numba.config
        usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            return self.build(True)
        finally:
            config.CACHE_DIR = usual
