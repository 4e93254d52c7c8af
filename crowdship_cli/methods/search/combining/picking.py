"""Picks trips from the pool, and gives them to a walker's trucks."""

from typing import Any

import numpy as np

from ..kernel.combine.cover import Choice, Menu
from ..kernel.core.layout import NONE, SLOTS
from ..walking.compiling import KERNEL
from ..walking.walker import Walker
from .market import Prices
from .pool import Pool

_ON_OFFER = 8
"""Trips for each customer."""
_GAP, _TWICE, _CROWDING = 1.4, 0.5, 0.45
"""The prices of flaws: in customers' costs for one who is left out or served twice, and in slots for a crowded one."""


class Picker:
    def __init__(self, pool: Pool, prices: Prices, trucks: int) -> None:
        numbers = np.argsort(prices.loss, kind="stable")[: _ON_OFFER * len(prices.alone)]
        self._trips, self._parcels = pool.select(numbers)
        self._trucks = trucks
        self._menu = self._lay_out(prices, prices.loss[numbers])

    def _lay_out(self, prices: Prices, loss: Any) -> Menu:
        sizes, served = self._trips["size"], self._parcels["customer"].astype(np.int64) - 1
        owners, marks = np.repeat(np.arange(len(sizes)), sizes), np.zeros((len(sizes), 2), np.int64)
        np.bitwise_or.at(marks, (owners, (served >> 6) & 1), 1 << (served & 63))
        trips = owners[np.argsort(served, kind="stable")]
        return Menu(
            starts=_offsets(sizes),
            customers=served.astype(np.uint32),
            firsts=_offsets(np.bincount(served, minlength=len(prices.alone))),
            trips=trips.astype(np.uint32),
            marks=marks[trips],
            losses=np.column_stack([loss, loss + _TWICE * sizes])[trips],
            loss=loss,
            leaves=np.maximum(self._trips["leaves"], 0),
            free=self._trips["free"].copy(),
            gap=np.minimum(prices.alone, _GAP),
            widest_gap=_GAP,
            twice=_TWICE,
            trucks=float(self._trucks),
            crowding=_CROWDING * prices.slot,
        )

    def fill(self, walker: Walker, moves: int) -> None:
        """Give a new walker a plan that may be late and lack customers. Any thread may call this."""
        trips, customers = len(self._trips), len(self._menu.gap)
        choice = Choice(
            best=np.zeros(trips, bool),
            picked=np.zeros(trips, bool),
            served=np.zeros(customers, np.int64),
            owner=np.zeros(customers, np.int64),
            busy=np.zeros(SLOTS),
            log=np.zeros(2 * customers + 2, np.int64),
            gaps=np.zeros(customers + 1, np.int64),
            marks=np.zeros(2, np.int64),
        )
        KERNEL.load().pick_trips(walker.state, self._menu, choice, moves)
        picked = np.flatnonzero(choice.best)
        middles = (self._trips["leaves"] + self._trips["free"])[picked]
        _load(walker, self._deal(picked[np.argsort(middles, kind="stable")], walker.day.record["max_trips"]))

    def _deal(self, numbers: Any, max_trips: int) -> list[list[Any]]:
        """Each truck's trips, as their parcels. A trip takes the truck that is least late, and then least early."""
        trucks: list[list[Any]] = [[] for _ in range(self._trucks)]
        free, starts = np.full(self._trucks, -1.0), self._menu.starts
        for number in numbers[: self._trucks * max_trips]:
            truck = np.lexsort((-free, np.maximum(free - self._trips["leaves"][number], 0)))[0]
            trucks[truck].append(self._parcels[starts[number] : starts[number + 1]].tolist())
            free[truck] = self._trips["free"][number] if len(trucks[truck]) < max_trips else np.inf
        return trucks


def _offsets(sizes: Any) -> Any:
    return np.append(0, np.cumsum(sizes)).astype(np.uint32)


def _load(walker: Walker, trucks: list[list[Any]]) -> None:
    """Of a customer who comes twice, the first stop counts, or else the first courier whose period has room."""
    done: set[int] = set()

    def stops(parcels: list[Any]) -> list[int]:
        new = [customer for customer, pickup, _ in parcels if pickup == NONE and customer not in done]
        done.update(new)
        return new

    for trips in trucks:
        walker.add_truck(map(stops, trips))
    for customer, pickup, period in (parcel for trips in trucks for parcels in trips for parcel in parcels):
        if customer not in done and walker.state["price"][period] < np.inf:
            pickups = walker.day.record["customers"][customer]["pickups"]
            for record in pickups[pickups["place"] == pickup]:  # none, for a far pickup of a start plan
                walker.hire(customer, record, period)
                done.add(customer)
