"""`--start` and `--now`: a stored plan, fitted to the orders as they are by now."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..checker.changes import LEFT_OUT, whereabouts
from ..checker.clock import timetable
from ..checker.timetable import Break, Timetable
from ..checker.under_way import departed_at, resumed
from ..checker.verdict import check_plan
from ..problem.errors import InputError
from ..problem.instance import clock
from ..problem.limits import MAX_MAGNITUDE, TOLERANCE
from ..problem.plan import Courier, Gone, Plan, Truck
from ..problem.problem import Problem
from ..problem.settings import PROBLEM_GROUPS, SettingError, Settings, group_of
from .cells.times import DAY, parse_clock
from .matching import Matching, some
from .plans import StoredPlan


def with_start(problem: Problem, stored: StoredPlan | None, source: str, now: str | float | None = None) -> Problem:
    """The problem, begun from a plan. With `now`, what has left the depot by then is kept."""
    if stored is None:
        if now is not None:
            raise SettingError("--now", "needs --start, the plan that the day has followed so far")
        return problem
    old = _OldPlan(problem, stored, source)
    problem = replace(problem, gone=old.gone(), notices=(*problem.notices, *old.notices()))
    made = None if stored.now is None else problem.instance.moment(stored.now)
    if now is None:
        anew = (
            f"{source} was made for a day under way, at {made}. Without --now, what had left by then is planned anew."
        )
        return replace(problem, start=old.plan, notices=(*problem.notices, *([anew] if made else [])))
    moment = _moment(problem, now)
    if stored.now is not None and moment < stored.now:
        raise SettingError("--now", f"{now} is before {made}, for which {source} was made")
    problem = replace(problem, notices=(*problem.notices, *_doubts(problem, now, moment)))
    leaves, handovers, breaks = old.departures()
    old.refuse_changes(moment, leaves, handovers)
    departed = departed_at(problem, moment, old.plan, leaves, handovers, breaks)
    problem = resumed(problem, old.plan, departed)
    old.refuse_other_times(problem)
    return problem


def _moment(problem: Problem, now: str | float) -> float:
    """On a night shift, a time of day before the depot opens means the one after midnight."""
    if isinstance(now, str) and (time := parse_clock(now)):
        after_midnight = time.minutes < problem.opens and time.minutes + DAY <= problem.day_ends < problem.opens + DAY
        return problem.instance.elapsed_minutes(time.minutes + DAY * after_midnight)
    try:
        minutes = math.nan if isinstance(now, bool) else float(now)
    except (TypeError, ValueError):
        minutes = math.nan
    if not abs(minutes) <= MAX_MAGNITUDE:
        raise SettingError("--now", f"must be a time of day, as in 10:30, or minutes (got {str(now)[:60]!r})")
    hours_meant = 0 < minutes <= 24 and minutes < problem.opens
    if problem.instance.clock_times and (hours_meant or re.fullmatch(r"0\d{3}", str(now).strip())):
        raise SettingError("--now", f"{now} would be minutes after midnight; write a time of day with a colon")
    return minutes


def _doubts(problem: Problem, now: str | float, moment: float) -> Iterator[str]:
    is_bare = not (isinstance(now, str) and parse_clock(now))
    like_a_time = moment <= 24 or (100 <= moment < 2400 and moment % 1 == 0 and moment % 100 < 60)
    if problem.instance.clock_times and is_bare and moment > 0 and like_a_time:
        yield f"--now {moment:g} is taken as minutes after midnight, so as {clock(moment)}. A time of day has a colon."
    if moment >= problem.closes and not problem.never_closes:
        closes, then = map(problem.instance.moment, (problem.closes, moment))
        yield f"The depot closes at {closes}, so at {then} no truck can leave any more."


class _OldPlan:
    def __init__(self, problem: Problem, stored: StoredPlan, source: str) -> None:
        self.problem, self.stored, self.source = problem, stored, source
        self.matching = Matching(stored, problem.instance, problem.customers)
        self.labels, self.numbers = self.matching.labels, self.matching.numbers
        served = stored.plan.served
        customers = self.matching.customers
        self.depots = {0, *range(customers + 1, len(self.labels))}
        for number in (*served, *(courier.pickup for courier in stored.couriers if courier.pickup not in self.depots)):
            if not 1 <= number <= customers:
                raise InputError(f"{source}: names customer {number}, but they run from 1 to {customers}")
        if len(set(served)) < len(served):
            raise InputError(f"{source}: serves customer {max(served, key=served.count)} more than once")
        self.matching.require_shared(source)
        trucks = (
            Truck(tuple(self._present(trip) for trip in truck.trips if trip), type=self._type(truck))
            for truck in stored.plan.trucks
        )
        left_out = set(range(1, customers + 1) if stored.labels else stored.unserved).difference({0, *served})
        self.plan = Plan(tuple(trucks), tuple(self._couriers()), self._present(sorted(left_out)))
        """In the problem's numbers. A trip whose orders have all gone is empty."""

    def _type(self, truck: Truck) -> str | None:
        """A truck whose type the fleet no longer has takes the first, and the search repairs what does not fit."""
        names = [kind.name for kind in self.problem.truck_types]
        return None if not self.problem.names_types else truck.type if truck.type in names else names[0]

    def gone(self) -> tuple[Gone, ...]:
        """A plan without labels knows of no orders but those that it names."""
        places = whereabouts(self.labels, self.stored.plan, len(self.depots) > 1)
        gone = (old for old in self.matching.gone if self.stored.labels or old in places)
        trucks = {stop: n for n, truck in enumerate(self.stored.trucks, 1) for trip in truck.trips for stop in trip}
        trucks |= {door: trucks[c.pickup] for c in self.stored.couriers for door in c.doors if c.pickup in trucks}
        return tuple(Gone(self.labels[old], places.get(old, LEFT_OUT), trucks.get(old)) for old in gone)

    def notices(self) -> Iterator[str]:
        if gone := [order.label for order in self.gone()]:
            yield f"Orders of {self.source} that have gone from the file: {some(gone)}."
        yield from self.matching.notices(self.source)
        if self.stored.settings:
            before, after = Settings().overlay(self.stored.settings).model_dump(), self.problem.settings.model_dump()
            differences = [
                f"--{name.replace('_', '-')} "
                + ("differs" if name == "fleet" else f"was {_spelt(before[name])} and is {_spelt(value)}")
                for name, value in after.items()
                if group_of(name) in PROBLEM_GROUPS and name != "customers" and value != before[name]
            ]
            if differences:
                listed = "; ".join(differences)
                yield f"Settings do not come from {self.source}, and these differ from its own: {listed}."

    def departures(self) -> tuple[list[list[float]], dict[int, float], list[tuple[int, Break] | None]]:
        """When each trip leaves, each parcel is handed over and each driver rests: as stored, or else timed again."""
        own = Settings().overlay(self.stored.settings or {}).model_dump(include={"reload_time"}, exclude_unset=True)
        rules = {"hourly_cost": 0.0, "max_shift": None, **own} if self.stored.settings else {}
        rules = {} if self.problem.names_types else rules
        as_planned = tuple(replace(kind, **rules) for kind in self.problem.truck_types)
        times = timetable(replace(self.problem, truck_types=as_planned), self.plan)
        leaves, breaks = [], []
        for stored, truck, trips in zip(self.stored.trucks, self.plan.trucks, times.trucks, strict=True):
            timed, free, derived = iter(trips), self.problem.opens, []
            for trip in truck.trips:
                left, free = (each.departure, each.back) if trip and (each := next(timed)) else (free, free)
                derived.append(left)
            leaves.append(stored.leaves if stored.leaves and len(stored.leaves) == len(derived) else derived)
            rest = next(((number, trip.rest) for number, trip in enumerate(trips) if trip.rest), None)
            if stored.leaves and (told := stored.rest):
                rest = told.trip - 1, Break(self.numbers.get(told.after, 0), told.start, told.end)
            elif stored.leaves:
                rest = None
            breaks.append(rest)
        handovers = {job.customer: job.handover for job in times.jobs}
        return leaves, handovers | self._stored_handovers(), breaks

    def refuse_changes(self, now: float, leaves: list[list[float]], handovers: dict[int, float]) -> None:
        """An order that is on its way can be neither cancelled nor changed."""
        on_way: dict[int, tuple[str, float]] = {}
        for number, (truck, times) in enumerate(zip(self.stored.trucks, leaves, strict=True), 1):
            for trip, left in zip(filter(None, truck.trips), times, strict=True):
                on_way |= dict.fromkeys(trip if left < now else (), (f"truck {number}", left))
        for courier in self.stored.couriers:
            period_begins = self.problem.period_edges[min(max(courier.period, 1), self.problem.periods) - 1]
            left = handovers.get(self.numbers.get(courier.customer, 0), courier.handover or period_begins)
            if courier.pickup in on_way:
                on_way |= dict.fromkeys(courier.doors, on_way[courier.pickup])
            elif courier.pickup in self.depots and left < now:
                on_way |= dict.fromkeys(courier.doors, ("a courier", left))
        for number, (carrier, left) in on_way.items():
            gone = number not in self.numbers
            if gone or self.matching.has_changed(number):
                instance = self.problem.instance
                raise InputError(
                    f"{instance.name}: order {self.labels[number]} has {'gone' if gone else 'changed'}, but by "
                    f"{self.source} it left with {carrier} at {instance.moment(left)}; put its row back as it was"
                )

    def refuse_other_times(self, problem: Problem) -> None:
        """What has left must keep the rules, and its times, under the settings as they are now."""
        assert problem.departed
        verdict = check_plan(problem, Plan(problem.departed.trucks, problem.departed.couriers))
        assert verdict.timetable
        faults = [fault.message for fault in verdict.violations if fault.rule != "unserved"]
        if faults := faults or list(self._moved(verdict.timetable)):
            raise InputError(
                f"{self.source}: what has left the depot cannot be kept as it was: {faults[0]}. "
                "Give the orders and the settings that it was planned with"
            )

    def _moved(self, times: Timetable) -> Iterator[str]:
        describe = self.problem.describe
        arrivals: dict[int | None, float] = {}
        loads: dict[int | None, float] = {}
        for truck in self.stored.trucks:
            for stops, moments, load in zip(truck.trips, truck.arrivals or (), truck.loads or (), strict=False):
                arrivals |= dict(zip(map(self.numbers.get, stops), moments, strict=False))
                loads |= dict.fromkeys(map(self.numbers.get, stops), load)
        for trip in (trip for trips in times.trucks for trip in trips):
            first = trip.stops[0].customer
            if abs(loads.get(first, trip.load) - trip.load) > TOLERANCE:
                yield f"the trip to {describe(first)} carried {loads[first]:g}, and would carry {trip.load:g}"
            for stop in trip.stops:
                if abs(arrivals.get(stop.customer, stop.arrival) - stop.arrival) > TOLERANCE:
                    yield f"{describe(stop.customer)} would be reached at another time"
        handovers = self._stored_handovers()
        for job in times.jobs:
            if abs(handovers.get(job.customer, job.handover) - job.handover) > TOLERANCE:
                yield f"the parcel for {describe(job.customer)} would be handed over at another time"

    def _stored_handovers(self) -> dict[int, float]:
        couriers = self.stored.couriers
        return {door: c.handover for c in couriers for door in self._present(c.doors) if c.handover is not None}

    def _present(self, trip: Iterable[int]) -> tuple[int, ...]:
        return tuple(self.numbers[stop] for stop in trip if stop in self.numbers)

    def _couriers(self) -> Iterator[Courier]:
        """Where the periods are cut differently now, a courier goes into the one that has the handover."""
        edges = self.problem.period_edges
        for old in self.stored.couriers:
            period, moment = old.period, old.handover
            exists = 1 <= period <= self.problem.periods
            if moment is not None and not (exists and edges[period - 1] <= moment <= edges[period] + TOLERANCE):
                period = int(np.searchsorted(edges, moment, side="right"))
            doors = self._present(old.doors)
            if doors and old.pickup in self.numbers and 1 <= period <= self.problem.periods:
                yield Courier(doors[0], self.numbers[old.pickup], period, then=doors[1:])


def _spelt(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, list | tuple):
        return ",".join(map(_spelt, value))
    return "unset" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
