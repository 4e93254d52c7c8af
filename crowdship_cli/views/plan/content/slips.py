"""What each courier is told, in words, the same on paper and on the web page."""

import math
from dataclasses import dataclass

from ....checker.timetable import Door, Job
from ....problem.limits import TOLERANCE
from ....problem.plan import Plan
from ....problem.problem import Problem
from ...common.wording import counted, duration, money, wall_clock
from .hours import rounded_down
from .orders import Order, order_at

_LONG_WAIT = 10.0
"""A slip points out a wait at a door of this many minutes or more."""


@dataclass(frozen=True)
class Delivery:
    """One door of a courier's ride."""

    order: Order
    time: str
    """When the parcel is delivered, if the handover is on time."""
    wait: str
    """A sentence on the wait for the window to open; empty unless that is long."""


@dataclass(frozen=True)
class Slip:
    """One courier's job. Its number is the one in the sheet `couriers`."""

    number: int
    deliveries: list[Delivery]
    pickup: Order
    truck: str
    """The name of the truck that hands the parcels over; empty at a depot."""
    handover: str
    until: str
    """The time until which the courier waits for a truck that is late; empty if there is no such wait."""
    ride: str
    pay: str
    """All that the courier gets."""
    pay_parts: str
    """What the pay is made of; empty if it is just the wage."""
    verb: str
    """The word "Collect", or "Collected" if a day under way is past the handover."""

    @property
    def labels(self) -> str:
        return ", ".join(delivery.order.label for delivery in self.deliveries)

    @property
    def source(self) -> str:
        return self.truck or self.pickup.title


def slip_for(problem: Problem, plan: Plan, number: int, job: Job, truck: str) -> Slip:
    instance = problem.instance
    ride = job.doors[-1].arrival - job.handover - sum(door.start - door.arrival for door in job.doors[:-1])
    latest = rounded_down(problem, _latest_handover(problem, job))
    handover, until = wall_clock(instance, job.handover), wall_clock(instance, max(latest, job.handover))
    wage, km_pay = round(job.wage, 2), round(problem.settings.courier_distance_cost * job.distance, 2)
    further = len(job.doors) - 1
    parcel_pay = round(problem.settings.parcel_pay * further, 2)
    extras = [f"{money(parcel_pay)} for {counted(further, 'further parcel')}"] if parcel_pay else []
    extras += [f"{money(km_pay)} for the distance"] if km_pay else []
    departed = plan.now is not None and job.handover < plan.now
    return Slip(
        number=number,
        deliveries=[_delivery(problem, door) for door in job.doors],
        pickup=order_at(problem, job.pickup),
        truck=truck,
        handover=handover,
        until=until if truck and until != handover and not departed else "",
        ride=f"{job.distance:,.1f} km, about {math.ceil(ride - TOLERANCE):,} min",
        pay=money(wage + parcel_pay + km_pay),
        pay_parts=" + ".join([f"wage {money(wage)}", *extras]) if extras else "",
        verb="Collected" if departed else "Collect",
    )


def _delivery(problem: Problem, door: Door) -> Delivery:
    arrival, start = (wall_clock(problem.instance, time) for time in (door.arrival, door.start))
    minutes = round(door.start) - round(door.arrival)
    wait = f"Wait of {duration(minutes)}: you arrive at {arrival}, and the window opens at {start}."
    return Delivery(order_at(problem, door.customer), start, wait if minutes >= _LONG_WAIT else "")


def _latest_handover(problem: Problem, job: Job) -> float:
    """The last moment in the courier's period at which a handover still keeps the window of every door."""
    latest, waited = float(problem.period_edges[job.period]), 0.0
    for door in job.doors:
        latest = min(latest, job.handover + waited + problem.due[door.customer] - door.arrival)
        waited += door.start - door.arrival
    return latest
