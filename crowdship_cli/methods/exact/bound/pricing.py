"""From prices to the trips that pay at them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....problem.instance import Floats
from .labelling import LABEL, Prices
from .relaxation import Ints, Relaxation, Tour

MAX_LABELS = 4_000_000
TOURS_IN_A_ROUND = 100


class Labelling(NamedTuple):
    """The functions of `labelling` that Python calls, as `engine` has loaded them."""

    best_handovers: Callable[..., Floats]
    make_labels: Callable[..., tuple[Ints, bool]]
    finish_labels: Callable[..., tuple[Floats, Ints]]
    grid_point: Callable[..., int]
    parcels_in_time: Callable[..., int]


@dataclass(frozen=True)
class Offer:
    tours: list[Tour]
    saving: float
    """The most that the trips of a plan could save at these prices, if the search was complete. Otherwise a guess."""
    complete: bool


class Pricer:
    def __init__(self, relaxation: Relaxation, code: Labelling) -> None:
        self.relaxation, self.code = relaxation, code
        self.labels = np.empty(MAX_LABELS, dtype=LABEL)

    def offer(self, prices: Prices, width: int) -> Offer:
        """The best trip for each last stop, from a search that keeps up to `width` labels for a place and load."""
        relaxation = self.relaxation
        handovers = self.code.best_handovers(relaxation, prices.parcel)
        spans, complete = self.code.make_labels(relaxation, prices, handovers, self.labels, width + 1)
        costs, lasts = self.code.finish_labels(relaxation, prices, self.labels, spans)
        loads, cheapest = costs.argmin(axis=0), costs.min(axis=0)
        group_ends = np.maximum.accumulate(spans[..., 1].ravel())
        stops = [stop for stop in np.argsort(cheapest)[:TOURS_IN_A_ROUND] if cheapest[stop] < 0]
        tours = [self._trace(lasts[loads[stop], stop], group_ends, handovers, len(prices.truck)) for stop in stops]
        # A plan's trips carry no more than all the load, and number no more than the customers.
        for_each_unit = float((costs[1:].min(axis=1) / np.arange(1, len(costs))).min())
        saving = min(-for_each_unit * relaxation.weight[1:].sum(), -cheapest.min() * (len(cheapest) - 1))
        return Offer(tours, saving, complete)

    def _trace(self, last: int, group_ends: Ints, handovers: Floats, points: int) -> Tour:
        """Follow a label's parents back to the depot: a leaving and an arriving label for each stop."""
        relaxation, labels = self.relaxation, self.labels
        chain = [last]
        while (parent := labels[chain[-1]]["parent"]) >= 0:
            chain.append(parent)
        loads, places = np.divmod(np.searchsorted(group_ends, chain, side="right") // 2, len(relaxation.weight))
        parcels = []
        for at in range(0, len(chain) - 1, 2):
            arrival, load = labels[chain[at + 1]]["time"], loads[at] - loads[at + 1]
            parcels += self._parcels(places[at], arrival, load, handovers)
        back = labels[last]["time"] + relaxation.drive[places[0], 0] + relaxation.reload_time
        return Tour(
            stops=tuple(places[-2::-2].tolist()),
            parcels=tuple(sorted(parcels)),
            leaves=round(labels[chain[-1]]["time"] / relaxation.step),
            returns=self.code.grid_point(back, relaxation.step, points),
        )

    def _parcels(self, stop: int, arrival: float, load: int, handovers: Floats) -> list[int]:
        """Read a knapsack's contents out of its table."""
        relaxation, table = self.relaxation, handovers[stop]
        parcels = []
        for m in range(self.code.parcels_in_time(relaxation.parcel_deadline[stop], arrival) if load else 0, 0, -1):
            if table[m, load] > table[m - 1, load]:
                parcels.append(int(relaxation.parcels[stop, m - 1]))
                load -= relaxation.weight[parcels[-1]]
        return parcels
