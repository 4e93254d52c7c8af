"""Every setting, declared once. Flags, config keys, sweep parameters and CSV columns are all made from this class."""

import difflib
import json
import math
import os
import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    JsonValue,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    WrapValidator,
    field_serializer,
    field_validator,
    model_validator,
)

from .errors import InputError, cause_of
from .fleet import FleetRow, Skills, Window
from .limits import MAX_COURIER_PARCELS, MAX_MAGNITUDE, MAX_TRUCK_TYPES, Count, NonNegative, Positive
from .method_names import BUILT_IN, checked_function, checked_name

Rounding = Literal["none", "dimacs", "nearest", "floor", "ceil"]
Curve = tuple[tuple[float, float], ...]
"""Rising wages, each with the share of a pool that it attracts."""
MAX_CURVE_ROWS = 1_000

TRUCKS, CROWD, DAY, METHOD, PAPER = "Trucks", "Crowd", "The day", "Method", "The paper's IALNS and SA"
TURNOUT, RULES = "Couriers who may not come", "Rules of a real day"
FLEET, RIDES = "A real fleet", "Rides with several parcels"
DYNAMIC = "Orders that arrive during the day"
PROBLEM_GROUPS = (TRUCKS, CROWD, DAY, TURNOUT, RULES, FLEET, RIDES, DYNAMIC)
"""The groups whose settings change the problem. The others change only how it is solved."""

ALIASES = {
    "cf": "fixed_cost",
    "c_f": "fixed_cost",
    "cd": "distance_cost",
    "c_d": "distance_cost",
    "δ": "delta",
    "σ": "sigma",
    "wl": "window_extension",
}
SUPPLY_SOURCES = ("supply", "sigma", "supply_file")
OPTION = "options."
"""Goes before an option's key, where that stands among settings."""
FLEET_CELL = "fleet."
"""Goes before a type's name and a column, as in fleet.van.count, where that cell stands among settings."""

_NO_LIMIT = ("inf", "+inf", "infinity", "infinite", "unlimited", "no limit", "none")
_MINUTES, _SECONDS = "minutes, as in 90 for an hour and a half", "seconds, as in 120 for two minutes"


def _as_list(value: Any) -> Any:
    if isinstance(value, str):
        return [part.strip() for part in value.split(",")]
    return value if isinstance(value, list | tuple) else [value]


def _checked_options(options: dict[str, JsonValue]) -> dict[str, JsonValue]:
    for key, value in options.items():
        if not re.fullmatch(r"\w[\w.-]*", key):
            raise ValueError(f"a key must be a word, which {key!r} is not")
        try:
            json.dumps(value, allow_nan=False)
        except ValueError:
            raise ValueError(f"{key} must be finite; give None, or the text 'inf'") from None
    return dict(sorted(options.items()))


def _file_or_rows(value: Any, _: Any) -> Any:
    """Validate a fleet as the one kind that it is meant to be, so that an error speaks of that kind alone."""
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    if not isinstance(value, list | tuple):
        raise ValueError("must be the path of a table, or a list with a mapping for each type of truck")
    return TypeAdapter(Fleet).validate_python(value)


def _cells(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    pairs = [pair.partition("=") for pair in re.split(r",(?=[^,]*=)", value)]
    if not all(equals and "." in key for key, equals, _ in pairs):
        raise ValueError("must be TYPE.COLUMN=VALUE, as in van.count=5")
    return {key.strip(): cell.strip() for key, _, cell in pairs}


def checked_curve(rows: Sequence[Any], places: Sequence[str] = ()) -> Curve:
    """The pairs of a supply curve as numbers. Raises `ValueError`, naming the row at fault by its place or number."""
    curve: list[tuple[float, float]] = []
    for number, row in enumerate(rows):
        where = places[number] if places else f"row {number + 1}"
        try:
            wage, share = map(float, row if isinstance(row, list | tuple) else ())
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"{where}: must be a pair of numbers, a wage and a share") from None
        last_wage, last_share = curve[-1] if curve else (-1.0, 0.0)
        percent = f"; if that is per cent, write {share / 100:g}{f' or {share:g}%' * bool(places)}" * (1 < share <= 100)
        faults = {
            f"the wage {wage:g} is not between 0 and {MAX_MAGNITUDE:g}": not 0 <= wage <= MAX_MAGNITUDE,
            f"the share {share:g} is not between 0 and 1{percent}": not 0 <= share <= 1,
            f"wages must rise, but {wage:g} follows {last_wage:g}": wage <= last_wage,
            f"shares must not fall, but {share:g} follows {last_share:g}": share < last_share,
            f"a curve has at most {MAX_CURVE_ROWS:,} rows": number == MAX_CURVE_ROWS,
            "is the only row, and a curve needs at least two": len(rows) == 1,
        }
        if fault := next((fault for fault, found in faults.items() if found), None):
            raise ValueError(f"{where}: {fault}")
        curve.append((wage, share))
    if not curve:
        raise ValueError("has no rows, and a curve needs at least two")
    return tuple(curve)


def _as_curve(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return checked_curve(value)
    if not isinstance(value, str | None):
        raise ValueError("must be a file, or a list of pairs of a wage and a share")
    return None if value is None or value.strip().lower() in ("", "none") else value


Options = Annotated[dict[str, JsonValue], AfterValidator(_checked_options)]
Fleet = Annotated[tuple[FleetRow, ...], Field(min_length=1, max_length=MAX_TRUCK_TYPES)]
Pools = Annotated[tuple[NonNegative, ...], Field(min_length=1), BeforeValidator(_as_list)]
Names = Annotated[tuple[str, ...], Field(min_length=1), BeforeValidator(_as_list)]


def _setting(default: Any, group: str, description: str, **reading: Any) -> Any:
    """Declare a setting. `reading` says how typed text is read.

    `no_limit` is the value that words such as `unlimited` stand for, `unit` is named when the text is no number, and
    `verbatim` leaves the text as it is.
    """
    field = Field(default, description=description, json_schema_extra={"group": group})
    field.metadata.append(reading)
    return field


def _limit(group: str, description: str, **reading: Any) -> Any:
    return _setting(None, group, f"{description} Default: no limit.", no_limit=None, **reading)


def _reading(setting: str) -> dict[str, Any]:
    return next(item for item in Settings.model_fields[setting].metadata if isinstance(item, dict))


class Settings(BaseModel):
    """What a plan must respect, what it costs, and how it is searched for.

    `None` leaves a value to the instance, or means no limit. `Problem.settings` has the instance's values filled in.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    customers: Count | None = _setting(None, DAY, "Keep only the first N customers. Default: all.", no_limit=None)
    capacity: Positive | None = _setting(
        None, TRUCKS, "Load of one trip. Default: the file's, else 100.", no_limit=MAX_MAGNITUDE
    )
    fixed_cost: NonNegative = _setting(519.0, TRUCKS, "Cost of each truck that is used (C_f).")
    distance_cost: NonNegative = _setting(4.0, TRUCKS, "Cost of a truck's kilometre (C_d).")
    truck_speed: Positive = _setting(60.0, TRUCKS, "Speed of a truck, in km/h.")
    courier_speed: Positive = _setting(37.5, CROWD, "Speed of a courier, in km/h.")
    courier_range: NonNegative = _setting(
        20.0, CROWD, "Longest ride from a pickup to a customer, in km.", no_limit=MAX_MAGNITUDE
    )
    delta: Positive = _setting(80.0, CROWD, "Sensitivity δ: a wage p attracts pool × exp(−δ/p) couriers.")
    supply: Pools | None = _setting(
        None, CROWD, "Potential couriers in each period: one number, or one for each period with commas. Default: 10."
    )
    sigma: Annotated[float, Field(ge=0)] | None = _setting(
        None,
        CROWD,
        "Spread the day's potential couriers about midday with this deviation, in hours; inf is even.",
        unit="hours, as in 1.5 for 90 minutes",
    )
    supply_total: NonNegative = _setting(200.0, CROWD, "Potential couriers in the whole day, when sigma is set.")
    supply_shape: Literal["normal", "blocks"] = _setting(
        "normal", CROWD, "How sigma spreads them: as the paper's text says, or as its Table 6 shows."
    )
    supply_file: str | None = _setting(
        None, CROWD, "A table of measured pools, by period or clock time.", verbatim=True
    )
    supply_curve: Annotated[str | Curve | None, BeforeValidator(_as_curve)] = _setting(
        None,
        CROWD,
        "A table of wage and share, in place of exp(−δ/p); or the shipped logistic or straight.",
        verbatim=True,
    )
    period_length: Positive | None = _setting(
        None, DAY, "Minutes in a period. Default: the customers' common service time, else 30.", unit=_MINUTES
    )
    window_extension: NonNegative = _setting(0.0, DAY, "Widen each window about its centre by this share (WL).")
    crowd: bool = _setting(True, CROWD, "Whether couriers may be hired.")
    max_trucks: Annotated[int, Field(ge=0, le=10**15)] | None = _limit(TRUCKS, "Most trucks to use.")
    max_trips: Count | None = _limit(TRUCKS, "Most trips for one truck.")
    reload_time: NonNegative = _setting(0.0, TRUCKS, "Minutes at the depot between two trips.", unit=_MINUTES)
    rounding: Rounding | None = _setting(
        None, DAY, "Rounding of distances: dimacs cuts to one decimal. Default: the file's, else none."
    )
    detour_factor: Annotated[float, Field(ge=1, le=100)] = _setting(
        1.0, DAY, "Road distance over straight-line distance, where distances come from coordinates."
    )

    turnout: Literal["exact", "random"] = _setting(
        "exact", TURNOUT, "Whether a wage brings just the couriers that the curve says, or that many on average."
    )
    backup_cost: NonNegative | None = _setting(
        None, TURNOUT, "What a backup service charges for a parcel that finds no courier. Random turnout needs it."
    )
    pool_spread: Annotated[float, Field(ge=0, le=10)] = _setting(
        0.0, TURNOUT, "How much the pools vary from day to day: their standard deviation, as a share of their mean."
    )

    courier_capacity: NonNegative | None = _limit(RULES, "Heaviest parcel for a courier.")
    courier_wait: NonNegative | None = _limit(
        RULES, "Most minutes that a courier waits at a door for its window.", unit=_MINUTES
    )
    courier_distance_cost: NonNegative = _setting(0.0, RULES, "A courier's pay for each km, on top of the wage.")
    handover_time: NonNegative = _setting(
        0.0, RULES, "Minutes that a truck stands for each parcel handed over.", unit=_MINUTES
    )
    min_wage: NonNegative = _setting(0.0, RULES, "Lowest wage that may be posted.")
    max_wage: NonNegative | None = _limit(RULES, "Highest wage that may be posted.")
    wage_step: NonNegative = _setting(0.0, RULES, "Post only wages that are multiples of this. 0 allows any wage.")
    handovers: bool = _setting(
        True, RULES, "Whether couriers may meet a truck at a stop for which the column handover says nothing."
    )
    max_shift: Positive | None = _limit(
        RULES, "Most minutes from a truck's first departure to its last return.", unit=_MINUTES
    )
    hourly_cost: NonNegative = _setting(0.0, RULES, "A driver's pay for each hour of the shift.")
    unserved_cost: NonNegative | None = _setting(
        None, RULES, "The price at which an order may be left out. Default: every order must be served.", no_limit=None
    )
    leave: Literal["earliest", "latest"] = _setting(
        "earliest", TRUCKS, "Whether a trip leaves as soon as it can, or waits at its depot while that does no harm."
    )

    fleet: Annotated[str | Fleet, WrapValidator(_file_or_rows)] | None = _setting(
        None, FLEET, "A table of the types of truck. Default: the file's, else one type at each depot.", verbatim=True
    )
    fleet_cells: Annotated[dict[str, JsonValue], BeforeValidator(_cells)] = _setting(
        {}, FLEET, "Cells that override the fleet's, with commas, as in van.count=5.", verbatim=True
    )
    truck_volume: Positive | None = _limit(FLEET, "Volume of one trip, in the unit of the column volume.")
    courier_volume: NonNegative | None = _limit(FLEET, "Largest volume for a courier.")
    courier_skills: Skills | None = _setting(None, FLEET, "The skills that couriers have, with commas. Default: none.")
    break_length: NonNegative = _setting(0.0, FLEET, "Minutes that each driver rests, once a day.", unit=_MINUTES)
    break_window: Window | None = _setting(None, FLEET, "When the break may begin, as in 11:00-14:00.")
    margin: NonNegative = _setting(0.0, FLEET, "Minutes by which a truck may be delayed without harm.", unit=_MINUTES)

    courier_parcels: Annotated[int, Field(ge=1, le=MAX_COURIER_PARCELS)] = _setting(
        1, RIDES, "Most parcels that a courier takes on one ride."
    )
    parcel_pay: NonNegative = _setting(0.0, RIDES, "A courier's pay for each parcel after the first.")

    dynamism: Annotated[float, Field(ge=0, le=1)] = _setting(
        0.0, DYNAMIC, "The share of the orders that come in during the day, at times drawn from the seed."
    )
    replan_every: Annotated[float, Field(ge=1, le=MAX_MAGNITUDE)] = _setting(
        30.0, DYNAMIC, "Minutes between two decisions of rolling and lookahead.", unit=_MINUTES
    )

    method: Annotated[str, AfterValidator(checked_name)] = _setting(
        "ialns",
        METHOD,
        f"How to find the plan: {', '.join(BUILT_IN)}, or your own, as in my_file.py:function.",
        verbatim=True,
    )
    options: Options = _setting({}, METHOD, "The parameters of a method of your own.")
    history: str | None = _setting(
        None, METHOD, "A table of past days' orders, with date and known, for lookahead.", verbatim=True
    )
    solver: Literal["highs", "gurobi"] = _setting("highs", METHOD, "The solver behind milp and milp-paper.")
    constraints: Annotated[str, AfterValidator(checked_function)] | None = _setting(
        None, METHOD, "A function (model, problem) that adds to the MILP's Pyomo model, as in my_file.py:function."
    )
    iterations: Count | None = _setting(
        None,
        METHOD,
        "Iterations of the search, for each thread. Default: a number that grows with the instance.",
        no_limit=None,
    )
    time_limit: Positive | None = _setting(
        None, METHOD, "Seconds to search for, not counting compilation.", no_limit=None, unit=_SECONDS
    )
    seed: Annotated[int, Field(ge=0, lt=2**63)] = _setting(1, METHOD, "Seed of the random choices.")
    threads: Annotated[int, Field(ge=1, le=256)] = _setting(1, METHOD, "Cores to use for one plan.")
    warm_start: bool = _setting(True, METHOD, "Whether the MILP starts from a plan of the search.")
    operators: Names | None = _setting(
        None,
        METHOD,
        "Destroy operators to use, with commas; -NAME leaves one out. Default: the method's own.",
        verbatim=True,
    )

    removals: Count = _setting(7, PAPER, "Fewest customers taken out in an iteration (N).")
    start_temperature: Positive = _setting(2000.0, PAPER, "Temperature at the start (H).")
    end_temperature: Positive = _setting(300.0, PAPER, "Temperature at which the search ends (H_min).")
    cooling: Annotated[float, Field(gt=0, lt=1)] = _setting(
        math.exp(-1 / 10_000), PAPER, "Factor on the temperature after each outer loop (α)."
    )
    inner_loops: Count = _setting(4, PAPER, "The inner counter's limit, past which an outer loop ends.")
    outer_loops: Count = _setting(20_000, PAPER, "Most outer loops.")
    inner_reset: Literal["best", "accepted"] = _setting(
        "best", PAPER, "What resets the inner counter: a new best plan, or any accepted plan as the paper prints."
    )
    start_weight: Positive = _setting(1000.0, PAPER, "Each operator's weight at the start.")
    best_score: NonNegative = _setting(100.0, PAPER, "Weight gained for a new best plan.")
    accepted_score: NonNegative = _setting(1.0, PAPER, "Weight gained for another accepted plan.")
    rejected_score: NonNegative = _setting(0.0, PAPER, "Weight gained for a rejected plan.")

    @field_validator("*", mode="before")
    @classmethod
    def _read_as_meant(cls, value: Any, info: ValidationInfo) -> Any:
        """Take `1e3` for a count and `∞` for infinity, `inf` or `none` for no limit, and never `true` for 1."""
        name = info.field_name or ""
        is_switch = cls.model_fields[name].annotation is bool
        if not is_switch and any(isinstance(item, bool) for item in _as_list(value)):
            raise ValueError("true and false are no values for this setting")
        if isinstance(value, float) and value == math.inf:
            value = "inf"
        if not isinstance(value, str) or "verbatim" in _reading(name):
            return value
        text = value.strip().lower().replace("∞", "inf")
        if "no_limit" in _reading(name) and text in _NO_LIMIT:
            return _reading(name)["no_limit"]
        may_be_unset = cls.model_fields[name].default is None and name != "rounding"
        if (text == "none" and may_be_unset) or (name, text) == ("customers", "all"):
            return None
        try:
            return float(text) if "e" in text else text
        except ValueError:
            return text

    @field_serializer("sigma", when_used="json")
    def _spell_infinity(self, sigma: float | None) -> float | str | None:
        return "inf" if sigma == math.inf else sigma

    @field_serializer("supply")
    def _single_pool_as_number(self, supply: tuple[float, ...] | None) -> float | list[float] | None:
        if supply is None:
            return None
        return supply[0] if len(supply) == 1 else list(supply)

    @model_validator(mode="after")
    def _one_source_of_supply(self) -> Self:
        given = [name for name in SUPPLY_SOURCES if getattr(self, name) is not None]
        if len(given) > 1:
            raise ValueError(f"{' and '.join(given)} each set the pools; give only one")
        return self

    @property
    def curve(self) -> Curve | None:
        """The supply curve's rows, in the settings of a `Problem`, for which any file has been read."""
        assert not isinstance(self.supply_curve, str)
        return self.supply_curve

    def __hash__(self) -> int:
        return hash(tuple(value for name, value in self if not isinstance(value, dict)))

    def overlay(self, changes: Mapping[str, Any]) -> "Settings":
        """These settings under a layer that beats them, such as flags over a config. Raises `InputError`.

        Options, and cells of the fleet, are overridden one by one.
        """
        values, changes = self.model_dump(exclude_unset=True), flattened(changes)
        if options := {name.removeprefix(OPTION): changes.pop(name) for name in [*changes] if name.startswith(OPTION)}:
            values["options"] = {**self.options, **options}
        if cells := [name for name in changes if name.startswith(FLEET_CELL)]:
            own = changes.pop("fleet_cells", self.fleet_cells)
            values["fleet_cells"] = own | {name.removeprefix(FLEET_CELL): changes.pop(name) for name in cells}
        if any(changes.get(name) is not None for name in SUPPLY_SOURCES):
            values = {name: value for name, value in values.items() if name not in SUPPLY_SOURCES}
        try:
            return Settings.model_validate({**values, **changes})
        except ValidationError as error:
            raise _explain(error) from None


class SettingError(InputError):
    """A bad setting. `setting` and `cause` let a caller say where it stood: in a flag, a config or a plan."""

    def __init__(self, setting: str | None, cause: str) -> None:
        super().__init__(setting, cause)
        self.setting = setting
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.setting}: {self.cause}" if self.setting else self.cause


def flattened(settings: Mapping[str, Any]) -> dict[str, Any]:
    """With each option as a setting of its own, named `options.KEY`."""
    options = settings.get("options") or {}
    if not isinstance(options, Mapping):
        raise SettingError("options", f"must hold a value for each key (got {str(options)[:60]!r})")
    others = {name: value for name, value in settings.items() if name != "options"}
    return {**{f"{OPTION}{key}": value for key, value in options.items()}, **others}


def group_of(setting: str) -> str:
    """The heading under which a setting is listed."""
    extra = Settings.model_fields[setting.partition(".")[0]].json_schema_extra
    assert isinstance(extra, dict)
    return str(extra["group"])


PROBLEM_SETTINGS = {name for name in Settings.model_fields if group_of(name) in PROBLEM_GROUPS}


def setting_name(spelling: str) -> str:
    """The setting that a flag, key or alias stands for."""
    if option := re.fullmatch(r"(?i:options?)\.(.+)", spelling.strip()):
        return OPTION + option[1]
    if cell := re.fullmatch(r"(?i:fleet)\.(.+)\.([\w-]+)", spelling.strip()):
        return f"{FLEET_CELL}{cell[1]}.{cell[2].lower().replace('-', '_')}"
    name = spelling.strip().lower().lstrip("-").replace("-", "_")
    name = ALIASES.get(name, name)
    if name not in Settings.model_fields:
        raise _unknown(spelling)
    return name


def _unknown(spelling: str) -> SettingError:
    nearest = difflib.get_close_matches(spelling.lower(), [*Settings.model_fields, *ALIASES], n=1, cutoff=0)[0]
    return SettingError(spelling, f"no such setting; the nearest is {ALIASES.get(nearest, nearest)}")


def _explain(error: ValidationError) -> SettingError:
    first = error.errors()[0]
    cause = cause_of(first)
    if not first["loc"]:
        return SettingError(None, cause)
    setting = str(first["loc"][0])
    if setting == "fleet" and len(first["loc"]) > 1:
        row, *column = first["loc"][1:3]
        fault = {"extra_forbidden": "no such column", "missing": "is missing"}.get(first["type"])
        fault = fault or f"{cause} (got {str(first['input'])[:60]!r})"
        return SettingError(setting, ": ".join([f"row {int(row) + 1}", *map(str, column), fault]))
    if first["type"] == "extra_forbidden":
        return _unknown(setting)
    given = str(first["input"])[:60]
    if first["type"].endswith("_parsing") and (meant := without_separators(given)):
        return SettingError(setting, f"a number takes no separator but a decimal point; write {meant} (got {given!r})")
    if first["type"].endswith("_parsing") and (unit := _reading(setting).get("unit")):
        cause = f"must be a number of {unit}"
    if setting == "options" and len(first["loc"]) > 1:
        cause = f"{first['loc'][1]} must be a number, text, true, false, or a list or a dict of those"
    return SettingError(setting, f"{cause} (got {given!r})")


def without_separators(text: str) -> str | None:
    """20000 for 20,000, and 1.5 for 1,5."""
    if re.fullmatch(r"[1-9]\d{0,2}([, '’]\d{3})+(\.\d+)?", text):
        return re.sub("[, '’]", "", text)
    return text.replace(",", ".") if re.fullmatch(r"\d+,\d+", text) else None
