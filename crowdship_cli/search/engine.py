"""Compiles the kernel once for each version of its source, and loads it from a cache ever after."""

import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite.binding
import numba
import numpy as np
from filelock import FileLock
from platformdirs import user_cache_path

from . import kernel
from .compiler import OPTIONS, compile_callees, signature

Kernel = Callable[[Any, Any, int, int], None]

_LONGEST_WAIT_SECONDS = 300
_loaded: list[Kernel] = []


def load(notice: Callable[[str], None] = lambda _: None) -> Kernel:
    """`kernel.run`, compiled. It releases the GIL."""
    if not _loaded:
        _loaded.append(_load(cache_folder(), notice))
    return _loaded[0]


def cache_folder() -> Path:
    """Named after all that the machine code depends on: Numba itself notices only edits to the entry point's file."""
    here = Path(__file__).resolve().parent
    edited = Path(kernel.__file__).stat().st_mtime
    digest = hashlib.sha256(repr((str(here), edited, sys.version, numba.__version__, np.__version__)).encode())
    digest.update(
        f"{llvmlite.binding.get_host_cpu_name()} {llvmlite.binding.get_host_cpu_features().flatten()}".encode()
    )
    for source in [*sorted(here.glob("*.py")), here.parent / "problem" / "limits.py"]:
        digest.update(source.read_bytes())
    root = os.environ.get("CROWDSHIP_CACHE") or user_cache_path("crowdship")
    return Path(root).expanduser() / "compiled" / digest.hexdigest()[:16]


def _load(folder: Path, notice: Callable[[str], None]) -> Kernel:
    if cached := _from_cache(folder):
        return cached
    try:
        folder.mkdir(parents=True, exist_ok=True)
        notice("Compiling the search. This takes about 20 s, and happens once.")
        with FileLock(folder.with_suffix(".lock"), timeout=_LONGEST_WAIT_SECONDS):
            return _from_cache(folder) or _into_cache(folder)
    except (OSError, RuntimeError):
        notice(f"Compiling the search, and {folder.parent} cannot keep it; CROWDSHIP_CACHE names another folder.")
        compile_callees(kernel.run)
        return _compile(None)


def _from_cache(folder: Path) -> Kernel | None:
    try:
        if not (folder / "complete").exists():
            return None
        if os.access(folder, os.W_OK):
            return _compile(folder)
        with tempfile.TemporaryDirectory() as scratch:  # Numba will not even read a folder that it cannot write
            copy = shutil.copytree(folder, Path(scratch) / "copy")
            for path in (copy, *copy.iterdir()):
                path.chmod(0o700)
            return _compile(copy)
    except Exception:  # a damaged cache fails in any way that unpickling can
        return None


def _into_cache(folder: Path) -> Kernel:
    shutil.rmtree(folder)
    folder.mkdir()
    compile_callees(kernel.run)
    run = _compile(folder)
    (folder / "complete").touch()
    return run


def _compile(folder: Path | None) -> Kernel:
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder or "")
    try:
        return numba.njit([signature(kernel.run)], cache=folder is not None, nogil=True, **OPTIONS)(kernel.run)
    finally:
        config.CACHE_DIR = usual
