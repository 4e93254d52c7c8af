"""Pricing by labelling, against plain enumeration."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from exact_cases import mostly_slow
from helpers import make_instance
from random_problems import random_case

from crowdship_cli.methods.exact.branch_and_price.column_generation import ColumnGeneration
from crowdship_cli.methods.exact.branch_and_price.master_lp import Branch
from crowdship_cli.methods.exact.model.preprocessing import build_network
from crowdship_cli.methods.exact.pricing import relaxation
from crowdship_cli.methods.exact.pricing.completion_bounds import Prices
from crowdship_cli.methods.exact.pricing.pricer import EVERY_LABEL
from crowdship_cli.methods.exact.pricing.relaxation import relax
from crowdship_cli.methods.solve import prepare
from crowdship_cli.problem.settings import Settings


def at_random_prices(problem, seed, remembered=1.0):
    """A generation whose pricer has this share of all neighbours, a master with some triples, and its prices."""
    rng, settings, customers = np.random.default_rng(seed), problem.settings, problem.customers
    unit = settings.delta + 15 * settings.distance_cost
    generation = ColumnGeneration(build_network(problem), unit)
    triples = tuple(tuple(1 + rng.choice(customers, 3, replace=False)) for _ in range(seed % 3))
    master = generation.master(Branch(allowed=generation.features.possible, trucks=(1, 1), triples=triples))
    duals = 0.3 * unit * rng.random(len(master.needs)) * (rng.random(len(master.needs)) < 0.6)
    duals[master.linear - 2] /= 10  # the price of working time
    duals[:customers] = unit * rng.uniform(0.5, 4, customers)
    known = generation.pricer.neighbours.known
    known[:, 1:] |= rng.random(known[:, 1:].shape) < remembered
    return generation, master, master.feasible_duals(duals)


def enumerated_costs(problem, relaxed, prices):
    """For each load, the least cost or 0 of any trip with no more. Trips keep the rules, and leave as cells begin."""
    settings, opens, best = problem.settings, problem.opens, np.zeros(relaxed.capacity + 1)
    edges, wait = problem.period_edges - opens, math.inf if settings.courier_wait is None else settings.courier_wait

    def cell(time):
        return max(np.searchsorted(relaxed.cell_starts, time, side="right") - 1, 0)

    def go(place, time, cost, served, loaded):
        load = relaxed.weight[served].sum()
        if load > relaxed.capacity or cost == math.inf:
            return
        if place and (back := time + problem.drive[place, 0]) <= problem.closes - opens:
            pairs = [sum(prices.triples[j] >> bit & 1 for j in served) // 2 for bit in range(len(prices.penalties))]
            home = prices.leg[place, 0] - prices.truck[cell(back + settings.reload_time)] + prices.penalties @ pairs
            best[load:] = np.minimum(best[load:], cost + home)
        left = [j for j in range(1, problem.customers + 1) if j not in served and problem.release[j] - opens <= loaded]
        for stop in left:
            if (arrival := time + problem.drive[place, stop]) > problem.due[stop] - opens:
                continue
            offers = [[None, *handovers(stop, j, arrival)] for j in left if j != stop]
            for handed in ([*filter(None, choice)] for choice in itertools.product(*offers)):
                hires = Counter(period for _, period, _ in handed)
                if max(hires.values(), default=0) >= prices.couriers.shape[1]:
                    continue
                paid = sum(prices.couriers[period, :count].sum() for period, count in hires.items())
                paid += prices.leg[place, stop] - sum(prices.parcel[stop, j] for j, *_ in handed)
                start = max(arrival + len(handed) * settings.handover_time, problem.ready[stop] - opens)
                leaves = max([start + problem.service[stop], *(moment for *_, moment in handed)])
                go(stop, leaves, cost + paid, [*served, stop, *(j for j, *_ in handed)], loaded)

    def handovers(stop, j, arrival):
        for period in range(problem.periods if prices.parcel[stop, j] > 0 else 0):
            moment = max(arrival, edges[period], problem.ready[j] - opens - problem.ride[stop, j] - wait)
            if moment <= min(edges[period + 1], problem.due[j] - opens - problem.ride[stop, j]):
                yield j, period, moment

    for start in sorted({*relaxed.cell_starts, *(problem.release - opens)}):
        go(0, start, prices.truck[cell(start)], [], start)
    return best


@pytest.mark.slow
def test_no_trip_is_cheaper_than_the_search_says_and_most_often_one_is_as_cheap(monkeypatch):
    monkeypatch.setattr(relaxation, "CELLS", 10)
    paying = met = 0
    for seed in range(100):
        problem = prepare(*random_case(seed, rules=seed % 3 == 0))
        generation, master, duals = at_random_prices(problem, seed)
        pricer = generation.pricer
        pricer.set_prices(master.prices(duals), bits=seed % 4)
        real, hair = enumerated_costs(problem, pricer.relaxation, pricer.prices), 1e-9 * generation.unit
        complete = pricer.search(EVERY_LABEL, 1)
        for offer in (complete, pricer.search(1, 1), pricer.search(EVERY_LABEL, 1, labels=5)):
            assert (offer.floors <= real + hair).all(), seed
        paying += real[-1] < 0
        met += real[-1] < 0 and complete.floors[-1] >= real[-1] - hair
    assert paying > 70
    assert met > 0.85 * paying


def wide_open(seed, capacity):
    """Nine customers within a courier's range of each other, with many periods to choose from."""
    rng = np.random.default_rng(seed)
    rows = [(*rng.uniform(-18, 18, 2), rng.integers(3, 30), due - 120, due, 8) for due in rng.uniform(120, 280, 9)]
    return prepare(make_instance((0, 0, 0, 0, 320, 0), *rows), Settings(capacity=capacity, period_length=12))


@pytest.mark.parametrize("seed", mostly_slow(range(1, 13), quick_every=6))
def test_the_tables_prune_no_trip_that_pays(seed):
    generation, master, duals = at_random_prices(wide_open(seed, 60 if seed % 4 else 9000), seed, remembered=0.6)
    pricer, costs = generation.pricer, []
    for bits, slack in ((0, 1e9), (0, None), (2, None), (4, None)):
        pricer.set_prices(master.prices(duals), bits)
        pricer.slack = slack or pricer.slack
        costs.append(pricer.search(EVERY_LABEL, 1).found)
    assert costs[0][-1] < 0
    assert costs[1:] == [pytest.approx(costs[0])] * 3


def test_the_tables_pass_over_no_wait_that_saves_more_than_their_discount(monkeypatch):
    """The best trip waits at 1 for the wage of 50, and at 2 for that of 100.

    Wages within the discount of each other at 2 make a later departure from 1 look cheaper, and the next one dearer
    again. That rise is no cost of waiting.
    """
    monkeypatch.setattr(relaxation, "CELLS", 20)
    rows = [(12, 0, 1, 0, 15, 1), (62, 0, 1, 0, 200, 1), (12, 1, 1, 0, 200, 1), (62, 1, 1, 0, 110, 1)]
    problem = prepare(make_instance((0, 0, 0, 0, 200, 0), *rows), Settings(period_length=10))
    pricer = ColumnGeneration(build_network(problem), 1.0).pricer
    leg, parcel, parcels = np.full((5, 5), np.inf), np.full((5, 5), -np.inf), np.zeros((5, 5), np.int64)
    leg[[0, 1, 1, 2], [1, 0, 2, 0]] = 0, 0, 20, 0
    parcel[[1, 2], [3, 4]], parcels[[1, 2], 0] = 200, (3, 4)
    couriers = np.full((20, 2), 500.0)
    couriers[[1, 4, 6, 7, 8, 9, 19], 0] = 53, 50, 102, 100.01, 102, 100, 1
    truck = 2.0 * (np.arange(len(pricer.relaxation.cell_starts)) < 4)
    pricer.set_prices(
        Prices(leg, parcel, parcels, truck, couriers, couriers.min(axis=0), 500.0, np.zeros(5, np.int64), np.zeros(0))
    )
    real = enumerated_costs(problem, pricer.relaxation, pricer.prices)[-1]
    assert real == 2 + 20 + 50 + 100 - 400
    assert pricer.search(EVERY_LABEL, 1).floors[-1] == pytest.approx(real)


@pytest.mark.parametrize("seed", range(6))
def test_a_trip_costs_the_same_in_the_search_and_in_the_lp(seed):
    generation, master, duals = at_random_prices(wide_open(seed, 70), seed, remembered=0.5)
    pricer = generation.pricer
    pricer.set_prices(master.prices(duals), 2)
    offer = pricer.search(EVERY_LABEL, 1000)
    generation.trip_pool.add(offer.trips)
    costs = np.unique(pricer.work.finishes["cost"].round(6))[:-1]
    assert np.unique(generation.trip_pool.reduced_costs(master, duals).round(6)) == pytest.approx(costs)
    assert len(costs) > 10
    assert not any(map(pricer.neighbours.forbid, offer.trips))


@pytest.mark.parametrize("seed", range(20))
def test_every_load_that_fits_still_fits_in_whole_units(seed):
    rng = np.random.default_rng(seed)
    demand = rng.choice([0, 1e-3, 0.1, 1, 7.3], 7) * rng.integers(1, 9, 7)
    capacity = max(demand[:4].sum(), 1e-3)
    instance = make_instance((0, 0, 0, 0, 99, 0), *[(1, 1, amount, 0, 99, 0) for amount in demand], capacity=capacity)
    relaxed = relax(build_network(prepare(instance, Settings())))
    loads = np.array(list(itertools.product((0, 1), repeat=7)))
    assert relaxed.weight.min() >= 1
    assert (loads[loads @ demand <= capacity + 1e-6] @ relaxed.weight[1:]).max() <= relaxed.capacity
