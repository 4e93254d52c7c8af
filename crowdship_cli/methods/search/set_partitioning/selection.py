"""Selects pooled trips that nearly partition the customers, and assigns them to a search's trucks."""

from itertools import takewhile
from typing import Any

import numpy as np

from ....problem.limits import MAX_COURIER_PARCELS
from ..bridge.compilation import KERNEL
from ..bridge.packed_day import PackedDay
from ..bridge.search_state import SearchState
from ..kernel.core.layout import COURIER, DOOR, INTERVALS, NO_TRUCK, STOP
from ..kernel.set_partitioning.selection import Columns, Selection
from .master_lp import Duals
from .trip_pool import TripPool

_ON_OFFER = 8
"""How many trips are offered for each customer."""
_GAP, _TWICE, _CROWDING = 1.4, 0.5, 0.45
"""The penalties for a customer left out or served twice, in customers' costs, and for a crowded interval."""
_SPARE_TRUCK = 2.0
"""The penalty for one truck too many of a type that makes just one trip, in customers' costs."""
_LANE = INTERVALS + 1
"""The types' days lie end to end on one line of intervals, so many apart."""


class TripSelector:
    def __init__(self, day: PackedDay, trip_pool: TripPool, duals: Duals, trucks: Any) -> None:
        """`trucks` says how many there are of each type."""
        numbers = np.argsort(duals.reduced_cost, kind="stable")[: _ON_OFFER * len(duals.alone)]
        self._trips, self._parcels = trip_pool.select(numbers)
        self._day, self._trucks = day, trucks
        self._columns = self._lay_out(duals, duals.reduced_cost[numbers])

    def _lay_out(self, duals: Duals, reduced_cost: Any) -> Columns:
        sizes, served = self._trips["size"], self._parcels["customer"].astype(np.int64) - 1
        owners, bits = np.repeat(np.arange(len(sizes)), sizes), np.zeros((len(sizes), 2), np.int64)
        np.bitwise_or.at(bits, (owners, (served >> 6) & 1), 1 << (served & 63))
        trips = owners[np.argsort(served, kind="stable")]
        lanes = _LANE * np.where(self._trips["type"] == NO_TRUCK, 0, self._trips["type"])
        alone = (self._day.types["max_trips"] == 1) & self._day.is_mixed
        return Columns(
            starts=_offsets(sizes),
            customers=served.astype(np.uint32),
            firsts=_offsets(np.bincount(served, minlength=len(duals.alone))),
            trips=trips.astype(np.uint32),
            bits=bits[trips],
            bounds=np.column_stack([reduced_cost, reduced_cost + _TWICE * sizes])[trips],
            reduced_cost=reduced_cost,
            leaves=lanes + np.clip(self._trips["leaves"], 0, INTERVALS),
            free=lanes + np.clip(self._trips["free"], 0, INTERVALS),
            gap=np.minimum(duals.alone, _GAP),
            widest_gap=_GAP,
            twice=_TWICE,
            trucks=np.repeat(self._trucks, _LANE).astype(np.float64),
            crowding=np.repeat(np.where(alone, _SPARE_TRUCK, _CROWDING * duals.interval), _LANE),
        )

    def fill(self, search: SearchState, moves: int) -> None:
        """Give a new search a plan that may be late and lack customers. Any thread may call this."""
        trips, customers = len(self._trips), len(self._columns.gap)
        selection = Selection(
            best=np.zeros(trips, bool),
            selected=np.zeros(trips, bool),
            served=np.zeros(customers, np.int64),
            owner=np.zeros(customers, np.int64),
            busy=np.zeros(len(self._columns.trucks)),
            log=np.zeros(2 * customers + 2, np.int64),
            gaps=np.zeros(customers + 1, np.int64),
            bits=np.zeros(2, np.int64),
        )
        KERNEL.load().select_trips(search.state, self._columns, selection, moves)
        selected = np.flatnonzero(selection.best)
        middles = (self._trips["leaves"] + self._trips["free"])[selected]
        selected = selected[np.argsort(middles, kind="stable")]
        types = self._trips["type"][selected]
        trucks = [
            (own, trips)
            for own in np.unique(types[types != NO_TRUCK]).tolist()
            for trips in self._deal(selected[types == own], own)
        ]
        _load(search, trucks, [self._parcels_of(number) for number in selected[types == NO_TRUCK]])

    def _parcels_of(self, trip: int) -> list[Any]:
        return self._parcels[self._columns.starts[trip] : self._columns.starts[trip + 1]].tolist()

    def _deal(self, numbers: Any, truck_type: int) -> list[list[Any]]:
        """Each truck's trips, as their parcels. A trip takes the truck that is least late, and then least early."""
        count, max_trips = min(self._trucks[truck_type], len(numbers)), self._day.types["max_trips"][truck_type]
        trucks: list[list[Any]] = [[] for _ in range(count)]
        free = np.full(count, -1.0)
        for number in numbers[: count * max_trips]:
            truck = np.lexsort((-free, np.maximum(free - self._trips["leaves"][number], 0)))[0]
            trucks[truck].append(self._parcels_of(number))
            free[truck] = self._trips["free"][number] if len(trucks[truck]) < max_trips else np.inf
        return trucks


def _offsets(sizes: Any) -> Any:
    return np.append(0, np.cumsum(sizes)).astype(np.uint32)


def _load(search: SearchState, trucks: list[tuple[int, list[Any]]], rides: list[Any]) -> None:
    """Give trucks, and rides from depots, to a search.

    A customer who comes twice keeps the first stop, or else the first courier.
    """
    done: set[int] = set()

    def stops(parcels: list[Any]) -> list[int]:
        new = [customer for customer, kind, *_ in parcels if kind == STOP and customer not in done]
        done.update(new)
        return new

    for truck_type, trips in trucks:
        search.add_truck(truck_type, map(stops, trips))
    parcels = [parcel for parcels in (*(trip for _, trips in trucks for trip in trips), *rides) for parcel in parcels]
    for first, (_, kind, origin, period) in enumerate(parcels):
        if kind == COURIER:
            ride = (
                parcels[first],
                *takewhile(lambda parcel: parcel[1] == DOOR, parcels[first + 1 : first + MAX_COURIER_PARCELS]),
            )
            doors = [customer for customer, *_ in ride if customer not in done]
            if doors and search.hire(doors, origin, period):
                done.update(doors)
