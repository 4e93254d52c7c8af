"""What is known of a day at one moment. A decision gets this problem, and nothing else of the day."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...checker.clock import timetable
from ...checker.interruption import Course, departed_at
from ...checker.under_way import resumed
from ...problem.building.build import build_problem
from ...problem.instance import Instance
from ...problem.plan import Courier, Plan
from ...problem.problem import Problem

_ROUNDING = 1e-9


def orders_known(day: Problem, now: float) -> list[int]:
    return np.flatnonzero(day.known[: day.orders + 1] <= now + _ROUNDING)[1:].tolist()


class Known:
    """The problem of the orders that have come in, and the translation of plans between it and the whole day.

    It is built anew from just their rows of the instance, so that not even a default or a bound that is derived from
    all orders can tell of a later one.
    """

    def __init__(self, day: Problem, now: float, last: Plan) -> None:
        """`last` is the plan so far, in the whole day's numbers, with the times of all that has left."""
        orders = orders_known(day, now)
        self._places = [0, *orders, *(depot.place for depot in day.depots[1:])]
        problem = problem_like(day, replace(day.instance.only(orders), known=day.known[self._places]))
        last = renumbered(last, {place: own for own, place in enumerate(self._places)})
        departed = departed_at(problem, now, last, Course.of(timetable(problem, last)))
        self.problem = resumed(problem, last.without_past(), departed)

    def in_whole_day(self, plan: Plan) -> Plan:
        return renumbered(plan, dict(enumerate(self._places)))


def problem_like(day: Problem, instance: Instance) -> Problem:
    """Other orders under a day's settings, periods and pools. Their trips leave as late as they may."""
    settings = day.settings.overlay({"customers": instance.customers, "dynamism": 0.0, "leave": "latest"})
    problem = build_problem(instance, settings.overlay({"supply": 0}))
    return replace(problem, settings=settings, day_ends=day.day_ends, period_edges=day.period_edges, pools=day.pools)


def renumbered(plan: Plan, numbers: Mapping[int, int]) -> Plan:
    """A plan in other numbers, without the orders that have none."""
    trucks = []
    for truck in plan.trucks:
        trips = (tuple(numbers[stop] for stop in trip if stop in numbers) for trip in truck.trips)
        after = None if truck.rested_after is None else numbers[truck.rested_after]
        trucks.append(replace(truck, trips=tuple(filter(None, trips)), rested_after=after))
    couriers = (
        Courier(doors[0], numbers[each.pickup], each.period, each.left, tuple(doors[1:]))
        for each in plan.couriers
        if each.pickup in numbers and (doors := [numbers[door] for door in each.doors if door in numbers])
    )
    unserved = tuple(numbers[order] for order in plan.unserved if order in numbers)
    return replace(plan, trucks=tuple(trucks), couriers=tuple(couriers), unserved=unserved)
