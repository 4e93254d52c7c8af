"""Means over instances, and totals over days. Figures that are compared are over the same instances."""

import pandas as pd

from ..config.definition import Config
from ..config.measures import PAPER
from .levels import factors

AVERAGED = (
    *("mean", "rsd_pct", "reference_gap_pct", "gap1_pct", "gap2_pct", "trucks", "couriers", "seconds"),
    *("iterations_per_second", "unserved", "stranded", "expected_cost"),
)
PARTIAL = ("rsd_pct", "reference_gap_pct", "gap1_pct", "gap2_pct", "iterations_per_second")
"""An instance may have a plan and lack these, so each has a count of its own."""
SUMMED = {"mean": "days_cost", "ci": "days_ci", "trucks": "truck_days"}
SUMMED |= {name: name for name in ("couriers", "unserved", "expected_cost")}
"""The measures that are added up over days, with the names of their sums."""
SHARED = "shared_"
"""Goes before a column's name, for the mean over the instances that both we and the paper have a figure for."""


def overview(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """A row for each method entry and combination of swept values."""
    rows = [summary[key] for key in (*config.sweep, "label")]
    common = comparable(summary, config, summary["mean"].notna())
    table = summary[["without_plan", "failed", "missing"]].groupby(rows, sort=False).sum()
    table.insert(0, "instances", common.groupby(rows, sort=False).sum())
    added = {"with_plan": summary["mean"].groupby(rows, sort=False).count()}
    for measure in AVERAGED:
        counted = common & comparable(summary, config, summary[measure].notna())
        ours = summary[measure].where(counted).groupby(rows, sort=False)
        table[measure] = ours.mean()
        if measure in PARTIAL:
            added[f"{measure}_instances"] = ours.count()
        if (name := PAPER + measure) in summary:
            wanted = counted | (common & (ours.transform("count") == 0))
            theirs = summary[name].where(wanted).groupby(rows, sort=False)
            table[name] = theirs.mean().where(theirs.count() == wanted.groupby(rows, sort=False).sum())
            both = wanted & comparable(summary, config, summary[name].notna())
            for column in (measure, name):
                added[SHARED + column] = summary[column].where(both).groupby(rows, sort=False).mean()
            added[f"{SHARED}{measure}_instances"] = both.groupby(rows, sort=False).sum()
        if measure == "reference_gap_pct":
            table["worst_reference_gap_pct"] = ours.max()
    return table.assign(**added).reset_index()


def totals(summary: pd.DataFrame, config: Config) -> pd.DataFrame:
    """For each file of a sweep over dates, the sum of its days' means. A row that lacks a day's plan has no sums."""
    files = {entry.label: entry.label.removesuffix(entry.day).strip() for entry in config.instances if entry.day}
    days = summary[summary.instance.isin(files)]
    if days.empty:
        return pd.DataFrame()
    days = days.assign(instance=days.instance.map(files), ci=days.ci**2)
    groups = days.groupby(["instance", *config.sweep, "label"], sort=False)
    table = groups[["without_plan", "failed", "missing"]].sum()
    table.insert(0, "days", groups.size())
    for measure, name in SUMMED.items():
        table[name] = groups[measure].sum().where(groups[measure].count() == table.days)
    table["days_ci"] **= 0.5
    table["most_trucks"] = groups.trucks.max().where(table.days_cost.notna())
    return table.reset_index()


def comparable(summary: pd.DataFrame, config: Config, present: pd.Series) -> pd.Series:
    """Marks the summary's rows whose instance has a figure, as `present` says, under every method and swept value.

    A method or value that has it on no instance is passed over, or it would leave nothing to compare. Each number of
    customers makes instances of its own, unless it is all that varies.
    """
    by_size = "customers" in config.sweep and "customers" not in factors(config)
    lacking = ~present & present.groupby([summary[key] for key in (*config.sweep, "label")]).transform("any")
    instances = [summary.instance, *([summary.customers] if by_size else [])]
    return present & ~lacking.groupby(instances).transform("any")
