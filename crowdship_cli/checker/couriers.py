"""The rules for couriers, and for the periods that hire them."""

import math
from collections.abc import Iterator

from ..problem.limits import TOLERANCE, WAGE_TOLERANCE
from ..problem.problem import Problem
from .timetable import Job, Timetable
from .violation import Violation, late, over


def courier_violations(problem: Problem, times: Timetable) -> Iterator[Violation]:
    arrivals = {stop.customer: stop.arrival for trips in times.trucks for trip in trips for stop in trip.stops}
    for job in times.jobs:
        for rule, fault in (*_parcel_faults(problem, job), *_ride_faults(problem, job, arrivals)):
            yield Violation(rule, f"the courier for {problem.instance.describe(job.customer)} {fault}", job.customer)
    yield from _pools(problem, times)


def _parcel_faults(problem: Problem, job: Job) -> Iterator[tuple[str, str]]:
    settings, demand = problem.settings, problem.demand[job.customer]
    if not settings.crowd:
        yield "no-crowd", "is hired, but the crowd is switched off"
    elif problem.trucks_only[job.customer]:
        yield "no-crowd", "is hired, but the order is for trucks only"
    if settings.courier_capacity is not None and demand > settings.courier_capacity + TOLERANCE:
        yield "courier-capacity", f"carries {over(demand, 'a courier takes', settings.courier_capacity)}"


def _ride_faults(problem: Problem, job: Job, arrivals: dict[int, float]) -> Iterator[tuple[str, str]]:
    settings, pickup = problem.settings, problem.instance.describe(job.pickup)
    period_ends, due, release = (
        problem.period_edges[job.period],
        problem.due[job.customer],
        problem.release[job.customer],
    )
    if job.pickup != 0 and job.pickup not in arrivals:
        yield "pickup", f"picks up at {pickup}, where no truck stops"
    if job.distance > settings.courier_range + TOLERANCE:
        yield "range", f"rides from {pickup} a distance of {over(job.distance, 'the range is', settings.courier_range)}"
    if job.handover > period_ends + TOLERANCE:
        when = late(problem, job.handover, f"period {job.period} ends at", period_ends)
        if job.handover == arrivals.get(job.pickup):
            yield "handover", f"waits at {pickup} for a truck that comes at {when}"
        elif job.handover == release:
            yield "release", f"waits at {pickup} for a parcel that is released at {when}"
        elif settings.courier_wait is not None and job.arrival < problem.ready[job.customer] + TOLERANCE:
            yield "courier-wait", f"waits at most {settings.courier_wait:g} minutes, so cannot set out before {when}"
        else:
            yield "handover", f"cannot take the parcel at {pickup} before {when}"
    if job.arrival > due + TOLERANCE:
        when = late(problem, job.arrival, "the window closes at", due)
        yield "courier-window", f"arrives at {when}"
        if job.pickup == 0 and job.handover == release > problem.opens:
            yield "release", f"waits for the parcel to be released, and so arrives at {when}"


def _pools(problem: Problem, times: Timetable) -> Iterator[Violation]:
    highest = math.inf if problem.settings.max_wage is None else problem.settings.max_wage
    for hiring in times.hirings:
        hires = f"period {hiring.period} hires {hiring.couriers}"
        if hiring.wage == math.inf:
            yield Violation("pool", f"{hires}, but a wage attracts only fewer than its pool of {hiring.pool:g}")
        elif hiring.wage > highest * (1 + WAGE_TOLERANCE):
            yield Violation("pool", f"{hires}, which takes a wage of {over(hiring.wage, 'the highest is', highest)}")
