"""The settings whose values name a file. Whoever copies or moves such files finds them all through this module."""

from collections.abc import Callable, Mapping
from typing import Any

from ...problem.method_names import method_file, with_file
from .shipped import shipped_folder

FILE_SETTINGS = ("supply_file", "supply_curve", "fleet", "constraints", "history")
_SHIPPED_CURVES = ("logistic", "straight")


def file_in(name: str, value: Any) -> str | None:
    """The path that a setting's value names, if it names one."""
    if name not in FILE_SETTINGS or not isinstance(value, str):
        return None
    if name == "supply_curve" and value.lower() in _SHIPPED_CURVES:
        return str(shipped_folder("instances") / "curves" / f"{value.lower()}.csv")
    return method_file(value) if name == "constraints" else value


def files_in(settings: Mapping[str, Any]) -> list[str]:
    return [file for name, value in settings.items() if (file := file_in(name, value))]


def moved(name: str, value: Any, move: Callable[[str], object]) -> Any:
    """A setting's value, with the path that `move` gives for its file. A value that names no file stays as it is."""
    if not (file := file_in(name, value)):
        return value
    return with_file(value, move(file)) if name == "constraints" else str(move(file))


def moved_files(settings: Mapping[str, Any], move: Callable[[str], object]) -> dict[str, Any]:
    """Those of the settings that name a file, each with the path that `move` gives for it."""
    return {name: moved(name, value, move) for name, value in settings.items() if file_in(name, value)}
