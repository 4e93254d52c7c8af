"""Builds a problem's depots and its types of truck."""

import math

from .. import horizon
from ..errors import InputError
from ..fleet import TRUCK_SETTINGS, Depot, FleetError, FleetRow, TruckType, truck_type
from ..instance import Floats, Instance
from ..settings import Settings


def depots_of(instance: Instance, places: list[int], ready: Floats, due: Floats) -> tuple[Depot, ...]:
    return tuple(
        Depot(place=place, label=instance.labels[row], opens=float(ready[place]), closes=float(due[place]))
        for place, row in zip(places, instance.depot_rows, strict=True)
    )


def default_fleet(instance: Instance) -> tuple[FleetRow, ...]:
    """One type at each depot, named after it if there are several."""
    labels = [instance.labels[row] for row in instance.depot_rows]
    return tuple(FleetRow(name=label, depot=label) for label in labels) if labels[1:] else (FleetRow(name="truck"),)


def truck_types_of(instance: Instance, settings: Settings, depots: tuple[Depot, ...]) -> tuple[TruckType, ...]:
    assert not isinstance(settings.fleet, str)
    opens, closes = min(depot.opens for depot in depots), max(depot.closes for depot in depots)

    def when(minutes: float) -> float:
        """On a night shift, an early time of day means the one after midnight."""
        if instance.clock_times and 0 < minutes <= 24 < opens and closes <= horizon.MINUTES_IN_A_DAY:
            raise ValueError(f"{minutes:g} would be minutes after midnight; write a time of day with a colon")
        later = minutes + horizon.MINUTES_IN_A_DAY
        overnight = instance.clock_times and horizon.MINUTES_IN_A_DAY < closes < math.inf
        after_midnight = overnight and minutes < opens and later - closes < opens - minutes
        return instance.elapsed_minutes(later if after_midnight else minutes)

    types: dict[str, TruckType] = {}
    for number, row in enumerate(settings.fleet or default_fleet(instance)):
        named = (row.depot or depots[0].label).casefold()
        try:
            if row.name in types:
                raise ValueError("an earlier row has this name")
            depot = next((depot for depot in depots if depot.label.strip().casefold() == named.strip()), None)
            if depot is None:
                raise ValueError(
                    f"no depot is called {row.depot}; the orders have {', '.join(d.label for d in depots)}"
                )
            types[row.name] = truck_type(row, settings.model_dump(include=set(TRUCK_SETTINGS)), depot, when)
        except ValueError as error:
            raise FleetError(number, row.name, str(error)) if settings.fleet else InputError(str(error)) from None
    return tuple(types.values())
