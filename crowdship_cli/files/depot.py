"""Which place is the depot, and when it is open."""

import math
import re

from ..problem.errors import InputError
from ..problem.instance import clock
from .cells.numerals import CellError, Numerals, quoted, tidy, unpadded
from .cells.times import DAY, colonless_clock, split_range
from .draft.draft import SEVERAL_DEPOTS, Draft, Place, not_modelled
from .draft.options import ReadOptions
from .orders.windows import Entry, read_moments

_POSITION = re.compile(r"\(?([+-]?[0-9]*\.?[0-9]+) ?[,; ] ?([+-]?[0-9]*\.?[0-9]+)\)?")


def choose_depot(draft: Draft, options: ReadOptions) -> Place:
    """The place that --depot names, else the marked row, else the first. A new position is put before the rows."""
    marked = [place for place in draft.places if place.marked_as_depot]
    if options.depot is not None:
        return _named_depot(draft, options.depot.strip(), marked)
    if len(marked) > 1:
        raise not_modelled(f"{draft.source}: {marked[0].where} and {marked[1].where}", SEVERAL_DEPOTS)
    first = draft.places[0]
    if marked and marked[0].demand and not first.demand:
        cause = f"{quoted(marked[0].label)} is named like a depot, but has a demand; --depot LABEL says which row it is"
        raise draft.error(marked[0], cause)
    if marked:
        return marked[0]
    if first.demand:
        raise draft.error(
            first,
            f"the first row has a demand of {first.demand:g}, so it may be no depot, and no row is marked as one; "
            "--depot takes a row's label or a position (X,Y or LON,LAT)",
        )
    if first.label not in ("", "0", "1") or not any(place.demand for place in draft.places):
        draft.notices.append(f"The first row ({first.where}) is taken as the depot; --depot names another.")
    return first


def settle_depot(draft: Draft, depot: Place, options: ReadOptions) -> None:
    """Give the depot its hours, and clear what only customers have."""
    if depot.demand:
        draft.notices.append(f"The depot's demand of {depot.demand:g} is not used.")
    if depot.service:
        draft.notices.append(f"The depot's service time of {depot.service:g} is not used; see --reload-time.")
    depot.demand = depot.service = 0.0
    if options.depot_hours:
        depot.ready, depot.due = _hours(draft, options)
    elif not depot.ready and depot.due == 0:
        depot.due = math.inf
        draft.notices.append("The depot's window 0-0 is taken as always open; --depot-hours sets its hours.")
    elif depot.ready is None:
        start = "00:00" if draft.clock_times else "minute 0"
        draft.notices.append(f"The depot has no opening time, so the day starts at {start}; --depot-hours sets it.")
    elif draft.clock_times and depot.due <= depot.ready:
        depot.due += DAY
        hours = f"{clock(depot.ready)} to {clock(depot.due - DAY)}"
        draft.notices.append(f"The day runs past midnight, from {hours}; its later times are shown as 24:00 and on.")
    depot.ready = depot.ready or 0.0


def _named_depot(draft: Draft, name: str, marked: list[Place]) -> Place:
    for likeness in (str, str.casefold, unpadded):
        if named := [place for place in draft.places if place.label and likeness(place.label) == likeness(name)]:
            if others := [place for place in marked if place is not named[0]]:
                draft.notices.append(
                    f"{others[0].where.capitalize()} is marked as a depot, but is taken as a customer."
                )
            return named[0]
    if not (match := _POSITION.fullmatch(tidy(name))):
        raise InputError(f"--depot: {quoted(name)} is no label in {draft.source}, and no position (X,Y or LON,LAT)")
    if draft.distances is not None or draft.places[0].position is None:
        raise InputError(f"--depot: {draft.source} gives distances instead of positions, so name a row by its label")
    position = float(match[1]), float(match[2])
    for place in draft.places:
        if place.position == position and not place.demand:
            return place
    if len(marked) > 1:
        raise not_modelled(f"{draft.source}: {marked[0].where} and {marked[1].where}", SEVERAL_DEPOTS)
    if marked:
        marked[0].position = position
        draft.notices.append(f"The depot of {marked[0].where} is moved to {name}.")
        return marked[0]
    if not draft.places[0].demand:
        draft.notices.append(
            f"The first row ({draft.places[0].where}) is taken as a customer, though it has no demand."
        )
    draft.places.insert(0, Place(where="--depot", label="depot", position=position))
    return draft.places[0]


def _hours(draft: Draft, options: ReadOptions) -> tuple[float, float]:
    try:
        ends = split_range(options.depot_hours or "")
    except CellError as error:
        raise InputError(f"--depot-hours: {error}") from None
    unit = options.time_unit or "minutes"
    is_dotted = all(re.fullmatch(r"[0-9]{1,2}[.,][0-5][0-9]", end) for end in ends)
    are_hours = all(
        (time := colonless_clock(end)) and time.minutes <= DAY and (len(end) < 3 or is_dotted) for end in ends
    )
    if draft.clock_times and not options.time_unit and are_hours:
        unit = "clock"
    moments = read_moments([Entry("--depot-hours", end) for end in ends], Numerals(), unit)
    opens, closes = (minutes or 0.0 for minutes in moments.minutes)
    if moments.clock_times and closes <= opens:
        closes += DAY
    if closes <= opens:
        raise InputError("--depot-hours: the depot must open before it closes")
    draft.clock_times |= moments.clock_times
    return opens, closes
