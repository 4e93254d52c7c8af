"""Seeded tiny days with a real fleet, and their optimum with trucks only, by enumeration."""

import math
from dataclasses import replace
from itertools import combinations, product

import numpy as np
from brute_force import _fleets
from random_problems import random_case

from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.problem.plan import Plan


def random_type(rng, name, settings, opens, closes):
    """A row of a fleet, with about half of its cells filled."""
    money = settings.delta / 80
    cells = {
        "count": int(rng.integers(1, 4)),
        "start": opens + float(rng.integers(1, 40)),
        "end": closes - float(rng.integers(1, 50)),
        "capacity": float(rng.choice([60, 90, 200])),
        "fixed_cost": money * float(rng.choice([0, 40, 300])),
        "distance_cost": money * float(rng.choice([0.3, 2.1, 5])),
        "truck_speed": float(rng.choice([50, 75, 120])),
        "reload_time": float(rng.choice([0, 5, 20])),
        "hourly_cost": money * float(rng.choice([0, 22, 35])),
    }
    return {"name": name, **{column: cell for column, cell in cells.items() if rng.random() < 0.6}}


def one_type_case(seed):
    """A day with couriers, whose only type of truck differs from the settings."""
    instance, settings = random_case(seed, rules=seed % 2 == 0)
    row = random_type(np.random.default_rng(seed), "van", settings, instance.ready[0], instance.due[0])
    return instance, settings.overlay({"fleet": [row]})


def mixed_fleet_case(seed):
    """Three orders and two depots, with two types, skills, origins, volume, returns and often a margin."""
    rng, (instance, settings) = np.random.default_rng(seed), random_case(seed, rules=seed % 2 == 0)
    ready, due = (np.append(times[:4], times[0]) for times in (instance.ready, instance.due))
    orders = {
        "origin": (None, *([None, None, None, 0, 4][choice] for choice in rng.integers(0, 5, 3)), None),
        "skills": tuple({"cold"} if rng.random() < 0.3 else () for _ in range(5)),
        "volume": rng.integers(1, 6, 5),
        "collect": rng.choice([0, 0, 25, 45], 5),
    }
    fleet = [random_type(rng, name, settings, ready[0], due[0]) for name in ("van", "fridge")]
    fleet[0] |= {"depot": "4", "truck_volume": 7}
    fleet[1] |= {"skills": "cold"}
    values = {"fleet": fleet, "crowd": False, "max_trucks": None, "margin": float(rng.choice([0, 4, 15]))}
    return replace(instance, depots=2, ready=ready, due=due, **orders), settings.overlay(values)


def trucks_only_optimum(problem):
    customers, best = range(1, problem.customers + 1), math.inf
    for served in (served for count in range(len(customers) + 1) for served in combinations(customers, count)):
        for trucks in _fleets(served):
            for kinds in product(problem.truck_types, repeat=len(trucks)):
                typed = [replace(truck, type=kind.name) for truck, kind in zip(trucks, kinds, strict=True)]
                verdict = check_plan(problem, Plan(typed))
                best = min(best, verdict.cost.total) if verdict.feasible else best
    return best if best < math.inf else None
