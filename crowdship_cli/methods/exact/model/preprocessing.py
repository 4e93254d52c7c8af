"""Preprocessing: from a problem to its network, without the arcs that windows, loads and rules forbid."""

import math

import numpy as np

from ....problem import reach
from ....problem.errors import InputError
from ....problem.instance import Floats
from ....problem.limits import TOLERANCE
from ....problem.problem import Problem
from . import under_way
from .network import Network

MAX_VARIABLES = 500_000
MAX_MILP_CUSTOMERS = 1_000


def build_network(problem: Problem) -> Network:
    """Build the network, with no appeal to the triangle inequality. Raises `InputError` if the model is too large."""
    if problem.customers > MAX_MILP_CUSTOMERS:
        raise _too_large(problem, f"{problem.customers:,} customers", MAX_MILP_CUSTOMERS)
    network = _network(problem)
    if problem.departed:
        network = under_way.with_departures_fixed(network, problem.departed)
    if (variables := _count_variables(network)) > MAX_VARIABLES:
        raise _too_large(problem, f"about {variables:,} variables", MAX_VARIABLES)
    return network


def _network(problem: Problem) -> Network:
    settings, truck, drive, opens = problem.settings, problem.truck_type, problem.drive, problem.opens
    slack = TOLERANCE + 16 * math.ulp(max(abs(opens), abs(problem.closes)))
    earliest, latest = reach.truck_windows(problem)
    stops = reach.possible_stops(problem, earliest, latest)
    pickups = reach.possible_pickups(problem, earliest, stops)
    earliest = reach.soonest_arrivals(problem, earliest) - opens
    ready, due, release = problem.ready - opens, problem.due - opens + slack, under_way.releases(problem) - opens
    start, day = truck.start - opens, truck.end - opens + slack
    latest = np.maximum(latest - opens + slack, np.maximum(earliest, ready))  # moves only a place that is no stop
    departure = np.maximum(earliest, ready) + problem.service
    earliest[0], departure[0] = 0.0, start

    places = np.append(True, stops[1:])
    pairs = places[:, None] & places & ~np.eye(len(places), dtype=np.bool_)
    legs = pairs & (departure[:, None] + drive <= latest)
    legs &= problem.demand[:, None] + problem.demand <= truck.capacity + TOLERANCE
    reload_minutes = drive[:, :1] + truck.reload_time + drive[0]
    reloads = pairs & (departure[:, None] + reload_minutes <= latest) & (truck.max_trips != 1)
    reloads[0] = reloads[:, 0] = False

    starts, ends = np.append(0.0, problem.period_edges[:-1] - opens), problem.period_edges - opens + slack
    first = np.maximum(np.maximum(earliest[:, None], release), reach.first_handovers(problem) - opens)
    first, last = np.where(pickups, first, np.inf), np.where(pickups, due - problem.ride, -np.inf)
    hires = (ends >= first.min(axis=0)[:, None]) & (starts <= last.max(axis=0)[:, None])
    hires &= np.append(False, _most_parcels(problem) > 0)
    must_leave = np.where(legs, latest - drive, -np.inf).max(axis=1)
    may_stay = np.maximum(latest + problem.service + settings.handover_time * pickups.sum(axis=1), last.max(axis=1))
    return Network(
        problem=problem,
        day=day,
        capacity=min(truck.capacity, float(problem.demand.sum())) * (1 + 1e-14) + TOLERANCE,
        most_trucks=min(most for most in (int(stops.sum()), truck.count, settings.max_trucks) if most is not None),
        longest_shift=min(day - start, (truck.max_shift or math.inf) + slack),
        release=np.maximum(release, start),
        unserved_cost=problem.unserved_cost,
        period_starts=starts,
        period_ends=ends,
        first_handover=first,
        last_handover=last,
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


def _most_parcels(problem: Problem) -> Floats:
    return np.array([len(problem.increments(period + 1)) for period in range(problem.periods)])


def _count_variables(network: Network) -> int:
    increments = np.minimum(network.hires.sum(axis=0)[1:], _most_parcels(network.problem)).sum()
    choices = 2 * network.legs.sum() + network.reloads.sum() + network.pickups.sum() + network.hires.sum()
    return int(choices + increments + 6 * network.problem.customers)


def _too_large(problem: Problem, size: str, limit: int) -> InputError:
    return InputError(
        f"{problem.instance.name}: the MILP would have {size}, and the limit is {limit:,}; "
        "use --method ialns, or make the model smaller with --customers or a longer --period-length"
    )
