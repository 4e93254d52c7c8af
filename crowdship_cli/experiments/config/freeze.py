"""Freezing: a config becomes independent of every file outside its result folder, and is checked in full."""

import fnmatch
import glob
import hashlib
import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...files.catalogue.lookup import known_names, locate
from ...files.disk.setting_files import moved, moved_files
from ...files.disk.text import read_bytes
from ...files.draft.options import ReadOptions
from ...files.instances import read_instance
from ...files.orders.details import delivery_date
from ...methods import solve as solver
from ...methods.outside.finding import find
from ...methods.outside.sources import Sources
from ...methods.registry import method_of
from ...problem.errors import InputError
from ...problem.fleet import FleetError
from ...problem.instance import Instance
from ...problem.method_names import BUILT_IN, method_file, short_name, with_file
from ...problem.outcome import MethodError
from ...problem.problem import Problem
from ...problem.settings import OPTION, PROBLEM_SETTINGS, SettingError
from .dates import by_date
from .definition import Config, InstanceEntry, Layer, MethodEntry, file_name
from .flags import Seeds, with_flags, with_layers, with_reading, with_settings_files
from .grid import Cell, cells_of, check_size
from .ineffective_sweeps import ineffective_sweeps
from .matching import pinned, unclassic_runs, unmatched_figures
from .published import solution_cost

Held = Mapping[str, Callable[[ReadOptions], InstanceEntry]]
"""Instances that Python holds, by the names that stand for them in a config. Given the config's reading options, each
is written to a file. Its entry has the options that read that file, and the settings that the file cannot hold."""


@dataclass(frozen=True)
class Experiment:
    config: Config
    cells: list[Cell]
    inputs: dict[str, Path]
    """The files to copy, by their paths in the result folder."""
    notices: list[str]
    commands: tuple[str, ...] = ()
    """The command lines that led to it, the latest last."""


def freeze(
    config: Config,
    base: Path,
    flags: Layer | None = None,
    seeds: Seeds = None,
    reading: ReadOptions | None = None,
    held: Held | None = None,
) -> Experiment:
    """Find and read all that a config names, relative to `base`. Nothing is written.

    An outside method is imported only where a problem has a feature that it would have to declare.
    Among the flags, `settings` lists the paths of settings files.
    """
    inputs, flags, written = _Inputs(base), dict(flags or {}), config
    if settings_files := flags.pop("settings", None):
        config = with_settings_files(config, settings_files)
    config = with_reading(config, reading or ReadOptions())
    read_otherwise = config.instances != written.instances
    config = _with_dates(config, inputs, held or {}) if config.dates else config
    config, instances = _with_instances(_with_held(config, held or {}), inputs)
    if read_otherwise and (config.reference or config.paper):
        config = _with_own_figures(config, written, base)
    unflagged = replace(config, settings=written.settings, methods=written.methods)
    if not config.frozen:
        _check_overrides(config)
    config = with_layers(with_flags(config, flags, seeds), inputs.add_layer)
    methods = tuple(_frozen_method(entry, inputs) for entry in config.methods)
    sweep = {name: [inputs.add_setting(name, value) for value in values] for name, values in config.sweep.items()}
    config = replace(config, methods=methods, sweep=sweep, frozen=True)
    cells = cells_of(config)
    _check_methods(cells)
    if config.reference or config.paper:
        unflagged = with_layers(unflagged, inputs.add_layer)
        reference, paper = (pinned(figures, unflagged, cells) for figures in (config.reference, config.paper))
        config = replace(config, reference=reference, paper=paper)
    notices = [*_check_problems(config, cells, instances, inputs.files), *unmatched_figures(config, cells)]
    notices += unclassic_runs(cells) if written.reference and written.reference.from_solutions else []
    notices += [*ineffective_sweeps(config, cells), *_unread_options(cells)]
    return Experiment(config, cells, inputs.files, list(dict.fromkeys(notices)))


class _Inputs:
    """Gives each file a place in the result folder that is named after its content."""

    def __init__(self, base: Path) -> None:
        self.base = base
        self.files: dict[str, Path] = {}

    def path(self, source: str) -> Path:
        return self.base / os.path.expanduser(source)  # noqa: PTH111 - pathlib raises on an unknown user

    def add(self, source: str) -> str:
        path = self.path(source)
        return self._place(path, hashlib.sha256(read_bytes(path)).hexdigest()[:16])

    def add_method(self, source: str) -> str:
        """Add a method's file, with the files beside it that it imports."""
        sources = Sources.of(self.path(source))
        self.files |= {f"inputs/{sources.digest}/{file.name}": file for file in sources.neighbours}
        return self._place(sources.path, sources.digest)

    def _place(self, path: Path, digest: str) -> str:
        name = f"inputs/{digest}/{file_name(path.stem)}{path.suffix}"
        self.files[name] = path
        return name

    def add_setting(self, name: str, value: Any) -> Any:
        """A setting's value, with the copy in place of any file that it names."""
        if name == "constraints" and value:
            find(moved(name, value, self.path), name)
        return moved(name, value, self.add_method if name == "constraints" else self.add)

    def add_layer(self, layer: Layer) -> Layer:
        return {name: self.add_setting(name, value) for name, value in layer.items()}


def _with_dates(config: Config, inputs: _Inputs, held: Held) -> Config:
    def only_date(entry: InstanceEntry) -> str | None:
        if entry.source in held:
            held[entry.source](entry.reading)
            return None
        reading = entry.reading.with_paths(lambda matrix: str(inputs.path(matrix)))
        date = delivery_date(read_instance(entry.source, reading))
        return date.isoformat() if date else None

    entries: list[InstanceEntry] = []
    for entry in config.instances:
        if entry.source in held:
            entries += by_date(entry, "table", config.dates, only_date)
        for path in () if entry.source in held else _files(entry, inputs):
            entries += by_date(replace(entry, source=str(path.absolute())), path.stem, config.dates, only_date)
    return replace(config, instances=tuple(entries), dates=())


def _with_held(config: Config, held: Held) -> Config:
    """Put files in place of the instances that Python holds. The config beats their settings, as it does a file's."""
    entries = []
    for entry in config.instances:
        if entry.source in held:
            stored = held[entry.source](entry.reading)
            own = {name: value for name, value in stored.settings.items() if name not in config.settings}
            label, settings = entry.label or stored.label, own | entry.settings
            entry = replace(entry, source=stored.source, label=label, reading=stored.reading, settings=settings)
        entries.append(entry)
    return replace(config, instances=tuple(entries))


def _with_instances(config: Config, inputs: _Inputs) -> tuple[Config, dict[str, Instance]]:
    check_size(config)
    entries: dict[str, InstanceEntry] = {}
    instances, solutions = {}, []
    for entry in config.instances:
        try:
            for path in _files(entry, inputs):
                instance = read_instance(path, entry.reading.with_paths(lambda matrix: str(inputs.path(matrix))))
                frozen = _frozen_entry(entry, path, instance, inputs)
                if frozen.label.lower() in entries:
                    raise InputError(f"two instances are called {frozen.label}; give each a `label` of its own")
                entries[frozen.label.lower()], instances[frozen.label] = frozen, instance
                if config.reference and config.reference.from_solutions:
                    cost = solution_cost(path, instance)
                    solutions.append({"instance": frozen.label, "customers": frozen.size, "cost": cost})
        except InputError as error:
            raise InputError(f"{entry.place}: {error}" if entry.place else str(error)) from None
    if config.reference and solutions:
        config = replace(config, reference=replace(config.reference, rows=tuple(solutions), from_solutions=False))
    return replace(config, instances=tuple(entries.values())), instances


def _files(entry: InstanceEntry, inputs: _Inputs) -> list[Path]:
    if os.path.isfile(path := inputs.path(entry.source)):  # noqa: PTH113 - pathlib raises on odd names
        return [path]
    if entry.fingerprint:  # the result folder came without its inputs
        return [locate(path.stem)]
    if len(parts := _several(entry.source)) > 1:
        return [path for part in parts for path in _files(replace(entry, source=part), inputs)]
    if not any(sign in entry.source for sign in "*?["):
        elsewhere = Path(entry.source).name != entry.source or os.path.isfile(entry.source)  # noqa: PTH113
        return [locate(path.absolute() if elsewhere else entry.source)]
    pattern = os.path.expanduser(entry.source)  # noqa: PTH111
    matches = [inputs.base / name for name in sorted(glob.glob(pattern, root_dir=inputs.base, recursive=True))]  # noqa: PTH207
    files = [match for match in matches if match.is_file() and match.suffix.lower() not in (".sol", ".yaml")]
    files = files or [locate(name) for name in sorted(known_names()) if fnmatch.fnmatchcase(name, entry.source)]
    if not files:
        raise InputError(f"{entry.source}: matches no file and no instance's name")
    return files


def _several(source: str) -> list[str]:
    """`R201, C201` is two instances, and so is `R201 C201`, but `my orders.csv` is one."""
    if {word.lower() for word in source.split()} <= {name.lower() for name in known_names()}:
        return source.split()
    return [part.strip() for part in re.split(r",(?![^\[]*\])", source) if part.strip()]


def _frozen_method(entry: MethodEntry, inputs: _Inputs) -> MethodEntry:
    file = method_file(entry.method)
    if entry.method in BUILT_IN and not entry.file:
        return entry
    try:
        if entry.file and not file:
            raise InputError(f"a method in a file is named as in `method: {entry.file}:{entry.method}`")
        source = file and (entry.file or file)
        find(with_file(entry.method, inputs.path(source)) if source else entry.method)
        return replace(entry, method=short_name(entry.method), file=inputs.add_method(source)) if source else entry
    except InputError as error:
        cause = error.cause if isinstance(error, SettingError) else error
        raise InputError(f"{entry.place}: {cause}") from None


def _frozen_entry(entry: InstanceEntry, path: Path, instance: Instance, inputs: _Inputs) -> InstanceEntry:
    fingerprint = instance.fingerprint()
    if entry.fingerprint not in ("", fingerprint):
        raise InputError(f"{path}: is not the instance that this config was frozen with")
    return replace(
        entry,
        source=inputs.add(str(path.absolute())),
        label=entry.label or instance.name,
        reading=entry.reading.with_paths(inputs.add),
        fingerprint=fingerprint,
        size=instance.customers,
    )


def _check_overrides(config: Config) -> None:
    """Refuse an override with a condition that no run meets, which is a typo that would go unnoticed."""
    cells = cells_of(replace(config, overrides=())) if config.overrides else []
    for override in config.overrides:
        met = [cell for cell in cells if cell.meets_all(override.when)]
        for key, values in override.when.items():
            for value in values:
                if not any(cell.meets(key, value) for cell in cells):
                    raise InputError(f"{override.place}: when: no run has {key} {value}")
        if not met:
            raise InputError(f"{override.place}: when: no run meets all of these conditions")


def _check_methods(cells: list[Cell]) -> None:
    for cell in (cell for cell in cells if cell.settings.method in BUILT_IN):
        try:
            method_of(cell.settings).admit(cell.settings)
        except InputError as error:
            raise InputError(f"{cell.describe()}: {error}") from None


def _unread_options(cells: list[Cell]) -> Iterator[str]:
    fixed = {key for cell in cells for key in cell.settings.options if OPTION + key not in cell.point}
    if fixed and all(cell.settings.method in BUILT_IN for cell in cells):
        yield f"None of these methods takes options, so they have no effect: {', '.join(sorted(fixed))}."


def _check_problems(
    config: Config, cells: list[Cell], instances: dict[str, Instance], files: dict[str, Path]
) -> Iterator[str]:
    """Apply each distinct set of settings to its instance, and pass on what is noticed."""
    problems: dict[tuple[str, str], list[Cell]] = {}
    for cell in cells:
        key = cell.instance.label, cell.settings.model_dump_json(include=PROBLEM_SETTINGS)
        problems.setdefault(key, []).append(cell)
    for alike in problems.values():
        cell = alike[-1]
        settings = cell.settings.overlay(moved_files(dict(cell.settings), files.__getitem__))
        try:
            problem = solver.prepare(instances[cell.instance.label], settings)
            for cell in {each.label: each for each in alike}.values():
                _admit(problem, cell, files)
        except InputError as error:
            if isinstance(error, FleetError) and cell.values["fleet"] == config.settings.get("fleet"):
                error = error.at(config.fleet_rows)
            raise InputError(f"{cell.describe()}: {error}") from None
        for notice in problem.notices:
            # Here the backup cost does have an effect: it gives the expected cost of a plan for exact turnout.
            if settings.backup_cost is None or not notice.startswith("--backup-cost"):
                yield f"{cell.instance.label}: {notice}"


def _admit(problem: Problem, cell: Cell, files: dict[str, Path]) -> None:
    """Refuse a feature that the cell's method lacks. If the method crashes as it is imported, its runs record that."""
    method = with_file(cell.settings.method, files[cell.method_file]) if cell.method_file else cell.settings.method
    with suppress(MethodError):
        method_of(cell.settings).admit_problem(replace(problem, settings=problem.settings.overlay({"method": method})))


def _with_own_figures(config: Config, written: Config, base: Path) -> Config:
    """Drop the figures of each instance that the flags for reading have made another day than the written config's."""
    try:
        meant = {entry.fingerprint for entry in _with_instances(written, _Inputs(base))[0].instances}
    except InputError:  # the files cannot be read at all without those flags
        return config
    changed = {entry.label.lower() for entry in config.instances if entry.fingerprint not in meant}
    reference, paper = (
        figures and replace(figures, rows=tuple(row for row in figures.rows if row["instance"].lower() not in changed))
        for figures in (config.reference, config.paper)
    )
    return replace(config, reference=reference, paper=paper)
