"""The master LP: the linear relaxation of set partitioning over the pooled trips, which gives their reduced costs.

Its rows are the customers; for each type, the trucks that it takes to drive the trips in each interval of the day, to
keep `max_trips` and to keep `max_shift`; and the couriers hired in each interval.
Money is in customers' costs.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from ..bridge.compilation import KERNEL
from ..bridge.packed_day import PackedDay
from ..bridge.scales import Scales
from ..kernel.core.layout import COURIER, INTERVALS, NEAR_DEPOTS, NO_TRUCK
from ..kernel.set_partitioning.augmented_lagrangian import Program
from .trip_pool import TripPool

_ROWS = INTERVALS + 2
"""How many rows each type of truck has."""
_OVERTIME = 4.0
"""The price of working time that the fleet does not have, in multiples of its natural one."""


@dataclass(frozen=True)
class Duals:
    cost: float
    """The LP's optimal value, in the problem's money and without the trucks' fixed cost."""
    reduced_cost: Any
    """For each trip, its cost less the dual prices of its customers, its time and its couriers."""
    alone: Any
    """For each customer, the least reduced cost without a trip: by courier from the depot, or not served."""
    interval: float
    """The natural price of one truck for one interval."""


class MasterLP:
    def __init__(self, day: PackedDay, scales: Scales, *, raced: bool = True) -> None:
        """Unless the fleet's size is `raced`, a mixed fleet's trip that takes a whole truck bears its fixed cost."""
        alone = (day.types["max_trips"] == 1) & day.is_mixed & (not raced)
        self._truck_cost = np.zeros(NO_TRUCK + 1)
        self._truck_cost[: len(alone)] = day.types["fixed_cost"] * alone
        self._day, self._money, self._customers = day, scales.money, day.problem.customers
        self._interval_price = float(1 / (day.record["intervals_per_minute"] * scales.minutes))
        self._fleet_rows = self._customers + np.arange(len(day.types) * _ROWS)
        self._hiring_rows = self._fleet_rows[-1] + 1 + np.arange(day.problem.periods) * INTERVALS // day.problem.periods
        """The row in which each period's couriers are counted."""
        self._height = self._customers + len(self._fleet_rows) + INTERVALS
        self._others, self._other_cost, self._other_most = self._other_columns()
        entries = self._others[: self._customers].tocoo()
        self._lone_ways = entries.row[entries.data > 0], entries.col[entries.data > 0]
        """The customers, and the other columns that serve them."""

    def solve(self, trip_pool: TripPool, trucks: Any) -> Duals:
        """`trucks` says how many there are of each type."""
        trips, count = trip_pool.trips, len(trip_pool.trips)
        ranks = (trips["rank"] + self._truck_cost[trips["type"]]) / self._money
        matrix = sparse.hstack([self._trip_columns(trip_pool), self._others], format="csc")
        other_cost = np.where(np.isinf(self._other_cost), 2 * ranks.max() + 1, self._other_cost)
        cost = np.append((trips["cost"] + self._truck_cost[trips["type"]]) / self._money, other_cost)
        totals, price, taken = np.zeros(self._height), np.zeros(self._height), np.zeros(len(cost))
        totals[: self._customers], totals[self._fleet_rows] = 1, np.repeat(trucks, _ROWS)
        price[: self._customers] = ranks.sum() / len(trip_pool.parcels)
        program = Program(
            starts=matrix.indptr.astype(np.uint32),
            rows=matrix.indices.astype(np.uint32),
            values=matrix.data,
            cost=cost,
            most=np.append(np.full(count, np.inf), self._other_most),
            taken=taken,
            price=price,
            pull=totals.copy(),
            lowest=np.zeros(self._height),
            shortlist=np.zeros(len(cost), np.uint32),
        )
        KERNEL.load().solve_lp(program)
        reduced_cost = cost - matrix.T @ price
        value = float((reduced_cost * taken).sum() + (price * totals).sum())  # steadier than the cost of what is taken
        return Duals(value * self._money, reduced_cost[:count], self._alone(reduced_cost[count:]), self._interval_price)

    def _alone(self, other_reduced_cost: Any) -> Any:
        (customers, columns), alone = self._lone_ways, np.full(self._customers, np.inf)
        np.minimum.at(alone, customers, other_reduced_cost[columns])
        return np.maximum(alone, 0)

    def _trip_columns(self, trip_pool: TripPool) -> Any:
        parcels, needs = trip_pool.parcels, self._trucks_needed(trip_pool.trips)
        owners, rides = np.repeat(np.arange(len(needs)), trip_pool.trips["size"]), parcels["kind"] == COURIER
        trips, rows = np.nonzero(needs > 0)
        return self._matrix(
            len(needs),
            (parcels["customer"] - 1, owners, 1.0),
            (self._fleet_rows[trip_pool.trips["type"][trips] * _ROWS + rows], trips, needs[trips, rows]),
            (self._hiring_rows[parcels["period"][rides]], owners[rides], 1.0),
        )

    def _trucks_needed(self, trips: Any) -> Any:
        """The share of a truck that each trip takes in each of the fleet's rows."""
        types, intervals, driven = self._day.types, np.arange(INTERVALS), trips["type"] != NO_TRUCK
        record = {field: types[field][trips["type"] * driven] for field in ("max_trips", "max_shift", "reload_time")}
        leaves, free = trips["leaves"][:, None], trips["free"][:, None]
        under_way = np.minimum(free, intervals + 1) - np.maximum(leaves, intervals)
        of_trips = driven * (record["max_trips"] < self._customers) / record["max_trips"]
        shift = (record["max_shift"] + record["reload_time"]) * self._day.record["intervals_per_minute"]
        needs = np.column_stack([under_way, of_trips, (trips["free"] - trips["leaves"]) / shift])
        if self._day.is_mixed:  # a trip that takes a whole truck has just the one row
            needs[record["max_trips"] == 1] *= np.arange(_ROWS) == INTERVALS
        return needs

    def _other_columns(self) -> tuple[Any, Any, Any]:
        """The columns other than trips, their costs and their upper bounds. A cost of inf marks a last resort."""
        problem, everyone = self._day.problem, np.arange(self._customers)
        wants = self._day.record["customers"][1 : self._customers + 1]
        hiring_rows, first_periods = np.unique(self._hiring_rows, return_index=True)
        edges = problem.opens + self._day.record["period_length"] * np.append(first_periods, problem.periods)
        customers, numbers = np.nonzero(np.arange(NEAR_DEPOTS) < wants["depot_count"][:, None])
        depot = wants["depots"][customers, numbers]
        in_time = (depot["earliest"][:, None] <= edges[1:]) & (depot["deadline"][:, None] >= edges[:-1])
        riders, intervals = np.nonzero(in_time)
        overtime = np.tile(
            _OVERTIME * self._interval_price * np.append(np.ones(INTERVALS), [INTERVALS, INTERVALS]),
            len(self._day.types),
        )
        groups = [  # the row, the value in it, the cost, and how often
            (customers[riders], 1.0, depot["pay"][riders] / self._money, np.inf),  # couriers from the depot
            (everyone, 1.0, wants["unserved_cost"] / self._money, np.inf),  # not served
            (everyone, -1.0, 0.0, np.inf),  # served again
            (self._fleet_rows, 1.0, 0.0, np.inf),  # idle trucks
            (self._fleet_rows, -1.0, overtime, np.inf),
            (hiring_rows, -1.0, np.inf, np.inf),  # more couriers than there are
            *((row, -1.0, *self._wages(row)) for row in hiring_rows),
        ]
        rows, values, cost, most = _end_to_end(*groups)
        hirings = hiring_rows[intervals], np.arange(len(riders)), 1.0
        return self._matrix(len(rows), (rows, np.arange(len(rows)), values), hirings), cost, most

    def _wages(self, row: int) -> tuple[Any, Any]:
        """What a courier can add to the bills of an interval's periods, and how many can be had for that."""
        periods = (np.flatnonzero(self._hiring_rows == row) + 1).tolist()
        bills = [self._day.problem.increments(period) for period in periods]
        wages, counts = np.unique(np.sort(np.concatenate(bills))[: self._customers], return_counts=True)
        return wages / self._money, counts

    def _matrix(self, width: int, *entries: tuple[Any, Any, Any]) -> Any:
        rows, columns, values = _end_to_end(*entries)
        return sparse.csc_array((values, (rows, columns)), shape=(self._height, width))


def _end_to_end(*groups: tuple[Any, ...]) -> list[Any]:
    """One array for each field of the groups. Within a group, a single number stands for all its members."""
    return list(map(np.concatenate, zip(*(np.broadcast_arrays(*group) for group in groups), strict=True)))
