"""The .sol files in which the public benchmarks give their best known plans."""

import re
from pathlib import Path

from ...problem.errors import InputError
from ...problem.instance import Instance
from ...problem.plan import Plan, Truck
from ..disk.text import numbered_lines, read_text
from ..orders.details import DetailedInstance


def stated_cost(path: Path) -> float:
    """Read the cost that a .sol file states, which some sets scale by a power of ten."""
    found = re.search(r"^\s*cost\s*:?\s*(\d+(\.\d*)?)\s*$", read_text(path), re.IGNORECASE | re.MULTILINE)
    if not found:
        raise InputError(f"{path}: no line gives the cost, as in `Cost 827.3`")
    return float(found[1])


def read_solution(path: Path, instance: Instance) -> Plan:
    """Read the routes. Route k is vehicle k's, and places are counted from 0 in the file's order, depots included.

    A depot within a route ends a trip. The customers who are on no route are left out.
    """
    rows = list(range(len(instance.labels)))
    if all(label.isdecimal() for label in instance.labels):
        rows.sort(key=lambda row: int(instance.labels[row]))
    vehicles = instance.vehicles if isinstance(instance, DetailedInstance) else ()
    depots, trucks = set(instance.depot_rows), []
    for line, text in numbered_lines(read_text(path)):
        if not (route := re.fullmatch(r"route\s*#?\s*(\d{1,9})\s*:(.*)", text, re.IGNORECASE)):
            continue
        trips: list[list[int]] = [[]]
        for place in route[2].split():
            if not re.fullmatch("[0-9]{1,9}", place) or int(place) >= len(rows):
                raise InputError(f"{path}: line {line}: {instance.name} has no place {place[:20]}")
            if rows[int(place)] in depots:
                trips.append([])
            else:
                trips[-1].append(rows[int(place)])
        if not any(trips):
            continue
        if vehicles and not 1 <= int(route[1]) <= len(vehicles):
            raise InputError(f"{path}: line {line}: {instance.name} has no vehicle {route[1]}")
        kind = vehicles[int(route[1]) - 1] if vehicles else None
        trucks.append(Truck(tuple(tuple(trip) for trip in trips if trip), type=kind))
    served = set(Plan(tuple(trucks)).stops)
    return Plan(tuple(trucks), unserved=tuple(sorted(set(range(1, instance.customers + 1)) - served)))
