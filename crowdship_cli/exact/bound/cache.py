"""Keeps the compiled labelling on disk, in a folder that many processes can share."""

import functools
import hashlib
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from filelock import FileLock
from platformdirs import user_cache_path

from ...problem.instance import Instance
from ...problem.problem import build_problem
from ...problem.settings import Settings
from ..network import build_network
from . import labelling
from .pricing import Pricer
from .relaxation import TIME_STEPS, relax

_LONGEST_WAIT_SECONDS = 120


def prepare(notice: Callable[[str], None]) -> None:
    """Fill the cache if it is empty, so that a solver's process need not spend its time on that."""
    if not (_folder() / "complete").exists():
        notice("Compiling the lower bound. This takes about 10 s, and happens once.")
        load()


@functools.cache
def load() -> None:
    """Take the machine code from the cache, or put it there. Without a cache it is compiled at its first use."""
    folder, config = _folder(), vars(numba.config)
    usual, config["CACHE_DIR"] = config["CACHE_DIR"], str(folder)
    entry_points: tuple[Any, ...] = labelling.ENTRY_POINTS
    caches = [function._cache for function in entry_points]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.with_suffix(".lock"), timeout=_LONGEST_WAIT_SECONDS):
            for function in entry_points:
                function.enable_caching()
            _use_once()
            (folder / "complete").touch()
    except Exception:  # the folder cannot be written, or a damaged file fails in any way that unpickling can
        shutil.rmtree(folder, ignore_errors=True)
    finally:
        config["CACHE_DIR"] = usual
        for function, cache in zip(entry_points, caches, strict=True):
            function._cache = cache


def _folder() -> Path:
    edited = Path(labelling.__file__).stat().st_mtime  # Numba drops its own entry when this changes
    digest = hashlib.sha256(repr((__file__, edited, sys.version, numba.__version__)).encode())
    for name in ("labelling.py", "relaxation.py"):
        digest.update(Path(__file__).with_name(name).read_bytes())
    root = os.environ.get("CROWDSHIP_CACHE") or user_cache_path("crowdship")
    return Path(root).expanduser() / "compiled" / f"bound-{digest.hexdigest()[:16]}"


def _use_once() -> None:
    """Price a problem of two customers, which calls each entry point with the types that every problem has."""
    ones = np.ones(3)
    instance = Instance(
        name="", labels=("0", "1", "2"), distances=1 - np.eye(3), demand=ones, ready=ones, due=99 * ones, service=ones
    )
    relaxation = relax(build_network(build_problem(instance, Settings())))
    Pricer(relaxation).offer(labelling.Prices(-np.ones((3, 3)), ones, np.zeros(TIME_STEPS + 1)), width=1)
