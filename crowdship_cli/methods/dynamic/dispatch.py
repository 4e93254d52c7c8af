"""From the scenario that was agreed on to a plan for the known orders, with the times of what leaves now."""

from dataclasses import replace

import numpy as np

from ...checker.clock import timetable
from ...checker.interruption import Course, departed_at
from ...checker.under_way import resumed
from ...checker.verdict import check_plan
from ...problem.limits import TOLERANCE
from ...problem.outcome import Monitor
from ...problem.plan import Plan
from ...problem.problem import Problem
from ..search import ialns
from ..search.bridge.rest_of_day import RestOfDay
from . import rolling
from .known import renumbered
from .play import carried_out
from .scenario import Flags

_MENDING = {"iterations": 2_000, "time_limit": None}


def has_independent_trips(rest: RestOfDay) -> bool:
    """Whether the trips that leave now have no bearing on later ones, since they share no truck and no courier."""
    is_plain = all(kind.max_trips == 1 and kind.count is None for kind in rest.truck_types)
    return is_plain and not (rest.settings.crowd or rest.anchors or rest.max_trucks is not None)


def polished(
    rest: RestOfDay, plan: Plan, send: Flags, budget: dict[str, float | None], monitor: Monitor
) -> tuple[Plan, Flags, int]:
    """Plan by themselves the orders that leave. Returns the plan, the orders that cannot wait, and the iterations."""
    orders, until = np.flatnonzero(send).tolist(), rest.whole.now + rest.settings.replan_every
    own = rest.whole.with_customers([rest.places[order] for order in orders])
    start = renumbered(plan, {order: number for number, order in enumerate(orders, 1)})
    own = replace(own, settings=own.settings.overlay(budget), departed=None, start=start)
    outcome = ialns.solve(own, monitor)
    if outcome.plan:
        later = renumbered(plan, {place: place for place in np.flatnonzero(~send).tolist()})
        trucks = (*renumbered(outcome.plan, dict(enumerate(orders, 1))).trucks, *later.trucks)
        plan, send = Plan(tuple(truck for truck in trucks if truck.trips)), np.zeros_like(send)
        for trip in (trip for trips in timetable(own, outcome.plan).trucks for trip in trips):
            send[[orders[stop.customer - 1] for stop in trip.stops]] = trip.latest_departure < until - TOLERANCE
    return plan, send, outcome.iterations or 0


def sent_off(problem: Problem, plan: Plan, held: list[int], monitor: Monitor) -> Plan | None:
    """Hold these orders, and send the others as early as can be, since no news comes before the next decision.

    Where held ones have lost their pickups with the sampled orders, a short search mends the plan. None if it fails.
    """
    assert problem.departed
    until, release = problem.now + problem.settings.replan_every, problem.release.copy()
    release[held] = np.maximum(release[held], until)
    early = replace(problem, release=release, settings=problem.settings.overlay({"leave": "earliest"}))
    plan, by_itself = carried_out(early, problem.departed.dated(plan), until), replace(problem, departed=None)
    if not check_plan(by_itself, plan).feasible:
        departed = departed_at(problem, until, plan, Course.of(timetable(problem, plan)))
        later = replace(resumed(problem, plan.without_past(), departed), settings=problem.settings.overlay(_MENDING))
        if not (mended := rolling.decide(later, monitor).plan):
            return None
        plan = departed.dated(mended)
    return plan if check_plan(by_itself, plan).feasible and check_plan(problem, plan).feasible else None
