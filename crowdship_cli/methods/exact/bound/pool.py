"""The trips that have been found, from which each LP takes those that suit its prices."""

from collections.abc import Iterable
from itertools import compress

import numpy as np
from scipy import sparse

from ....problem.instance import Floats
from ..model.network import Flags
from ..trips.relaxation import Ints, Tour
from .master import Frame, Master

MOST_TOURS = 8_000


class Pool:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.tours: list[Tour] = []
        self.costs, self.rows = np.zeros(0), sparse.csr_array((0, frame.features.size))
        self.served = np.zeros((frame.features.places - 1, 0), np.int8)
        """(customers, trips): how often."""
        self._places: dict[Tour, int] = {}
        self._last_used, self._clock = np.zeros(0), 0

    def add(self, tours: list[Tour]) -> None:
        if not (new := list(dict.fromkeys(tour for tour in tours if tour not in self._places))):
            return
        if len(self.tours) > MOST_TOURS:
            self.keep(self._last_used > np.median(self._last_used))
        costs, rows = self.frame.features.of_tours(new)
        self._places |= {tour: at for at, tour in enumerate(new, len(self.tours))}
        self.tours += new
        self.costs, self.rows = np.append(self.costs, costs), sparse.vstack([self.rows, rows], format="csr")
        self.served = np.hstack([self.served, np.minimum((self.frame.serving @ rows.T).toarray(), 40).astype(np.int8)])
        self._last_used = np.append(self._last_used, np.full(len(new), self._clock))

    def keep(self, kept: Flags) -> None:
        self.tours = list(compress(self.tours, kept))
        self._places = {tour: at for at, tour in enumerate(self.tours)}
        self.costs, self.rows, self.served = self.costs[kept], self.rows[kept], self.served[:, kept]
        self._last_used = self._last_used[kept]

    def find(self, tours: Iterable[Tour]) -> Ints:
        """Where those of them stand that are still here."""
        return np.array([self._places[tour] for tour in tours if tour in self._places], dtype=np.int64)

    def reduced(self, master: Master, duals: Floats) -> Floats:
        """Infinite for a trip that no plan of the master's part makes."""
        return master.reduced(self.costs, self.rows, self.served, duals)

    def cheapest(self, reduced: Floats, count: int) -> Ints:
        chosen = np.argsort(reduced, kind="stable")[:count]
        return chosen[reduced[chosen] < np.inf]

    def take(self, chosen: Ints) -> tuple[Floats, sparse.csr_array, np.ndarray]:
        """Their costs, their features, and whom they serve."""
        self._clock += 1
        self._last_used[chosen] = self._clock
        return self.costs[chosen], self.rows[chosen], self.served[:, chosen]
