"""plan.json: a result as it is stored, and plans read back, whichever program made them."""

import json
import math
import os
from collections import Counter
from dataclasses import asdict
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    Field,
    FiniteFloat,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
)

from ..checker.result import Result
from ..checker.trouble import ways_of
from ..problem.errors import InputError, cause_of
from ..problem.limits import NonNegative
from ..problem.live.cancelled import Cancelled
from ..problem.live.setbacks import NoShow, Setbacks
from ..problem.plan import Cost, Courier, Plan, Truck
from ..problem.problem import Problem
from ..problem.settings import SettingError, Settings
from ..version import __version__
from .disk.text import decode, read_bytes
from .disk.writing import write_atomic
from .draft.options import ReadOptions
from .orders.details import delivery_date
from .plan_formats import format_and_settings

FORMAT = 3
COST_PARTS = ("total", "fixed", "travel", "couriers", "time", "unserved")


def plan_document(result: Result, options: ReadOptions | None = None) -> dict[str, Any]:
    """A result as plain values, ready for JSON. Without a plan, its trucks and couriers are None."""
    problem, options = result.problem, options or ReadOptions()
    version, settings = format_and_settings(result, options)
    return {
        "format": version,
        "version": __version__,
        "instance": problem.instance.name,
        "fingerprint": problem.instance.fingerprint(),
        "customers_in_file": problem.instance.customers,
        "date": date.isoformat() if (date := delivery_date(problem.instance)) else None,
        "status": result.status,
        "message": result.message,
        "lower_bound": _finite(result.lower_bound),
        "gap": result.gap,
        "cost": cost_document(result.cost),
        **_timetable_document(result),
        "labels": list(problem.labels),
        **({"depots": len(problem.depots)} if problem.depots[1:] else {}),
        **({"positions": points.tolist()} if (points := _positions(problem)) is not None else {}),
        "order_digests": list(map(problem.instance.order_digests().__getitem__, problem.rows)),
        "settings": settings,
        "reading": options.model_dump(exclude_defaults=True),
        "seconds": result.seconds,
        "iterations": result.iterations,
        "interrupted": result.interrupted,
        "history": [list(point) for point in result.history if math.isfinite(point[1])],
        "operators": [asdict(count) for count in result.operators],
    }


def cost_document(cost: Cost | None) -> dict[str, float | None] | None:
    return {part: _finite(getattr(cost, part)) for part in COST_PARTS} if cost else None


def write_plan(result: Result, path: str | Path, options: ReadOptions | None = None) -> None:
    """Matrix files are named from the plan's folder, so that the two can be moved together."""
    options = options and options.with_paths(lambda matrix: _seen_from(Path(path).parent, matrix))
    write_atomic(path, json_text(plan_document(result, options)))


def _seen_from(folder: Path, path: str) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()  # any system reads these slashes
    except ValueError:  # on Windows, no relative path leads to another drive
        return str(Path(path).absolute())


def json_text(document: dict[str, Any]) -> str:
    """JSON with a line for each key, and for each object in a list."""

    def laid_out(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
        return json.dumps(value)

    return "{\n" + ",\n".join(f" {json.dumps(key)}: {laid_out(value)}" for key, value in document.items()) + "\n}\n"


def _timetable_document(result: Result) -> dict[str, Any]:
    problem, plan, times = result.problem, result.plan, result.timetable
    if not plan or not times:
        return {"trucks": None, "couriers": None}
    # The legs stand in for the positions, when an order is cancelled and its row has gone from the file.
    by_positions = _positions(problem) is not None and problem.instance.has_straight_roads
    by_legs = any(each.legs for each in plan.cancelled) or (
        not by_positions
        and (problem.instance.from_table or not problem.instance.has_straight_roads or plan.has_trouble)
    )
    trucks = [
        {
            **({"type": problem.type_of(truck).name} if (trips or truck.setbacks) and problem.names_types else {}),
            "trips": [[stop.customer for stop in trip.stops] for trip in trips],
            "arrivals": [[stop.arrival for stop in trip.stops] for trip in trips],
            "departures": [[stop.departure for stop in trip.stops] for trip in trips],
            "loads": [trip.load for trip in trips],
            "leaves": [trip.departure for trip in trips],
            "returns": [trip.back for trip in trips],
            **{"break": {"trip": n, **asdict(trip.rest)} for n, trip in enumerate(trips, 1) if trip.rest},  # noqa: B035
            **({"left": list(truck.left)} if truck.left else {}),
            **({} if truck.rested is None else {"rested": truck.rested, "rested_after": truck.rested_after}),
            **({"setbacks": asdict(truck.setbacks)} if truck.setbacks else {}),
            **({"legs": _legs(problem, truck)} if by_legs and trips else {}),
        }
        for truck, trips in zip(plan.trucks, times.all_trips, strict=True)
    ]
    couriers = [
        {key: value for key, value in vars(job).items() if key != "doors"}
        | ({"then": list(courier.then), "arrivals": [door.arrival for door in job.doors]} if courier.then else {})
        | ({} if courier.left is None else {"left": courier.left})
        | ({"legs": _kilometres(problem, (courier.pickup, *courier.doors))} if courier.then else {})
        for courier, job in zip(plan.couriers, times.jobs, strict=True)
    ]
    return {
        **({} if plan.now is None else {"now": plan.now, "late": [each._asdict() for each in result.late]}),
        **({"cancelled": list(map(asdict, plan.cancelled))} if plan.cancelled else {}),
        **({"no_shows": list(map(asdict, plan.no_shows))} if plan.no_shows else {}),
        "trucks": trucks,
        "couriers": couriers,
        "unserved": list(map(asdict, result.left_out)),
        "wages": list(map(asdict, times.hirings)),
    }


def _positions(problem: Problem) -> Any:
    return problem.coordinates if problem.instance.from_table else None


def _kilometres(problem: Problem, way: tuple[int, ...]) -> list[float]:
    return [float(problem.distance[leg]) for leg in pairwise(way)]


def _legs(problem: Problem, truck: Truck) -> list[list[list[float]]]:
    """For each trip, the kilometres and the minutes of each leg."""
    ways = (way for way in ways_of(truck, problem.type_of(truck).depot.place) if len(way) > 2 or truck.setbacks)
    return [[[float(problem.distance[leg]), float(problem.drive[leg])] for leg in pairwise(way)] for way in ways]


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _no_switch(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value


def _cost_parts(cost: Any) -> dict[str, float]:
    """The parts that are stated. A bare number is the total."""
    stated = cost if isinstance(cost, dict) else {"total": cost}
    try:
        parts = {part: float(stated[part]) for part in COST_PARTS if stated.get(part) is not None}
    except (TypeError, ValueError, OverflowError):
        raise ValueError("must be a number, or hold numbers") from None
    if not all(map(math.isfinite, parts.values())):
        raise ValueError("must be finite")
    return parts


_T = TypeVar("_T")
_Whole = Annotated[int, BeforeValidator(_no_switch)]


def _if_readable(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    try:
        return handler(value)
    except ValidationError:
        return None


_Hint = Annotated[_T | None, WrapValidator(_if_readable)]
"""What we write, but `check` does not need. Another program may use the same key for something else."""


class _Break(BaseModel):
    trip: int
    after: int
    start: FiniteFloat
    end: FiniteFloat


class _Truck(BaseModel):
    trips: list[list[_Whole]]
    type: _Hint[Annotated[str, BeforeValidator(lambda name: str(name) if type(name) is int else name)]] = None
    left: list[FiniteFloat] = []
    rested: FiniteFloat | None = None
    rested_after: _Whole | None = None
    rest: _Hint[_Break] = Field(None, alias="break")
    departures: _Hint[list[list[FiniteFloat]]] = None
    returns: _Hint[list[FiniteFloat]] = None
    leaves: _Hint[list[FiniteFloat]] = None
    arrivals: _Hint[list[list[FiniteFloat]]] = None
    loads: _Hint[list[FiniteFloat]] = None
    setbacks: Setbacks = Setbacks()
    legs: _Hint[list[list[tuple[NonNegative, NonNegative]]]] = None

    @property
    def has_times(self) -> bool:
        shape = list(map(len, self.trips))
        of_stops = all(list(map(len, times or ())) == shape for times in (self.arrivals, self.departures))
        return of_stops and len(self.leaves or ()) == len(self.returns or ()) == len(shape)


class _Courier(BaseModel):
    customer: _Whole
    pickup: _Whole
    period: _Whole
    left: FiniteFloat | None = None
    then: list[_Whole] = []
    handover: _Hint[FiniteFloat] = None
    arrival: _Hint[FiniteFloat] = None
    arrivals: _Hint[list[FiniteFloat]] = None
    distance: _Hint[NonNegative] = None
    legs: _Hint[list[NonNegative]] = None

    @property
    def doors(self) -> list[int]:
        return [self.customer, *self.then]


def _customer(entry: Any) -> Any:
    return _no_switch(entry.get("customer") if isinstance(entry, dict) else entry)


class StoredPlan(BaseModel):
    """What a plan file says. Only the trucks and the couriers must be there, and other keys are passed over."""

    trucks: list[_Truck]
    couriers: list[_Courier]
    unserved: list[Annotated[int, BeforeValidator(_customer)]] = []
    now: FiniteFloat | None = None
    cancelled: tuple[Cancelled, ...] = ()
    no_shows: tuple[NoShow, ...] = ()
    labels: _Hint[list[str]] = None
    positions: _Hint[list[tuple[FiniteFloat, FiniteFloat]]] = None
    depots: Annotated[int, Field(ge=1)] = 1
    """How many of the labels are depots: the first, and the last ones."""
    order_digests: _Hint[list[str]] = None
    instance: str | None = None
    fingerprint: str | None = None
    customers_in_file: _Hint[int] = None
    date: _Hint[str] = None
    status: str | None = None
    lower_bound: float | None = None
    cost: Annotated[dict[str, float], BeforeValidator(_cost_parts)] = {}
    settings: dict[str, Any] | None = None
    reading: ReadOptions = ReadOptions()
    seconds: FiniteFloat | None = None
    history: list[tuple[FiniteFloat, FiniteFloat]] = []

    @property
    def plan(self) -> Plan:
        return Plan(
            tuple(
                Truck(tuple(map(tuple, t.trips)), tuple(t.left), t.type, t.rested, t.rested_after, t.setbacks)
                for t in self.trucks
            ),
            tuple(Courier(c.customer, c.pickup, c.period, c.left, tuple(c.then)) for c in self.couriers),
            tuple(self.unserved),
            self.now,
            self.cancelled,
            self.no_shows,
        )

    @property
    def has_times(self) -> bool:
        """Whether it states its whole timetable."""
        rides = all(None not in (courier.handover, courier.arrival) for courier in self.couriers)
        return rides and all(truck.has_times for truck in self.trucks)


def read_plan(path: str | Path) -> StoredPlan:
    try:
        document = json.loads(_json_in(path), object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"{path}: line {error.lineno}, column {error.colno}: not JSON: {error.msg}") from None
    except (RecursionError, ValueError) as error:
        raise InputError(f"{path}: not a plan: {error}") from None
    stored = parse_plan(document, str(path))
    reading = stored.reading.with_paths(lambda matrix: os.path.normpath(Path(path).parent / matrix))
    return stored.model_copy(update={"reading": reading})


def _json_in(path: str | Path) -> str:
    """A plan's exports are easily taken for the plan."""
    content = read_bytes(path)
    no_plan = InputError(f"{path}: not a plan; a plan is the JSON file that `solve --out` writes")
    try:
        text = decode(content, str(path))
    except InputError as error:
        if content.strip()[:1] not in (b"{", b""):
            raise no_plan from None
        raise InputError(str(error).replace("--encoding names another", "save it as UTF-8")) from None
    if not text.lstrip().startswith(("{", "[", "/")):
        raise no_plan
    return text


def parse_plan(document: Any, source: str) -> StoredPlan:
    """The inverse of `plan_document`. `source` names the document in errors."""
    if not isinstance(document, dict):
        raise InputError(f'{source}: not a plan, which is a JSON object with "trucks" and "couriers"')
    if (version := document.get("format", FORMAT)) not in (1, 2, 3, "1", "2", "3"):
        raise InputError(
            f"{source}: the plan has format {version!r}, and this release reads up to {FORMAT}; upgrade it"
        )
    if document.get("status") in ("infeasible", "no_plan") and document.get("trucks") is None:
        raise InputError(f"{source}: holds no plan, since its status is {document['status']}")
    try:
        stored = StoredPlan.model_validate(document)
        Settings().overlay(stored.settings or {})
    except ValidationError as error:
        first = error.errors()[0]
        place = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in first["loc"]).lstrip(".")
        cause = cause_of(first).partition(" or instance")[0]
        raise InputError(f"{source}: {place}: {'is missing' if first['type'] == 'missing' else cause}") from None
    except SettingError as error:
        raise InputError(f"{source}: settings: {error}") from None
    return stored


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise ValueError(f"the key {key!r} is given twice")
    return dict(pairs)
