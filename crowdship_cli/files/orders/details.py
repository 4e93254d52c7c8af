"""What a table says about its places that does not change the plan, but that a driver needs."""

import datetime
import re
from dataclasses import dataclass, field

from ...problem.instance import Instance
from ..cells.numerals import Uncalculated, as_shown
from ..cells.tables import Row
from ..columns.detail_headers import HOUSE_NUMBER, PART_OF_A_NAME, detail_of
from ..columns.headers import squeezed
from ..draft.options import ReadOptions


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class DetailedInstance(Instance):
    details: tuple[dict[str, str], ...]
    """For each place, its name, address, phone and note, as far as the file has such columns."""
    shown: tuple[dict[str, str], ...]
    """For each place, its cells in the columns that --show names, by their headers."""
    load_unit: str = ""
    volume_unit: str = ""
    fleet_rows: tuple[str, ...] = ()
    """Where each row of the file's own fleet stands, for errors."""
    date: datetime.date | None = None
    vehicles: tuple[str, ...] = ()
    """The type of each vehicle that a benchmark file lists."""
    reading: ReadOptions = field(default_factory=ReadOptions)
    """The options with which it was read, and with which its history is."""
    ROW_TUPLES = (*Instance.ROW_TUPLES, "details", "shown")


def details_in(rows: list[Row], headers: dict[int, str]) -> list[dict[str, str]]:
    """Collect each row's details. Columns of one kind are joined, and billing ones only fill what is empty."""
    kinds: dict[str, tuple[list[tuple[int, str]], ...]] = {}
    for column, header in headers.items():
        is_payers = bool(re.search("bill|buyer", squeezed(header)))
        part = re.search(f"{PART_OF_A_NAME}|{HOUSE_NUMBER}|stra(ss|ß)e|streetname|street$", squeezed(header))
        glue = "" if not part else "name" if re.fullmatch(PART_OF_A_NAME, part[0]) else "street"
        kinds.setdefault(detail_of(header) or "", ([], []))[is_payers].append((column, glue))
    return [{kind: _joined(row, own) or _joined(row, payers) for kind, (own, payers) in kinds.items()} for row in rows]


def _joined(row: Row, columns: list[tuple[int, str]]) -> str:
    """Join a row's cells with commas, or with spaces within a name or a street, and drop what is repeated."""
    parts: list[str] = []
    last = ""
    for column, glue in columns:
        text = re.sub(r"^'(?=[+\d])", "", as_shown(row.cell(column)))
        if isinstance(row.cell(column), Uncalculated) or not text:
            continue
        if glue and glue == last:
            parts[-1] += f" {text}"
        else:
            parts.append(text)
        last = glue
    distinct: list[str] = []
    for part in parts:
        if not any(part == other or part in other.split(", ") for other in distinct):
            distinct.append(part)
    return ", ".join(distinct)


def details(instance: Instance, place: int) -> dict[str, str]:
    return instance.details[place] if isinstance(instance, DetailedInstance) else {}


def shown_columns(instance: Instance, place: int) -> dict[str, str]:
    return instance.shown[place] if isinstance(instance, DetailedInstance) else {}


def delivery_date(instance: Instance) -> datetime.date | None:
    """The day on which minute 0 falls, if the file leaves no doubt about it."""
    return instance.date if isinstance(instance, DetailedInstance) else None


def load_unit(instance: Instance) -> str:
    """The unit of the demands and the capacity, such as kg; empty if the file names none."""
    return instance.load_unit if isinstance(instance, DetailedInstance) else ""
