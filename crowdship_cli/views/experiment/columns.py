"""From a frame of numbers to columns of text: their headings, decimals and marks."""

from typing import Any

import pandas as pd

from ...experiments.analysis.inference import unsolved
from ...experiments.analysis.levels import short_level
from ...experiments.analysis.report import P_VALUES
from ...experiments.analysis.summary import gap1_base
from ...experiments.config.definition import Config
from ...experiments.config.measures import COUNTED, MEASURES, PAPER
from .sentences import one_line
from .table import Column

NOTHING = "–"
GAPS = {"without_plan": "No plan", "failed": "Failed", "missing": "Missing"}
UNSOLVED = {
    "unsolved": "Unsolved runs",
    "unsolved_against": "Unsolved against",
    "unsolved_from": "Unsolved from",
    "unsolved_to": "Unsolved to",
}
HEADINGS = {
    **MEASURES,
    **{name: (heading, 0) for name, heading in (GAPS | UNSOLVED).items()},
    **{name: (name.capitalize(), 0) for name in ("instances", "pairs", "wins", "ties", "losses")},
    "days": ("Days", 0),
    "days_cost": ("Total cost", 1),
    "days_ci": ("±95%", 1),
    "truck_days": ("Truck days", 1),
    "most_trucks": ("Most trucks on a day", 1),
    "cheaper": ("Better", 0),
    "dearer": ("Worse", 0),
    "n": ("n", 0),
    "n_against": ("n against", 0),
    "with_plan": ("Instances with a plan", 0),
    "cost_pairs": ("Pairs with costs", 0),
    **{f"runs_{name}": (f"Runs {name.replace('_', ' a ')}", 0) for name in GAPS},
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
    "wilcoxon_p": ("Wilcoxon p", 4),
    "wilcoxon_holm": ("Holm p", 4),
    "anova_p": ("ANOVA p", 4),
    "setting_share_pct": ("Setting alone %", 1),
    "other_share_pct": ("Other alone %", 1),
    "interaction_share_pct": ("Interaction %", 2),
    "mean_rank": ("Mean rank", 2),
    "chi_square": ("Friedman χ²", 2),
    "critical_difference": ("Critical difference", 2),
    "rank": ("Rank", 0),
    "points": ("Points", 0),
    "first_index": ("First-order index", 3),
    "first_ci": ("±95%", 3),
    "total_index": ("Total index", 3),
    "total_ci": ("±95%", 3),
    **{name: (f"{name.capitalize()} cost", 1) for name in ("lowest", "median", "highest")},
    "noise_share": ("Noise", 4),
    "noise_floor": ("Noise floor", 4),
}
"""Each column of numbers: its heading, and its decimals."""
_KEYS = {
    "label": "Method",
    **{name: name.capitalize() for name in ("instance", "against", "setting", "other", "from", "to")},
}
_RESULTS = ("mean", "days_cost", "difference_pct", "cost_change_pct", "saving_pct", "anova_p", "total_index")
"""The columns that a table is there for, and that stay though they be empty."""
_INTERVALS = ("ci", "expected_ci", *(f"{name}_ci" for name in COUNTED))


def columns_of(frame: pd.DataFrame, keys: list[str], measures: list[str]) -> list[Column]:
    """A frame as text. A measure that no row has is left out, and so is a count of lacking runs that is all zeros."""
    columns = [
        Column(_KEYS.get(key, key), [short_level(one_line(cell)) or NOTHING for cell in frame[key]], True)
        for key in keys
    ]
    for name in measures:
        heading, decimals = HEADINGS[name]
        has_paper = PAPER + name in frame and frame[PAPER + name].notna().any()
        if frame[name].any() if name in GAPS | UNSOLVED else name in _RESULTS or has_paper or frame[name].notna().any():
            before_paper = (
                name in _INTERVALS and bool(columns) and columns[-1].is_paper
            )  # an interval stays beside its mean
            columns.insert(len(columns) - before_paper, Column(heading, _cells(frame, name, decimals)))
        if has_paper:
            cells = [number(value, min(decimals, 1)) for value in frame[PAPER + name]]
            columns.append(Column("Paper", cells, is_paper=True))
    return columns


def number(value: Any, decimals: int) -> str:
    return NOTHING if pd.isna(value) else f"{round(value, decimals) + 0.0:.{decimals}f}"


def _cells(frame: pd.DataFrame, name: str, decimals: int) -> list[str]:
    """A mean cost that leaves out unsolved runs gets a star, and a mean over fewer instances their count."""
    cells = ["< 0.0001" if name in P_VALUES and value < 1e-4 else number(value, decimals) for value in frame[name]]
    if name in ("mean", "expected_cost") and "failed" in frame:
        cells = [cell + "*" * bool(count) for cell, count in zip(cells, unsolved(frame), strict=True)]
    if f"{name}_instances" not in frame:
        return cells
    counts = zip(cells, frame[f"{name}_instances"], frame.instances, strict=True)
    return [f"{cell} ({own})" if 0 < own < usual else cell for cell, own, usual in counts]


def definitions(measures: list[str], config: Config) -> list[str]:
    """A sentence for each of the measures whose heading does not explain it."""
    first = {entry.method: entry.label for entry in reversed(config.methods)}
    milp = first.get(gap1_base(config))
    sentences = {
        "rsd_pct": "RSD is the standard deviation of the cost over the seeds, in % of its mean.",
        "gap_pct": "The gap to the bound is how far the lower bound is below the cost, in % of the cost.",
        "gap1_pct": f"GAP1 is how far the mean cost is above that of {milp}, in % of the latter.",
        "gap2_pct": f"GAP2 is how far the mean cost is above that of {first.get('sa')}, in % of the latter.",
        "pearson": f"Pearson's r is between {next(iter(config.sweep), '')} and the mean number of couriers.",
        "unserved": "Unserved orders are left out, at a price that is part of the cost.",
        "stranded": "Stranded parcels are those expected to find no courier.",
        "expected_stranded": "Stranded parcels are those that find no courier.",
        "expected_cost": "The mean cost is what the plans promise, and the expected cost is that of the same plans "
        "and wages when couriers come at random.",
        "promised_saving_pct": "The saving is by the expected cost, and the promised saving by the plan's own.",
        "planning_saving_pct": "Planning saves that share of the expected cost of the plans made for exact turnout.",
        "delta_margin_pct": "The break-even error is how much higher δ must really be for the plans to save nothing. "
        "It is missing where no δ breaks even, as when they pay though no courier comes.",
    }
    return [sentence for name, sentence in sentences.items() if name in measures]
