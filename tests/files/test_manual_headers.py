"""Every header that the manual lists is read as its field."""

import re
from pathlib import Path

import pytest
from file_samples import parse

MANUAL = (Path(__file__).parents[2] / "docs" / "reference" / "tables.md").read_text(encoding="utf-8")
CELLS = {
    "id": ("Depot", "P7"),
    "lon": (11.5, 11.6),
    "lat": (48.1, 48.2),
    "x": (0, 30),
    "y": (0, 40),
    "demand": ("", 6),
    "ready": ("8:00", "9:00"),
    "due": ("18:00", "10:00"),
    "window": ("8:00-18:00", "9:00-10:00"),
    "service": ("", 7),
    "capacity": (55, ""),
    "date": ("", "2026-03-02"),
    "release": ("", "8:30"),
    "known": ("", "8:45"),
    "place": ("Depot", "Q"),
    "crowd": ("", "no"),
    "handover": ("", "no"),
    "trucks_only": ("", "yes"),
    "unserved_cost": ("", 90),
    "required": ("", "yes"),
    "optional": ("", "no"),
    "skills": ("", "cold"),
    "origin": ("", "Depot"),
    "volume": ("", 30),
    "collect": ("", 4),
    "is_return": ("", "yes"),
    "type": ("customer", "depot"),
    "depot": ("no", "yes"),
}
"""For each field, the cells of a table's two rows."""
ROADS = ",Depot,P7,Q\nDepot,0,55,70\nP7,55,0,30\nQ,70,30,0\n"


def listed_headers():
    section = MANUAL.partition("## Columns")[2].partition("\n## ")[0]
    for field, headers in re.findall(r"^\| `(\w+)` \| ([^|]+) \|", section, re.MULTILINE):
        yield from ((field, header) for header in headers.split(", "))


def read(columns, **options):
    rows = zip(*((header, *cells) for header, cells in columns.items()), strict=True)
    instance = parse("".join(",".join(map(str, row)) + "\n" for row in rows), **options)
    unused = any("not used" in notice for notice in instance.notices)
    return (
        instance.fingerprint(),
        instance.labels,
        instance.date,
        instance.skills,
        list(instance.rule_columns()),
        unused,
    )


def test_the_manual_lists_every_field():
    assert {field for field, _ in listed_headers()} == set(CELLS)


@pytest.mark.parametrize(("field", "header"), list(listed_headers()))
def test_a_listed_header_is_read_as_its_field(field, header, tmp_path):
    (tmp_path / "km.csv").write_text(ROADS)
    roads = {"distance_file": str(tmp_path / "km.csv")} if field == "place" else {}  # only they have places
    others = {axis: CELLS[axis] for axis in (("lon", "lat") if field in ("lon", "lat") else ("x", "y"))}
    others |= {} if field in ("type", "depot") else {"type": ("depot", "customer")}
    others |= {name: CELLS[name] for name in ("id", "demand") if field in ("origin", "volume", "is_return", "place")}
    others.pop(field, None)
    named = read(others | {"Zzz": CELLS[field]}, column={field: "Zzz"}, **roads)
    assert read(others | {header: CELLS[field]}, **roads) == named
    if field not in ("lon", "lat", "x", "y", "origin"):  # with one depot, an origin changes nothing
        assert read(others, **roads) != named
