"""What a run's plan would really cost where couriers come at random, whichever turnout it was made for."""

import math
from dataclasses import dataclass

from ...checker.timetable import Hiring
from ...crowd.turnout import expected_bills
from ...problem.errors import InputError
from ...problem.settings import SettingError, Settings
from ..store.records import Record


@dataclass(frozen=True)
class ExpectedCost:
    """A plan's cost, parted into what is certain and what depends on who comes."""

    certain_cost: float
    hirings: list[Hiring]
    settings: Settings

    def expected(self, delta_factor: float = 1.0) -> tuple[float, float]:
        """The cost and the stranded parcels at the plan's own wages, if δ is really that multiple of the setting."""
        bills, stranded = expected_bills(self.hirings, self.settings, delta_factor)
        return self.certain_cost + float(bills.sum()), float(stranded.sum())


def expected_cost_of(record: Record, settings: Settings) -> ExpectedCost | None:
    """A run's cost under random turnout. It is None without a plan, or without a backup cost for a stranded parcel."""
    if record.outcome.cost is None or settings.backup_cost is None:
        return None
    hirings = _hirings(record)
    if settings.supply_curve:
        settings = _with_curve(record, settings)
    if settings.turnout == "random":
        promised = float(expected_bills(hirings, settings)[0].sum())
    else:
        promised = sum(hiring.couriers * hiring.wage for hiring in hirings)
    return ExpectedCost(record.outcome.cost - promised, hirings, settings)


def offers_text(record: Record) -> str:
    """Each period's parcels, wage and pool, as runs.csv has them."""
    offers = (f"{offer['couriers']:.0f}:{offer['wage']:.10g}:{offer['pool']:.10g}" for offer in record.wages)
    return " ".join(offers) or record.settings.get("offers", "")


def curve_text(record: Record) -> str:
    """The rows of a run's supply curve, as runs.csv has them, so that a report needs no file of inputs."""
    curve = record.settings.get("supply_curve")
    rows = (f"{wage!r}:{share!r}" for wage, share in curve) if isinstance(curve, list) else ()
    return " ".join(rows) or record.settings.get("curve_rows", "")


def _with_curve(record: Record, settings: Settings) -> Settings:
    try:
        return settings.overlay({"supply_curve": [row.split(":") for row in curve_text(record).split()]})
    except SettingError as error:
        raise InputError(f"runs.csv: run {record.run.id}: curve_rows: {error.cause}") from None


def _hirings(record: Record) -> list[Hiring]:
    text = offers_text(record)
    try:
        offers = [offer.split(":") for offer in text.split()]
        hirings = [Hiring(0, 0, 0, float(pool), int(parcels), float(wage)) for parcels, wage, pool in offers]
        in_range = all(own.couriers > 0 and 0 <= own.wage < math.inf and 0 <= own.pool < math.inf for own in hirings)
        if in_range and sum(hiring.couriers for hiring in hirings) == record.outcome.couriers:
            return hirings
    except ValueError:
        pass
    form = "must be like `2:48.5:10 1:35:10`, with as many parcels as the run has couriers"
    raise InputError(f"runs.csv: run {record.run.id}: offers: {form} (got {text[:60]!r})")
