"""`--settings FILE`: settings and reading options that are written down once."""

import os
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ...problem.method_names import method_file, with_file
from ...problem.settings import SUPPLY_SOURCES
from ..disk.setting_files import moved_files
from ..disk.shipped import shipped_folder
from ..draft.options import ReadOptions
from .layers import Layer, cells_apart, layer_of, named_settings, reading_of
from .nodes import Node, read_yaml

FORMAT = 1
_CONFIG_KEYS = ("instances", "methods", "sweep")


@dataclass(frozen=True)
class SettingsFile:
    """The settings and reading options of a file. Paths in them are relative to the working directory."""

    settings: Layer = field(default_factory=dict)
    reading: ReadOptions = field(default_factory=ReadOptions)
    fleet_rows: tuple[str, ...] = ()
    """Where each row of a fleet that is listed in the file stands, for errors."""

    def under(self, flags: Layer, names: Collection[str] | None = None) -> Layer:
        """Its settings, or those of them that have these names, with the flags laid over them."""
        chosen = {name: value for name, value in self.settings.items() if names is None or name.split(".")[0] in names}
        return overlaid(chosen, flags)


def find_settings_file(source: str | Path, base: Path = Path()) -> Path:
    """A path from `base`, or else the name of a shipped file."""
    path = base / os.path.expanduser(source)  # noqa: PTH111 - pathlib raises on an unknown user
    shipped = {file.stem: file for file in shipped_folder("instances").glob("*.yaml")}
    return path if os.path.exists(path) else shipped.get(str(source).lower().removesuffix(".yaml"), path)  # noqa: PTH110


def read_settings_file(source: str | Path) -> SettingsFile:
    path = find_settings_file(source)
    root = read_yaml(path)
    check_format(root, FORMAT, "file")
    own, others = root.split(("format", *_CONFIG_KEYS, *ReadOptions.model_fields))
    for key in own.keys() & _CONFIG_KEYS:
        own[key].refuse("belongs in an experiment's config, which `crowdship run` takes, and not among settings")
    named = named_settings(others, ReadOptions.model_fields)
    settings = layer_of(named)
    reading = reading_of({key: node for key, node in own.items() if key != "format"})

    def beside(name: str) -> str:
        return str(path.parent / os.path.expanduser(name))  # noqa: PTH111

    settings |= moved_files(settings, beside)
    if file := method_file(settings.get("method", "")):
        settings["method"] = with_file(settings["method"], beside(file))
    rows = named["fleet"].items() if isinstance(settings.get("fleet"), list) else []
    return SettingsFile(settings, reading.with_paths(beside), tuple(row.place for row in rows))


def read_settings_files(sources: Iterable[str | Path]) -> SettingsFile:
    """Combine several files. A later one beats an earlier one."""
    whole = SettingsFile()
    for file in map(read_settings_file, sources):
        rows = (file if "fleet" in file.settings else whole).fleet_rows
        whole = SettingsFile(overlaid(whole.settings, file.settings), whole.reading.overlay(file.reading), rows)
    return whole


def overlaid(lower: Layer, upper: Layer) -> Layer:
    """Merge two layers. Any way of giving the pools in the upper one replaces every way in the lower."""
    beaten = SUPPLY_SOURCES if any(upper.get(name) is not None for name in SUPPLY_SOURCES) else ()
    return {**{name: value for name, value in lower.items() if name not in beaten}, **cells_apart(upper)}


def check_format(root: Node, newest: int, noun: str) -> None:
    """Refuse a newer format. This comes first, since that may have keys which this release would call misspelt."""
    node = root.split(["format"])[0].get("format")
    if node and node.whole(1) > newest:
        node.refuse(f"the {noun} has format {node.value}, and this release reads {newest}; upgrade Crowdship")
