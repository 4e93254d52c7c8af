"""Which table holds a hiring log, and which of its columns holds which field."""

from functools import partial

from ...problem.errors import InputError
from ..cells.tables import Heading, Table, best_heading
from ..columns.choice import IGNORE, asked_sheets, listed, named_and_matching
from ..columns.headers import match_spelling, squeezed
from ..draft.options import ReadOptions

_COUNT = "(n|no|num|number)?(of)?"
_PEOPLE = "(couriers?|riders?|drivers?|workers?)"
_PARCELS = "(parcels?|orders?|jobs?|tasks?|deliveries|packages?)"
_WANTED = "(wanted|needed|requested|required|offered|onoffer|posted)"
_HIRED = "(hired|hires|accepted|taken|filled|assigned|matched)"

SPELLINGS = {
    "date": ("(work|shift|service|delivery)?date|datum|fecha|日期", "day(id|no|number|index)?|天|日"),
    "time": (
        "(period|slot)?(start|begin)(time|s|sat)?|(period|slot|clock)?time|timeofday|timeslot|timestamp|datetime|from"
        "|uhrzeit|zeit|hora|heure|时间|时刻|开始时间|时间段|日期时间",
        "hours?|minutes?|period|slot|时段",
    ),
    "wage": (
        f"(posted|offered|{_PEOPLE})?(wages?|pay|fee|reward|payout|compensation)(posted|offered|per{_PARCELS})?"
        "(eur|usd|gbp|cny|rmb|yuan)?|lohn|salaire|salario|工资|报酬|薪酬|配送费|单价",
        "price|rate|offer|价格",
    ),
    "wanted": (
        f"{_COUNT}({_PEOPLE}|{_PARCELS})?{_WANTED}({_PEOPLE}|{_PARCELS}|count)?|(需求|所需|需要|招募)(人数|数量?|量)?",
        f"{_COUNT}{_PARCELS}|demand|offers|requests|openings|(订单|包裹|发单)(数量?|量)",
    ),
    "hired": (
        f"{_COUNT}({_PEOPLE}|{_PARCELS})?{_HIRED}({_PEOPLE}|{_PARCELS}|count)?|(实际)?(雇佣|雇用|接单|录用|成交)(人数|数量?|量)?",
        f"{_COUNT}{_PEOPLE}|turnout|came|人数",
    ),
    "end": ("(period|slot)?end(time|s|sat)?|to|until|ende|结束时间",),
}
"""For each field, patterns for its header, in falling order of certainty."""
_match = partial(match_spelling, patterns=SPELLINGS)


def find_heading(tables: list[Table], source: str, options: ReadOptions) -> Heading:
    """The header of the log: the row that names the most fields."""
    for field in options.column:
        if field not in (*SPELLINGS, IGNORE):
            raise InputError(f"--column: a log has no field {field!r}; its fields are {', '.join(SPELLINGS)}")
    score = partial(_score, chosen={squeezed(header) for header in options.column.values()})
    found = [best_heading(table, score) for table in asked_sheets(tables, source, options.sheet)]
    headings = [heading for heading in found if heading]
    if not headings:
        raise InputError(f"{source}: the log is empty")
    best = max(headings, key=lambda heading: (heading.score >= 2 and not heading.table.hidden, heading.score))
    alike = [h.table for h in headings if int(h.score) == int(best.score) and h.table.hidden == best.table.hidden]
    rivals = [table.sheet or "" for table in alike]
    if best.table.sheet and best.score >= 2 and len(rivals) > 1:
        raise InputError(f"{source}: the sheets {listed(rivals)} each hold a log; --sheet NAME chooses one")
    return best


def choose_columns(heading: Heading, source: str, options: ReadOptions) -> dict[str, int]:
    """Each field's column. Where only the date or only the time has one, it must hold both."""
    where, names = f"{source}: {heading.row.where}", heading.names
    chosen, candidates = named_and_matching(heading, source, options, _match)
    for field in (field for field in SPELLINGS if field in candidates):
        chosen[field], *others = candidates[field]
        if others:
            rivals = listed([names[column] for column in candidates[field]])
            raise InputError(f"{where}: {rivals} may each be the column {field}; --column {field}=HEADER settles it")
    for field in ("wage", "hired", *(() if "date" in chosen else ("time",))):
        if field not in chosen:
            raise InputError(
                f"{where}: none of {listed(names)} is known as {field}; a log has the columns "
                f"date, time, wage, wanted and hired, and --column {field}=HEADER names one"
            )
    return chosen


def _score(names: list[str], chosen: set[str]) -> float:
    """Score a row as the header by its fields. Ties go to the fewest cells, or to the most if under two are known."""
    fields = {squeezed(name) if squeezed(name) in chosen else (_match(name) or ("",))[0] for name in names}
    known = len(fields - {""})
    return known + (1 / len(names) if known >= 2 else min(len(names), 5) / 10)
