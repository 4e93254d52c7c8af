"""The results as routing papers set them: a row for each instance, and a group of columns for each method."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ...experiments.analysis.inference import unsolved
from ...experiments.analysis.levels import ordered_levels, short_level, varied
from ...experiments.analysis.report import Report
from ...experiments.analysis.summary import as_expected, overpromised
from ...experiments.config.measures import MEASURES
from .columns import HEADINGS, columns_of, definitions
from .journal import fits_a_page
from .sentences import one_line
from .significance import caution_for
from .table import Column, Table

_USUAL = ("best", "seconds", "reference_gap_pct", "gap_pct")
_COUNTS = ["n", "without_plan", "failed", "unsolved"]
_MEAN = "Mean"


def by_instance(report: Report) -> Table:
    """With a single method, the groups are the values of the first swept setting. Any others get blocks of rows.

    The groups are to stand side by side, so the last measures go if the page is too narrow for them.
    """
    config, summary = report.inventory.config, as_expected(report.summary)
    across, *blocks = ["label"] * (len(config.methods) > 1 or not varied(config)) + varied(config)
    rows = pd.concat(_with_means(summary.assign(unsolved=unsolved(summary)), across, blocks), ignore_index=True)
    rows = rows[["row", "instance", across, *blocks, *_COUNTS, *(name for name in MEASURES if name in rows)]]
    groups = [rows[rows[across] == level].reset_index(drop=True) for level in _levels(summary, across)]
    extra = [name for name in config.columns or _USUAL if name not in ("mean", "reference") and rows[name].count()]
    if overpromised(report.summary):  # the other costs would be the promised ones
        extra = [name for name in extra if not name.startswith(("best", "worst", "expected", "cost_", "ci_"))]
    always = ["unserved"] * bool(summary.unserved.any()) + ["unsolved"]
    for count in range(len(extra), -1, -1):
        measures = list(dict.fromkeys(["mean", *extra[:count], *always]))
        if fits_a_page(columns := _columns(groups, across, blocks, measures)):
            break
    note = f"{caution_for(report)}Means over the seeds."
    if any(column.bold for column in columns):
        note += " The lowest cost in a row is bold"
        note += ", among those with the fewest runs without a plan." if report.unsolved else "."
    means = groups[0].index[groups[0].row == _MEAN].tolist()
    if means and summary["mean"].isna().any():
        note += " A row of means is over the instances that have a plan in each group."
    note += " ± is half of Student's 95 % interval." if any(name.endswith("ci") for name in measures) else ""
    note = one_line(" ".join([note, *definitions(measures, config)]))
    warning = one_line(f"* {report.unsolved}") if report.unsolved else ""
    rules = frozenset([*means, *(row + 1 for row in means)])
    return Table("results", "Results on each instance", note, columns, warning, rules)


def _columns(groups: list[pd.DataFrame], across: str, blocks: list[str], measures: list[str]) -> list[Column]:
    shared = all(group.reference.equals(groups[0].reference) for group in groups)
    columns = columns_of(groups[0], [*blocks, "instance"], ["reference"] * shared)
    bold = {name: _best(groups, name) for name in ("best", "mean") if len(groups) > 1 and across != "customers"}
    for place, group in enumerate(groups):
        level = one_line(group[across][0])
        heading = level if across == "label" else f"{across} = {short_level(level) or 'unset'}"
        for name in ["reference"] * (not shared) + measures:
            marked = frozenset(group.index[bold[name][place]]) if name in bold else frozenset()
            columns += [replace(own, group=heading, bold=marked) for own in columns_of(group, [], [name])]
    return columns


def _levels(summary: pd.DataFrame, key: str) -> list[str]:
    return list(summary.label.unique()) if key == "label" else ordered_levels(key, summary[key])


def _with_means(summary: pd.DataFrame, across: str, blocks: list[str]) -> Iterator[pd.DataFrame]:
    """Each block's rows, and after them each group's means, if there are several instances."""
    places = [summary[key].map(_levels(summary, key).index) for key in blocks] or [summary.n * 0]
    averaged = [name for name in MEASURES if not HEADINGS[name][0].startswith(("±", "95 %", "Pearson"))]
    averaged = [name for name in averaged if name in summary]
    for _, rows in summary.groupby(places):
        yield rows.assign(row="")
        if rows.instance.nunique() > 1:
            lacking = rows.instance[rows["mean"].isna() & (rows.groupby(across).n.transform("sum") > 0)]
            common = rows[~rows.instance.isin(lacking)].groupby(across)[averaged]
            means = common.mean().where(common.count().eq(common.size(), axis=0))
            counts = rows.groupby(across)[_COUNTS].sum()
            name = f"{_MEAN} of {rows.instance.nunique() - lacking.nunique()}" if len(lacking) else _MEAN
            yield counts.join(means).reset_index().assign(row=_MEAN, instance=name, **rows[blocks].iloc[0])


def _best(groups: list[pd.DataFrame], measure: str) -> pd.DataFrame:
    """For each row and group, whether it has the lowest share of unsolved runs, and then the lowest cost as printed."""
    shares = pd.concat([own.unsolved / (own.n + own.unsolved) for own in groups], axis=1, ignore_index=True)
    costs = pd.concat([own[measure].round(HEADINGS[measure][1]) for own in groups], axis=1, ignore_index=True)
    costs = costs.where(shares.eq(shares.min(axis=1), axis=0))
    return costs.eq(costs.min(axis=1), axis=0)
