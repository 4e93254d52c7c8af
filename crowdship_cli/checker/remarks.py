"""What a planner should hear about a plan that keeps every rule."""

import math
from dataclasses import dataclass

from ..problem.problem import Problem
from ..problem.reach import out_of_reach
from .timetable import Timetable

_LONG_WAIT = 60.0


@dataclass(frozen=True)
class LeftOut:
    customer: int
    price: float
    reason: str


def left_out(problem: Problem, times: Timetable) -> tuple[LeftOut, ...]:
    if not times.unserved:
        return ()
    impossible, most = out_of_reach(problem), problem.settings.max_trucks
    all_out = sum(1 for trips in times.trucks if trips) >= (math.inf if most is None else most)
    orders = []
    for customer in times.unserved:
        price = float(problem.unserved_cost[customer])
        dear = f"serving it would cost more than its price of {price:,.2f}"
        reason = impossible.get(customer, f"{dear}, or take more trucks than the {most} allowed" if all_out else dear)
        orders.append(LeftOut(customer, price, reason))
    return tuple(orders)


def advice(problem: Problem, times: Timetable) -> list[str]:
    return list(filter(None, [_on_couriers(problem, times), _on_fleet(problem, times)]))


def _on_fleet(problem: Problem, times: Timetable) -> str:
    listed, used = problem.instance.listed_trucks, sum(1 for trips in times.trucks if trips)
    if listed is None or used <= listed or problem.settings.max_trucks is not None:
        return ""
    return f"The plan uses {used} trucks, but the file lists {listed}; --max-trucks {listed} makes that a limit."


def _on_couriers(problem: Problem, times: Timetable) -> str:
    """What the model allows and a real courier would refuse. A benchmark is no real day."""
    if not problem.instance.from_table:
        return ""
    settings, faults = problem.settings, []
    load = max((problem.demand[job.customer] for job in times.jobs), default=0.0)
    if load > problem.capacity and settings.courier_capacity is None:
        faults.append(f"carries {load:g}, more than a truck could")
    wait = max((problem.ready[job.customer] - job.arrival for job in times.jobs), default=0.0)
    if wait > _LONG_WAIT and settings.courier_wait is None:
        faults.append(f"waits {wait:.0f} minutes at a door")
    if not faults:
        return ""
    return f"A courier {', and one '.join(faults)}. --courier-capacity and --courier-wait set limits."
