"""The customers' windows within the depot's hours, which may run past midnight."""

import math
from datetime import datetime, time, timedelta

from ..problem.instance import clock
from .cells.dates import NO_YEAR
from .cells.numerals import and_more, quoted
from .cells.times import DAY
from .cells.zones import change_between, offset_at
from .draft.draft import Draft, Place

_DAWN, _MORNING, _EVENING = 6 * 60, 10 * 60, 16 * 60


def settle_windows(draft: Draft, depots: list[Place], customers: list[Place]) -> None:
    """Give each customer an opening time. The depots have their hours already."""
    opens, closes = min(depot.ready or 0.0 for depot in depots), max(depot.due for depot in depots)
    places = [*depots, *customers]
    if draft.from_table:
        _open_zero_windows(draft, customers, opens)
    if draft.clock_times and opens < DAY < closes < opens + DAY + 1:
        for place in customers:
            _into_the_night(place, opens, closes)
    elif draft.clock_times and closes == math.inf and not opens:
        _doubt_a_night(draft, customers)
    _count_elapsed_minutes(draft, places, opens, closes)
    for place in places:
        if place.ready is None:
            place.ready = min(opens, place.due)
        if place.due < place.ready:
            ends = [clock(end) if draft.clock_times else f"minute {end:g}" for end in (place.due, place.ready)]
            cause = f"the window closes at {ends[0]}, before it opens at {ends[1]}"
            raise draft.error(place, cause + (_remedy(place.ready, place.due) if draft.clock_times else ""))


def _count_elapsed_minutes(draft: Draft, places: list[Place], opens: float, closes: float) -> None:
    """If the clocks change during the day, turn the later times from the wall clock's minutes into elapsed ones."""
    if not (draft.zone and draft.date and draft.clock_times and NO_YEAR < draft.date.year < 9000):
        return
    midnight = datetime.combine(draft.date, time(), draft.zone)
    start, end = (midnight + timedelta(minutes=min(max(wall, -DAY), 2 * DAY)) for wall in (opens, closes))
    if closes == math.inf:
        latest = max(wall for place in places for wall in (place.ready or 0.0, place.due) if wall < math.inf)
        end = midnight + timedelta(days=1 + (latest > DAY))
    if not (change := change_between(draft.zone, start, end.replace(fold=1))):
        return
    before = offset_at(draft.zone, start)
    shift = offset_at(draft.zone, change) - before
    at = (change.replace(tzinfo=None) - midnight.replace(tzinfo=None)) / timedelta(minutes=1) + before
    for place in places:
        for name in ("ready", "due", "release", "known"):
            wall = getattr(place, name)
            if wall is not None and (wall >= at or (name in place.repeated_hour and wall >= at + shift)):
                setattr(place, name, max(wall - shift, at))  # a time that the clocks skip is that of the change
    draft.clock_change = at, float(shift)
    draft.notices.append(
        f"The clocks go from {clock(at % DAY)} to {clock((at + shift) % DAY)} during this plan. "
        "Times are shown by the clock on the wall, and minutes are counted as they elapse."
    )


def _open_zero_windows(draft: Draft, customers: list[Place], opens: float) -> None:
    """Open the windows of 00:00-00:00 all day, since shops write that where the customer chose none."""
    unset = [place for place in customers if not place.ready and place.due == 0 and opens >= 0]
    for place in unset:
        place.ready, place.due = None, math.inf
    if unset:
        window = "00:00-00:00" if draft.clock_times else "0-0"
        draft.notices.append(
            f"The window {window} of {quoted(unset[0].label)}{and_more(unset)} is taken as open all day."
        )


def _doubt_a_night(draft: Draft, customers: list[Place]) -> None:
    """Note that windows only in the evening and in the small hours are more likely one night than one day."""
    timed = [place for place in customers if place.due < math.inf]
    early = [place for place in timed if place.due <= _DAWN]
    late = [place for place in timed if _EVENING <= (place.ready or 0) < DAY]
    if early and late and len(early) + len(late) == len(timed):
        draft.notices.append(
            f"{quoted(early[0].label)} is planned in the morning before {quoted(late[0].label)}; "
            "for a night shift, give the depot its hours, as in --depot-hours 22:00-6:00."
        )


def _into_the_night(place: Place, opens: float, closes: float) -> None:
    """Move a place's times on by 24 hours where a night shift reaches them only after midnight."""
    if place.ready == 0 and (place.due == math.inf or (opens >= DAY / 2 and DAY - 1 <= place.due <= DAY)):
        place.ready, place.due = None, math.inf
    if place.ready is not None and place.due < place.ready and "due" not in place.repeated_hour:
        place.due += DAY
    elif place.ready is None:
        place.due += DAY * (place.due <= opens)
    elif place.ready + DAY <= closes and (place.due <= opens or place.due == math.inf):
        place.ready, place.due = place.ready + DAY, place.due + DAY
    for name in ("release", "known"):
        if (moment := getattr(place, name)) > 0 and moment + DAY <= min(closes, place.due):
            setattr(place, name, moment + DAY)


def _remedy(ready: float, due: float) -> str:
    if ready >= _EVENING and due <= _MORNING:
        return "; for a night shift, give the depot its hours, as in --depot-hours 22:00-6:00"
    return "; write an afternoon time as 14:00 or 2:00 PM, and one past midnight as 26:00"
