"""The rest of a day under way, as a problem of its own: what is settled is left out of it.

Each truck that can go on begins with an *anchor*: a stop at the place where it is, which it reaches at no cost when it
first left, and leaves when it is free. So its shift and its break count from the real start of its day. The parcels
that it has on board belong to that anchor, and can be served on no other trip.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ....problem.instance import Floats
from ....problem.problem import Problem


@dataclass(frozen=True, eq=False, kw_only=True)
class RestOfDay(Problem):
    """Its customers are the open orders and the anchors. Its `start` needs no repair, but may lack customers."""

    whole: Problem
    places: list[int]
    """The whole day's number for each place."""
    anchor: NDArray[np.intp]
    """For each parcel on board its anchor, for an anchor itself, and else 0."""
    first_handover: Floats
    """When each parcel can first go to a courier."""
    margin: Floats
    """The minutes that a truck must have to spare at each stop."""
    out_of_reach: NDArray[np.bool_]
    hired: NDArray[np.intp]
    """For each period, the couriers who are settled."""

    @property
    def anchors(self) -> list[int]:
        return [place for place, anchor in enumerate(self.anchor.tolist()) if place and place == anchor]

    def increments(self, period: int) -> Floats:
        return self.whole.increments(period)[self.hired[period - 1] :]
