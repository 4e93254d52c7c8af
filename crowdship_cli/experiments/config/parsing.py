"""From a YAML file to a `Config`. Whatever can be judged without the instances is judged here."""

from collections.abc import Collection
from dataclasses import fields
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ...files.disk.shipped import shipped_folder
from ...files.draft.options import ReadOptions
from ...problem.errors import InputError, cause_of
from ...problem.settings import SUPPLY_SOURCES
from .definition import DEFAULT_SEEDS, FORMAT, Cluster, Config, InstanceEntry, MethodEntry, Override
from .layers import checked_value, named_settings, read_layer, read_seeds, read_values
from .measures import MEASURES
from .published import read_paper, read_reference
from .yaml_values import Node, nearest, read_yaml

KEYS = (
    *("format", "name", "title", "instances", "methods", "seeds", "set", "sweep", "overrides"),
    *("columns", "reference", "paper", "cluster", "frozen"),
)
INSTANCE_KEYS = ("instance", "label", "size", "fingerprint", *ReadOptions.model_fields)
METHOD_KEYS = ("method", "label", "seeds")


def find_config(source: str) -> Path:
    """A path, or the name of a shipped config."""
    shipped = {path.stem: path for path in sorted(shipped_folder("configs").glob("*.yaml"))}
    if Path(source).exists() and not Path(source).is_dir():
        return Path(source)
    if (name := source.lower().removesuffix(".yaml")) in shipped:
        return shipped[name]
    raise InputError(f"{source}: no such file, and no shipped config has that name; they are {', '.join(shipped)}")


def read_config(path: Path) -> Config:
    root = read_yaml(path)
    _check_format(root)
    nodes = root.mapping(KEYS)
    if "instances" not in nodes:
        root.refuse("`instances` is missing")
    sweep = _sweep(nodes["sweep"]) if "sweep" in nodes else {}
    return Config(
        name=nodes["name"].text() if "name" in nodes else path.stem,
        title=nodes["title"].text() if "title" in nodes else None,
        instances=tuple(_instance(node, sweep) for node in nodes["instances"].items()),
        methods=read_methods(nodes.get("methods", Node("ialns", root.place)), sweep),
        seeds=read_seeds(nodes["seeds"]) if "seeds" in nodes else DEFAULT_SEEDS,
        settings=read_layer(nodes["set"].mapping()) if "set" in nodes else {},
        sweep=sweep,
        overrides=tuple(_override(node, sweep) for node in _items(nodes, "overrides")),
        columns=tuple(dict.fromkeys(map(_column, _items(nodes, "columns")))),
        reference=read_reference(nodes["reference"], path.parent) if "reference" in nodes else None,
        paper=read_paper(nodes["paper"], path.parent) if "paper" in nodes else None,
        cluster=_cluster(nodes["cluster"]) if "cluster" in nodes else Cluster(),
        frozen="frozen" in nodes and nodes["frozen"].value is True,
    )


def read_methods(node: Node, swept: Collection[str] = ()) -> tuple[MethodEntry, ...]:
    entries: dict[str, MethodEntry] = {}
    for item in node.items():
        own, rest = _split(item, METHOD_KEYS)
        settings = read_layer(rest, METHOD_KEYS, swept)
        method = checked_value("method", _required(item, own, "method"))
        label = own["label"].text() if "label" in own else method
        if label in entries:
            item.refuse(f"{label} is given twice; give each entry a `label` of its own")
        seeds = read_seeds(own["seeds"]) if "seeds" in own else None
        entries[label] = MethodEntry(method=method, label=label, settings=settings, seeds=seeds)
    return tuple(entries.values())


def _check_format(root: Node) -> None:
    """Before anything else, since a later format may have keys that this release would call misspelt."""
    node = root.mapping().get("format")
    if node and node.whole(1) > FORMAT:
        node.refuse(f"the config has format {node.value}, and this release reads {FORMAT}; upgrade Crowdship")


def _items(nodes: dict[str, Node], key: str) -> list[Node]:
    return nodes[key].items() if key in nodes else []


def _split(node: Node, keys: tuple[str, ...]) -> tuple[dict[str, Node], dict[str, Node]]:
    """An entry's own keys, and the rest. A bare word stands for the first key."""
    nodes = node.mapping() if isinstance(node.value, dict) else {keys[0]: node}
    own = {key: value for key, value in nodes.items() if key in keys}
    return own, {key: value for key, value in nodes.items() if key not in keys}


def _required(entry: Node, nodes: dict[str, Node], key: str) -> Node:
    if key not in nodes:
        entry.refuse(f"`{key}` is missing")
    return nodes[key]


def _sweep(node: Node) -> dict[str, list[Any]]:
    named = named_settings(node.mapping())
    if len(sources := [name for name in named if name in SUPPLY_SOURCES]) > 1:
        node.refuse(f"{' and '.join(sources)} each set the pools; sweep only one")
    return {name: read_values(name, values) for name, values in named.items()}


def _instance(node: Node, swept: Collection[str]) -> InstanceEntry:
    own, rest = _split(node, INSTANCE_KEYS)
    return InstanceEntry(
        settings=read_layer(rest, INSTANCE_KEYS, swept),
        source=_required(node, own, "instance").text(),
        label=own["label"].text() if "label" in own else "",
        reading=_reading({key: value for key, value in own.items() if key in ReadOptions.model_fields}),
        fingerprint=own["fingerprint"].text() if "fingerprint" in own else "",
        size=own["size"].whole(1) if "size" in own else 0,
        place=node.place,
    )


def _reading(nodes: dict[str, Node]) -> ReadOptions:
    try:
        return ReadOptions(**{key: node.plain() for key, node in nodes.items()})
    except ValidationError as error:
        first = error.errors()[0]
        nodes[str(first["loc"][0])].refuse(cause_of(first))


def _override(node: Node, swept: Collection[str]) -> Override:
    nodes = node.mapping(("when", "set"))
    names, settings = _split(Node(_required(node, nodes, "when").mapping(), node.place), ("instance", "method"))
    when: dict[str, list[Any]] = {key: [item.text() for item in values.items()] for key, values in names.items()}
    for name, values in named_settings(settings, ("instance",)).items():
        if name == "supply_file":
            values.refuse("cannot be a condition")
        when[name] = read_values(name, values)
    layer = read_layer(_required(node, nodes, "set").mapping(), swept=swept)
    return Override(when=when, settings=layer, place=node.place)


def _column(node: Node) -> str:
    if node.text() not in MEASURES:
        node.refuse(f"there is no column {node.text()}; the nearest is {nearest(node.text(), MEASURES)}")
    return node.text()


def _cluster(node: Node) -> Cluster:
    values: dict[str, Any] = {}
    for key, value in node.mapping([field.name for field in fields(Cluster)]).items():
        if key in ("setup", "options"):
            values[key] = tuple(item.text() for item in value.items())
        else:
            values[key] = value.whole(1) if key in ("cores", "tasks", "at_once") else value.text()
    return Cluster(**values)
