"""What a column of the LP uses: legs, pickups, couriers, a truck's time. Nearly every row is linear in these."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse

from ....problem.instance import Floats
from ..model.network import Network
from ..pricing.relaxation import Ints, Relaxation, RelaxedTrip, periods_in_one

BLOCKS = 50
"""The day is cut into so many blocks, in each of which the master LP counts the trips that are under way."""


class Features:
    """Gives each feature an index and a cost. A courier's rank says whether they are a period's first, second, ..."""

    def __init__(self, network: Network, relaxation: Relaxation) -> None:
        problem, settings, truck = network.problem, network.problem.settings, network.problem.truck_type
        self.places, cells = problem.customers + 1, len(relaxation.cell_starts)
        self.wages = _increments(network)
        """(periods, ranks): what the courier of each rank adds to the bill; infinite where there is none."""
        self.limited = _limited(self.wages, problem.customers)
        """(periods, ranks): the ranks that are features, and have a row. The others are too dear to need one."""
        blocks = min(BLOCKS, cells - 1)
        edges = np.linspace(0, cells - 1, blocks + 1).round()
        self.elapsed = np.clip((np.arange(cells)[:, None] - edges[:-1]) / np.diff(edges), 0, 1)
        """(cells, blocks): the share of each block that has passed when a cell begins."""

        self.size = 0
        self.leg, self.pickup = self._number(self.places, self.places), self._number(self.places, self.places)
        self.left_out, self.busy, self.truck = self._number(self.places), self._number(blocks), self._number(1)
        self.by_rank = np.full(self.wages.shape, -1)
        self.by_rank[self.limited] = self._number(int(self.limited.sum()))

        self.minutes = np.zeros(self.size)
        """The least that each feature adds to a shift. Each trip counts a reload, and each truck takes one off."""
        self.minutes[self.leg] = problem.drive + problem.service
        self.minutes[self.leg[0]] += truck.reload_time
        self.minutes[self.pickup[1:]] = settings.handover_time
        self.minutes[self.truck] = -truck.reload_time
        self.cost = truck.hourly_cost / 60 * self.minutes
        self.cost[self.leg] += truck.distance_cost * problem.distance
        self.cost[self.pickup] += settings.courier_distance_cost * problem.distance
        self.cost[self.truck] += truck.fixed_cost
        self.cost[self.left_out] = np.nan_to_num(network.unserved_cost, posinf=0)

        self.possible = np.ones(self.size, dtype=np.bool_)
        self.possible[self.leg], self.possible[self.pickup] = network.legs, network.pickups
        self.possible[self.leg[0]] |= network.reloads.any(axis=0)
        self.possible[self.leg[:, 0]] |= network.reloads.any(axis=1)
        self.possible[self.left_out] = np.isfinite(network.unserved_cost)

    def _number(self, *shape: int) -> Ints:
        first, self.size = self.size, self.size + int(np.prod(shape))
        return np.arange(first, self.size).reshape(shape)

    def of_trips(self, trips: Sequence[RelaxedTrip]) -> tuple[Floats, sparse.csr_array]:
        """The cost of each trip, and a row with its features."""
        places, pickup = self.places, int(self.pickup[0, 0])
        used, wages = [], []
        for trip in trips:
            ways = [i * places + j for i, j in pairwise((0, *trip.stops, 0))]
            ways += [pickup + i * places + j for i, some in zip(trip.stops, trip.parcels, strict=True) for j in some]
            used.append(ways + [rank for hire in trip.hires if (rank := self.by_rank[hire]) >= 0])
            wages.append(sum(self.wages[hire] for hire in trip.hires))
        busy = self.elapsed[[trip.returns for trip in trips]] - self.elapsed[[trip.leaves for trip in trips]]
        row, block = np.nonzero(busy)
        rows = self.rows(used) + sparse.csr_array((busy[row, block], (row, self.busy[block])), (len(used), self.size))
        return rows @ self.cost + wages, rows

    def rows(self, used: Sequence[Sequence[int] | Ints], amounts: Sequence[Floats] | None = None) -> sparse.csr_array:
        """A row for each list of features, with 1 for each unless amounts are given."""
        starts = np.cumsum([0, *map(len, used)])
        indices = np.concatenate([[], *used]).astype(np.int32)
        data = np.ones(len(indices)) if amounts is None else np.concatenate([[], *amounts])
        rows = sparse.csr_array((data, indices, starts), shape=(len(used), self.size))
        rows.sum_duplicates()
        return rows


def _increments(network: Network) -> Floats:
    """The increments of each period's greatest convex bill below the real one. Merged periods share theirs."""
    problem, merged = network.problem, periods_in_one(network)
    each = [_convex(network.increments(period + 1)) for period in range(problem.periods)]
    pooled = [
        np.sort(np.concatenate(each[at : at + merged]))[: problem.customers] for at in range(0, len(each), merged)
    ]
    table = np.full((len(pooled), max(map(len, pooled)) + 1), np.inf)
    for row, increments in zip(table, pooled, strict=True):
        row[: len(increments)] = increments
    return table


def _convex(increments: Floats) -> Floats:
    """The slopes of a bill's lower convex hull, which are the isotonic regression of its increments."""
    if (np.diff(increments) >= 0).all():
        return increments
    from scipy.optimize import isotonic_regression

    return isotonic_regression(increments).x


def _limited(wages: Floats, customers: int) -> np.ndarray:
    """Mark the cheapest ranks, enough for every customer, and each period's first."""
    periods, ranks = np.nonzero(np.isfinite(wages))
    cheapest = np.lexsort((ranks, wages[periods, ranks]))[: max(customers, len(wages))]
    limited = np.zeros(wages.shape, dtype=np.bool_)
    limited[periods[cheapest], ranks[cheapest]] = True
    limited[:, 0] = np.isfinite(wages[:, 0])
    return limited
