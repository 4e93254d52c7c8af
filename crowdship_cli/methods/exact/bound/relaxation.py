"""The easier problem that the bound solves. Every plan fits it, at no greater cost.

Loads are rounded down to whole units, and a truck's return down to a grid of times. A trip may serve a customer twice
once it has left that customer's neighbourhood. A courier may be hired in any period up to the parcel's last.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....problem.instance import Floats
from ....problem.limits import TOLERANCE
from ..model.network import Network

Ints = NDArray[np.int64]

LOAD_UNITS = 200
TIME_STEPS = 256
NEIGHBOURS = 5


class Relaxation(NamedTuple):
    weight: Ints
    """(n + 1,): demands in whole units, each at least 1."""
    capacity: int
    drive: Floats
    service: Floats
    earliest_departure: Floats
    latest_arrival: Floats
    """With the checker's tolerance."""
    homeward: Floats
    """(n + 1,): the fewest minutes to the depot, by any road."""
    reload_time: float
    step: float
    """Minutes between two points of the grid."""
    neighbours: Ints
    """(n + 1, NEIGHBOURS): the stops that a trip remembers having made while it is at the row's, itself first."""
    slot: Ints
    """(n + 1, n + 1): where the column stands among the row's neighbours, or -1."""
    parcels: Ints
    """(n + 1, most): the customers that couriers can serve from the row's stop, the least urgent first, then 0s."""
    parcel_deadline: Floats
    """(n + 1, most): the truck's latest arrival for each of them, then minus infinity."""


class Tour(NamedTuple):
    """A trip of the relaxation, from one point of the grid to another."""

    stops: tuple[int, ...]
    parcels: tuple[int, ...]
    leaves: int
    returns: int


def relax(network: Network) -> Relaxation:
    problem = network.problem
    weight, capacity = _whole_loads(problem.demand, network.capacity)
    neighbours = _neighbours(problem.distance)
    slot = np.full(problem.distance.shape, -1)
    np.put_along_axis(slot, neighbours, np.arange(neighbours.shape[1]), axis=1)
    deadline = np.where(network.pickups, network.last_handover, -np.inf)
    parcels = np.argsort(-deadline, axis=1, kind="stable")[:, : network.pickups[1:].sum(axis=1).max()]
    deadline = np.take_along_axis(deadline, parcels, axis=1)
    return Relaxation(
        weight=weight,
        capacity=capacity,
        drive=np.ascontiguousarray(problem.drive, dtype=np.float64),
        service=problem.service,
        earliest_departure=network.earliest_departure,
        latest_arrival=network.latest_arrival + TOLERANCE,
        homeward=_homeward(problem.drive),
        reload_time=float(problem.settings.reload_time),
        step=max(network.day, 1.0) / TIME_STEPS,
        neighbours=neighbours,
        slot=slot,
        parcels=np.where(deadline > -np.inf, parcels, 0),
        parcel_deadline=deadline,
    )


def _whole_loads(demand: Floats, capacity: float) -> tuple[Ints, int]:
    """Units in which every trip that fits still fits. They lose nothing if the demands share a large enough divisor."""
    limit = capacity + 2 * TOLERANCE
    demand = np.minimum(demand, limit)
    choices = np.arange(LOAD_UNITS // 2, LOAD_UNITS + 1)
    weights = np.floor(demand * (choices[:, None] + 1e-4) / limit).astype(np.int64)
    best = int(np.argmax(weights.sum(axis=1) / choices))
    weight, units = weights[best], int(choices[best])
    divisor = max(int(np.gcd.reduce(weight)), 1)
    weight, units = weight // divisor, units // divisor
    weightless = int((weight[1:] == 0).sum())  # each gets one unit, and the truck room for them all
    return np.maximum(weight, 1), min(units + weightless, int(np.maximum(weight[1:], 1).sum()))


def _neighbours(distance: Floats) -> Ints:
    apart = distance + distance.T
    apart[:, 0] = np.inf
    np.fill_diagonal(apart, -1)
    return np.ascontiguousarray(np.argsort(apart, axis=1, kind="stable")[:, : min(NEIGHBOURS, len(distance) - 1)])


def _homeward(drive: Floats) -> Floats:
    minutes = drive[:, 0].copy()
    while not np.array_equal(shorter := (drive + minutes).min(axis=1), minutes):
        minutes = shorter
    return minutes
