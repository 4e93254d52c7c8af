"""A stored plan beside its file as that is by now: orders may have come, gone, changed or moved to other rows."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..checker.stated_times import unused_times
from ..checker.trouble import with_places_of
from ..checker.verdict import Verdict, check_plan
from ..checker.violation import Violation
from ..problem.errors import InputError
from ..problem.instance import Instance
from ..problem.live.cancelled import Cancelled
from ..problem.live.setbacks import Setbacks
from ..problem.plan import Plan
from ..problem.problem import Problem
from .orders.details import delivery_date
from .plans import StoredPlan

_NAMED = 8


class Matching:
    """Pairs a stored plan's orders with a file's, by label. A plan without labels numbers them as the file does."""

    def __init__(self, stored: StoredPlan, instance: Instance, customers: int) -> None:
        """Only the file's first `customers` are looked at, and its further depots are numbered from there on."""
        self._stored, self._instance = stored, instance
        rows = [*range(customers + 1), *instance.depot_rows[1:]]
        listed = rows if instance.depots > 1 or stored.cancelled else range(len(instance.labels))
        labels = [instance.labels[row] for row in listed]
        labels[customers + 1 : customers + 1] = [each.name for each in stored.cancelled]
        self.labels = stored.labels or labels
        self.customers = len(self.labels) - (stored.depots if stored.labels else instance.depots)
        """How many customers the plan has. Its further depots follow them."""
        self._orders, self._in_file = self.customers - len(stored.cancelled), customers
        self.cancelled = dict(enumerate(stored.cancelled, self._orders + 1))
        """The plan's last customers are these places of orders that were cancelled before it was made."""
        self._old_digests = stored.order_digests if len(stored.order_digests or ()) == len(self.labels) else None
        self._new_digests = list(map(self._digests_like_the_plans().__getitem__, rows))
        self.numbers = self._match(instance.labels[: customers + 1])
        if instance.depots > 1 or stored.depots > 1:
            places = {instance.labels[rows[place]]: place for place in (0, *range(customers + 1, len(rows)))}
            for old in (0, *range(self.customers + 1, len(self.labels))):
                if self.labels[old] in places:
                    self.numbers[old] = places[self.labels[old]]
        """This maps the plan's number for each place to the file's."""
        self.gone = [number for number in range(self._orders + 1) if number not in self.numbers]
        """These are the plan's numbers of the orders that the file no longer has."""

    def restore(self, places: Sequence[int]) -> None:
        """Number some of the plan's places that the file lacks, as `Problem.with_cancelled` does."""
        self.numbers |= {old: new + len(places) for old, new in self.numbers.items() if new > self._in_file}
        self.numbers |= {old: new for new, old in enumerate(places, self._in_file + 1)}

    def renumbered_cancelled(self) -> tuple[Cancelled, ...]:
        """The plan's records of cancelled orders, once those are restored."""
        numbers, records = self.numbers, []
        for each in self.cancelled.values():
            known = (leg for leg in each.legs if leg.origin in numbers and leg.destination in numbers)
            legs = (replace(leg, origin=numbers[leg.origin], destination=numbers[leg.destination]) for leg in known)
            records.append(replace(each, legs=tuple(legs)))
        return tuple(records)

    def _digests_like_the_plans(self) -> list[str]:
        """The file's digests, made as the plan's were: those of a plan with one depot hold its opening time."""
        instance, old = self._instance, set(self._old_digests or ())
        openings = [-math.inf] if self._stored.depots > 1 else dict.fromkeys(instance.ready[instance.depot_rows])
        return max(map(instance.order_digests, openings), key=lambda digests: len(old.intersection(digests)))

    def has_changed(self, old: int) -> bool:
        if old in self.gone or old in self.cancelled:
            return False
        return self._old_digests is not None and self._old_digests[old] != self._new_digests[self.numbers[old]]

    def require_shared(self, source: str) -> None:
        if len(self.gone) == self._orders:
            raise InputError(f"{source}: has none of the orders in {self._instance.name}; is it another day's plan?")

    def notices(self, source: str) -> Iterator[str]:
        """Yield warnings of another date or of changed orders, since a sheet may reuse its labels each day."""
        today = delivery_date(self._instance)
        if self._stored.date and today and self._stored.date != today.isoformat():
            yield f"The orders are for {today.isoformat()}, but {source} was made for {self._stored.date}."
        if changed := [
            self.labels[old] for old in sorted(self.numbers) if 0 < old <= self.customers and self.has_changed(old)
        ]:
            matched = self._orders - len(self.gone)
            doubt = " Is it another day's plan?" if len(changed) > max(matched / 2, 1) else ""
            yield (
                f"Of the {matched:,} orders that the file shares with {source}, {len(changed):,} "
                f"{'has' if len(changed) == 1 else 'have'} another place, load or time now: {some(changed)}.{doubt}"
            )

    def _match(self, labels: Sequence[str]) -> dict[int, int]:
        """Match unchanged orders first, then by data where the labels are mere row numbers, and last by label alone."""
        numbers = {0: 0}
        old_digests, new_digests = self._old_digests or [""] * len(self.labels), self._new_digests[: len(labels)]
        rounds: list[tuple[Iterable[Any], Iterable[Any]]] = [
            (zip(self.labels, old_digests, strict=True), zip(labels, new_digests, strict=True)),
            (self.labels, labels),
        ]
        if (
            self._instance.coordinates is not None
            and _only_numbers(self.labels[: self._orders + 1])
            and _only_numbers(labels)
        ):
            rounds.insert(1, (old_digests, new_digests))
        for old_keys, new_keys in rounds:
            free, taken = defaultdict(list), set(numbers.values())
            for new, key in enumerate(new_keys):
                if new not in taken:
                    free[key].append(new)
            for old, key in enumerate(old_keys):
                if old not in numbers and old <= self._orders and free[key]:
                    numbers[old] = free[key].pop(0)
        return numbers


def _only_numbers(labels: Sequence[str]) -> bool:
    return all(label == str(number) for number, label in enumerate(labels) if number)


def some(labels: Sequence[str]) -> str:
    return ", ".join(labels[:_NAMED]) + (f" and {len(labels) - _NAMED:,} more" if len(labels) > _NAMED else "")


def is_for_other_data(stored: StoredPlan, instance: Instance) -> bool:
    return stored.fingerprint not in (None, instance.fingerprint())


def own_settings(stored: StoredPlan, instance: Instance) -> dict[str, Any]:
    """Return a plan's settings. Its `customers` cuts a changed file short only if it cut the original short."""
    settings = dict(stored.settings or {})
    if is_for_other_data(stored, instance):
        part = _part_planned(stored, instance)
        settings["customers"] = part and min(part, instance.customers)
    return settings


def _part_planned(stored: StoredPlan, instance: Instance) -> int | None:
    """Return how many customers were planned, if not all. Without a stated length, only a table may have grown."""
    planned = (stored.settings or {}).get("customers")
    in_file = stored.customers_in_file or (0 if instance.from_table else instance.customers)
    return planned if isinstance(planned, int) and planned < in_file else None


@dataclass(frozen=True)
class Fitted:
    """A stored plan in a problem's numbers, without the orders that have gone."""

    plan: Plan
    faults: tuple[Violation, ...] = ()
    """These violations stand for the orders that have come or gone."""
    same_orders: bool = True
    notices: tuple[str, ...] = ()
    stored: StoredPlan | None = None

    def verdict(self, problem: Problem, stated_cost: dict[str, float] | None = None) -> Verdict:
        """Check the plan. The stated cost and times are compared only if the orders are still the same."""
        verdict = check_plan(problem, self.plan, stated_cost if self.same_orders else None)
        named = {fault.customer for fault in self.faults}
        others = (each for each in verdict.violations if each.rule != "unserved" or each.customer not in named)
        verdict = replace(verdict, violations=(*self.faults, *others))
        if not (self.stored and self.same_orders and verdict.feasible and verdict.timetable):
            return verdict
        stated = self.stored.model_dump(include={"trucks", "couriers"}, exclude_unset=True)
        return replace(
            verdict, unused_times=unused_times(with_places_of(problem, self.plan), verdict.timetable, **stated)
        )


def fitted(stored: StoredPlan, problem: Problem, source: str) -> Fitted:
    """Renumber a stored plan for the problem's file as it is now. `source` names the plan in notices."""
    instance, plan = problem.instance, stored.plan
    matching = Matching(
        stored, instance, instance.customers if instance.depots == 1 and not stored.cancelled else problem.orders
    )
    if not is_for_other_data(stored, instance):
        return Fitted(plan, notices=tuple(matching.notices(source)), stored=stored)
    notices = [f"The plan was made for other data ({stored.instance}) than {instance.name} now holds."]
    if not stored.labels or len(matching.gone) == matching.customers == problem.customers:
        return Fitted(plan, notices=tuple(notices), stored=stored)  # only the numbers say which order is which
    matching.require_shared(source)
    notices += matching.notices(source)
    matching.restore(list(matching.cancelled))
    numbers, gone = matching.numbers, set(matching.gone)
    # A number without a label stays, since it may be a new order written in by hand.
    own = _without_empty_trips(renumbered(plan, lambda place: None if place in gone else numbers.get(place, place)))
    own = replace(own, cancelled=matching.renumbered_cancelled())
    known = {*numbers.values(), *own.served, *own.unserved}
    new = [customer for customer in range(1, problem.orders + 1) if customer not in known]
    faults = [
        *_gone_faults(plan, matching, instance),
        *(Violation("unserved", f"{instance.describe(each)} is new in the file, and not served", each) for each in new),
    ]
    planned = matching.customers
    if new and not stored.customers_in_file and new == list(range(planned + 1, problem.customers + 1)):
        notices.append(
            f"The file has {len(new):,} more orders than {source}. If they are new, `solve --start` places them. "
            f"If the plan is for only the first {planned:,}, give --customers {planned}."
        )
    elif new or gone:
        notices.append(
            f"Since {source} was made, the file has gained {len(new):,} and lost {len(gone):,} of its orders. "
            "`solve --start` brings a plan up to date."
        )
    return Fitted(own, tuple(faults), not (new or gone), tuple(notices), stored)


def renumbered(plan: Plan, number: Callable[[int], int | None]) -> Plan:
    """Translate a plan's numbers, leaving out the places that have none. A trip that loses all its stops stays."""

    def present(places: Iterable[int]) -> tuple[int, ...]:
        return tuple(new for new in map(number, places) if new is not None)

    trucks = []
    for truck in plan.trucks:
        trips = (present(trip) for own, trip in enumerate(truck.trips, 1) if trip or truck.setbacks.halts_on(own))
        after, setbacks = (
            truck.rested_after and number(truck.rested_after),
            _renumbered_setbacks(truck.setbacks, number),
        )
        trucks.append(replace(truck, trips=tuple(trips), rested_after=after, setbacks=setbacks))
    couriers = (
        replace(courier, customer=doors[0], then=doors[1:], pickup=pickup[0])
        for courier in plan.couriers
        if (doors := present(courier.doors)) and (pickup := present([courier.pickup]))
    )
    return replace(plan, trucks=tuple(trucks), couriers=tuple(couriers), unserved=present(plan.unserved))


def _renumbered_setbacks(setbacks: Setbacks, number: Callable[[int], int | None]) -> Setbacks:
    wreck = setbacks.breakdown
    return replace(
        setbacks,
        halts=tuple(replace(halt, place=number(halt.place) or 0) for halt in setbacks.halts),
        undelivered=tuple(replace(p, customer=p.customer and number(p.customer)) for p in setbacks.undelivered),
        breakdown=replace(wreck, towards=number(wreck.towards) or 0) if wreck and wreck.towards else wreck,
    )


def _without_empty_trips(plan: Plan) -> Plan:
    trucks = []
    for truck in plan.trucks:
        left = tuple(time for time, trip in zip(truck.left, truck.trips, strict=False) if trip)
        trucks.append(truck if truck.setbacks else replace(truck, trips=tuple(filter(None, truck.trips)), left=left))
    return replace(plan, trucks=tuple(trucks))


def _gone_faults(plan: Plan, matching: Matching, instance: Instance) -> Iterator[Violation]:
    gone, labels = set(matching.gone), matching.labels
    for old in sorted(gone.intersection(plan.served)):
        yield Violation("unknown-customer", f"the plan serves order {labels[old]}, which has gone from the file")
    for courier in plan.couriers:
        if courier.pickup in gone and (customer := matching.numbers.get(courier.customer)):
            where = f"picks up at {labels[courier.pickup]}, which has gone from the file"
            yield Violation("pickup", f"the courier for {instance.describe(customer)} {where}", customer)
