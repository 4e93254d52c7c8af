"""The set-partitioning master LP, which picks among trips, and the Lagrangian bound that any of its duals give."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ....problem.instance import Floats
from ..model.network import Flags, Network, where
from ..pricing.completion_bounds import COUNTS, Prices
from ..pricing.relaxation import Ints, Relaxation, periods_in_one
from .best_known import MARGIN
from .features import Features
from .interior_point import solve_lp

Trips = tuple[Floats, sparse.csr_array, np.ndarray]
"""Some trips: their costs, a row of features for each, and for each a column of how often it serves each customer."""


@dataclass(frozen=True, eq=False)
class Row:
    """These amounts of these features add up to at least `need`."""

    features: Ints
    amounts: Floats
    need: float
    lasting: bool = False
    """Whether it is a branching row, which is never dropped, and not a cut."""


Triple = tuple[int, int, int]
"""At most one trip serves two of these customers: a subset-row cut (Jepsen and others 2008)."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Branch:
    """The plans of one node of the tree: those that use only the allowed features, and keep these rows."""

    allowed: Flags
    trucks: tuple[int, int]
    """The fewest and the most trucks."""
    rows: tuple[Row, ...] = ()
    triples: tuple[Triple, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Solution:
    value: float
    duals: Floats
    weights: Floats
    """How much of each trip the solution takes."""
    usage: Floats
    """How much of each feature the solution uses."""
    surplus: Floats
    """By how much the solution exceeds each of the branch's own rows and triples."""
    missed: float
    """The most by which a row is missed, since stabilisation holds its dual back."""


class SharedRows:
    """The rows and the columns that every branch has. The rows say, in this order, that

    - each customer is served exactly once;
    - a period has one courier of each rank at most;
    - in each block of the day, no more trips are under way than there are trucks;
    - driving, serving and reloading fit into the trucks' shifts;
    - the trucks make no more trips than they may.

    The columns are a truck; couriers from the depot; orders left out; and a courier who moves up to the next rank.
    """

    def __init__(self, network: Network, relaxation: Relaxation) -> None:
        self.network, self.features = network, Features(network, relaxation)
        features, problem = self.features, network.problem
        customers, truck = problem.customers, int(features.truck[0])
        ways = [np.r_[features.leg[:, j], features.pickup[:, j], features.left_out[j]] for j in range(1, customers + 1)]
        self.serving = features.rows(ways)
        ranks = features.by_rank[features.limited]
        self.rank_rows = slice(customers, customers + len(ranks))
        work = -features.minutes
        work[truck] += network.longest_shift
        timed = np.flatnonzero(features.possible * work)
        trips = min(problem.truck_type.max_trips or customers, customers)
        others = [
            *(([rank], [-1.0]) for rank in ranks),
            *(([block, truck], [-1.0, 1.0]) for block in features.busy),
            (timed, work[timed] * 50 / (network.longest_shift + problem.truck_type.reload_time)),
            (np.append(features.leg[0], truck), np.append(-np.ones(customers + 1), trips)),
        ]
        self.rows = sparse.vstack([self.serving, features.rows(*zip(*others, strict=True))], format="csr")
        self.needs = np.r_[np.ones(customers), -np.ones(len(ranks)), np.zeros(len(others) - len(ranks))]

        used, amounts, wages, most = zip(([truck], [1.0], 0, 0), *self._others(), strict=True)
        self.columns = features.rows(used, amounts)
        self.costs, self.most = self.columns @ features.cost + wages, np.array(most, dtype=float)
        lightest = np.cumsum(np.sort(np.where(network.pickups[1:], relaxation.weight, np.inf)), axis=1)
        self.most_parcels = int((lightest <= relaxation.capacity).sum(axis=1).max())
        """The most parcels that one stop could hand over."""

    def _others(self) -> list[tuple[list[int], list[float], float, int]]:
        """Each column's features, their amounts, its wage, and the most that a plan takes of it."""
        network, features, merged = self.network, self.features, periods_in_one(self.network)
        wages, by_rank, customers = features.wages, features.by_rank, network.problem.customers
        columns = [([features.left_out[j]], [1.0], 0.0, 1) for j in where(np.isfinite(network.unserved_cost))]
        for j in where(network.pickups[0]):
            hires = network.hires[j] & (network.period_starts <= network.last_handover[0, j])
            for period in np.unique(np.flatnonzero(hires[1:]) // merged):
                columns.append(([features.pickup[0, j], by_rank[period, 0]], [1.0, 1.0], wages[period, 0], 1))
        for period, rank in np.argwhere(features.limited[:, :-1] & np.isfinite(wages[:, 1:])):
            used = [number for number in by_rank[period, rank : rank + 2] if number >= 0]
            columns.append((used, [-1.0, 1.0][: len(used)], wages[period, rank + 1] - wages[period, rank], customers))
        return columns


class Master:
    """The LP of one branch. Its rows are the shared ones, the branch's, and the triples. `unit` scales its costs."""

    def __init__(self, shared: SharedRows, branch: Branch, unit: float) -> None:
        self.shared, self.branch, self.unit, features = shared, branch, unit, shared.features
        extra = features.rows([row.features for row in branch.rows], [row.amounts for row in branch.rows])
        self.by_feature = sparse.vstack([shared.rows, extra], format="csr").T.tocsr()
        self.linear = self.by_feature.shape[1]
        self.needs = np.r_[shared.needs, [row.need for row in branch.rows], -np.ones(len(branch.triples))]
        self.members = np.array(branch.triples, dtype=np.int64).reshape(-1, 3)
        usable = abs(shared.columns) @ ~branch.allowed == 0
        self.costs, self.most = shared.costs[usable], shared.most[usable]
        self.columns = shared.columns[usable]
        self.fixed = self.columns @ self.by_feature
        self.fixed.resize((len(self.costs), len(self.needs)))

    def reduced_costs(self, costs: Floats, trips: sparse.csr_array, served: np.ndarray, duals: Floats) -> Floats:
        """The reduced costs of some trips; infinite for those of no plan in the branch."""
        reduced = costs - trips @ np.where(self.branch.allowed, self.by_feature @ duals[: self.linear], -np.inf)
        return reduced + duals[self.linear :] @ self._pairs(served)

    def _pairs(self, served: np.ndarray) -> np.ndarray:
        """(triples, trips): each trip's coefficient in each subset-row cut."""
        return served[self.members - 1].sum(axis=1, dtype=np.int8) >> 1

    def solve(self, columns: Trips, pull: tuple[Floats, float], gap: float, fill: Callable[..., None]) -> Solution:
        """Solve with these trips. `pull` is the stability centre of the duals, and the proximal step."""
        (costs, trips, served), (centre, step), (fewest, most) = columns, pull, self.branch.trucks
        size, customers, skip = len(self.needs), self.shared.features.places - 1, int(fewest == most)
        entries = sparse.hstack([trips @ self.by_feature, sparse.csr_array(-self._pairs(served).T)], format="csr")
        surplus = -sparse.eye_array(size - customers, size, k=customers, format="csr")
        matrix = sparse.vstack([self.fixed[skip:], entries, surplus], format="csr").T
        cost = np.r_[self.costs[skip:], costs, np.zeros(size - customers)]
        needs, give = self.needs - fewest * self.fixed[[0]].toarray()[0], np.full(size, self.unit / step)
        if not skip:  # one more row, with a column for its slack, limits the further trucks
            limit = sparse.csc_array(([1 / (most - fewest), 1.0], ([0, 0], [0, len(cost)])))
            matrix.resize((size, len(cost) + 1))
            matrix = sparse.vstack([matrix, limit], format="csc")
            cost, needs, centre, give = np.r_[cost, 0], np.r_[needs, 1], np.r_[centre, 0], np.r_[give, 0]
        x, y = solve_lp(cost / self.unit, matrix, needs, (centre / self.unit, give), gap / self.unit, fill)

        others, weights, over = np.split(np.r_[np.zeros(skip), x], np.cumsum([len(self.costs), len(costs)]))
        others[0] += fewest
        value, over = needs @ y * self.unit + fewest * self.costs[0], over[: size - customers]
        y[customers:size] *= y[customers:size] > 0.02 * over  # a slack row's dual is noise that slows pricing
        return Solution(
            value=float(value),
            duals=self.feasible_duals(y[:size] * self.unit),
            weights=weights,
            usage=others @ self.columns + weights @ trips,
            surplus=over[len(self.shared.needs) - customers :],
            missed=float(np.abs(needs - matrix @ x).max()),
        )

    def feasible_duals(self, duals: Floats) -> Floats:
        """Nearby duals that a bound can rest on: of the right sign, and with no rank cheaper than the one before."""
        shared, features, duals = self.shared, self.shared.features, duals.copy()
        duals[features.places - 1 :] = np.maximum(duals[features.places - 1 :], 0)
        prices = np.minimum.accumulate(self._rank_prices(duals)[:, ::-1], axis=1)[:, ::-1]
        duals[shared.rank_rows] = np.maximum(prices[features.limited] - features.wages[features.limited], 0)
        return duals

    def _rank_prices(self, duals: Floats) -> Floats:
        prices = self.shared.features.wages.copy()
        prices[self.shared.features.limited] += duals[self.shared.rank_rows]
        return prices

    def prices(self, duals: Floats) -> Prices:
        features = self.shared.features
        net = np.where(self.branch.allowed, features.cost - self.by_feature @ duals[: self.linear], np.inf)
        couriers, prize = self._rank_prices(duals), -net[features.pickup]
        prize[0] = -np.inf
        pays = prize > couriers.min()
        most = min(int(pays.sum(axis=1).max()), self.shared.most_parcels)
        order = np.argsort(np.where(pays, -self.shared.network.last_handover, np.inf), axis=1, kind="stable")
        padded = np.pad(couriers, ((0, 0), (0, max(most, COUNTS))), constant_values=np.inf)
        penalties, triples = duals[self.linear :], np.zeros(features.places, np.int64)
        for bit in np.flatnonzero(penalties):
            triples[self.members[bit]] |= 1 << bit
        return Prices(
            leg=net[features.leg],
            parcel=prize,
            parcels=np.where(np.take_along_axis(pays, order, axis=1), order, 0),
            truck=(1 - features.elapsed) @ net[features.busy],
            couriers=np.ascontiguousarray(padded[:, : most + 1]),
            least=padded[:, : most + 1].min(axis=0),
            further=float(np.partition(padded.ravel(), COUNTS - 1)[COUNTS - 1]),
            triples=triples,
            penalties=penalties.copy(),
        )

    def bound(self, duals: Floats, saving: float) -> float:
        """The Lagrangian bound, given feasible duals and the most that a plan's trips can save at them."""
        reduced = self.costs - self.fixed @ duals
        trucks = min(reduced[0] * count for count in self.branch.trucks)
        bound = self.needs @ duals + trucks + np.minimum(reduced, 0) @ self.most - saving
        at_stake = np.abs(duals).sum() * self.shared.features.places
        return float(bound - MARGIN * abs(bound) - 1e-14 * at_stake)


def carried_over(duals: Floats, before: Branch, after: Branch) -> Floats:
    """One branch's duals, arranged for another's rows. A new row has the dual 0."""
    old: Sequence[Row | Triple] = (*before.rows, *before.triples)
    shared = len(duals) - len(old)
    known = dict(zip(old, duals[shared:], strict=True))
    new: Sequence[Row | Triple] = (*after.rows, *after.triples)
    return np.append(duals[:shared], [known.get(row, 0.0) for row in new])
