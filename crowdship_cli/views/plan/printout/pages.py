"""A page for each driver, and a slip for each courier."""

from collections.abc import Iterator

from openpyxl.styles import Border, PatternFill, Side
from openpyxl.worksheet.worksheet import Worksheet

from ..content.briefings import Briefings, Driver, TripBriefing, Visit
from ..content.orders import Order
from ..content.slips import Slip
from .layout import Bold, Lines, Page, Row

_DRIVER_WIDTHS, _SLIP_WIDTHS = (5.5, 17.5, 29.5, 8.5, 22), (16, 33, 34)
"""Either stays above 9 pt on A4, even where a wide font stands in for Calibri."""
_RULE = Border(bottom=Side("thin", color="999999"))
_CUT = Border(top=Side("dashed"), bottom=Side("dashed"))
_SHADED = PatternFill("solid", fgColor="E6E6E6")
_GAP = Row([[]], points=5)


def fill_driver_page(sheet: Worksheet, briefings: Briefings, driver: Driver) -> None:
    page = Page(sheet, _DRIVER_WIDTHS, f"{driver.title}: {briefings.day}")
    date = "" if briefings.date else "Date: ____________________"
    page.add(Row([[date, driver.summary, " ".join([*briefings.remarks, *driver.remarks])]]))
    for trip in driver.trips:
        _add_trip(page, trip, driver.depot)


def fill_slips(sheet: Worksheet, briefings: Briefings) -> None:
    """Fill the sheet of couriers' slips. Each slip is one row, so that no page ends within it."""
    page = Page(sheet, _SLIP_WIDTHS, f"Couriers' slips: {briefings.day}")
    if briefings.remarks:
        page.add(Row([[" ".join(briefings.remarks)]]))
    for slip in briefings.slips:
        page.add(Row([[" ", *lines, " "] for lines in _slip(slip, briefings.date or briefings.name)], _CUT))


def _add_trip(page: Page, trip: TripBriefing, depot: Order) -> None:
    """Add a trip's loading list and stops. Each further page that they fill names the trip and the columns again."""
    title = [_GAP, Row([[Bold(f"Trip {trip.number}: {trip.summary}")]], points=12), Row([[trip.leaving]])]
    continued = Row([[Bold(f"Trip {trip.number}, continued")]], points=12)
    for_loading = _headers("In", "Loading list", "For", "Load", "Comes off at")
    for_stops = _headers("Stop", "Time", "Deliver to", "Load", "Notes and handovers")
    loading, stops = (
        [] if trip.departed or not trip.parcels else [for_loading, *_loading(trip)],
        list(_stops(trip, depot)),
    )
    page.keep_together(*title, *loading, _GAP, for_stops, *stops)
    page.add(*title)
    page.add(*loading, heading=[continued, for_loading])
    first, last = stops[:-2], stops[-2:]  # the return to the depot never stands alone
    page.keep_together(_GAP, for_stops, *(first[:1] or last), heading=[continued])
    page.add(_GAP, for_stops)
    page.add(*first, heading=[continued, for_stops])
    page.keep_together(*last, heading=[continued, for_stops])
    page.add(*last, heading=[continued, for_stops])


def _loading(trip: TripBriefing) -> Iterator[Row]:
    for order, place in trip.parcels:
        release = order.release and f"at the depot from {order.release}"
        yield Row([["☐"], [order.label], [order.name, release, "; ".join(order.shown)], _size(order), [place]], _RULE)


def _stops(trip: TripBriefing, depot: Order) -> Iterator[Row]:
    for visit in trip.visits:
        order = visit.order
        time = [Bold(visit.start), *visit.timing, f"window {order.window}"]
        where = [Bold(", ".join(filter(None, (order.label, order.name)))), order.address, order.phone]
        yield Row(
            [
                [Bold(visit.number)],
                time,
                where,
                _size(order) if order.has_parcel else [],
                [
                    order.collect and Bold(f"Collect {order.collect}"),
                    *map(Bold, order.shown),
                    order.note,
                    *_handovers(visit),
                ],
            ],
            _RULE,
        )
        if visit.rest:
            yield Row([[Bold(visit.rest)]], _RULE, fill=_SHADED)
    notes = [Bold(trip.unloading), Bold(trip.rest), depot.note]
    yield Row([[], [Bold(trip.back)], [Bold(f"Back at {depot.title}")], [], notes], _RULE)


def _size(order: Order) -> Lines:
    return [order.load, order.volume and f"vol. {order.volume}"]


def _handovers(visit: Visit) -> Iterator[str]:
    for slip in visit.slips:
        yield Bold(f"Hand {slip.labels} to courier {slip.number}")
        yield f"at {slip.handover}" + (slip.until and f"; the courier waits until {slip.until}")


def _slip(slip: Slip, day: str) -> list[Lines]:
    pickup = slip.pickup
    if not slip.truck:
        where = [pickup.name, pickup.address, pickup.phone, pickup.note]
    else:
        where = [pickup.address or f"at its stop for {pickup.label}"]
        where.append(slip.until and f"If it is not there yet, wait until {slip.until}")
    parcels, doors = [], []
    for delivery in slip.deliveries:
        order = delivery.order
        parcels.append(f"Parcel {order.label}, {order.size}")
        which = f"{order.label} " if len(slip.deliveries) > 1 else ""
        doors += [Bold(f"Deliver {which}at {delivery.time}"), f"window {order.window}", Bold(delivery.wait)]
        doors += [order.name, order.address, order.phone, *map(Bold, order.shown), order.note]
    return [
        [Bold(f"Courier {slip.number}"), day, Bold(f"Pay {slip.pay}"), slip.pay_parts],
        [Bold(f"{slip.verb} from {slip.source}"), f"at {slip.handover}", *where, *parcels],
        [*doors, f"Ride of {slip.ride}"],
    ]


def _headers(*names: str) -> Row:
    return Row([[Bold(name)] for name in names], fill=_SHADED)
