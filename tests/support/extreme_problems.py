"""Seeded tiny problems whose costs, and units of time and load, range over all that the limits allow."""

from dataclasses import replace
from functools import cache

import numpy as np
from brute_force import brute_force, part_way_through
from random_problems import random_case

from crowdship_cli.problem.building.build import build_problem
from crowdship_cli.problem.limits import MAX_MAGNITUDE

COSTS = ("fixed_cost", "distance_cost", "delta", "backup_cost", "courier_distance_cost", "hourly_cost", "unserved_cost")
MINUTES = ("period_length", "reload_time", "courier_wait", "handover_time", "max_shift", "sigma")
SPEEDS = ("truck_speed", "courier_speed")
LOADS = ("capacity", "courier_capacity")
EXTREME_SEEDS = range(32)


@cache
def extreme_case(seed):
    """A problem and its optimum. Every other one has rules. From seed 24 on, days are under way and pay every cost."""
    rng = np.random.default_rng([seed, 9])
    instance, settings = random_case(seed, rules=bool(seed % 2))
    minute, kilogram = (10 ** rng.uniform(-7, 6) if rng.random() < 0.5 else 1.0 for _ in range(2))
    factors = dict.fromkeys(MINUTES, minute) | dict.fromkeys(SPEEDS, 1 / minute) | dict.fromkeys(LOADS, kilogram)
    changes = {name: value * factor for name, factor in factors.items() if (value := getattr(settings, name))}
    changes |= {name: _any_size(rng) for name in COSTS if getattr(settings, name) and rng.random() < 0.5}
    if seed >= 24:
        sizes = np.roll(np.logspace(-9, 9, len(COSTS)), seed)
        changes |= {"turnout": "random", **dict(zip(COSTS, sizes.tolist(), strict=True))}
    times = ("ready", "due", "service", "travel_times", "release")
    columns = {name: values * minute for name in times if (values := getattr(instance, name)) is not None}
    demand = instance.demand * kilogram * np.where(rng.random(len(instance.demand)) < 0.1, 1e-7, 1)
    if instance.unserved_cost is not None:
        columns["unserved_cost"] = np.array(
            [price if price == np.inf else _any_size(rng) for price in instance.unserved_cost]
        )
    problem = build_problem(replace(instance, demand=demand, **columns), settings.overlay(changes))
    if seed >= 24:
        problem = part_way_through(problem, seed)
    return problem, brute_force(problem)


def _any_size(rng):
    return min(10 ** rng.uniform(-9, 11), MAX_MAGNITUDE)
