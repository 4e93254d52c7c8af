"""Seeded days on which trucks run late and break down, couriers stay away, and orders come and go."""

import json
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from random_fleets import firm_case
from random_problems import random_case

from crowdship_cli.checker.result import Result
from crowdship_cli.files.live.starting import with_start
from crowdship_cli.files.live.trouble import News
from crowdship_cli.files.plans import json_text, parse_plan, plan_document
from crowdship_cli.methods import solve as solver


class Step(NamedTuple):
    """One plan after another, and what happened in between."""

    before: Result
    after: Result
    news: News
    cancelled: list[str]


def stored(result):
    return parse_plan(json.loads(json_text(plan_document(result))), "the plan")


def without(instance, labels):
    return instance.only([row for row in range(1, instance.customers + 1) if instance.labels[row] not in labels])


def troubled_day(seed, customers, iterations=1500, steps=4):
    """Yield each step of a day that draws every rule. It ends early if some step has no plan."""
    rng = np.random.default_rng([seed, customers, 30])
    kind = seed % 4
    whole, settings = (
        firm_case(seed, customers, rides=kind == 3) if kind else random_case(seed, customers, seed % 8 > 0)
    )
    labels = tuple(f"o{row}" if 0 < row <= customers else label for row, label in enumerate(whole.labels))
    whole = replace(whole, labels=labels, from_table=bool(rng.integers(2)))
    values = {"iterations": iterations, "leave": str(rng.choice(["earliest", "latest"]))}
    values |= {"unserved_cost": 60 * settings.delta} if rng.random() < 0.85 else {}
    settings = settings.overlay(values)
    unknown = [label for label in labels[2 : customers + 1] if rng.random() < 0.1]
    gone, before = [], solver.solve(without(whole, unknown), settings)
    now, length = before.problem.opens, before.problem.closes - before.problem.opens
    for _ in range(steps if before.plan else 0):
        now += float(rng.choice([0, 1, 1, 1, 1, 1]) * rng.uniform(0, 0.25) * length)
        news, cancelled = _trouble(rng, before, now)
        gone, unknown = gone + cancelled, unknown[1:]
        problem = solver.prepare(without(whole, gone + unknown), settings)
        after = solver.solve_problem(with_start(problem, stored(before), "the plan", now, news))
        yield Step(before, after, news, cancelled)
        if not (before := after).plan:
            return


def _trouble(rng, result, now):
    problem, plan, times = result.problem, result.plan, result.timetable
    trucks = [str(n) for n, truck in enumerate(plan.trucks, 1) if truck.goes_out and not truck.setbacks.breakdown]
    ends = {stop.customer: stop.departure for trips in times.trucks for trip in trips for stop in trip.stops}
    ends |= {door.customer: door.arrival for job in times.jobs for door in job.doors}
    waiting = [problem.labels[each] for each, end in ends.items() if end >= now and each <= problem.orders]
    ridden = [problem.labels[job.customer] for job in times.jobs if job.customer <= problem.orders]

    def some(items, chance):
        return [str(item) for item in rng.permutation(items)[:2] if rng.random() < chance]

    broken, cancelled = some(trucks, 0.12), some(waiting, 0.25)[: problem.orders - 1]
    late = [f"{truck}={rng.integers(1, 60)}" for truck in some(trucks, 0.35) if truck not in broken]
    no_show = [label for label in some(ridden, 0.25) if label not in cancelled]
    return News(late=late, broken=broken, no_show=no_show, lock=str(rng.choice([0, 0, 20]))), cancelled
