"""Settings and reading options as they stand in YAML: checked one by one, so that an error has its line."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from pydantic import ValidationError

from ...problem.errors import cause_of
from ...problem.fleet import FleetRow
from ...problem.settings import FLEET_CELL, OPTION, SettingError, Settings, flattened, setting_name, without_separators
from ..disk.setting_files import FILE_SETTINGS
from ..draft.options import ReadOptions
from .nodes import Node, nearest
from .typos import comma_typo, list_typo, loose_list, mended_line

Layer = dict[str, Any]
"""Some settings, checked, in the form that they take in JSON. Each option stands by itself, as `options.KEY`, and
so does each cell of the fleet, as `fleet.TYPE.COLUMN`."""

LISTS = ("supply", "operators", "courier_skills", "break_window", "fleet_cells", *FILE_SETTINGS)
"""Settings of which one value may have commas."""
_ONLY_FLAGS = ("out", "jobs", "shard", "merge", "redo", "dry_run", "json", "export", "plot", "start", "now")
_WITH_A_UNIT = r"[$€£¥]\s*[\d.]+|[\d.]+\s*(%|[$€£¥]|[a-zA-Z][a-zA-Z/]*)|\d+:\d\d(:\d\d)?"


def checked(settings: Mapping[str, Any]) -> Layer:
    """Settings in the one spelling that lets them be compared. Raises `SettingError`."""
    names = cells_apart(flattened(settings))
    values = flattened(Settings().overlay(names).model_dump(mode="json", include={*names, "options"}))
    return {name: _cell(name, names[name]) if name.startswith(FLEET_CELL) else values[name] for name in names}


def cells_apart(settings: Mapping[str, Any]) -> Layer:
    """With each of the `fleet_cells` as a setting of its own, so that layers override them one by one."""
    layer = dict(settings)
    given = layer.pop("fleet_cells", None)
    cells = Settings().overlay({"fleet_cells": given}).fleet_cells if given else {}
    if faulty := [key for key in cells if not re.fullmatch(r".+\.[\w-]+", key)]:
        raise SettingError("fleet_cells", f"a key must be TYPE.COLUMN, as in van.count (got {faulty[0][:60]!r})")
    return {**{setting_name(FLEET_CELL + key): cell for key, cell in cells.items()}, **layer}


def _cell(name: str, value: Any) -> Any:
    """Check a cell of the fleet. None stands for an empty one."""
    column = name.rpartition(".")[2]
    if column not in FleetRow.model_fields:
        raise SettingError(name, f"a fleet has no such column; the nearest is {nearest(column, FleetRow.model_fields)}")
    try:
        row = FleetRow.model_validate({"name": "any", column: None if str(value).lower() in ("none", "inf") else value})
    except ValidationError as error:
        raise SettingError(name, f"{cause_of(error.errors()[0])} (got {str(value)[:60]!r})") from None
    return row.model_dump(mode="json").get(column)


def checked_value(name: str, node: Node) -> Any:
    if name == "fleet_cells":
        node.refuse("name the cell itself, as in fleet.van.count")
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


def takes_a_list(name: str) -> bool:
    return name in LISTS or (name.startswith(FLEET_CELL) and name.endswith((".skills", ".break_window")))


def layer_of(named: Mapping[str, Node]) -> Layer:
    layer: Layer = {}
    for name, node in named.items():
        if not (takes_a_list(name) or name.startswith(OPTION)) and (values := _several(node)):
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
        return setting_name(key if key.lower().startswith(FLEET_CELL) else key.replace(" ", "_"))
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
        if name == "fleet" and isinstance(node.value, list) and (row := re.match(r"row (\d+)", error.cause)):
            node.value[int(row[1]) - 1].refuse(error.cause)
        if "unable to parse" in error.cause and isinstance(text := node.value, str):
            if re.fullmatch(_WITH_A_UNIT, text):
                meaning = Settings.model_fields[name].description if name in Settings.model_fields else ""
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
