"""The tables of a sampled design: the settings ranked, and the costs that the sample spans."""

import pandas as pd

from ...experiments.analysis.inference import unsolved
from ...experiments.analysis.report import Report
from ...experiments.analysis.summary import as_expected, overpromised
from ..common.wording import counted
from .columns import columns_of
from .figures.labels import EXPECTED
from .sentences import one_line
from .table import Table

_INDICES = (
    "Sobol's indices of the mean cost over the seeds, by the estimators of Saltelli and others (2010). The first-order "
    "index is the share of its variance that a setting explains alone, and the total index includes its interactions."
)
_NOISE = (
    "Noise is the share of the variance of a single run's cost that is the search's own, between seeds. The floor is "
    "what is left of that in the mean over the seeds: a total index up to the floor may be nothing but noise."
)


def sample_tables(report: Report) -> list[Table]:
    config, frame = report.inventory.config, report.sensitivity
    method, warning = ["label"] * (len(config.methods) > 1), _warning(report)
    expected = f" {EXPECTED}" if overpromised(report.summary) else ""
    note = f"{_INDICES} ± is half of a 95 % interval, from a bootstrap over the points.{expected}"
    measures = ["rank", "first_index", "first_ci", "total_index", "total_ci"]
    columns = columns_of(frame, ["instance", *method, "setting"], measures)
    found = [Table("sensitivity", "Which settings matter", note, columns, warning)]
    if len(config.instances) > 1:
        indices = {name: (name, "mean") for name in ("first_index", "total_index")}
        means = frame.groupby(["label", "setting"], sort=False).agg(instances=("rank", "count"), **indices)
        means["rank"] = means.groupby("label").total_index.rank(ascending=False, method="min")
        means = pd.concat(rows.sort_values("rank") for _, rows in means.reset_index().groupby("label", sort=False))
        columns = columns_of(means, [*method, "setting"], ["rank", "instances", *indices])
        note = "Means of the indices over the instances."
        found.append(Table("ranking", "The settings ranked over all instances", note, columns, warning))
    keys, summary = ["instance", "label"], as_expected(report.summary)
    costs = summary.assign(unsolved=unsolved(summary)).groupby(keys, sort=False)
    spans = costs["mean"].agg(lowest="min", median="median", highest="max").join(costs[["n", "unsolved"]].sum())
    spans = spans.join(frame.groupby(keys)[["points", "noise_share", "noise_floor"]].first()).reset_index()
    note = f"The mean costs at the sampled settings, and the n runs with a plan. {_NOISE}{expected}"
    measures = ["points", "n", "unsolved", "lowest", "median", "highest", "noise_share", "noise_floor"]
    unknown = (
        "One seed cannot show the search's noise." if frame.noise_share.isna().all() and frame.points.any() else ""
    )
    warning = one_line(f"{report.unsolved} {unknown}")
    return [
        *found,
        Table("noise", "Costs and noise", note, columns_of(spans, ["instance", *method], measures), warning),
    ]


def _warning(report: Report) -> str:
    sample, frame = report.inventory.config.sample, report.sensitivity
    assert sample
    sentences = [report.unsolved]
    if (fewest := int(frame.points.min())) < sample.points:
        sentences.append(
            f"Some indices rest on only {fewest:,} of the {counted(sample.points, 'point')}, since a point counts only "
            "when all its runs have ended and each of its settings has a plan."
        )
        if frame.unsolved.any():
            sentences.append(
                "They then understate the settings that decide whether there is a plan: narrow the ranges."
            )
    if (frame.total_ci > 0.25).any():
        sentences.append("Some intervals are too wide to rank by. More --points narrow them, and keep the runs done.")
    return one_line(" ".join(sentences))
