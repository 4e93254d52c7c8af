"""Figures from elsewhere that a config names: reference costs, and a paper's tables."""

import csv
import io
import itertools
import math
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from ...checker.verdict import check_plan
from ...files.benchmarks.solutions import read_solution, stated_cost
from ...files.yaml.layers import checked_value
from ...files.yaml.nodes import Node, nearest, node_of, option_value, unicode_text
from ...methods.solve import prepare
from ...problem.errors import InputError
from ...problem.instance import Instance
from ...problem.settings import SettingError, Settings, setting_name
from .definition import Figures, Layer
from .measures import MEASURES
from .values import read_layer

SOLUTIONS = "solutions"
_HEADER_LINE = re.compile(r'^(?!#)(.*[,;\t|])?[ "]*instance[ "]*([,;\t|].*)?$', re.IGNORECASE | re.MULTILINE)
_NAMES = ("instance", "method")
_CLASSIC = Settings(crowd=False, fixed_cost=0, distance_cost=1)


def read_reference(node: Node, base: Path) -> Figures:
    """Reference costs. Columns besides the instance, the cost and settings are passed over, as notes."""
    if node.value == SOLUTIONS:
        return Figures(from_solutions=True, source="the solution files beside the instances")
    return _figures(node, base, ("cost",), strict=False)


def read_paper(node: Node, base: Path) -> Figures:
    return _figures(node, base, MEASURES, strict=True)


def solution_cost(instance_file: Path, instance: Instance) -> float:
    """The cost of the plan in the .sol file beside an instance.

    Some sets scale the cost that they state by a power of ten, which the cost of their routes reveals. The sets with a
    fleet also round it in ways of their own, so there the routes' cost is taken.
    """
    path = instance_file.with_suffix(".sol")
    stated = stated_cost(path)
    try:
        plan = read_solution(path, instance)
        cost = check_plan(prepare(instance, _CLASSIC), plan).cost if plan.trucks else None
    except InputError:
        if instance.fleet:
            raise
        return stated
    if not (cost and stated and 0 < cost.total < math.inf):
        return stated
    scale = 10.0 ** round(math.log10(stated / cost.total))
    if not math.isclose(stated / scale, cost.total, rel_tol=0.05):
        return stated
    return round(cost.total, 2) if instance.fleet else stated / scale


def is_condition(column: str) -> bool:
    """Whether a column says which runs a row is about."""
    return column in _NAMES or column in Settings.model_fields


def _figures(node: Node, base: Path, measures: Collection[str], strict: bool) -> Figures:
    nodes = node.mapping(("file", "source", "rows")) if isinstance(node.value, dict) else {"file": node}
    if ("file" in nodes) == ("rows" in nodes):
        node.refuse("needs either `file` or `rows`")
    path = base / nodes["file"].text() if "file" in nodes else None
    lines = _csv_rows(path) if path else nodes["rows"].items()
    rows: dict[str, dict[str, Any]] = {}
    for line in lines:
        row = _row(line, measures, strict)
        about = repr(sorted((column, value) for column, value in row.items() if is_condition(column))).lower()
        if about in rows:
            line.refuse(f"an earlier row is about {row['instance']} with the same settings")
        rows[about] = row
    if not any(column in measures for row in rows.values() for column in row):
        node.refuse(f"no row gives a figure, such as `{next(iter(measures))}`")
    source = nodes["source"].text() if "source" in nodes else None
    return Figures(rows=tuple(rows.values()), source=source, settings=_stated_settings(path) if path else None)


def _stated_settings(path: Path) -> Layer | None:
    """The settings in a line such as `# set: {capacity: 100}`, by which a file says what problem it is about."""
    for number, line in enumerate(unicode_text(path).splitlines(), 1):
        if found := re.match(r'"?#\s*set:\s*(\{.*\})', line):
            place = f"{path}: line {number}"
            return read_layer(node_of(option_value(found[1], place), place).mapping())
    return None


def _row(line: Node, measures: Collection[str], strict: bool) -> dict[str, Any]:
    row: dict[str, Any] = {}
    for header, cell in line.mapping().items():
        column = header.strip().lower()
        if column in _NAMES:
            row[column] = cell.text()
        elif column in measures:
            row[column] = _number(cell)
        elif name := _setting(column):
            row[name] = checked_value(name, cell)
        elif strict:
            cell.refuse(f"no such column; the nearest is {nearest(column, [*_NAMES, *measures])}")
    if "instance" not in row:
        line.refuse("the row has no `instance`")
    return row


def _setting(column: str) -> str | None:
    try:
        return setting_name(column.replace(" ", "_"))
    except SettingError:
        return None


def _number(cell: Node) -> float:
    try:
        if math.isfinite(number := float(cell.text())):
            return number
    except ValueError:
        pass
    cell.refuse(f"must be a plain number with a decimal point, as in 1234.5 (got {str(cell.plain())[:60]!r})")


def _csv_rows(path: Path) -> list[Node]:
    """The rows of a CSV file, without empty cells, empty rows, rows that start with # and all above the headers."""
    text = unicode_text(path)
    header_line = _HEADER_LINE.search(text)
    delimiter = max(",;\t|", key=(header_line[0] if header_line else "").count)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        lines = [(f"{path}: line {reader.line_num}", [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"{path}: line {reader.line_num}: {error}") from None
    lines = [(place, cells) for place, cells in lines if any(cells) and not cells[0].startswith("#")]
    lines = list(itertools.dropwhile(lambda line: "instance" not in map(str.lower, line[1]), lines))
    if not lines:
        raise InputError(f"{path}: a row must name the columns, `instance` among them")
    headers = [header.lower() for header in lines[0][1]]
    if repeated := [header for header in headers if header and headers.count(header) > 1]:
        raise InputError(f"{lines[0][0]}: the column {repeated[0]} is given twice")
    rows = []
    for place, cells in lines[1:]:
        if any(cells[len(headers) :]):
            raise InputError(f"{place}: {len(cells)} cells under {len(headers)} columns")
        pairs = zip(headers, cells, strict=False)
        rows.append(Node({header: Node(cell, place, header) for header, cell in pairs if cell}, place))
    return rows
