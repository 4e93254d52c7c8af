"""A problem in PyVRP's terms, which are whole numbers. Times and loads are rounded so that its plans stay feasible."""

import math
from typing import Any

import numpy as np
import pyvrp

from ...problem.instance import Floats
from ...problem.plan import Plan, Truck
from ...problem.problem import Problem

_DIGITS = 4
"""A typical leg's cost, a typical leg's time and a typical demand each get this many digits after the first."""
_NEGLIGIBLE_RATE = 1e-3
_NUDGE = 1e-5  # keeps a number that is whole on paper from being rounded to its neighbour


def cost_scale(problem: Problem) -> float:
    """PyVRP's units of cost in one of ours."""
    leg, truck = problem.distance.mean() * problem.truck_type.distance_cost, problem.truck_type.fixed_cost
    prices = problem.unserved_cost[np.isfinite(problem.unserved_cost)]
    leg += problem.drive_on_roads.mean() * problem.truck_type.hourly_cost / 60
    # A truck must stay within reach of PyVRP's highest penalty.
    scale = _scale(max(leg or truck, truck / 1000, prices.max(initial=0.0) / 1000))
    if (rate := _duration_cost(problem, scale)) > _NEGLIGIBLE_RATE:  # which must be a whole number
        scale *= math.ceil(rate) / rate
    return scale


def _time_scale(problem: Problem) -> float:
    return _scale(problem.drive_on_roads.mean() or problem.closes - problem.opens)


def _duration_cost(problem: Problem, scale: float) -> float:
    return problem.truck_type.hourly_cost / 60 * scale / _time_scale(problem)


def problem_data(problem: Problem, trucks: int) -> Any:
    kind, places = problem.truck_type, range(problem.customers + 1)
    minute, unit, money = _time_scale(problem), _scale(problem.demand[1:].mean()), cost_scale(problem)
    # PyVRP spends the depot's service time before the first trip too, so its depot opens that much earlier, at 0.
    reload = int(_up(np.array(kind.reload_time), minute))
    ready = _up(np.maximum(problem.ready - problem.opens, 0), minute) + reload
    due = _down(np.maximum(problem.due - problem.opens, 0), minute) + reload
    demand, service = _up(problem.demand, unit), _up(problem.service, minute)
    release, required = _up(problem.release - problem.opens, minute), np.isinf(problem.unserved_cost)
    prizes = _nearest(np.where(required, 0.0, problem.unserved_cost), money)
    shift = _down(np.array(kind.max_shift or np.inf), minute) + reload
    clients = [
        pyvrp.Client(
            place,
            delivery=[demand[place]],
            service_duration=service[place],
            tw_early=min(ready[place], due[place]),
            tw_late=due[place],
            release_time=min(release[place], due[place]),
            prize=prizes[place],
            required=required[place],
        )
        for place in places[1:]
    ]
    duration_cost = round(_duration_cost(problem, money))
    truck = pyvrp.VehicleType(
        num_available=trucks,
        capacity=[min(int(_down(np.array(problem.capacity), unit)), demand.sum())],
        fixed_cost=max(round(kind.fixed_cost * money) - reload * duration_cost, 0),
        shift_duration=int(shift),
        unit_duration_cost=duration_cost,
        tw_late=due[0],
        reload_depots=[] if kind.max_trips == 1 else [0],
        max_reloads=(kind.max_trips or problem.customers) - 1,
    )
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in places],  # it uses only the matrices
        clients=clients,
        depots=[pyvrp.Depot(0, tw_late=due[0], service_duration=reload)],
        vehicle_types=[truck],
        distance_matrices=[_nearest(problem.distance * kind.distance_cost, money)],
        duration_matrices=[_up(problem.drive, minute)],
    )


def plan_of(solution: Any) -> Plan:
    trucks = []
    for route in solution.routes():
        trips: dict[int, list[int]] = {}
        for activity in route:
            if activity.is_client():
                trips.setdefault(activity.trip, []).append(activity.idx + 1)
        trucks.append(Truck(tuple(map(tuple, trips.values()))))
    return Plan(tuple(trucks))


def _scale(typical: float) -> float:
    """A power of ten, so that decimal data stays exact."""
    return 10.0 ** (_DIGITS - math.floor(math.log10(typical))) if typical > 0 else 1.0


def _nearest(values: Floats, scale: float) -> Any:
    return np.rint(values * scale).astype(np.int64)


def _up(values: Floats, scale: float) -> Any:
    return np.ceil(np.minimum(values * scale, 2.0**44) - _NUDGE).astype(np.int64)


def _down(values: Floats, scale: float) -> Any:
    return np.floor(np.minimum(values * scale, 2.0**43) + _NUDGE).astype(np.int64)
