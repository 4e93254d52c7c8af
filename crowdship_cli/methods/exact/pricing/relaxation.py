"""The relaxation in which trips are priced. Every plan fits it, at no greater cost.

Loads are rounded down to whole units. A trip leaves at the start of a cell of the day, and its truck is free again
from the start of the cell in which it returns. A parcel that is in time when the truck arrives may take any period
that the stop's service spans. A trip may serve a customer again once it has forgotten them.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....problem.instance import Floats
from ....problem.limits import TOLERANCE
from ..model.network import Network

Ints = NDArray[np.int64]

LOAD_UNITS = 200
CELLS = 200
"""The day is cut into about so many cells, and into fewer on large problems."""
EPSILON = 1e-12
"""This share of a cell keeps rounding from putting a cell's start into the cell before."""
PERIODS = 128
"""More periods than this are merged."""
LONG_TRIP = 25
"""If a truck holds more than so many average parcels, the day limits a trip more than its load does."""


class Relaxation(NamedTuple):
    """Times are those of the `Network`. Periods are counted from 0 here."""

    weight: Ints
    """(n + 1,): demands in whole units. Each is at least 1, or else all are 0 and so is the capacity."""
    capacity: int
    drive: Floats
    service: Floats
    handover_time: float
    reload_time: float
    release: Floats
    earliest_arrival: Floats
    latest_arrival: Floats
    earliest_departure: Floats
    latest_departure: Floats
    first_handover: Floats
    last_handover: Floats
    period_starts: Floats
    step: float
    """Minutes in a cell."""
    shift: float
    """Cells begin this much late, so that the last moment of a period is not in the first cell of the next."""
    cell_starts: Floats
    first_period: Ints
    """(cells,): the first period that has not ended when the cell begins, or the number of periods."""
    last_period: Ints
    """(cells,): the last period that has begun when the cell begins."""


class RelaxedTrip(NamedTuple):
    """A trip of the relaxation, from one cell to another."""

    stops: tuple[int, ...]
    parcels: tuple[tuple[int, ...], ...]
    """For each stop, the parcels that couriers take there."""
    hires: tuple[tuple[int, int], ...]
    """For each parcel a period, and how many of the same stop's parcels take that period before it."""
    leaves: int
    returns: int


def relax(network: Network) -> Relaxation:
    problem, merged = network.problem, periods_in_one(network)
    length = merged * float(problem.period_edges[1] - problem.period_edges[0])
    wanted = max(network.day, TOLERANCE) / np.clip(CELLS * 120 / problem.customers, CELLS / 4, CELLS)
    step = length / round(length / wanted) if length > wanted else wanted
    shift = 2 * (network.period_ends[0] + TOLERANCE) + EPSILON * network.day
    cell_starts = np.append(0.0, shift + step * np.arange(1, math.ceil(network.day / step) + 1))
    starts = network.period_starts[1::merged].copy()
    ends = np.append(network.period_ends[merged:-1:merged], network.period_ends[-1])

    weight, capacity = _whole_loads(problem.demand, network.capacity)
    takes_a_cell = (problem.service[:, None] + problem.drive)[1:, 1:][network.legs[1:, 1:]] > 1.01 * step + shift
    if problem.customers * network.capacity > LONG_TRIP * problem.demand.sum() and takes_a_cell.all():
        weight, capacity = 0 * weight, 0
    return Relaxation(
        weight=weight,
        capacity=capacity,
        drive=np.ascontiguousarray(problem.drive, dtype=np.float64),
        service=problem.service,
        handover_time=float(problem.settings.handover_time),
        reload_time=float(problem.truck_type.reload_time),
        release=network.release,
        earliest_arrival=network.earliest_arrival,
        latest_arrival=network.latest_arrival + shift,
        earliest_departure=network.earliest_departure,
        latest_departure=network.latest_departure + shift,
        first_handover=np.ascontiguousarray(network.first_handover),
        last_handover=np.ascontiguousarray(network.last_handover + shift),
        period_starts=starts,
        step=float(step),
        shift=float(shift),
        cell_starts=cell_starts,
        first_period=np.searchsorted(ends, cell_starts),
        last_period=np.searchsorted(starts, cell_starts, side="right") - 1,
    )


def periods_in_one(network: Network) -> int:
    """How many of the problem's periods make one of the relaxation's."""
    return math.ceil(network.problem.periods / PERIODS)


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
