"""Constraints on who goes where with what. Each family yields its rows as (index, constraint)."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from pyomo.environ import ConcreteModel

from .network import Network, pairs, where

Rows = Iterator[tuple[Any, Any]]

_INSTANT = 1e-4
"""The share of the day below which a solver might take a leg's duration for zero."""


def serve_each_customer(model: ConcreteModel, network: Network) -> Rows:
    """Eq. 6: by a truck, by a courier or, at a price, not at all. A pickup beyond Eq. 20 has no variable."""
    for j in model.stop:
        yield j, model.stop[j] + sum(model.pickup[i, j] for i in where(network.pickups[:, j])) + left_out(model, j) == 1


def enter_stops(model: ConcreteModel, network: Network) -> Rows:
    """Eq. 7: a truck comes to a stop from another stop or from the depot."""
    for j in where(network.stops):
        yield j, model.begins_trip[j] + sum(model.leg[i, j] for i in where(network.legs[:, j]) if i) == model.stop[j]


def leave_stops(model: ConcreteModel, network: Network) -> Rows:
    """Eq. 7: a truck goes on from a stop to another stop or to the depot."""
    for i in where(network.stops):
        yield i, model.ends_trip[i] + sum(model.leg[i, j] for j in where(network.legs[i]) if j) == model.stop[i]


def begin_trips(model: ConcreteModel, network: Network) -> Rows:
    """Eq. 7: a trip is its truck's first, or follows a reload."""
    for j in where(network.stops):
        first = model.leg[0, j] if network.legs[0, j] else 0
        yield j, model.begins_trip[j] == first + sum(model.reload[i, j] for i in where(network.reloads[:, j]))


def end_trips(model: ConcreteModel, network: Network) -> Rows:
    """Eqs. 7 and 8: a trip is its truck's last, or a reload follows it."""
    for i in where(network.stops):
        last = model.leg[i, 0] if network.legs[i, 0] else 0
        yield i, model.ends_trip[i] == last + sum(model.reload[i, j] for j in where(network.reloads[i]))


def count_trucks_and_trips(model: ConcreteModel, network: Network) -> Rows:
    """The totals, as variables that a solver can branch on. No stop is made without a truck."""
    yield "trucks", model.trucks == sum(model.leg[0, j] for j in where(network.legs[0]))
    yield "trips", model.trips == sum(model.begins_trip.values())
    for i in where(network.stops):
        yield f"stop_{i}", model.stop[i] <= model.trucks


def limit_trips(model: ConcreteModel, network: Network) -> Rows:
    """Not in the paper: a truck's trip number rises with each reload, up to `max_trips`."""
    most = network.problem.truck_type.max_trips
    if most is None or not 1 < most < network.stops.sum():
        return
    yield (0, 0), model.trips <= most * model.trucks
    for i, j in links(network):
        leg, reload = link(model, i, j)
        yield (i, j), model.trip_number[j] >= model.trip_number[i] + reload - (most - 1) * (1 - leg - reload)


def forbid_instant_loops(model: ConcreteModel, network: Network) -> Rows:
    """Not in the paper: times rule out a loop that no truck drives only if the loop takes time."""
    problem, stops = network.problem, int(network.stops.sum())
    minutes = problem.service[:, None] + np.minimum(problem.drive, network.reload_minutes)
    for i, j in links(network):
        if minutes[i, j] <= _INSTANT * max(network.day, 1):
            yield (i, j), model.position[j] >= model.position[i] + 1 - stops * (1 - sum(link(model, i, j)))


def unload_at_stops(model: ConcreteModel, network: Network) -> Rows:
    """Eqs. 17 and 18, as a flow: a stop takes its own parcel off the truck, and those of its couriers."""
    demand = network.problem.demand
    for i in where(network.stops):
        brought = model.on_board[0, i] + sum(model.on_board[h, i] for h in where(network.legs[:, i]) if h)
        taken_on = sum(model.on_board[i, j] for j in where(network.legs[i]) if j)
        handed_over = sum(demand[j] * model.pickup[i, j] for j in where(network.pickups[i]))
        yield i, brought - taken_on == demand[i] * model.stop[i] + handed_over


def limit_loads(model: ConcreteModel, network: Network) -> Rows:
    """Eq. 19: a leg that is driven carries at least the next parcel, and at most what the last stop left."""
    demand = network.problem.demand
    for i, j in model.on_board:
        driven = model.leg[i, j] if i else model.begins_trip[j]
        yield (i, j, "most"), model.on_board[i, j] <= max(network.capacity - demand[i], demand[j]) * driven
        yield (i, j, "least"), model.on_board[i, j] >= demand[j] * driven


def pick_up_at_stops(model: ConcreteModel, network: Network) -> Rows:
    """Eq. 21, for each pickup. It is lifted: no truck drives between a pickup and its courier's customer."""
    for i, j in model.pickup:
        if i:
            yield (i, j), model.pickup[i, j] + sum(link(model, i, j)) + sum(link(model, j, i)) <= model.stop[i]


def hire_for_each_pickup(model: ConcreteModel, network: Network) -> Rows:
    """Eq. 4: a parcel that is picked up has a courier in one period."""
    for j in model.handover:
        yield j, model.stop[j] + sum(model.hire[j, t] for t in where(network.hires[j])) + left_out(model, j) == 1


def pay_for_each_hire(model: ConcreteModel, network: Network) -> Rows:
    """Eqs. 24-29: each hire takes one increment of its period's bill, and the pool offers only so many."""
    for t in network.periods:
        paid = sum(model.paid[t, k + 1] for k in range(len(network.increments(t))))
        yield t, sum(model.hire[j, t] for j in where(network.hires[:, t])) == paid


def pay_in_order(model: ConcreteModel, network: Network) -> Rows:
    """Eqs. 26-29, for a bill that is not convex: a cheap increment comes only after the dear ones before it."""
    for t, k in model.paid:
        if k > 1 and model.paid[t, k].is_binary():
            yield (t, k), model.paid[t, k] <= model.paid[t, k - 1]


def enough_trips(model: ConcreteModel, network: Network) -> Rows:
    """A valid inequality: trips carry all that is not left out or fetched from the depot, in whole numbers."""
    demand, capacity = network.problem.demand, network.capacity
    trips = math.ceil(demand.sum() / capacity)
    last_load = demand.sum() - (trips - 1) * capacity
    if last_load > 1e-3 * capacity:
        spares = demand // capacity + np.minimum(demand % capacity / last_load, 1)
        spared = sum(spares[j] * model.pickup[0, j] for j in where(network.pickups[0]))
        spared += sum(spares[j] * model.left_out[j] for j in model.left_out)
        yield 0, model.trips + spared >= trips


def left_out(model: ConcreteModel, j: int) -> Any:
    """The variable for leaving order j out, or 0 if it must be served."""
    return model.left_out[j] if j in model.left_out else 0  # noqa: SIM401


def links(network: Network) -> list[tuple[int, int]]:
    """The pairs of stops that a truck might make one after the other, with or without a reload between them."""
    return [(i, j) for i, j in pairs(network.legs | network.reloads) if i and j]


def link(model: ConcreteModel, i: int, j: int) -> tuple[Any, ...]:
    """The leg and the reload from i to j, with 0 for one that is ruled out."""
    return tuple(ways[i, j] if (i, j) in ways else 0 for ways in (model.leg, model.reload))  # noqa: SIM401
