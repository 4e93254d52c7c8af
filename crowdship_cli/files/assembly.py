"""From a draft to an instance: the steps and checks that every format shares."""

import math

import numpy as np

from ..problem.errors import InputError
from ..problem.instance import Floats, Instance
from ..problem.limits import MAX_CUSTOMERS
from .cells.numerals import quoted
from .depot import choose_depots, settle_depots
from .draft.draft import Draft, Place
from .draft.options import ReadOptions
from .hours import settle_windows
from .orders.details import DetailedInstance
from .positions import check_degrees, check_outliers, settle_positions
from .roads.reader import add_roads


def assemble(draft: Draft, name: str, options: ReadOptions) -> Instance:
    if not draft.places:
        raise InputError(f"{draft.source}: there are no customers")
    settle_positions(draft, options)
    depots = choose_depots(draft, options)
    settle_depots(draft, depots, options)
    depot, customers = depots[0], [place for place in draft.places if place not in depots]
    places = [depot, *customers, *depots[1:]]
    if not customers:
        raise InputError(f"{draft.source}: there is a depot, but there are no customers")
    if len(customers) > MAX_CUSTOMERS:
        raise InputError(f"{draft.source}: more customers than the limit of {MAX_CUSTOMERS:,}")
    if draft.capacity == 0:
        raise InputError(f"{draft.source}: the capacity is 0")
    check_degrees(draft, depot)
    _settle_labels(draft, places)
    check_outliers(draft, places, has_roads=bool(options.distance_file) or draft.distances is not None)
    if unweighed := [place for place in places if place.demand is None]:
        cause = "the demand is empty; write 0 if there is none"
        if any(place.origin for place in places):
            cause += ". A depot that no order names needs the word depot in a column Type"
        raise draft.error(unweighed[0], cause)
    settle_windows(draft, depots, customers)
    add_roads(draft, depot, options)
    if depot.position is None and draft.distances is None:
        raise InputError(f"{draft.source}: gives neither coordinates nor distances; --distance-file adds them")
    return instance_of(draft, name, options, depots, customers)


def instance_of(draft: Draft, name: str, options: ReadOptions, depots: list[Place], customers: list[Place]) -> Instance:
    """Turn a draft whose places are settled into arrays."""
    places = [depots[0], *customers, *depots[1:]]
    in_file = {place: row for row, place in enumerate(draft.places)}
    order = [in_file[place] for place in places]

    def reordered(matrix: Floats | None) -> Floats | None:
        return matrix if matrix is None or order == sorted(order) else matrix[np.ix_(order, order)]

    def optional(values: list[float], neutral: float) -> Floats | None:
        """Make the array of a column of the customers, or None if it says nothing, so that the fingerprint omits it."""
        padded = [neutral, *values, *[neutral] * (len(depots) - 1)]
        return None if set(values) == {neutral} else np.array(padded, dtype=np.float64)

    if any(each.handover == 0 for each in depots):
        draft.notices.append("Couriers may always collect parcels at the depot, though its handover says no.")
    dawn = min(0.0, *(each.ready or 0.0 for each in depots))
    rows = {place.label: places.index(place) for place in depots}
    origins = tuple(rows.get(place.origin) for place in places)
    return DetailedInstance(
        name=name,
        labels=tuple(place.label for place in places),
        demand=np.array([place.demand for place in places], dtype=np.float64),
        ready=np.array([place.ready for place in places], dtype=np.float64),
        due=np.array([place.due for place in places], dtype=np.float64),
        service=np.array([place.service for place in places], dtype=np.float64),
        coordinates=np.array([place.position for place in places], dtype=np.float64) if places[0].position else None,
        geographic=draft.geographic,
        distances=reordered(draft.distances),
        travel_times=reordered(draft.travel_times),
        release=optional([place.release if place.release > dawn else -math.inf for place in customers], -math.inf),
        known=optional([place.known if place.known > dawn else -math.inf for place in customers], -math.inf),
        places=tuple(place.site or place.label for place in places) if any(place.site for place in places) else None,
        reading=options,
        trucks_only=optional([place.trucks_only for place in customers], False),
        handover=optional([place.handover for place in customers], math.inf),
        unserved_cost=optional([place.unserved_cost for place in customers], math.inf),
        required=optional([place.required for place in customers], False),
        volume=optional([place.volume for place in customers], 0.0),
        collect=optional([place.collect for place in customers], 0.0),
        origin=origins if len(depots) > 1 and set(origins) != {None} else None,
        skills=tuple(place.skills for place in places) if any(place.skills for place in places) else None,
        depots=len(depots),
        fleet=draft.fleet,
        vehicles=draft.vehicles,
        capacity=draft.capacity,
        max_trips=draft.max_trips,
        listed_trucks=draft.listed_trucks,
        rounding=draft.rounding,
        clock_times=draft.clock_times,
        clock_change=draft.clock_change,
        from_table=draft.from_table,
        load_unit=draft.load_unit,
        volume_unit=draft.volume_unit,
        fleet_rows=draft.fleet_rows,
        date=draft.date,
        details=tuple(place.details for place in places),
        shown=tuple(place.shown for place in places),
        notices=tuple(draft.notices),
    )


def _settle_labels(draft: Draft, places: list[Place]) -> None:
    """Refuse repeated labels, and give each place without one its number."""
    given: dict[str, Place] = {}
    for place in places:
        if place.label and (first := given.setdefault(place.label, place)) is not place:
            raise draft.error(place, f"the id {quoted(place.label)} is repeated; it stands on {first.where} too")
    for number, place in enumerate(places):
        place.label = place.label or (place.where if str(number) in given else str(number))
