"""Flags beat the config. They are written into it, so that the frozen copy says all that was run."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from ...files.disk.setting_files import moved_files
from ...files.draft.options import ReadOptions
from ...files.yaml.layers import Layer, checked
from ...files.yaml.nodes import node_of
from ...files.yaml.settings_file import find_settings_file, overlaid, read_settings_files
from ...problem.errors import InputError
from ...problem.method_names import BUILT_IN, method_file, short_name, with_file
from ...problem.settings import SUPPLY_SOURCES
from .definition import Config
from .parser import for_every_run, read_methods
from .sampling import with_points
from .values import read_seeds

Seeds = int | str | Iterable[int] | None
"""A count, a list, or the text of --seeds."""


def with_settings_files(config: Config, paths: Iterable[str | Path]) -> Config:
    """Apply the files of --settings. They beat `set`, but not the entries, the overrides or the sweep."""
    file = read_settings_files(find_settings_file(path).absolute() for path in paths)
    config = replace(config, fleet_rows=file.fleet_rows) if "fleet" in file.settings else config
    instances = tuple(replace(entry, reading=file.reading.overlay(entry.reading)) for entry in config.instances)
    config = replace(config, instances=instances, settings=overlaid(config.settings, for_every_run(file)))
    if "method" in file.settings and [(entry.label, entry.settings) for entry in config.methods] == [("ialns", {})]:
        return _with_methods(config, [file.settings["method"]])
    return config


def with_flags(config: Config, flags: Layer, seeds: Seeds = None) -> Config:
    """Apply the flags to a config. Among them, `method` may be a list, and `points` sizes a sample."""
    if flags.get("points") is not None:
        config = with_points(config, node_of(flags["points"], "--points"))
    if methods := flags.get("method"):
        config = _with_methods(config, methods)
    flags = checked({name: value for name, value in flags.items() if name not in ("method", "points")})
    flags |= moved_files(flags, _absolute)
    if "seed" in flags and seeds is not None:
        raise InputError("--seed and --seeds each set the seeds; give only one")
    if "seed" in flags:
        config = with_seeds(config, (flags.pop("seed"),))
    elif seeds is not None:
        config = with_seeds(config, read_seeds(node_of(seeds, "--seeds")))
    return _with_settings(config, flags)


def with_seeds(config: Config, seeds: tuple[int, ...]) -> Config:
    """Replace the seeds. A method entry with its own never gets more of them, so the MILP is not run five times."""
    methods = tuple(replace(entry, seeds=entry.seeds and seeds[: len(entry.seeds)]) for entry in config.methods)
    return replace(config, seeds=seeds, methods=methods)


def with_reading(config: Config, reading: ReadOptions) -> Config:
    given = reading.with_paths(lambda path: str(Path(path).absolute()))
    instances = tuple(replace(entry, reading=entry.reading.overlay(given)) for entry in config.instances)
    return replace(config, instances=instances)


def with_layers(config: Config, change: Callable[[Layer], Layer]) -> Config:
    """Apply a change to the fixed settings, wherever they stand."""
    return replace(
        config,
        settings=change(config.settings),
        instances=tuple(replace(entry, settings=change(entry.settings)) for entry in config.instances),
        methods=tuple(replace(entry, settings=change(entry.settings)) for entry in config.methods),
        overrides=tuple(replace(entry, settings=change(entry.settings)) for entry in config.overrides),
    )


def _with_methods(config: Config, names: str | list[str]) -> Config:
    """For each name, the config's entries of that method or with that label, or else a new entry."""
    names = [names] if isinstance(names, str) else names
    labelled = {entry.label: entry for entry in config.methods if entry.label != short_name(entry.method)}
    chosen = {name: labelled[name] for name in names if name in labelled}
    methods = [name for name in names if name not in labelled or name in BUILT_IN]
    asked = read_methods(node_of(methods, "--method")) if methods else ()
    for new in asked:
        file = method_file(new.method)
        if file:
            new = replace(new, method=with_file(new.method, _absolute(file)))
        entries = [entry for entry in config.methods if short_name(entry.method) == new.label]
        if file and _absolute(file).exists():  # it takes the place of a result folder's copy
            entries = [replace(entry, method=new.method, file="") for entry in entries]
        chosen |= {entry.label: entry for entry in entries or [new]}
    order = {entry.label: number for number, entry in enumerate(config.methods)}
    return replace(config, methods=tuple(sorted(chosen.values(), key=lambda e: order.get(e.label, len(order)))))


def _absolute(path: str | Path) -> Path:
    return Path(os.path.expanduser(path)).absolute()  # noqa: PTH111 - pathlib raises on an unknown user


def _with_settings(config: Config, flags: Layer) -> Config:
    beaten = {*flags, *(SUPPLY_SOURCES if any(name in flags for name in SUPPLY_SOURCES) else ())}
    config = with_layers(config, lambda layer: {name: value for name, value in layer.items() if name not in beaten})
    sweep = {
        name: [flags[name]] if name in flags else values
        for name, values in config.sweep.items()
        if name not in beaten or (name in flags and not config.sample)
    }
    fixed = {name: value for name, value in flags.items() if name not in sweep}
    return replace(config, settings={**config.settings, **fixed}, sweep=sweep, sample=config.sample if sweep else None)
