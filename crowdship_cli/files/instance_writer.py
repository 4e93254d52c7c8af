"""An instance as a table of orders that reads back with the same numbers."""

import math
import tempfile
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from ..problem.errors import InputError
from ..problem.instance import Floats, Instance, clock
from .cells.units import BY_NAME
from .disk.writing import all_or_nothing, check_writable, csv_text, write_atomic
from .instances import read_instance
from .orders.details import DetailedInstance, load_unit
from .yaml.settings_file import FORMAT, SettingsFile, read_settings_file


def write_instance(instance: Instance, path: Path) -> Path | None:
    """Write an instance as CSV. Matrices, rounding and a fleet need a settings file, whose path is returned."""
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path}: an instance is saved as .csv")
    try:
        files = _verified(instance, path, instance.labels)
    except InputError:  # some labels mean something to the reader, as Total does, or two rows with the same one
        files = _verified(instance, path, [str(number) for number in range(len(instance.labels))])
    for name in files:
        check_writable(path.with_name(name))
    with all_or_nothing():
        for name, text in files.items():
            write_atomic(path.with_name(name), text)
    return path.with_name(_settings_name(path)) if len(files) > 1 else None


def _verified(instance: Instance, path: Path, ids: Sequence[str]) -> dict[str, str]:
    """Return the text of each file by its name, after checking that the files read back as the same instance."""
    files = _files(instance, path, ids)
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in files.items():
            write_atomic(Path(scratch, name), text)
        rest = read_settings_file(Path(scratch, _settings_name(path))) if len(files) > 1 else SettingsFile()
        try:
            before, after = _numbers(instance), _numbers(read_instance(Path(scratch, path.name), rest.reading))
        except InputError as error:
            cause = str(error).replace(scratch, str(path.parent))
            raise InputError(f"{instance.name} cannot be saved, since it would not read back: {cause}") from None
    for field, values in before.items():
        if not np.array_equal(values, after[field]):
            raise InputError(f"{instance.name} cannot be saved, since its {field} would not read back the same")
    return files


def _files(instance: Instance, path: Path, ids: Sequence[str]) -> dict[str, str]:
    files = {path.name: _table(instance, ids)}
    rest: dict[str, Any] = {"max_trips": instance.max_trips} if instance.max_trips else {}
    rest |= {} if instance.rounding == "none" else {"rounding": instance.rounding}
    if instance.fleet:
        depots = {instance.labels[row].strip().casefold(): ids[row] for row in instance.depot_rows}
        rows = [row.model_dump(mode="json") for row in instance.fleet]
        rest["fleet"] = [
            row | {"depot": depots.get(row["depot"].casefold(), row["depot"])} if "depot" in row else row
            for row in rows
        ]
    rest |= {"coordinates": "xy"} if instance.distances is not None and not instance.geographic else {}
    for option, matrix in (("distance", instance.distances), ("time", instance.travel_times)):
        if matrix is not None:
            name = rest[f"{option}_file"] = f"{path.stem}-{option}s.csv"
            files[name] = csv_text([_number(value) or "inf" for value in row] for row in matrix.tolist())
    if rest:
        files[_settings_name(path)] = yaml.safe_dump({"format": FORMAT, "decimal": "point", **rest}, sort_keys=False)
    return files


def _table(instance: Instance, ids: Sequence[str]) -> str:
    numbers, customers, further = _numbers(instance), instance.customers, instance.depots - 1
    release, known = (
        instance.rule_columns().get(field, np.full(customers + 1, -math.inf))[1 : customers + 1]
        for field in ("release", "known")
    )
    moments = np.concatenate([instance.ready, instance.due, release, known])
    moments = moments[np.isfinite(moments)]
    by_the_clock = instance.clock_times and bool(np.all((moments % 1 == 0) & (moments >= 0) & (moments < 24 * 60)))
    by_the_clock &= not instance.clock_change
    unit = "" if by_the_clock else " (min)"

    def times(values: Floats) -> list[str]:
        return [clock(value) if by_the_clock and math.isfinite(value) else _number(value) for value in values.tolist()]

    columns: dict[str, Sequence[object]] = {
        "id": ids,
        "type": ["depot", *["customer"] * customers, *["depot"] * further],
    }
    if tuple(ids) != tuple(instance.labels):
        columns["name"] = instance.labels
    if instance.coordinates is not None:
        axes = ("lon", "lat") if instance.geographic else ("x", "y")
        columns |= {axis: list(map(_number, row)) for axis, row in zip(axes, instance.coordinates.T, strict=True)}
    columns |= {
        _headed("demand", load_unit(instance)): ["", *map(_number, numbers["demand"])],
        f"ready{unit}": times(instance.ready),
        f"due{unit}": times(instance.due),
        "service (min)": ["", *map(_number, numbers["service"])],
    }
    if instance.capacity is not None:
        columns["capacity"] = [_number(instance.capacity), *[""] * customers]
    if instance.release is not None:
        columns[f"release{unit}"] = ["", *times(release)]
    if instance.known is not None:
        columns[f"known{unit}"] = ["", *times(known)]
    if instance.trucks_only is not None:
        columns["crowd"] = ["", *("no" if only else "yes" for only in numbers["trucks_only"])]
    if instance.handover is not None:
        columns["handover"] = ["", *({0: "no", math.inf: ""}.get(mark, "yes") for mark in numbers["handover"])]
    if instance.unserved_cost is not None:
        columns["unserved cost"] = ["", *map(_number, numbers["unserved_cost"])]
    if instance.required is not None:
        columns["required"] = ["", *("yes" if required else "no" for required in numbers["required"])]
    volume_unit = instance.volume_unit if isinstance(instance, DetailedInstance) else ""
    for field, header in (("volume", _headed("volume", volume_unit)), ("collect", "collect")):
        if numbers[field].any():
            columns[header] = ["", *map(_number, numbers[field])]
    if any(row >= 0 for row in numbers["origin"]):
        columns["origin"] = ["", *("" if row < 0 else ids[row] for row in numbers["origin"])]
    if any(numbers["skills"]):
        columns["skills"] = ["", *numbers["skills"]]
    text = csv_text([columns, *zip_longest(*columns.values(), fillvalue="")])
    return text if text.isascii() else "\ufeff" + text


def _headed(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit in BY_NAME else name


def _numbers(instance: Instance) -> dict[str, Any]:
    """All that a plan can depend on, in a form that does not tell an absent column from one without effect."""

    own, blanks = slice(1, instance.customers + 1), [None] * len(instance.labels)
    origins = (instance.origin if instance.depots > 1 else None) or blanks

    def of_customers(values: Floats | None, neutral: float) -> Floats:
        return np.full(instance.customers, neutral) if values is None else values[own]

    def legs(matrix: Floats | None) -> Floats | None:
        return None if matrix is None else matrix[~np.eye(len(matrix), dtype=bool)]

    return {
        **{field: getattr(instance, field) for field in ("coordinates", "geographic", "ready", "due", "capacity")},
        "demand": instance.demand[own],
        "service": instance.service[own],
        "depots": instance.depots,
        "volume": of_customers(instance.volume, 0.0),
        "collect": of_customers(instance.collect, 0.0),
        "origin": [-1 if row is None else row for row in origins[own]],
        "skills": [";".join(sorted(each or ())) for each in (instance.skills or blanks)[own]],
        "release": np.maximum(of_customers(instance.release, -math.inf), instance.ready[instance.depot_rows].min()),
        "known": np.maximum(of_customers(instance.known, -math.inf), instance.ready[instance.depot_rows].min()),
        "trucks_only": of_customers(instance.trucks_only, 0.0) > 0,
        "handover": of_customers(instance.handover, math.inf),
        "required": (required := of_customers(instance.required, 0.0) > 0),
        "unserved_cost": np.where(required, math.inf, of_customers(instance.unserved_cost, math.inf)),
        "distances": legs(instance.distances),
        "travel_times": legs(instance.travel_times),
    }


def _number(value: float) -> str:
    """Write a number with every digit. Three decimals get a fourth, so that the point cannot mean thousands."""
    text = repr(float(value)).removesuffix(".0") if math.isfinite(value) else ""
    return text + "0" if text[-4:-3] == "." and "e" not in text else text


def _settings_name(path: Path) -> str:
    return f"{path.stem}-settings.yaml"
