"""A day that is under way: what has left the depot is the only choice that remains for its customers."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ....problem.departed import Departed
from ....problem.instance import Floats
from ....problem.plan import Plan
from ....problem.problem import Problem
from .network import Network


def releases(problem: Problem) -> Floats:
    """When each parcel may leave the depot. One that has left on a truck did so no sooner than its trip."""
    release = problem.release.copy()
    for truck in problem.departed.trucks if problem.departed else ():
        for trip, left in zip(truck.trips, truck.left, strict=True):
            release[list(trip)] = np.maximum(release[list(trip)], left)
    return release


def with_departures_fixed(network: Network, departed: Departed) -> Network:
    """The network without any leg, pickup or hire that would change the past."""
    gone = Plan(departed.trucks).stops
    ridden = [courier.customer for courier in departed.couriers]
    legs, reloads, pickups, hires = map(np.ones_like, (network.legs, network.reloads, network.pickups, network.hires))
    for ways in (legs, reloads):
        ways[:, gone + ridden] = ways[ridden] = False
    for truck in departed.trucks:
        day = [stop for trip in truck.trips for stop in trip]
        legs[day[:-1]] = reloads[day[:-1]] = legs[day[-1], 1:] = False
        legs[0, day[0]] = True
        for leg in (leg for trip in truck.trips for leg in pairwise(trip)):
            legs[leg] = True
        for before, after in pairwise(truck.trips):
            reloads[before[-1], after[0]] = True

    pickups[gone + ridden] = pickups[:, gone + ridden] = hires[ridden] = False
    hires[:, 1:] &= network.problem.period_edges[:-1] >= departed.now
    for customer, period in departed.periods.items():
        hires[customer, period] = True
    for courier in departed.couriers:
        pickups[courier.pickup, courier.customer] = hires[courier.customer, courier.period] = True

    stops, prices = network.stops.copy(), network.unserved_cost.copy()
    stops[ridden], prices[gone + ridden] = False, np.inf
    pickups, hires = pickups & network.pickups, hires & network.hires
    return replace(
        network,
        stops=stops,
        legs=legs & network.legs,
        reloads=reloads & network.reloads,
        pickups=pickups & hires.any(axis=1),
        hires=hires & (pickups.sum(axis=0) > 0)[:, None],
        unserved_cost=prices,
    )
