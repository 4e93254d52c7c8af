"""Adding the files of road data to a draft, in kilometres and minutes."""

from dataclasses import replace

import numpy as np

from ...problem.errors import InputError
from ...problem.instance import Floats
from ..cells.formats import is_json, json_in, tables_in
from ..cells.numerals import quoted
from ..cells.units import BY_NAME, DISTANCE, TIME, base_unit
from ..disk.text import read_bytes
from ..draft.draft import Draft, Place
from ..draft.options import ReadOptions
from .map_services import from_json
from .plausibility import check_shortcuts, check_unit, straight_from
from .tables import from_tables
from .values import Roads


def add_roads(draft: Draft, depot: Place, options: ReadOptions) -> None:
    """Read the files of road data into a draft, by the column `place` if the files know its names, and else by id."""
    if not any(place.site for place in draft.places):
        read_roads(draft, depot, options)
        return
    sites: dict[str, Place] = {}
    for place in draft.places:
        sites.setdefault(site := place.site or place.label, replace(place, label=site))
    shared = replace(draft, places=list(sites.values()), notices=[])
    try:
        read_roads(shared, sites[depot.site or depot.label], options)
    except InputError as error:
        try:
            read_roads(draft, depot, options)
        except InputError:
            raise InputError(str(error).replace("those of the orders", "those in the column place")) from None
        draft.notices.append("The road data lack the names in the column place, so they are matched to the orders.")
        for place in draft.places:
            place.site = ""
        return
    numbers = {site: number for number, site in enumerate(sites)}
    legs = np.ix_(*[[numbers[place.site or place.label] for place in draft.places]] * 2)
    draft.distances, draft.travel_times = (m if m is None else m[legs] for m in (shared.distances, shared.travel_times))
    draft.notices.extend(shared.notices)


def read_roads(draft: Draft, depot: Place, options: ReadOptions) -> None:
    """Read them for the places' labels. A file without a unit is refused if its values imply another unit."""
    labels = [place.label for place in draft.places]
    points = np.array([place.position for place in draft.places]) if depot.position else None
    home = next(number for number, place in enumerate(draft.places) if place is depot)
    for kind, path, flagged, header in (
        (DISTANCE, options.distance_file, options.distance_unit, options.distance_column),
        (TIME, options.time_file, options.time_file_unit, options.time_column),
    ):
        if not path:
            continue
        roads = Roads(path, kind, labels, BY_NAME.get(flagged or ""))
        matrix = _read(roads, points if draft.geographic else None, options, header)
        if kind == TIME and draft.distances is not None:
            km = draft.distances[0]
        else:
            km = None if points is None else straight_from(points, 0, draft.geographic)
        if not roads.unit and km is not None:
            check_unit(roads, matrix[0], km, draft.geographic)
        if points is not None:
            check_shortcuts(roads, matrix, points, draft.geographic, home)
        base = base_unit(kind).name
        if not flagged and (others := sorted({*roads.units_seen, roads.unit.name if roads.unit else base} - {base})):
            roads.notices.append(f"The {kind}s of {path} are turned from {' and '.join(others)} into {base}.")
        draft.notices += [new for new in (*roads.notices, *_missing_roads(roads, matrix)) if new not in draft.notices]
        if kind == DISTANCE:
            draft.distances = matrix
        else:
            draft.travel_times = matrix


def _read(roads: Roads, degrees: Floats | None, options: ReadOptions, header: str | None) -> Floats:
    content = read_bytes(roads.path)
    if is_json(content):
        matrix = from_json(roads, json_in(content, roads.path, options.encoding), degrees)
    else:
        matrix = from_tables(roads, tables_in(content, roads.path, options.encoding), options.decimal, header)
    np.fill_diagonal(matrix, 0.0)
    if np.isnan(matrix).any():
        start, end = (quoted(roads.labels[place]) for place in np.argwhere(np.isnan(matrix))[0])
        raise InputError(f"{roads.path}: there is no value from {start} to {end}; list it as null if there is no road")
    return np.round(matrix * (roads.unit or base_unit(roads.kind)).size, 9)


def _missing_roads(roads: Roads, matrix: Floats) -> list[str]:
    missing = np.isinf(matrix)
    if not missing.any():
        return []
    start, end = (quoted(roads.labels[place]) for place in divmod(int(missing.argmax()), len(matrix)))
    more = f", nor for {missing.sum() - 1:,} more of its pairs" if missing.sum() > 1 else ""
    cut_off = np.flatnonzero(missing.sum(axis=0) == len(matrix) - 1)
    return [
        f"{roads.path} has no road from {start} to {end}{more}; no truck or courier goes that way.",
        *(f"No road at all leads to {quoted(roads.labels[place])}." for place in cut_off[:5]),
    ]
