"""Settings and seeds as they stand in a config: checked one by one, so that an error has its line."""

from collections.abc import Collection, Mapping
from typing import Any

from ...problem.settings import SettingError, Settings, setting_name
from .definition import Layer, value_text
from .yaml_values import Node, nearest

MAX_RUNS = 100_000
_ELSEWHERE = {"method": "is set under `methods`", "seed": "is set by `seeds`"}


def checked(settings: Mapping[str, Any]) -> Layer:
    """Settings in the one spelling that lets them be compared. Raises `SettingError`."""
    values = Settings().overlay(settings).model_dump(mode="json", include=set(settings))
    return {name: values[name] for name in settings}


def checked_value(name: str, node: Node) -> Any:
    try:
        return checked({name: node.plain()})[name]
    except SettingError as error:
        node.refuse(error.cause)


def named_settings(nodes: Mapping[str, Node], other_keys: Collection[str] = ()) -> dict[str, Node]:
    """The nodes under their settings' own names. `other_keys` could have been meant by a key that is no setting."""
    named: dict[str, Node] = {}
    for key, node in nodes.items():
        try:
            name = setting_name(key)
        except SettingError:
            node.refuse(f"no such key; the nearest is {nearest(key, [*Settings.model_fields, *other_keys])}")
        if name in _ELSEWHERE:
            node.refuse(_ELSEWHERE[name])
        if name in named:
            node.refuse(f"given twice, since {named[name].key} means the same")
        named[name] = node
    return named


def read_layer(nodes: Mapping[str, Node], other_keys: Collection[str] = (), swept: Collection[str] = ()) -> Layer:
    layer: Layer = {}
    for name, node in named_settings(nodes, other_keys).items():
        if name in swept:
            node.refuse("is swept, so it cannot be fixed here too")
        try:
            layer = checked({**layer, name: node.plain()})
        except SettingError as error:
            node.refuse(error.cause)
    return layer


def read_values(name: str, node: Node) -> list[Any]:
    """The values of a swept setting."""
    values: dict[str, Any] = {}
    for item in node.items():
        if name == "supply" and item is node and "," in str(item.value):
            item.refuse("give the values as a list: [5, 10] is two runs, and [[5, 10]] is one day of two periods")
        value = checked_value(name, item)
        if value_text(value) in values:
            item.refuse(f"{value_text(value)} is given twice")
        values[value_text(value)] = value
    return list(values.values())


def read_seeds(node: Node) -> tuple[int, ...]:
    """A count, or a list."""
    if isinstance(node.value, list):
        return tuple(read_values("seed", node))
    count = checked_value("seed", node)
    if not 1 <= count <= MAX_RUNS:
        node.refuse(f"must be a list, or a count from 1 to {MAX_RUNS:,} (got {count})")
    return tuple(range(1, count + 1))
