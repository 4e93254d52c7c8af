"""The legs, pickups and periods that some plan might use. The model has no variable for any other."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ....problem.errors import InputError
from ....problem.instance import Floats
from ....problem.limits import TOLERANCE
from ....problem.problem import Problem
from ....problem.reach import possible_pickups, possible_stops, truck_windows

Flags = NDArray[np.bool_]

MAX_VARIABLES = 500_000
MAX_MILP_CUSTOMERS = 1_000
BOUND_FROM_CUSTOMERS = 13
"""Below this the solver is quick by itself, and column generation is not worth loading."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Network:
    """Times are minutes after the depot opens, which keeps the numbers small. Periods are counted from 1."""

    problem: Problem
    day: float
    capacity: float
    """No more than the total demand."""
    most_trucks: int
    due: Floats
    period_edges: Floats
    earliest_arrival: Floats
    latest_arrival: Floats
    earliest_departure: Floats
    latest_departure: Floats
    stops: Flags
    """(n + 1,)"""
    legs: Flags
    """(n + 1, n + 1): from row to column. A leg from the depot begins a truck's day, and one to the depot ends it."""
    reloads: Flags
    """(n + 1, n + 1): from row to column by way of the depot."""
    reload_minutes: Floats
    pickups: Flags
    """(n + 1, n + 1): a courier takes the column's parcel from the row's place."""
    hires: Flags
    """(n + 1, periods + 1): the row's courier is hired in the column's period."""

    @property
    def periods(self) -> list[int]:
        """Those in which someone might be hired."""
        return where(self.hires.sum(axis=0) > 0)

    @property
    def within_reach(self) -> list[int]:
        """The customers whom a courier might serve."""
        return where(self.hires.sum(axis=1) > 0)

    def increments(self, period: int) -> Floats:
        """What the first, second, ... courier adds to a period's bill."""
        problem = self.problem
        return problem.increments(period)[: int(self.hires[:, period].sum())]


def build_network(problem: Problem) -> Network:
    """Rule out what windows, loads and the range forbid, with no appeal to the triangle inequality.

    Raises `InputError` if the model would be too large.
    """
    if problem.customers > MAX_MILP_CUSTOMERS:
        raise _too_large(problem, f"{problem.customers:,} customers", MAX_MILP_CUSTOMERS)
    settings, drive = problem.settings, problem.drive
    earliest, latest = truck_windows(problem)
    stops = possible_stops(problem, earliest, latest)
    pickups = possible_pickups(problem, earliest, stops)
    earliest, latest, ready, due, edges = (
        times - problem.opens for times in (earliest, latest, problem.ready, problem.due, problem.period_edges)
    )
    day = float(due[0])
    latest = np.maximum(latest, np.maximum(earliest, ready))  # moves only a place that is a stop by rounding, or none
    departure = np.maximum(earliest, ready) + problem.service
    earliest[0] = departure[0] = 0.0

    places = np.append(True, stops[1:])
    pairs = places[:, None] & places & ~np.eye(len(places), dtype=np.bool_)
    legs = pairs & (departure[:, None] + drive <= latest + TOLERANCE)
    legs &= problem.demand[:, None] + problem.demand <= problem.capacity + TOLERANCE
    reload_minutes = drive[:, :1] + settings.reload_time + drive[0]
    reloads = pairs & (departure[:, None] + reload_minutes <= latest + TOLERANCE) & (settings.max_trips != 1)
    reloads[0] = reloads[:, 0] = False

    last_handover = np.where(pickups, due - problem.ride, -np.inf)
    hires = _hires(problem, edges, np.where(pickups, earliest[:, None], np.inf).min(axis=0), last_handover.max(axis=0))
    must_leave = np.where(legs, latest - drive, -np.inf).max(axis=1)
    may_stay = np.maximum(latest + problem.service, last_handover.max(axis=1))
    network = Network(
        problem=problem,
        day=day,
        capacity=min(problem.capacity, float(problem.demand.sum())),
        most_trucks=min(int(stops.sum()), problem.customers if settings.max_trucks is None else settings.max_trucks),
        due=due,
        period_edges=edges,
        earliest_arrival=earliest,
        latest_arrival=latest,
        earliest_departure=departure,
        latest_departure=np.maximum(departure, np.minimum(np.maximum(must_leave, day - drive[:, 0]), may_stay)),
        stops=stops,
        legs=legs,
        reloads=reloads,
        reload_minutes=reload_minutes,
        pickups=pickups & hires.any(axis=1),
        hires=hires,
    )
    if (variables := _count_variables(network)) > MAX_VARIABLES:
        raise _too_large(problem, f"about {variables:,} variables", MAX_VARIABLES)
    return network


def _hires(problem: Problem, edges: Floats, first_handover: Floats, last_handover: Floats) -> Flags:
    overlaps = (edges[1:] >= first_handover[:, None] - TOLERANCE) & (edges[:-1] <= last_handover[:, None] + TOLERANCE)
    return np.pad(overlaps & (problem.pools > 1), ((0, 0), (1, 0)))


def _count_variables(network: Network) -> int:
    increments = np.minimum(network.hires.sum(axis=0)[1:], network.problem.pools).sum()
    choices = 2 * network.legs.sum() + network.reloads.sum() + network.pickups.sum() + network.hires.sum()
    return int(choices + increments + 6 * network.problem.customers)


def _too_large(problem: Problem, size: str, limit: int) -> InputError:
    return InputError(
        f"{problem.instance.name}: the MILP would have {size}, and the limit is {limit:,}; "
        "use --method ialns, or make the model smaller with --customers or a longer --period-length"
    )


def where(flags: Flags) -> list[int]:
    """The indices that are set, as plain numbers."""
    return np.flatnonzero(flags).tolist()


def pairs(flags: Flags) -> list[tuple[int, int]]:
    """The (row, column) pairs that are set, as plain numbers."""
    return [(row, column) for row, column in np.argwhere(flags).tolist()]
