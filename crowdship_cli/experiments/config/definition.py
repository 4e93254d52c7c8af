"""What an experiment is made of, and how it is written down."""

import re
from dataclasses import asdict, dataclass, field
from typing import Any

import yaml

from ...files.draft.options import ReadOptions
from ...files.yaml.layers import Layer
from ...files.yaml.nodes import NUMBER

FORMAT = 1
DEFAULT_SEEDS = (1, 2, 3, 4, 5)


@dataclass(frozen=True, kw_only=True)
class InstanceEntry:
    source: str
    """A name, a path or a glob. Once frozen, a path inside the result folder."""
    label: str = ""
    settings: Layer = field(default_factory=dict)
    reading: ReadOptions = field(default_factory=ReadOptions)
    fingerprint: str = ""
    size: int = 0
    """The customers in the file. With the fingerprint, it gives the run ids without the file."""
    day: str = ""
    """In a sweep over dates, the one that this entry plans. It ends the label."""
    place: str = ""
    """Where the entry stands, for errors."""


@dataclass(frozen=True, kw_only=True)
class MethodEntry:
    method: str
    label: str
    settings: Layer = field(default_factory=dict)
    seeds: tuple[int, ...] | None = None
    file: str = ""
    """Once frozen: the copy of the method's file in the result folder. `method` then has just that file's name."""
    place: str = ""


@dataclass(frozen=True, kw_only=True)
class Override:
    """Settings for those runs that have one of the listed values under every key of `when`."""

    when: dict[str, list[Any]]
    settings: Layer
    place: str = ""


@dataclass(frozen=True, kw_only=True)
class Figures:
    """Published or reference figures. A row gives numbers for an instance, and perhaps a method and settings."""

    rows: tuple[dict[str, Any], ...] = ()
    source: str | None = None
    from_solutions: bool = False
    """Whether the rows are still to be read from the .sol files beside the instances."""
    settings: Layer | None = None
    """The settings of their problem that are not the defaults, if their file states them."""


@dataclass(frozen=True, kw_only=True)
class Sample:
    """A Sobol design in place of a grid."""

    points: int
    seed: int
    marks: dict[str, tuple[str, ...]]
    """For the settings that have them: `log` for a logarithmic scale, and `whole` for whole numbers."""


@dataclass(frozen=True, kw_only=True)
class Cluster:
    partition: str | None = None
    account: str | None = None
    time: str | None = None
    memory: str | None = None
    cores: int | None = None
    tasks: int | None = None
    at_once: int | None = None
    setup: tuple[str, ...] = ()
    options: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Config:
    name: str
    instances: tuple[InstanceEntry, ...]
    methods: tuple[MethodEntry, ...] = (MethodEntry(method="ialns", label="ialns"),)
    seeds: tuple[int, ...] = DEFAULT_SEEDS
    settings: Layer = field(default_factory=dict)
    sweep: dict[str, list[Any]] = field(default_factory=dict)
    """The values of each varied setting, or under a `sample` the two ends of its range."""
    sample: Sample | None = None
    dates: tuple[str, ...] = ()
    """The dates to plan each instance for, which freezing turns into an entry each."""
    fleet_rows: tuple[str, ...] = ()
    """Where each row of a fleet that is listed among the `settings` stands, for errors."""
    overrides: tuple[Override, ...] = ()
    title: str | None = None
    columns: tuple[str, ...] = ()
    reference: Figures | None = None
    paper: Figures | None = None
    cluster: Cluster = Cluster()
    frozen: bool = False
    """Whether this is a result folder's own copy, which needs no other file to be reported on."""


def config_text(config: Config) -> str:
    """A frozen config as YAML, which `read_config` reads back."""
    document = {
        "format": FORMAT,
        "frozen": config.frozen,
        "name": config.name,
        "title": config.title,
        "instances": [_instance_document(entry) for entry in config.instances],
        "methods": [_method_document(entry) for entry in config.methods],
        "seeds": config.seeds,
        "set": config.settings,
        **(_sample_document(config.sample, config.sweep) if config.sample else {"sweep": config.sweep}),
        "overrides": [{"when": override.when, "set": override.settings} for override in config.overrides],
        "columns": config.columns,
        "cluster": _given(asdict(config.cluster)),
        "reference": _figures_document(config.reference),
        "paper": _figures_document(config.paper),
    }
    return yaml.dump(
        _given(document), Dumper=_Dumper, sort_keys=False, default_flow_style=None, allow_unicode=True, width=10_000
    )


def value_text(value: Any) -> str:
    """A value as it would be typed in a flag. A number keeps every digit."""
    if isinstance(value, list | tuple):
        return ",".join(map(value_text, value))
    if isinstance(value, dict):
        return " ".join(f"{key}={value_text(item)}" for key, item in value.items())
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return "" if value is None else str(value)


def file_name(text: str) -> str:
    """Text as a name that any file system, and any scheduler, takes."""
    return re.sub(r"[^\w.=+-]+", "_", text).strip("._-").encode()[:150].decode(errors="ignore") or "unnamed"


def _instance_document(entry: InstanceEntry) -> dict[str, Any]:
    own = {"label": entry.label, "instance": entry.source, "size": entry.size, "fingerprint": entry.fingerprint}
    return {**own, **_given({"day": entry.day}), **entry.reading.model_dump(exclude_defaults=True), **entry.settings}


def _method_document(entry: MethodEntry) -> dict[str, Any]:
    own = {"method": entry.method, "label": entry.label, "file": entry.file, "seeds": entry.seeds}
    return {**_given(own), **entry.settings}


def _sample_document(sample: Sample, ends: dict[str, list[Any]]) -> dict[str, Any]:
    ranges = {name: [*own, *sample.marks.get(name, ())] for name, own in ends.items()}
    return {"sample": {"points": sample.points, "seed": sample.seed, "ranges": ranges}}


def _figures_document(figures: Figures | None) -> dict[str, Any] | None:
    return _given({"source": figures.source, "rows": figures.rows}) if figures and figures.rows else None


def _given(document: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in document.items() if value}


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_str(self, data: str) -> yaml.ScalarNode:
        """Quote what the reader would take for a number, a range, a list, or a word of YAML's such as nUll."""
        special = data.lower() in ("true", "false", "null", ".inf") or not data.isprintable() or "," in data
        special = special or all(NUMBER.fullmatch(part.strip() or "0") for part in re.split(r"[:–-]|\.\.", data))
        return self.represent_scalar("tag:yaml.org,2002:str", data, '"' if special else None)


_Dumper.add_representer(str, _Dumper.represent_str)
