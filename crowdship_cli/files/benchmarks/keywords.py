"""The keys and sections of a VRPLIB file. Whatever the model lacks is refused by name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...problem.errors import InputError
from ..cells.numerals import Numerals, number_at, quoted
from ..disk.text import numbered_lines
from ..draft.draft import PICKUPS, check_size, not_modelled

NUMERALS = Numerals()
_KEYWORD = re.compile(r"([A-Za-z][A-Za-z_]+)\b\s*[:=]?\s*(.*)")
_KNOWN = re.compile(
    "NAME|COMMENT|TYPE|DIMENSION|VEHICLES|SCALE|SERVICE_TIME|BEST_KNOWN|OPTIMAL_VALUE|EDGE_WEIGHT_FORMAT"
    "|(EDGE_WEIGHT|NODE_COORD|DISPLAY_DATA)_(TYPE|SECTION)|(DEMAND|BACKHAUL|TIME_WINDOW|SERVICE_TIME|DEPOT)_SECTION"
    "|(RELEASE_TIME|PRIZE|VEHICLES_(DEPOT|RELOAD_DEPOT|ALLOWED_CLIENTS))_SECTION"
    "|(CAPACITY|VEHICLES_(MAX_RELOADS|MAX_DURATION|FIXED_COST|UNIT_DISTANCE_COST))(_SECTION)?"
)
_SYNONYMS = {
    "LINEHAUL_SECTION": "DEMAND_SECTION",
    "VEHICLES_CAPACITY_SECTION": "CAPACITY_SECTION",
    "FIXED_COST_SECTION": "VEHICLES_FIXED_COST_SECTION",
    "MAX_DURATION": "VEHICLES_MAX_DURATION",
}
_LACKING = {
    "PICKUP|PDP": PICKUPS,
    "VRPB": "backhauls that must follow all deliveries",
    "^DISTANCE$|MAX_DISTANCE": "a limit on a route's length",
    "^OVRP": "routes that do not return",
    "GROUP|^GVRP": "groups of customers of which only one is served",
}


@dataclass
class Entry:
    """A key with its value, or a section with its numbered lines."""

    where: str
    value: str
    lines: list[tuple[int, str]]


class Keywords:
    """A VRPLIB file, parted into its keys and sections."""

    def __init__(self, text: str, source: str) -> None:
        self.source = source
        self.entries = _entries(text, source)
        for key, entry in self.entries.items():
            _refuse_what_is_lacking(key, entry)
        dimension = self.number("DIMENSION")
        if dimension is None or dimension % 1 or dimension < 2:
            raise InputError(f"{source}: DIMENSION must give the number of nodes, which is at least 2")
        self.size = int(dimension)
        check_size(self.entries["DIMENSION"].where, self.size)

    def word(self, key: str) -> str:
        return self.entries[key].value.upper() if key in self.entries else ""

    def number(self, key: str) -> float | None:
        entry = self.entries.get(key)
        return number_at(entry.where, entry.value, NUMERALS) if entry else None

    def rows(self, section: str, width: int) -> Iterator[tuple[str, int, list[float]]]:
        """Each row's place, node and values. There is one for each node."""
        if not (entry := self.entries.get(section)):
            return
        if len(entry.lines) != self.size:
            raise InputError(f"{entry.where}: has {len(entry.lines)} rows, but DIMENSION is {self.size}")
        for line, content in entry.lines:
            where, (node, *cells) = f"{self.source}: line {line}: {section}", content.split()
            if len(cells) != width or not re.fullmatch(r"[0-9]{1,9}", node):
                raise InputError(f"{where}: {quoted(content)} is not a node's number and {width} more")
            signed = not re.match("DEMAND|BACKHAUL|SERVICE_TIME|PRIZE", section)
            yield f"line {line}", int(node), [number_at(where, cell, NUMERALS, signed) for cell in cells]


def _entries(text: str, source: str) -> dict[str, Entry]:
    entries: dict[str, Entry] = {}
    section = None
    for number, line in numbered_lines(text):
        match = _KEYWORD.fullmatch(line)
        key = match[1].upper() if match else ""
        key = _SYNONYMS.get(key, key)
        if key == "EOF":
            break
        if match and key not in ("NAN", "INF"):
            if key in entries and key != "COMMENT":
                raise InputError(f"{source}: line {number}: {key} is given twice")
            entries[key] = Entry(f"{source}: line {number}: {key}", match[2], [])
            section = entries[key] if key.endswith("_SECTION") else None
            if section and match[2]:
                section.lines.append((number, match[2]))
        elif section:
            section.lines.append((number, line))
        else:
            raise InputError(f"{source}: line {number}: {quoted(line)} is no key, and stands in no section")
    return entries


def _refuse_what_is_lacking(key: str, entry: Entry) -> None:
    for pattern, feature in _LACKING.items():
        if re.search(pattern, entry.value.upper() if key == "TYPE" else key):
            raise not_modelled(entry.where, feature)
    if not _KNOWN.fullmatch(key):
        raise InputError(f"{entry.where}: is not part of the model, or is misspelt")
