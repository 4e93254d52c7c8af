"""From a frozen config to its runs. No file is read here."""

import hashlib
import itertools
import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

from ...files.disk.setting_files import FILE_SETTINGS, moved
from ...files.yaml.layers import cells_apart
from ...problem.errors import InputError
from ...problem.method_names import BUILT_IN, short_name
from ...problem.settings import Settings, flattened
from .definition import Config, InstanceEntry, Layer, MethodEntry, value_text
from .sampling import saltelli_blocks
from .values import MAX_RUNS

_WAKING = {"fleet", "fleet_cells", "truck_volume", "courier_volume"}
"""These settings make volumes and skills bind, which a fingerprint may omit. The file's content then enters the id."""


@dataclass(frozen=True, eq=False)
class Cell:
    """One instance, method entry and combination of swept values: a row of the summary."""

    instance: InstanceEntry
    label: str
    point: Layer
    settings: Settings
    seeds: tuple[int, ...]
    method_file: str = ""
    """The copy in the result folder, for a method that lies in a file."""

    @cached_property
    def values(self) -> Layer:
        """Every setting, with the number of customers filled in, and each option and fleet cell by itself too."""
        values = self.settings.model_dump(mode="json")
        return {**values, **cells_apart(flattened(values)), "customers": self.settings.customers or self.instance.size}

    @cached_property
    def runs(self) -> tuple["Run", ...]:
        identity = _identity(self.instance, self.settings, self.method_file)
        return tuple(Run(_digest([*identity, seed]), self, seed) for seed in self.seeds)

    def meets(self, key: str, wanted: Any) -> bool:
        """Whether the instance, the method (by label or by name) or a setting is the one wanted."""
        if key == "instance":
            return bool(wanted.lower() == self.instance.label.lower())
        if key == "method":
            return bool(wanted == self.label or short_name(wanted) == short_name(self.settings.method))
        return bool(self.values.get(key) == wanted)

    def meets_all(self, when: Mapping[str, list[Any]]) -> bool:
        return all(any(self.meets(key, value) for value in values) for key, values in when.items())

    def describe(self) -> str:
        swept = (f"{name} {value_text(value) or 'unset'}" for name, value in self.point.items())
        return ", ".join([self.instance.label, self.label, *swept])


@dataclass(frozen=True)
class Run:
    id: str
    cell: Cell
    seed: int

    def describe(self) -> str:
        return f"{self.cell.describe()}, seed {self.seed}"


def cells_of(config: Config) -> list[Cell]:
    """Every cell, in the order of the tables: by instance, swept values and method."""
    check_size(config)
    points: Iterable[tuple[Any, ...]] = itertools.product(*config.sweep.values())
    if config.sample:  # whole numbers, or a single setting, give some points twice
        points = dict.fromkeys(tuple(point.values()) for block in saltelli_blocks(config) for point in block)
    return [
        _cell(config, instance, method, dict(zip(config.sweep, values, strict=True)))
        for instance, values in itertools.product(config.instances, points)
        for method in config.methods
    ]


def check_size(config: Config) -> None:
    seeds = sum(len(method.seeds or config.seeds) for method in config.methods)
    grid = math.prod(map(len, config.sweep.values()))
    runs = len(config.instances) * seeds * (config.sample.points * (len(config.sweep) + 2) if config.sample else grid)
    if runs > MAX_RUNS:
        raise InputError(f"{config.name}: the experiment has {runs:,} runs, and the limit is {MAX_RUNS:,}; split it")


def distinct_runs(cells: Iterable[Cell]) -> list[Run]:
    """Each run once, though several cells may ask for it. Sorting by id shuffles them, always in the same way."""
    runs = {run.id: run for cell in cells for run in cell.runs}
    return [runs[run_id] for run_id in sorted(runs)]


def _cell(config: Config, instance: InstanceEntry, method: MethodEntry, point: Layer) -> Cell:
    settings = Settings()
    layers = config.settings, instance.settings, {**method.settings, "method": method.method}, point
    for layer in filter(None, layers):
        settings = settings.overlay(layer)
    plain = Cell(instance, method.label, point, settings, method.seeds or config.seeds, method.file)
    for override in config.overrides:
        if plain.meets_all(override.when):
            settings = settings.overlay(override.settings).overlay(point)
    return Cell(instance, method.label, point, settings, plain.seeds, method.file)


def _identity(instance: InstanceEntry, settings: Settings, method_file: str) -> list[Any]:
    """What a run's id is made from, besides its seed. Stored results depend on it, so it must never change.

    Defaults are left out, so a setting that a later release adds changes no id.
    """
    changed = settings.model_dump(mode="json", exclude_defaults=True)
    if changed.get("customers") == instance.size:
        del changed["customers"]
    for name in changed.keys() & FILE_SETTINGS:  # a frozen file's folder is named after its content
        changed[name] = moved(name, changed[name], lambda file: PurePosixPath(file).parent.name)
    if method_file:
        changed["method"] = f"{PurePosixPath(method_file).parent.name}.py:{settings.method.rpartition(':')[2]}"
    if (options := changed.pop("options", None)) and settings.method not in BUILT_IN:
        changed["options"] = json.dumps(options, sort_keys=True)
    if changed.keys() & _WAKING:
        changed["orders"] = f"{PurePosixPath(instance.source).parent.name} {sorted(instance.reading.column.items())}"
    return [instance.fingerprint, {name: value_text(value) for name, value in changed.items()}]


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]
