"""What a planner should hear about a plan that keeps every rule."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..problem.limits import TOLERANCE
from ..problem.problem import Problem
from ..problem.reach import out_of_reach
from .timetable import Timetable

_LONG_WAIT = 60.0


@dataclass(frozen=True)
class LeftOut:
    customer: int
    price: float
    reason: str


def left_out(problem: Problem, times: Timetable, now: float | None = None) -> tuple[LeftOut, ...]:
    if not times.unserved:
        return ()
    impossible, most = _out_of_reach(problem, times.unserved, now), problem.max_trucks
    all_out = sum(1 for trips in times.trucks if trips) >= (math.inf if most is None else most)
    orders = []
    for customer in times.unserved:
        price = float(problem.unserved_cost[customer])
        dear = f"serving it would cost more than its price of {price:,.2f}"
        reason = impossible.get(customer, f"{dear}, or take more trucks than the {most} allowed" if all_out else dear)
        orders.append(LeftOut(customer, price, reason))
    return tuple(orders)


def at_decisions(problem: Problem) -> Problem:
    """The problem in which no parcel leaves before the first decision that knows of it."""
    every = problem.settings.replan_every
    heard = problem.now + every * np.ceil((problem.known - problem.now - TOLERANCE) / every)
    return replace(
        problem, release=np.maximum(problem.release, np.where(problem.known > problem.now, heard, -math.inf))
    )


def _out_of_reach(problem: Problem, unserved: tuple[int, ...], now: float | None) -> dict[int, str]:
    """In a day under way, an order may be out of reach only because it has been left out until now."""
    if now is None:
        return out_of_reach(problem)
    own, at_dawn = problem.instance.release, problem.known.copy()
    if own is not None:
        at_dawn[problem.customer_places] = np.maximum(
            own[problem.rows][problem.customer_places], at_dawn[problem.customer_places]
        )
    by_now = at_dawn.copy()
    by_now[list(unserved)] = np.maximum(at_dawn[list(unserved)], now)
    always, lately = (out_of_reach(replace(problem, release=release)) for release in (at_dawn, by_now))
    passed_over = set(problem.start.unserved if problem.start else ())
    prefix = "the earlier plan left it out too, and by now "
    return {each: prefix * (each in passed_over) + reason for each, reason in lately.items()} | always


def advice(problem: Problem, times: Timetable) -> list[str]:
    return list(filter(None, [_on_couriers(problem, times), _on_fleet(problem, times)]))


def _on_fleet(problem: Problem, times: Timetable) -> str:
    listed, used = problem.instance.listed_trucks, sum(1 for trips in times.trucks if trips)
    if listed is None or used <= listed or problem.max_trucks is not None:
        return ""
    return f"The plan uses {used} trucks, but the file lists {listed}; --max-trucks {listed} makes that a limit."


def _on_couriers(problem: Problem, times: Timetable) -> str:
    """What the model allows and a real courier would refuse. A benchmark is no real day."""
    if not problem.instance.from_table:
        return ""
    settings, faults = problem.settings, []
    load = max((sum(problem.demand[door.customer] for door in job.doors) for job in times.jobs), default=0.0)
    if load > problem.capacity and settings.courier_capacity is None:
        faults.append(f"carries {load:g}, more than a truck could")
    wait = max((door.start - door.arrival for job in times.jobs for door in job.doors), default=0.0)
    if wait > _LONG_WAIT and settings.courier_wait is None:
        faults.append(f"waits {wait:.0f} minutes at a door")
    if not faults:
        return ""
    return f"A courier {', and one '.join(faults)}. --courier-capacity and --courier-wait set limits."
