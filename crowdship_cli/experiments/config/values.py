"""The values in a config or a flag: fixed settings, and lists in each way that people write them."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import Any

from ...files.disk.setting_files import FILE_SETTINGS
from ...files.yaml.layers import LISTS, Layer, checked_value, layer_of, named_settings
from ...files.yaml.nodes import NUMBER, Node, word
from ...files.yaml.typos import comma_typo, list_typo
from ...problem.settings import OPTION, without_separators
from .definition import value_text

MAX_RUNS = 100_000
_WORDS_OR_TIMES = re.compile(r"courier_skills|break_window|fleet\..+\.(name|depot|skills|start|end|break_window)")
"""The values of these settings are no ranges, though they may have a colon or a dash."""
_ELSEWHERE = {"method": "is set under `methods`, as in `methods: [ialns, sa]`", "seed": "is set by `seeds`"}


def varied_settings(nodes: Mapping[str, Node], other_keys: Collection[str] = ()) -> dict[str, Node]:
    """The nodes by their settings' names. `method` and `seed` are refused, since a config has other keys for them."""
    named = named_settings(nodes, other_keys)
    for name in named.keys() & _ELSEWHERE:
        named[name].refuse(_ELSEWHERE[name])
    return named


def read_layer(nodes: Mapping[str, Node], other_keys: Collection[str] = (), swept: Collection[str] = ()) -> Layer:
    named = varied_settings(nodes, other_keys)
    for name in named.keys() & swept:
        named[name].refuse("is swept, so it cannot be fixed here too")
    return layer_of(named)


def listed(text: str, flag: str) -> Node:
    """The values of a flag that takes them with commas."""
    return Node(_split_at_commas(Node(text, flag)), flag)


def names_in(node: Node) -> list[Node]:
    """The entries of a list of names, which may be written without brackets."""
    return (
        _split_at_commas(node)
        if isinstance(node.value, str) and "," in node.value and not node.quoted
        else node.items()
    )


def read_values(name: str, node: Node) -> list[Any]:
    """The values of a swept setting."""
    values: dict[str, Any] = {}
    for item in islice(_expanded(name, node), MAX_RUNS + 1):
        value = checked_value(name, item)
        if value_text(value) in values:
            item.refuse(f"{value_text(value) or 'none'} is given twice")
        values[value_text(value)] = value
    return list(values.values())


def read_seeds(node: Node) -> tuple[int, ...]:
    """The seeds that a count, a list or a range stands for."""
    if isinstance(node.value, str) and re.search(r",|\d\s*([-–:]|\.\.)", node.value):
        node = replace(node, value=_split_at_commas(node))
    if isinstance(node.value, list):
        return tuple(read_values("seed", node))
    count = checked_value("seed", node)
    if not 1 <= count <= MAX_RUNS:
        node.refuse(f"must be a list, or a count from 1 to {MAX_RUNS:,} (got {count})")
    return tuple(range(1, count + 1))


def _split_at_commas(node: Node) -> list[Node]:
    text = str(node.value).strip()
    text = text[1:-1] if text.startswith("[") and text.endswith("]") else text
    if slip := comma_typo(text) or (";" in text and list_typo(text)):
        node.refuse(slip)
    return [word(part.strip(), node.place, node.key) for part in text.split(",") if part.strip()]


def _expanded(name: str, node: Node) -> Iterator[Node]:
    def is_text(item: Node) -> bool:
        return (
            name in ("operators", *FILE_SETTINGS)
            or bool(_WORDS_OR_TIMES.fullmatch(name))
            or (name.startswith(OPTION) and item.quoted)
        )

    if isinstance(node.value, str) and "," in node.value and not is_text(node):
        if name in LISTS:
            node.refuse("give the values as a list: [5, 10] is two runs, and [[5, 10]] is one day of two periods")
        if meant := without_separators(node.value):
            node.refuse(f"write {meant} for one value, or [{node.value.replace(',', ', ')}] for several")
        node = replace(node, value=_split_at_commas(node))
    for item in node.items():
        yield from _range(name, item) if isinstance(item.value, str) and not is_text(item) else [item]


def _range(name: str, node: Node) -> list[Node]:
    """`10:50:10` is 10, 20, ... 50, and `1-5` and `1..5` go by ones. Any other value stands for itself."""
    text = str(node.value)
    if re.fullmatch(r"[\d.]+\.\.[\d.]+:log|[\d.]*\d\.\d+\.\.[\d.]+|\d+\.\.\d+\.\d+", text) and name != "seed":
        node.refuse(
            f"{text} is a range to sample, which needs --points or `sample`; a grid needs a step, as in 1:5:0.5"
        )
    parts = [part.strip() for part in text.split(":")]
    if ones := re.fullmatch(rf"([0-9]+)\s*(?:[-–]|\.\.{'|:' if name == 'seed' else ''})\s*([0-9]+)", text):
        parts = [ones[1], ones[2], "1"]
    if len(parts) not in (2, 3) or not all(map(NUMBER.fullmatch, parts)):
        return [node]
    if len(parts) == 2:
        node.refuse(f"a range needs its step too, as in {text}:1 for every value from {parts[0]} to {parts[1]}")
    first, last, step = map(Decimal, parts)
    if not step or (last - first) / step < 0:
        node.refuse(f"the range {text} is empty: steps of {step} do not lead from {first} to {last}")
    if (steps := int((last - first) / step)) >= MAX_RUNS:
        node.refuse(f"the range {text} has more than {MAX_RUNS:,} values")
    return [Node(f"{first + number * step:f}", node.place, node.key) for number in range(steps + 1)]
