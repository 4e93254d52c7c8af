"""Finding an instance's file by its path or its name."""

import difflib
import os
from pathlib import Path

from ...problem.errors import InputError
from ..disk.shipped import shipped_folder
from .download import cached, download, solomon_checksums

_SUFFIXES = (".txt", ".vrp", ".vrptw", ".csv", ".tsv", ".xlsx", ".geojson", "")


def locate(source: str | Path) -> Path:
    """Find a file by path, or by name in CROWDSHIP_INSTANCES, the shipped files or the cache; else download it."""
    if found := find(source):
        return found
    if name := _solomon_name(str(source)):
        return download(name)
    if os.path.isdir(source):  # noqa: PTH112
        raise InputError(f"{source}: is a folder, not an instance")
    names = {name.lower(): name for name in known_names()}
    nearest = difflib.get_close_matches(str(source).lower(), names, n=1)
    hint = f"did you mean {names[nearest[0]]}?" if nearest else "`crowdship instances list` shows the names"
    raise InputError(f"{source}: no such file, and no instance has that name; {hint}")


def find(source: str | Path) -> Path | None:
    """Find an instance's file by its path or its name, without downloading it."""
    if os.path.exists(source) and not os.path.isdir(source):  # noqa: PTH110, PTH112 - pathlib raises on odd names
        return Path(source)
    for path in named_files():
        if str(source).lower() in (path.stem.lower(), path.name.lower()):
            return path
    name = _solomon_name(str(source))
    return cached(name) if name else None


def known_names() -> list[str]:
    """Every name that `locate` answers to, once."""
    names = [*(path.stem for path in named_files()), *solomon_checksums()]
    return sorted({name.lower(): name for name in reversed(names)}.values(), key=names.index)


def catalogue() -> list[tuple[str, str, Path | None]]:
    """Each name with its source (folder, shipped, cache or download) and, unless it is yet to come, its file."""
    files = {path.stem.lower(): path for path in reversed(named_files())}
    entries = []
    for name in known_names():
        if path := files.get(name.lower()):
            source = "shipped" if path.parent == shipped_folder("instances") else "folder"
        else:
            source = "cache" if (path := cached(name)) else "download"
        entries.append((name, source, path))
    return entries


def named_files() -> list[Path]:
    """The files in CROWDSHIP_INSTANCES, then the shipped ones."""
    own = os.environ.get("CROWDSHIP_INSTANCES")
    return [*(_instance_files(Path(own).expanduser()) if own else []), *_instance_files(shipped_folder("instances"))]


def _instance_files(folder: Path) -> list[Path]:
    files = [path for path in sorted(folder.glob("[!.]*")) if path.is_file()]
    return [path for suffix in _SUFFIXES for path in files if path.suffix.lower() == suffix]


def _solomon_name(source: str) -> str | None:
    return source.upper() if source.upper() in solomon_checksums() else None
