"""Whether positions are kilometres on a plane or degrees on the globe, and whether each is where it can be."""

import statistics

import numpy as np

from ..problem.distances import great_circle
from ..problem.errors import InputError
from .cells.numerals import quoted
from .draft.draft import Draft, Place
from .draft.options import ReadOptions
from .roads.plausibility import straight_from

_WIDEST_REGION_DEGREES = 4.0
_FAR_KM, _FAR_IF_SWAPPED_KM = 1000, 200
_FAR_IN_SPREADS = 20


def settle_positions(draft: Draft, options: ReadOptions) -> None:
    """Leave every position as (x, y) or (longitude, latitude). Columns that are named as degrees are never swapped."""
    positions = [place.position for place in draft.places if place.position]
    if not positions:
        return
    if options.coordinates == "latlon" and not draft.geographic:
        for place, (latitude, longitude) in zip(draft.places, positions, strict=True):
            place.position = (longitude, latitude)
    if options.coordinates:
        draft.geographic = options.coordinates != "xy"
    elif not draft.geographic and draft.distances is None and _look_like_degrees(positions):
        raise InputError(
            f"{draft.source}: x and y look like degrees ({positions[0][0]:g}, {positions[0][1]:g}); say what they are "
            "with --coordinates lonlat or --coordinates latlon, or with --coordinates xy if they are kilometres"
        )


def check_degrees(draft: Draft, depot: Place) -> None:
    """Catch a longitude and a latitude that have changed places."""
    if not draft.geographic:
        return
    positions = {id(place): place.position for place in draft.places if place.position}
    for place in draft.places:
        longitude, latitude = positions[id(place)]
        if abs(latitude) > 90 or not -180 <= longitude <= 360:
            cause = f"longitude {longitude:g}, latitude {latitude:g} is no place on Earth"
            raise draft.error(place, f"{cause}; are the two swapped, or not degrees (--coordinates xy)?")
    longitude, latitude = positions.pop(id(depot))
    east, north = (statistics.median(axis) for axis in zip(*positions.values(), strict=True))
    if abs(longitude - east) + abs(latitude - north) > 5 * (abs(latitude - east) + abs(longitude - north)) + 1:
        raise draft.error(depot, "the depot's longitude and latitude seem to be swapped; the longitude comes first")


def check_outliers(draft: Draft, places: list[Place], has_roads: bool) -> None:
    """Note each place far from the rest. Refuse it where a common typo explains it and would alter the plan."""
    if places[0].position is None or not (draft.geographic or (draft.from_table and len(places) > 4)):
        return
    points = np.array([place.position for place in places])
    located = points[points.any(axis=1)]
    if not len(located):
        return
    sample = located[:: max(len(located) // 100, 1)]
    centre = sample[np.argmin([straight_from(sample, place, draft.geographic).sum() for place in range(len(sample))])]
    km = straight_from(np.vstack([centre, points]), 0, draft.geographic)[1:]
    spread = statistics.median_low(km[points.any(axis=1)])
    outliers = np.flatnonzero(km > max(_FAR_IN_SPREADS * spread, _FAR_IF_SWAPPED_KM)).tolist()
    far = []
    for outlier in outliers:
        place, (east, north) = places[outlier], points[outlier]
        lies = f"{quoted(place.label)} lies {km[outlier]:,.0f} km from the other places"
        typos = {"its longitude and latitude seem to be swapped": (north, east)}
        if km[outlier] > _FAR_KM:
            typos |= {
                "a minus sign seems to be wrong": (-east, north),
                "the latitude's sign seems wrong": (east, -north),
            }
        causes = [
            cause for cause, meant in typos.items() if great_circle(*centre, *np.array(meant)) < max(5 * spread, 50)
        ]
        if not (east or north):
            causes = ["0, 0 is what a failed look-up of an address leaves"]
        if draft.geographic and causes and not has_roads:
            raise draft.error(place, f"{lies}: {causes[0]}; correct its position, or leave the row out with --where")
        if km[outlier] > _FAR_KM and (draft.geographic or km[outlier] > 5 * _FAR_IN_SPREADS * spread > 0):
            far.append(f"{lies} ({place.where}); check its position.")
    draft.notices += far[:5] + [f"So do {len(far) - 5:,} more."] * (len(far) > 5)


def _look_like_degrees(positions: list[tuple[float, float]]) -> bool:
    """Tell whether positions have several decimals, lie within the range of degrees, and cluster far from 0, 0."""
    centre = [statistics.median(axis) for axis in zip(*positions, strict=True)]
    spread = statistics.median(max(abs(x - centre[0]), abs(y - centre[1])) for x, y in positions)
    nearer, farther = sorted(map(abs, centre))
    fine = any(round(value, 1) != value for position in positions for value in position)
    return fine and nearer <= 90 and max(3, 8 * spread) < farther <= 180 and spread < _WIDEST_REGION_DEGREES / 2
