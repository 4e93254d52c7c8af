"""The trips and couriers that have left a depot in a day that is under way, and so can no longer change."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from .plan import Courier, Plan, Truck


@dataclass(frozen=True)
class Departed:
    now: float
    trucks: tuple[Truck, ...]
    """Each truck that has left, with just the trips that have, and a time in `left` for each of them."""
    couriers: tuple[Courier, ...]
    """Those who pick up on these trips, and those who have `left` the depot."""
    periods: Mapping[int, int]
    """For other customers, the period that had their parcel, if it has begun. It takes no parcel but these."""

    @property
    def customers(self) -> list[int]:
        return Plan(self.trucks, self.couriers).served

    def dated(self, plan: Plan) -> Plan:
        """A plan for the whole day, with `now` and the times of what has left, so that it can be checked by itself."""
        past = {truck.trips[0]: truck for truck in self.trucks}
        pasts = (past.get(next(iter(truck.trips), ()), Truck(())) for truck in plan.trucks)
        couriers = {replace(courier, left=None): courier for courier in self.couriers}
        return replace(
            plan,
            trucks=tuple(
                replace(new, left=old.left, rested=old.rested) for new, old in zip(plan.trucks, pasts, strict=True)
            ),
            couriers=tuple(couriers.get(plain := replace(courier, left=None), plain) for courier in plan.couriers),
            now=self.now,
        )
