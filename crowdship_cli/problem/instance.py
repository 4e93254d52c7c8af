"""An instance: the depots and their customers, as a file gave them."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import TypeAdapter

from .errors import InputError
from .fleet import FleetRow, Skills
from .limits import MAX_CUSTOMERS, MAX_DEPOTS, MAX_MAGNITUDE
from .settings import Rounding

Floats = NDArray[np.float64]
NEUTRAL = {"release": -np.inf, "trucks_only": 0.0, "unserved_cost": np.inf, "required": 0.0}
NEUTRAL |= {"volume": 0.0, "collect": 0.0, "handover": np.inf, "known": -np.inf}
"""For each optional array of an instance, this is the value that has no effect."""


def clock(minutes: float) -> str:
    """Hours run on past midnight, as in a timetable: 25:30 is half past one on the next day."""
    hours, rest = divmod(abs(round(minutes)), 60)
    return f"{'-' if round(minutes) < 0 else ''}{hours:02}:{rest:02}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Instance:
    """Row 0 of every array is the depot, and rows 1..n are the customers in the order of the file.

    Any further depots follow the customers. Times are minutes and distances are kilometres. `due` is infinite where a
    window never closes.
    """

    name: str
    labels: tuple[str, ...]
    demand: Floats
    ready: Floats
    due: Floats
    service: Floats
    coordinates: Floats | None = None
    """(n + 1, 2): x and y, or longitude and latitude if `geographic`."""
    geographic: bool = False
    distances: Floats | None = None
    """(n + 1, n + 1), from row to column. Takes the place of distances between the coordinates. inf: no road."""
    travel_times: Floats | None = None
    """(n + 1, n + 1), for trucks. Takes the place of distance over the truck speed. inf: no road."""
    release: Floats | None = None
    """When each parcel is at the depot. Any time up to the depot's opening, -inf too, means that it lies ready."""
    known: Floats | None = None
    """When each order comes in. Any time up to the depot's opening, -inf too, means before the day begins."""
    trucks_only: Floats | None = None
    """1 where the order may not go by courier, and else 0."""
    handover: Floats | None = None
    """1 where couriers may meet a truck at the door, 0 where not, and inf where the setting `handovers` decides."""
    unserved_cost: Floats | None = None
    """The price at which each order may be left out. Where it is inf, the setting of that name applies."""
    required: Floats | None = None
    """1 where the order must be served whatever its price and the setting `unserved_cost` say, and else 0."""
    volume: Floats | None = None
    """A second load, such as litres or crates."""
    collect: Floats | None = None
    """The load that a truck takes on at each stop, and brings back to its depot."""
    origin: tuple[int | None, ...] | None = None
    """For each row, the row of the depot that holds its goods. None means any."""
    skills: tuple[frozenset[str], ...] | None = None
    """For each row, the skills that whoever carries its parcel needs."""
    places: tuple[str, ...] | None = None
    """For each row, its name in the road data, where that is not its label. Several orders may share one."""
    depots: int = 1
    """How many depots there are: row 0, and the last rows."""
    fleet: tuple[FleetRow, ...] | None = None
    """The file's own types of truck. The setting of that name overrides them."""
    capacity: float | None = None
    max_trips: int | None = None
    """The file's limit on one truck's trips. The setting of that name overrides it."""
    listed_trucks: int | None = None
    """The fleet that a benchmark file lists. It is no limit."""
    rounding: Rounding = "none"
    clock_times: bool = False
    """Whether the file gave times of day, which are held as minutes after midnight."""
    clock_change: tuple[float, float] | None = None
    """The minute at which the clocks change during the day, if they do, and the minutes by which they go forward."""
    from_table: bool = False
    """Whether it is a table of orders, as planners have them, and not a benchmark."""
    notices: tuple[str, ...] = ()
    """What the reader assumed, for the user to see."""
    ROW_TUPLES: ClassVar[tuple[str, ...]] = ("labels", "origin", "skills", "places")
    """The fields besides the arrays that have an entry for each row."""

    def __post_init__(self) -> None:
        if not 1 <= self.depots <= MAX_DEPOTS:
            raise InputError(f"{self.name}: {self.depots} depots; between 1 and {MAX_DEPOTS} are needed")
        if not 1 <= self.customers <= MAX_CUSTOMERS:
            raise InputError(f"{self.name}: {self.customers} customers; between 1 and {MAX_CUSTOMERS:,} are needed")
        if self.coordinates is None and self.distances is None:
            raise InputError(f"{self.name}: neither coordinates nor distances are given")
        for field, values in self._arrays().items():
            try:
                object.__setattr__(self, field, np.asarray(values, dtype=np.float64))  # integers would overflow
            except (TypeError, ValueError):
                raise InputError(f"{self.name}: {field} is no array of numbers") from None
            self._check(field, getattr(self, field))
        if places := np.flatnonzero(self.due < self.ready).tolist():
            raise InputError(f"{self.name}: {self.describe(places[0])}: the window closes before it opens")
        self._check_origins_and_skills()

    def __repr__(self) -> str:
        return f"<Instance {self.name}: {self.customers:,} customers>"

    @property
    def customers(self) -> int:
        return len(self.labels) - self.depots

    @property
    def depot_rows(self) -> list[int]:
        return [0, *range(self.customers + 1, len(self.labels))]

    def only(self, customers: Sequence[int]) -> Self:
        """The instance with just these customers and its depots. It has no notices, which might speak of the others."""
        rows = [0, *customers, *self.depot_rows[1:]]
        own: dict[str, Any] = {"notices": ()}
        for name in (each.name for each in fields(self)):
            if isinstance(values := getattr(self, name), np.ndarray):
                own[name] = values[np.ix_(rows, rows) if name in ("distances", "travel_times") else rows]
            elif name in self.ROW_TUPLES and values:
                own[name] = tuple(values[row] for row in rows)
        if self.origin:
            own["origin"] = tuple(row and rows.index(row) for row in own["origin"])
        return replace(self, **own)

    @property
    def has_straight_roads(self) -> bool:
        """Whether all distances and times follow from the coordinates."""
        return self.distances is None and self.travel_times is None

    def describe(self, place: int) -> str:
        """Name a place by its number, with the file's own label beside it where that differs."""
        if place == 0 or place > self.customers:
            return f"the depot {self.labels[place]}" if self.depots > 1 else "the depot"
        label = self.labels[place]
        return f"customer {place}" if label == str(place) else f"customer {place} ({label})"

    def wall_minutes(self, minutes: float) -> float:
        """Turn a time of this day, which counts elapsed minutes, into what the clock on the wall shows."""
        at, shift = self.clock_change or (0.0, 0.0)
        return minutes + shift if shift and round(minutes, 6) >= at else minutes

    def elapsed_minutes(self, wall: float) -> float:
        """Turn what the clock on the wall shows into a time of this day. A time that occurs twice means the first."""
        at, shift = self.clock_change or (0.0, 0.0)
        return max(wall - shift, at) if shift and wall >= at else wall

    def moment(self, minutes: float) -> str:
        """For a message: the time of day if the file had those, and else minutes."""
        return clock(self.wall_minutes(minutes)) if self.clock_times else f"{minutes:g}"

    def with_clock(self, minutes: float, written: str) -> str:
        """For a message in which seconds matter: minutes as `written`, led by the time of day if the file had those."""
        return f"{self.moment(minutes)} (minute {written})" if self.clock_times else written

    def fingerprint(self) -> str:
        """A SHA-256 of all that can change a plan. Names, labels and the file's format do not enter it.

        Volumes and skills bind nobody until a setting says so. They are left out where the instance has one depot, no
        fleet and no returns, so that stored plans and runs of tables with such columns keep their fingerprints.
        """
        columns, rules = self.rule_columns(), self.fleet_rules()
        if not ("collect" in columns or rules.keys() - {"skills"}):
            columns, rules = {field: values for field, values in columns.items() if field != "volume"}, {}
        digest = hashlib.sha256(repr((self.geographic, float(self.capacity or 0), self.rounding)).encode())
        arrays = {field: values for field, values in self._arrays().items() if field not in NEUTRAL}
        for field, values in (arrays | columns).items():
            digest.update(field.encode() + (values + 0.0).astype("<f8").tobytes())  # + 0.0 turns -0.0 into 0.0
        if self.max_trips is not None:
            digest.update(f"max_trips {self.max_trips}".encode())
        for field, value in rules.items():
            digest.update(f"{field} {value!r}".encode())
        return digest.hexdigest()

    def rule_columns(self) -> dict[str, Floats]:
        """Return the optional arrays as a file gives them: neutral where they say nothing, absent if they never do."""
        columns = {field: values.copy() for field, values in self._arrays().items() if field in NEUTRAL}
        for field, values in columns.items():
            values[self.depot_rows] = NEUTRAL[field]
            if field in ("release", "known"):
                values[values <= min(self.ready[0], 0.0)] = -np.inf
        return {field: values for field, values in columns.items() if (values != NEUTRAL[field]).any()}

    def fleet_rules(self) -> dict[str, object]:
        """What the file says of depots, origins, skills and types of truck, in plain values; empty if nothing."""
        rules: dict[str, object] = {
            "depots": self.depots > 1 and [self.labels[row] for row in self.depot_rows],
            "origin": self.depots > 1 and self.origin and set(self.origin) != {None} and self.origin,
            "skills": self.skills and any(self.skills) and [sorted(each) for each in self.skills],
            "fleet": [row.model_dump(exclude_defaults=True) for row in self.fleet or ()],
        }
        return {field: value for field, value in rules.items() if value}

    def order_digests(self, lies_ready: float | None = None) -> list[str]:
        """A short digest of each place's own data, by which a later plan can tell that an order has changed.

        `lies_ready` stands for the release of a parcel that is there when the day begins. With one depot it is the
        opening time. With several it is -inf, since depots may come, go and change places while the orders stay.
        """
        if lies_ready is None:
            lies_ready = self.ready[0] if self.depots == 1 else -np.inf
        release = self._arrays().get("release", np.full(len(self.labels), -np.inf))
        release = np.where(release > self.ready[self.depot_rows].min(), release, lies_ready)
        position = [] if self.coordinates is None else [self.coordinates]
        rows: Any = np.column_stack([self.demand, self.ready, self.due, self.service, release, *position])
        if self.collect is not None:
            rows = [np.append(row, load) if load else row for row, load in zip(rows, self.collect, strict=True)]
        return [hashlib.sha256((row + 0.0).astype("<f8").tobytes()).hexdigest()[:8] for row in rows]

    def _arrays(self) -> dict[str, Floats]:
        fields: tuple[str, ...] = ("demand", "ready", "due", "service", "coordinates", "distances", "travel_times")
        fields += tuple(NEUTRAL)
        return {field: getattr(self, field) for field in fields if getattr(self, field) is not None}

    def _check_origins_and_skills(self) -> None:
        for field in ("origin", "skills", "places"):
            if (values := getattr(self, field)) is not None and len(values) != len(self.labels):
                raise InputError(f"{self.name}: {field} has {len(values)} entries, not {len(self.labels)}")
        if self.skills is not None:
            words = TypeAdapter(Skills).validate_python
            object.__setattr__(self, "skills", tuple(frozenset(words(each or ())) for each in self.skills))
        if self.origin is not None:
            if strangers := [row for row, each in enumerate(self.origin) if each not in (None, *self.depot_rows)]:
                raise InputError(f"{self.name}: {self.describe(strangers[0])}: its origin is not the row of a depot")
            object.__setattr__(self, "origin", tuple(None if each is None else int(each) for each in self.origin))

    def _check(self, field: str, values: Floats) -> None:
        size = len(self.labels)
        shape = {"coordinates": (size, 2), "distances": (size, size), "travel_times": (size, size)}.get(field, (size,))
        if values.shape != shape:
            raise InputError(f"{self.name}: {field} has the shape {values.shape}, not {shape}")
        lowest = -MAX_MAGNITUDE if field in ("coordinates", "ready", "due", "release", "known") else 0.0
        valid = (values >= lowest) & (values <= MAX_MAGNITUDE)
        if field in ("due", "unserved_cost", "handover", "release", "known", "distances", "travel_times"):
            valid |= values == (-np.inf if field in ("release", "known") else np.inf)
        if not valid.all():
            index = np.argwhere(~valid)[0]
            raise InputError(
                f"{self.name}: {self.describe(index[0])}: {field} is {values[tuple(index)]:g}; "
                f"it must be a number from {lowest:g} to {MAX_MAGNITUDE:g}"
            )
