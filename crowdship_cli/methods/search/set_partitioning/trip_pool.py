"""The pool of trips that the searches have met."""

from typing import Any

import numpy as np

from ..bridge.search_state import SearchState
from ..kernel.core.layout import LOGGED_TRIP, PARCEL

_MOST_TRIPS = 200_000
"""The most trips in the pool, which limits its memory. Those with the lowest keys stay, which are a random sample."""


class TripPool:
    """Holds the cheapest trip for each set of customers and each pair of intervals in which it leaves and returns."""

    def __init__(self) -> None:
        self.trips: Any = np.zeros(0, LOGGED_TRIP)
        self.parcels: Any = np.zeros(0, PARCEL)
        """The trips' parcels, one trip after another."""
        self._fresh: list[Any] = []

    def collect(self, search: SearchState) -> None:
        """Take a search's logged trips. They join the pool at the next `merge`."""
        self._fresh.append(search.logged)
        search.logged = None

    def merge(self) -> int:
        """Add the collected trips, drop the duplicates, and return the size of the pool."""
        if self._fresh:
            self.trips, self.parcels = map(np.concatenate, zip((self.trips, self.parcels), *self._fresh, strict=True))
            self._fresh.clear()
            order = np.lexsort((self.trips["rank"], self.trips["key"]))
            self.keep(order[np.unique(self.trips["key"][order], return_index=True)[1][:_MOST_TRIPS]])
        return len(self.trips)

    def select(self, numbers: Any) -> tuple[Any, Any]:
        """These trips in this order, and their parcels."""
        trips = self.trips.take(numbers)
        shifts = np.cumsum(self.trips["size"])[numbers] - np.cumsum(trips["size"])
        return trips, self.parcels.take(np.repeat(shifts, trips["size"]) + np.arange(trips["size"].sum()))

    def keep(self, numbers: Any) -> None:
        self.trips, self.parcels = self.select(np.sort(numbers))
