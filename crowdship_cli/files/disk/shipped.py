"""Folders that come with the program."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parents[2]


def shipped_folder(name: Literal["instances", "configs"]) -> Path:
    """Find a data folder. It lies inside the package when installed from a wheel, and beside it in a checkout."""
    packed = _PACKAGE / "shipped" / name
    return packed if packed.is_dir() else _PACKAGE.parent / name
