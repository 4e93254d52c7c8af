"""The rules for couriers, and for the periods that hire them."""

import math
from collections.abc import Iterator

from ..problem.limits import TOLERANCE, WAGE_TOLERANCE
from ..problem.plan import Plan
from ..problem.problem import Problem
from .loads import carrier_faults
from .timetable import Job, Timetable
from .trouble import excused, has_left_a_wreck
from .violation import Violation, late, over


def courier_violations(problem: Problem, plan: Plan, times: Timetable) -> Iterator[Violation]:
    arrivals = {stop.customer: stop.arrival for trips in times.trucks for trip in trips for stop in trip.stops}
    delays = excused(plan)
    for courier, job in zip(plan.couriers, times.jobs, strict=True):
        trucks = {job.pickup: job.handover} if has_left_a_wreck(plan, courier) else arrivals
        for rule, fault in (*_parcel_faults(problem, job), *_ride_faults(problem, job, trucks, delays)):
            yield Violation(rule, f"the courier for {problem.describe(job.customer)} {fault}", job.customer)
    yield from _pools(problem, times)


def _parcel_faults(problem: Problem, job: Job) -> Iterator[tuple[str, str]]:
    settings, parcels = problem.settings, [door.customer for door in job.doors]
    demand, volume = problem.demand[parcels].sum(), problem.volume[parcels].sum()
    if len(parcels) > settings.courier_parcels:
        yield "courier-parcels", f"carries {len(parcels)} parcels, but a courier takes {settings.courier_parcels}"
    if not settings.crowd:
        yield "no-crowd", "is hired, but the crowd is switched off"
    elif problem.trucks_only[parcels].any():
        yield "no-crowd", "is hired, but the order is for trucks only"
    if settings.courier_capacity is not None and demand > settings.courier_capacity + TOLERANCE:
        yield "courier-capacity", f"carries {over(demand, 'a courier takes', settings.courier_capacity)}"
    if settings.courier_volume is not None and volume > settings.courier_volume + TOLERANCE:
        yield "volume", f"carries a volume of {over(volume, 'a courier takes', settings.courier_volume)}"
    depot = job.pickup if problem.is_depot(job.pickup) else None
    for parcel in parcels:
        for rule, fault in carrier_faults(problem, parcel, frozenset(settings.courier_skills or ()), depot):
            yield rule, f"has the parcel for {problem.describe(parcel)}, {fault}"


def _ride_faults(
    problem: Problem, job: Job, arrivals: dict[int, float], delays: dict[int, float]
) -> Iterator[tuple[str, str]]:
    settings, pickup = problem.settings, problem.describe(job.pickup)
    period_ends, from_depot = problem.period_edges[job.period], problem.is_depot(job.pickup)
    release = max(problem.release[door.customer] for door in job.doors)
    if not from_depot and job.pickup not in arrivals:
        yield "pickup", f"picks up at {pickup}, where no truck stops"
    if from_depot and len(problem.depots) > 1 and job.handover > problem.due[job.pickup] + TOLERANCE:
        yield "depot-hours", f"is at {pickup} at {late(problem, job.handover, 'it closes at', problem.due[job.pickup])}"
    marks = problem.instance.handover
    mark = math.inf if marks is None else marks[problem.rows[job.pickup]]
    mark = 1.0 if problem.is_cancelled(job.pickup) else mark
    if not from_depot and mark == 0:
        yield "pickup", f"picks up at {pickup}, where the column handover says no"
    elif not from_depot and mark == math.inf and not settings.handovers:
        yield "pickup", f"picks up at {pickup}, which under --no-handovers needs yes in the column handover"
    if job.distance > settings.courier_range + TOLERANCE:
        yield "range", f"rides from {pickup} a distance of {over(job.distance, 'the range is', settings.courier_range)}"
    if job.handover > period_ends + TOLERANCE:
        when = late(problem, job.handover, f"period {job.period} ends at", period_ends)
        if job.handover == arrivals.get(job.pickup):
            yield "handover", f"waits at {pickup} for a truck that comes at {when}"
        elif job.handover == release:
            yield "release", f"waits at {pickup} for a parcel that is released at {when}"
        elif settings.courier_wait is not None and any(
            d.arrival < problem.ready[d.customer] + TOLERANCE for d in job.doors
        ):
            yield "courier-wait", f"waits at most {settings.courier_wait:g} minutes, so cannot set out before {when}"
        else:
            yield "handover", f"cannot take the parcel at {pickup} before {when}"
    for door in job.doors:
        if door.arrival > problem.due[door.customer] + delays.get(door.customer, 0.0) + TOLERANCE:
            when = late(problem, door.arrival, "the window closes at", problem.due[door.customer])
            yield (
                "courier-window",
                f"arrives at {when}"
                if door is job.doors[0]
                else f"reaches {problem.describe(door.customer)} at {when}",
            )
            if from_depot and job.handover == release > problem.opens:
                yield "release", f"waits for the parcel to be released, and so arrives at {when}"


def _pools(problem: Problem, times: Timetable) -> Iterator[Violation]:
    highest = math.inf if problem.settings.max_wage is None else problem.settings.max_wage
    for hiring in times.hirings:
        hires = f"period {hiring.period} hires {hiring.couriers}"
        if hiring.wage == math.inf and (curve := problem.settings.curve):
            most = f"{hiring.pool * curve[-1][1]:g} of its pool of {hiring.pool:g}"
            yield Violation("pool", f"{hires}, but by the supply curve no wage attracts more than {most}")
        elif hiring.wage == math.inf:
            yield Violation("pool", f"{hires}, but a wage attracts only fewer than its pool of {hiring.pool:g}")
        elif hiring.wage > highest * (1 + WAGE_TOLERANCE):
            yield Violation("pool", f"{hires}, which takes a wage of {over(hiring.wage, 'the highest is', highest)}")
