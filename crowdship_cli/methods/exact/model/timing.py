"""Constraints on when things happen. Each big M is the least that the windows allow."""

from pyomo.environ import ConcreteModel

from .network import Network, where
from .routing import Rows, left_out, link, links


def drive_between_stops(model: ConcreteModel, network: Network) -> Rows:
    """Eqs. 9 and 10: a truck arrives no sooner than it can drive from its last stop, directly or by the depot."""
    drive = network.problem.drive
    for i, j in links(network):
        overlap = network.latest_departure[i] - network.earliest_arrival[j]
        direct, by_depot = max(overlap + drive[i, j], 0), max(overlap + network.reload_minutes[i, j], 0)
        if direct or by_depot:
            leg, reload = link(model, i, j)
            yield (i, j), model.departure[i] - model.arrival[j] + direct * leg + by_depot * reload <= overlap


def arrive_no_earlier(model: ConcreteModel, network: Network) -> Rows:
    """Eq. 9, lifted: a truck arrives no sooner than it can from the depot, or from the window of the stop before."""
    for j in where(network.stops):
        lead = network.earliest_departure - network.earliest_arrival[j]
        direct, by_depot = lead + network.problem.drive[:, j], lead + network.reload_minutes[:, j]
        delay = sum(direct[i] * model.leg[i, j] for i in where(network.legs[:, j] & (direct > 0)))
        delay += sum(by_depot[i] * model.reload[i, j] for i in where(network.reloads[:, j] & (by_depot > 0)))
        yield j, model.arrival[j] >= network.earliest_arrival[j] + delay


def leave_no_later(model: ConcreteModel, network: Network) -> Rows:
    """Eq. 16, and lifted: a truck leaves in time for the depot's closing, or for the window of its next stop."""
    for i in where(network.stops):
        lag = network.latest_departure[i] - network.latest_arrival
        direct, by_depot = lag + network.problem.drive[i], lag + network.reload_minutes[i]
        haste = sum(direct[j] * model.leg[i, j] for j in where(network.legs[i] & (direct > 0)))
        haste += sum(by_depot[j] * model.reload[i, j] for j in where(network.reloads[i] & (by_depot > 0)))
        yield i, model.departure[i] <= network.latest_departure[i] - haste


def serve_before_leaving(model: ConcreteModel, network: Network) -> Rows:
    """Eqs. 13 and 14. The wait for a window to open is in the departure's lower bound."""
    problem = network.problem
    for i in where(network.stops):
        handing_over = problem.settings.handover_time * sum(model.pickup[i, j] for j in where(network.pickups[i]))
        yield i, model.departure[i] >= model.arrival[i] + problem.service[i] + handing_over


def hand_over_in_period(model: ConcreteModel, network: Network) -> Rows:
    """Eqs. 11, 22 and 23: a parcel changes hands within its courier's period, both ends included."""
    for j in model.handover:
        first, last = handover_span(network, j)
        periods, no_courier = where(network.hires[j]), model.stop[j] + left_out(model, j)
        begins = sum(max(network.period_starts[t], first) * model.hire[j, t] for t in periods)
        ends = sum(min(network.period_ends[t], last) * model.hire[j, t] for t in periods)
        yield (j, "begins"), model.handover[j] >= begins + first * no_courier
        yield (j, "ends"), model.handover[j] <= ends + last * no_courier


def hand_over_at_truck(model: ConcreteModel, network: Network) -> Rows:
    """Eqs. 12, 22 and 23: a parcel changes hands while the truck is at the pickup."""
    spans = {j: handover_span(network, j) for j in model.handover}
    for i, j in model.pickup:
        (first, last), elsewhere = spans[j], 1 - model.pickup[i, j]
        if i and (too_soon := network.latest_arrival[i] - first) > 0:
            yield (i, j, "arrived"), model.arrival[i] <= model.handover[j] + too_soon * elsewhere
        if i and (too_late := last - network.earliest_departure[i]) > 0:
            yield (i, j, "not_left"), model.handover[j] <= model.departure[i] + too_late * elsewhere


def ride_in_time(model: ConcreteModel, network: Network) -> Rows:
    """Eqs. 11, 12 and 15: a courier arrives before the window closes."""
    for j in model.handover:
        last = handover_span(network, j)[1]
        haste = last - network.last_handover[:, j]
        pickups = where(network.pickups[:, j] & (haste > 0))
        yield j, model.handover[j] <= last - sum(haste[i] * model.pickup[i, j] for i in pickups)


def set_out_no_sooner(model: ConcreteModel, network: Network) -> Rows:
    """Not in the paper: a courier takes a parcel once it is released, and would not wait too long at the door."""
    for j in model.handover:
        first = handover_span(network, j)[0]
        delay = network.first_handover[:, j] - first
        pickups = where(network.pickups[:, j] & (delay > 0))
        yield j, model.handover[j] >= first + sum(delay[i] * model.pickup[i, j] for i in pickups)


def enough_working_time(model: ConcreteModel, network: Network) -> Rows:
    """A valid inequality: driving, serving, handing over and reloading fit into the shifts of the trucks."""
    problem = network.problem
    work = (
        sum(problem.drive[leg] * model.leg[leg] for leg in model.leg)
        + sum(network.reload_minutes[reload] * model.reload[reload] for reload in model.reload)
        + sum(problem.service[i] * model.stop[i] for i in model.stop)
        + sum(problem.settings.handover_time * model.pickup[i, j] for i, j in model.pickup if i)
    )
    yield "longest", work <= network.longest_shift * model.trucks
    if model.shift:
        yield "worked", work <= sum(model.shift.values())


def handover_span(network: Network, customer: int) -> tuple[float, float]:
    """The first and last moment at which a courier might take this customer's parcel."""
    pickups, periods = network.pickups[:, customer], where(network.hires[customer])
    first = max(network.first_handover[pickups, customer].min(), network.period_starts[periods[0]])
    last = min(network.last_handover[pickups, customer].max(), network.period_ends[periods[-1]])
    return float(first), float(max(first, last))
