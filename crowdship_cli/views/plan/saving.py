"""How sure `--compare` is of the crowd's saving: from the methods' bounds, or else from several seeds."""

import math
import statistics
from collections.abc import Sequence
from typing import Any

from ...checker.result import Result

Pair = tuple[Result, Result]
"""A day planned with the crowd and with trucks only, from the same seed."""


def saving_document(pairs: Sequence[Pair]) -> dict[str, Any]:
    """The saving in % for each seed, None where a plan is lacking; their mean and its interval; and proven limits."""
    from scipy.special import stdtrit

    percents = [_percent(_cost(mixed), _cost(alone)) for mixed, alone in pairs]
    known = [percent for percent in percents if percent is not None]
    whole, (mixed, alone) = len(known) == len(pairs) > 1, pairs[0]
    error = statistics.stdev(known) / math.sqrt(len(known)) if whole else 0.0
    limits = [_percent(_cost(mixed), _bound(alone)), _percent(_bound(mixed), _cost(alone))]
    return {
        "saving_pct_by_seed": dict(zip((str(own.problem.settings.seed) for own, _ in pairs), percents, strict=True)),
        "saving_pct": statistics.fmean(known) if whole else percents[0],
        "saving_ci": float(stdtrit(len(known) - 1, 0.975)) * error if whole else None,
        "saving_pct_proven": None if None in limits else limits,
    }


def certainty(pairs: Sequence[Pair]) -> str:
    """The same as a sentence or two."""
    found = saving_document(pairs)
    if limits := found["saving_pct_proven"]:
        low, high = (f"{limit + 0.0:.1f}" for limit in limits)
        return f"The bounds prove that the best plans differ by {low if low == high else f'{low} to {high}'} %."
    if len(pairs) == 1:
        return "That is from one seed, and another may move it by several points; --compare-seeds 3 measures how far."
    each = ", ".join("no plan" if pct is None else f"{pct:.1f} %" for pct in found["saving_pct_by_seed"].values())
    text = f"With {len(pairs)} seeds, the saving is {each}"
    if found["saving_ci"] is None:
        return f"{text}. Since a search found no plan, it is unsure; give a larger budget."
    text += f": on average {found['saving_pct']:.1f} ± {found['saving_ci']:.1f} % (95 % interval)."
    if abs(found["saving_pct"]) < found["saving_ci"]:
        text += " That is within the search's noise; more --compare-seeds or a larger budget would settle it."
    return text


def _cost(result: Result) -> float | None:
    return result.cost.total if result.cost else None


def _bound(result: Result) -> float | None:
    return _cost(result) if result.status == "optimal" else result.lower_bound


def _percent(mixed: float | None, alone: float | None) -> float | None:
    if mixed is None or alone is None or (alone <= 0 < mixed):
        return None
    return 100 * (1 - mixed / alone) if alone else 0.0
