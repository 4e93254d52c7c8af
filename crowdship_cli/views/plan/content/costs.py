"""A plan's cost in the parts that apply to its day."""

import math
from typing import NamedTuple

import numpy as np

from ....checker.timetable import Hiring, Timetable
from ....problem.plan import Cost
from ....problem.problem import Problem
from ...common.wording import counted, duration, money
from .routes import job_noun
from .vehicles import fleet_mix


class Part(NamedTuple):
    name: str
    """The name of this part's field in `Cost`."""
    title: str
    value: float
    remark: str


def cost_parts(problem: Problem, cost: Cost, times: Timetable) -> list[Part]:
    trips = [trip for trips in times.all_trips for trip in trips]
    driven = f"{sum(trip.distance for trip in trips):,.1f} km in {counted(len(trips), 'trip')}"
    trucks, mix = counted(sum(1 for trips in times.all_trips if trips), "truck"), fleet_mix(problem, times)
    parts = [
        Part("fixed", "Fixed", cost.fixed, f"{trucks}: {mix}" if mix else trucks),
        Part("travel", "Travel", cost.travel, driven),
        Part("couriers", "Couriers", cost.couriers, _couriers(problem, times)),
    ]
    if any(kind.hourly_cost for kind in problem.truck_types):
        parts.append(Part("time", "Time", cost.time, f"{duration(sum(times.shifts))} of drivers' shifts"))
    if may_leave_out(problem):
        parts.append(Part("unserved", "Left out", cost.unserved, counted(len(times.unserved), "order")))
    return parts


class PeriodBill(NamedTuple):
    """What the couriers of one period cost, to the cent."""

    hiring: Hiring
    parcel_pay: float
    distance_pay: float
    total: float
    """The wages, all further pay and, under random turnout, the backup service's expected charge."""


def period_bills(problem: Problem, times: Timetable) -> list[PeriodBill]:
    distance_pay = dict.fromkeys((hiring.period for hiring in times.hirings), 0.0)
    parcel_pay = dict(distance_pay)
    for job in times.jobs:
        parcel_pay[job.period] += round(problem.settings.parcel_pay * (len(job.doors) - 1), 2)
        distance_pay[job.period] += round(problem.settings.courier_distance_cost * job.distance, 2)
    extras = [(parcel_pay[hiring.period], distance_pay[hiring.period]) for hiring in times.hirings]
    return [PeriodBill(h, *pay, round(h.bill, 2) + sum(pay)) for h, pay in zip(times.hirings, extras, strict=True)]


def may_leave_out(problem: Problem) -> bool:
    return bool(np.isfinite(problem.unserved_cost[problem.customer_places]).any())


def is_random(problem: Problem) -> bool:
    return problem.settings.crowd and problem.settings.turnout == "random"


def stranded(times: Timetable) -> float:
    """How many rides of the whole day are expected to find no courier."""
    return math.fsum(hiring.stranded for hiring in times.hirings)


def _couriers(problem: Problem, times: Timetable) -> str:
    remark = counted(len(times.jobs), job_noun(times) if is_random(problem) else "courier")
    if not times.jobs:
        return remark
    if further := times.courier_parcels - len(times.jobs):
        remark += f" with {counted(times.courier_parcels, 'parcel')}"
    at_depot = sum(1 for job in times.jobs if problem.is_depot(job.pickup))
    depots = "the depot" if len(problem.depots) == 1 else "depots"
    remark += f": {at_depot:,} from {depots}, {len(times.jobs) - at_depot:,} from trucks"
    extras = []
    if pay := problem.settings.parcel_pay * further:
        extras.append(f"{money(pay)} for {counted(further, 'further parcel')}")
    if rate := problem.settings.courier_distance_cost:
        ridden = sum(job.distance for job in times.jobs)
        extras.append(f"{money(rate * ridden)} for {ridden:,.1f} km ridden")
    remark += f"; includes {' and '.join(extras)}" if extras else ""
    return remark + (f"; {stranded(times):,.2f} expected to be stranded" if is_random(problem) else "")
