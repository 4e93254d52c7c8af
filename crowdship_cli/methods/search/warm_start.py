"""Cuts a starting plan down to what still keeps the rules, so that the search has only gaps to fill."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ...checker.trucks import lacks_break
from ...checker.verdict import Verdict, check_plan
from ...problem.limits import TOLERANCE
from ...problem.plan import Plan
from ...problem.problem import Problem


def what_still_fits(problem: Problem, plan: Plan) -> Plan:
    """A starting plan without the customers who make it break a rule. What has departed is never cut."""
    departed = set(problem.departed.customers if problem.departed else ())
    while cut := set(_culprits(problem, plan, check_plan(problem, plan))).intersection(plan.served) - departed:
        trucks = (
            replace(truck, trips=tuple(tuple(s for s in trip if s not in cut) for trip in truck.trips))
            for truck in plan.trucks
        )
        couriers = (courier for courier in plan.couriers if not cut & {*courier.doors, courier.pickup})
        plan = Plan(tuple(trucks), tuple(couriers))
    return plan


def _culprits(problem: Problem, plan: Plan, verdict: Verdict) -> Iterator[int]:
    """The customers whom the checker names, and one from each truck or period that has too much."""
    yield from (fault.customer for fault in verdict.violations if fault.customer and fault.rule != "unserved")
    assert verdict.timetable
    settings, times, counts = problem.settings, verdict.timetable, Counter[str]()
    yield from (trips[-1].stops[-1].customer for trips in times.trucks if lacks_break(trips) and not trips[-1].delay)
    used = [(trips, shift) for trips, shift in zip(times.trucks, times.shifts, strict=True) if trips]
    used.sort(
        key=lambda truck: (
            truck[0][0].departure >= (problem.departed.now if problem.departed else problem.opens),
            -len(truck[0]),
        )
    )
    for number, (trips, shift) in enumerate(used):
        kind = trips[0].truck_type
        counts[kind.name] += 1
        spare = (settings.max_trucks is not None and number >= settings.max_trucks) or (
            kind.count is not None and counts[kind.name] > kind.count
        )
        for trip in trips[0 if spare else kind.max_trips or len(trips) :]:
            yield from (stop.customer for stop in trip.stops)
        if shift > (kind.max_shift or shift) + TOLERANCE:
            yield trips[-1].stops[-1].customer
    hired = Counter[int]()
    for courier in sorted(
        plan.couriers, key=lambda courier: not problem.departed or courier not in problem.departed.couriers
    ):
        hired[courier.period] += 1
        if hired[courier.period] > len(problem.increments(courier.period)):
            yield courier.customer
