"""Where a swept setting's values lie along an axis."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from ....experiments.analysis.levels import ascending, numeric_level
from .labels import axis_name, tick

_CROWDED = 0.2
"""A scale is of no use if it puts two values closer than this share of an even step."""
_INCHES_A_CHARACTER = 0.078


@dataclass(frozen=True)
class Scale:
    setting: str
    places: dict[str, float]
    """Where each value lies: from 0 for the first value to 1 for the last that is on the scale."""
    joined: list[str]
    """The values that a line runs through: not names, and not an infinite one beyond a true scale."""
    kind: str = ""
    """What the axis says of a scale that is not linear."""

    @property
    def is_numeric(self) -> bool:
        return any(not math.isnan(numeric_level(self.setting, value)) for value in self.places)

    @property
    def step(self) -> float:
        """The distance between the closest two values."""
        return min(np.diff(list(self.places.values())))

    def mark(self, axes: Axes, inches: float) -> None:
        """Every value gets a tick, and a label where there is room. Call it when all has been drawn."""
        end = max(self.places.values())
        drawn = [own.dataLim for own in axes.get_shared_x_axes().get_siblings(axes)]
        aside = max(0, *(box.x1 - end for box in drawn), *(-box.x0 for box in drawn))
        margin = max(0.06 * end + aside, 0.3 * self.step)
        character = _INCHES_A_CHARACTER * (end + 2 * margin) / inches
        labels = {place: tick(self.setting, value) for value, place in self.places.items()}
        slant = not self.joined and max(map(len, labels.values())) * character > self.step
        shown, free = {}, -math.inf
        for place, label in labels.items():
            half = character * (1 if slant else len(label) / 2 + 0.3)
            if place - half >= free:
                shown[place], free = label, place + half
        axes.set_xticks(list(shown), shown.values(), rotation=30 if slant else 0, ha="right" if slant else "center")
        axes.set_xticks([place for place in labels if place not in shown], minor=True)
        axes.set(
            xlabel=axis_name(self.setting, self.kind, 1.15 * inches / _INCHES_A_CHARACTER), xlim=(-margin, end + margin)
        )


def scale_for(setting: str, given: Iterable[str]) -> Scale:
    """A linear or logarithmic scale, whichever spreads the values better, or an even one if neither will do."""
    values = ascending(setting, given)
    finite = [value for value in values if math.isfinite(numeric_level(setting, value))]
    even = dict(zip(values, np.linspace(0, 1, len(values)), strict=True))
    if len(finite) < 2:
        return Scale(setting, even, [])
    sizes = np.array([numeric_level(setting, value) for value in finite])
    spreads = {"": sizes} | ({"log scale": np.log(sizes)} if sizes[0] > 0 else {})
    shares = {kind: (spread - spread[0]) / (spread[-1] - spread[0]) for kind, spread in spreads.items()}
    kind = max(shares, key=lambda kind: np.diff(shares[kind]).min() * (0.7 if kind else 1))
    if np.diff(shares[kind]).min() * (len(finite) - 1) < _CROWDED:
        return Scale(setting, even, finite, "not to scale")
    beyond = itertools.count(1 + (gap := max(1 / len(finite), 0.2)), gap)
    return Scale(setting, dict(zip(values, itertools.chain(shares[kind], beyond), strict=False)), finite, kind)
