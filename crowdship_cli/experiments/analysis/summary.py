"""From records to summary.csv."""

import numpy as np
import pandas as pd

from ...problem.method_names import MILPS
from ..config.definition import Config, value_text
from ..config.matching import figures_for
from ..config.measures import COUNTED, MEASURES, PAPER, PARCELS
from ..store.inventory import Inventory
from ..store.records import RunOutcome
from .expected_cost import expected_cost_of
from .inference import half_interval
from .runs import references

COUNTS = ["planned", "n", "optimal", "without_plan", "failed", "missing"]
_NUMBERS = [name for name in RunOutcome.model_fields if name in (*MEASURES, "cost", "gap")]
_MEANS = [name for name in _NUMBERS if name in MEASURES]
_EXPECTED = ["expected_cost", "expected_stranded"]


def summarise(inventory: Inventory) -> pd.DataFrame:
    """A row for each cell. Its means are over the `n` runs that have a plan, and the other runs are counted."""
    runs = _runs(inventory)
    keys = pd.DataFrame(
        {"instance": cell.instance.label, "method": cell.settings.method, "label": cell.label}
        | {name: value_text(value) for name, value in cell.point.items()}
        for cell in inventory.cells
    )
    summary = pd.concat([keys, _counts(runs), _measures(runs)], axis=1)
    summary["pearson"] = _pearson(summary, inventory.config)
    base = gap1_base(inventory.config)
    summary["gap1_pct"] = _gap_to(summary, inventory.config, base).where(summary.method != base)
    summary["gap2_pct"] = _gap_to(summary, inventory.config, "sa").where(~summary.method.isin([*MILPS, "sa"]))
    summary["reference"] = np.array(references(inventory), dtype=float)
    summary["reference_gap_pct"] = _percent_above(summary["mean"], summary.reference)
    summary["best_reference_gap_pct"] = _percent_above(summary.best, summary.reference)
    paper = pd.DataFrame(figures_for(inventory.config.paper, inventory.cells), dtype=float)
    paper = paper[[name for name in MEASURES if name in paper]].rename(columns=lambda name: PAPER + name)
    measures = list(MEASURES)
    rides = any(cell.settings.courier_parcels > 1 for cell in inventory.cells)
    if not (rides or PARCELS in (inventory.config.columns or ()) or PAPER + PARCELS in paper):
        measures.remove(PARCELS)
    return pd.concat([summary[[*keys, *COUNTS, *measures]], paper], axis=1)


def gap1_base(config: Config) -> str:
    """The method that GAP1 is measured from. The paper's is its own model, so `milp` only stands in for that."""
    return "milp-paper" if any(entry.method == "milp-paper" for entry in config.methods) else "milp"


def overpromised(summary: pd.DataFrame) -> bool:
    """Whether a plan that was made for exact turnout would cost something else under random turnout."""
    return bool(((summary.expected_cost - summary["mean"]).abs() > 0.005).any())


def as_expected(summary: pd.DataFrame) -> pd.DataFrame:
    """The summary with the expected cost and stranded parcels in place of the promised ones, where a row has both.

    Only so can plans for exact turnout be set beside others: by their promise, no backup cost has any effect.
    """
    if not overpromised(summary):
        return summary
    real = {"mean": summary.expected_cost, "ci": summary.expected_ci, "stranded": summary.expected_stranded}
    unknown = summary.expected_cost.isna()
    return summary.assign(**{name: summary[name].where(unknown, real[name]) for name in real}, stranded_ci=np.nan)


def _percent_above(value: pd.Series, base: pd.Series) -> pd.Series:
    return 100 * (_ratio(value, base) - 1)


def _runs(inventory: Inventory) -> pd.DataFrame:
    """Every planned run, with the number of its cell."""
    rows = []
    for number, cell in enumerate(inventory.cells):
        for run in cell.runs:
            record = inventory.records.get(run.id)
            outcome = vars(record.outcome) if record else {"status": "missing"}
            if record and (expected_cost := expected_cost_of(record, cell.settings)):
                outcome = outcome | dict(zip(_EXPECTED, expected_cost.expected(), strict=True))
            rows.append({"cell": number, "customers": cell.values["customers"], **outcome})
    numbers = [*_NUMBERS, *_EXPECTED]
    return pd.DataFrame(rows, columns=["cell", "customers", "status", *numbers]).astype(dict.fromkeys(numbers, float))


def _counts(runs: pd.DataFrame) -> pd.DataFrame:
    kinds = {
        "planned": runs.status.notna(),
        "n": runs.cost.notna(),
        "optimal": runs.status == "optimal",
        "without_plan": runs.status.isin(["infeasible", "no_plan"]),
        "failed": runs.status == "error",
        "missing": runs.status == "missing",
    }
    return pd.DataFrame(kinds).groupby(runs.cell).sum()


def _measures(runs: pd.DataFrame) -> pd.DataFrame:
    served = runs.customers - runs.unserved
    by_truck = served - runs.courier_parcels_carried
    per_run = runs[[*_MEANS, *_EXPECTED]].assign(
        gap_pct=100 * runs.gap,
        customers_per_truck=_ratio(by_truck, runs.trucks),
        cost_per_customer=_ratio(runs.cost - runs.cost_unserved, served),
        cost_per_truck_customer=_ratio(runs.cost_fixed + runs.cost_travel + runs.cost_time, by_truck),
        cost_per_courier=_ratio(runs.cost_couriers, runs.couriers),
        couriers_per_period=_ratio(runs.couriers, runs.periods_used),
        iterations_per_second=_ratio(runs.iterations_done, runs.seconds),
    )
    cells = runs.groupby("cell")
    cost = cells.cost
    ci = half_interval(cost.std(), cost.count())
    return (per_run.groupby(runs.cell).mean()).assign(
        mean=cost.mean(),
        best=cost.min(),
        worst=cost.max(),
        sd=cost.std(),
        rsd_pct=100 * _ratio(cost.std(), cost.mean()),
        ci=ci,
        ci_low=cost.mean() - ci,
        ci_high=cost.mean() + ci,
        expected_ci=half_interval(cells.expected_cost.std(), cells.expected_cost.count()),
        **{f"{name}_ci": half_interval(cells[name].std(), cells[name].count()) for name in COUNTED},
    )


def _ratio(top: pd.Series, bottom: pd.Series) -> pd.Series:
    return top / bottom.where(bottom > 0)


def _gap_to(summary: pd.DataFrame, config: Config, method: str) -> pd.Series:
    """How far each mean is above that of a method's first entry, on the same instance with the same swept values."""
    label = next((entry.label for entry in config.methods if entry.method == method), None)
    groups = [summary[key] for key in ("instance", *config.sweep)]
    return _percent_above(
        summary["mean"], summary["mean"].where(summary.label == label).groupby(groups).transform("max")
    )


def _pearson(summary: pd.DataFrame, config: Config) -> pd.Series:
    """Pearson's r between the first swept setting and the mean number of couriers, over three or more finite values."""
    if not config.sweep:
        return pd.Series(np.nan, summary.index)
    first, *others = config.sweep
    points = pd.DataFrame({"x": pd.to_numeric(summary[first], errors="coerce"), "y": summary.couriers})
    points = points[np.isfinite(points).all(axis=1)].reindex(summary.index)
    groups = [summary[key] for key in ("instance", "label", *others)]
    x, y = ((points[axis] - points[axis].groupby(groups).transform("mean")).round(12) for axis in "xy")
    xy, xx, yy = (product.groupby(groups).transform("sum") for product in (x * y, x * x, y * y))
    return _ratio(xy, np.sqrt(xx * yy)).where(x.groupby(groups).transform("count") >= 3)
