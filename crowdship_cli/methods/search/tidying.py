"""Takes needless waiting out of a finished plan. The search leaves some, since a truck's time costs nothing."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import chain

import numpy as np

from ...problem.plan import Courier, Plan
from ...problem.problem import Problem


def without_idling(problem: Problem, plan: Plan) -> Plan:
    """Move each handover to the earliest period in which it costs exactly the same. No truck is later for it."""
    hired = Counter(courier.period for courier in plan.couriers)
    handovers: dict[int, list[Courier]] = defaultdict(list)
    for courier in sorted(plan.couriers, key=lambda courier: courier.period):
        handovers[courier.pickup].append(courier)
    for truck in plan.trucks:
        clock, place = problem.opens, 0
        for stop in chain.from_iterable((*trip, 0) for trip in truck.trips):
            arrival, place = clock + problem.drive[place, stop], stop
            if stop == 0:
                clock = arrival + problem.settings.reload_time
                continue
            handovers[stop] = [_sooner(problem, courier, arrival, hired) for courier in handovers[stop]]
            waits = [problem.period_edges[courier.period - 1] for courier in handovers[stop]]
            clock = max([max(arrival, problem.ready[stop]) + problem.service[stop], *waits])
    return replace(plan, couriers=tuple(sorted(chain(*handovers.values()), key=lambda courier: courier.customer)))


def _sooner(problem: Problem, courier: Courier, arrival: float, hired: Counter[int]) -> Courier:
    pools, own = problem.pools, courier.period
    for period in range(max(int(np.searchsorted(problem.period_edges, arrival)), 1), own):
        if pools[period - 1] == pools[own - 1] and hired[period] == hired[own] - 1:
            hired[own] -= 1
            hired[period] += 1
            return replace(courier, period=period)
    return courier
