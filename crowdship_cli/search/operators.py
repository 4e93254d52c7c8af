"""Our own destroy operators. Each is applied until `wanted` customers are out."""

from .chance import below, happens, uniform
from .compiler import compiled
from .couriers import period_start
from .layout import COURIER, END, NONE, RELOAD, START, STOP, Day, State
from .removal import last_stop, next_stop, node_at, previous_stop, random_node, take_out, take_out_parcels, take_out_run
from .routes import add_reload, drop_if_empty, drop_reload, join, recount_truck, truck_of
from .schedule import scar


@compiled
def _take_out_string(s: State, day: Day, stop: int, longest: int) -> None:
    """A string of stops around this one. It may cross a reload, and may spare a few stops in its middle."""
    length = 1 + below(s, longest)
    spared = 1 + below(s, 3) if length > 1 and happens(s, day.knob[1]) else 0
    crosses = happens(s, day.knob[2])
    first = stop
    for _ in range(below(s, length + spared)):
        previous = previous_stop(s, first)
        if previous == NONE or not (crosses or s.nodes[previous].trip == s.nodes[first].trip):
            break
        first = previous
    gap = 1 + below(s, length - 1)
    for position in range(length + spared):
        following = next_stop(s, first)
        ends = following == NONE or not (crosses or s.nodes[following].trip == s.nodes[first].trip)
        if not gap <= position < gap + spared:
            take_out(s, day, first)
        if ends:
            break
        first = following


@compiled
def _longest_string(s: State, day: Day, wanted: int) -> int:
    stops = max(day.size - s.totals.couriers, 1)
    return max(
        int(min(day.knob[3], day.knob[4] * wanted * stops / day.size, day.knob[22] * stops / (s.totals.trips + 1e-9))),
        1,
    )


@compiled
def _strings_near(s: State, day: Day, seed: int, wanted: int) -> None:
    s.stamp += 1
    longest = _longest_string(s, day, wanted)
    for rank in range(day.neighbours):
        if s.out_count >= wanted:
            break
        customer = day.customers[seed].nearest[rank]
        node = s.nodes[customer]
        if node.kind == COURIER:
            if happens(s, day.knob[5]):
                take_out(s, day, customer)
        elif node.kind == STOP and s.seen[node.trip] != s.stamp:
            s.seen[node.trip] = s.stamp
            _take_out_string(s, day, customer, longest)


@compiled
def strings(s: State, day: Day, wanted: int) -> None:
    """One string from each of the trips near a random customer (Christiaens and Vanden Berghe, 2020)."""
    _strings_near(s, day, 1 + below(s, day.size), wanted)


@compiled
def same_time(s: State, day: Day, wanted: int) -> None:
    """Strings that different trucks serve at about the same time."""
    seed = random_node(s, day, STOP)
    time, longest = s.nodes[seed].departure, _longest_string(s, day, wanted)
    while seed != NONE and s.out_count < wanted:
        _take_out_string(s, day, seed, longest)
        seed = random_node(s, day, STOP)
        if seed != NONE:
            seed = node_at(s, seed, time)
            seed = seed if s.nodes[seed].kind == STOP else s.nodes[seed].after


@compiled
def _stop_on_other_truck(s: State, day: Day, stop: int) -> int:
    for rank in range(1 + below(s, 8), day.neighbours):
        other = day.customers[stop].nearest[rank]
        if s.nodes[other].kind == STOP and truck_of(s, other) != truck_of(s, stop):
            return other
    return NONE


@compiled
def _trips_up_to(s: State, index: int) -> int:
    trips, trip = 1, s.nodes[index].trip
    while s.nodes[trip].kind != START:
        trips, trip = trips + 1, s.nodes[s.nodes[trip].before].trip
    return trips


@compiled
def _swap_after(s: State, day: Day, one: int, other: int) -> bool:
    """Exchange all that follows two nodes of different trucks, unless one would then make too many trips."""
    truck, other_truck = truck_of(s, one), truck_of(s, other)
    gained = _trips_up_to(s, one) - _trips_up_to(s, other)
    if max(s.nodes[other_truck].trips + gained, s.nodes[truck].trips - gained) > day.max_trips:
        return False
    tail, other_tail = s.nodes[one].after, s.nodes[other].after
    join(s, day, one, other_tail)
    join(s, day, other, tail)
    recount_truck(s, day, truck)
    recount_truck(s, day, other_truck)
    drop_if_empty(s, day, s.nodes[one].trip)
    drop_if_empty(s, day, s.nodes[other].trip)
    return True


@compiled
def swap_tails(s: State, day: Day, wanted: int) -> None:
    """Two trucks exchange the rest of their days, and the stops around the joints come out."""
    stop = random_node(s, day, STOP)
    other = _stop_on_other_truck(s, day, stop) if stop != NONE and s.out_count == 0 else NONE
    if other == NONE:
        strings(s, day, wanted)
        return
    one = stop
    if happens(s, day.knob[6]):
        one = s.nodes[stop].trip
        partner = s.nodes[node_at(s, other, s.nodes[one].departure)].trip
        following = s.nodes[last_stop(s, partner)].after
        time = s.nodes[one].departure
        if s.nodes[following].kind == END:
            if time > s.nodes[following].arrival and s.nodes[one].kind == RELOAD:
                one, partner = s.nodes[one].before, s.nodes[following].before
        elif s.nodes[following].departure - time < time - s.nodes[partner].departure:
            partner = following
    else:
        partner = node_at(s, other, s.nodes[stop].departure) if happens(s, 0.5) else s.nodes[other].before
    beside = partner if s.nodes[partner].kind == STOP else s.nodes[partner].after
    if _swap_after(s, day, one, partner):
        longest = max(_longest_string(s, day, wanted) // 2, 1)
        _take_out_string(s, day, stop, longest)
        if s.nodes[beside].kind == STOP:
            _take_out_string(s, day, beside, longest)


@compiled
def move_trip(s: State, day: Day, wanted: int) -> None:
    """A whole trip goes to another place in some truck's day, or trades places with the trip there."""
    stop, other = random_node(s, day, STOP), random_node(s, day, STOP)
    if stop == NONE or s.out_count > 0 or day.max_trips == 1:
        strings(s, day, wanted)
        return
    wants = day.customers[stop]
    other = node_at(s, other, wants.ready + uniform(s) * (wants.due - wants.ready))
    trip, other_trip = s.nodes[stop].trip, s.nodes[other].trip
    truck, other_truck = s.nodes[trip].truck, s.nodes[other_trip].truck
    trades = happens(s, day.knob[7])
    if trip == other_trip or not (trades or s.nodes[other_truck].trips < day.max_trips):
        strings(s, day, wanted)
        return
    if not trades:
        if happens(s, 0.5):
            other_trip = add_reload(s, day, last_stop(s, other_trip))
        else:
            scar(s, add_reload(s, day, other_trip))
    _trade_stops(s, day, trip, other_trip)
    recount_truck(s, day, truck)
    recount_truck(s, day, other_truck)
    _take_out_handovers(s, day, trip)
    _take_out_handovers(s, day, other_trip)
    drop_if_empty(s, day, trip)
    _strings_near(s, day, stop, s.out_count + 1 + below(s, int(day.knob[8])))


@compiled
def _trade_stops(s: State, day: Day, trip: int, other_trip: int) -> None:
    """The other trip may be empty."""
    first, last = s.nodes[trip].after, last_stop(s, trip)
    other_first, other_last = s.nodes[other_trip].after, last_stop(s, other_trip)
    closing, other_closing = s.nodes[last].after, s.nodes[other_last].after
    join(s, day, other_trip, first)
    join(s, day, last, other_closing)
    if other_last == other_trip:
        join(s, day, trip, closing)
    else:
        join(s, day, trip, other_first)
        join(s, day, other_last, closing)


@compiled
def _take_out_handovers(s: State, day: Day, trip: int) -> None:
    stop = s.nodes[trip].after
    while s.nodes[stop].kind == STOP:
        take_out_parcels(s, day, stop)
        scar(s, stop)
        stop = s.nodes[stop].after


@compiled
def whole_trip(s: State, day: Day, wanted: int) -> None:
    """A whole trip, and strings near it."""
    seed = random_node(s, day, STOP)
    if seed == NONE:
        return
    stop = s.nodes[s.nodes[seed].trip].after
    for _ in range(wanted):
        following = s.nodes[stop].after
        last = s.nodes[following].kind != STOP
        take_out(s, day, stop)
        if last:
            break
        stop = following
    _strings_near(s, day, seed, max(wanted, s.out_count + 1))


@compiled
def loosen(s: State, day: Day) -> None:
    """After any operator: sometimes merge trips at a scar, and free couriers whose periods hem the scars in."""
    merges, frees = happens(s, day.knob[9]), happens(s, day.knob[10])
    for number in range(s.scar_count if merges or frees else 0):
        index = s.scars[number]
        node = s.nodes[index]
        if node.kind == STOP and frees and happens(s, day.knob[11]):
            take_out_parcels(s, day, index)
        elif node.kind >= STOP and merges and s.nodes[node.trip].kind == RELOAD:
            reload = s.nodes[node.trip]
            if reload.load + s.nodes[s.nodes[reload.before].trip].load <= day.capacity:
                drop_reload(s, day, node.trip)
                s.style.splits = True
    for _ in range(below(s, int(day.knob[12])) if s.totals.couriers else 0):
        take_out(s, day, random_node(s, day, COURIER))
