"""Interrupts a day at a moment: what can no longer change by its plan's times, and where trouble finds each truck.

A trip that has left stays whole, unless trouble touches it. Then it keeps the stops that the truck has reached, and
the truck finishes the leg that it is on.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

from ..problem.departed import Departed, Position
from ..problem.limits import TOLERANCE
from ..problem.live.setbacks import Breakdown, Halt, NoShow, Undelivered
from ..problem.plan import Courier, Plan, Truck
from ..problem.problem import Problem
from .clock import Clock
from .timetable import Break, Timetable
from .trouble import has_left_a_wreck


class Run(NamedTuple):
    """The times of one trip."""

    left: float
    arrivals: Sequence[float]
    departures: Sequence[float]
    back: float
    rest: Break | None = None


class Course(NamedTuple):
    """The times that a day has followed."""

    runs: Sequence[Sequence[Run]]
    """For each truck, one for each of its trips."""
    handovers: Mapping[int, float]
    """When each parcel goes to its courier."""

    @classmethod
    def of(cls, times: Timetable) -> Self:
        runs = [
            [
                Run(t.departure, [s.arrival for s in t.stops], [s.departure for s in t.stops], t.back, t.rest)
                for t in day
            ]
            for day in times.all_trips
        ]
        return cls(runs, {door.customer: job.handover for job in times.jobs for door in job.doors})


@dataclass(frozen=True, kw_only=True)
class Trouble:
    """What has gone wrong since a plan was made. Trucks go by their index in it."""

    late: Mapping[int, float] = field(default_factory=dict)
    """The minutes that each truck has lost."""
    broken: Collection[int] = ()
    no_shows: Collection[int] = ()
    """Customers whose couriers do not come."""
    cancelled: Mapping[int, Sequence[Undelivered]] = field(default_factory=dict)
    """For each truck, the parcels of its trips that nobody wants any more."""


def departed_at(
    problem: Problem, now: float, plan: Plan, course: Course, trouble: Trouble | None = None, lock: float = 0.0
) -> Departed:
    """What is settled at `now`. That includes each trip that would leave within `lock` minutes."""
    trouble = trouble or Trouble()
    absent = [courier for courier in plan.couriers if set(courier.doors) & set(trouble.no_shows)]
    coming = replace(plan, couriers=tuple(courier for courier in plan.couriers if courier not in absent))
    days = (_TruckDay(problem, now, coming, course, trouble, absent, number) for number in range(len(plan.trucks)))
    pasts = {number: past for number, day in enumerate(days) if (past := day.past(lock))[0].left or past[0].setbacks}
    settled = Plan(tuple(truck for truck, _ in pasts.values()))
    troubled = set(Plan(tuple(truck for truck in settled.trucks if truck.setbacks)).stops)
    wrecked = set(Plan(tuple(plan.trucks[number] for number in trouble.broken)).stops)
    pickups, couriers, periods = set(settled.stops), [], dict[int, int]()
    for courier in coming.couriers:
        handover = course.handovers[courier.customer]
        done = handover < now
        if done and (courier.pickup in troubled or courier.pickup not in pickups or courier.left is not None):
            couriers.append(replace(courier, left=handover))
        elif courier.pickup in pickups and (done or courier.pickup not in wrecked):
            couriers.append(replace(courier, left=handover if any(map(problem.is_cancelled, courier.doors)) else None))
        elif problem.period_edges[courier.period - 1] < now:
            periods |= dict.fromkeys(courier.doors, courier.period)
    no_shows = (NoShow(problem.labels[door], courier.period) for courier in absent for door in courier.doors)
    return Departed(
        now,
        settled.trucks,
        tuple(couriers),
        periods,
        numbers=tuple(pasts),
        positions=tuple(position for _, position in pasts.values()),
        cancelled=plan.cancelled,
        no_shows=(*plan.no_shows, *no_shows),
        absent=tuple(replace(courier, left=None) for courier in absent),
        delays=trouble.late,
    )


class _TruckDay:
    """One truck's day by the old plan, from which its past is cut. Trips are counted from 0 here."""

    def __init__(
        self,
        problem: Problem,
        now: float,
        plan: Plan,
        course: Course,
        trouble: Trouble,
        absent: Sequence[Courier],
        number: int,
    ) -> None:
        self.problem, self.now, self.plan, self.absent = problem, now, plan, absent
        self.truck, self.runs, self.handovers = plan.trucks[number], list(course.runs[number]), course.handovers
        self.kind, self.setbacks = problem.type_of(self.truck), self.truck.setbacks
        self.delay, self.breaks_down = trouble.late.get(number, 0.0), number in trouble.broken
        self.halts = list(self.setbacks.halts)
        self.undelivered = [*self.setbacks.undelivered, *trouble.cancelled.get(number, ())]
        self.touched = {parcel.trip - 1 for parcel in trouble.cancelled.get(number, ())}
        self.touched |= {halt.trip - 1 for halt in self.halts if halt.replanned == now}

    def past(self, lock: float) -> tuple[Truck, Position | None]:
        """The truck with what is settled, and where it goes on from."""
        now, runs, trips = self.now, self.runs, self.truck.trips
        gone = sum(run.left < now for run in runs)
        kept = gone if self.breaks_down else max(len(self.truck.left), sum(run.left < now + lock for run in runs))
        kept = next((trip for trip in range(gone, kept) if not trips[trip]), kept)  # all its orders are cancelled
        self._note_no_shows(kept)
        current = next((trip for trip in range(kept) if runs[trip].back >= now), None)
        if self.setbacks.breakdown or self.breaks_down:
            return self._broken(kept, current), None
        if self.delay and current is None:
            free = [now, self.kind.start, *(self._free(run) + self.kind.reload_time for run in runs[:kept])]
            self.setbacks = replace(self.setbacks, held_until=max(*free, self.setbacks.held_until or now) + self.delay)
        for trip in range(kept if current is None else current, kept):
            if trip in self.touched or (self.delay and trip == current):
                if position := self._reopened(trip):
                    return position
                kept = trip + 1 if self.delay else kept
            if trip + 1 >= kept:
                break
        truck = self._cut(kept)
        return truck, Position(place=self.kind.depot.place, time=self._free(runs[kept - 1])) if kept else None

    def _free(self, run: Run) -> float:
        return max(run.back, run.rest.end if run.rest and run.rest.start < self.now else -math.inf)

    def _couriers(self, stops: Collection[int]) -> list[Courier]:
        return [each for each in self.plan.couriers if each.pickup in stops and not has_left_a_wreck(self.plan, each)]

    def _has_handed_over(self, stop: int) -> bool:
        return any(self.handovers[courier.customer] < self.now for courier in self._couriers([stop]))

    def _parcel(self, trip: int, customer: int) -> Undelivered:
        """A parcel's record. A cancelled order's has no customer."""
        wanted = None if self.problem.is_cancelled(customer) else customer
        return Undelivered(trip + 1, self.problem.labels[customer], float(self.problem.demand[customer]), wanted)

    def _note_no_shows(self, kept: int) -> None:
        """The parcels stay on board. Where the truck has gone on since, it did wait as long as it was to."""
        for trip, (stops, run) in enumerate(zip(self.truck.trips[:kept], self.runs, strict=False)):
            for courier in (each for each in self.absent if each.pickup in stops):
                self.touched.add(trip)
                self.undelivered += [self._parcel(trip, door) for door in courier.doors]
                if (departure := run.departures[stop := stops.index(courier.pickup)]) < self.now:
                    self.halts.insert(0, Halt(trip + 1, stop + 1, courier.pickup, departure))

    def _cut(self, kept: int, stops: int | None = None) -> Truck:
        """The truck with so many trips, and if the last one is cut short, so many of its stops."""
        trips, rested, after = list(self.truck.trips[:kept]), None, None
        if stops is not None:
            trips[-1] = trips[-1][:stops]
        for trip, run in enumerate(self.runs[:kept], 1):
            if rest := run.rest:
                on_whole_trip = trip < kept or (stops is None and rest.start < run.back)
                rested, after = (rest.start, rest.after) if rest.start < self.now or on_whole_trip else (None, None)
        undelivered = (
            replace(parcel, back=self.runs[parcel.trip - 1].back) if parcel.customer else parcel
            for parcel in self.undelivered
            if parcel.trip <= kept
        )
        halts = sorted((halt for halt in self.halts if halt.trip <= kept), key=lambda halt: (halt.trip, halt.stops))
        setbacks = replace(self.setbacks, halts=tuple(halts), undelivered=tuple(undelivered))
        return Truck(
            tuple(trips), tuple(run.left for run in self.runs[:kept]), self.truck.type, rested, after, setbacks
        )

    def _reopened(self, trip: int) -> tuple[Truck, Position] | None:
        """Cut a trip where the truck is. If it is on its way home, a delay only brings it back later."""
        problem, now, run, stops = self.problem, self.now, self.runs[trip], self.truck.trips[trip]
        done = sum(arrival < now for arrival in run.arrivals)
        if done and run.departures[done - 1] >= now and problem.is_cancelled(last := stops[done - 1]):
            is_held = any((halt.trip, halt.stops) == (trip + 1, done) for halt in self.halts)
            done -= not (is_held or self._has_handed_over(last))
        pending = [halt for halt in self.halts if (halt.trip, halt.stops) == (trip + 1, done)]
        home, last = self.kind.depot.place, stops[done - 1] if done else self.kind.depot.place
        place, rest = pending[-1].place if pending else last, run.rest
        resting = rest.end if rest and rest.start < now else -math.inf
        held = max([resting, *(halt.until for halt in pending)])
        stands = max(run.departures[done - 1] if done else run.left, held) >= now
        stands |= bool(rest and rest.after == place != home and now <= rest.start < (*run.arrivals, run.back)[done])
        if run.left < now and done == len(stops) and (place == home or not stands):
            if self.delay:
                self.halts.append(Halt(trip + 1, done, home, run.back + self.delay, self.delay))
                self.runs[trip] = run._replace(back=run.back + self.delay)
            return None

        until, stands_until = max(now, held), None
        if run.left >= now:
            time = run.left
            self.runs[trip] = run._replace(left=run.left + self.delay)
        elif not stands:
            place, time = stops[done], max(now, run.arrivals[done])
        elif done and all(halt.place == last for halt in pending):
            visit = Clock(problem, Plan((Truck(((last,),)),), tuple(self._couriers([last])))).visits[last]
            ends = max(run.arrivals[done - 1] + visit.stands, visit.floor)
            if ends < now <= run.departures[done - 1]:  # it has stood there until now, whatever is called off
                self.halts.insert(0, Halt(trip + 1, done, last, now))
            time = max(until, ends)
            if resting < run.arrivals[done - 1] and run.departures[done - 1] >= now:
                stands_until = run.arrivals[done - 1] + visit.stands
        else:
            time = until
        # A wait for a courier is not written down, since a later no-show may end it.
        until = until if stands_until is not None and not self.delay else time + self.delay
        halt = Halt(trip + 1, done, place, until, self.delay, now)
        self.halts += [] if pending and replace(pending[-1], delay=0.0) == halt else [halt]

        aboard = [parcel.customer for parcel in self.undelivered if parcel.trip == trip + 1 and parcel.customer]
        self.undelivered = [parcel for parcel in self.undelivered if parcel.trip != trip + 1 or not parcel.customer]
        couriers = self._couriers(stops[done:])
        aboard += [stop for stop in stops[done:] if not problem.is_cancelled(stop) or self._couriers([stop])]
        aboard += [door for courier in couriers for door in courier.doors]
        load = sum(parcel.load for parcel in self.undelivered if parcel.trip == trip + 1)
        load += float(problem.collect[list(stops[:done])].sum())
        aboard = self._with_room(aboard, stops[done:], load)
        return self._cut(trip + 1, done), Position(
            place=place,
            time=time + self.delay,
            aboard={customer: self._parcel(trip, customer) for customer in aboard},
            load=load,
            stands_until=stands_until,
        )

    def _with_room(self, aboard: list[int], stops: Sequence[int], load: float) -> list[int]:
        """Leave to another trip each mere collection for which the parcels that stay on board leave no room."""
        problem, load = self.problem, load + float(self.problem.demand[aboard].sum())
        for stop in stops:
            parcels = [stop, *(door for courier in self._couriers([stop]) for door in courier.doors)]
            change = float(problem.collect[stop] - problem.demand[parcels].sum())
            has_parcels = parcels[1:] or problem.demand[stop] or problem.volume[stop]
            if change > 0 and load + change > self.kind.capacity + TOLERANCE and not has_parcels:
                aboard = [parcel for parcel in aboard if parcel != stop]
            else:
                load += change
        return aboard

    def _broken(self, kept: int, trip: int | None) -> Truck:
        """A truck that breaks down has served the stops whose service has begun. What else it carries is lost."""
        problem, now = self.problem, self.now
        if self.setbacks.breakdown:
            return self._cut(kept)
        if trip is None:
            self.setbacks = replace(self.setbacks, breakdown=Breakdown(now))
            return self._cut(kept)
        run, stops, home = self.runs[trip], self.truck.trips[trip], self.kind.depot.place
        done = sum(
            max(arrival, float(problem.ready[stop])) < now for stop, arrival in zip(stops, run.arrivals, strict=True)
        )
        last, left = (stops[done - 1], run.departures[done - 1]) if done else (home, run.left)
        pending = [halt for halt in self.halts if halt.trip == trip + 1 and halt.stops >= done]
        ahead = [*((halt.place, halt.until) for halt in pending), ((*stops, home)[done], math.inf)]
        place, time, distance = last, left, 0.0
        for towards, until in ahead:
            if run.rest and run.rest.after == place != home and run.rest.start < (*run.arrivals, run.back)[done]:
                time = max(time, run.rest.end)
            minutes = self.kind.pace * float(problem.drive[place, towards])
            share = min(max((now - time) / minutes, 0.0), 1.0) if minutes else float(time < now)
            distance += share * float(problem.distance[place, towards])
            place, time = towards, max(time + minutes, until)
        self.halts = [halt for halt in self.halts if halt not in pending]
        self.halts.append(Halt(trip + 1, done, last, min(left, now), sum(halt.delay for halt in pending)))
        waiting = (each for each in self._couriers(stops) if self.handovers[each.customer] >= now)
        lost = (*stops[done:], *(door for courier in waiting for door in courier.doors))
        self.undelivered += [self._parcel(trip, parcel) for parcel in lost if not problem.is_cancelled(parcel)]
        self.undelivered = [replace(p, customer=None, back=None) if p.trip > trip else p for p in self.undelivered]
        self.setbacks = replace(self.setbacks, breakdown=Breakdown(now, place, distance))
        return self._cut(trip + 1, done)
