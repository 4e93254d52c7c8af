"""A stored plan that a new one starts from, in the numbers that the orders have by now."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...checker.changes import LEFT_OUT, booking, whereabouts
from ...checker.clock import timetable
from ...checker.interruption import Course, Run, Trouble
from ...checker.timetable import Break, Timetable
from ...checker.trouble import unknown_records
from ...checker.verdict import check_plan
from ...problem.errors import InputError
from ...problem.limits import TOLERANCE
from ...problem.plan import Booking, Courier, Gone, Plan, Truck
from ...problem.problem import Problem
from ...problem.settings import PROBLEM_GROUPS, Settings, group_of
from ..matching import Matching, renumbered, some
from ..plans import StoredPlan

_OF_A_WHOLE_DAY = ("break", "depot-hours", "margin", "no-road", "shift")
"""The rules that cannot be judged by a trip that is cut short."""


class OldPlan:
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
        for fault in unknown_records(stored.plan, customers, len(self.labels)):
            raise InputError(f"{source}: {fault.message}")
        self.matching.require_shared(source)

    def plan(self) -> Plan:
        """In the problem's numbers, with its past. A trip whose orders have all gone is empty."""
        stored, customers = self.stored, self.matching.customers
        left_out = set(range(1, customers + 1) if stored.labels else stored.unserved).difference(
            {0, *stored.plan.served}
        )
        left_out = left_out.difference(self.matching.cancelled)
        plan = replace(stored.plan, couriers=tuple(self._couriers()), unserved=tuple(sorted(left_out)), cancelled=())
        if stored.now is None and stored.has_times:  # a day that was played to its end says that every trip has left
            plan = plan.without_past()
        plan = renumbered(plan, self.numbers.get)
        trucks = tuple(replace(truck, type=self._type(truck)) for truck in plan.trucks)
        return replace(plan, trucks=trucks, cancelled=self.problem.cancelled)

    def _type(self, truck: Truck) -> str | None:
        """A truck whose type the fleet no longer has takes the first, and the search repairs what does not fit."""
        names = [kind.name for kind in self.problem.truck_types]
        return None if not self.problem.names_types else truck.type if truck.type in names else names[0]

    def _couriers(self) -> Iterator[Courier]:
        """Where the periods are cut differently now, a courier goes into the one that has the handover."""
        edges = self.problem.period_edges
        for old, courier in zip(self.stored.couriers, self.stored.plan.couriers, strict=True):
            period, moment = old.period, old.handover
            exists = 1 <= period <= self.problem.periods
            if moment is not None and not (exists and edges[period - 1] <= moment <= edges[period] + TOLERANCE):
                period = int(np.searchsorted(edges, moment, side="right"))
            if 1 <= period <= self.problem.periods:
                yield replace(courier, period=period)

    def gone(self) -> tuple[Gone, ...]:
        """A plan without labels knows of no orders but those that it names."""
        stored = self.stored
        places = whereabouts(self.labels, stored.plan, len(self.depots) > 1)
        gone = (old for old in self.matching.gone if stored.labels or old in places)
        trucks = {stop: n for n, truck in enumerate(stored.trucks, 1) for trip in truck.trips for stop in trip}
        trucks |= {door: trucks[c.pickup] for c in stored.couriers for door in c.doors if c.pickup in trucks}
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

    def promised(self) -> dict[int, float]:
        """When each order was to be served."""
        if not self.stored.has_times:
            return self._timed_again(self.plan()).starts
        arrivals = self._arrivals()
        for courier in self.stored.couriers:
            arrivals |= zip(
                map(self.numbers.get, courier.doors), courier.arrivals or [courier.arrival or 0.0], strict=False
            )
        return {place: max(time, float(self.problem.ready[place])) for place, time in arrivals.items() if place}

    def booked(self) -> tuple[Booking, ...]:
        """The plan's rides. A place that stays after its order is cancelled goes by its new name."""
        numbers = self.numbers
        labels = [self.problem.labels[numbers[old]] if old in numbers else own for old, own in enumerate(self.labels)]
        rides = (booking(labels, courier, len(self.depots) > 1) for courier in self._couriers())
        return tuple(replace(r, customers=tuple(numbers[c] for c in r.customers if c in numbers)) for r in rides)

    def _timed_again(self, plan: Plan) -> Timetable:
        """The times of a plan that states none, by its own rules as far as they are known."""
        problem, settings = self.problem, Settings().overlay(self.stored.settings or {})
        if self.stored.settings:
            problem = replace(problem, settings=problem.settings.overlay({"leave": settings.leave}))
        if self.stored.settings and not problem.names_types:
            own = settings.model_dump(include={"reload_time"}, exclude_unset=True)
            kind = replace(problem.truck_type, hourly_cost=0.0, max_shift=None, **own)
            problem = replace(problem, truck_types=(kind,))
        return timetable(problem, plan)

    def course(self, plan: Plan) -> Course:
        """The times of `plan`, which is this one with any further trucks: as stored, or else worked out again."""
        if self.stored.has_times:
            runs = [list(self._runs(number)) for number in range(len(self.stored.trucks))]
            return Course([*runs, *[()] * (len(plan.trucks) - len(runs))], self._handovers())
        again, runs = Course.of(self._timed_again(plan)), []
        for number, (truck, own) in enumerate(zip(plan.trucks, again.runs, strict=True)):
            timed, run = iter(own), Run(self.problem.opens, (), (), self.problem.opens)
            runs.append([])
            for position, trip in enumerate(truck.trips, 1):
                run = next(timed) if trip or truck.setbacks.halts_on(position) else Run(run.back, (), (), run.back)
                runs[-1].append(run)
            if truck.trips and len(leaves := self.stored.trucks[number].leaves or ()) == len(truck.trips):
                runs[-1] = [run._replace(left=left) for run, left in zip(runs[-1], leaves, strict=True)]
        return Course(runs, {**again.handovers, **self._handovers()})

    def _runs(self, number: int) -> Iterator[Run]:
        truck = self.stored.trucks[number]
        times = zip(truck.leaves or (), truck.arrivals or (), truck.departures or (), truck.returns or (), strict=True)
        for trip, (stops, (left, arrivals, departures, back)) in enumerate(zip(truck.trips, times, strict=True), 1):
            told, present = truck.rest, [position for position, stop in enumerate(stops) if stop in self.numbers]
            rest = Break(self.numbers.get(told.after, 0), told.start, told.end) if told and told.trip == trip else None
            if stops or truck.setbacks.halts_on(trip):
                yield Run(
                    left, [arrivals[each] for each in present], [departures[each] for each in present], back, rest
                )

    def refuse_changes(self, course: Course, now: float, trouble: Trouble) -> None:
        """An order that is on its way cannot be changed. Nor can it be cancelled, if the plan lacks the times."""
        on_way: dict[int, tuple[str, float]] = {}
        for number, (truck, runs) in enumerate(zip(self.stored.trucks, course.runs, strict=False)):
            trips = (trip for n, trip in enumerate(truck.trips, 1) if trip or truck.setbacks.halts_on(n))
            for trip, run in zip(trips, runs, strict=True):
                lost = number in trouble.broken and run.back >= now
                on_way |= dict.fromkeys(trip if run.left < now and not lost else (), (f"truck {number + 1}", run.left))
        for courier in self.stored.couriers:
            period_begins = self.problem.period_edges[min(max(courier.period, 1), self.problem.periods) - 1]
            left = course.handovers.get(self.numbers.get(courier.customer, 0), courier.handover or period_begins)
            if any(self.numbers.get(door) in trouble.no_shows for door in courier.doors):
                continue
            if courier.pickup in on_way:
                on_way |= dict.fromkeys(courier.doors, on_way[courier.pickup])
            elif courier.pickup in self.depots and left < now:
                on_way |= dict.fromkeys(courier.doors, ("a courier", left))
        for number, (carrier, left) in on_way.items():
            gone = number in self.matching.gone
            if (gone and not self.stored.has_times) or self.matching.has_changed(number):
                instance = self.problem.instance
                why = ", and that plan lacks the times by which to cancel it" if gone else ""
                raise InputError(
                    f"{instance.name}: order {self.labels[number]} has {'gone' if gone else 'changed'}, but by "
                    f"{self.source} it left with {carrier} at {instance.moment(left)}{why}; put its row back as it was"
                )

    def refuse_other_times(self, problem: Problem) -> None:
        """What has left must keep the rules, and its times, under the settings as they are now."""
        assert problem.departed
        past = problem.departed.as_plan()
        verdict = check_plan(problem, past)
        harmless = ("unserved", *(_OF_A_WHOLE_DAY if past.has_trouble else ()))
        faults = [fault.message for fault in verdict.violations if fault.rule not in harmless]
        if verdict.timetable and not faults:
            faults = list(self._moved(past, verdict.timetable))
        if faults:
            raise InputError(
                f"{self.source}: what has left the depot cannot be kept as it was: {faults[0]}. "
                "Give the orders and the settings that it was planned with"
            )

    def _moved(self, past: Plan, times: Timetable) -> Iterator[str]:
        describe, arrivals = self.problem.describe, self._arrivals()
        loads: dict[int | None, float] = {}
        for truck in self.stored.trucks:
            for stops, load in zip(truck.trips, truck.loads or (), strict=False):
                loads |= dict.fromkeys(map(self.numbers.get, stops), load)
        for own, trips in zip(past.trucks, times.trucks, strict=True):
            for trip in trips:
                first = trip.stops[0].customer
                if not own.setbacks and abs(loads.get(first, trip.load) - trip.load) > TOLERANCE:
                    yield f"the trip to {describe(first)} carried {loads[first]:g}, and would carry {trip.load:g}"
                for stop in trip.stops:
                    if abs(arrivals.get(stop.customer, stop.arrival) - stop.arrival) > TOLERANCE:
                        yield f"{describe(stop.customer)} would be reached at another time"
        handovers = self._handovers()
        for job in times.jobs:
            if abs(handovers.get(job.customer, job.handover) - job.handover) > TOLERANCE:
                yield f"the parcel for {describe(job.customer)} would be handed over at another time"

    def _arrivals(self) -> dict[int | None, float]:
        arrivals: dict[int | None, float] = {}
        for truck in self.stored.trucks:
            for stops, moments in zip(truck.trips, truck.arrivals or (), strict=False):
                arrivals |= zip(map(self.numbers.get, stops), moments, strict=False)
        return arrivals

    def _handovers(self) -> dict[int, float]:
        doors = ((door, courier.handover) for courier in self.stored.couriers for door in courier.doors)
        return {self.numbers[door]: time for door, time in doors if door in self.numbers and time is not None}


def _spelt(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, list | tuple):
        return ",".join(map(_spelt, value))
    return "unset" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
