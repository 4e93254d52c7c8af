"""What the user should hear about settings: defaults that may surprise, and values without effect."""

import numpy as np

from ..fleet import TruckType
from ..instance import Instance
from ..problem import DEFAULT_CAPACITY, DEFAULT_PERIOD_LENGTH
from ..settings import Settings


def common_service(instance: Instance, customers: int | None) -> float:
    """The service time, if all customers who are known before the day begins have the same; else 0."""
    service = instance.service[1:][: customers or instance.customers]
    if instance.known is not None:
        service = service[instance.known[1:][: len(service)] <= instance.ready[instance.depot_rows].min()]
    return float(service[0]) if len(service) and np.all(service == service[0]) else 0.0


def setting_notices(instance: Instance, settings: Settings) -> list[str]:
    """Defaults that the user may not expect, and settings that have no effect on this instance."""
    notices = []
    default = Settings()
    fleet = settings.fleet if isinstance(settings.fleet, tuple) else instance.fleet or ()
    if settings.capacity is None and instance.capacity is None and not (fleet and all(row.capacity for row in fleet)):
        notices.append(f"The file gives no capacity, so it is taken as {DEFAULT_CAPACITY:g}; --capacity sets it.")
    if any(instance.skills or ()) and not (fleet or settings.fleet_cells):
        notices.append("The orders' skills bind nobody, since no --fleet says which trucks have them.")
    limits_volume = settings.truck_volume or settings.courier_volume is not None or any(r.truck_volume for r in fleet)
    if (instance.volume is not None and instance.volume.any()) != bool(limits_volume):
        unlimited = "The orders' volume is not limited; --truck-volume sets a limit."
        notices.append("The orders have no volume, so its limits have no effect." if limits_volume else unlimited)
    if settings.break_window and not (settings.break_length or any(row.break_length for row in fleet)):
        notices.append("--break-window has no effect without --break-length.")
    if settings.parcel_pay and settings.courier_parcels == 1:
        notices.append("--parcel-pay has no effect unless --courier-parcels is above 1.")
    spread = (settings.supply_total, settings.supply_shape)
    if settings.sigma is None and spread != (default.supply_total, default.supply_shape):
        notices.append("--supply-total and --supply-shape have no effect without --sigma.")
    if settings.turnout == "exact" and (settings.backup_cost is not None or settings.pool_spread):
        notices.append("--backup-cost and --pool-spread have no effect without --turnout random.")
    if settings.curve and settings.delta != default.delta:
        notices.append("--delta has no effect, since the supply curve takes the place of its formula.")
    if (shift := settings.max_shift) and shift <= 24:
        notices.append(
            f"--max-shift is in minutes, so a shift lasts {shift:g} minutes; {shift:g} hours are {60 * shift:g}."
        )
    if instance.distances is not None and settings.detour_factor != default.detour_factor:
        notices.append("--detour-factor has no effect, since the distances are given.")
    if instance.travel_times is not None and settings.truck_speed != default.truck_speed and not fleet:
        notices.append("--truck-speed has no effect, since the travel times are given.")
    length = common_service(instance, settings.customers)
    one_pool = settings.sigma is None and len(settings.supply or ()) < 2
    by_default = settings.crowd and one_pool and not settings.period_length and length not in (0, DEFAULT_PERIOD_LENGTH)
    if by_default and (instance.clock_times or instance.geographic):  # in a benchmark, it is the paper's own rule
        notices.append(
            f"Every stop takes {length:g} minutes, so the periods last {length:g} minutes too, each with a pool of its "
            "own; --period-length sets them."
        )
    return notices


def break_notices(types: tuple[TruckType, ...]) -> list[str]:
    rules = [(kind, kind.break_rule) for kind in types if kind.break_rule]
    if rules and not any(rule.latest < kind.end and kind.start < rule.earliest + rule.length for kind, rule in rules):
        return ["No truck works both before and after the --break-window, so none needs a break."]
    return []
