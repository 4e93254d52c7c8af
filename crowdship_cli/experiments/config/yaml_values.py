"""YAML as values that know their line, so that every complaint can name its place.

Scalars stay text, except for true, false and null: what a value means is decided by whoever reads it. So `1e3`, `no`
and `8:30` are never changed on the way in.
"""

import difflib
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

import yaml

from ...files.disk.text import decode, guessed_encoding, read_bytes
from ...problem.errors import InputError

MAX_CHARACTERS = 5_000_000
MAX_VALUES = 500_000
"""Once aliases are expanded."""
MAX_DEPTH = 12
_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None, ".inf": "inf"}


@dataclass(frozen=True)
class Node:
    value: "dict[str, Node] | list[Node] | str | bool | None"
    place: str
    """The file and the line. A value in a mapping has the line of its key."""
    key: str = ""

    def refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{self.place}: {self.key}: {cause}" if self.key else f"{self.place}: {cause}")

    def mapping(self, keys: Collection[str] | None = None) -> "dict[str, Node]":
        if not isinstance(self.value, dict):
            self.refuse("must hold lines of the form `key: value`")
        for key, node in self.value.items():
            if keys is not None and key not in keys:
                node.refuse(f"no such key; the nearest is {nearest(key, keys)}")
        return dict(self.value)

    def items(self) -> "list[Node]":
        """The entries of a list. A single value counts as a list of one."""
        if self.value is None or self.value == []:
            self.refuse("the list is empty")
        return self.value if isinstance(self.value, list) else [self]

    def text(self) -> str:
        if not isinstance(self.value, str) or not self.value.strip():
            self.refuse("must be text")
        return self.value

    def whole(self, lowest: int) -> int:
        text = self.value if isinstance(self.value, str) else ""
        if not (text.isdecimal() and len(text) < 19 and int(text) >= lowest):
            self.refuse(f"must be a whole number of at least {lowest} (got {str(self.plain())[:60]!r})")
        return int(text)

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items()}
        return [node.plain() for node in self.value] if isinstance(self.value, list) else self.value


def nearest(word: str, choices: Collection[str]) -> str:
    return difflib.get_close_matches(word.lower(), choices, n=1, cutoff=0)[0]


def unicode_text(path: Path) -> str:
    """No option names the encoding of a config or its tables, so a code page is refused and not guessed."""
    content = read_bytes(path)
    if guessed_encoding(content):
        raise InputError(f"{path}: is not Unicode text; save it as UTF-8")
    try:
        return decode(content, str(path))
    except InputError as error:
        raise InputError(str(error).replace("--encoding names another", "save it as UTF-8")) from None


def read_yaml(path: Path) -> Node:
    text = unicode_text(path)
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"{path}: longer than the limit of {MAX_CHARACTERS:,} characters")
    try:
        root = yaml.compose(text, yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"{path}: line {line}: not YAML: {error.problem}") from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        raise InputError(f"{path}: not YAML: {str(error).splitlines()[0]}") from None
    except RecursionError:
        raise InputError(f"{path}: nested more than {MAX_DEPTH} deep") from None
    if root is None:
        raise InputError(f"{path}: holds only comments")
    return _Expansion(path).node(root, root, "", 0)


class _Expansion:
    """Turns PyYAML's graph, in which an alias shares its anchor's node, into a tree of bounded size."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.values = 0
        self.seen: dict[tuple[yaml.Node, int], tuple[Any, int]] = {}

    def node(self, source: yaml.Node, located: yaml.Node, key: str, depth: int) -> Node:
        here = Node(None, f"{self.path}: line {located.start_mark.line + 1}", key)
        value, size = self.seen.get((source, depth), (None, 1))
        before, self.values = self.values, self.values + size
        if self.values > MAX_VALUES or depth > MAX_DEPTH:
            here.refuse(f"with its aliases expanded, the file passes {MAX_VALUES:,} values or {MAX_DEPTH} levels")
        if source.tag.removeprefix("tag:yaml.org,2002:") not in ("str", "seq", "map", "int", "float", "bool"):
            here.refuse(f"the tag {source.tag} has no meaning in a config")
        if value is None:
            value = self._value(source, here, depth)
            self.seen[source, depth] = value, self.values - before
        return Node(value, here.place, key)

    def _value(self, source: yaml.Node, here: Node, depth: int) -> Any:
        if isinstance(source, yaml.MappingNode):
            return self._mapping(source, here, depth)
        if isinstance(source, yaml.SequenceNode):
            return [self.node(item, item, here.key, depth + 1) for item in source.value]
        quoted = isinstance(source, yaml.ScalarNode) and source.style
        return source.value if quoted else _WORDS.get(source.value.lower(), source.value)

    def _mapping(self, source: yaml.MappingNode, here: Node, depth: int) -> dict[str, Node]:
        own: dict[str, Node] = {}
        for key, value in source.value:
            if not isinstance(key, yaml.ScalarNode):
                here.refuse("a key must be a plain word")
            node = self.node(value, key, key.value, depth + 1)
            if key.value in own:
                node.refuse(f"given twice; the first is on {own[key.value].place.rpartition(': ')[2]}")
            own[key.value] = node
        for merged in own.pop("<<").items() if "<<" in own else ():
            own = {**merged.mapping(), **own}
        return own
