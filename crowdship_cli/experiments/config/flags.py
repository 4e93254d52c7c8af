"""Flags beat the config. They are written into it, so that the frozen copy says all that was run."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ...files.draft.options import ReadOptions
from ...problem.errors import InputError
from ...problem.settings import SUPPLY_SOURCES
from .definition import Config, Layer, MethodEntry
from .layers import checked, read_seeds
from .yaml_values import Node


def with_flags(config: Config, flags: Layer, seeds: str | None = None) -> Config:
    """`seeds` is the text of --seeds: a count, or a list with commas."""
    flags = checked(flags)
    if flags.get("supply_file"):
        flags["supply_file"] = str(Path(flags["supply_file"]).absolute())
    if "seed" in flags and seeds is not None:
        raise InputError("--seed and --seeds each set the seeds; give only one")
    if "seed" in flags:
        config = with_seeds(config, (flags.pop("seed"),))
    elif seeds is not None:
        config = with_seeds(config, read_seeds(listed(seeds, "--seeds") if "," in seeds else Node(seeds, "--seeds")))
    if method := flags.pop("method", None):
        kept = tuple(entry for entry in config.methods if entry.method == method)
        config = replace(config, methods=kept or (MethodEntry(method=method, label=method),))
    return _with_settings(config, flags)


def with_seeds(config: Config, seeds: tuple[int, ...]) -> Config:
    """A method entry with its own seeds never gets more of them: the MILP is not run five times over."""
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


def listed(text: str, flag: str) -> Node:
    """The values of a flag that takes them with commas."""
    return Node([Node(part.strip(), flag) for part in text.split(",") if part.strip()], flag)


def _with_settings(config: Config, flags: Layer) -> Config:
    beaten = {*flags, *(SUPPLY_SOURCES if any(name in flags for name in SUPPLY_SOURCES) else ())}
    config = with_layers(config, lambda layer: {name: value for name, value in layer.items() if name not in beaten})
    sweep = {
        name: [flags[name]] if name in flags else values
        for name, values in config.sweep.items()
        if name in flags or name not in beaten
    }
    fixed = {name: value for name, value in flags.items() if name not in sweep}
    return replace(config, settings={**config.settings, **fixed}, sweep=sweep)
