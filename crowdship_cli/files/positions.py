"""Whether positions are kilometres on a plane or degrees on the globe."""

import statistics

from ..problem.errors import InputError
from .draft.draft import Draft, Place
from .draft.options import ReadOptions

_WIDEST_REGION_DEGREES = 4.0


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


def _look_like_degrees(positions: list[tuple[float, float]]) -> bool:
    """Finely given, within the range of degrees, and huddled far from the origin. A few strays do not matter."""
    centre = [statistics.median(axis) for axis in zip(*positions, strict=True)]
    spread = statistics.median(max(abs(x - centre[0]), abs(y - centre[1])) for x, y in positions)
    nearer, farther = sorted(map(abs, centre))
    fine = any(round(value, 1) != value for position in positions for value in position)
    return fine and nearer <= 90 and max(3, 8 * spread) < farther <= 180 and spread < _WIDEST_REGION_DEGREES / 2
