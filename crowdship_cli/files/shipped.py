"""Folders that come with the program, and the one that it keeps for the user."""

import os
from pathlib import Path
from typing import Literal

import platformdirs

_PACKAGE = Path(__file__).resolve().parent.parent


def shipped_folder(name: Literal["instances", "configs"]) -> Path:
    """Inside the package when it is installed from a wheel, and beside it in a checkout."""
    packed = _PACKAGE / "shipped" / name
    return packed if packed.is_dir() else _PACKAGE.parent / name


def cache_folder(name: str) -> Path:
    """A subfolder of the cache. It may not exist yet."""
    return Path(os.environ.get("CROWDSHIP_CACHE") or platformdirs.user_cache_dir("crowdship")).expanduser() / name
