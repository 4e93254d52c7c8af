"""From a YAML file to a `Config`. Whatever can be judged without the instances is judged here."""

from collections.abc import Collection
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from ...files.disk.setting_files import FILE_SETTINGS
from ...files.disk.shipped import shipped_folder
from ...files.draft.options import ReadOptions
from ...files.yaml.layers import checked_value, reading_of
from ...files.yaml.nodes import Node, nearest, read_yaml
from ...files.yaml.settings_file import SettingsFile, check_format, find_settings_file, overlaid, read_settings_files
from ...problem.errors import InputError
from ...problem.method_names import short_name
from ...problem.settings import SUPPLY_SOURCES
from .dates import read_dates
from .definition import DEFAULT_SEEDS, FORMAT, Cluster, Config, InstanceEntry, MethodEntry, Override, Sample
from .measures import MEASURES
from .published import read_paper, read_reference
from .sampling import SAMPLE_SEEDS, read_sample
from .values import names_in, read_layer, read_seeds, read_values, varied_settings

KEYS = (
    *("format", "name", "title", "instances", "methods", "seeds", "settings", "set", "sweep", "sample"),
    *("overrides", "columns", "reference", "paper", "cluster", "frozen"),
)
INSTANCE_KEYS = ("instance", "label", "size", "fingerprint", "day", *ReadOptions.model_fields)
METHOD_KEYS = ("method", "label", "seeds", "file")
_MAY_BE_EMPTY = ("set", "sweep", "overrides", "cluster")
"""These keys may have no value, as when each of their lines has been made a comment."""
_SINGULARS = {"instance": "instances", "method": "methods"}


def find_config(source: str) -> Path:
    """A path, or the name of a shipped config."""
    shipped = {path.stem: path for path in sorted(shipped_folder("configs").glob("*.yaml"))}
    if Path(source).exists() and not Path(source).is_dir():
        return Path(source)
    if (name := source.lower().removesuffix(".yaml")) in shipped:
        return shipped[name]
    raise InputError(f"{source}: no such file, and no shipped config has that name; they are {', '.join(shipped)}")


def read_config(path: Path) -> Config:
    return parse_config(read_yaml(path), path.stem, path.parent)


def parse_config(root: Node, name: str, base: Path) -> Config:
    """The config in a YAML document. `name` serves where it has none, and its paths lead from `base`."""
    check_format(root, FORMAT, "config")
    nodes, loose = _sections(root)
    dates = _take_dates(nodes)
    sweep, sample = _sample(nodes) if "sample" in nodes else (_sweep(nodes["sweep"]) if "sweep" in nodes else {}, None)
    reading, fixed = Node(loose, root.place).split(ReadOptions.model_fields)
    settings = read_layer(fixed, (*KEYS, *ReadOptions.model_fields))
    if "instances" not in nodes:
        root.refuse("`instances` is missing")
    names = nodes["settings"].items() if "settings" in nodes else []
    file = read_settings_files(find_settings_file(name.text(), base).absolute() for name in names)
    listed = [node for key, node in fixed.items() if key.lower() == "fleet"]
    shared = file.reading.overlay(reading_of(reading))
    default_method = Node(file.settings.get("method", "ialns"), root.place, quoted=True)
    return Config(
        name=nodes["name"].text() if "name" in nodes else name,
        title=nodes["title"].text() if "title" in nodes else None,
        instances=read_instances(nodes["instances"], sweep, shared),
        methods=read_methods(nodes.get("methods", default_method), sweep),
        seeds=read_seeds(nodes["seeds"]) if "seeds" in nodes else SAMPLE_SEEDS if sample else DEFAULT_SEEDS,
        settings=overlaid(for_every_run(file), settings),
        sweep=sweep,
        sample=sample,
        dates=dates,
        fleet_rows=tuple(row.place for row in listed[0].items()) if listed and listed[0].value else file.fleet_rows,
        overrides=tuple(_override(node, sweep) for node in nodes["overrides"].items()) if "overrides" in nodes else (),
        columns=tuple(dict.fromkeys(map(_column, names_in(nodes["columns"]) if "columns" in nodes else ()))),
        reference=read_reference(nodes["reference"], base) if "reference" in nodes else None,
        paper=read_paper(nodes["paper"], base) if "paper" in nodes else None,
        cluster=_cluster(nodes["cluster"]) if "cluster" in nodes else Cluster(),
        frozen="frozen" in nodes and nodes["frozen"].value is True,
    )


def read_instances(node: Node, swept: Collection[str], shared: ReadOptions | None = None) -> tuple[InstanceEntry, ...]:
    return tuple(_instance(item, swept, shared or ReadOptions()) for item in node.items())


def read_methods(node: Node, swept: Collection[str] = ()) -> tuple[MethodEntry, ...]:
    entries: dict[str, MethodEntry] = {}
    for item in names_in(node):
        own, rest = _split(item, METHOD_KEYS)
        settings = read_layer(rest, METHOD_KEYS, swept)
        method = checked_value("method", _required(item, own, "method"))
        label = own["label"].text() if "label" in own else short_name(method)
        if "label" not in own and label in entries and entries[label].method != method:
            label = method  # another file of the same name
        if label in entries:
            remedy = "; give each entry a `label` of its own" if item.key else ""
            item.refuse(f"{label} is given twice{remedy}")
        seeds = read_seeds(own["seeds"]) if "seeds" in own else None
        file = own["file"].text() if "file" in own else ""
        entries[label] = MethodEntry(
            method=method, label=label, settings=settings, seeds=seeds, file=file, place=item.place
        )
    return tuple(entries.values())


def for_every_run(file: SettingsFile) -> dict[str, Any]:
    """A settings file's settings, but for the two that an experiment chooses in its own way."""
    return {name: value for name, value in file.settings.items() if name not in ("method", "seed")}


def _sections(root: Node) -> tuple[dict[str, Node], dict[str, Node]]:
    """The config's own keys, and what it sets for every run: under `set`, or else at the top level."""
    nodes, loose = root.split((*KEYS, *_SINGULARS, "seed"))
    nodes = {key: node for key, node in nodes.items() if node.value is not None or key not in _MAY_BE_EMPTY}
    if "seed" in nodes:
        seed = nodes["seed"].plain()
        forms = f"`seeds: {seed}` for that many, or `seeds: [{seed}]` for just that one"
        nodes["seed"].refuse(f"no such key; the nearest is seeds{f'. Write {forms}' if isinstance(seed, str) else ''}")
    synonyms = _SINGULARS | ({"settings": "set"} if isinstance(nodes.get("settings", root).value, dict) else {})
    for key in nodes.keys() & synonyms:
        if nodes.setdefault(synonyms[key], node := nodes.pop(key)) is not node:
            node.refuse(f"given twice, since {synonyms[key]} means the same")
    for key, node in (nodes["set"].mapping() if "set" in nodes else {}).items():
        if loose.setdefault(key, node) is not node:
            node.refuse("given twice: here, and at the top level")
    return nodes, loose


def _split(node: Node, keys: tuple[str, ...]) -> tuple[dict[str, Node], dict[str, Node]]:
    """An entry's own keys, and the rest. A bare word stands for the first key."""
    if not isinstance(node.value, dict):
        return {keys[0]: node}, {}
    own, rest = node.split(keys)
    for name, inner in rest.items() if len(node.value) == 1 else ():
        if isinstance(inner.value, dict) and name.lower() not in ("option", "options"):
            lines = "".join(f", {key}: {item.plain()}" for key, item in inner.value.items())[:200]
            inner.refuse(f"an entry names its {keys[0]} by that key; write `- {{{keys[0]}: {name}{lines}}}`")
    return own, rest


def _required(entry: Node, nodes: dict[str, Node], key: str) -> Node:
    if key not in nodes:
        entry.refuse(f"`{key}` is missing")
    return nodes[key]


def _take_dates(sections: dict[str, Node]) -> tuple[str, ...]:
    """Take `date` out of the sweep, since it is no setting."""
    if "sweep" not in sections or not isinstance(sections["sweep"].value, dict):
        return ()
    own, others = sections["sweep"].split(["date"])
    sections["sweep"] = replace(sections["sweep"], value=others)
    return read_dates(own["date"]) if own else ()


def _sweep(node: Node) -> dict[str, list[Any]]:
    if isinstance(node.value, str) and node.value.replace("-", "_").isidentifier():
        node.refuse(f"needs the values too, as in `sweep: {{{node.value}: [1, 2]}}`")
    nodes = node.mapping()
    if "options" in nodes and isinstance(nodes["options"].value, list):
        nodes["options"] = _by_key(nodes["options"])
    return {name: read_values(name, values) for name, values in _varied(node, nodes).items()}


def _sample(sections: dict[str, Node]) -> tuple[dict[str, list[Any]], Sample]:
    if "sweep" in sections:
        sections["sample"].refuse("takes the place of `sweep`; give only one")
    nodes = sections["sample"].mapping(("points", "ranges", "seed"))
    ranges = _required(sections["sample"], nodes, "ranges")
    if not (named := _varied(ranges, ranges.mapping())):
        ranges.refuse("names no setting")
    if (seed := nodes["seed"].whole(0) if "seed" in nodes else 1) >= 2**32:
        nodes["seed"].refuse(f"must be below {2**32:,}")
    return read_sample(named, nodes.get("points"), seed)


def _varied(section: Node, nodes: dict[str, Node]) -> dict[str, Node]:
    named = varied_settings(nodes)
    if len(sources := [name for name in named if name in SUPPLY_SOURCES]) > 1:
        section.refuse(f"{' and '.join(sources)} each set the pools; sweep only one")
    return named


def _by_key(options: Node) -> Node:
    """Turn `[{k: 1}, {k: 2}]` into `{k: [1, 2]}`."""
    sets = [item.mapping() for item in options.items()]
    if len(keys := {key for nodes in sets for key in nodes}) != 1 or not all(sets):
        options.refuse(
            "list the values of each option, as in `options: {alpha: [1, 2], beta: [3, 4]}`, for every combination; "
            "or give each set of options an entry under `methods`"
        )
    return replace(options, value={key: replace(options, value=[nodes[key] for nodes in sets]) for key in keys})


def _instance(node: Node, swept: Collection[str], shared: ReadOptions) -> InstanceEntry:
    own, rest = _split(node, INSTANCE_KEYS)
    return InstanceEntry(
        settings=read_layer(rest, INSTANCE_KEYS, swept),
        source=_required(node, own, "instance").text(),
        label=own["label"].text() if "label" in own else "",
        reading=shared.overlay(reading_of({key: own[key] for key in own if key in ReadOptions.model_fields})),
        fingerprint=own["fingerprint"].text() if "fingerprint" in own else "",
        day=own["day"].text() if "day" in own else "",
        size=own["size"].whole(1) if "size" in own else 0,
        place=node.place,
    )


def _override(node: Node, swept: Collection[str]) -> Override:
    nodes = node.mapping(("when", "set"))
    names, settings = _required(node, nodes, "when").split(("instance", "method"))
    when: dict[str, list[Any]] = {key: [item.text() for item in names_in(values)] for key, values in names.items()}
    for name, values in varied_settings(settings, ("instance",)).items():
        if name in FILE_SETTINGS:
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
