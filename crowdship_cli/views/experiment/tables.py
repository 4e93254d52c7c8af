"""Which of an experiment's figures go into its tables, under which headings."""

from typing import Any

import pandas as pd

from ...experiments.analysis.levels import sorted_rows
from ...experiments.analysis.overview import AVERAGED, SHARED, comparable
from ...experiments.analysis.report import P_VALUES, Report
from ...experiments.analysis.savings import problems_of
from ...experiments.analysis.summary import overpromised
from ...experiments.config.definition import Config
from ...experiments.config.measures import COUNTED, DEFAULT_COLUMNS, MEASURES, PAPER, UNUSUAL
from .figures.labels import EXPECTED
from .sentences import definitions, one_line
from .table import Column, Table

NOTHING = "–"
_GAPS = {"without_plan": "No plan", "failed": "Failed", "missing": "Missing"}
_COLUMNS = {
    **MEASURES,
    **{name: (heading, 0) for name, heading in _GAPS.items()},
    **{name: (name.capitalize(), 0) for name in ("instances", "pairs", "wins", "ties", "losses", "cheaper", "dearer")},
    "n": ("n", 0),
    "n_against": ("n against", 0),
    "with_plan": ("Instances with a plan", 0),
    **{f"runs_{name}": (f"Runs {name.replace('_', ' a ')}", 0) for name in _GAPS},
    "worst_reference_gap_pct": ("Worst gap %", 2),
    "difference_pct": ("Difference %", 2),
    "difference_ci": ("±95%", 2),
    "cost_change_pct": ("Cost change %", 2),
    "cost_change_ci": ("±95%", 2),
    "couriers_change": ("Couriers change", 1),
    "couriers_change_ci": ("±95%", 1),
    "trucks_only_cost": ("Trucks only", 1),
    "promised_saving_pct": ("Promised saving %", 1),
    "saving_pct": ("Saving %", 1),
    "saving_ci": ("±95%", 1),
    "planning_saving_pct": ("Planning saves %", 1),
    "planning_saving_ci": ("±95%", 1),
    "delta_margin_pct": ("Break-even error in δ %", 0),
    "p_value": ("p", 4),
    "p_holm": ("Holm p", 4),
    "anova_p": ("ANOVA p", 4),
}
_KEYS = {
    "instance": "Instance",
    "label": "Method",
    "against": "Against",
    "setting": "Setting",
    "from": "From",
    "to": "To",
}
_INTERVALS = ("ci", "expected_ci", *(f"{name}_ci" for name in COUNTED))
_DIFFERENCE = ["difference_pct", "difference_ci", "p_value", "p_holm"]
_CHANGES = ["cost_change_pct", "cost_change_ci", "p_value", "p_holm", "couriers_change", "couriers_change_ci"]
_FEW_INSTANCES = 5
"""With no more than these, Wilcoxon's test cannot reach 0.05."""
_NAMES_LISTED = 10
_HOLM = "Holm p is corrected for all the tests in this table."
_WELCH = "± and p are from Welch's t-test over the seeds, and say nothing of other instances."


def tables(report: Report) -> list[Table]:
    config = report.inventory.config
    found = [_results(sorted_rows(report.summary, config), config)]
    if len(config.instances) > 1:
        found += [_means(report, config), *_beside_the_paper(sorted_rows(report.overview, config), config)]
    found += [
        _savings(sorted_rows(report.savings, config), config),
        *_methods(report, config),
        *_effects(report, config),
    ]
    return [table for table in found if table.columns[0].cells]


def _results(summary: pd.DataFrame, config: Config) -> Table:
    keys = ["instance", *config.sweep, *(["label"] if len(config.methods) > 1 else [])]
    published = [name for name in MEASURES if PAPER + name in summary]
    always = [name for name in UNUSUAL if name in COUNTED and summary[name].any()]  # a cost misleads without them
    if overpromised(summary):
        always = [*(name for name in always if name != "stranded"), "expected_cost", "expected_stranded"]
    measures = ["n", *_GAPS, *dict.fromkeys([*(config.columns or [*DEFAULT_COLUMNS, *published]), *always])]
    note = "Means over the n runs that have a plan. ± is half of Student's 95 % interval for the mean to its left."
    if published:
        credit = f", from {config.paper.source}" if config.paper and config.paper.source else ""
        note += f" Paper: the published figure for the measure to its left{credit}."
    if config.reference and config.reference.source:
        note += f" Reference costs are from {config.reference.source}."
    return _table("Results", note, summary, keys, measures, config)


def _savings(savings: pd.DataFrame, config: Config) -> Table:
    measures = [name for name in savings if name in _COLUMNS]
    keys = [
        name for name in savings if name not in measures and (name not in ("label", "against") or config.methods[1:])
    ]
    note = (
        "In % of the mean cost of the same day with trucks only. "
        "± is half of Welch's 95 % interval over the seeds, and says nothing of other instances."
    )
    return _table("What the crowd saves", note, savings, keys, measures, config)


def _means(report: Report, config: Config) -> Table:
    overview, summary = sorted_rows(report.overview, config), report.summary
    unwanted = [name for name in UNUSUAL if name in overview and not overview[name].any()]
    unwanted += [] if "iterations_per_second" in config.columns else ["iterations_per_second"]
    unwanted += ["stranded" if overpromised(summary) else "expected_cost"]
    gaps = {name: f"runs_{name}" for name in _GAPS if overview[name].any()}  # beside counts of instances, say "runs"
    overview = overview.rename(columns=gaps)
    counts = ["instances", *([] if overview.with_plan.equals(overview.instances) else ["with_plan"]), *gaps.values()]
    measures = [name for name in overview if name in (*AVERAGED, "worst_reference_gap_pct") and name not in unwanted]
    note = "Rows that are compared are means over the same instances: those that have a plan in each of them."
    used = comparable(summary, config, summary["mean"].notna())
    if names := list(summary.instance[summary["mean"].notna() & ~used].unique()):
        more = f" and {len(names) - _NAMES_LISTED:,} more" if len(names) > _NAMES_LISTED else ""
        note += f" That leaves out {', '.join(names[:_NAMES_LISTED])}{more}."
    table = _table("Means over instances", note, overview, [*config.sweep, "label"], [*counts, *measures], config)
    if any(cell.endswith(")") for column in table.columns if not column.is_text for cell in column.cells):
        return Table(table.title, f"{table.note} A count in brackets says that fewer have that figure.", table.columns)
    return table


def _beside_the_paper(overview: pd.DataFrame, config: Config) -> list[Table]:
    """Our means and the paper's over the same instances, for the measures that the paper lacks on some."""
    counts = {name: overview[key] for name in AVERAGED if (key := f"{SHARED}{name}_instances") in overview}
    short = {name: (count > 0) & (count < overview.instances) for name, count in counts.items()}
    if not (measures := [name for name in short if short[name].any()]):
        return []
    rows = overview[pd.DataFrame(short).any(axis=1)]
    columns = _columns(rows, [*config.sweep, "label"], [])
    for name in measures:
        shared = {"instances": rows[f"{SHARED}{name}_instances"].where(lambda count: count > 0)}
        shared |= {column: rows[SHARED + column] for column in (name, PAPER + name)}
        columns += _columns(pd.DataFrame(shared), [], ["instances", name])
    note = "The paper lacks these figures for some instances, so here both means are over those for which it has them."
    return [Table("Means beside the paper's", note, columns)]


def _methods(report: Report, config: Config) -> list[Table]:
    keys, found = [*config.sweep, "label", "against"], []
    few = len(config.instances) <= _FEW_INSTANCES
    problems = problems_of(config)
    names = dict.fromkeys(name for problem in problems for name in problem)
    differing = [name for name in names if any(problem.get(name) != problems[0].get(name) for problem in problems)]
    caution = f"The methods solve different problems, by {', '.join(differing)}. " if differing else ""
    caution += f"{EXPECTED} " if overpromised(report.summary) else ""
    if len(config.instances) > 1:
        note = f"{caution}A win, or a difference below zero, means that the first method is cheaper. {_paired(config)}"
        if (report.comparisons.test == "welch").any():
            note += " For a single pair, ± and p are from Welch's t-test over its seeds."
        note += "" if few else " instance-comparisons.csv has each instance by itself."
        measures = ["pairs", "wins", "ties", "losses", *_DIFFERENCE]
        found.append(_table("Methods compared", note, sorted_rows(report.comparisons, config), keys, measures, config))
    if few:
        note = f"{caution}A difference below zero means that the first method is cheaper. {_WELCH} {_HOLM}"
        frame, measures = sorted_rows(report.instance_comparisons, config), ["n", "n_against", *_DIFFERENCE]
        found.append(_table("Methods compared on each instance", note, frame, ["instance", *keys], measures, config))
    return found


def _effects(report: Report, config: Config) -> list[Table]:
    effects, overall = report.effects, report.overall_effects
    keys = [name for name in overall if name not in _COLUMNS and (name != "label" or len(config.methods) > 1)]
    steps = "The change from each value to the next, and from the first to the last; p is that of the cost."
    steps += f" {EXPECTED}" if overpromised(report.summary) else ""
    across = ["pairs", "cheaper", "ties", "dearer", *_CHANGES]
    whole = ["instance", *(name for name in keys if name not in ("from", "to"))]
    groups = effects[effects.duplicated(whole) & effects.anova_p.notna()].drop_duplicates(whole)
    anova = (
        "One analysis of variance over all the values: a small p means that the setting moves the cost by more than "
        "the seeds do, and does not say between which values."
    )
    return [
        _table("Effects across instances", f"{steps} {_paired(config)}", overall, keys, across, config),
        _table("Effects", f"{steps} {_WELCH} {_HOLM}", effects, ["instance", *keys], _CHANGES, config),
        _table("Effects over all values", anova, groups, whole, ["anova_p"], config),
    ]


def _paired(config: Config) -> str:
    limit = ", which needs six pairs to reach 0.05" if len(config.instances) <= _FEW_INSTANCES else ""
    return (
        "Means are paired by instance, where both have a plan. ± is half of Student's 95 % interval over the pairs, "
        f"and p is from Wilcoxon's two-sided signed-rank test{limit}. {_HOLM}"
    )


def _table(title: str, note: str, frame: pd.DataFrame, keys: list[str], measures: list[str], config: Config) -> Table:
    shown = [name for name in measures if frame[name].notna().any()]
    return Table(title, one_line(" ".join([note, *definitions(shown, config)])), _columns(frame, keys, measures))


def _columns(frame: pd.DataFrame, keys: list[str], measures: list[str]) -> list[Column]:
    """A frame as text. A measure that no row has is left out, and so is a count of lacking runs that is all zeros."""
    columns = [Column(_KEYS.get(key, key), [one_line(cell) or NOTHING for cell in frame[key]], True) for key in keys]
    for name in measures:
        heading, decimals = _COLUMNS[name]
        has_paper = PAPER + name in frame and frame[PAPER + name].notna().any()
        if frame[name].any() if name in _GAPS else has_paper or frame[name].notna().any():
            before_paper = name in _INTERVALS and columns[-1].is_paper  # an interval stays beside its mean
            columns.insert(len(columns) - before_paper, Column(heading, _cells(frame, name, decimals)))
        if has_paper:
            columns.append(
                Column("Paper", [_number(value, min(decimals, 1)) for value in frame[PAPER + name]], is_paper=True)
            )
    return columns


def _cells(frame: pd.DataFrame, name: str, decimals: int) -> list[str]:
    cells = ["< 0.0001" if name in P_VALUES and value < 1e-4 else _number(value, decimals) for value in frame[name]]
    if f"{name}_instances" not in frame:
        return cells
    counts = zip(cells, frame[f"{name}_instances"], frame.instances, strict=True)
    return [f"{cell} ({own})" if 0 < own < usual else cell for cell, own, usual in counts]


def _number(value: Any, decimals: int) -> str:
    return NOTHING if pd.isna(value) else f"{round(value, decimals) + 0.0:.{decimals}f}"
