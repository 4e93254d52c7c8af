"""What is possible at best: bounds that hold for every plan, and customers whom no plan can serve."""

import math

import numpy as np
from numpy.typing import NDArray

from .bill import bill_increments
from .fleet import TruckType
from .instance import Floats
from .limits import TOLERANCE
from .problem import Problem

Flags = NDArray[np.bool_]


def truck_windows(problem: Problem, kind: TruckType | None = None) -> tuple[Floats, Floats]:
    """The earliest and latest moment at which a truck can arrive at each place and still get home in time.

    They come from shortest paths, since by road the way through another stop may be quicker than the direct one. Here
    and below, `kind` may be left out where there is just one type of truck.
    """
    kind = kind or problem.truck_type
    home, drive, margin = kind.depot.place, problem.drive, problem.settings.margin
    earliest = kind.start + kind.pace * drive[home]
    latest = kind.end - margin - kind.pace * drive[:, home] - problem.service
    unsettled = _customers(problem)
    for _ in range(problem.customers):
        place = int(np.where(unsettled, earliest, np.inf).argmin())
        unsettled[place] = False
        departure = max(earliest[place], problem.ready[place]) + problem.service[place]
        np.minimum(earliest, departure + kind.pace * drive[place], out=earliest)
    unsettled = _customers(problem)
    for _ in range(problem.customers):
        place = int(np.where(unsettled, latest, -np.inf).argmax())
        unsettled[place] = False
        arrival = min(latest[place], problem.due[place])
        np.maximum(latest, arrival - kind.pace * drive[:, place] - problem.service, out=latest)
    return earliest, np.minimum(latest, problem.due)


def soonest_arrivals(problem: Problem, earliest: Floats, kind: TruckType | None = None) -> Floats:
    """`truck_windows`' earliest arrivals, for a truck that has waited for each place's own parcel."""
    if (problem.release == problem.opens).all():
        return earliest
    return np.maximum(earliest, problem.release + _quickest(problem.drive, problem.service, kind or problem.truck_type))


def possible_stops(problem: Problem, earliest: Floats, latest: Floats, kind: TruckType | None = None) -> Flags:
    """For each place, whether a truck might serve it, given `truck_windows`."""
    kind = kind or problem.truck_type
    soonest = soonest_arrivals(problem, earliest, kind)
    stops = np.maximum(soonest, problem.ready) <= latest + TOLERANCE
    stops &= soonest + problem.settings.margin <= problem.due + TOLERANCE
    stops &= _fits(problem, kind) & (problem.collect <= kind.capacity + TOLERANCE) & _customers(problem)
    if kind.max_shift is not None:
        stops &= _shortest_shifts(problem, kind) <= kind.max_shift + TOLERANCE
    return stops & (problem.settings.max_trucks != 0 and kind.count != 0)


def _customers(problem: Problem) -> Flags:
    return np.array([not problem.is_depot(place) for place in range(len(problem.demand))])


def _fits(problem: Problem, kind: TruckType) -> Flags:
    """For each place, whether its parcel may be on board a truck."""
    fits = (problem.demand <= kind.capacity + TOLERANCE) & (problem.volume <= (kind.volume or math.inf) + TOLERANCE)
    return fits & problem.may_carry(kind)


def first_handovers(problem: Problem) -> Floats:
    """(n + 1, n + 1): before this, a courier from the row's place would wait too long at the column's door."""
    wait = problem.settings.courier_wait if problem.settings.courier_parcels == 1 else None  # a longer ride comes later
    return np.broadcast_to(-np.inf, problem.distance.shape) if wait is None else problem.ready - problem.ride - wait


def possible_pickups(problem: Problem, earliest: Floats, stops: Flags, kind: TruckType | None = None) -> Flags:
    """Whether a courier might take the column's parcel from the row's place: a depot, or a stop of this type."""
    kind, open_periods = kind or problem.truck_type, _open_periods(problem)
    carried = (
        stops[:, None] & _fits(problem, kind) & (problem.demand[:, None] + problem.demand <= kind.capacity + TOLERANCE)
    )
    earliest, way = earliest.copy(), np.zeros_like(earliest)
    if (problem.release > problem.opens).any():
        way = _quickest(problem.drive, problem.service, kind)
    for depot in problem.depots:
        carried[depot.place] = np.isin(problem.origin, (-1, depot.place))
        earliest[depot.place], way[depot.place] = depot.opens, 0.0
    pickups = carried & (problem.distance <= problem.settings.courier_range + TOLERANCE) & problem.may_ride
    pickups &= problem.may_hand_over[:, None]
    starts, ends = np.append(problem.period_edges[open_periods], np.inf), problem.period_edges[open_periods + 1]
    for place, (row, first) in enumerate(zip(pickups, first_handovers(problem), strict=True)):
        there = np.maximum(np.maximum(earliest[place], problem.release + way[place]), first)
        handover = np.maximum(there, starts[np.searchsorted(ends, there - TOLERANCE)])
        row &= handover + problem.ride_times(place, slice(None)) <= problem.due + TOLERANCE
    np.fill_diagonal(pickups, False)
    return pickups & _customers(problem)


def out_of_reach(problem: Problem) -> dict[int, str]:
    """The customers whom neither a truck nor a courier can serve, each with the reason."""
    served, reach = ~_customers(problem), []
    for kind in problem.truck_types:
        earliest, latest = truck_windows(problem, kind)
        reach.append((kind, earliest, possible_stops(problem, earliest, latest, kind)))
        if (served := served | reach[-1][2]).all():
            return {}
    for kind, earliest, stops in reach:
        served |= possible_pickups(problem, earliest, stops, kind).any(axis=0)
    straight = problem.instance.distances is None and problem.settings.rounding == "none"
    if problem.settings.courier_parcels > 1 and not straight and len(_open_periods(problem)):
        served |= problem.may_ride  # the way through another door may be shorter
    reasons: dict[int, dict[str, list[str]]] = {customer: {} for customer in np.flatnonzero(~served).tolist()}
    for kind, earliest, _ in reach if reasons else ():
        soonest, shifts = soonest_arrivals(problem, earliest, kind), _shortest_shifts(problem, kind)
        for customer, types in reasons.items():
            types.setdefault(_why_no_truck(problem, kind, customer, soonest[customer], shifts[customer]), []).append(
                kind.name
            )
    return {
        customer: f"{_by_type(types)}, and {_why_no_courier(problem, customer)}" for customer, types in reasons.items()
    }


def _by_type(types: dict[str, list[str]]) -> str:
    """Join the reasons, each with the names of the types to which it applies, unless one applies to all."""
    if len(types) == 1:
        return next(iter(types))
    return "; ".join(f"for {', '.join(names)}, {reason}" for reason, names in types.items())


def unservable(problem: Problem) -> list[str]:
    """One sentence for each customer who is out of reach and may not be left out, and then the remedy."""
    if np.isfinite(problem.unserved_cost[problem.customer_places]).all():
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


def _quickest(drive: Floats, service: Floats, kind: TruckType) -> Floats:
    """The fewest minutes from a type's depot to each place, directly or by way of other stops."""
    minutes, unsettled = kind.pace * drive[kind.depot.place], np.arange(len(drive)) != kind.depot.place
    for _ in range(len(drive) - 1):
        place = int(np.where(unsettled, minutes, np.inf).argmin())
        unsettled[place] = False
        np.minimum(minutes, minutes[place] + service[place] + kind.pace * drive[place], out=minutes)
    return minutes


def _shortest_shifts(problem: Problem, kind: TruckType) -> Floats:
    there, back = (_quickest(drive, problem.service, kind) for drive in (problem.drive, problem.drive.T))
    return there + problem.service + back


def _why_no_truck(problem: Problem, kind: TruckType, customer: int, earliest: float, shift: float) -> str:
    moment = problem.instance.moment
    settings, due, release = problem.settings, problem.due[customer], problem.release[customer]
    if settings.max_trucks == 0 or kind.count == 0:
        return "no truck is allowed" if settings.max_trucks == 0 else "the fleet's count is 0"
    if lacking := problem.skills[customer] - kind.skills:
        return f"no truck has the skill {' and '.join(sorted(lacking))}"
    if problem.origin[customer] not in (-1, kind.depot.place):
        return f"no truck starts at {problem.describe(problem.origin[customer])}, which holds the goods"
    for what, load in (("demand", problem.demand[customer]), ("load to collect", problem.collect[customer])):
        if load > kind.capacity + TOLERANCE:
            return f"the {what} of {load:g} is too heavy for a capacity of {kind.capacity:g}"
    if problem.volume[customer] > (kind.volume or math.inf) + TOLERANCE:
        return f"the volume of {problem.volume[customer]:g} is too large for a truck that takes {kind.volume:g}"
    if problem.no_road is not None:
        missing = problem.no_road.astype(np.float64)
        there, back = (_quickest(legs, 0 * problem.service, kind) for legs in (missing, missing.T))
        if there[customer] or back[customer]:
            return f"no road leads {'there' if there[customer] else 'back from there'}"
    held = f", since the parcel cannot leave before {moment(release)}" if release > problem.opens else ""
    if problem.opens < release == problem.known[customer]:
        held = f", since the order is known only at {moment(release)}"
    held += f", and needs a margin of {settings.margin:g} minutes" if settings.margin else ""
    if earliest + settings.margin > due + TOLERANCE:
        soonest = moment(math.ceil(earliest - TOLERANCE)) if problem.instance.clock_times else f"{earliest:.2f}"
        return (
            f"the window is out of reach (it closes at {moment(due)}; "
            f"a truck is there at {soonest} at the earliest{held})"
        )
    if shift > (longest := kind.max_shift or math.inf) + TOLERANCE:
        return f"a truck needs {shift:.2f} minutes to serve it and return, but a shift has {longest:g}"
    ends = "the depot closes" if kind.end == kind.depot.closes else "its hours end"
    return f"the window is out of reach of a truck that is back when {ends} at {moment(kind.end)}{held}"


def _why_no_courier(problem: Problem, customer: int) -> str:
    settings = problem.settings
    if not settings.crowd:
        return "the crowd is switched off"
    if problem.trucks_only[customer]:
        return "the order is for trucks only"
    if lacking := problem.skills[customer].difference(settings.courier_skills or ()):
        return f"couriers lack the skill {' and '.join(sorted(lacking))}"
    if settings.courier_volume is not None and problem.volume[customer] > settings.courier_volume + TOLERANCE:
        return f"a courier takes a volume of no more than {settings.courier_volume:g}"
    if not problem.may_ride[customer]:
        return f"a courier takes no more than {settings.courier_capacity:g}"
    if settings.curve and not len(_open_periods(problem)):
        return "by the supply curve, no wage that may be posted attracts a courier"
    if not (problem.pools > 1).any() and settings.turnout == "exact":
        return "no period has a pool above 1"
    if not len(_open_periods(problem)):
        return f"the highest wage, {settings.max_wage:g}, attracts no courier"
    pickup = "pickup" if problem.may_hand_over.all() else "depot or handover place"
    return f"no courier can bring the parcel in time from a {pickup} within {settings.courier_range:g} km"
