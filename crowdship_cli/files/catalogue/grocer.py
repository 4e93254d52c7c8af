"""A generated grocer: three stores with their own hours, a mixed fleet, cold orders, volumes and returns."""

import io
import math
import random
from collections.abc import Mapping, Sequence
from typing import TypeVar

T = TypeVar("T")
Rows = list[Sequence[object]]

_CENTRE = (113.65, 34.76)  # Zhengzhou
_KM_IN_A_DEGREE = (91.5, 111.2)
_STORES = {
    "Centre": ((0.0, 0.0), "07:00", "21:00", 0.44),
    "North": ((-4.5, 11.0), "07:30", "20:00", 0.28),
    "East": ((12.5, -3.5), "08:00", "20:00", 0.28),
}
"""Each store has its position in km from the centre, its hours, and its share of the orders."""
_SLOTS = {(8, 10): 2, (9, 12): 3, (10, 12): 3, (12, 14): 2, (13, 16): 2, (14, 16): 2, (16, 18): 3, (9, 18): 3}
"""The slots that customers may book, with their popularity."""
_COLD_SLOTS = {(10, 13): 1, (12, 15): 1, (14, 18): 1}
_ESTATES = 6
_FLEET_HEADER = (
    *("Name", "Count", "Depot", "Capacity (kg)", "Volume (l)", "Fixed cost", "Cost per km", "Speed (km/h)"),
    *("Start", "End", "Skills"),
)
_FLEET = (
    ("van", 2, "Centre", 400, 1100, 380, 3.0, 28, None, None, None),
    ("north-van", 2, "North", 400, 1100, 380, 3.0, 30, None, None, None),
    ("east-van", 2, "East", 400, 1100, 380, 3.0, 30, None, None, None),
    ("fridge", 1, "Centre", 300, 800, 520, 4.2, 26, "09:00", "19:00", "cold"),
    ("bike", 2, "Centre", 60, 160, 90, 0.3, 15, "09:00", "14:00", None),
)
"""The fleet for 200 orders. Its counts grow in step with the orders."""


def grocer_sheets(customers: int, seed: int) -> dict[str, Rows]:
    """Make the rows of the sheets Orders and Fleet."""
    rng = random.Random(f"grocer {seed}")
    mark = f"Generated and not measured: crowdship instances generate grocer --customers {customers} --seed {seed}"
    header = ("Order", "Type", "Store", "Longitude", "Latitude", "Weight (kg)", "Volume (l)", "Collect (kg)", "Skills")
    orders: Rows = [[mark], (*header, "Slot", "Service (min)")]
    for name, (point, opens, closes, _) in _STORES.items():
        orders.append((name, "Depot", None, *_degrees(point), None, None, None, None, f"{opens}-{closes}", None))
    estates = {name: [_near(rng, store[0], 1.5, 8) for _ in range(_ESTATES)] for name, store in _STORES.items()}
    orders += [_order(rng, f"G{number}", estates) for number in range(1001, 1001 + customers)]
    fleet = [(name, math.ceil(count * customers / 200), *cells) for name, count, *cells in _FLEET]
    return {"Orders": orders, "Fleet": [[mark], _FLEET_HEADER, *fleet]}


def grocer_workbook(customers: int, seed: int) -> bytes:
    from openpyxl import Workbook

    book, content = Workbook(write_only=True), io.BytesIO()
    for name, rows in grocer_sheets(customers, seed).items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "B3"
        for letter in "ABCDEFGHIJK":
            sheet.column_dimensions[letter].width = 14
        for row in rows:
            sheet.append(list(row))
    book.save(content)
    return content.getvalue()


def _order(rng: random.Random, label: str, estates: dict[str, list[tuple[float, float]]]) -> Sequence[object]:
    """Draw an order near one store. Cold goods come from the Centre, and some others are in stock everywhere."""
    store = _drawn(rng, {name: each[3] for name, each in _STORES.items()})
    point = _near(rng, estates[store][int(rng.random() * _ESTATES)], 0, 1.6)
    is_cold = store == "Centre" and rng.random() < 0.22
    point = point if is_cold or rng.random() < 0.8 else _near(rng, _STORES[store][0], 2, 11)
    opens, closes = _drawn(rng, _COLD_SLOTS if is_cold else _SLOTS)
    weight = round(2 + 30 * rng.random() ** 2, 1)
    volume = round(weight * (1.8 + 2 * rng.random()))
    origin = store if is_cold or rng.random() < 0.7 else None
    slot, service = f"{opens:02}:00-{closes:02}:00", 5 + 2 * int(weight // 10)
    if not is_cold and rng.random() < 0.04:
        return label, "Return", origin, *_degrees(point), weight, None, None, None, slot, service
    empties = 2 * (1 + int(6 * rng.random())) if rng.random() < 0.1 else None
    skills = "cold" if is_cold else None
    return label, "Delivery", origin, *_degrees(point), weight, volume, empties, skills, slot, service


def _drawn(rng: random.Random, weights: Mapping[T, float]) -> T:
    return rng.choices(list(weights), list(weights.values()))[0]


def _near(rng: random.Random, point: tuple[float, float], least: float, most: float) -> tuple[float, float]:
    km, angle = least + (most - least) * math.sqrt(rng.random()), math.tau * rng.random()
    return point[0] + km * math.cos(angle), point[1] + km * math.sin(angle)


def _degrees(point: tuple[float, float]) -> list[float]:
    return [round(_CENTRE[axis] + point[axis] / _KM_IN_A_DEGREE[axis], 5) for axis in (0, 1)]
