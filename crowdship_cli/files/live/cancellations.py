"""Orders that have gone from the file of a day under way. All that is left of them is in the stored plan."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ...checker.trouble import ways_of
from ...problem.errors import InputError
from ...problem.live.cancelled import Cancelled, Leg
from ...problem.live.setbacks import Undelivered
from ...problem.problem import Problem
from ..matching import Matching
from ..plans import StoredPlan


class Cancellations:
    """Finds what the orders that have gone leave behind. It needs a plan with its times, and speaks in its numbers."""

    def __init__(self, problem: Problem, stored: StoredPlan, matching: Matching, source: str) -> None:
        self._problem, self._stored, self._matching, self._source = problem, stored, matching, source
        self._gone = set(matching.gone)
        self._loads: dict[int, float] = {}
        self._carriers: dict[int, tuple[int, int]] = {}
        for number, truck in enumerate(stored.trucks):
            for trip, stops in enumerate(truck.trips):
                self._weigh(number, trip, [*stops, *(d for c in stored.couriers if c.pickup in stops for d in c.doors)])

    def _weigh(self, number: int, trip: int, parcels: list[int]) -> None:
        """What a trip's load exceeds that of its other parcels by is shared among the cancelled ones."""
        truck, numbers = self._stored.trucks[number], self._matching.numbers
        if gone := self._gone.intersection(parcels):
            known = sum(float(self._problem.demand[numbers[parcel]]) for parcel in parcels if parcel in numbers)
            known += sum(each.load for each in truck.setbacks.undelivered if each.trip == trip + 1)
            known += sum(each.load for old, each in self._matching.cancelled.items() if old in parcels)
            load = truck.loads[trip] if truck.loads and trip < len(truck.loads) else known
            self._loads |= dict.fromkeys(gone, max(load - known, 0.0) / len(gone))
            self._carriers |= dict.fromkeys(gone, (number, trip))

    def undelivered(self, now: float) -> dict[int, list[Undelivered]]:
        """For each truck, the cancelled parcels that it has not handed over."""
        parcels, riding = defaultdict(list), self._riding(now)
        for old, (truck, trip) in self._carriers.items():
            if old not in riding:
                parcels[truck].append(Undelivered(trip + 1, self._matching.labels[old], self._loads[old]))
        return parcels

    def _riding(self, now: float) -> set[int]:
        couriers = self._stored.couriers
        return {door for each in couriers if each.handover is not None and each.handover < now for door in each.doors}

    def refuse_delivered(self, now: float) -> None:
        """What has been delivered is part of the day."""
        stored, moment = self._stored, self._problem.instance.moment
        served = [
            (stop, time, f"truck {number}")
            for number, truck in enumerate(stored.trucks, 1)
            for stops, times in zip(truck.trips, truck.departures or (), strict=True)
            for stop, time in zip(stops, times, strict=True)
        ]
        for courier in stored.couriers:
            times = courier.arrivals or [courier.arrival or 0.0]
            served += [(door, time, "a courier") for door, time in zip(courier.doors, times, strict=False)]
        for old, time, carrier in served:
            if old in self._gone and time < now:
                raise InputError(
                    f"{self._problem.instance.name}: order {self._matching.labels[old]} has gone, but by "
                    f"{self._source} {carrier} had delivered it at {moment(time)}; put its row back as it was"
                )

    def places_needed(self, now: float, lock: float) -> list[int]:
        """The orders that are gone, and to which someone is on the way, or at which couriers may still meet a truck."""
        needed, pickups = self._riding(now), {courier.pickup for courier in self._stored.couriers}
        needed |= {courier.pickup for courier in self._stored.couriers if courier.customer in needed}
        for truck in self._stored.trucks:
            needed |= {halt.place for halt in truck.setbacks.halts}
            times = zip(truck.trips, truck.leaves or (), truck.departures or (), strict=True)
            for trip, (stops, left, departures) in enumerate(times):
                if left < now + lock or trip < len(truck.left):
                    setting_out = zip(stops, (left, *departures), strict=False)
                    needed |= {stop for stop, time in setting_out if time < now or stop in pickups}
        return sorted(needed.intersection([*self._gone, *self._matching.cancelled]))

    def records(self, places: list[int], now: float) -> tuple[Cancelled, ...]:
        """Describe these places, once the matching has numbered them. Without positions, their legs are kept."""
        stored, matching, riding = self._stored, self._matching, self._riding(now)
        positions = stored.positions if len(stored.positions or ()) == len(matching.labels) else None
        records = [
            replace(matching.cancelled[old], legs=())
            if old in matching.cancelled
            else Cancelled(
                matching.labels[old], self._loads.get(old, 0.0) * (old in riding), positions[old] if positions else None
            )
            for old in places
        ]
        if self._problem.instance.has_straight_roads and all(each.position for each in records):
            return tuple(records)
        legs, numbers = list(self._legs()), [matching.numbers[old] for old in places]
        return tuple(
            replace(each, legs=tuple(leg for leg in legs if place in (leg.origin, leg.destination)))
            for place, each in zip(numbers, records, strict=True)
        )

    def _legs(self) -> Iterator[Leg]:
        """All the plan's legs, in the new numbers. Those on either side of a place that has none are joined."""
        for way, lengths in self._ways():
            origin, distance, minutes = self._matching.numbers.get(way[0]), 0.0, 0.0
            for old, (further, longer) in zip(way[1:], lengths, strict=False):
                distance, minutes = distance + further, minutes + longer
                if (place := self._matching.numbers.get(old)) is not None:
                    if origin not in (None, place):
                        yield Leg(origin or 0, place, distance, minutes)
                    origin, distance, minutes = place, 0.0, 0.0

    def _ways(self) -> Iterator[tuple[tuple[int, ...], list[tuple[float, float]]]]:
        """Each trip's and each ride's places, with its legs' kilometres and minutes: as stored, or from its times."""
        problem, stored, pace = self._problem, self._stored, self._problem.minutes_per_km
        for told, truck in zip(stored.trucks, stored.plan.trucks, strict=True):
            kind = next((kind for kind in problem.truck_types if kind.name == truck.type), problem.truck_types[0])
            home = (
                self._matching.labels.index(kind.depot.label, self._matching.customers + 1) if kind.depot.place else 0
            )
            for trip, way in enumerate(ways_of(truck, home)):
                if told.legs and trip < len(told.legs):
                    yield way, told.legs[trip]
                    continue
                assert told.leaves and told.arrivals and told.departures and told.returns
                starts, ends = [told.leaves[trip], *told.departures[trip]], [*told.arrivals[trip], told.returns[trip]]
                if (rest := told.rest) and rest.trip == trip + 1 and rest.after in truck.trips[trip]:
                    starts[way.index(rest.after)] = rest.end
                minutes = [max(end - start, 0.0) / kind.pace for start, end in zip(starts, ends, strict=True)]
                yield way, [(each / pace, each) for each in minutes]
        for courier in stored.couriers:
            way = (courier.pickup, *courier.doors)
            lengths = courier.legs or [(courier.distance or 0.0) / len(courier.doors) for _ in pairwise(way)]
            yield way, [(distance, distance * pace) for distance in lengths]
