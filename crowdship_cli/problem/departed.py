"""A day that is under way: what can no longer change, and where that leaves each truck."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from .live.cancelled import Cancelled
from .live.setbacks import NoShow, Undelivered
from .plan import Courier, Plan, Truck


@dataclass(frozen=True, kw_only=True)
class Position:
    """Where a truck that has left goes on from, when, and with what."""

    place: int
    time: float
    """When it is free to go on. At the end of a trip, it has yet to reload."""
    aboard: Mapping[int, Undelivered] | None = None
    """If the rest of its last trip is planned again: the parcels on board, each with its record if it stays there."""
    load: float = 0.0
    """What rides to the end of that trip in any case: the cancelled parcels, and what it has collected."""
    stands_until: float | None = None
    """If it is at a stop where further couriers can meet it: when its work there ends, without any waiting."""


@dataclass(frozen=True)
class Departed:
    now: float
    trucks: tuple[Truck, ...]
    """Each truck that has left or has had trouble, with just the stops that are settled, and when each trip `left`."""
    couriers: tuple[Courier, ...]
    """Those who pick up at these stops, and those who have `left` with their parcels."""
    periods: Mapping[int, int]
    """For other customers, the period that had their parcel, if it has begun. It takes no parcel but these."""
    numbers: tuple[int, ...] = ()
    """The index of each of these trucks in the plan."""
    positions: tuple[Position | None, ...] = ()
    """Where each of them is; None if it has broken down, or never left."""
    cancelled: tuple[Cancelled, ...] = field(default=(), repr=False)
    no_shows: tuple[NoShow, ...] = ()
    absent: tuple[Courier, ...] = ()
    """The old plan's couriers who do not come."""
    delays: Mapping[int, float] = field(default_factory=dict)
    """The minutes that trucks have lost since the old plan, by their index in it."""

    @property
    def customers(self) -> list[int]:
        return Plan(self.trucks, self.couriers).served

    def as_plan(self) -> Plan:
        """What is settled, and no more."""
        trucks = dict(zip(self.numbers, self.trucks, strict=True))
        listed = tuple(trucks.get(number, Truck(())) for number in range(max(trucks, default=-1) + 1))
        return Plan(listed, self.couriers, (), self.now, self.cancelled, self.no_shows)

    def carried_on(self, old: Plan) -> Plan:
        """The old plan without what trouble has made impossible. It may lack orders, and be late."""
        trucks = list(old.trucks)
        for number, past, position in zip(self.numbers, self.trucks, self.positions, strict=True):
            trips, kept = list(trucks[number].trips), len(past.trips)
            if position and position.aboard is not None:
                trips[kept - 1] = (*past.trips[-1], *(stop for stop in trips[kept - 1] if stop in position.aboard))
            trucks[number] = replace(trucks[number], trips=past.trips if past.setbacks.breakdown else tuple(trips))
        wrecked = Plan(tuple(truck for truck in self.trucks if truck.setbacks.breakdown)).stops
        closed = set(old.stops).difference(Plan(tuple(trucks)).stops).union(wrecked)
        settled = {replace(courier, left=None) for courier in self.couriers}
        couriers = (c for c in old.couriers if c in settled or (c not in self.absent and c.pickup not in closed))
        return Plan(tuple(trucks), tuple(couriers), old.unserved)

    def dated(self, plan: Plan) -> Plan:
        """A plan for the whole day, with `now`, the past's times and its trouble, so that it can be checked alone."""
        couriers = {replace(courier, left=None): courier for courier in self.couriers}
        plan = replace(
            plan,
            couriers=tuple(couriers.get(plain := replace(courier, left=None), plain) for courier in plan.couriers),
            now=self.now,
            cancelled=self.cancelled,
            no_shows=self.no_shows,
        )
        places = self.places_in(plan)
        trucks = [Truck(truck.trips, type=truck.type) for truck in plan.trucks]
        trucks += [Truck(())] * (max((-1, *(place for place in places if place is not None))) + 1 - len(trucks))
        for past, position, place in zip(self.trucks, self.positions, places, strict=True):
            if place is not None:
                trucks[place] = _continuing(past, position, trucks[place], plan)
        return replace(plan, trucks=tuple(trucks))

    def places_in(self, plan: Plan) -> list[int | None]:
        """The index of each of these trucks in a plan: by its first trip, or after any setback by its number."""
        if any(truck.setbacks for truck in self.trucks):
            return list(self.numbers)
        firsts = {truck.trips[0]: place for place, truck in enumerate(plan.trucks) if truck.trips}
        return [firsts.get(truck.trips[0]) for truck in self.trucks]


def _continuing(past: Truck, position: Position | None, truck: Truck, plan: Plan) -> Truck:
    """A truck with its past. What it has on board, and is not to deliver, rides back."""
    trips, setbacks = (*truck.trips, *[()] * (len(past.trips) - len(truck.trips))), past.setbacks
    if position and position.aboard:
        stops = trips[len(past.trips) - 1]
        taken = {*stops, *(door for courier in plan.couriers if courier.pickup in stops for door in courier.doors)}
        rest = (parcel for customer, parcel in position.aboard.items() if customer not in taken and parcel.customer)
        setbacks = replace(setbacks, undelivered=(*setbacks.undelivered, *rest))
    return replace(past, trips=trips, type=truck.type or past.type, setbacks=setbacks)
