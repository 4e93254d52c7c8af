"""Which of an experiment's figures go into its tables, under which headings."""

from dataclasses import replace

import pandas as pd

from ...experiments.analysis.levels import sorted_rows
from ...experiments.analysis.overview import AVERAGED, PARTIAL, SHARED, comparable
from ...experiments.analysis.report import Report
from ...experiments.analysis.summary import overpromised
from ...experiments.config.definition import Config
from ...experiments.config.measures import COUNTED, DEFAULT_COLUMNS, MEASURES, PAPER, PARCELS, UNUSUAL
from .columns import GAPS, HEADINGS, columns_of, definitions
from .sample_tables import sample_tables
from .sentences import one_line, some
from .significance import effect_tables, method_tables, withheld
from .table import Table

_NAMES_LISTED = 10


def tables(report: Report) -> list[Table]:
    config = report.inventory.config
    if config.sample:
        return sample_tables(report)
    means = [_results(sorted_rows(report.summary, config), config)]
    if len(config.instances) > 1:
        means += [_means(report, config), *_beside_the_paper(sorted_rows(report.overview, config), config)]
    if len(report.totals):
        means.insert(1, _totals(report, config))
    if warning := one_line(report.unsolved):
        means = [replace(table, warning=f"* {warning} {table.warning}".strip()) for table in means]
    savings = _savings(sorted_rows(report.savings, config), config)
    found = [*means, savings, *method_tables(report), *effect_tables(report)]
    return [table for table in found if table.columns[0].cells]


def _results(summary: pd.DataFrame, config: Config) -> Table:
    keys = ["instance", *config.sweep, *(["label"] if len(config.methods) > 1 else [])]
    published = [name for name in MEASURES if PAPER + name in summary]
    always = [name for name in UNUSUAL if name in COUNTED and summary[name].any()]  # a cost misleads without them
    if overpromised(summary):
        always = [*(name for name in always if name != "stranded"), "expected_cost", "expected_stranded"]
    usual = list(DEFAULT_COLUMNS)
    if PARCELS in summary:
        usual.insert(usual.index("couriers") + 1, PARCELS)
    measures = ["n", *GAPS, *dict.fromkeys([*(config.columns or [*usual, *published]), *always])]
    note = "Means over the n runs that have a plan. ± is half of Student's 95 % interval for the mean to its left."
    if published:
        credit = f", from {config.paper.source}" if config.paper and config.paper.source else ""
        note += f" Paper: the published figure for the measure to its left{credit}."
    if config.reference and config.reference.source:
        note += f" Reference costs are from {config.reference.source}."
    return _table("summary", "Results", note, summary, keys, measures, config)


def _totals(report: Report, config: Config) -> Table:
    totals = sorted_rows(report.totals, config)
    keys = ["instance", *config.sweep, *(["label"] if len(config.methods) > 1 else [])]
    measures = ["days", *GAPS, "days_cost", "days_ci", "truck_days", "most_trucks", "couriers"]
    measures += ["unserved"] * bool(totals.unserved.any()) + ["expected_cost"] * overpromised(report.summary)
    note = (
        "Sums of each day's means over the seeds. ± is the root of the sum of the squares of the days' intervals. "
        "A row in which some day has no plan has no sums."
    )
    return Table("totals", "Totals over the days", note, columns_of(totals, keys, measures))


def _savings(savings: pd.DataFrame, config: Config) -> Table:
    measures = [name for name in savings if name in HEADINGS]
    keys = [
        name for name in savings if name not in measures and (name not in ("label", "against") or config.methods[1:])
    ]
    note = (
        "In % of the mean cost of the same day with trucks only. "
        "± is half of Welch's 95 % interval over the seeds, and says nothing of other instances."
    )
    table = _table("savings", "What the crowd saves", note, savings, keys, measures, config)
    return replace(table, warning=withheld(savings))


def _means(report: Report, config: Config) -> Table:
    overview, summary = sorted_rows(report.overview, config), report.summary
    unwanted = [name for name in UNUSUAL if name in overview and not overview[name].any()]
    unwanted += [] if "iterations_per_second" in config.columns else ["iterations_per_second"]
    unwanted += ["stranded" if overpromised(summary) else "expected_cost"]
    gaps = {f"runs_{name}": overview[name] for name in GAPS if overview[name].any()}  # beside instances, say "runs"
    counts = ["instances", *([] if overview.with_plan.equals(overview.instances) else ["with_plan"]), *gaps]
    measures = [name for name in overview if name in (*AVERAGED, "worst_reference_gap_pct") and name not in unwanted]
    note = "Rows that are compared are means over the same instances: those that have a plan in each of them."
    if any(
        (overview[f"{name}_instances"].between(1, overview.instances - 1)).any() for name in PARTIAL if name in measures
    ):
        note += " A count in brackets says that fewer have that figure."
    keys, overview = [*config.sweep, "label"], overview.assign(**gaps)
    table = _table("overview", "Means over instances", note, overview, keys, [*counts, *measures], config)
    used = comparable(summary, config, summary["mean"].notna())
    if names := list(summary.instance[summary["mean"].notna() & ~used].unique()):
        left_out = f"Every mean leaves out {some(names, _NAMES_LISTED)}, where some row has no plan."
        return replace(table, warning=one_line(left_out))
    return table


def _beside_the_paper(overview: pd.DataFrame, config: Config) -> list[Table]:
    """Our means and the paper's over the same instances, for the measures that the paper lacks on some."""
    counts = {name: overview[key] for name in AVERAGED if (key := f"{SHARED}{name}_instances") in overview}
    short = {name: (count > 0) & (count < overview.instances) for name, count in counts.items()}
    if not (measures := [name for name in short if short[name].any()]):
        return []
    rows = overview[pd.DataFrame(short).any(axis=1)]
    columns = columns_of(rows, [*config.sweep, "label"], [])
    for name in measures:
        shared = {"instances": rows[f"{SHARED}{name}_instances"].where(lambda count: count > 0)}
        shared |= {column: rows[SHARED + column] for column in (name, PAPER + name)}
        columns += columns_of(rows[["without_plan", "failed"]].assign(**shared), [], ["instances", name])
    note = "The paper lacks these figures for some instances, so here both means are over those for which it has them."
    return [Table("overview-paper", "Means beside the paper's", note, columns)]


def _table(
    name: str, title: str, note: str, frame: pd.DataFrame, keys: list[str], measures: list[str], config: Config
) -> Table:
    shown = [name for name in measures if frame[name].notna().any()]
    return Table(
        name, title, one_line(" ".join([note, *definitions(shown, config)])), columns_of(frame, keys, measures)
    )
