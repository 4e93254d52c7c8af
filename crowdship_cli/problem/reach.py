"""What is possible at best: bounds that hold for every plan, and customers whom no plan can serve."""

import math

import numpy as np
from numpy.typing import NDArray

from .bill import bill_increments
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


def soonest_arrivals(problem: Problem, earliest: Floats) -> Floats:
    """`truck_windows`' earliest arrivals, for a truck that has waited for each place's own parcel."""
    if (problem.release == problem.opens).all():
        return earliest
    return np.maximum(earliest, problem.release + _quickest(problem.drive, problem.service))


def possible_stops(problem: Problem, earliest: Floats, latest: Floats) -> NDArray[np.bool_]:
    """(n + 1,): the customers whom a truck might serve, given `truck_windows`."""
    stops = np.maximum(soonest_arrivals(problem, earliest), problem.ready) <= latest + TOLERANCE
    stops &= problem.demand <= problem.capacity + TOLERANCE
    if (longest := max(kind.max_shift or math.inf for kind in problem.truck_types)) < math.inf:
        stops &= _shortest_shifts(problem) <= longest + TOLERANCE
    stops[0] = False
    return stops & (problem.settings.max_trucks != 0)


def first_handovers(problem: Problem) -> Floats:
    """(n + 1, n + 1): before this, a courier from the row's place would wait too long at the column's door."""
    wait = problem.settings.courier_wait
    return np.broadcast_to(-np.inf, problem.distance.shape) if wait is None else problem.ready - problem.ride - wait


def possible_pickups(problem: Problem, earliest: Floats, stops: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """(n + 1, n + 1): whether a courier might take the column's parcel from the row's place."""
    open_periods = _open_periods(problem)
    pickups = (problem.distance <= problem.settings.courier_range + TOLERANCE) & problem.may_ride
    pickups[1:] &= stops[1:, None] & (problem.demand[1:, None] + problem.demand <= problem.capacity + TOLERANCE)
    starts, ends = np.append(problem.period_edges[open_periods], np.inf), problem.period_edges[open_periods + 1]
    way = np.zeros_like(earliest)
    if (problem.release > problem.opens).any():
        way = _quickest(problem.drive, problem.service)
    for place, (row, first) in enumerate(zip(pickups, first_handovers(problem), strict=True)):
        there = np.maximum(np.maximum(earliest[place], problem.release + way[place]), first)
        handover = np.maximum(there, starts[np.searchsorted(ends, there - TOLERANCE)])
        row &= handover + problem.ride_times(place, slice(None)) <= problem.due + TOLERANCE
    pickups[:, 0] = False
    np.fill_diagonal(pickups, False)
    return pickups


def out_of_reach(problem: Problem) -> dict[int, str]:
    """The customers whom neither a truck nor a courier can serve, each with the reason."""
    earliest, latest = truck_windows(problem)
    stops = possible_stops(problem, earliest, latest)
    if stops[1:].all():
        return {}
    served = stops | possible_pickups(problem, earliest, stops).any(axis=0)
    soonest, shifts = soonest_arrivals(problem, earliest), _shortest_shifts(problem)
    return {
        customer: f"{_why_no_truck(problem, customer, soonest[customer], shifts[customer])}, "
        f"and {_why_no_courier(problem, customer)}"
        for customer in range(1, problem.customers + 1)
        if not served[customer]
    }


def unservable(problem: Problem) -> list[str]:
    """One sentence for each customer who is out of reach and may not be left out, and then the remedy."""
    if np.isfinite(problem.unserved_cost[1:]).all():
        return []
    reasons = [
        f"{problem.describe(customer)} cannot be served: {reason}"
        for customer, reason in out_of_reach(problem).items()
        if problem.unserved_cost[customer] == np.inf
    ]
    if reasons:
        reasons[-1] += ". With --unserved-cost PRICE, the day is planned without such orders."
    return reasons


def _open_periods(problem: Problem) -> NDArray[np.intp]:
    """The periods, counted from 0, that can take a parcel."""
    if problem.settings.turnout == "random":
        return np.arange(problem.periods)
    takes = {pool: len(bill_increments(pool, problem.settings, 1)) for pool in set(problem.pools.tolist())}
    return np.flatnonzero([takes[pool] for pool in problem.pools.tolist()])


def _quickest(drive: Floats, service: Floats) -> Floats:
    """The fewest minutes from the depot to each place, directly or by way of other stops."""
    minutes, unsettled = drive[0].copy(), np.arange(len(drive)) > 0
    for _ in range(len(drive) - 1):
        place = int(np.where(unsettled, minutes, np.inf).argmin())
        unsettled[place] = False
        np.minimum(minutes, minutes[place] + service[place] + drive[place], out=minutes)
    return minutes


def _shortest_shifts(problem: Problem) -> Floats:
    return _quickest(problem.drive, problem.service) + problem.service + _quickest(problem.drive.T, problem.service)


def _why_no_truck(problem: Problem, customer: int, earliest: float, shift: float) -> str:
    moment = problem.instance.moment
    settings, due, release = problem.settings, problem.due[customer], problem.release[customer]
    if settings.max_trucks == 0:
        return "no truck is allowed"
    if problem.demand[customer] > problem.capacity + TOLERANCE:
        return f"the demand of {problem.demand[customer]:g} is too heavy for a capacity of {problem.capacity:g}"
    if problem.no_road is not None:
        missing = problem.no_road.astype(np.float64)
        there, back = (_quickest(legs, 0 * problem.service) for legs in (missing, missing.T))
        if there[customer] or back[customer]:
            return f"no road leads {'there' if there[customer] else 'back from there'}"
    held = f", since the parcel cannot leave before {moment(release)}" if release > problem.opens else ""
    if earliest > due + TOLERANCE:
        soonest = moment(math.ceil(earliest - TOLERANCE)) if problem.instance.clock_times else f"{earliest:.2f}"
        return (
            f"the window is out of reach (it closes at {moment(due)}; "
            f"a truck is there at {soonest} at the earliest{held})"
        )
    if shift > (longest := problem.truck_type.max_shift or math.inf) + TOLERANCE:
        return f"a truck needs {shift:.2f} minutes to serve it and return, but a shift has {longest:g}"
    return f"the window is out of reach of a truck that is back when the depot closes at {moment(problem.closes)}{held}"


def _why_no_courier(problem: Problem, customer: int) -> str:
    settings = problem.settings
    if not settings.crowd:
        return "the crowd is switched off"
    if problem.trucks_only[customer]:
        return "the order is for trucks only"
    if not problem.may_ride[customer]:
        return f"a courier takes no more than {settings.courier_capacity:g}"
    if not (problem.pools > 1).any() and settings.turnout == "exact":
        return "no period has a pool above 1"
    if not len(_open_periods(problem)):
        return f"the highest wage, {settings.max_wage:g}, attracts no courier"
    return f"no courier can bring the parcel in time from a pickup within {settings.courier_range:g} km"
