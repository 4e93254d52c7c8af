"""Small days whose times can be worked out by hand, and the rules that a plan breaks on them."""

import math
from dataclasses import replace

import numpy as np

from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.problem.building.build import build_problem
from crowdship_cli.problem.instance import NEUTRAL
from crowdship_cli.problem.settings import Settings

HAIR = 1e-3
"""A step just past a limit."""


def varied(instance, **changes):
    """The problem, where a dict changes a column of the instance for some rows, and any other value is a setting."""
    rows = range(len(instance.labels))
    for name in [name for name, value in changes.items() if isinstance(value, dict)]:
        cells, old = changes.pop(name), getattr(instance, name)
        column = [cells.get(row, NEUTRAL.get(name) if old is None else old[row]) for row in rows]
        instance = replace(instance, **{name: tuple(column) if name in ("origin", "skills") else np.array(column)})
    return build_problem(instance, Settings().overlay(changes))


def broken(problem, plan):
    """The names of the rules that a plan breaks."""
    return {fault.rule for fault in check_plan(problem, plan).violations}


def passed(problem, plan):
    verdict = check_plan(problem, plan)
    assert verdict.violations == ()
    return verdict


def wage(couriers):
    """The wage that attracts so many from a pool of 10, at δ = 80."""
    return 80 / math.log(10 / couriers)
