"""Past days, from which `lookahead` samples the orders that may still come."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ...problem.instance import NEUTRAL, Floats, Instance


@dataclass(frozen=True)
class RoadMap:
    """Road data between named places. It says nothing of who orders there."""

    numbers: Mapping[str, int]
    distances: Floats | None
    travel_times: Floats | None

    @classmethod
    def of(cls, instance: Instance) -> Self:
        numbers = {place: row for row, place in enumerate(places_of(instance))}
        return cls(numbers, instance.distances, instance.travel_times)

    def between(self, places: Sequence[str]) -> dict[str, Any]:
        """The matrices that it has, by the names of an instance's fields."""
        matrices = {"distances": self.distances, "travel_times": self.travel_times}
        given = {field: matrix for field, matrix in matrices.items() if matrix is not None}
        rows = [self.numbers[place] for place in places] if given else []
        return {field: matrix[np.ix_(rows, rows)] for field, matrix in given.items()}


@dataclass(frozen=True)
class History:
    days: tuple[Instance, ...]
    """Each has today's depots and the column `known`. Its matrices are left out, since `roads` has them."""
    roads: RoadMap

    def joined(self, today: Instance, customers: Sequence[int], past: Sequence[tuple[int, Sequence[int]]]) -> Instance:
        """These rows of today, which may repeat, followed by rows of past days, each day by its index."""
        parts = [(today, [0, *customers]), *((self.days[day], list(rows)) for day, rows in past)]
        parts.append((today, today.depot_rows[1:]))
        size = sum(len(rows) for _, rows in parts)
        columns: dict[str, Any] = {}
        for field, neutral in ({"demand": 0.0, "ready": 0.0, "due": 0.0, "service": 0.0} | NEUTRAL).items():
            if any(getattr(day, field) is not None for day, _ in parts):
                own = ((getattr(day, field), rows) for day, rows in parts)
                columns[field] = np.concatenate([np.full(len(r), neutral) if v is None else v[r] for v, r in own])
        places = [names[row] for day, rows in parts for names in [places_of(day)] for row in rows]
        columns |= self.roads.between(places)
        if "distances" not in columns:
            columns["coordinates"] = np.concatenate([np.asarray(day.coordinates)[rows] for day, rows in parts])
        if any(day.skills for day, _ in parts):
            columns["skills"] = tuple(day.skills[r] if day.skills else frozenset() for day, rows in parts for r in rows)
        if today.depots > 1:  # further depots are the last rows, so they are counted from the end
            origins = ((day.origin and day.origin[row], len(day.labels)) for day, rows in parts for row in rows)
            columns["origin"] = tuple(row and row - length + size for row, length in origins)
        labels = tuple(day.labels[row] for day, rows in parts for row in rows)
        shared = ("name", "geographic", "depots", "fleet", "capacity", "max_trips", "rounding", "clock_times")
        return Instance(
            labels=labels, **columns, **{field: getattr(today, field) for field in (*shared, "clock_change")}
        )


def places_of(instance: Instance) -> tuple[str, ...]:
    """Each row's name in the road data."""
    return instance.places or instance.labels
