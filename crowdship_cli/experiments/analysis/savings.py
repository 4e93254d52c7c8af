"""What the crowd saves, where an experiment also plans the same day with trucks only."""

import itertools
import math
from collections import defaultdict

import pandas as pd

from ...problem.settings import PROBLEM_SETTINGS, Settings
from ..config.definition import Config
from ..config.grid import Cell
from ..config.ineffective_sweeps import is_for_couriers
from ..store.inventory import Inventory
from .expected_cost import expected_cost_of
from .inference import TIE, Row, cost_change, unsolved
from .summary import as_expected

_TRUCK_SETTINGS = [name for name in PROBLEM_SETTINGS if name != "crowd" and not is_for_couriers(name)]
_FIGURES = [
    *("trucks_only_cost", "promised_saving_pct", "saving_pct", "saving_ci"),
    *("planning_saving_pct", "planning_saving_ci", "delta_margin_pct", "unsolved", "unsolved_against"),
]
_STEP, _STEPS = 1.25, 14
"""δ is tried up to 23 times as high or as low."""


def savings(summary: pd.DataFrame, inventory: Inventory) -> pd.DataFrame:
    """A row for each cell with couriers that has a twin without. Costs are the expected ones, where there are any."""
    swept = [name for name in inventory.config.sweep if name != "crowd"]
    groups: dict[tuple[str, ...], dict[Cell, Row]] = defaultdict(dict)
    if not all(cell.settings.crowd for cell in inventory.cells):
        real = as_expected(summary).assign(promised=summary["mean"].where(summary.expected_cost.notna()))
        for cell, row in zip(inventory.cells, real.to_dict("records"), strict=True):
            groups[tuple(row[key] for key in ("instance", *swept))][cell] = row
    rows = []
    for keys, group in groups.items():
        for cell, row in group.items():
            if cell.settings.crowd and cell.settings.method != "pyvrp" and (twin := _trucks_only(cell, list(group))):
                base, exact = group[twin], _made_for_exact_turnout(cell, list(group))
                saving, promised, margin = _saving(base, row), math.nan, math.nan
                if not math.isnan(saving[0]):
                    promised = 100 * (1 - row["promised"] / base["mean"])
                    margin = _margin(cell, inventory, base["mean"])
                planning = _saving(group[exact], row) if exact else (math.nan, math.nan)
                figures = [promised, *saving, *planning, margin, unsolved(row), unsolved(base)]
                rows.append([*keys, cell.label, twin.label, base["mean"], *figures])
    return pd.DataFrame(rows, columns=["instance", *swept, "label", "against", *_FIGURES])


def problems_of(config: Config) -> list[dict[str, object]]:
    """For each method entry, those of its own settings that change the problem."""
    return [{name: own.settings[name] for name in own.settings if name in PROBLEM_SETTINGS} for own in config.methods]


def _differences(cell: Cell, other: Cell) -> set[str]:
    return {name for name in Settings.model_fields if cell.values[name] != other.values[name]}


def _trucks_only(cell: Cell, others: list[Cell]) -> Cell | None:
    """The cell without couriers that has the same trucks and day, and differs from this one the least."""
    twins = [own for own in others if not own.settings.crowd and _differences(cell, own).isdisjoint(_TRUCK_SETTINGS)]
    return min(twins, key=lambda twin: len(_differences(cell, twin)), default=None)


def _made_for_exact_turnout(cell: Cell, others: list[Cell]) -> Cell | None:
    twins = (own for own in others if own.settings.turnout == "exact" and _differences(cell, own) == {"turnout"})
    return next(twins, None)


def _saving(base: Row, row: Row) -> tuple[float, float]:
    difference = cost_change(base, row)
    return -difference.size, difference.ci


def _margin(cell: Cell, inventory: Inventory, trucks_only_cost: float) -> float:
    """By how many % δ must really be higher for the cell's plans to cost as much as trucks alone, if any will do."""
    from scipy.optimize import brentq

    records = [inventory.records[run.id] for run in cell.runs if run.id in inventory.records]
    plans = [plan for record in records if (plan := expected_cost_of(record, cell.settings))]
    if not any(plan.hirings for plan in plans):
        return math.nan

    def excess(factor: float) -> float:
        return sum(plan.expected(factor)[0] for plan in plans) / len(plans) / trucks_only_cost - 1

    if abs(start := excess(1.0)) <= TIE:
        return 0.0
    step = _STEP if start < 0 else 1 / _STEP
    for near, far in itertools.pairwise(step**power for power in range(_STEPS + 1)):
        if excess(far) * start <= 0:
            return 100 * (float(brentq(excess, near, far)) - 1)
    return math.nan
