"""The tables of differences and their tests: between methods, and between the values of a swept setting."""

import pandas as pd

from ...experiments.analysis.inference import unsolved
from ...experiments.analysis.levels import sorted_rows
from ...experiments.analysis.report import Report
from ...experiments.analysis.savings import problems_of
from ...experiments.analysis.summary import overpromised
from .columns import HEADINGS, UNSOLVED, columns_of
from .figures.labels import EXPECTED
from .sentences import one_line
from .table import Table

_DIFFERENCE = ["difference_pct", "difference_ci", "p_value", "p_holm"]
_CHANGES = ["cost_change_pct", "cost_change_ci", "p_value", "p_holm", "couriers_change", "couriers_change_ci"]
_WILCOXON = ["wilcoxon_p", "wilcoxon_holm"]
_FEW_INSTANCES = 5
"""With no more than these, Wilcoxon's test cannot reach 0.05."""
_HOLM = "Holm p is the p to its left, corrected for all the rows of this table."
_WELCH = "± and p are from Welch's t-test over the seeds, and say nothing of other instances."
_UNSOLVED = "An unsolved run ended without a plan or failed, and is in no mean cost."
_WITHHELD = "So a difference in cost is left out unless the side with the higher share of them is also the dearer one."


def method_tables(report: Report) -> list[Table]:
    config, caution = report.inventory.config, caution_for(report)
    keys, found = [*config.sweep, "label", "against"], []
    few = len(config.instances) <= _FEW_INSTANCES
    if len(config.instances) > 1:
        frame = sorted_rows(report.comparisons, config)
        note = f"{caution}A win, or a difference below zero, means that the first method is better. {_paired(few)}"
        if (frame.test == "welch").any():
            note += " For a single pair, ± and p are from Welch's t-test over its seeds."
        note += "" if few else " instance-comparisons.csv has each instance by itself."
        measures = ["pairs", "wins", "ties", "losses", *_WILCOXON, *_lacking(frame), *_DIFFERENCE]
        found.append(_table("comparisons", "Methods compared", note, frame, keys, measures))
    if few:
        note = f"{caution}A difference below zero means that the first method is cheaper. {_WELCH} {_HOLM}"
        frame, keys = sorted_rows(report.instance_comparisons, config), ["instance", *keys]
        measures = ["n", "n_against", *_lacking(frame), *_DIFFERENCE]
        found.append(_table("instance-comparisons", "Methods compared on each instance", note, frame, keys, measures))
    return [*found, *([_friedman(report)] if len(config.instances) > 1 else [])]


def effect_tables(report: Report) -> list[Table]:
    config, effects, overall = report.inventory.config, report.effects, report.overall_effects
    keys = [name for name in overall if name not in HEADINGS and (name != "label" or len(config.methods) > 1)]
    steps = "The change from each value to the next, and from the first to the last; p is that of the cost."
    steps += f" {EXPECTED}" if overpromised(report.summary) else ""
    across = ["pairs", "cheaper", "ties", "dearer", *_WILCOXON, *_lacking(overall), *_CHANGES]
    paired, own = _paired(len(config.instances) <= _FEW_INSTANCES), [*_lacking(effects), *_CHANGES]
    return [
        _table("overall-effects", "Effects across instances", f"{steps} {paired}", overall, keys, across),
        _table("effects", "Effects", f"{steps} {_WELCH} {_HOLM}", effects, ["instance", *keys], own),
        _anova(report, ["instance", *(name for name in keys if name not in ("from", "to"))]),
        _interactions(report),
    ]


def caution_for(report: Report) -> str:
    """What a reader must know before comparing the methods, with a space after it."""
    problems = problems_of(report.inventory.config)
    names = dict.fromkeys(name for problem in problems for name in problem)
    differing = [name for name in names if any(problem.get(name) != problems[0].get(name) for problem in problems)]
    caution = f"The methods solve different problems, by {', '.join(differing)}. " if differing else ""
    return caution + (f"{EXPECTED} " if overpromised(report.summary) else "")


def withheld(frame: pd.DataFrame) -> str:
    """The warning for a table of differences in which some runs are unsolved."""
    if not any(frame[name].any() for name in UNSOLVED if name in frame):
        return ""
    losing = " On an instance, that side loses whatever its cost." if "pairs" in frame else ""
    return f"{_UNSOLVED} {_WITHHELD}{losing}"


def _anova(report: Report, keys: list[str]) -> Table:
    """A row for each analysis of variance. A setting with only two values has none, since its t-test says it all."""
    sweep, effects = report.inventory.config.sweep, report.effects
    rows = effects.loc[effects.setting.map(lambda name: len(sweep[name]) > 2).astype(bool)].drop_duplicates(keys)
    summary, counts = report.summary.assign(unsolved=unsolved(report.summary)), []
    for setting, own in rows.groupby("setting"):
        fixed = ["instance", "label", *(name for name in sweep if name != setting)]
        counts.append(own.join(summary.groupby(fixed).unsolved.sum(), on=fixed).unsolved)
    rows = rows.assign(unsolved=pd.concat(counts) if counts else 0)
    note = (
        "A one-way analysis of variance over all the values: a small p means that the setting moves the cost by more "
        "than the seeds do, and does not say between which values."
    )
    warnings = [_UNSOLVED] if rows.unsolved.any() else []
    if rows.anova_p.isna().any():
        warnings.append("A dash means that there is no test: it needs plans at two values, and two seeds at one.")
    columns = columns_of(rows, keys, ["unsolved", "anova_p"])
    return Table("anova", "Effects over all values", note, columns, " ".join(warnings))


def _friedman(report: Report) -> Table:
    config = report.inventory.config
    frame = sorted_rows(report.friedman, config)
    note = (
        f"{caution_for(report)}On each instance, the method with the lowest mean cost has rank 1, and equals share "
        "their ranks. A small p from Friedman's test means that the methods differ. Two of them then differ at 5 %, by "
        "Nemenyi's test, if their mean ranks are further apart than the critical difference."
    )
    note += " With so few instances, p is rough." if len(config.instances) <= _FEW_INSTANCES else ""
    measures = ["instances", "unsolved", "mean_rank", "chi_square", "p_value", "critical_difference"]
    warning = f"{_UNSOLVED} A higher share of them ranks last, whatever the cost." if frame.unsolved.any() else ""
    columns = columns_of(frame, [*config.sweep, "label"], measures)
    return Table("friedman", "Methods ranked", one_line(note), columns, warning)


def _interactions(report: Report) -> Table:
    frame, method = report.interactions, ["label"] * (len(report.inventory.config.methods) > 1)
    note = (
        "A two-way analysis of variance. The shares are of the variance between the grid's mean costs: what each "
        "setting explains alone, and what the two explain only together. p tests that interaction against the noise "
        f"between seeds: a small one means that one setting's effect depends on the other's value. {_HOLM}"
    )
    note += f" {EXPECTED}" if overpromised(report.summary) else ""
    warnings = [f"{_UNSOLVED} A combination without any plan is left out."] if frame.unsolved.any() else []
    if frame.p_value.isna().any():
        warnings.append("A test needs two seeds, and plans at two values of each setting in all their combinations.")
    measures = ["unsolved", "setting_share_pct", "other_share_pct", "interaction_share_pct", "p_value", "p_holm"]
    columns = columns_of(frame, ["instance", *method, "setting", "other"], measures)
    return Table("interactions", "Interactions", note, columns, " ".join(warnings))


def _paired(few: bool) -> str:
    return (
        "Instances are paired. Wilcoxon p is from the two-sided signed-rank test of the counts to its left"
        f"{', which needs six pairs to reach 0.05' if few else ''}. ± and p are from the paired t-test of the mean "
        f"costs. {_HOLM}"
    )


def _lacking(frame: pd.DataFrame) -> list[str]:
    """The columns that count what a difference in cost leaves out."""
    fewer = "pairs" in frame and not frame.pairs.equals(frame.cost_pairs)
    return [*(name for name in UNSOLVED if name in frame), *(["cost_pairs"] if fewer else [])]


def _table(name: str, title: str, note: str, frame: pd.DataFrame, keys: list[str], measures: list[str]) -> Table:
    interval = frame[next(name for name in measures if name.endswith("_ci"))]
    if (interval == 0).any():
        note += " Where nothing varies, ± is 0, and p is 0 for any difference and 1 for none."
    if interval.isna().any():
        note += " An interval and a test need two runs, or two pairs, with a cost."
    return Table(name, title, one_line(note), columns_of(frame, keys, measures), withheld(frame))
