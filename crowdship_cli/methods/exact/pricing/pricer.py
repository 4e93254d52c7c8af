"""Runs the labelling: from duals to the trips of negative reduced cost, and to the most that a plan could save."""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....problem.instance import Floats
from .completion_bounds import COUNTS, BoundTables, Prices
from .intrinsics import LANES
from .labelling import CHOICE, FINISH, Search
from .labels import BEAM, BUCKET, DOMINATOR, LABEL, SIDES, STATE, Labels
from .ng_routes import NgNeighbours
from .relaxation import EPSILON, Relaxation, RelaxedTrip

MAX_LABELS = 3_000_000
"""The most labels that are held at one time."""
_LOAD_CLASSES, _MEMORY_CLASSES, _DAY_PARTS, _KINDS = 10, 3, 16, 3
_DOMINATORS = 10_000
"""The most labels that a stop stores for tests of dominance, over all loads."""
_TABLE_SIZE = 40_000_000
"""Layers of ng-memory are left out of the completion bounds to keep a table within so many entries."""
EVERY_LABEL = 2**40
"""A width of beam that drops no label, and so makes the search exact."""
_SINGLE_ROUNDING = 4e-6
"""The share of the prices at stake by which the tables may be too high: some 60 roundings, all of them upwards."""


class Code(NamedTuple):
    """The compiled functions that Python calls."""

    fill_wages: Callable[..., None]
    fill_completion_bounds: Callable[..., None]
    make_labels: Callable[..., None]
    fill_normal: Callable[..., None]


@dataclass(frozen=True)
class PricedTrips:
    trips: list[RelaxedTrip]
    """The trips that were found, the cheapest first."""
    found: Floats
    """For each load: the least cost, or 0, of the trips with no more than it that the search came upon."""
    floors: Floats
    """For each load: a lower bound on the reduced cost of every trip with no more than it."""
    labels: int


class Pricer:
    """Solves the pricing problem. `set_prices` comes before any number of searches at those prices."""

    def __init__(self, relaxation: Relaxation, code: Code) -> None:
        self.relaxation, self.code = relaxation, code
        places, cells = len(relaxation.weight), len(relaxation.cell_starts)
        self.neighbours = NgNeighbours(places)
        loads = relaxation.capacity + 1
        self.labels = Labels(
            state=np.zeros(1, STATE),
            all=np.zeros(MAX_LABELS, LABEL),
            handed=np.zeros(12 * MAX_LABELS, np.int16),
            queues=np.zeros((cells, places, len(SIDES)), np.int32),
            beams=np.zeros((cells, places, len(SIDES), min(_LOAD_CLASSES, loads), _MEMORY_CLASSES), BEAM),
            dominators=np.zeros(
                (places, len(SIDES), loads, min(_DOMINATORS * 100 // max(places, 100) // loads, 400)), DOMINATOR
            ),
            buckets=np.zeros((places, len(SIDES), loads), BUCKET),
            batch=np.zeros(MAX_LABELS, np.int32),
            direct=np.full((cells, places), np.inf),
        )
        self.work = Search(
            choices=np.zeros(places + 3, CHOICE),
            chosen=np.zeros(places, np.int64),
            by_load=np.zeros(loads),
            finishes=np.zeros((places, _DAY_PARTS, _KINDS), FINISH),
        )

    def set_prices(self, prices: Prices, bits: int = 0) -> None:
        """Fill the completion bounds. Each bit of ng-memory nearly doubles that work, and makes them prune more."""
        relaxation, (periods, counts), places = self.relaxation, prices.couriers.shape, len(prices.leg)
        cells, rooms = len(relaxation.cell_starts), (relaxation.capacity // LANES + 1) * LANES
        bits = min(bits, max(_TABLE_SIZE // (cells * places * rooms), 1).bit_length() - 1)
        margin, most = (relaxation.weight.max() // LANES + 1) * LANES, np.count_nonzero(prices.parcels, axis=1).max()
        gain = np.maximum(np.maximum(-prices.leg.min(axis=0), prices.parcel.max(axis=0) - prices.least[0]), 0)
        rate = np.median(gain / np.maximum(relaxation.weight, 1))
        self.prices = prices
        self.tables = BoundTables(
            memory=self.neighbours.memory(gain - rate * relaxation.weight, bits),
            wages=np.full((periods, max(counts, COUNTS), periods), np.inf),
            cheaper=np.full((periods, max(counts, COUNTS), periods), periods),
            arriving=np.full((cells, places, 1 << bits, rooms), np.inf, np.float32),
            leaving=np.full((cells, places, 1 << bits, rooms), np.inf, np.float32),
            delay=np.zeros((cells + 1, places)),
            handing=np.full((most + 1, COUNTS, 1 << bits, margin + rooms), np.inf, np.float32),
        )
        self.code.fill_wages(prices, self.tables)
        self.code.fill_completion_bounds(self.relaxation, prices, self.tables)
        prizes = np.maximum(np.maximum(-prices.leg.min(axis=0), prices.parcel.max(axis=0)), 0)
        self.slack = _SINGLE_ROUNDING * (
            prices.truck[0] + prizes.sum() - min(float(self.tables.arriving[:, :, 0].min()), 0)
        )
        self._set_out()

    def search(
        self, width: int, most: int, cutoff: float = 0.0, cutoff_share: float = 0.0, labels: int = EVERY_LABEL
    ) -> PricedTrips:
        """Find up to `most` trips below the cutoff, with `width` labels in each beam and `labels` in all."""
        work, state = self.work, self.labels.state[0]
        self.labels.beams["size"] = self.labels.buckets["size"] = work.by_load[:] = 0
        self.labels.buckets["cheapest"] = work.finishes["cost"] = np.inf
        state["cutoff"] = state["ceiling"] = cutoff
        state["cutoff_share"], state["slack"], state["width"], state["most"] = cutoff_share, self.slack, width, labels
        state["lost"] = state["made"] = state["free"] = state["handed"] = 0
        state["used"] = 1
        self.code.make_labels(self.relaxation, self.prices, self.tables, self.labels, work)
        finishes = work.finishes[work.finishes["cost"] < np.inf]
        finishes = finishes[np.argsort(finishes["cost"], kind="stable")[:most]]
        found = np.minimum.accumulate(work.by_load)
        floors = np.maximum(np.minimum(found, min(state["cutoff"], state["lost"])), self.floors)
        return PricedTrips(
            [self._trace(last) for last in finishes["label"].tolist()], found, floors, int(state["made"])
        )

    def saving(self, floors: Floats, most_trips: int) -> float:
        """The most that a plan's trips can save, given a search's floors and that they carry each parcel once."""
        floor, weight = float(floors[-1]), self.relaxation.weight[1:]
        if not self.relaxation.capacity:
            return -floor * most_trips
        loads = np.arange(weight.min(), len(floors))
        # Each trip saves at most `fixed` plus a rate for each unit of its load.
        fixed = np.linspace(0, -floor, 9)
        rate = np.maximum((-floors[loads] - fixed[:, None]) / loads, 0).max(axis=1, initial=0)
        return float((fixed * most_trips + rate * weight.sum()).min())

    def _set_out(self) -> None:
        """Fill `direct`, and `floors`: for each load, the least that a trip with no more can cost by the tables."""
        relaxation, prices, direct = self.relaxation, self.prices, self.labels.direct
        times = np.maximum(relaxation.cell_starts[:, None] + relaxation.drive[0], relaxation.earliest_arrival)
        arrivals = self._cells(times), np.broadcast_to(np.arange(len(prices.leg)), times.shape)
        first = np.where(times <= relaxation.latest_arrival, prices.truck[:, None] + prices.leg[0], np.inf)
        costs = np.full(direct.shape, np.inf)
        np.minimum.at(costs, arrivals, first)
        trips = costs[..., None].astype(np.float32) + self.tables.arriving[:, :, 0, : relaxation.capacity + 1]
        self.floors = np.minimum(trips.min(axis=(0, 1)).astype(float) - self.slack, 0)
        if not relaxation.release.any():
            direct[1:] = np.minimum.accumulate(costs)[:-1]

    def _cells(self, times: Floats | float) -> np.ndarray:
        relaxation = self.relaxation
        cells = np.maximum(times - relaxation.shift, 0) * (1 / relaxation.step) + EPSILON
        return np.minimum(cells, len(relaxation.cell_starts) - 1).astype(np.int64)

    def _trace(self, last: int) -> RelaxedTrip:
        """Follow a label's parents back to the depot: for each stop, its steps of handing over and then its arrival."""
        relaxation, labels = self.relaxation, self.labels.all
        stops: list[int] = []
        parcels: list[tuple[int, ...]] = []
        hires: list[tuple[int, int]] = []
        handed: list[int] = []
        label = labels[last]
        back = label["time"] + relaxation.drive[label["place"], 0] + relaxation.reload_time
        while stop := int(label["place"]):
            parent, at, count, period = labels[label["parent"]], label["parcels"], int(label["count"]), label["period"]
            stayed = parent["open"] > 0
            if count:
                handed += self.labels.handed[at : at + count].tolist()
                first = period if stayed else relaxation.first_period[self._cells(parent["time"])]
                hires += self._hires(first, period, count)
            if not stayed:
                stops.append(stop)
                parcels.append(tuple(sorted(handed)))
                handed, parent = [], labels[parent["parent"]]
            label = parent
        return RelaxedTrip(
            tuple(stops[::-1]), tuple(parcels[::-1]), tuple(hires), int(label["period"]), int(self._cells(back))
        )

    def _hires(self, first: int, last: int, count: int) -> Iterator[tuple[int, int]]:
        prices = self.prices.couriers[first : last + 1, :count].tolist()
        offers = [(price, rank, at) for at, row in enumerate(prices, int(first)) for rank, price in enumerate(row)]
        return ((period, rank) for _, rank, period in heapq.nsmallest(count, offers))
