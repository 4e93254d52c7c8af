"""Separation of rounded capacity cuts and subset-row cuts: every plan keeps them, and the LP's solution does not."""

import numpy as np

from ....problem.instance import Floats
from ..model.network import Flags
from .master_lp import Row, SharedRows, Triple

_MIN_VIOLATION = 0.05
_WORK = 2 * 10**9
"""Limits the size of the sets beyond some 200 customers, since each step multiplies matrices."""


def capacity_cuts(shared: SharedRows, usage: Floats, most: int) -> list[Row]:
    """Violated capacity cuts: enough whole trips enter a set of customers for the parcels that no courier brings in.

    The sets are grown greedily from each customer, by whoever is most closely tied to them.
    """
    features, demand, capacity = shared.features, shared.network.problem.demand, shared.network.capacity
    legs, pickups = usage[features.leg], usage[features.pickup]
    places = len(demand)
    ties = legs + pickups * demand / capacity
    ties += ties.T
    found: dict[bytes, tuple[float, Flags]] = {}
    stops = legs.sum(axis=0)
    for aversion in (stops * (1 - demand / capacity), stops):
        inside = np.eye(places)[1:]
        for _ in range(min(places - 1, _WORK // places**3)):
            need, spares = _trips_needed(inside * demand, capacity)
            entering = ((1 - inside) @ legs * inside).sum(axis=1)
            violation = need - entering - (((1 - inside) @ pickups + usage[features.left_out]) * spares).sum(axis=1)
            for seed in np.flatnonzero(violation > _MIN_VIOLATION):
                found[inside[seed].tobytes()] = violation[seed], inside[seed] > 0
            gain = np.where(inside, -np.inf, inside @ ties - aversion)
            inside[np.arange(places - 1), 1 + gain[:, 1:].argmax(axis=1)] = 1
    chosen: list[Flags] = []
    for _, members in sorted(found.values(), key=lambda cut: -cut[0]):
        if len(chosen) < most and all((members & other).sum() < 0.8 * (members | other).sum() for other in chosen):
            chosen.append(members)
    return [capacity_cut(shared, members) for members in chosen]


def capacity_cut(shared: SharedRows, inside: Flags) -> Row:
    features, network = shared.features, shared.network
    need, spares = _trips_needed((inside * network.problem.demand)[None], network.capacity)
    amounts = np.zeros(features.size)
    amounts[features.leg[~inside]] = inside
    amounts[features.pickup[~inside]] = amounts[features.left_out] = spares[0]
    used = np.flatnonzero(amounts * features.possible)
    return Row(used, amounts[used], float(need[0]))


def _trips_needed(demands: Floats, capacity: float) -> tuple[Floats, Floats]:
    """For each row of demands: the trips that carry them, and the most that taking each one away can spare.

    This is mixed-integer rounding. A last trip that would be nearly empty is not counted.
    """
    loads = demands / capacity
    total = loads.sum(axis=1)
    trips = np.maximum(np.ceil(total - 1e-3), 0)
    last = np.clip(total - trips + 1 - 1e-9, 1e-4, 1)
    return trips, loads // 1 + np.minimum(loads % 1 / last[:, None], 1)


def subset_row_cuts(served: Floats, weights: Floats, most: int) -> list[Triple]:
    """The triples with the most violated cuts, with no customer in more than two. `served` is (trips, customers)."""
    serves = np.minimum(served, 1)
    both = (serves.T * weights) @ serves
    found = []
    for first in range(len(both)):
        near = first + 1 + np.flatnonzero(both[first, first + 1 :] > 0.01)
        some = serves[serves[:, first] > 0][:, near]
        all_three = (some.T * weights[serves[:, first] > 0]) @ some
        trips = both[first, near][:, None] + both[first, near] + both[np.ix_(near, near)] - 2 * all_three
        for second, third in np.argwhere(np.triu(trips, 1) > 1 + 2 * _MIN_VIOLATION):
            found.append((trips[second, third], (first + 1, int(near[second]) + 1, int(near[third]) + 1)))
    chosen: list[Triple] = []
    uses = np.zeros(len(both) + 1)
    for _, triple in sorted(found, reverse=True):
        if len(chosen) < most and uses[list(triple)].max() < 2:
            chosen.append(triple)
            uses[list(triple)] += 1
    return chosen
