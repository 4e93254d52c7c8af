"""Instances of our own, made from a seed, as the text of a file."""

import math
import random
from typing import Literal

from ..disk.writing import csv_text

Layout = Literal["clustered", "random", "mixed", "city"]
Point = tuple[float, float]

_SIDE = 80
_DEPOT = (_SIDE / 2, _SIDE / 2)
_DAY = 720
_SERVICE = 10
_CAPACITY = 100
_CLUSTERED_SHARE = {"clustered": 1.0, "random": 0.0, "mixed": 0.5, "city": 0.7}

_CITY_CENTRE = (113.65, 34.76)  # Zhengzhou
_DEGREES_PER_UNIT = (0.0085, 0.007)  # makes the square about 62 km wide and tall


def generate(layout: Layout, customers: int, seed: int) -> str:
    """A Solomon file, or for `city` a CSV of orders. A truck can serve each customer."""
    rng = random.Random(f"{layout} {seed}")
    points = _points(rng, customers, _CLUSTERED_SHARE[layout])
    return _city(rng, points) if layout == "city" else _solomon(rng, points, f"{layout}-{customers}")


def _whole(rng: random.Random, lowest: int, highest: int) -> int:
    """Draw a whole number from `random()`, which alone gives the same numbers in every version of Python."""
    return lowest + int(rng.random() * (highest - lowest + 1))


def _points(rng: random.Random, customers: int, clustered_share: float) -> list[Point]:
    """Clusters stand in a ring about the depot, so that some are beyond a courier's range of it."""
    clusters = max(round(math.sqrt(customers * clustered_share) * 0.8), 1)
    centres = [
        _away(_DEPOT, 12 + 22 * rng.random(), (cluster + 0.6 * rng.random()) / clusters) for cluster in range(clusters)
    ]
    return [
        _away(centres[_whole(rng, 0, clusters - 1)], 6 * math.sqrt(rng.random()), rng.random())
        if rng.random() < clustered_share
        else (_SIDE * rng.random(), _SIDE * rng.random())
        for _ in range(customers)
    ]


def _away(origin: Point, distance: float, turn: float) -> Point:
    return origin[0] + distance * math.cos(math.tau * turn), origin[1] + distance * math.sin(math.tau * turn)


def _solomon(rng: random.Random, points: list[Point], name: str) -> str:
    rows = [(0, *map(round, _DEPOT), 0, 0, _DAY, 0)]
    for number, (x, y) in enumerate(points, 1):
        drive = math.ceil(math.dist(_DEPOT, (round(x), round(y))))
        width = _whole(rng, 90, 240)
        ready = _whole(rng, 0, _DAY - _SERVICE - drive - width)
        rows.append((number, round(x), round(y), _whole(rng, 3, 25), ready, ready + width, _SERVICE))
    header = "CUST NO.   XCOORD.   YCOORD.    DEMAND  READY TIME  DUE DATE  SERVICE TIME"
    lines = [name, "", "VEHICLE", "NUMBER     CAPACITY", f"{len(points):6} {_CAPACITY:12}", "", "CUSTOMER", header, ""]
    return "\n".join([*lines, *("".join(f"{value:10}" for value in row)[2:] for row in rows)]) + "\n"


def _city(rng: random.Random, points: list[Point]) -> str:
    rows: list[tuple[object, ...]] = [
        ("Order", "Longitude", "Latitude", "Weight (kg)", "Earliest", "Latest", "Service (min)", "Truck capacity"),
        ("Depot", *_degrees(_DEPOT), None, "08:00", "20:00", None, _CAPACITY),
    ]
    for number, point in enumerate(points, 1001):
        hours = _whole(rng, 2, 4)
        opens = _whole(rng, 8, 19 - hours)
        weight, service = _whole(rng, 20, 250) / 10, 5 * _whole(rng, 1, 3)
        rows.append((f"A{number}", *_degrees(point), weight, f"{opens:02}:00", f"{opens + hours:02}:00", service, None))
    return csv_text(rows)


def _degrees(point: Point) -> list[str]:
    return [f"{_CITY_CENTRE[axis] + (point[axis] - _DEPOT[axis]) * _DEGREES_PER_UNIT[axis]:.5f}" for axis in (0, 1)]
