"""Which places are depots, and when they are open."""

import math
import re
import shlex

from ..problem.errors import InputError
from ..problem.instance import clock
from ..problem.limits import MAX_DEPOTS
from .cells.numerals import CellError, Numerals, quoted, tidy, unpadded
from .cells.time_columns import Entry, read_moments
from .cells.times import DAY, colonless_clock, split_range
from .columns.headers import DEPOT_WORD, STORE_WORD, has_word
from .draft.draft import Draft, Place
from .draft.options import ReadOptions

_POSITION = re.compile(r"\(?([+-]?[0-9]*\.?[0-9]+) ?[,; ] ?([+-]?[0-9]*\.?[0-9]+)\)?")
_DEPOT_NAME = f"{STORE_WORD}|dc|hq|start|home|origin|office|factory|yard|garage|cent(er|re)|zentrale|配送中心|车场|起点"
_FIRST_NODE = r"((node|n|v|loc|location|point)[ _-]?)?0*1"
_LONGEST_SLOT = 180
"""No depot is open for only so many minutes."""


def choose_depots(draft: Draft, options: ReadOptions) -> list[Place]:
    """Find the place that --depot names, else the marked rows, else the first if nothing shows it to be an order."""
    marked = [place for place in draft.places if place.marked_as_depot]
    orders = [place for place in marked if place.demand and draft.from_table and _has_an_orders_id(draft, place)]
    if options.depot is not None:
        return [_named_depot(draft, options.depot.strip(), [place for place in marked if place not in orders])]
    if len(marked) > MAX_DEPOTS:
        raise draft.error(marked[MAX_DEPOTS], f"more depots than the limit of {MAX_DEPOTS}")
    first, loaded = draft.places[0], [place for place in marked if place.demand]
    if loaded and (orders or not first.demand or len(marked) > 1):
        cause = f"{quoted(loaded[0].label)} is named like a depot, but has a demand; --depot LABEL says which row it is"
        raise draft.error(loaded[0], cause)
    if marked:
        return marked
    if first.demand or first.collect:
        raise draft.error(
            first,
            f"the first row has a demand of {first.demand or first.collect:g}, so it may be no depot, and no row is "
            "marked as one; --depot takes a row's label or a position (X,Y or LON,LAT)",
        )
    if sign := _sign_of_an_order(draft, first):
        raise draft.error(
            first,
            f"no row is marked as the depot, and the first has {sign}; --depot takes the depot's position "
            f"(X,Y or LON,LAT) or its label, as in --depot {shlex.quote(first.label or 'LABEL')}",
        )
    if first.label not in ("", "0", "1") or not any(place.demand for place in draft.places):
        draft.notices.append(f"The first row ({first.where}) is taken as the depot; --depot names another.")
    return [first]


def settle_depots(draft: Draft, depots: list[Place], options: ReadOptions) -> None:
    """Give the depots their hours, which may run past midnight, and clear what only customers have."""
    for depot in depots:
        _settle_depot(draft, depot, options, len(depots) > 1)
    if not draft.clock_times or options.depot_hours:
        return
    wrapping = [depot for depot in depots if depot.due <= (depot.ready or 0.0)]
    for depot in wrapping:
        depot.due += DAY
    night_ends = max((depot.due for depot in depots if DAY < depot.due < math.inf), default=0.0)
    small_hours = [depot for depot in depots if depot.due <= DAY / 2 and (depot.ready or 0.0) + DAY <= night_ends]
    for depot in small_hours:  # it opens after midnight, while another is still open
        depot.ready, depot.due = (depot.ready or 0.0) + DAY, depot.due + DAY
    if night := wrapping + small_hours:
        hours = (
            f"{clock(min(depot.ready or 0.0 for depot in depots))} to {clock(max(each.due for each in night) - DAY)}"
        )
        draft.notices.append(f"The day runs past midnight, from {hours}; its later times are shown as 24:00 and on.")


def _settle_depot(draft: Draft, depot: Place, options: ReadOptions, is_one_of_several: bool) -> None:
    whose = f"{depot.label}'s" if is_one_of_several else "The depot's"
    if depot.demand:
        draft.notices.append(f"{whose} demand of {depot.demand:g} is not used.")
    if depot.service:
        draft.notices.append(f"{whose} service time of {depot.service:g} is not used; see --reload-time.")
    depot.demand = depot.service = depot.volume = depot.collect = 0.0
    depot.skills, depot.origin = frozenset(), ""
    if options.depot_hours:
        depot.ready, depot.due = _hours(draft, options)
    elif not depot.ready and depot.due == 0:
        depot.due = math.inf
        draft.notices.append(f"{whose} window 0-0 is taken as always open; --depot-hours sets its hours.")
    elif depot.ready is None:
        start = "00:00" if draft.clock_times else "minute 0"
        who, day = (depot.label, "its day") if is_one_of_several else ("The depot", "the day")
        draft.notices.append(f"{who} has no opening time, so {day} starts at {start}; --depot-hours sets it.")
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
        if place.position == position and not place.demand and (place in marked or not _sign_of_an_order(draft, place)):
            return place
    if len(marked) > 1:
        raise InputError(
            f"--depot: {draft.source} marks several depots ({marked[0].where} and {marked[1].where}), and none is at "
            f"{name}; leave --depot out to plan from all of them"
        )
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


def _sign_of_an_order(draft: Draft, place: Place) -> str:
    """Name what shows that a table's row without a load is an order all the same. Empty if it may be the depot."""
    label, others = place.label.lower(), [other for other in draft.places if other is not place]
    if not draft.from_table or not others or re.fullmatch(r"\D*0+", label):
        return ""
    if _has_an_orders_id(draft, place):
        return "an order's id"
    spans = [((other.ready or 0.0), other.due) for other in others if 0 < other.due < math.inf]
    opens, closes = place.ready or 0.0, place.due or math.inf
    is_widest = closes < math.inf and all(closes - opens > due - ready for ready, due in spans)
    covers_all = all(opens <= ready and due <= closes for ready, due in spans)
    if draft.clock_times and 0 < closes - opens <= _LONGEST_SLOT and not (spans and is_widest and covers_all):
        return "an order's slot"
    if has_word(_DEPOT_NAME, label) and not any(has_word(_DEPOT_NAME, other.label) for other in others if other.demand):
        return ""
    if closes > opens and not (is_widest or covers_all):
        return "an order's slot"
    if is_widest and covers_all:
        return ""
    name = place.details.get("name", "")
    if name and not has_word(_DEPOT_NAME, name) and any(other.details.get("name") for other in others):
        return "a customer's name" if label or not any(other.label for other in others) else ""
    if label in ("1", "a") or re.fullmatch(_FIRST_NODE, label):
        return "" if any(other.demand for other in others) else "an order's id, in a table without demands"
    is_among_names = 2 * sum(bool(re.fullmatch(r"\D{2,}", other.label)) for other in others) > len(others)
    return "a name like the orders'" if len(label) > 1 and is_among_names else ""


def _has_an_orders_id(draft: Draft, place: Place) -> bool:
    """Tell whether a label is numbered as the other rows' are. Benchmarks number their depot 0 or 1, or call it D1."""
    label, others = place.label.lower(), [other.label.lower() for other in draft.places if other is not place]
    if not re.search("[1-9]", label) or re.fullmatch(_FIRST_NODE, label):
        return False
    stem = re.sub("[0-9]+", "", label)
    if any(re.sub("[0-9]+", "", other) == stem and other != stem for other in others):
        return not DEPOT_WORD.fullmatch(label)
    return not has_word(f"{_DEPOT_NAME}|d|w", label) and any(re.search("[0-9]", other) for other in others)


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
