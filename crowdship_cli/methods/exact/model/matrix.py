"""The Pyomo model as the arrays that a solver takes, and the way between a plan and a vector of values.

Pyomo's own solver interfaces tell nothing until a solve ends. Going by its matrix lets us hear each new plan and bound.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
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

CHOICES = ("leg", "reload", "pickup", "hire", "left_out")
"""The variables that fix a plan."""

_CEILING_IN_UNITS = 2**18
_TIMES = ("arrival", "departure", "handover", "loaded", "shift_start", "shift")
_NEGLIGIBLE = 1e-5


@dataclass(frozen=True, eq=False, kw_only=True)
class Matrix:
    """Minimise `cost @ x` where `row_lower <= rows @ x <= row_upper` and `lower <= x <= upper`."""

    columns: dict[Key, int]
    cost: Floats
    """The cost of each variable, in multiples of `cost_unit`."""
    cost_unit: float = 1.0
    lower: Floats
    upper: Floats
    whole: Flags
    rows: sparse.csr_array
    row_lower: Floats
    row_upper: Floats
    unit: Floats
    """What each variable is measured in, as a multiple of its unit in the Pyomo model."""
    user_rows: dict[int, str]
    """The name of each row that a user has added. Such a row is neither scaled nor widened."""
    user_columns: Flags
    """The variables that a user has added."""

    def priced_up_to(self, ceiling: float) -> "Matrix":
        """This matrix, for plans that cost less than the ceiling, in a unit that suits a solver's absolute tolerances.

        Dearer choices are marked down to the ceiling, where they are still of no use, and no longer drown the others.
        """
        unit = _power_of_two(ceiling / _CEILING_IN_UNITS).item()
        return replace(self, cost=np.minimum(self.cost * self.cost_unit, ceiling) / unit, cost_unit=unit)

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

    def on_roads(self, roads: Flags) -> "Matrix":
        """This matrix, for the plans whose trucks drive only from a row's place to a column's where `roads` is set."""
        upper = self.upper.copy()
        for (name, index), column in self.columns.items():
            leg = {"leg": index, "begins_trip": (0, *index), "ends_trip": (*index, 0)}.get(name)
            if leg and not roads[leg]:
                upper[column] = 0
        return replace(self, upper=upper)

    def values_of(self, plan: Plan) -> Floats | None:
        """The whole-numbered variables of a plan, with NaN for a user's own. None if the model rules the plan out."""
        trips = [trip for truck in plan.trucks for trip in truck.trips]
        ones = [*choices(plan), *(("stop", (stop,)) for stop in plan.stops)]
        ones += [key for trip in trips for key in (("begins_trip", trip[:1]), ("ends_trip", trip[-1:]))]
        served = set(plan.served)
        ones += [key for key in self.columns if key[0] == "left_out" and key[1][0] not in served]
        if any(key not in self.columns for key in ones):
            return None
        values = np.zeros(len(self.cost))
        values[[self.columns[key] for key in ones]] = 1
        hired = Counter(courier.period for courier in plan.couriers)
        values[[self.columns["paid", (period, k + 1)] for period in hired for k in range(hired[period])]] = 1
        values[self.columns["trucks", ()]], values[self.columns["trips", ()]] = len(plan.trucks), len(trips)
        values[self.user_columns] = np.nan
        return None if (self.whole & ((values < self.lower) | (values > self.upper))).any() else values

    def choices_in(self, values: Floats) -> list[Key]:
        """The legs, reloads, pickups and hires that a solution takes, and the orders that it leaves out."""
        return [key for key, value in zip(self.columns, values, strict=True) if value > 0.5 and key[0] in CHOICES]

    def only(self, plan: Plan) -> "Matrix | None":
        """This matrix, with no solution but this plan, at any times. None if the model has no variables for it."""
        if (values := self.values_of(plan)) is None:
            return None
        fixed = np.array([name in CHOICES for name, _ in self.columns])
        return replace(self, lower=np.where(fixed, values, self.lower), upper=np.where(fixed, values, self.upper))

    def broken_user_row(self, values: Floats, times: dict[Key, float] | None = None) -> str | None:
        """The name of a user's constraint that a solution breaks once it is rounded, and given these other times."""
        if not self.user_rows:
            return None
        values = np.where(self.whole, values.round(), values)
        for key, time in (times or {}).items():
            values[self.columns[key]] = time / self.unit[self.columns[key]]
        at = list(self.user_rows)
        sums, sizes = self.rows[at] @ values, abs(self.rows[at])
        slack = 1e-9 * (sizes @ abs(values)) + _NEGLIGIBLE * (sizes @ ~self.whole)
        broken = np.flatnonzero((sums < self.row_lower[at] - slack) | (sums > self.row_upper[at] + slack))
        return self.user_rows[at[broken[0]]] if len(broken) else None


def compile_model(network: Network, model: Any = None, added: Sequence[Any] = (), own: Sequence[Any] = ()) -> Matrix:
    """The network's model as arrays; or else `model`, which has `added` constraints, and began with `own` variables."""
    # Pyomo takes a second or two to import, which branch and price need not wait for.
    from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

    from .formulation import build_model

    model = build_model(network) if model is None else model
    form = LinearStandardFormCompiler().write(model, format=StandardFormFormat.MIXED_STANDARD_FORM)
    names, ours = {id(row): row.name for row in added}, set(map(id, own))
    sense, limit = np.array([row.bound_type for row in form.rows]), np.array(form.rhs, dtype=float)
    keys = [key_of(variable) for variable in form.columns]
    units = {"on_board": network.capacity / 128, **dict.fromkeys(_TIMES, network.day / 1024)}
    unit = _power_of_two(np.array([units.get(name, 1.0) for name, _ in keys]))
    matrix = Matrix(
        columns={key: column for column, key in enumerate(keys)},
        cost=form.c.toarray()[0] * unit,
        lower=np.array([-np.inf if variable.lb is None else variable.lb for variable in form.columns]) / unit,
        upper=np.array([np.inf if variable.ub is None else variable.ub for variable in form.columns]) / unit,
        whole=np.array([variable.is_integer() for variable in form.columns]),
        rows=sparse.csr_array(form.A @ sparse.diags_array(unit), dtype=float),
        row_lower=np.where(sense <= 0, limit, -np.inf),
        row_upper=np.where(sense >= 0, limit, np.inf),
        unit=unit,
        user_rows={at: names[id(row.constraint)] for at, row in enumerate(form.rows) if id(row.constraint) in names},
        user_columns=np.array([bool(ours) and id(variable) not in ours for variable in form.columns]),
    )
    return _without_tiny_entries(_with_rows_near_one(matrix))


def _with_rows_near_one(matrix: Matrix) -> Matrix:
    """Measure a row of times or loads in their unit, so that a solver's tolerances mean the same on any scale."""
    sizes = abs(matrix.rows)
    of_amounts, of_all = (part.max(axis=1).toarray().ravel() for part in (sizes * ~matrix.whole, sizes))
    unit = _power_of_two(np.maximum(np.where(of_amounts, of_amounts, np.minimum(of_all, 1)), of_all / 4096))
    unit[list(matrix.user_rows)] = 1
    rows = sparse.csr_array(sparse.diags_array(1 / unit) @ matrix.rows)
    return replace(matrix, rows=rows, row_lower=matrix.row_lower / unit, row_upper=matrix.row_upper / unit)


def _without_tiny_entries(matrix: Matrix) -> Matrix:
    """Drop coefficients that a solver might mistake for zero, and widen their rows by all that they could add."""
    tiny = matrix.rows.copy()
    tiny.data[(np.abs(tiny.data) >= _NEGLIGIBLE) | np.isin(tiny.tocoo().row, list(matrix.user_rows))] = 0
    tiny.eliminate_zeros()
    return replace(
        matrix,
        rows=matrix.rows - tiny,
        row_lower=matrix.row_lower - tiny.maximum(0) @ matrix.upper,
        row_upper=matrix.row_upper - tiny.minimum(0) @ matrix.upper,
    )


def _power_of_two(sizes: Floats | float) -> Floats:
    """The power of two nearest to each size, or 1 for 0. Dividing by one loses no digit."""
    return np.exp2(np.round(np.log2(np.where(sizes, sizes, 1.0))))


def key_of(variable: Any) -> Key:
    """A user's variable may have an index of any kind."""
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
