"""`--late`, `--broken`, `--no-show` and `--lock`, from what users type to the trucks and orders of a plan."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...checker.interruption import Trouble
from ...problem.limits import MAX_MAGNITUDE
from ...problem.plan import Booking, Plan, Truck
from ...problem.problem import Problem
from ...problem.settings import SettingError
from ..matching import some


@dataclass(frozen=True, kw_only=True)
class News:
    """What the dispatcher has entered, as text."""

    late: Sequence[str] = ()
    """Each is TRUCK=MINUTES."""
    broken: Sequence[str] = ()
    no_show: Sequence[str] = ()
    lock: str | None = None

    def flags(self) -> list[str]:
        """The flags that were given."""
        return [f"--{name.replace('_', '-')}" for name, value in vars(self).items() if value]

    @property
    def lock_minutes(self) -> float:
        return _minutes("--lock", self.lock) if self.lock else 0.0

    def applied_to(self, problem: Problem, plan: Plan, booked: Sequence[Booking], source: str) -> tuple[Plan, Trouble]:
        """The trouble in a plan's numbers. The plan gains any vehicle that is named, but was not to go out."""
        trucks, late = list(plan.trucks), defaultdict[int, float](float)
        broken = {_truck("--broken", name, problem, trucks, source) for name in self.broken}
        for text in self.late:
            name, equals, minutes = text.rpartition("=")
            if not equals:
                raise SettingError("--late", f"must be TRUCK=MINUTES, as in 2=30 (got {text[:60]!r})")
            late[truck := _truck("--late", name, problem, trucks, source)] += _minutes("--late", minutes)
            if truck in broken:
                raise SettingError("--late", f"truck {name} has broken down, so it cannot be late too")
        no_shows = {_order(label, problem, plan, booked, source) for label in self.no_show}
        return replace(plan, trucks=tuple(trucks)), Trouble(late=dict(late), broken=broken, no_shows=no_shows)


def _minutes(flag: str, text: str) -> float:
    try:
        minutes = float(text)
    except ValueError:
        minutes = math.nan
    if not 0 <= minutes <= MAX_MAGNITUDE:
        raise SettingError(flag, f"the minutes must be a number, 0 or more (got {text[:60]!r})")
    return minutes


def _truck(flag: str, name: str, problem: Problem, trucks: list[Truck], source: str) -> int:
    """A truck's index, from its number in the plan, or from the name of a type that has just one."""
    name, known = name.strip(), [index for index, truck in enumerate(trucks) if truck.trips or truck.setbacks]
    kinds = [kind for kind in problem.truck_types if problem.names_types and kind.name.casefold() == name.casefold()]
    numbers = {str(index + 1): index for index in known}
    if name not in numbers and not kinds:
        listed = f"trucks {some(list(numbers))}" if known[1:] else f"only truck {known[0] + 1}" if known else "no truck"
        raise SettingError(flag, f"there is no truck {name[:60]!r}; {source} has {listed}")
    own = [numbers[name]] if name in numbers else [index for index in known if trucks[index].type == kinds[0].name]
    if name not in numbers and kinds[0].count != 1:
        listed = f", which is one of {some([str(index + 1) for index in own])}" if own else ""
        raise SettingError(flag, f"{name} is a type of truck; give the truck's number in {source}{listed}")
    if not own:
        trucks.append(Truck((), type=kinds[0].name))
    index = own[0] if own else len(trucks) - 1
    if breakdown := trucks[index].setbacks.breakdown:
        raise SettingError(flag, f"by {source}, truck {name} broke down at {problem.instance.moment(breakdown.time)}")
    return index


def _order(label: str, problem: Problem, plan: Plan, booked: Sequence[Booking], source: str) -> int:
    label = label.strip()
    orders = [order for order in range(1, problem.orders + 1) if problem.labels[order] == label]
    if not orders:
        raise SettingError("--no-show", f"{problem.instance.name} has no order with the label {label[:60]!r}")
    ridden = [order for order in orders if any(order in ride.customers for ride in booked)]
    if not ridden:
        instead = "; it goes by truck" if set(orders) & set(plan.stops) else ""
        raise SettingError("--no-show", f"in {source}, no courier has the parcel for order {label}{instead}")
    if ridden[1:]:
        raise SettingError("--no-show", f"{len(ridden)} orders that go by courier have the label {label}")
    return ridden[0]
