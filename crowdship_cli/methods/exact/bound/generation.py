"""Column generation: find trips that pay, add them, and turn each complete search into a bound.

Prices are tried between the LP's and those that gave the best bound so far (Wentges 1997). That steadies them, and
raises the bound step by step, so that there is one to report whenever time runs out.
"""

from collections.abc import Iterator

import numpy as np

from ....problem.instance import Floats
from ..model.network import Network
from .compiling import LABELLING
from .master import Master
from .pricing import Pricer
from .relaxation import TIME_STEPS, relax

STAGES = ((1, 0.004), (16, 0.004), (64, 0.002), (TIME_STEPS, 0.0002))
"""The blocks that the day is cut into, and the gap between the LP and the bound at which the next stage begins."""
WIDTHS = (1, 4, 16, 1500)
"""Labels kept for a place and load. A wider search is made only where the narrower one finds little."""
_STEP = 0.4
"""How far the prices move towards the LP's."""
_LITTLE = 0.3
"""A search finds little if its trips save less than this share of what the step could add to the bound."""
_MOST_OVERFLOWS = 4
"""Widest searches in a row that may be incomplete. Long trips with wide windows are beyond the method."""


class Generation:
    """`bounds[k]` is a lower bound on the cost of a plan with k trucks. The lowest of them gets the work."""

    def __init__(self, network: Network) -> None:
        self.master, self.pricer = Master(network), Pricer(relax(network), LABELLING.load())
        self.bounds = network.problem.settings.fixed_cost * np.arange(network.most_trucks + 1.0)
        self.centres = np.zeros((len(self.bounds), len(self.master.needs)))
        """The prices that gave each bound."""
        self.costs = np.full(len(self.bounds), np.inf)
        """The LP's latest value for each number of trucks."""
        self.overflows = 0

    def rounds(self) -> Iterator[float]:
        """The bound after each round, for as long as it may rise."""
        for blocks, tolerance in STAGES:
            self.master.cut_day_into(blocks)
            while self.overflows < _MOST_OVERFLOWS and self._advance(tolerance):
                yield float(self.bounds.min())

    def _advance(self, tolerance: float) -> bool:
        trucks = int(self.bounds.argmin())
        if (solution := self.master.solve(trucks)) is None:
            return False
        cost, duals = solution
        self.costs[trucks], gap = cost, cost - self.bounds[trucks]
        if gap <= max(tolerance * cost, self.master.negligible):
            return False
        enough = 1.01 * max(self.costs.min(), self.bounds[trucks])  # to leave another number of trucks the lowest
        step = float(np.clip((enough - self.bounds[trucks]) / gap, 0.01, _STEP))
        return self._price(trucks, duals, step, gap) or self._price(trucks, duals, 1.0, gap)

    def _price(self, trucks: int, duals: Floats, step: float, gap: float) -> bool:
        """Search for trips a step from the centre. True if the LP or the bound gains by it."""
        point = self.centres[trucks] + step * (duals - self.centres[trucks])
        prices, added = self.master.prices(point), 0
        for width in WIDTHS:
            offer = self.pricer.offer(prices, width)
            added += self.master.add(offer.tours, duals)
            if offer.complete or (added and offer.saving > _LITTLE * step * gap):
                break
        if not offer.complete:
            self.overflows += width == WIDTHS[-1]
            return added > 0
        bounds = self.master.bounds(point, offer.saving)
        gain, risen = bounds[trucks] - self.bounds[trucks], bounds > self.bounds
        self.centres[risen], self.bounds[risen], self.overflows = point, bounds[risen], 0
        return added > 0 or gain > self.master.negligible
