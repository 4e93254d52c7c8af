"""Settings and reading options as they stand in YAML: checked one by one, so that an error has its line."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from pydantic import ValidationError

from ...problem.errors import cause_of
from ...problem.settings import OPTION, SettingError, Settings, flattened, setting_name, without_separators
from ..disk.setting_files import FILE_SETTINGS
from ..draft.options import ReadOptions
from .nodes import Node, nearest
from .typos import comma_typo, list_typo, loose_list, mended_line

Layer = dict[str, Any]
"""Some settings, checked, in the form that they take in JSON. Each option stands by itself, as `options.KEY`."""

LISTS = ("supply", "operators", *FILE_SETTINGS)
"""Settings of which one value may have commas."""
_ONLY_FLAGS = ("out", "jobs", "shard", "merge", "redo", "dry_run", "json", "export", "plot", "start", "now")
_WITH_A_UNIT = r"[$€£¥]\s*[\d.]+|[\d.]+\s*(%|[$€£¥]|[a-zA-Z][a-zA-Z/]*)|\d+:\d\d(:\d\d)?"


def checked(settings: Mapping[str, Any]) -> Layer:
    """Settings in the one spelling that lets them be compared. Raises `SettingError`."""
    names = flattened(settings)
    values = flattened(Settings().overlay(names).model_dump(mode="json", include={*names, "options"}))
    return {name: values[name] for name in names}


def checked_value(name: str, node: Node) -> Any:
    return _with_value({}, name, node)[name]


def named_settings(nodes: Mapping[str, Node], other_keys: Collection[str] = ()) -> dict[str, Node]:
    """The nodes under their settings' own names. `other_keys` could have been meant by a key that is no setting."""
    named: dict[str, Node] = {}
    for key, node in nodes.items():
        name = "options" if key.lower() == "option" else _name(key, node, other_keys)
        options = name == "options" and node.value is not None and node.mapping()
        parts = {OPTION + key: value for key, value in (options or {}).items()} if name == "options" else {name: node}
        for name, part in parts.items():
            if named.setdefault(name, part) is not part:
                part.refuse(f"given twice, since {named[name].key} means the same")
    return named


def layer_of(named: Mapping[str, Node]) -> Layer:
    layer: Layer = {}
    for name, node in named.items():
        if name not in LISTS and not name.startswith(OPTION) and (values := _several(node)):
            node.refuse(f"takes one value; an experiment tries several with `sweep: {{{name}: [{values}]}}`")
        layer = _with_value(layer, name, node)
    return layer


def reading_of(nodes: Mapping[str, Node]) -> ReadOptions:
    values = {key: node.plain() for key, node in nodes.items()}
    if "column" in nodes:
        values["column"] = {field.lower(): header.text() for field, header in nodes["column"].mapping().items()}
    try:
        return ReadOptions(**values)
    except ValidationError as error:
        first = error.errors()[0]
        nodes[str(first["loc"][0])].refuse(cause_of(first))


def _name(key: str, node: Node, other_keys: Collection[str]) -> str:
    try:
        return setting_name(key.replace(" ", "_"))
    except SettingError:
        if node.value is None and (mended := mended_line(key)):
            node.refuse(f"a colon and a space must follow the key; write `{mended}`")
        node.refuse(
            _misplaced(key) or f"no such key; the nearest is {nearest(key, [*Settings.model_fields, *other_keys])}"
        )


def _misplaced(key: str) -> str | None:
    """Explain a key that is known, but belongs in another form or place. Any other key gives None."""
    name = re.sub("[- ]", "_", key.strip().lower().lstrip("-"))
    switch = Settings.model_fields.get(name.removeprefix("no_"))
    if switch and switch.annotation is bool:
        return f"write `{name.removeprefix('no_')}: false`"
    if name in _ONLY_FLAGS:
        return f"is given on the command line, as --{name.replace('_', '-')}"
    if name in ReadOptions.model_fields:
        return "is a reading option, for `set` or an instance's entry; to vary it, list the instance several times"
    return None


def _with_value(layer: Layer, name: str, node: Node) -> Layer:
    if name == "supply" and isinstance(node.value, str) and (typo := comma_typo(node.value)):
        node.refuse(typo)
    try:
        return checked({**layer, name: node.typed() if name.startswith(OPTION) else node.plain()})
    except SettingError as error:
        if node.value is None:
            node.refuse("has no value")
        if "unable to parse" in error.cause and isinstance(text := node.value, str):
            if re.fullmatch(_WITH_A_UNIT, text):
                meaning = Settings.model_fields[name].description
                node.refuse(f"must be a plain number, without a unit (got {text[:60]!r}). {meaning}")
            node.refuse(list_typo(text) or error.cause)
        node.refuse(error.cause)


def _several(node: Node) -> str:
    """The values, where a node plainly holds more than the one that is wanted."""
    if isinstance(node.value, list):
        return ", ".join(str(item.plain()) for item in node.value)[:200]
    if isinstance(node.value, str) and (values := loose_list(node.value)):
        return values
    is_list = isinstance(node.value, str) and "," in node.value and not without_separators(node.value)
    return str(node.value)[:200] if is_list else ""
