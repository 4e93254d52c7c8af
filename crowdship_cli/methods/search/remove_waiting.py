"""Takes needless waiting out of a finished plan. The search leaves some, since a truck's time costs nothing."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import chain

import numpy as np

from ...problem.plan import Courier, Plan
from ...problem.problem import Problem


def without_waiting(problem: Problem, plan: Plan) -> Plan:
    """Move each handover to the earliest period in which it costs exactly the same. No truck is later for it."""
    # Waiting has its price, or may hold a break; and in a day under way, an earlier period may be closed.
    if problem.departed or problem.settings.leave == "latest":
        return plan
    if any(kind.has_shift or kind.break_rule for kind in problem.truck_types):
        return plan
    hired = Counter(courier.period for courier in plan.couriers)
    handovers: dict[int, list[Courier]] = defaultdict(list)
    for courier in sorted(plan.couriers, key=lambda courier: courier.period):
        handovers[courier.pickup].append(courier)
    for truck in plan.trucks:
        kind = problem.type_of(truck)
        clock, place = kind.start, kind.depot.place
        for trip in truck.trips:
            parcels = [*trip, *(door for stop in trip for courier in handovers[stop] for door in courier.doors)]
            clock = max(clock, problem.release[parcels].max())
            for stop in trip:
                arrival, place = clock + kind.pace * problem.drive[place, stop], stop
                firsts = [_first_handover(problem, courier) for courier in handovers[stop]]
                handovers[stop] = [
                    _sooner(problem, courier, max(first, arrival + problem.settings.margin), hired)
                    for courier, first in zip(handovers[stop], firsts, strict=True)
                ]
                stands = problem.service[stop] + problem.settings.handover_time * sum(
                    len(c.doors) for c in handovers[stop]
                )
                periods_begin = (problem.period_edges[courier.period - 1] for courier in handovers[stop])
                clock = max(arrival + stands, problem.ready[stop] + problem.service[stop], *firsts, *periods_begin)
            clock += kind.pace * problem.drive[place, kind.depot.place] + kind.reload_time
            place = kind.depot.place
    return replace(plan, couriers=tuple(sorted(chain(*handovers.values()), key=lambda courier: courier.customer)))


def _first_handover(problem: Problem, courier: Courier) -> float:
    """From this moment on, the courier would not wait too long at any door."""
    wait = math.inf if problem.settings.courier_wait is None else problem.settings.courier_wait
    return problem.ready[list(courier.doors)].max() - problem.ride_times(courier.pickup, courier.customer) - wait


def _sooner(problem: Problem, courier: Courier, arrival: float, hired: Counter[int]) -> Courier:
    pools, own = problem.pools, courier.period
    for period in range(max(int(np.searchsorted(problem.period_edges, arrival)), 1), own):
        if pools[period - 1] == pools[own - 1] and hired[period] == hired[own] - 1:
            hired[own] -= 1
            hired[period] += 1
            return replace(courier, period=period)
    return courier
