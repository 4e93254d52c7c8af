"""The linear program that picks among trips, for a given number of trucks. Every row is an "at least"."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, pairwise

import numpy as np
from highspy import HighsModelStatus
from scipy import sparse

from ....problem.instance import Floats
from ..model.network import Network, where
from ..model.solvers import new_highs
from .labelling import Prices
from .relaxation import TIME_STEPS, Tour

Column = tuple[float, float, Mapping[int, float]]
"""Its cost, its upper bound, and its coefficient in each row."""

_PRIMAL_SIMPLEX = 4
MOST_TOURS = 3000


class Master:
    """The rows say, in this order, that

    - each customer is served;
    - couriers are paid for in time: one row for each period that is the last to suit some parcel;
    - a truck is at the depot for each trip that leaves: one row for each point of the grid;
    - driving, serving and reloading fit into the trucks' days;
    - the trucks make no more trips than they may.
    """

    def __init__(self, network: Network) -> None:
        self.network, customers = network, network.problem.customers
        last_periods = (network.hires * np.arange(network.hires.shape[1])).max(axis=1)
        self.deadlines, deadline_of = np.unique(last_periods, return_inverse=True)
        self.wage_row = customers + deadline_of
        self.grid_row = customers + len(self.deadlines)
        self.work_row = self.grid_row + TIME_STEPS + 1
        self.trips_row = self.work_row + 1
        self.needs = (np.arange(self.trips_row + 1) < customers).astype(float)
        self.stand_in = _dearest_service(network)
        self.unit = self.stand_in / 1000
        self.negligible = 1e-6 * self.unit

        columns = [self._truck(), *self._couriers(), *self._waiting()]
        self.fixed_cost, self.fixed_upper, self.fixed = self._arrays(columns)
        self.highs = new_highs(threads=network.problem.settings.threads, simplex_strategy=_PRIMAL_SIMPLEX)
        self.highs.addRows(len(self.needs), self.needs, np.full(len(self.needs), np.inf), 0, [], [], [])
        self._add([*columns, *((self.stand_in, np.inf, {row: 1}) for row in range(customers))])
        self.first_rewind = self.highs.getNumCol()
        self._add([(0, np.inf, {row + 1: -1, row: 1}) for row in range(self.grid_row, self.work_row - 1)])
        self.first_tour = self.highs.getNumCol()
        self.tours: dict[Tour, None] = {}
        self.reduced_costs = np.zeros(0)

    def cut_day_into(self, blocks: int) -> None:
        """Let trucks go back in time within a block of the grid. Fewer blocks make a weaker but quicker bound."""
        steps = np.arange(TIME_STEPS, dtype=np.int32)
        upper = np.where((steps + 1) % (TIME_STEPS // blocks), np.inf, 0)
        self.highs.changeColsBounds(TIME_STEPS, self.first_rewind + steps, np.zeros(TIME_STEPS), upper)

    def solve(self, trucks: int) -> tuple[float, Floats] | None:
        """The least cost with the trips so far, and the price of each row. None if HiGHS fails on the LP."""
        if len(self.reduced_costs) > MOST_TOURS:
            self._drop_dearest()
        self.highs.changeColBounds(0, trucks, trucks)
        self.highs.run()
        if self.highs.getModelStatus() != HighsModelStatus.kOptimal:
            return None
        solution, cost = self.highs.getSolution(), self.highs.getObjectiveValue() * self.unit
        duals = np.maximum(np.array(solution.row_dual) * self.unit, 0)
        grid = duals[self.grid_row : self.work_row]
        grid[:] = np.minimum.accumulate(np.round(grid / self.unit, 7) * self.unit)
        self.reduced_costs = np.array(solution.col_dual)[self.first_tour :]
        return cost, duals

    def add(self, tours: list[Tour], duals: Floats) -> int:
        """Take those of the trips that are new, and count those that pay at these prices."""
        columns = {tour: self._trip(tour) for tour in tours if tour not in self.tours}
        self.tours |= dict.fromkeys(columns)
        cost, _, entries = self._add(list(columns.values()))
        return int((cost - duals @ entries < -self.negligible).sum())

    def prices(self, duals: Floats) -> Prices:
        network, problem = self.network, self.network.problem
        prize, minute = np.append(0.0, duals[: problem.customers]), duals[self.work_row]
        leg = problem.settings.distance_cost * problem.distance + minute * (problem.drive + problem.service) - prize
        leg[0] += minute * problem.settings.reload_time + duals[self.trips_row]
        allowed = network.legs.copy()
        allowed[:, 0] = True
        return Prices(
            leg=np.ascontiguousarray(np.where(allowed, leg, np.inf)),
            parcel=prize - duals[self.wage_row],
            truck=duals[self.grid_row : self.work_row].copy(),
        )

    def bounds(self, duals: Floats, saving: float) -> Floats:
        """The Lagrangian bound for 0, 1, 2, ... trucks. It holds for any prices, however roughly the LP was solved."""
        reduced = self.fixed_cost - duals @ self.fixed
        rest = self.needs @ duals + np.minimum(reduced[1:], 0) @ self.fixed_upper[1:] - saving
        return rest + reduced[0] * np.arange(self.network.most_trucks + 1)

    def _truck(self) -> Column:
        problem, settings = self.network.problem, self.network.problem.settings
        trips = min(settings.max_trips or problem.customers, problem.customers)
        rows = {self.grid_row: 1, self.work_row: self.network.day + settings.reload_time, self.trips_row: trips}
        return settings.fixed_cost, np.inf, rows

    def _couriers(self) -> Iterator[Column]:
        """Pickups at the depot; wage increments; and a courier who is paid for early, standing in for a later one."""
        network, customers = self.network, self.network.problem.customers
        for customer in where(network.pickups[0]):
            yield 0, 1, {customer - 1: 1, self.wage_row[customer]: -1}
        for row, (before, deadline) in enumerate(pairwise(self.deadlines), customers + 1):
            increments = np.concatenate([network.increments(period) for period in range(before + 1, deadline + 1)])
            for increment, count in zip(*np.unique(np.sort(increments)[:customers], return_counts=True), strict=True):
                yield increment, count, {row: 1}
            yield 0, customers, {row - 1: -1, row: 1}

    def _waiting(self) -> Iterator[Column]:
        for row in range(self.grid_row, self.work_row - 1):
            yield 0, self.network.most_trucks, {row: -1, row + 1: 1}

    def _trip(self, tour: Tour) -> Column:
        problem = self.network.problem
        legs = (0, *tour.stops), (*tour.stops, 0)
        work = (problem.drive[legs] + problem.service[list(legs[0])]).sum() + problem.settings.reload_time
        rows = Counter([*(customer - 1 for customer in tour.stops + tour.parcels), self.grid_row + tour.returns])
        rows.subtract([*self.wage_row[list(tour.parcels)].tolist(), self.grid_row + tour.leaves, self.trips_row])
        return problem.settings.distance_cost * problem.distance[legs].sum(), np.inf, {**rows, self.work_row: -work}

    def _arrays(self, columns: Sequence[Column]) -> tuple[Floats, Floats, sparse.csc_array]:
        starts = np.cumsum([0, *(len(rows) for *_, rows in columns)])
        indices = np.array([row for *_, rows in columns for row in rows], dtype=np.int32)
        values = np.array([value for *_, rows in columns for value in rows.values()], dtype=float)
        cost, upper = (np.array([column[part] for column in columns], dtype=float) for part in (0, 1))
        return cost, upper, sparse.csc_array((values, indices, starts), shape=(len(self.needs), len(columns)))

    def _add(self, columns: Sequence[Column]) -> tuple[Floats, Floats, sparse.csc_array]:
        cost, upper, entries = self._arrays(columns)
        zeros = np.zeros(len(columns))
        self.highs.addCols(
            len(cost), cost / self.unit, zeros, upper, entries.nnz, entries.indptr, entries.indices, entries.data
        )
        return cost, upper, entries

    def _drop_dearest(self) -> None:
        dropped = self.reduced_costs > max(np.median(self.reduced_costs), 1e-3)
        columns = (self.first_tour + np.flatnonzero(dropped)).astype(np.int32)
        self.highs.deleteCols(len(columns), columns)
        for tour in list(compress(self.tours, dropped)):
            del self.tours[tour]
        self.reduced_costs = self.reduced_costs[~dropped]


def _dearest_service(network: Network) -> float:
    """A generous price for leaving a customer out. Too low a one would weaken the bound, but never falsify it."""
    problem, settings = network.problem, network.problem.settings
    round_trip = float((problem.distance[0] + problem.distance[:, 0]).max())
    return 2 * (settings.fixed_cost + settings.distance_cost * round_trip + settings.delta)
