"""A problem in PyVRP's terms, which are whole numbers. Times and loads are rounded so that its plans stay feasible."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pyvrp
from numpy.typing import NDArray

from ...problem.errors import InputError
from ...problem.fleet import TruckType
from ...problem.instance import Floats
from ...problem.limits import TOLERANCE
from ...problem.plan import Plan, Trip, Truck
from ...problem.problem import Problem

Fleet = Mapping[TruckType, int]
"""How many trucks of each type PyVRP is offered."""

_DIGITS = 4
"""A typical leg's cost, a typical leg's time and a typical demand each get this many digits after the first."""
_NEGLIGIBLE_RATE = 1e-3
_FINEST_RATE = 200
"""Hourly costs that differ between types are rounded to no more than so many steps of the highest."""
_NUDGE = 1e-5  # keeps a number that is whole on paper from being rounded to its neighbour
_BARRED = 2**44
"""The cost of a leg to an order that a type may not serve. It is the highest that PyVRP accepts."""
_MOST_ENTRIES = 10**8
"""The most legs in all profiles together. Each takes 32 bytes while PyVRP copies them."""


class Translation:
    """PyVRP's data for a problem, and the way back from its solutions. Types that drive alike share a profile."""

    def __init__(self, problem: Problem, fleet: Fleet) -> None:
        self._problem, self._kinds = problem, list(fleet)
        self._minute = _scale(problem.drive_on_roads.mean() or problem.closes - problem.opens)
        self.money, self.penalty_scale = self._cost_scale()
        """PyVRP's units of cost in one of ours, and how much finer they are than its default penalties assume."""
        self._allowed = {kind.name: _may_serve(problem, kind) for kind in fleet}

        # PyVRP would spend a depot's service time before the first trip too. So trucks that take time to reload do
        # so at a copy of their depot, and that time is part of the drive there.
        homes = list(dict.fromkeys((kind.depot.place, 0.0) for kind in fleet))
        reloads = list(dict.fromkeys((kind.depot.place, kind.reload_time) for kind in fleet if kind.reload_time))
        self._depots, size = homes + reloads, len(problem.demand)
        self._places = [*range(size), *(place for place, _ in reloads)]
        self._reloading = np.array([*[0.0] * size, *(minutes for _, minutes in reloads)])
        locations = [*(place for place, _ in homes), *range(size, len(self._places))]

        self._loads = [(problem.demand, problem.collect, {kind.name: kind.capacity for kind in fleet})]
        if problem.volume.any() and any(kind.volume for kind in fleet):
            self._loads.append((problem.volume, 0 * problem.volume, {k.name: k.volume or math.inf for k in fleet}))
        profiles = {self._profile(kind): kind for kind in fleet}
        if len(profiles) * size**2 > _MOST_ENTRIES:
            raise InputError(
                f"PyVRP would need {len(profiles)} matrices of {size:,} places, one for each speed, distance cost and "
                "set of skills in the fleet, and these take too much memory; use --method ialns"
            )
        closes = int(_down(np.array(problem.closes - problem.opens), self._minute))
        self.data = pyvrp.ProblemData(
            locations=[pyvrp.Location(0, 0) for _ in self._places],  # it uses only the matrices
            clients=self._clients(),
            depots=[pyvrp.Depot(location, tw_late=closes) for location in locations],
            vehicle_types=[
                self._vehicle_type(kind, count, list(profiles).index(self._profile(kind)))
                for kind, count in fleet.items()
            ],
            distance_matrices=[self._costs(kind) for kind in profiles.values()],
            duration_matrices=[self._durations(kind) for kind in profiles.values()],
        )

    def is_allowed(self, solution: Any) -> bool:
        """Whether a solution takes no barred leg. To PyVRP, such a leg is only very dear."""
        return solution.distance_cost() < _BARRED or all(
            self._allowed[kind.name][list(trip)].all() for kind, trips in self._routes(solution) for trip in trips
        )

    def plan_of(self, solution: Any) -> Plan:
        named = self._problem.names_types
        return Plan(tuple(Truck(trips, type=kind.name if named else None) for kind, trips in self._routes(solution)))

    def _routes(self, solution: Any) -> Iterator[tuple[TruckType, tuple[Trip, ...]]]:
        for route in solution.routes():
            trips: dict[int, list[int]] = {}
            for activity in route:
                if activity.is_client():
                    trips.setdefault(activity.trip, []).append(activity.idx + 1)
            yield self._kinds[route.vehicle_type()], tuple(map(tuple, trips.values()))

    def _cost_scale(self) -> tuple[float, float]:
        problem, kinds = self._problem, self._kinds
        hourly, truck = max(kind.hourly_cost for kind in kinds), max(kind.fixed_cost for kind in kinds)
        leg = problem.distance.mean() * max(kind.distance_cost for kind in kinds)
        leg += problem.drive_on_roads.mean() * hourly / 60
        prices = problem.unserved_cost[np.isfinite(problem.unserved_cost)]
        # A truck must stay within reach of PyVRP's highest penalty.
        scale = _scale(max(leg or truck, truck / 1000, prices.max(initial=0.0) / 1000))
        if (rate := hourly / 60 * scale / self._minute) <= _NEGLIGIBLE_RATE:
            return scale, 1.0
        shares = np.array([kind.hourly_cost / hourly for kind in kinds])  # each type's rate must be a whole number
        exact = (steps for steps in range(1, _FINEST_RATE) if np.allclose(shares * steps, np.rint(shares * steps)))
        steps = next(exact, _FINEST_RATE)
        whole = math.ceil(rate / steps) * steps
        return scale * (whole / rate), whole / math.ceil(rate)

    def _moments(self, minutes: Any) -> Floats:
        return np.maximum(np.asarray(minutes) - self._problem.opens, 0)

    def _units(self, deliveries: Floats, returns: Floats) -> float:
        return _scale(np.maximum(deliveries, returns)[self._problem.customer_places].mean())

    def _clients(self) -> list[Any]:
        """A margin closes each window early. Where it then closes before it opens, the wait counts as service."""
        problem, minute = self._problem, self._minute
        last_arrival = problem.due - problem.settings.margin
        ready, due = _up(self._moments(problem.ready), minute), _down(self._moments(last_arrival), minute)
        service = _up(problem.service + np.maximum(problem.ready - last_arrival, 0), minute)
        release, required = _up(self._moments(problem.release), minute), np.isinf(problem.unserved_cost)
        prizes = _nearest(np.where(required, 0.0, problem.unserved_cost), self.money)
        deliveries = np.transpose([_up(down, self._units(down, up)) for down, up, _ in self._loads]).tolist()
        returns = np.transpose([_up(up, self._units(down, up)) for down, up, _ in self._loads]).tolist()
        return [
            pyvrp.Client(
                place,
                delivery=deliveries[place],
                pickup=returns[place],
                service_duration=service[place],
                tw_early=min(ready[place], due[place]),
                tw_late=due[place],
                release_time=min(release[place], due[place]),
                prize=prizes[place],
                required=required[place],
            )
            for place in range(1, problem.customers + 1)
        ]

    def _vehicle_type(self, kind: TruckType, count: int, profile: int) -> Any:
        problem, minute, home = self._problem, self._minute, self._depots.index((kind.depot.place, 0.0))
        capacity = []
        for down, up, limits in self._loads:
            unit = self._units(down, up)
            everything = _up(down, unit).sum() + _up(up, unit).sum()
            capacity.append(min(int(_down(np.array(limits[kind.name]), unit)), everything))
        end = int(_down(self._moments(kind.end - problem.settings.margin), minute))
        return pyvrp.VehicleType(
            num_available=count,
            capacity=capacity,
            start_depot=home,
            end_depot=home,
            fixed_cost=round(kind.fixed_cost * self.money),
            tw_early=min(int(_up(self._moments(kind.start), minute)), end),
            tw_late=end,
            shift_duration=int(_down(np.array(kind.max_shift or np.inf), minute)),
            unit_duration_cost=round(kind.hourly_cost / 60 * self.money / minute),
            profile=profile,
            reload_depots=[] if kind.max_trips == 1 else [self._depots.index((kind.depot.place, kind.reload_time))],
            max_reloads=(kind.max_trips or problem.customers) - 1,
        )

    def _profile(self, kind: TruckType) -> tuple[float, float, bytes]:
        return kind.distance_cost, kind.pace, self._allowed[kind.name].tobytes()

    def _costs(self, kind: TruckType) -> Any:
        costs = _nearest(self._problem.distance[np.ix_(self._places, self._places)] * kind.distance_cost, self.money)
        costs[:, ~self._allowed[kind.name][self._places]] = _BARRED
        np.fill_diagonal(costs, 0)
        return costs

    def _durations(self, kind: TruckType) -> Any:
        minutes = self._problem.drive[np.ix_(self._places, self._places)] * kind.pace + self._reloading
        np.fill_diagonal(minutes, 0)
        return _up(minutes, self._minute)


def _may_serve(problem: Problem, kind: TruckType) -> NDArray[np.bool_]:
    """For each place, whether a type may go there. PyVRP cannot be told of a window that closes before the release."""
    allowed = problem.may_carry(kind) & (problem.release <= problem.due - problem.settings.margin + TOLERANCE)
    allowed[[depot.place for depot in problem.depots]] = True
    return allowed


def _scale(typical: float) -> float:
    """A power of ten, so that decimal data stays exact."""
    return 10.0 ** (_DIGITS - math.floor(math.log10(typical))) if typical > 0 else 1.0


def _nearest(values: Floats, scale: float) -> Any:
    return np.rint(values * scale).astype(np.int64)


def _up(values: Floats, scale: float) -> Any:
    return np.ceil(np.minimum(values * scale, 2.0**44) - _NUDGE).astype(np.int64)


def _down(values: Floats, scale: float) -> Any:
    return np.floor(np.minimum(values * scale, 2.0**43) + _NUDGE).astype(np.int64)
