"""Which way a setting must move the optimal cost, and the means that go the other way."""

import itertools
import math
from collections.abc import Iterator

import pandas as pd

from ..config.definition import Config, Layer
from ..config.grid import Cell
from .effects import level_groups
from .inference import welch
from .levels import numeric_level

DIRECTIONS = {
    **dict.fromkeys(("fixed_cost", "distance_cost", "hourly_cost", "courier_distance_cost"), 1),
    **dict.fromkeys(("unserved_cost", "backup_cost", "min_wage", "delta", "pool_spread"), 1),
    **dict.fromkeys(("reload_time", "handover_time", "detour_factor"), 1),
    **dict.fromkeys(("crowd", "window_extension", "capacity", "max_trucks", "max_trips", "max_shift"), -1),
    **dict.fromkeys(("truck_speed", "courier_speed", "courier_range", "courier_capacity", "courier_wait"), -1),
    **dict.fromkeys(("supply", "supply_total", "max_wage", "handovers"), -1),
}
"""As one of these grows, the optimal cost cannot fall (1), or cannot rise (-1): a plan stays valid, and no dearer."""
_TOLERANCE = 1e-6
"""The share by which a cost may be above the optimum and still count as proven."""


def breaches(summary: pd.DataFrame, config: Config, cells: list[Cell]) -> Iterator[str]:
    """A sentence for each two means that differ the wrong way, by more than the interval of their difference."""
    for setting in config.sweep:
        if setting not in DIRECTIONS:
            continue
        bound = summary[[_has_direction(setting, cell.values) for cell in cells]]
        for group in level_groups(bound, config, setting):
            sized = [row for row in group if row["n"] and not math.isnan(numeric_level(setting, row[setting]))]
            ordered = sorted(sized, key=lambda row: DIRECTIONS[setting] * numeric_level(setting, row[setting]))
            for easier, harder in itertools.combinations(ordered, 2):
                excess, interval, _ = welch(harder, easier)
                if excess > interval + _TOLERANCE * harder["mean"]:
                    others = [f"{name} {easier[name] or 'unset'}" for name in config.sweep if name != setting]
                    yield (
                        f"{', '.join([easier['instance'], easier['label'], *others])}: the mean cost at {setting} "
                        f"{easier[setting] or 'unset'} is {excess:,.2f} ± {interval:,.2f} above that at "
                        f"{harder[setting] or 'unset'}. The optimum cannot be, so the method has fallen short there."
                    )


def _has_direction(setting: str, values: Layer) -> bool:
    if setting in ("courier_speed", "detour_factor"):  # a shorter ride can mean too long a wait at the door
        return values["courier_wait"] is None
    if setting in ("delta", "supply", "supply_total", "pool_spread") and values["turnout"] == "random":
        return values["min_wage"] <= (values["backup_cost"] or 0)  # or else a courier who comes is a loss
    return True
