"""YAML as values that know their line, so that every complaint can name its place.

Scalars stay text, except for true, false and null: what a value means is decided by whoever reads it. So `1e3`, `no`
and `8:30` are never changed on the way in.
"""

import difflib
import os
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import islice, takewhile
from pathlib import Path
from typing import Any, NoReturn

import yaml

from ...problem.errors import InputError
from ...problem.settings import without_separators
from ..disk.text import decode, guessed_encoding, read_bytes
from .typos import comma_typo, mended_line, with_plain_spaces, without_tabs

MAX_CHARACTERS = 5_000_000
MAX_VALUES = 500_000
"""This limit counts the values after aliases are expanded."""
MAX_DEPTH = 12
_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None, ".inf": "inf"}
NUMBER = re.compile(r"[+-]?((0|[1-9][0-9]{0,99})(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")


@dataclass(frozen=True)
class Node:
    value: "dict[str, Node] | list[Node] | str | bool | None"
    place: str
    """The file and the line. A value in a mapping has the line of its key."""
    key: str = ""
    quoted: bool = False
    """Whether the text is meant as text, though it may look like a number."""

    def refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{self.place}: {self.key}: {cause}" if self.key else f"{self.place}: {cause}")

    def mapping(self, keys: Collection[str] | None = None) -> "dict[str, Node]":
        """Return the entries of a mapping. If `keys` are given, any other key is refused."""
        if isinstance(self.value, list) and self.value and isinstance(first := self.value[0].value, dict) and first:
            key, node = next(iter(first.items()))
            line = f"{key}: {str(node.plain()).replace(chr(39), '')[:100]}"
            self.refuse(f"is no list; write its lines without the dash, as in `{line}`")
        if not isinstance(self.value, dict):
            mended = isinstance(self.value, str) and mended_line(" ".join(self.value.split()[:3]))
            self.refuse(f"must hold lines of the form `key: value`{f', as in `{mended}`' if mended else ''}")
        if keys is None:
            return dict(self.value)
        own, others = self.split(keys)
        for key, node in others.items():
            node.refuse(f"no such key; the nearest is {nearest(key, keys)}")
        return own

    def split(self, keys: Collection[str]) -> "tuple[dict[str, Node], dict[str, Node]]":
        """The values under these keys, whatever their letter case and with `-` for `_`, and those under others."""
        own: dict[str, Node] = {}
        others = {}
        for key, node in self.mapping().items():
            if (name := re.sub("[- ]", "_", key.strip().lower().lstrip("-"))) not in keys:
                others[key] = node
            elif own.setdefault(name, node) is not node:
                node.refuse(f"given twice, since {own[name].key} means the same")
        return own, others

    def items(self) -> "list[Node]":
        """The entries of a list. A single value counts as a list of one."""
        if self.value is None or self.value == []:
            self.refuse("the list is empty")
        return self.value if isinstance(self.value, list) else [self]

    def text(self) -> str:
        if not isinstance(self.value, str) or not self.value.strip():
            self.refuse("has no value" if self.value is None else "must be text")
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

    def typed(self) -> Any:
        """Return the value with numerals turned into numbers, for a key of unknown type. `007` stays text."""
        if isinstance(self.value, dict):
            return {key: node.typed() for key, node in self.value.items()}
        if isinstance(self.value, list):
            return [node.typed() for node in self.value]
        if not isinstance(self.value, str) or self.quoted or not NUMBER.fullmatch(self.value):
            return self.value
        return int(self.value) if self.value.lstrip("+-").isdecimal() else float(self.value)


def word(text: str, place: str, key: str = "") -> Node:
    """Make a node of text that was typed without quotation marks."""
    return Node(_WORDS.get(text.lower(), text), place, key)


def option_value(text: str, place: str) -> Any:
    """The VALUE of `--option KEY=VALUE`. It is read as a config's would be, but for text that only looks like YAML."""
    if text.strip()[:1] not in ("[", "{", "'", '"'):
        return word(text.strip(), place).typed()
    try:
        root = yaml.compose(text, yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"{place}: a bracket or a quotation mark is out of place (got {text[:60]!r})") from None
    assert root
    return _Expansion(Path(place)).node(root, root, "", 0).typed()


def node_of(value: Any, place: str, key: str = "", depth: int = 0) -> Node:
    """A value from Python, as if a file had held it."""
    value = value.tolist() if hasattr(value, "tolist") else value
    here = Node(None, place, key)
    if depth > MAX_DEPTH:
        here.refuse(f"nested more than {MAX_DEPTH} deep")
    if isinstance(value, Mapping):
        nodes = {str(name): node_of(item, place, str(name), depth + 1) for name, item in value.items()}
        return Node(nodes, place, key)
    if isinstance(value, str | os.PathLike):
        return Node(os.fsdecode(value), place, key, quoted=True)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        items = list(islice(value, MAX_VALUES + 1))
        if len(items) > MAX_VALUES:
            here.refuse(f"has more than {MAX_VALUES:,} values")
        return Node([node_of(item, place, key, depth + 1) for item in items], place, key)
    if not isinstance(value, int | float | None):
        here.refuse(f"must be a number, text, a list or a dict, not {type(value).__name__}")
    return Node(value if isinstance(value, bool | None) else repr(value), place, key)


def nearest(word: str, choices: Collection[str]) -> str:
    return difflib.get_close_matches(word.lower(), choices, n=1, cutoff=0)[0]


def unicode_text(path: Path) -> str:
    """Read a config or its table. No option names their encoding, so a code page is refused and not guessed."""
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
        root = _compose(text := with_plain_spaces(text))
    except yaml.MarkedYAMLError as error:
        raise InputError(f"{path}: {_explain(error, text.split(chr(10)))}") from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        raise InputError(f"{path}: not YAML: {str(error).splitlines()[0]}") from None
    except RecursionError:
        raise InputError(f"{path}: nested more than {MAX_DEPTH} deep") from None
    if root is None:
        raise InputError(f"{path}: holds only comments")
    return _Expansion(path).node(root, root, "", 0)


def _compose(text: str) -> yaml.Node | None:
    try:
        return yaml.compose(text, yaml.BaseLoader)
    except yaml.MarkedYAMLError:
        if "\t" not in text or (spaced := without_tabs(text)) is None:
            raise
        return yaml.compose(spaced, yaml.BaseLoader)


def _explain(error: yaml.MarkedYAMLError, lines: list[str]) -> str:
    """Word a parser's error, with the corrected line if there is one. The fault may lie a line above the error."""
    number = error.problem_mark.line if error.problem_mark else 0
    begun = error.context_mark.line if error.context_mark else number - 1
    for suspect in (number, begun):
        if 0 <= suspect < len(lines) and (mended := mended_line(lines[suspect][:200])):
            tabs = "YAML is indented with spaces, and not with tabs; " if "\t" in lines[suspect] else "not YAML; "
            return f"line {suspect + 1}: {tabs}write `{mended}`"
    return f"line {number + 1}: not YAML: {error.problem}"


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
        return Node(value, here.place, key, quoted=bool(getattr(source, "style", None)))

    def _value(self, source: yaml.Node, here: Node, depth: int) -> Any:
        if isinstance(source, yaml.MappingNode):
            return self._mapping(source, here, depth)
        if isinstance(source, yaml.SequenceNode):
            if typo := comma_typo(_as_typed(source.value) if source.flow_style else ""):
                here.refuse(typo)
            return [self.node(item, item, here.key, depth + 1) for item in source.value]
        quoted = isinstance(source, yaml.ScalarNode) and source.style
        return source.value if quoted else _WORDS.get(source.value.lower(), source.value)

    def _mapping(self, source: yaml.MappingNode, here: Node, depth: int) -> dict[str, Node]:
        own: dict[str, Node] = {}
        for number, (key, value) in enumerate(source.value):
            if not isinstance(key, yaml.ScalarNode):
                here.refuse("a key must be a plain word")
            if source.flow_style and (strays := list(takewhile(_is_stray, islice(source.value, number + 1, None)))):
                typed = _as_typed([value, *(stray for stray, _ in strays)])
                meant = without_separators(typed) or f"[{typed}]"
                here.refuse(f"between braces, a comma ends a value; write `{key.value}: {meant}`")
            node = self.node(value, key, key.value, depth + 1)
            if key.value in own:
                node.refuse(f"given twice; the first is on {own[key.value].place.rpartition(': ')[2]}")
            own[key.value] = node
        for merged in own.pop("<<").items() if "<<" in own else ():
            own = {**merged.mapping(), **own}
        return own


def _is_stray(pair: tuple[yaml.Node, yaml.Node]) -> bool:
    """Whether a key has neither a colon nor a value, as the 16 in `{delta: 8, 16}`."""
    key, value = pair
    return (
        isinstance(key, yaml.ScalarNode) and value.value == "" and not re.search("[:=]", key.value) and _no_colon(key)
    )


def _no_colon(key: yaml.Node) -> bool:
    mark = key.end_mark
    return not str(mark.buffer)[mark.pointer : mark.pointer + 20].lstrip().startswith(":")


def _as_typed(items: list[yaml.Node]) -> str:
    """Values with their commas, and a space after each comma that had one."""
    text, end = "", None
    for item in items:
        comma = "" if end is None else "," if item.start_mark.index == end + 1 else ", "
        text, end = text + comma + (item.value if isinstance(item, yaml.ScalarNode) else "..."), item.end_mark.index
    return text
