"""Which of an experiment's figures go into its tables, under which headings."""

from typing import Any

import pandas as pd

from ...experiments.analysis.report import Report
from ...experiments.config.definition import Config
from ...experiments.config.measures import DEFAULT_COLUMNS, MEASURES, PAPER
from .cells import Column, Table
from .sentences import one_line

NOTHING = "–"
_GAPS = {"without_plan": "No plan", "failed": "Failed", "missing": "Missing"}
_COLUMNS = {
    **MEASURES,
    **{name: (heading, 0) for name, heading in _GAPS.items()},
    "n": ("n", 0),
    "instances": ("Instances", 0),
    "worst_reference_gap_pct": ("Worst gap %", 2),
    **{name: (name.capitalize(), 0) for name in ("pairs", "wins", "ties", "losses")},
    "difference_pct": ("Difference %", 2),
    "difference_ci": ("±95%", 2),
    "p_value": ("p", 4),
    "cost_change_pct": ("Cost change %", 2),
    "cost_change_ci": ("±95%", 2),
    "couriers_change": ("Couriers change", 1),
    "couriers_change_ci": ("±95%", 1),
    "anova_p": ("p", 4),
}
_KEYS = {
    "instance": "Instance",
    "label": "Method",
    "against": "Against",
    "setting": "Setting",
    "from": "From",
    "to": "To",
}
_INTERVALS = ("ci", "couriers_ci")


def tables(report: Report) -> list[Table]:
    config = report.inventory.config
    found = [_results(report.summary, config)]
    if len(config.instances) > 1:
        keys = [*config.sweep, "label"]
        measures = [name for name in report.overview if name not in keys and not name.startswith(PAPER)]
        if "iterations_per_second" not in config.columns:
            measures.remove("iterations_per_second")
        note = "Each figure is the mean over the instances that have one."
        found.append(Table("Means over instances", note, _columns(report.overview, keys, measures)))
    if len(report.comparisons):
        keys = [*config.sweep, "label", "against"]
        note = (
            "Mean costs are paired by instance. A win, or a difference below zero, means that the first method is "
            "cheaper. p is from Wilcoxon's two-sided signed-rank test, not corrected for the number of comparisons."
        )
        measures = [name for name in report.comparisons if name not in keys]
        found.append(Table("Methods compared", note, _columns(report.comparisons, keys, measures)))
    if len(report.effects):
        found.append(_effects(report.effects, config))
    return found


def _effects(effects: pd.DataFrame, config: Config) -> Table:
    keys = [name for name in effects if name not in _COLUMNS]
    measures = [name for name in effects if name not in keys]
    if len(config.methods) == 1:
        keys.remove("label")
    note = (
        "The change in the means from each value to the next, and from the first to the last. ± is half of Welch's "
        "95 % interval. p is from an analysis of variance over all the values: a small one means that the setting "
        "moves the cost by more than the seeds do."
    )
    return Table("Effects", note, _columns(effects, keys, measures))


def _results(summary: pd.DataFrame, config: Config) -> Table:
    keys = ["instance", *config.sweep, *(["label"] if len(config.methods) > 1 else [])]
    published = [name for name in MEASURES if PAPER + name in summary]
    measures = ["n", *_GAPS, *(config.columns or dict.fromkeys([*DEFAULT_COLUMNS, *published]))]
    note = "Means over the n runs that have a plan. ± is half of Student's 95 % interval for the mean to its left."
    if published:
        note += (
            f" Paper: the published figure for the measure to its left{_credit(config.paper and config.paper.source)}."
        )
    if config.reference and config.reference.source:
        note += f" Reference costs are from {config.reference.source}."
    return Table("Results", one_line(note), _columns(summary, keys, measures))


def _credit(source: object) -> str:
    return f", from {source}" if source else ""


def _columns(frame: pd.DataFrame, keys: list[str], measures: list[str]) -> list[Column]:
    """A measure that no row has is left out, and so is a count of gaps where there are none."""
    columns = [Column(_KEYS.get(key, key), [one_line(cell) or NOTHING for cell in frame[key]], True) for key in keys]
    for name in measures:
        heading, decimals = _COLUMNS[name]
        has_paper = PAPER + name in frame and frame[PAPER + name].notna().any()
        if frame[name].any() if name in _GAPS else has_paper or frame[name].notna().any():
            before_paper = name in _INTERVALS and columns[-1].is_paper  # an interval stays beside its mean
            columns.insert(len(columns) - before_paper, Column(heading, [_number(x, decimals) for x in frame[name]]))
        if has_paper:
            columns.append(
                Column("Paper", [_number(value, min(decimals, 1)) for value in frame[PAPER + name]], is_paper=True)
            )
    return columns


def _number(value: Any, decimals: int) -> str:
    if pd.isna(value):
        return NOTHING
    if decimals == 4 and value < 1e-4:
        return "< 0.0001"
    return f"{round(value, decimals) + 0.0:.{decimals}f}"
