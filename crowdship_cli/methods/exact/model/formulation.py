"""The whole problem as a Pyomo model. Equation numbers are those of Li, Lei and Zhao (2025).

The paper's z[t, i, j] is split into `pickup[i, j]` and `hire[j, t]`, which a handover time ties together.
"""

import numpy as np
import pyomo.environ as pyo

from . import routing, shifts, timing
from .network import Network, pairs, where

FAMILIES = (
    routing.serve_each_customer,
    routing.enter_stops,
    routing.leave_stops,
    routing.begin_trips,
    routing.end_trips,
    routing.count_trucks_and_trips,
    routing.limit_trips,
    routing.forbid_instant_loops,
    routing.unload_at_stops,
    routing.limit_loads,
    routing.pick_up_at_stops,
    routing.hire_for_each_pickup,
    routing.pay_for_each_hire,
    routing.pay_in_order,
    routing.enough_trips,
    timing.drive_between_stops,
    timing.arrive_no_earlier,
    timing.leave_no_later,
    timing.serve_before_leaving,
    timing.hand_over_in_period,
    timing.hand_over_at_truck,
    timing.ride_in_time,
    timing.set_out_no_sooner,
    timing.enough_working_time,
    shifts.wait_for_releases,
    shifts.begin_shifts,
    shifts.end_shifts,
)


def build_model(network: Network) -> pyo.ConcreteModel:
    """Each family of constraints becomes a component that is named after its function."""
    model = pyo.ConcreteModel(name="crowdship")
    model.problem = network.problem
    _add_choices(model, network)
    _add_amounts(model, network)
    model.couriers = pyo.Expression(expr=sum(model.hire.values()))
    model.cost = pyo.Objective(expr=_cost(model, network))
    for family in FAMILIES:
        rows = dict(family(model, network))
        model.add_component(family.__name__, pyo.Constraint(list(rows), rule=rows) if rows else pyo.ConstraintList())
    return model


def _add_choices(model: pyo.ConcreteModel, network: Network) -> None:
    """The whole-numbered variables (Eqs. 2-4), which between them fix a plan."""
    customers, stops = range(1, network.problem.customers + 1), where(network.stops)
    model.stop = pyo.Var(customers, domain=pyo.Binary, bounds=lambda _, i: (0, int(network.stops[i])))
    model.leg = pyo.Var(pairs(network.legs), domain=pyo.Binary)
    model.reload = pyo.Var(pairs(network.reloads), domain=pyo.Binary)
    model.begins_trip = pyo.Var(stops, domain=pyo.Binary)
    model.ends_trip = pyo.Var(stops, domain=pyo.Binary)
    model.pickup = pyo.Var(pairs(network.pickups), domain=pyo.Binary)
    model.hire = pyo.Var(pairs(network.hires), domain=pyo.Binary)
    model.left_out = pyo.Var(where(np.isfinite(network.unserved_cost)), domain=pyo.Binary)
    model.trucks = pyo.Var(domain=pyo.Integers, bounds=(0, network.most_trucks))
    model.trips = pyo.Var(domain=pyo.Integers, bounds=(0, len(stops)))


def _add_amounts(model: pyo.ConcreteModel, network: Network) -> None:
    """The continuous variables. The bounds on an arrival are the windows of Eq. 15."""
    problem, stops = network.problem, where(network.stops)
    laden = [(0, j) for j in stops] + [(i, j) for i, j in pairs(network.legs) if i and j]
    increments = [(t, k + 1) for t in network.periods for k in range(len(network.increments(t)))]
    model.on_board = pyo.Var(laden, bounds=(0, network.capacity))
    model.paid = pyo.Var(increments, domain=lambda _, t, k: pyo.UnitInterval if network.is_convex(t) else pyo.Binary)
    model.arrival = pyo.Var(stops, bounds=lambda _, i: (network.earliest_arrival[i], network.latest_arrival[i]))
    model.departure = pyo.Var(stops, bounds=lambda _, i: (network.earliest_departure[i], network.latest_departure[i]))
    model.handover = pyo.Var(network.within_reach, bounds=lambda _, j: timing.handover_span(network, j))
    model.trip_number = pyo.Var(stops, bounds=(1, problem.truck_type.max_trips))
    model.position = pyo.Var(stops, bounds=(1, len(stops)))
    release = network.release
    model.loaded = pyo.Var(stops if release.any() else [], bounds=lambda _, i: (release[i], release.max()))
    model.shift_start = pyo.Var(stops if problem.has_shifts else [], bounds=(0, network.day))
    model.shift = pyo.Var(where(network.legs[:, 0] & problem.has_shifts), bounds=(0, network.longest_shift))


def _cost(model: pyo.ConcreteModel, network: Network) -> pyo.Expression:
    """Eq. 30. A convex bill's increments are paid cheapest first, without the binaries of Eqs. 26-29."""
    settings, truck, distance = network.problem.settings, network.problem.truck_type, network.problem.distance
    travel = truck.distance_cost * distance
    increments = {t: network.increments(t) for t in network.periods}
    return (
        truck.fixed_cost * model.trucks
        + sum(travel[i, j] * model.leg[i, j] for i, j in model.leg if i and j)
        + sum(travel[0, i] * model.begins_trip[i] + travel[i, 0] * model.ends_trip[i] for i in model.begins_trip)
        + sum(increments[t][k - 1] * model.paid[t, k] for t, k in model.paid)
        + sum(settings.courier_distance_cost * distance[i, j] * model.pickup[i, j] for i, j in model.pickup)
        + truck.hourly_cost / 60 * sum(model.shift.values())
        + sum(network.unserved_cost[j] * model.left_out[j] for j in model.left_out)
    )
