"""What every reader makes of its file, before the reading options are applied."""

import datetime
import math
from dataclasses import dataclass, field

from ...problem.errors import InputError
from ...problem.fleet import FleetRow
from ...problem.instance import Floats
from ...problem.limits import MAX_CUSTOMERS, MAX_DEPOTS
from ...problem.settings import Rounding

PICKUPS = "pickup and delivery"


@dataclass(kw_only=True, eq=False)
class Place:
    """One row of the file: a depot or a customer."""

    where: str
    """This is the row's place in its file, such as 'line 12'."""
    label: str
    position: tuple[float, float] | None = None
    demand: float | None = 0.0
    """This is None where the cell is empty, which is allowed for the depot alone."""
    ready: float | None = None
    due: float = math.inf
    service: float = 0.0
    release: float = -math.inf
    known: float = -math.inf
    site: str = ""
    """This is its name in the road data, if the column `place` gives one."""
    trucks_only: bool = False
    handover: float = math.inf
    """1 for yes, 0 for no, and infinite where the file does not say."""
    unserved_cost: float = math.inf
    required: bool = False
    volume: float = 0.0
    collect: float = 0.0
    is_return: bool = False
    skills: frozenset[str] = frozenset()
    origin: str = ""
    """This is the label of the depot that holds the order's goods, or empty for any."""
    repeated_hour: set[str] = field(default_factory=set)
    """These are the times, such as `due`, that lie in the second pass of the hour which a change of clocks repeats."""
    marked_as_depot: bool = False
    details: dict[str, str] = field(default_factory=dict)
    shown: dict[str, str] = field(default_factory=dict)


@dataclass(kw_only=True)
class Draft:
    """A day as a reader found it. The places, and the rows of the matrices, are in the order of the file."""

    source: str
    places: list[Place]
    capacity: float | None = None
    max_trips: int | None = None
    listed_trucks: int | None = None
    fleet: tuple[FleetRow, ...] | None = None
    fleet_rows: tuple[str, ...] = ()
    """This is where each row of the fleet stands, for errors."""
    vehicles: tuple[str, ...] = ()
    """This is the type of each vehicle that a benchmark file lists."""
    geographic: bool = False
    """Whether the file itself says that positions are longitude and latitude."""
    distances: Floats | None = None
    travel_times: Floats | None = None
    rounding: Rounding = "none"
    clock_times: bool = False
    from_table: bool = False
    load_unit: str = ""
    volume_unit: str = ""
    date: datetime.date | None = None
    """The day on which minute 0 falls, if the file tells it."""
    zone: datetime.tzinfo | None = None
    clock_change: tuple[float, float] | None = None
    notices: list[str] = field(default_factory=list)

    def error(self, place: Place, cause: str) -> InputError:
        return InputError(f"{self.source}: {place.where}: {cause}")


def not_modelled(where: str, feature: str, remedy: str = "") -> InputError:
    return InputError(f"{where}: the file has {feature}, which the model lacks{remedy and '; '}{remedy}")


def check_size(where: str, places: int) -> None:
    if places > MAX_CUSTOMERS + MAX_DEPOTS:
        raise InputError(f"{where}: more customers than the limit of {MAX_CUSTOMERS:,}")
