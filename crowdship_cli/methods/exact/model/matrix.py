"""The Pyomo model as the arrays that a solver takes, and the way between a plan and a vector of values.

Pyomo's own solver interfaces tell nothing until a solve ends. Going by its matrix lets us hear each new plan and bound.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from ....problem.instance import Floats
from ....problem.plan import Courier, Plan, Truck
from .network import Flags, Network

Key = tuple[str, tuple[int, ...]]
"""A variable's name and index, such as ("leg", (0, 5))."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Matrix:
    """Minimise `cost @ x` where `row_lower <= rows @ x <= row_upper` and `lower <= x <= upper`."""

    columns: dict[Key, int]
    cost: Floats
    """In multiples of `cost_unit`, so that a solver's absolute tolerances suit any currency."""
    cost_unit: float
    lower: Floats
    upper: Floats
    whole: Flags
    rows: sparse.csr_array
    row_lower: Floats
    row_upper: Floats

    def with_row(self, keys: list[Key], lower: float, upper: float) -> "Matrix":
        """This matrix, with the sum of some variables held between two numbers."""
        row = np.zeros((1, len(self.cost)))
        row[0, [self.columns[key] for key in keys]] = 1
        return replace(
            self,
            rows=sparse.vstack([self.rows, sparse.csr_array(row)], format="csr"),
            row_lower=np.append(self.row_lower, lower),
            row_upper=np.append(self.row_upper, upper),
        )

    def values_of(self, plan: Plan) -> Floats | None:
        """The whole-numbered variables of a plan, with 0 for the rest. None if the model rules the plan out."""
        stops = [customer for truck in plan.trucks for trip in truck.trips for customer in trip]
        trips = [trip for truck in plan.trucks for trip in truck.trips]
        ones = [*choices(plan), *(("stop", (stop,)) for stop in stops)]
        ones += [key for trip in trips for key in (("begins_trip", trip[:1]), ("ends_trip", trip[-1:]))]
        if any(key not in self.columns for key in ones):
            return None
        values = np.zeros(len(self.cost))
        values[[self.columns[key] for key in ones]] = 1
        values[self.columns["trucks", ()]], values[self.columns["trips", ()]] = len(plan.trucks), len(trips)
        return values

    def choices_in(self, values: Floats) -> list[Key]:
        """The legs, reloads, pickups and hires that a solution takes."""
        names = ("leg", "reload", "pickup", "hire")
        return [
            key for key, value in zip(self.columns, values.tolist(), strict=True) if value > 0.5 and key[0] in names
        ]


def compile_model(network: Network) -> Matrix:
    """Pyomo takes a second or two to import, which the bound from trips need not wait for."""
    from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

    from .formulation import build_model

    model = build_model(network)
    form = LinearStandardFormCompiler().write(model, format=StandardFormFormat.MIXED_STANDARD_FORM)
    sense, limit = np.array([row.bound_type for row in form.rows]), np.array(form.rhs, dtype=float)
    cost = form.c.toarray()[0].astype(float)
    unit = 2.0 ** round(math.log2(np.median(cost[cost > 0]) / 64)) if cost.any() else 1.0
    rows = sparse.csr_array(form.A, dtype=float)
    rows.data[np.abs(rows.data) < 1e-9] = 0  # what is left of a difference between two equal times
    rows.eliminate_zeros()
    return Matrix(
        columns={_key(variable): column for column, variable in enumerate(form.columns)},
        cost=cost / unit,
        cost_unit=unit,
        lower=np.array([variable.lb for variable in form.columns], dtype=float),
        upper=np.array([variable.ub for variable in form.columns], dtype=float),
        whole=np.array([variable.is_integer() for variable in form.columns]),
        rows=rows,
        row_lower=np.where(sense <= 0, limit, -np.inf),
        row_upper=np.where(sense >= 0, limit, np.inf),
    )


def _key(variable: Any) -> Key:
    index = variable.index()
    return variable.parent_component().name, () if index is None else index if isinstance(index, tuple) else (index,)


def choices(plan: Plan) -> Iterator[Key]:
    """The legs, reloads, pickups and hires of a plan that has no empty truck or trip."""
    for truck in plan.trucks:
        yield "leg", (0, truck.trips[0][0])
        yield "leg", (truck.trips[-1][-1], 0)
        yield from (("leg", leg) for trip in truck.trips for leg in pairwise(trip))
        yield from (("reload", (before[-1], after[0])) for before, after in pairwise(truck.trips))
    for courier in plan.couriers:
        yield "pickup", (courier.pickup, courier.customer)
        yield "hire", (courier.customer, courier.period)


def plan_of(chosen: list[Key]) -> Plan:
    """The inverse of `choices`. A loop that no truck drives is left out, so the checker finds it unserved."""
    following = {index[0]: (index[1], name) for name, index in chosen if name in ("leg", "reload")}
    periods = {index[0]: index[1] for name, index in chosen if name == "hire"}
    trucks = []
    for place in sorted(index[1] for name, index in chosen if name == "leg" and index[0] == 0):
        trips: list[list[int]] = [[]]
        while place:
            trips[-1].append(place)
            place, way = following.pop(place)
            if way == "reload":
                trips.append([])
        trucks.append(Truck(tuple(map(tuple, trips))))
    pickups = sorted((index[1], index[0]) for name, index in chosen if name == "pickup")
    return Plan(tuple(trucks), tuple(Courier(customer, pickup, periods[customer]) for customer, pickup in pickups))
