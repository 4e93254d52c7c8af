"""The price that the kernel quotes for an offer is what the offer adds to the objective.

A wrong price breaks no rule and only makes plans dearer, so no other test would notice one.
"""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest
from random_fleets import firm_case
from random_problems import random_case
from troubled_days import troubled_day

from crowdship_cli.methods.search.bridge.packed_day import PackedDay
from crowdship_cli.methods.search.bridge.reduction import Allowances, Reduction
from crowdship_cli.methods.search.bridge.scales import first_guess
from crowdship_cli.methods.search.bridge.search_state import SearchState
from crowdship_cli.methods.search.kernel import entry
from crowdship_cli.methods.search.kernel.core import layout
from crowdship_cli.methods.search.kernel.destroy.priors import PRIORS
from crowdship_cli.methods.search.kernel.repair.insertion import ANY_WAY, BY_TRUCK
from crowdship_cli.problem.building.build import build_problem
from crowdship_cli.problem.plan import Plan

OFFERS = (
    "left out",
    "courier from a depot",
    "courier from a stop",
    "in a ride",
    "in a trip",
    "own trip",
    "split",
    "new truck",
)
RULES = {
    "none": lambda day: not (day.record["timed"] or day.problem.settings.turnout == "random"),
    "release": lambda day: day.record["releases"],
    "shift": lambda day: any(kind.max_shift for kind in day.problem.truck_types),
    "hourly cost": lambda day: any(kind.hourly_cost for kind in day.problem.truck_types),
    "handover time": lambda day: day.problem.settings.handover_time,
    "courier's wait": lambda day: day.problem.settings.courier_wait is not None,
    "courier's distance": lambda day: day.problem.settings.courier_distance_cost,
    "random turnout": lambda day: day.problem.settings.turnout == "random",
    "types": lambda day: day.is_mixed,
    "depots": lambda day: len(day.problem.depots) > 1,
    "skills": lambda day: day.record["restricted"],
    "volume": lambda day: day.record["volumes"] and day.problem.settings.truck_volume,
    "returns": lambda day: day.record["returns"],
    "break": lambda day: day.types["break_length"].any(),
    "margin": lambda day: day.record["margin"],
}


class Quote(NamedTuple):
    seed: int
    price: float
    change: float


def objective(state):
    totals = state["totals"]
    cost = max(totals["fixed"], state["paid_fixed"]) + sum(totals[part] for part in ("travel", "wages", "drivers"))
    penalties = sum(state[name]["price"] * totals[name] for name in ("lateness", "overload"))
    return float(cost + penalties + totals["unserved_cost"] * (1 + state["unserved_bias"]))


def offer_taken(state, customer):
    way, nodes = state["choice"]["way"], state["nodes"]
    if way == layout.BY_COURIER:
        return "courier from a stop" if state["choice"]["pickup"]["place"] else "courier from a depot"
    if way in (layout.THEN_RELOAD, layout.AFTER_RELOAD):
        return (
            "split"
            if layout.STOP in nodes["kind"][[nodes["before"][customer], nodes["after"][customer]]]
            else "own trip"
        )
    return {
        layout.LEFT_OUT: "left out",
        layout.IN_RIDE: "in a ride",
        layout.IN_TRIP: "in a trip",
        layout.NEW_TRUCK: "new truck",
    }[way]


def quotes_of(day, seed):
    """Take customers out and insert them again. Offers are overlooked at random, so that dear ones are taken too."""
    rng, customers = np.random.default_rng(seed), day.problem.customers
    search = SearchState(day, np.random.SeedSequence(seed), PRIORS)
    state, scales = search.state, first_guess(day.problem)
    search.load(day.problem.start or Plan())
    search.set_penalties(scales, hard=True)
    search.fit_fleet()
    search.set_penalties(scales, hard=False)
    state["unserved_bias"], style = 0.5, state["style"]
    style["prunes"] = style["serves_all"] = False
    for step in range(120):
        if step % 6 == 0:
            search.run(entry.RETURN_TO_BEST)
            state["paid_fixed"] = state["totals"]["fixed"] * rng.choice([0, 1.5])
        search.run(entry.TAKE_OUT, rng.integers(1, customers + 1))
        for customer in state["out"][: state["out_count"]].tolist():
            required = day.record["customers"][customer]["unserved_cost"] == np.inf
            style["blink"], style["forced_way"] = rng.choice([0, 0.6]), BY_TRUCK if required and step % 2 else ANY_WAY
            before = objective(state)
            search.run(entry.INSERT, customer)
            price, change = state["choice"]["cost"], objective(state) - before
            if price < np.inf:  # or else it is the last resort, which has no price
                yield offer_taken(state, customer), Quote(seed, price / scales.money, change / scales.money)


@cache
def all_quotes():
    quotes = defaultdict(list)
    for seed in range(300):
        case = firm_case(seed, 14, rides=seed % 3 > 0) if seed >= 100 else random_case(seed, 14, rules=seed % 6 > 0)
        day = PackedDay(build_problem(*case))
        rules = [name for name, applies in RULES.items() if applies(day)]
        for offer, quote in quotes_of(day, seed):
            for rule in rules:
                quotes[offer, rule].append(quote)
    return quotes


@pytest.mark.parametrize("rule", RULES)
def test_each_offer_costs_what_was_quoted(rule):
    for offer in OFFERS:
        quotes = all_quotes()[offer, rule]
        assert len(quotes) >= 20, offer
        assert [quote for quote in quotes if abs(quote.price - quote.change) > 1e-6] == [], offer


@pytest.mark.slow
def test_so_does_each_offer_for_the_rest_of_a_day_with_trouble():
    quotes, aboard = [], 0
    for seed in range(24):
        for problem in (step.after.problem for step in troubled_day(seed, 12, iterations=300, steps=2)):
            if (reduction := Reduction(problem, Allowances())).orders:
                rest = reduction.rest_of_day(problem.departed.carried_on(problem.start))
                aboard += np.count_nonzero(rest.anchor) - len(rest.anchors)
                quotes += [quote for _, quote in quotes_of(PackedDay(rest), seed)]
    assert aboard >= 20
    assert [quote for quote in quotes if abs(quote.price - quote.change) > 1e-6] == []
