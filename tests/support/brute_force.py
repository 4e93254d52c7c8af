"""The optimum of a tiny problem by enumeration. Only the checker says what is allowed and what it costs."""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise, permutations, product

import numpy as np
from random_problems import random_case

from crowdship_cli.checker.interruption import Course, departed_at
from crowdship_cli.checker.under_way import resumed
from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.problem.building.build import build_problem
from crowdship_cli.problem.plan import Courier, Plan, Truck


def _any(verdict, is_complete):
    return True


@cache
def solved_case(seed, rules=False, under_way=False):
    """A random problem and its optimum, worked out once for all the tests."""
    problem = build_problem(*random_case(seed, rules=rules))
    if under_way:
        problem = part_way_through(problem, seed)
    return problem, brute_force(problem)


def part_way_through(problem, seed):
    """The problem at a random moment of a day that has followed a plan made for other prices, if there is one."""
    rng = np.random.default_rng(seed)
    other = {"fixed_cost": 0.0, "distance_cost": 0.0} if seed % 2 else {"delta": problem.settings.delta / 20}
    plan = best_plan(build_problem(problem.instance, problem.settings.overlay(other)))[1]
    if plan is None:
        return problem
    now = problem.opens + rng.uniform(0, 0.5) * (problem.closes - problem.opens)
    return resumed(problem, plan, departed_at(problem, now, plan, Course.of(check_plan(problem, plan).timetable)))


def brute_force(problem):
    """The least cost of any plan, or None if there is no plan. Quick for up to five customers."""
    cost, plan = best_plan(problem)
    return cost if plan else None


def best_plan(problem):
    customers = tuple(range(1, problem.customers + 1))
    fleets = [
        (sum(_truck_cost(problem, truck) for truck in trucks), trucks, served)
        for count in range(len(customers) + 1)
        for served in combinations(customers, count)
        for routes in _fleets(served)
        for trucks in _with_types(problem, routes)
    ]
    best, given = (math.inf, None), problem.departed.couriers if problem.departed else ()
    for cost, trucks, served in sorted(fleets, key=lambda fleet: fleet[0]):
        if cost >= best[0]:
            break
        others = [customer for customer in customers if customer not in Plan(trucks, given).served]
        best = _completed(problem, Plan(trucks, given), served, others, best)
    return best


def best_rest_of_day(problem, accepts=_any):
    """The least cost of a day under way, among the plans whose verdicts a function accepts; inf without any."""
    departed, best = problem.departed, (math.inf, None)
    past = departed.as_plan()
    aboard = [parcel for position in departed.positions if position for parcel in position.aboard or ()]
    orders = sorted({*range(1, problem.orders + 1), *aboard}.difference(departed.customers))
    fleets = {(past.trucks, ())}
    for order in orders:
        fleets = {(own, others) for trucks, others in fleets for own in _with_stop(problem, trucks, order)} | {
            (trucks, others if problem.is_cancelled(order) else (*others, order)) for trucks, others in fleets
        }
    for trucks, others in sorted(fleets, key=lambda fleet: (len(fleet[0]), len(fleet[1]), repr(fleet))):
        plan = Plan(trucks, past.couriers)
        best = _completed(problem, plan, plan.stops, others, best, accepts)
    return best[0]


def _with_stop(problem, trucks, order):
    """Every way to add a stop: in a trip that has not left or is planned again, on a new trip, or on a new truck."""
    positions = dict(zip(problem.departed.numbers, problem.departed.positions, strict=True))
    on_board = any(position and order in (position.aboard or ()) for position in positions.values())
    for number, truck in enumerate(trucks):
        trips, kept, position = truck.trips, len(truck.left), positions.get(number)
        if on_board:
            settled = len(problem.departed.as_plan().trucks[number].trips[-1]) if position else 0
            aboard = position and order in (position.aboard or ())
            places = [(kept - 1, stop) for stop in range(settled, len(trips[kept - 1]) + 1)] if aboard else []
            days = []
        elif truck.goes_out or truck.setbacks:
            places = [(trip, stop) for trip in range(kept, len(trips)) for stop in range(len(trips[trip]) + 1)]
            days = [(*trips[:trip], (order,), *trips[trip:]) for trip in range(kept, len(trips) + 1)]
        else:
            continue
        days += [(*trips[:t], (*trips[t][:s], order, *trips[t][s:]), *trips[t + 1 :]) for t, s in places]
        yield from ((*trucks[:number], replace(truck, trips=day), *trucks[number + 1 :]) for day in days)
    yield from ((*trucks, Truck(((order,),), type=kind.name)) for kind in problem.truck_types if not on_board)


@cache
def _fleets(customers):
    """Every way to share these customers among trucks and trips."""
    if not customers:
        return [()]
    first, *others = customers
    return [
        (truck, *fleet)
        for count in range(len(customers))
        for companions in combinations(others, count)
        for truck in _trucks((first, *companions))
        for fleet in _fleets(tuple(other for other in others if other not in companions))
    ]


def _with_types(problem, trucks):
    for kinds in product(problem.truck_types, repeat=len(trucks)):
        yield tuple(replace(truck, type=kind.name) for truck, kind in zip(trucks, kinds, strict=True))


def _trucks(customers):
    for order in permutations(customers):
        for count in range(len(order)):
            for reloads in combinations(range(1, len(order)), count):
                yield Truck(tuple(order[start:end] for start, end in pairwise((0, *reloads, len(order)))))


def _truck_cost(problem, truck):
    kind = problem.type_of(truck)
    home = kind.depot.place
    distance = sum(problem.distance[leg] for trip in truck.trips for leg in pairwise((home, *trip, home)))
    return kind.fixed_cost + kind.distance_cost * distance


def _completed(problem, plan, stops, others, best, accepts=_any):
    """The cheaper of `best` and any way to deal with the others. One more courier saves nothing and mends no fault."""
    verdict = check_plan(problem, plan)
    if any(violation.rule != "unserved" for violation in verdict.violations) or not accepts(verdict, not others):
        return best
    cost = verdict.cost
    if (
        cost.fixed + cost.travel + cost.couriers + cost.time + problem.unserved_cost[list(plan.unserved)].sum()
        >= best[0]
    ):
        return best
    if not others:
        return cost.total, plan
    customer, *rest = others
    pickups = (*(depot.place for depot in problem.depots), *stops)
    for count in range(min(problem.settings.courier_parcels, len(others)) if problem.settings.crowd else 0):
        for companions in combinations(rest, count):
            left = [other for other in rest if other not in companions]
            for (first, *then), pickup in product(permutations((customer, *companions)), pickups):
                if (
                    sum(problem.distance[leg] for leg in pairwise((pickup, first, *then)))
                    > problem.settings.courier_range + 1
                ):
                    continue
                for period in range(1, problem.periods + 1):
                    larger = replace(plan, couriers=(*plan.couriers, Courier(first, pickup, period, then=then)))
                    best = _completed(problem, larger, stops, left, best, accepts)
    return _completed(problem, replace(plan, unserved=(*plan.unserved, customer)), stops, rest, best, accepts)
