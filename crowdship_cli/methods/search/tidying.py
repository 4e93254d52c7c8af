"""Takes needless waiting out of a finished plan. The search leaves some, since a truck's time costs nothing."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import chain

import numpy as np

from ...checker.timetable import Clock
from ...problem.plan import Courier, Plan
from ...problem.problem import Problem


def without_idling(problem: Problem, plan: Plan) -> Plan:
    """Move each handover to the earliest period in which it costs exactly the same. No truck is later for it."""
    if problem.has_shifts or problem.departed:  # waiting has its price then, or an earlier period may be closed
        return plan
    rules = Clock(problem, plan)
    hired = Counter(courier.period for courier in plan.couriers)
    handovers: dict[int, list[Courier]] = defaultdict(list)
    for courier in sorted(plan.couriers, key=lambda courier: courier.period):
        handovers[courier.pickup].append(courier)
    for truck in plan.trucks:
        clock, place = problem.opens, 0
        for trip in truck.trips:
            clock = max(clock, problem.release[rules.parcels(trip)].max())
            for stop in trip:
                arrival, place = clock + problem.drive[place, stop], stop
                handovers[stop] = [
                    _sooner(problem, courier, max(arrival, rules.first_handover(replace(courier, period=1))), hired)
                    for courier in handovers[stop]
                ]
                served = max(arrival + rules._stands(stop), problem.ready[stop] + problem.service[stop])
                clock = max([served, *map(rules.first_handover, handovers[stop])])
            clock, place = clock + problem.drive[place, 0] + problem.settings.reload_time, 0
    return replace(plan, couriers=tuple(sorted(chain(*handovers.values()), key=lambda courier: courier.customer)))


def _sooner(problem: Problem, courier: Courier, arrival: float, hired: Counter[int]) -> Courier:
    pools, own = problem.pools, courier.period
    for period in range(max(int(np.searchsorted(problem.period_edges, arrival)), 1), own):
        if pools[period - 1] == pools[own - 1] and hired[period] == hired[own] - 1:
            hired[own] -= 1
            hired[period] += 1
            return replace(courier, period=period)
    return courier
