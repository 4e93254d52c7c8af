"""The column pool: the trips that pricing has found, from which each LP takes those of least reduced cost."""

from collections.abc import Iterable
from itertools import compress

import numpy as np
from scipy import sparse

from ....problem.instance import Floats
from ..model.network import Flags
from ..pricing.relaxation import Ints, RelaxedTrip
from .master_lp import Master, SharedRows, Trips

MOST_TRIPS = 8_000


class TripPool:
    def __init__(self, shared: SharedRows) -> None:
        self.shared = shared
        self.trips: list[RelaxedTrip] = []
        self.costs, self.rows = np.zeros(0), sparse.csr_array((0, shared.features.size))
        self.served = np.zeros((shared.features.places - 1, 0), np.int8)
        """(customers, trips): how often each trip serves each customer."""
        self._places: dict[RelaxedTrip, int] = {}
        self._last_used, self._clock = np.zeros(0), 0

    def add(self, trips: list[RelaxedTrip]) -> None:
        if not (new := list(dict.fromkeys(trip for trip in trips if trip not in self._places))):
            return
        if len(self.trips) > MOST_TRIPS:
            self.keep(self._last_used > np.median(self._last_used))
        costs, rows = self.shared.features.of_trips(new)
        self._places |= {trip: at for at, trip in enumerate(new, len(self.trips))}
        self.trips += new
        self.costs, self.rows = np.append(self.costs, costs), sparse.vstack([self.rows, rows], format="csr")
        self.served = np.hstack([self.served, np.minimum((self.shared.serving @ rows.T).toarray(), 40).astype(np.int8)])
        self._last_used = np.append(self._last_used, np.full(len(new), self._clock))

    def keep(self, wanted: Flags) -> None:
        self.trips = list(compress(self.trips, wanted))
        self._places = {trip: at for at, trip in enumerate(self.trips)}
        self.costs, self.rows, self.served = self.costs[wanted], self.rows[wanted], self.served[:, wanted]
        self._last_used = self._last_used[wanted]

    def find(self, trips: Iterable[RelaxedTrip]) -> Ints:
        """The indices of those of the trips that have not been dropped."""
        return np.array([self._places[trip] for trip in trips if trip in self._places], dtype=np.int64)

    def reduced_costs(self, master: Master, duals: Floats) -> Floats:
        """Each trip's reduced cost; infinite if no plan of the master's branch makes it."""
        return master.reduced_costs(self.costs, self.rows, self.served, duals)

    def cheapest(self, reduced: Floats, count: int) -> Ints:
        chosen = np.argsort(reduced, kind="stable")[:count]
        return chosen[reduced[chosen] < np.inf]

    def take(self, chosen: Ints) -> Trips:
        """The chosen trips as columns for the LP. They count as recently used."""
        self._clock += 1
        self._last_used[chosen] = self._clock
        return self.costs[chosen], self.rows[chosen], self.served[:, chosen]
