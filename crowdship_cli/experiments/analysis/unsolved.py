"""The warning that goes with every table and figure of means, where some runs have no plan."""

import pandas as pd

from ..config.definition import Config
from .inference import unsolved
from .levels import short_level, varied

_LISTED = 10


def unsolved_warning(summary: pd.DataFrame, config: Config) -> str:
    """Which methods and swept values have runs without a plan, and which have none. It is empty if all have one."""
    swept = varied(config)
    counts = summary.assign(lost=unsolved(summary), ended=summary.n + unsolved(summary))
    lacking, whole = [], []
    for (label, *values), rows in counts.groupby(["label", *swept], sort=False):
        parts = [f"{name} {short_level(value) or 'unset'}" for name, value in zip(swept, values, strict=True)]
        name = ", ".join([label, *parts] if len(config.methods) > 1 or not parts else parts)
        if rows.lost.any():
            lacking.append(f"{rows.lost.sum():,} of {rows.ended.sum():,} for {name}")
        elif rows.ended.any():
            whole.append(name)
    if not lacking:
        return ""
    text = f"Runs without a plan, each a loss that no mean cost includes: {_listed(lacking)}."
    return f"{text} Every run has a plan for {_listed(whole)}." if whole else text


def _listed(names: list[str]) -> str:
    return "; ".join(names[:_LISTED]) + (f"; and {len(names) - _LISTED:,} more" if names[_LISTED:] else "")
