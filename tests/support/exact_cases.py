"""The tiny problems on which the exact methods are tried: plain, with rules, under way, with endless numbers,
with a bill that is not convex, and with handover places, a supply curve or a wage step.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from brute_force import brute_force, solved_case
from random_problems import random_case

from crowdship_cli.problem.building.build import build_problem

CASES = [
    *(("plain", seed) for seed in range(60)),
    *(("rules", seed) for seed in range(25)),
    *(("under way", seed) for seed in range(25, 40)),
    *(("endless", seed) for seed in range(8)),
    *(("not convex", seed) for seed in range(8)),
    *(("real crowd", seed) for seed in range(24)),
]


def mostly_slow(cases, quick_every):
    """The cases as a test's parameters, with all but each so-manyth marked as slow."""
    return [pytest.param(case, marks=[pytest.mark.slow] if at % quick_every else []) for at, case in enumerate(cases)]


def exact_case(kind, seed):
    """A problem and its optimum."""
    if kind == "endless":
        return _endless_case(seed)
    if kind == "real crowd":
        return _real_crowd_case(seed)
    if kind == "not convex":
        return _not_convex_case(seed)
    return solved_case(seed, *{"plain": (), "rules": (True,), "under way": (True, True)}[kind])


@cache
def _endless_case(seed):
    """Some roads are missing, and on every other day the depot and some windows never close."""
    rng = np.random.default_rng([seed, 7])
    instance, settings = random_case(seed, rules=seed % 4 > 1)
    distances = np.linalg.norm(instance.coordinates[:, None] - instance.coordinates, axis=2)
    distances[(rng.random(distances.shape) < 0.2) & ~np.eye(len(distances), dtype=bool)] = np.inf
    instance = replace(instance, distances=distances)
    if seed % 2:
        due = np.where(rng.random(len(instance.due)) < 0.5, np.inf, instance.due)
        instance = replace(instance, due=np.append(np.inf, due[1:]))
        settings = settings.overlay({"period_length": 300.0, "supply": 3.0})
    problem = build_problem(instance, settings)
    return problem, brute_force(problem)


@cache
def _not_convex_case(seed):
    """The lowest wage is above the backup's price, so a period's later parcels, which are stranded, cost less."""
    instance, settings = random_case(seed, rules=seed % 4 == 3)
    pools = {"sigma": None, "supply": 2.0, "period_length": 150.0, "crowd": True, "courier_range": 45.0}
    wages = {"turnout": "random", "backup_cost": settings.delta / 2, "min_wage": 2 * settings.delta, "max_wage": None}
    problem = build_problem(instance, settings.overlay(pools | wages))
    assert np.diff(problem.increments(1)).min() < 0
    return problem, brute_force(problem)


@cache
def _real_crowd_case(seed):
    problem = build_problem(*random_case(seed, rules=seed % 3 == 0, real_crowd=True))
    return problem, brute_force(problem)
