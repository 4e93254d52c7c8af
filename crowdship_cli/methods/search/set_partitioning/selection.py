"""Selects pooled trips that nearly partition the customers, and assigns them to a search's trucks."""

from typing import Any

import numpy as np

from ..bridge.compilation import KERNEL
from ..bridge.search_state import SearchState
from ..kernel.core.layout import INTERVALS, NONE
from ..kernel.set_partitioning.selection import Columns, Selection
from .master_lp import Duals
from .trip_pool import TripPool

_ON_OFFER = 8
"""How many trips are offered for each customer."""
_GAP, _TWICE, _CROWDING = 1.4, 0.5, 0.45
"""The penalties for a customer left out or served twice, in customers' costs, and for a crowded interval."""


class TripSelector:
    def __init__(self, trip_pool: TripPool, duals: Duals, trucks: int) -> None:
        numbers = np.argsort(duals.reduced_cost, kind="stable")[: _ON_OFFER * len(duals.alone)]
        self._trips, self._parcels = trip_pool.select(numbers)
        self._trucks = trucks
        self._columns = self._lay_out(duals, duals.reduced_cost[numbers])

    def _lay_out(self, duals: Duals, reduced_cost: Any) -> Columns:
        sizes, served = self._trips["size"], self._parcels["customer"].astype(np.int64) - 1
        owners, bits = np.repeat(np.arange(len(sizes)), sizes), np.zeros((len(sizes), 2), np.int64)
        np.bitwise_or.at(bits, (owners, (served >> 6) & 1), 1 << (served & 63))
        trips = owners[np.argsort(served, kind="stable")]
        return Columns(
            starts=_offsets(sizes),
            customers=served.astype(np.uint32),
            firsts=_offsets(np.bincount(served, minlength=len(duals.alone))),
            trips=trips.astype(np.uint32),
            bits=bits[trips],
            bounds=np.column_stack([reduced_cost, reduced_cost + _TWICE * sizes])[trips],
            reduced_cost=reduced_cost,
            leaves=np.maximum(self._trips["leaves"], 0),
            free=self._trips["free"].copy(),
            gap=np.minimum(duals.alone, _GAP),
            widest_gap=_GAP,
            twice=_TWICE,
            trucks=float(self._trucks),
            crowding=_CROWDING * duals.interval,
        )

    def fill(self, search: SearchState, moves: int) -> None:
        """Give a new search a plan that may be late and lack customers. Any thread may call this."""
        trips, customers = len(self._trips), len(self._columns.gap)
        selection = Selection(
            best=np.zeros(trips, bool),
            selected=np.zeros(trips, bool),
            served=np.zeros(customers, np.int64),
            owner=np.zeros(customers, np.int64),
            busy=np.zeros(INTERVALS),
            log=np.zeros(2 * customers + 2, np.int64),
            gaps=np.zeros(customers + 1, np.int64),
            bits=np.zeros(2, np.int64),
        )
        KERNEL.load().select_trips(search.state, self._columns, selection, moves)
        selected = np.flatnonzero(selection.best)
        middles = (self._trips["leaves"] + self._trips["free"])[selected]
        _load(search, self._deal(selected[np.argsort(middles, kind="stable")], search.day.record["max_trips"]))

    def _deal(self, numbers: Any, max_trips: int) -> list[list[Any]]:
        """Each truck's trips, as their parcels. A trip takes the truck that is least late, and then least early."""
        trucks: list[list[Any]] = [[] for _ in range(self._trucks)]
        free, starts = np.full(self._trucks, -1.0), self._columns.starts
        for number in numbers[: self._trucks * max_trips]:
            truck = np.lexsort((-free, np.maximum(free - self._trips["leaves"][number], 0)))[0]
            trucks[truck].append(self._parcels[starts[number] : starts[number + 1]].tolist())
            free[truck] = self._trips["free"][number] if len(trucks[truck]) < max_trips else np.inf
        return trucks


def _offsets(sizes: Any) -> Any:
    return np.append(0, np.cumsum(sizes)).astype(np.uint32)


def _load(search: SearchState, trucks: list[list[Any]]) -> None:
    """Give the trips to a search. A customer who comes twice keeps the first stop, or else the first courier."""
    done: set[int] = set()

    def stops(parcels: list[Any]) -> list[int]:
        new = [customer for customer, pickup, _ in parcels if pickup == NONE and customer not in done]
        done.update(new)
        return new

    for trips in trucks:
        search.add_truck(map(stops, trips))
    for customer, pickup, period in (parcel for trips in trucks for parcels in trips for parcel in parcels):
        if customer not in done and search.state["price"][period] < np.inf:
            pickups = search.day.record["customers"][customer]["pickups"]
            for record in pickups[pickups["place"] == pickup]:  # none, for a far pickup of a start plan
                search.hire(customer, record, period)
                done.add(customer)
