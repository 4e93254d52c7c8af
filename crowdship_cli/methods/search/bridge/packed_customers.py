"""Fills in the kernel's record of each customer: its window, its neighbours, and who may carry it from where."""

import math
from typing import Any

import numpy as np

from ....problem.instance import Floats
from ....problem.limits import TOLERANCE
from ....problem.problem import Problem
from ....problem.reach import out_of_reach
from ..kernel.core.layout import NEAR_DEPOTS, NEIGHBOURS, NONE, ON_TIME, PICKUP
from .rest_of_day import RestOfDay

_WAIT_WEIGHT = 0.05
"""In choosing neighbours, what a minute between two windows counts for, beside a minute of driving there and back."""
_KIN, _STRANGER = 0.25, 3.0
"""Factors on the way to a neighbour whom just the same few types of truck may serve, and none of the same."""


def describe_customers(problem: Problem, customers: Any) -> None:
    """`customers` has a record for each place, in the problem's numbers."""
    depots = [depot.place for depot in problem.depots]
    customers["ready"], customers["service"] = problem.ready, problem.service
    customers["margin"], customers["first_handover"] = problem.settings.margin, problem.release
    if isinstance(problem, RestOfDay):
        for field in ("anchor", "margin", "first_handover", "out_of_reach"):
            customers[field] = getattr(problem, field)
    elif np.isfinite(problem.unserved_cost).any():
        customers["out_of_reach"][list(out_of_reach(problem))] = True
    customers["due"], customers["due_by_courier"] = problem.due - customers["margin"], problem.due
    customers["due"][depots] = problem.due[depots] if depots[1:] else math.inf  # for couriers who collect there
    customers["release"], customers["unserved_cost"] = problem.release, problem.unserved_cost
    customers["origin"], customers["may_ride"] = problem.origin, problem.may_ride
    _describe_carriers(problem, customers)
    count, anchors = min(NEIGHBOURS, problem.customers), customers["anchor"].copy()
    allowed = customers["allowed"][:, : len(problem.truck_types)].astype(np.float32)
    restricted = len(problem.truck_types) > 1 and not allowed[problem.customer_places].all()
    for customer in range(1, problem.customers + 1):
        drive, distance = problem.drive[customer], problem.distance[customer]
        wait = np.maximum(problem.ready - problem.due[customer], problem.ready[customer] - problem.due) - drive
        measures = {
            "nearest": drive + problem.drive[:, customer] + _WAIT_WEIGHT * np.maximum(wait, 0),
            "closest": distance + problem.distance[:, customer],
            "alike": abs(problem.ready - problem.ready[customer]) + abs(problem.due - problem.due[customer]),
        }
        if restricted:  # those who must share trucks with it are nearer, and those who cannot are farther
            shared = allowed @ allowed[customer] / np.maximum((allowed + allowed[customer] > 0).sum(axis=1), 1)
            measures["nearest"] *= np.where(shared == 0, _STRANGER, _KIN ** (shared * (1 - allowed[customer].mean())))
        for field, measure in measures.items():
            measure[depots], measure[customer] = np.inf, -1.0
            customers[field][customer, :count] = _smallest(measure, count)
        if customers["may_ride"][customer]:
            _describe_pickups(problem, customers, customer, problem.may_hand_over & (anchors == anchors[customer]))


def _describe_carriers(problem: Problem, customers: Any) -> None:
    """Which types of truck may carry each parcel, and what the cheapest of them would cost for it alone."""
    types, everyone = problem.truck_types, np.arange(len(customers))
    loads, rows = np.maximum(problem.demand, problem.collect), []
    for number, kind in enumerate(types):
        fits = (loads <= kind.capacity + TOLERANCE) & (problem.volume <= (kind.volume or math.inf) + TOLERANCE)
        allowed = customers["allowed"][:, number] = problem.may_carry(kind) & (
            fits & (kind.count != 0) | (len(types) == 1)
        )
        out, home = problem.distance[kind.depot.place] * kind.distance_cost, problem.distance[:, kind.depot.place]
        there, back = kind.pace * problem.drive[kind.depot.place], kind.pace * problem.drive[:, kind.depot.place]
        pay = 2 * (kind.hourly_cost / 60) * (there + problem.service + back)
        alone = kind.fixed_cost + 2 * (out + home * kind.distance_cost) + pay
        late = np.maximum(problem.release, kind.start) + there > problem.due + TOLERANCE
        rows.append((alone, out, there, np.where(allowed, late, 2)))
    alone, out, there, unfit = np.array(rows).swapaxes(0, 1)
    best = np.lexsort((alone, unfit), axis=0)[0]
    customers["own_truck_cost"], customers["depot_cost"] = alone[best, everyone], out[best, everyone]
    customers["depot_time"] = there[best, everyone]
    customers["spare_type"] = np.where(unfit[best, everyone] < 2, best, len(types))
    customers["choice_of_types"] = np.maximum((unfit < 2).sum(axis=0), 0.5) / len(types)


def _smallest(values: Floats, count: int) -> Any:
    """The positions of the smallest values. Ties fall the same way on every processor, unlike `argpartition`'s."""
    within = np.flatnonzero(values <= np.partition(values, count - 1)[count - 1])
    return within[np.argsort(values[within], kind="stable")[:count]]


def _describe_pickups(problem: Problem, customers: Any, customer: int, open_stops: Any) -> None:
    settings, distance, record = problem.settings, problem.distance[:, customer], customers[customer]
    usable = open_stops & (problem.demand + problem.demand[customer] <= problem.capacity + ON_TIME)
    for depot in problem.depots:
        usable[depot.place] = problem.origin[customer] in (-1, depot.place) and record["anchor"] == NONE
    usable[customer] = False
    places = np.flatnonzero(usable & (distance <= settings.courier_range + ON_TIME))
    places = places[np.argsort(distance[places], kind="stable")]
    at_depot, ride = (places == 0) | (places > problem.customers), problem.ride_times(places, customer)
    wait = math.inf if settings.courier_wait is None else settings.courier_wait
    pickups = np.zeros(len(places), PICKUP)
    pickups["place"], pickups["depot"] = np.where(at_depot, NONE, places), np.where(at_depot, places, 0)
    pickups["pay"] = settings.courier_distance_cost * distance[places]
    opens, closes = np.where(at_depot, [customers["ready"][places], customers["due"][places]], [[-np.inf], [np.inf]])
    pickups["earliest"] = np.maximum(np.maximum(problem.ready[customer] - ride - wait, record["first_handover"]), opens)
    pickups["deadline"] = np.minimum(problem.due[customer] - ride, closes)
    in_time = pickups["deadline"] >= pickups["earliest"] - ON_TIME
    for name, chosen in (
        ("depot", pickups[in_time & at_depot][:NEAR_DEPOTS]),
        ("pickup", pickups[in_time & ~at_depot][:NEIGHBOURS]),
    ):
        record[f"{name}_count"], record[f"{name}s"][: len(chosen)] = len(chosen), chosen
