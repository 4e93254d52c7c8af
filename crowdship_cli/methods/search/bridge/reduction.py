"""Reduces a day under way to the problem of its rest, and makes a plan for that into one for the whole day."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import NamedTuple

import numpy as np

from ....checker.verdict import check_plan
from ....problem.departed import Position
from ....problem.errors import InputError
from ....problem.fleet import TruckType
from ....problem.limits import MAX_TRUCK_TYPES
from ....problem.plan import Courier, Plan, Truck
from ....problem.problem import Problem
from ....problem.reach import out_of_reach
from ..kernel.core.layout import ON_TIME
from .rest_of_day import RestOfDay


@dataclass(frozen=True)
class Allowances:
    """The rules that the search may pass because of a delay. Trucks go by their index in the plan."""

    late: Mapping[int, float] = field(default_factory=dict)
    """The minutes by which orders may miss their windows."""
    overtime: frozenset[int] = frozenset()
    """The trucks that may end their day late, and then make no further trip."""
    no_break: frozenset[int] = frozenset()


class Going(NamedTuple):
    """A truck that has left, and can go on."""

    number: int
    past: Truck
    position: Position

    @property
    def delay(self) -> float:
        """The minutes that it has lost on a trip whose rest is still to be planned."""
        halts = self.past.setbacks.halts_on(len(self.past.trips))
        return 0.0 if self.position.aboard is None else sum(halt.delay for halt in halts)


def trucks_going(problem: Problem) -> list[Going]:
    """Without those that are on their last trip, whole, since nothing is left to decide for them."""
    assert problem.departed
    departed, going = problem.departed, []
    for number, past, position in zip(departed.numbers, departed.trucks, departed.positions, strict=True):
        if position:
            kind = problem.type_of(past)
            ends = min(kind.end - problem.settings.margin, past.left[0] + (kind.max_shift or math.inf))
            again = max(position.time + kind.reload_time, past.setbacks.held_until or -math.inf)
            if position.aboard is not None or (again <= ends and len(past.trips) < (kind.max_trips or math.inf)):
                going.append(Going(number, past, position))
    return going


class Reduction:
    def __init__(self, problem: Problem, allowances: Allowances, only: Collection[Going] | None = None) -> None:
        """With `only`, the rest of the day is the present trips of these trucks."""
        assert problem.departed
        self.problem, self.departed, self._allowances = problem, problem.departed, allowances
        self._going, self._only = trucks_going(problem) if only is None else list(only), only is not None
        aboard = [parcel for truck in self._going for parcel in truck.position.aboard or ()]
        waiting = set(range(1, 0 if self._only else problem.orders + 1)).difference(self.departed.customers)
        self.orders = sorted(waiting.union(aboard))
        self._numbers = {order: number for number, order in enumerate(self.orders, 1)}
        self._anchors = {truck.number: anchor for anchor, truck in enumerate(self._going, len(self.orders) + 1)}
        self._held: dict[str, int] = {}
        """The trucks that are held up before their first trip, each by the name of a type of its own."""

    def rest_of_day(self, start: Plan) -> RestOfDay:
        """`start` is a plan for the whole day, whose settled part is as it was."""
        problem, settings = self.problem, self.problem.settings
        places = [*self.orders, *(truck.position.place for truck in self._going)]
        own = problem.with_customers(places)
        places = [0, *places, *(depot.place for depot in problem.depots[1:])]
        types, kinds, taken = self._fleet(own)
        unreachable = set(out_of_reach(problem) if np.isfinite(own.unserved_cost).any() and not self._only else ())
        values = {each.name: getattr(own, each.name) for each in fields(own)}
        most = None if settings.max_trucks is None else max(settings.max_trucks - taken, 0)
        values |= {"truck_types": types, "settings": settings.overlay({"max_trucks": most}), "departed": None}
        values["no_road"] = own.no_road if own.no_road is not None and own.no_road.any() else None
        rest = RestOfDay(
            **values,
            whole=problem,
            places=places,
            anchor=np.zeros(len(places), np.intp),
            first_handover=np.array([self._first_handover(place) for place in places]),
            margin=np.full(len(places), settings.margin),
            out_of_reach=np.array([place in unreachable for place in places]),
            hired=np.bincount([c.period - 1 for c in self.departed.couriers], minlength=problem.periods),
        )
        for truck in self._going:
            self._place_truck(rest, truck, kinds[truck.number])
        return replace(rest, start=self._reduced(rest, start, kinds))

    def _first_handover(self, order: int) -> float:
        """Not before `now`, and a period that has begun without the parcel must be over."""
        problem, now = self.problem, self.departed.now
        begun = min(int(np.searchsorted(problem.period_edges, now)), problem.periods)
        is_open = not begun or self.departed.periods.get(order) == begun
        return max(problem.release[order], now if is_open else max(now, problem.period_edges[begun] + ON_TIME / 2))

    def _fleet(self, own: Problem) -> tuple[tuple[TruckType, ...], dict[int, TruckType], int]:
        """The types that are left, the type of each truck with a past, and how many trucks are not to be had any more.

        A truck has a type of its own kind only where its past has changed what it may do.
        """
        real, going = {kind.name: kind for kind in own.truck_types}, {truck.number: truck for truck in self._going}
        kinds, taken, lost = {}, Counter[str](), 0
        for number, past in zip(self.departed.numbers, self.departed.trucks, strict=True):
            base = real[self.problem.type_of(past).name]
            if number in going:
                kinds[number] = self._going_on_as(base, going[number])
            elif (held := past.setbacks.held_until) is not None and not (past.left or past.setbacks.breakdown):
                kinds[number] = replace(base, start=max(base.start, held), name=f"{base.name}\n{number}")
                self._held[kinds[number].name] = number
            lost += number not in kinds
            taken[base.name] += kinds.get(number) != base
        types = {}
        for base in real.values():
            limits = [base.count, self.problem.settings.max_trucks if taken[base.name] else None]
            count = min((limit - taken[base.name] for limit in limits if limit is not None), default=None)
            count = list(kinds.values()).count(base) if self._only else count and max(count, 0)
            types[base] = replace(base, count=count)
        for number, (kind, count) in enumerate(Counter(kinds.values()).items()):
            name = kind.name if kind.name in self._held else f"{kind.name}\n{number}\n"
            types.setdefault(
                kind, replace(kind, name=name, count=0 if self._only and kind.name in self._held else count)
            )
        if len(types) > MAX_TRUCK_TYPES:
            raise InputError(
                f"by now the trucks differ in more than the {MAX_TRUCK_TYPES} ways that the search can plan"
            )
        return tuple(types.values()), {number: types[kind] for number, kind in kinds.items()}, lost

    def _going_on_as(self, kind: TruckType, truck: Going) -> TruckType:
        """What a truck may still do. Its anchor's trip counts as one, and stands for all that have left."""
        past, rule, allowances = truck.past, kind.break_rule, self._allowances
        too_late = rule and past.setbacks.is_late and self._goes_on(truck) > rule.latest
        if past.rested is not None or too_late or truck.number in allowances.no_break:
            kind = replace(kind, break_rule=None)
        if truck.number in allowances.overtime:
            end, shift = kind.end + truck.delay + self.problem.settings.margin, kind.max_shift
            return replace(kind, end=end, max_shift=shift and shift + truck.delay, max_trips=1)
        return replace(kind, max_trips=kind.max_trips and kind.max_trips - len(past.trips) + 1)

    def _goes_on(self, truck: Going) -> float:
        held, reload = truck.past.setbacks.held_until, self.problem.type_of(truck.past).reload_time
        waits = held is not None and truck.position.aboard is None
        return max(truck.position.time, held - reload) if waits and held is not None else truck.position.time

    def _place_truck(self, rest: RestOfDay, truck: Going, kind: TruckType) -> None:
        """Fill in a truck's anchor, and what differs for the parcels that it has on board."""
        position, began, anchor = truck.position, truck.past.left[0], self._anchors[truck.number]
        aboard, time = [self._numbers[parcel] for parcel in position.aboard or ()], self._goes_on(truck)
        rest.anchor[[anchor, *aboard]], rest.release[[anchor, *aboard]] = anchor, began
        rest.out_of_reach[[anchor, *aboard]] = False
        rest.margin[[anchor, *aboard] if truck.delay else anchor] = 0.0
        rest.distance[kind.depot.place, anchor] = rest.drive[kind.depot.place, anchor] = 0.0
        rest.service[anchor] = (time if position.stands_until is None else position.stands_until) - began
        rest.due[anchor], rest.ready[anchor] = began, time - rest.service[anchor]
        rest.demand[anchor] = rest.volume[anchor] = 0.0
        room = max(kind.capacity - float(rest.demand[aboard].sum()), 0.0)
        rest.collect[anchor] = min(position.load, room) if rest.collect[aboard].any() else 0.0
        rest.trucks_only[anchor], rest.unserved_cost[anchor] = True, math.inf
        rest.may_hand_over[anchor] &= position.stands_until is not None
        growth = np.maximum(rest.collect - rest.demand, 0.0)
        most = position.load + (rest.demand + growth)[aboard].sum()
        for parcel, order in zip(aboard, position.aboard or (), strict=True):
            rest.due[parcel] += self._allowances.late.get(order, 0.0)
            if self.problem.is_cancelled(order):
                rest.trucks_only[parcel] = True
            elif rest.demand[parcel] and most - growth[parcel] > kind.capacity + ON_TIME and growth[aboard].any():
                # Left on board, it might take the room that a collection needs.
                rest.unserved_cost[parcel] = math.inf

    def _reduced(self, rest: RestOfDay, plan: Plan, kinds: Mapping[int, TruckType]) -> Plan:
        numbers, trucks, used = self._numbers, [], Counter(kind.name for kind in kinds.values())
        types = {kind.name: kind for kind in rest.truck_types}
        pasts = dict(zip(self.departed.numbers, self.departed.trucks, strict=True))
        for number, truck in enumerate(plan.trucks):
            trips = [tuple(numbers[stop] for stop in trip if stop in numbers) for trip in truck.trips]
            kind = kinds.get(number) or types[self.problem.type_of(truck).name]
            if number in self._anchors:
                first, *later = trips[len(pasts[number].trips) - 1 :]
                trips = [(self._anchors[number], *first), *filter(None, later)][: kind.max_trips]
            elif number not in kinds:
                used[kind.name] += any(trips) and number not in pasts
                trips = (
                    []
                    if number in pasts or used[kind.name] > (math.inf if kind.count is None else kind.count)
                    else trips
                )
            trucks.append(Truck(tuple(trips), type=kind.name))
        pickups = {
            **numbers,
            **{old.place: new.place for old, new in zip(self.problem.depots, rest.depots, strict=True)},
        }
        pickups |= {
            t.position.place: self._anchors[t.number] for t in self._going if t.position.stands_until is not None
        }
        couriers = (
            Courier(numbers[c.customer], pickups[c.pickup], c.period, then=tuple(numbers[door] for door in c.then))
            for c in plan.couriers
            if c.pickup in pickups and all(door in numbers for door in c.doors)
        )
        return Plan(tuple(trucks), tuple(couriers))

    def whole_plan(self, rest: RestOfDay | None = None, plan: Plan | None = None) -> Plan:
        """What is settled, continued by a plan for the rest. Each truck with a past has its old index."""
        past = self.departed.as_plan()
        trucks, others = list(past.without_past().trucks), []
        if not (rest and plan):
            return Plan(tuple(trucks), past.couriers)
        places, going = rest.places, {self._anchors[truck.number]: truck for truck in self._going}
        for truck in plan.trucks:
            first, *later = (tuple(places[stop] for stop in trip) for trip in truck.trips)
            name = rest.type_of(truck).name
            if own := going.get(truck.trips[0][0]):
                trips = (*own.past.trips[:-1], (*own.past.trips[-1], *first[1:]), *later)
                trucks[own.number] = Truck(trips, type=own.past.type)
            elif name in self._held:
                trucks[self._held[name]] = replace(trucks[self._held[name]], trips=(first, *later))
            else:
                others.append(Truck((first, *later), type=name if self.problem.names_types else None))
        couriers = (
            Courier(places[c.customer], places[c.pickup], c.period, then=tuple(places[door] for door in c.then))
            for c in plan.couriers
        )
        return Plan((*trucks, *others), tuple(sorted((*past.couriers, *couriers), key=lambda each: each.customer)))

    def settled_cost(self) -> float:
        """What the whole day costs beyond its rest."""
        problem, verdict = self.problem, check_plan(self.problem, self.departed.as_plan())
        assert verdict.cost and verdict.timetable
        cost = verdict.cost.total - verdict.cost.unserved
        for truck in self._going:
            kind = problem.type_of(truck.past)
            cost -= kind.fixed_cost + kind.hourly_cost * verdict.timetable.shifts[truck.number] / 60
            cost -= kind.distance_cost * float(problem.distance[truck.position.place, kind.depot.place])
        return cost
