"""When to price heuristically and when exactly. Beam searches find trips; only a complete one gives a good bound."""

import math
from dataclasses import dataclass

import numpy as np

from ....problem.instance import Floats
from ..pricing.pricer import EVERY_LABEL, PricedTrips, Pricer
from .master_lp import Master
from .trip_pool import TripPool

_LIGHT, _HEAVY, _VERY_HEAVY, MOST_LABELS = 100_000, 500_000, 1_500_000, 20_000_000
"""Numbers of labels by which a complete search is judged. A million take about a second."""
_QUICK_BITS, _THOROUGH_BITS = 2, 4
_CEILING = 0.03
"""Trips that miss paying by this share of a customer's price are kept too, since they are likely to pay next."""


@dataclass(frozen=True, kw_only=True)
class PricingResult:
    duals: Floats
    saving: float
    """The most that any plan's trips save at these prices."""
    estimate: float
    """The bound if the searches have missed no trip."""
    complete: bool


class PricingStrategy:
    """Chooses the widths of the searches at one set of duals, and pools every trip that they find."""

    def __init__(self, pricer: Pricer, trip_pool: TripPool, unit: float) -> None:
        self.pricer, self.trip_pool, self.unit, network = pricer, trip_pool, unit, trip_pool.shared.network
        self.customers, self.loads = network.problem.customers, network.problem.demand.sum() / network.capacity
        self.long_trips = not pricer.relaxation.capacity
        self.labels = 0
        """How many labels the latest complete search made."""

    @property
    def heavy(self) -> bool:
        return self.labels > _HEAVY

    def price(self, master: Master, duals: Floats, hope: float, near: bool) -> PricingResult:
        """Search ever more widely while the bound could still pass `hope`. `near` says that it is likely to."""
        pricer, long_trips = self.pricer, self.long_trips
        likely_trips = math.ceil(self.loads) if long_trips else self.customers
        widths = [4] if long_trips else [1, 4] if self.labels > _VERY_HEAVY else [1]
        widths = [] if near and self.labels < _LIGHT and not long_trips else widths
        remembers = pricer.neighbours.known.sum() > self.customers + 1
        pricer.set_prices(master.prices(duals), _QUICK_BITS if remembers else 0)
        floors, found = pricer.floors, np.zeros(len(pricer.floors))
        for width in (*widths, EVERY_LABEL):
            if width == EVERY_LABEL and self.heavy:
                pricer.set_prices(master.prices(duals), _THOROUGH_BITS if remembers else 0)
            priced = self._search(width, found[-1])
            floors = np.maximum(floors, priced.floors)
            found = floors if width == EVERY_LABEL else np.minimum(found, priced.found)
            estimate = master.bound(duals, pricer.saving(found, likely_trips))
            saving = pricer.saving(floors, self.customers)
            if estimate <= max(hope, master.bound(duals, saving)):
                break
        if long_trips and width == EVERY_LABEL and estimate > hope:
            duals, saving = self._until_no_trip_pays(master, duals, saving, priced)
        return PricingResult(duals=duals, saving=saving, estimate=estimate, complete=width == EVERY_LABEL)

    def _search(self, width: int, cheapest: float) -> PricedTrips:
        """Search once. A heavy search looks only for trips that come near the best, which takes far fewer labels."""
        narrowly = width == EVERY_LABEL and self.heavy
        cutoff, cutoff_share = (cheapest / 2, 0.5) if narrowly and not self.long_trips else (_CEILING * self.unit, 0.2)
        priced = self.pricer.search(width, 4 * self.customers, cutoff, cutoff_share, MOST_LABELS)
        self.trip_pool.add(priced.trips)
        self.labels = priced.labels if width == EVERY_LABEL else self.labels
        return priced

    def _until_no_trip_pays(
        self, master: Master, duals: Floats, saving: float, priced: PricedTrips
    ) -> tuple[Floats, float]:
        """Lower all customers' prices alike. Where loads do not count, a plan might have a trip for each customer."""
        best = duals, saving
        for _ in range(4):
            if not priced.trips or priced.found[-1] >= 0:
                break
            served = len(priced.trips[0].stops) + len(priced.trips[0].hires)
            duals = duals + 1.3 * priced.found[-1] / served * (np.arange(len(duals)) < self.customers)
            self.pricer.set_prices(master.prices(duals), _THOROUGH_BITS if self.heavy else _QUICK_BITS)
            priced = self._search(EVERY_LABEL, 0.0)
            lowered = duals, self.pricer.saving(priced.floors, self.customers)
            best = max(best, lowered, key=lambda prices: master.bound(*prices))
        return best
