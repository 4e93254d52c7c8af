"""The destroy operator that takes out strings: stops in a row (Christiaens and Vanden Berghe's SISR, 2020)."""

from ..core.jit import compiled
from ..core.layout import NONE, STOP, UNSERVED, Day, State
from ..core.rng import below, happens
from .removal import next_stop, previous_stop, random_node, take_out

_LONGEST = 20
_SPARES_MIDDLE, _CROSSES_RELOADS = 0.5, 0.25
_FEW_LEFT_OUT, _RETRIES = 0.03, 0.3


@compiled
def longest_string(s: State, day: Day, wanted: int) -> int:
    """The most stops in a string: enough for `wanted` customers with their couriers, but at most two average trips."""
    stops = day.size - s.totals.doors - s.totals.unserved
    return max(
        min(_LONGEST, wanted * stops // max(day.size - s.totals.unserved, 1), 2 * stops // max(s.totals.trips, 1)), 1
    )


@compiled
def take_out_string(s: State, day: Day, stop: int, longest: int) -> None:
    """Take out a string around a stop. It may run across a reload, and may spare a few stops in its middle."""
    if s.nodes[stop].kind != STOP and day.restricted:  # it came out already, as a misfit
        return
    length = 1 + below(s, longest)
    spared = 1 + below(s, 3) if length > 1 and happens(s, _SPARES_MIDDLE) else 0
    crosses = happens(s, _CROSSES_RELOADS)
    for _ in range(below(s, length + spared)):
        previous = previous_stop(s, stop)
        if previous == NONE or not (crosses or s.nodes[previous].trip == s.nodes[stop].trip):
            break
        stop = previous
    gap = 1 + below(s, length - 1)
    for position in range(length + spared):
        following = next_stop(s, stop)
        ends = following == NONE or not (crosses or s.nodes[following].trip == s.nodes[stop].trip)
        if not gap <= position < gap + spared:
            take_out(s, day, stop)
        if ends:
            break
        stop = following


@compiled
def strings(s: State, day: Day, wanted: int) -> None:
    """Ruin near a random customer. Where only a few are left out, that is often one of those."""
    seed = NONE
    if 0 < s.totals.unserved < _FEW_LEFT_OUT * day.size and happens(s, _RETRIES):
        seed = random_node(s, day, UNSERVED)
    strings_near(s, day, 1 + below(s, day.size) if seed == NONE or day.customers[seed].out_of_reach else seed, wanted)


@compiled
def strings_near(s: State, day: Day, customer: int, wanted: int) -> None:
    """Near a customer, take out one string from each trip, and the customers whom no truck serves."""
    s.stamp += 1
    seed, longest = day.customers[customer], longest_string(s, day, wanted)
    for rank in range(day.neighbours):
        if s.out_count >= wanted:
            break
        node = s.nodes[seed.nearest[rank]]
        if node.kind < STOP:
            take_out(s, day, seed.nearest[rank])
        elif node.kind == STOP and s.seen[node.trip] != s.stamp:
            s.seen[node.trip] = s.stamp
            take_out_string(s, day, seed.nearest[rank], longest)
