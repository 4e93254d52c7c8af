"""Constraints on when trips and trucks set out: releases, and the length of a shift. None is in the paper."""

from pyomo.environ import ConcreteModel

from .network import Network, where
from .routing import Rows, link, links


def wait_for_releases(model: ConcreteModel, network: Network) -> Rows:
    """`loaded[i]` is when the parcels for stop i and the rest of its trip are released. The trip leaves no sooner."""
    release, drive = network.release, network.problem.drive
    for i in model.loaded:
        for j in where(network.pickups[i] & (release > release[i])):
            yield (i, j, "parcel"), model.loaded[i] >= release[i] + (release[j] - release[i]) * model.pickup[i, j]
        for j in where(network.legs[i]):
            if j and (ahead := release.max() - release[i]) > 0:
                yield (i, j, "onward"), model.loaded[i] >= model.loaded[j] - ahead * (1 - model.leg[i, j])
        if (early := release.max() + drive[0, i] - network.earliest_arrival[i]) > 0:
            not_first = early * (1 - model.begins_trip[i])
            yield (i, 0, "first"), model.arrival[i] >= model.loaded[i] + drive[0, i] - not_first


def begin_shifts(model: ConcreteModel, network: Network) -> Rows:
    """`shift_start[i]` is no later than the first departure of the truck that stops at i."""
    problem = network.problem
    if not problem.has_shifts:
        return
    for j in where(network.legs[0]):
        later = network.day + problem.drive[0, j] - network.earliest_arrival[j]
        yield (0, j), model.shift_start[j] <= model.arrival[j] - problem.drive[0, j] + later * (1 - model.leg[0, j])
    for i, j in links(network):
        yield (i, j), model.shift_start[j] <= model.shift_start[i] + network.day * (1 - sum(link(model, i, j)))
    for truck in problem.departed.trucks if problem.departed else ():
        if (first := truck.trips[0][0]) in model.shift_start:
            yield (first, 0), model.shift_start[first] <= truck.left[0] - problem.opens


def end_shifts(model: ConcreteModel, network: Network) -> Rows:
    """`shift[i]` is the shift of the truck whose last stop is i. Its upper bound is the longest that is allowed."""
    drive = network.problem.drive
    for i in model.shift:
        goes_on = (network.latest_departure[i] + drive[i, 0]) * (1 - model.leg[i, 0])
        yield i, model.shift[i] >= model.departure[i] + drive[i, 0] - model.shift_start[i] - goes_on
