"""What a planner should hear about a plan that keeps every rule."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..problem.fleet import TruckType
from ..problem.limits import TOLERANCE
from ..problem.problem import Problem
from ..problem.reach import out_of_reach, possible_stops, truck_windows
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
    lacking = {} if all_out else _types_all_out(problem, times)
    orders = []
    for customer in times.unserved:
        price = float(problem.unserved_cost[customer])
        reason = f"serving it would cost more than its price of {price:,.2f}"
        if all_out:
            reason += f", or take more trucks than the {most} allowed"
        elif kinds := lacking.get(customer):
            counts = " or ".join(f"{kind.name} ({kind.count})" for kind in kinds)
            reason += f", or take more trucks than there are of the type {counts}"
        orders.append(LeftOut(customer, price, impossible.get(customer, reason)))
    return tuple(orders)


def _types_all_out(problem: Problem, times: Timetable) -> dict[int, list[TruckType]]:
    """For each order that is left out, the types that could stop there, if every truck of all of them is out."""
    used = times.trucks_by_type(problem)
    busy = {kind.name for kind in problem.truck_types if kind.count and used[kind.name] >= kind.count}
    if not busy:
        return {}
    stops = [(kind, possible_stops(problem, *truck_windows(problem, kind), kind)) for kind in problem.truck_types]
    suited = {customer: [kind for kind, possible in stops if possible[customer]] for customer in times.unserved}
    return {customer: kinds for customer, kinds in suited.items() if all(kind.name in busy for kind in kinds)}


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
