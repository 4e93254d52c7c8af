"""How hard to search at one set of prices. Narrow searches find trips; only a complete one gives a good bound."""

import math
from dataclasses import dataclass

import numpy as np

from ....problem.instance import Floats
from ..trips.pricing import EVERY_LABEL, Offer, Pricer
from .master import Master
from .pool import Pool

_LIGHT, _HEAVY, _VERY_HEAVY, MOST_LABELS = 100_000, 500_000, 1_500_000, 20_000_000
"""Labels in a complete search. A million take about a second."""
_QUICK_BITS, _THOROUGH_BITS = 2, 4
_CEILING = 0.03
"""Trips that miss paying by this share of a customer's price are kept too, since they are likely to pay next."""


@dataclass(frozen=True, kw_only=True)
class Probe:
    duals: Floats
    saving: float
    """The most that any plan's trips save at these prices."""
    guess: float
    """The bound if the searches have missed no trip."""
    complete: bool


class Prober:
    """Puts all the trips that it finds in the pool."""

    def __init__(self, pricer: Pricer, pool: Pool, unit: float) -> None:
        self.pricer, self.pool, self.unit, network = pricer, pool, unit, pool.frame.network
        self.customers, self.loads = network.problem.customers, network.problem.demand.sum() / network.capacity
        self.long_trips = not pricer.relaxation.capacity
        self.labels = 0
        """How many the latest complete search made."""

    @property
    def heavy(self) -> bool:
        return self.labels > _HEAVY

    def probe(self, master: Master, duals: Floats, hope: float, near: bool) -> Probe:
        """Search ever more widely while the bound could still pass the hope. `near` says that it is likely to."""
        pricer, long_trips = self.pricer, self.long_trips
        likely_trips = math.ceil(self.loads) if long_trips else self.customers
        widths = (
            [4] if long_trips else [1, 4] if self.labels > _VERY_HEAVY else [] if near and self.labels < _LIGHT else [1]
        )
        remembers = pricer.neighbours.known.sum() > self.customers + 1
        pricer.set_prices(master.prices(duals), _QUICK_BITS if remembers else 0)
        floors, found = pricer.floors, np.zeros(len(pricer.floors))
        for width in (*widths, EVERY_LABEL):
            if width == EVERY_LABEL and self.heavy:
                pricer.set_prices(master.prices(duals), _THOROUGH_BITS if remembers else 0)
            offer = self._search(width, found[-1])
            floors = np.maximum(floors, offer.floors)
            found = floors if width == EVERY_LABEL else np.minimum(found, offer.found)
            guess, saving = (
                master.bound(duals, pricer.saving(found, likely_trips)),
                pricer.saving(floors, self.customers),
            )
            if guess <= max(hope, master.bound(duals, saving)):
                break
        if long_trips and width == EVERY_LABEL and guess > hope:
            duals, saving = self._until_no_trip_pays(master, duals, saving, offer)
        return Probe(duals=duals, saving=saving, guess=guess, complete=width == EVERY_LABEL)

    def _search(self, width: int, cheapest: float) -> Offer:
        """A heavy search looks only for trips that come near the best, which takes far fewer labels."""
        narrowly = width == EVERY_LABEL and self.heavy
        cutoff, keenness = (cheapest / 2, 0.5) if narrowly and not self.long_trips else (_CEILING * self.unit, 0.2)
        offer = self.pricer.search(width, 4 * self.customers, cutoff, keenness, MOST_LABELS)
        self.pool.add(offer.tours)
        self.labels = offer.labels if width == EVERY_LABEL else self.labels
        return offer

    def _until_no_trip_pays(self, master: Master, duals: Floats, saving: float, offer: Offer) -> tuple[Floats, float]:
        """Lower all customers' prices alike. Where loads do not count, a plan might have a trip for each customer."""
        best = duals, saving
        for _ in range(4):
            if not offer.tours or offer.found[-1] >= 0:
                break
            served = len(offer.tours[0].stops) + len(offer.tours[0].hires)
            duals = duals + 1.3 * offer.found[-1] / served * (np.arange(len(duals)) < self.customers)
            self.pricer.set_prices(master.prices(duals), _THOROUGH_BITS if self.heavy else _QUICK_BITS)
            offer = self._search(EVERY_LABEL, 0.0)
            lowered = duals, self.pricer.saving(offer.floors, self.customers)
            best = max(best, lowered, key=lambda prices: master.bound(*prices))
        return best
