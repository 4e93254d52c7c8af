"""The two records that compiled code works on: the `Day`, which never changes, and the `State` of one search.

Each is one block of memory, sized for the largest problem, so that passing it costs one pointer and no reference
counting. Pages that a smaller problem never touches cost nothing. The bulky parts that are used less often lie apart,
sized for the day, and a record holds their addresses.
"""

from typing import Annotated, Any

import numpy as np

from .....problem.limits import MAX_COURIER_PARCELS, MAX_CUSTOMERS, MAX_DEPOTS, MAX_PERIODS, MAX_TRUCK_TYPES

PLACES = MAX_CUSTOMERS + MAX_DEPOTS
NODES = 3 * PLACES + 2
"""Every customer on a truck of its own, with the truck's start and end."""
NEIGHBOURS, NEAR_DEPOTS = 64, 4
TYPES = MAX_TRUCK_TYPES + 1
"""The last one is a stand-in, of which no truck exists, for a customer whom no real type may serve."""
NO_TRUCK = TYPES
"""The type of a logged ride from a depot."""
MOST_OPERATORS = 32
MOST_LOGGED, MOST_PARCELS = 2**16, 2**20
INTERVALS = 20
"""The equal parts of a day, in each of which set partitioning counts trucks and couriers."""

NONE = 0
"""No node. As a pickup, a depot."""
OUT, UNSERVED, DOOR, COURIER, STOP, START, RELOAD, END = range(8)
"""What a node is. A ride is its first customer, a COURIER, and any further DOORs. From STOP on a node lies on a route,
and from START on it is a visit to a depot."""

GIVEN_UP, LEFT_OUT, BY_COURIER, IN_RIDE, IN_TRIP, THEN_RELOAD, AFTER_RELOAD, NEW_TRUCK = range(8)
"""The ways to deal with a customer."""

ON_TIME = 1e-7
"""Minutes by which rounding error may pass a limit: well within the checker's tolerance."""

INDEX, COUNT, REAL, FLAG = np.uint16, np.int64, np.float64, np.bool_


def _record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


PICKUP = _record(
    place=INDEX,
    depot=INDEX,  # if the place is NONE
    earliest=REAL,  # the first moment at which a courier may take the parcel there
    deadline=REAL,  # the last at which one can, and be in time; -inf if none can
    pay=REAL,  # for the ride, on top of the wage
)
"""A place at which a courier could take one customer's parcel, or those of a ride."""
TRUCK_TYPE = _record(
    depot=COUNT,  # its place
    count=COUNT,
    max_trips=COUNT,
    capacity=REAL,
    volume=REAL,  # volumes are scaled to the size of loads, so that one penalty serves for both
    fixed_cost=REAL,
    cost_factor=REAL,  # on a leg's distance
    time_factor=REAL,  # on a leg's time, or else on its distance
    reload_time=REAL,
    max_shift=REAL,
    minute_cost=REAL,  # for a minute of the shift
    start=REAL,
    end=REAL,  # less the margin
    break_length=REAL,
    break_by=REAL,  # the last moment at which the break may begin
    break_over=REAL,  # the first at which it can end
)
CUSTOMER = _record(  # what every insertion reads comes first, so that it shares cache lines
    demand=REAL,
    volume=REAL,
    ready=REAL,
    due=REAL,  # for a truck, and so less the margin
    service=REAL,
    release=REAL,
    unserved_cost=REAL,
    collect=REAL,
    depot_cost=REAL,  # of the drive from the depot that suits it best
    depot_time=REAL,
    depot_count=INDEX,
    pickup_count=INDEX,
    spare_type=INDEX,  # of the truck that serves it as a last resort
    out_of_reach=FLAG,
    may_ride=FLAG,
    leaves_now=FLAG,  # whether its stop must be on a trip that leaves before the next decision
    anchor=INDEX,  # in a day under way, the stop from which the truck that has its parcel goes on; or NONE
    allowed=(np.uint8, TYPES),  # whether each type of truck may carry it
    choice_of_types=REAL,  # the share of the types that may
    own_truck_cost=REAL,  # a generous price for serving this customer alone
    origin=COUNT,  # the depot that holds its goods, or -1
    due_by_courier=REAL,
    margin=REAL,
    first_handover=REAL,  # when its parcel can first go to a courier
    depots=(PICKUP, NEAR_DEPOTS),
    nearest=(INDEX, NEIGHBOURS),  # by distance and window; each of these lists starts with the customer itself
    closest=(INDEX, NEIGHBOURS),  # by distance alone
    alike=(INDEX, NEIGHBOURS),  # by window alone
    pickups=(PICKUP, NEIGHBOURS),
)
DAY = _record(
    size=COUNT,  # customers
    places=COUNT,  # customers and depots
    movable=COUNT,  # the customers that are no anchors
    neighbours=COUNT,
    periods=COUNT,
    max_trips=COUNT,  # the most that any type of truck may make
    type_count=COUNT,
    courier_parcels=COUNT,
    courier_capacity=REAL,
    courier_volume=REAL,
    courier_range=REAL,
    courier_wait=REAL,
    courier_distance_cost=REAL,
    parcel_pay=REAL,
    ride_factor=REAL,  # a courier's minutes for each unit of distance
    no_road=REAL,  # a leg whose time is at least this does not exist
    margin=REAL,  # the greatest of any stop
    handover_time=REAL,
    opens=REAL,
    closes=REAL,
    period_length=REAL,
    periods_per_minute=REAL,
    intervals_per_minute=REAL,
    next_decision=REAL,  # infinite, unless some stop `leaves_now`
    lowest_price=REAL,  # of any courier
    metric=FLAG,  # whether a detour is never a short cut
    releases=FLAG,  # whether some parcel is not ready when the depot opens
    shifts=FLAG,  # whether shifts are limited or paid, or have breaks
    timed=FLAG,  # whether either holds, or handovers take time
    volumes=FLAG,  # whether any order has a volume
    returns=FLAG,  # whether anything is collected
    restricted=FLAG,  # whether some type of truck may not carry some order
    own_times=COUNT,  # 1 if each leg's distance is followed by its time; 0 if the time follows from the distance
    outbound=COUNT,  # address of the (places, places) legs, from row to column
    inbound=COUNT,  # address of the same legs, from column to row
    prices=COUNT,  # address of the bills' increments; each period's run ends with inf
    first_price=(COUNT, MAX_PERIODS),  # where a period's run starts
    types=(TRUCK_TYPE, TYPES),
    customers=(CUSTOMER, PLACES),
)

# Nodes 1..n are the customers, and those above are visits to a depot, handed out as needed. A route is a doubly
# linked list from a START to an END. A trip is named by the START or RELOAD that opens it, and a truck by its START.
# Some fields mean one thing for a stop and another for a courier or a START, which keeps a node to 128 bytes.
NODE = _record(
    kind=INDEX,
    place=INDEX,  # of a courier who picks up at a depot, that depot
    type=INDEX,  # of the truck, for every node on a route
    before=INDEX,  # on a ride, its courier
    after=INDEX,  # on a ride, its next door or NONE
    trip=INDEX,
    truck=INDEX,  # of a node that opens a trip
    trips=INDEX,  # of a START; of a courier, the number of doors
    first_parcel=INDEX,  # of a stop: the couriers who pick up there, as a linked list
    next_parcel=INDEX,  # of a courier
    pickup=INDEX,
    period=INDEX,  # counted from 0
    provisional=FLAG,  # whether a courier's period does not bind the truck yet
    leaves_now=FLAG,  # of a node that opens a trip: whether one of its stops does
    leg_cost=REAL,  # to the node after; of a courier, the pay for the ride
    leg_time=REAL,
    departure=REAL,  # of a courier, the earliest at the pickup
    latest=REAL,  # the last arrival that makes nothing later; of a courier, the deadline; of a START, the shift
    load=REAL,  # unloaded at a stop; of a courier, the ride's; of a node that opens a trip, its load less capacity
    volume=REAL,  # in the same way
    limit=REAL,  # the last arrival that suits this stop and its handovers
    floor=REAL,  # the first departure that does; of a node that opens a trip, when all its parcels are released
    service=REAL,  # with the time for handovers
    arrival=REAL,  # of a courier, when all its parcels are released; of a START, the minutes that its shift waits
    late=REAL,  # arrival past the limit. The truck goes on as if it had been on time, so a delay is counted once
    excess=REAL,  # of a node that opens a trip: the overload that its returns add, or else below 0 its least room
)
SEGMENT = _record(busy=REAL, latest=REAL, earliest=REAL, warp=REAL)
LABEL = _record(prefix=SEGMENT, suffix=SEGMENT)
"""A route up to the departure from a node, and from the arrival there. A START's suffix includes the break."""
VISIT = _record(
    kind=INDEX,
    place=INDEX,
    reloads=FLAG,  # whether a reload follows. This, `onward` and `behind` are filled in only to place a break
    drive=REAL,  # minutes from the visit before
    service=REAL,
    limit=REAL,
    floor=REAL,
    onward=REAL,  # minutes to the visit after
    behind=SEGMENT,  # the day from that visit on
)
RIDE = _record(count=COUNT, demand=REAL, volume=REAL, release=REAL, pickup=PICKUP, doors=(INDEX, MAX_COURIER_PARCELS))
"""A ride that is being priced or hired."""
DRAFT = _record(
    after=COUNT,  # the node before its first visit, or NONE
    count=COUNT,
    minutes=REAL,  # of the drive from its last visit
    late=REAL,  # the lateness of the nodes that it replaces
    allowance=REAL,  # a price from which on it does not matter by how much the draft is too dear
    visits=(VISIT, PLACES + 3),
)
TOTALS = _record(
    fixed=REAL,
    travel=REAL,
    wages=REAL,
    drivers=REAL,  # their pay by the hour
    unserved_cost=REAL,
    overload=REAL,
    lateness=REAL,
    late_nodes=COUNT,
    trucks=COUNT,
    surplus=COUNT,  # trucks beyond the counts of their types
    trips=COUNT,
    couriers=COUNT,
    doors=COUNT,  # of all rides
    unserved=COUNT,
)
CHANGES = _record(count=COUNT, entries=(INDEX, max(NODES, MAX_PERIODS) + 1), listed=(np.uint8, max(NODES, MAX_PERIODS)))
"""The nodes, or the periods, in which two copies of a plan may differ."""

CHOICE = _record(cost=REAL, way=COUNT, node=COUNT, type=COUNT, position=COUNT, period=COUNT, pickup=PICKUP)
"""The cheapest way found so far to serve one customer."""
STYLE = _record(
    sorting=COUNT,  # the order in which the removed customers are inserted
    forced_way=COUNT,  # how the first of them must be served
    forced=COUNT,  # and how many those are
    hub=COUNT,  # a customer who is to be the first, and to go by truck; or NONE
    ride=COUNT,  # the first door of a ride that has been set aside whole; or NONE
    choosy_first=FLAG,  # whether those whom few types of truck may carry come first
    blink=REAL,  # the chance of overlooking a position, as in SISR
    splits=FLAG,  # whether a full trip may be split by a reload
    everywhere=FLAG,  # whether every trip is tried, however many there are
    prunes=FLAG,  # whether to pass over what could pay only if a detour were a short cut
    serves_all=FLAG,  # whether an order is left out only if even a truck of its own cannot serve it
    skips_by_time=FLAG,  # whether pruning also passes over the ends of a trip that are too early or too late
    lazy=FLAG,  # whether the couriers' periods are assigned only at the end
    reach=COUNT,  # for how many nodes from a change the other couriers' periods are then assigned anew
    onward=FLAG,  # and in which direction
)
"""The variant of greedy insertion that the present repair uses."""
OPERATOR = _record(prior=REAL, weight=REAL, effort=REAL, gains=REAL, chosen=COUNT, accepted=COUNT, new_best=COUNT)
PENALTY = _record(price=REAL, lowest=REAL, highest=REAL, allowed=REAL, broken=COUNT)
"""The price of a unit of lateness or overload, and in how many recent iterations there was more than is allowed."""
PAPER = _record(
    adaptive=FLAG,
    reset_on_accept=FLAG,
    finished=FLAG,
    removals=COUNT,
    inner=COUNT,
    inner_loops=COUNT,
    outer=COUNT,
    outer_loops=COUNT,
    cooling=REAL,
    end_temperature=REAL,
    scores=(REAL, 3),
)
PARCEL = _record(customer=INDEX, kind=INDEX, origin=INDEX, period=INDEX)
"""One customer of a logged trip. A COURIER has the place at which its ride begins, and its DOORs follow it."""
LOGGED_TRIP = _record(
    key=np.uint64,  # a hash of the customers and the intervals
    type=COUNT,
    size=COUNT,  # parcels
    couriers=COUNT,
    cost=REAL,  # without the couriers' wages, or the truck's fixed cost
    rank=REAL,  # with the lowest wage for each
    leaves=REAL,  # in intervals, as late as will not delay it
    free=REAL,  # when the truck could leave again
)
"""A feasible trip, or a ride with several doors from a depot, that a search has met, for the pool of trips."""
TRIP_LOG = _record(
    count=COUNT,
    parcel_count=COUNT,
    buckets=(np.int32, MOST_LOGGED),  # the latest trip for each remainder of a key
    trips=(LOGGED_TRIP, MOST_LOGGED),
    parcels=(PARCEL, MOST_PARCELS),
)

STATE = _record(
    nodes=(NODE, NODES),  # the plan being worked on. Coming first, each node lies on just two cache lines
    random=np.uint64,
    iterations=COUNT,
    type_count=COUNT,  # with the stand-in
    log_every=COUNT,  # iterations between two entries in the trip log; 0 logs nothing
    temperature=REAL,
    unserved_bias=REAL,  # the share by which the search overrates the cost of leaving an order out
    cost_sum=REAL,  # of the accepted plan, over the iterations
    paid_fixed=REAL,  # the fixed cost that counts even if fewer trucks are used
    most_trucks=COUNT,
    spare_truck_price=REAL,  # of a truck beyond that or beyond its type's count, which is the last resort
    node_count=COUNT,  # no node from here on was ever used
    totals=TOTALS,
    accepted_totals=TOTALS,
    best_totals=TOTALS,
    best_cost=REAL,
    lateness=PENALTY,
    overload=PENALTY,
    choice=CHOICE,
    style=STYLE,
    paper=PAPER,
    operator_count=COUNT,
    total_weight=REAL,
    penalty_rate=REAL,  # how quickly the penalties adapt
    operators=(OPERATOR, MOST_OPERATORS),
    stamp=COUNT,
    out_count=COUNT,
    dirty_count=COUNT,
    candidate_count=COUNT,
    out=(INDEX, PLACES),  # customers taken out in this iteration
    queue_count=COUNT,
    queue=(INDEX, PLACES),  # customers in the order of their keys
    keys=(REAL, PLACES),
    provisional_count=COUNT,
    provisional=(INDEX, 2 * PLACES),  # couriers whose periods do not bind their trucks yet
    dirty=(INDEX, 4 * NODES),  # nodes beside a change, whose times are stale until `update_dirty`
    candidates=(INDEX, NODES),
    bounds=(REAL, NODES),  # the least that each candidate can cost
    shortlist=(INDEX, NODES),  # positions in `candidates`
    seen=(COUNT, NODES),  # equal to `stamp` for the trips that were met in the present walk
    hired=(INDEX, MAX_PERIODS),
    price=(REAL, MAX_PERIODS),  # of one more courier
    accepted_hired=(INDEX, MAX_PERIODS),
    periods_since_accepted=CHANGES,
    since_accepted=CHANGES,
    since_best=CHANGES,
    used=(INDEX, TYPES),  # trucks of each type
    most_used=(INDEX, TYPES),  # and how many there may be
    accepted_used=(INDEX, TYPES),
    best_used=(INDEX, TYPES),
    ride=RIDE,
    trip_log=COUNT,  # address of a TRIP_LOG, while `log_every` is set
    labels=COUNT,  # address of a LABEL for each node
    accepted=COUNT,  # address of the nodes of the last plan that annealing accepted
    best=COUNT,  # address of those of the cheapest feasible plan
    draft=DRAFT,
    labelled=(np.uint8, NODES),  # for each START, whether its route's labels are up to date
)
NODE_ARRAY, LABEL_ARRAY = _record(at=(NODE, NODES)), _record(at=(LABEL, NODES))

Day = Annotated[Any, DAY]
State = Annotated[Any, STATE]
Node = Annotated[Any, NODE]
TruckType = Annotated[Any, TRUCK_TYPE]
Pickup = Annotated[Any, PICKUP]
StoredSegment = Annotated[Any, SEGMENT]
Changes = Annotated[Any, CHANGES]
Penalty = Annotated[Any, PENALTY]
Days = Annotated[Any, DAY, "array"]
States = Annotated[Any, STATE, "array"]
