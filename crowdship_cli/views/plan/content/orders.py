"""An order or a depot in words, as drivers and couriers read it."""

from collections import defaultdict
from dataclasses import dataclass
from urllib.parse import quote

from ....files.orders.details import load_unit, shown_columns
from ....problem.problem import Problem
from ...common.wording import amount, plain, wall_clock, wall_span
from .geography import wrapped
from .hours import due_of, known_at, release_of
from .routes import coordinates_of, details_of

_MAP_SEARCH = "https://www.google.com/maps/search/?api=1&query="


@dataclass(frozen=True)
class Order:
    """An order or a depot, in words. Text that the file does not give is empty."""

    number: int
    label: str
    name: str
    address: str
    """The file's address, or else the place's coordinates."""
    phone: str
    note: str
    shown: list[str]
    """The filled cells of the columns that `--show` names, each as "header: value", and the skills that it needs."""
    link: str
    """A web address that finds the place in a map, on any phone. The page's script prefers the phone's own maps."""
    window: str
    load: str
    volume: str
    collect: str
    """The load to take on at the stop."""
    has_parcel: bool
    """False for a stop that only returns something."""
    release: str
    known: str
    is_depot: bool
    title: str
    """How a sentence names a depot: "the depot", or by its label where there are several."""

    @property
    def size(self) -> str:
        return f"load {self.load}" + (self.volume and f", volume {self.volume}")


def order_at(problem: Problem, place: int) -> Order:
    instance, release = problem.instance, release_of(problem, place)
    about = defaultdict(
        str, {key: plain(text.replace("\r\n", "\n")) for key, text in details_of(problem, place).items()}
    )
    position, query = "", about["address"]
    label, is_only_depot = plain(problem.labels[place]), problem.is_depot(place) and len(problem.depots) == 1
    shown = [*shown_columns(instance, problem.rows[place]).items(), ("Needs", ", ".join(sorted(problem.skills[place])))]
    demand, volume, collect = problem.demand[place], problem.volume[place], problem.collect[place]
    if coordinates := coordinates_of(problem, place):
        x, y = coordinates
        position = f"x {amount(x)}, y {amount(y)}"
        if instance.geographic:
            x = wrapped(x)
            position = f"{abs(y):.5f}° {'S' if y < 0 else 'N'}, {abs(x):.5f}° {'W' if x < 0 else 'E'}"
            query = f"{y:.6f},{x:.6f}"
    return Order(
        number=place,
        label="Depot" if is_only_depot else label,
        name=about["name"],
        address=about["address"] or position,
        phone=about["phone"],
        note=about["note"],
        shown=[plain(f"{header}: {text}") for header, text in shown if text],
        link=query and _MAP_SEARCH + quote(query, safe=""),
        window=_window(problem, place),
        load=load_in_words(problem, demand),
        volume=amount(volume) if volume else "",
        collect=load_in_words(problem, collect) if collect else "",
        has_parcel=bool(demand or volume or not collect),
        release="" if release is None else wall_clock(instance, release),
        known="" if (known := known_at(problem, place)) is None else wall_clock(instance, known),
        is_depot=problem.is_depot(place),
        title="the depot" if is_only_depot else label,
    )


def load_in_words(problem: Problem, load: float) -> str:
    return f"{amount(load)} {plain(load_unit(problem.instance))}".rstrip()


def _window(problem: Problem, place: int) -> str:
    instance, ready, due = problem.instance, problem.ready[place], due_of(problem, place)
    if due is not None:
        return wall_span(instance, ready, due)
    return f"from {wall_clock(instance, ready)}" if ready > problem.opens or problem.is_depot(place) else "any time"
