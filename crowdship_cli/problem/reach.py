"""What is possible at best: bounds that hold for every plan, and customers whom no plan can serve."""

import numpy as np
from numpy.typing import NDArray

from .instance import Floats
from .limits import TOLERANCE
from .problem import Problem


def truck_windows(problem: Problem) -> tuple[Floats, Floats]:
    """The earliest and latest moment at which any truck can arrive at each place and still get home in time.

    They come from shortest paths, since by road the way through another stop may be quicker than the direct one.
    """
    places = problem.customers + 1
    earliest, latest = problem.opens + problem.drive[0], problem.closes - problem.drive[:, 0] - problem.service
    unsettled = np.arange(places) > 0
    for _ in range(problem.customers):
        place = int(np.where(unsettled, earliest, np.inf).argmin())
        unsettled[place] = False
        departure = max(earliest[place], problem.ready[place]) + problem.service[place]
        np.minimum(earliest, departure + problem.drive[place], out=earliest)
    unsettled = np.arange(places) > 0
    for _ in range(problem.customers):
        place = int(np.where(unsettled, latest, -np.inf).argmax())
        unsettled[place] = False
        arrival = min(latest[place], problem.due[place])
        np.maximum(latest, arrival - problem.drive[:, place] - problem.service, out=latest)
    return earliest, np.minimum(latest, problem.due)


def possible_stops(problem: Problem, earliest: Floats, latest: Floats) -> NDArray[np.bool_]:
    """(n + 1,): the customers whom a truck might serve, given `truck_windows`."""
    stops = np.maximum(earliest, problem.ready) <= latest + TOLERANCE
    stops &= problem.demand <= problem.capacity + TOLERANCE
    stops[0] = False
    return stops & (problem.settings.max_trucks != 0)


def possible_pickups(problem: Problem, earliest: Floats, stops: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """(n + 1, n + 1): whether a courier might take the column's parcel from the row's place."""
    open_periods = np.flatnonzero(problem.pools > 1)
    if not problem.settings.crowd or not len(open_periods):
        return np.zeros_like(problem.distance, dtype=np.bool_)
    starts = np.append(problem.period_edges[open_periods], np.inf)
    first_open = np.searchsorted(problem.period_edges[open_periods + 1], earliest - TOLERANCE)
    handover = np.maximum(earliest, starts[first_open])
    pickups = problem.distance <= problem.settings.courier_range + TOLERANCE
    pickups &= handover[:, None] + problem.ride <= problem.due + TOLERANCE
    pickups[1:] &= stops[1:, None] & (problem.demand[1:, None] + problem.demand <= problem.capacity + TOLERANCE)
    pickups[:, 0] = False
    np.fill_diagonal(pickups, False)
    return pickups


def unservable(problem: Problem) -> list[str]:
    """One sentence for each customer whom neither a truck nor a courier can serve."""
    earliest, latest = truck_windows(problem)
    stops = possible_stops(problem, earliest, latest)
    if stops[1:].all():
        return []
    served = stops | possible_pickups(problem, earliest, stops).any(axis=0)
    return [
        f"{problem.instance.describe(customer)} cannot be served: "
        f"{_why_no_truck(problem, customer, earliest[customer])}, and {_why_no_courier(problem)}"
        for customer in range(1, problem.customers + 1)
        if not served[customer]
    ]


def _why_no_truck(problem: Problem, customer: int, earliest: float) -> str:
    if problem.settings.max_trucks == 0:
        return "no truck is allowed"
    if problem.demand[customer] > problem.capacity + TOLERANCE:
        return f"the demand of {problem.demand[customer]:g} is too heavy for a capacity of {problem.capacity:g}"
    due, closes = (problem.instance.with_clock(time, f"{time:g}") for time in (problem.due[customer], problem.closes))
    if earliest > problem.due[customer] + TOLERANCE:
        soonest = problem.instance.with_clock(earliest, f"{earliest:.2f}")
        return f"the window is out of reach (it closes at {due}; a truck is there at {soonest} at the earliest)"
    return f"the window is out of reach of a truck that is back when the depot closes at {closes}"


def _why_no_courier(problem: Problem) -> str:
    if not problem.settings.crowd:
        return "the crowd is switched off"
    if not (problem.pools > 1).any():
        return "no period has a pool above 1"
    return f"no courier can bring the parcel in time from a pickup within {problem.settings.courier_range:g} km"
