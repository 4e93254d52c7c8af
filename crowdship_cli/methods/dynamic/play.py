"""Plays a day: asks a policy for a plan at each decision, and carries out what leaves before the next."""

import math
from collections.abc import Callable
from dataclasses import replace

from ...checker.clock import timetable
from ...checker.interruption import Course, departed_at
from ...checker.verdict import check_plan
from ...host import clock
from ...problem.errors import InputError
from ...problem.method_names import short_name
from ...problem.outcome import Monitor, Outcome, Stretch
from ...problem.plan import Plan
from ...problem.problem import Problem
from ...problem.reach import unservable
from ..checked_result import PlanRejectedError
from ..outside import calling
from .known import Known, orders_known

Policy = Callable[[Problem, Monitor], Outcome]
"""It gets the known orders, with the last plan as `start` and the time as `now`.

Its plan's trips, and couriers at a depot, leave as late as they may, unless the plan gives them a time in `left`.
"""


def own_policy(problem: Problem, monitor: Monitor) -> Outcome:
    return play(problem, monitor, calling.solve)


def play(day: Problem, monitor: Monitor, policy: Policy) -> Outcome:
    """One plan for the whole day. In a day under way whose orders are all known, that takes just one decision."""
    decisions = _Decisions(policy, monitor)
    if day.departed and len(orders_known(day, day.now)) == day.orders:
        return decisions.summed_up(decisions.decide(replace(day, settings=day.settings.overlay({"leave": "latest"}))))
    plan = day.departed.dated(day.start) if day.departed and day.start else day.start or Plan()
    if plan.has_trouble:
        raise InputError(f"some orders are known only after --now; {day.settings.method} cannot plan for trouble then")
    every, step, heard = day.settings.replan_every, 0, 0
    while True:
        now, until = day.now + step * every, day.now + (step + 1) * every
        orders = len(orders_known(day, now))
        # Whether there is a decision must not depend on later orders either.
        if orders > heard or (orders and _is_pending(day, plan)):
            known = Known(day, now, plan)
            shares = (min((moment - day.opens) / (day.day_ends - day.opens or 1.0), 1.0) for moment in (now, until))
            outcome = decisions.decide(known.problem, *shares)
            if not outcome.plan:
                return decisions.summed_up(outcome)
            plan, heard = known.in_whole_day(carried_out(known.problem, outcome.plan, until)), orders
            step += 1
        elif orders < day.orders:
            step = max(math.floor((day.known[day.known > now].min() - day.now) / every), step + 1)
        else:
            return decisions.summed_up(Outcome(plan=replace(plan, now=None)))


def carried_out(problem: Problem, plan: Plan, until: float) -> Plan:
    """The plan as it stands at a later moment, with the times of all that has left by then."""
    return departed_at(problem, until, plan, Course.of(timetable(problem, plan))).dated(plan)


def _is_pending(day: Problem, plan: Plan) -> bool:
    """Whether some trip, or some courier at a depot, has yet to leave."""
    waiting = any(courier.left is None and day.is_depot(courier.pickup) for courier in plan.couriers)
    return waiting or any(len(truck.left) < len(truck.trips) for truck in plan.trucks)


class _Decisions:
    """Calls a policy, checks each of its plans, and counts what it spends."""

    def __init__(self, policy: Policy, monitor: Monitor) -> None:
        self._policy, self._monitor = policy, _OneDecision(monitor, 0.0, 1.0)
        self._seconds: list[float] = []
        self._iterations: list[int] = []

    def decide(self, problem: Problem, begins: float = 0.0, ends: float = 1.0) -> Outcome:
        """Its plan has the past, and the times of what the policy sends off. The shares are for showing progress."""
        started, self._monitor.begins, self._monitor.ends = clock.now(), begins, ends
        if reasons := unservable(problem):
            advice = "A shorter --replan-every may serve it; with an --unserved-cost, it is left out."
            outcome = Outcome(status="no_plan", message="\n".join([*reasons, advice]))
        else:
            outcome = self._policy(problem, self._monitor)
        self._seconds.append(clock.now() - started)
        self._iterations += [] if outcome.iterations is None else [outcome.iterations]
        when = f"at the decision at {problem.instance.moment(problem.now)}"
        if not outcome.plan:
            return Outcome(status="no_plan", message=f"There is no plan {when}: {outcome.message}")
        verdict, plan = check_plan(problem, outcome.plan), outcome.plan
        if verdict.feasible:
            plan = _sent_off(problem, plan)
            verdict = check_plan(replace(problem, departed=None), plan)
        if not verdict.feasible:
            faults = "; ".join(violation.message for violation in verdict.violations[:5])
            method = short_name(problem.settings.method)
            raise PlanRejectedError(f"{when}, the method {method} made a plan that fails its check: {faults}")
        assert verdict.timetable
        return Outcome(plan=replace(plan, unserved=verdict.timetable.unserved))

    def summed_up(self, outcome: Outcome) -> Outcome:
        iterations = sum(self._iterations) if self._iterations else None
        return replace(outcome, iterations=iterations, decisions=tuple(self._seconds))


class _OneDecision(Stretch):
    """Passes each notice on only once, and no cost, since that of some orders says little of the day's."""

    heard: frozenset[str] = frozenset()

    def notice(self, text: str) -> None:
        if text not in self.heard:
            self.heard |= {text}
            super().notice(text)

    def progress(self, share: float, best_cost: float | None = None, lower_bound: float | None = None) -> None:
        super().progress(share, None)


def _sent_off(problem: Problem, answer: Plan) -> Plan:
    """A policy's plan with the past. What it wants to leave before the next decision does so as soon as it can."""
    assert problem.departed
    plan, now, until = problem.departed.dated(answer), problem.now, problem.now + problem.settings.replan_every
    trucks = list(plan.trucks)
    for number, (truck, own) in enumerate(zip(plan.trucks, answer.trucks, strict=False)):
        wishes = own.left[len(truck.left) : len(truck.trips)]
        if sent := [max(time, now) for time in wishes if time < until]:
            rests = own if truck.rested is None else truck
            trucks[number] = replace(
                truck, left=(*truck.left, *sent), rested=rests.rested, rested_after=rests.rested_after
            )
    couriers = [
        replace(courier, left=max(own.left, now))
        if courier.left is None and own.left is not None and own.left < until and problem.is_depot(courier.pickup)
        else courier
        for courier, own in zip(plan.couriers, answer.couriers, strict=True)
    ]
    times = timetable(problem, replace(plan, trucks=tuple(trucks), couriers=tuple(couriers)))
    for number, (past, trips) in enumerate(zip(plan.trucks, times.all_trips, strict=True)):
        sent = [trip.departure for trip in trips[len(past.left) : len(trucks[number].left)] if trip.departure < until]
        trucks[number] = replace(trucks[number], left=(*past.left, *sent)) if sent else past
    for number, (before, job) in enumerate(zip(plan.couriers, times.jobs, strict=True)):
        if couriers[number] != before:
            couriers[number] = replace(before, left=job.handover) if job.handover < until else before
    return replace(plan, trucks=tuple(trucks), couriers=tuple(couriers))
