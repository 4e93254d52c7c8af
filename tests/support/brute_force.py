"""The optimum of a tiny problem by enumeration. Only the checker says what is allowed and what it costs."""

import math
from functools import cache
from itertools import combinations, pairwise, permutations, product

from random_problems import random_case

from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.problem.plan import Courier, Plan, Truck
from crowdship_cli.problem.problem import build_problem


@cache
def solved_case(seed):
    """A random problem and its optimum, worked out once for all the tests."""
    problem = build_problem(*random_case(seed))
    return problem, brute_force(problem)


def brute_force(problem):
    """The least cost of any plan, or None if there is no plan. Quick for up to five customers."""
    customers = tuple(range(1, problem.customers + 1))
    fleets = [
        (sum(_truck_cost(problem, truck) for truck in trucks), trucks, served)
        for count in range(len(customers) + 1)
        for served in combinations(customers, count)
        for trucks in _fleets(served)
    ]
    best = math.inf
    for cost, trucks, served in sorted(fleets, key=lambda fleet: fleet[0]):
        if cost >= best:
            break
        best = _with_couriers(problem, Plan(trucks), served, best)
    return best if best < math.inf else None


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


def _trucks(customers):
    for order in permutations(customers):
        for count in range(len(order)):
            for reloads in combinations(range(1, len(order)), count):
                yield Truck(tuple(order[start:end] for start, end in pairwise((0, *reloads, len(order)))))


def _truck_cost(problem, truck):
    distance = sum(problem.distance[leg] for trip in truck.trips for leg in pairwise((0, *trip, 0)))
    return problem.settings.fixed_cost + problem.settings.distance_cost * distance


def _with_couriers(problem, plan, stops, best):
    """The cheaper of `best` and any completion of the plan. One more courier never saves money or mends a fault."""
    verdict = check_plan(problem, plan)
    if any(violation.rule != "unserved" for violation in verdict.violations) or verdict.cost.total >= best:
        return best
    if verdict.feasible:
        return verdict.cost.total
    customer = verdict.violations[0].customer
    for pickup, period in product((0, *stops), range(1, problem.periods + 1)):
        larger = Plan(plan.trucks, (*plan.couriers, Courier(customer, pickup, period)))
        best = _with_couriers(problem, larger, stops, best)
    return best
