"""The choice of the number of trucks."""

import errno
import math
import mmap
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import make_instance

from crowdship_cli import InputError, solve
from crowdship_cli.methods.search import fleet_size
from crowdship_cli.methods.search.bridge.scales import Scales
from crowdship_cli.methods.search.fleet_size import Standings, is_worth_racing, sizes_around


def sizes(trucks, price, running_cost, most=100):
    day = SimpleNamespace(fewest_trucks=1, most_trucks=most, dearest_truck=price, is_mixed=False)
    day.fixed_cost = lambda mix: price * mix[0]
    search = SimpleNamespace(day=day, fleet=min(trucks, most), mix=(trucks,), running_costs=(running_cost, 0, 0))
    return is_worth_racing(search, Scales(money=100, minutes=1, load=1)) and sizes_around(search)


def standings(scores, step=1):
    table = Standings(range(1, 100, step))
    for size, score in scores.items():
        table.record(size, score)
    return table


def test_a_small_fleet_is_raced_truck_by_truck_and_a_large_one_in_steps():
    assert sizes(3, 500, 5_000, most=6) == range(1, 7)
    assert sizes(62, 500, 300_000) == range(2, 101, 5)
    assert sizes(62, 500, 300_000, most=58)[-1] == 58


@pytest.mark.parametrize(("price", "running_cost"), [(0, 0), (40, 1_000), (500, 300_000)])
def test_there_is_no_race_where_trucks_hardly_count(price, running_cost):
    assert not sizes(3, price, running_cost)


def test_a_smaller_fleet_may_trail_by_more_but_less_so_later():
    table = standings({2: 1_050, 3: 1_000, 4: 1_050})
    assert table.rivals(0.0) == [3, 2]
    assert table.rivals(1.0) == [3]


def test_a_larger_fleet_stays_in_within_the_noise():
    assert standings({2: 1_200, 3: 1_000, 4: 1_015}).rivals(0.0) == [3, 4]


def test_an_untried_neighbour_is_a_rival_if_it_is_allowed():
    assert standings({6: 1_000}, step=5).rivals(1.0) == [6, 1, 11]
    assert standings({1: 1_000}).rivals(1.0) == [1, 2]


def test_without_any_plan_the_largest_fleet_leads():
    assert standings({2: math.inf, 3: math.inf}).leader == 3
    assert standings({2: 1_000, 3: 1_000, 4: math.inf}).leader == 2


@pytest.mark.slow
def test_a_large_fleet_is_squeezed(monkeypatch):
    random = np.random.default_rng(1)
    places, opens = random.uniform(-250, 250, (600, 2)), random.uniform(400, 5_000, 600)
    day = make_instance(
        (0, 0, 0, 0, 6_000, 0), *((*xy, 25, t, t + 200, 10) for xy, t in zip(places, opens, strict=True))
    )

    def plan():
        return solve(day, capacity=100, crowd=False, iterations=400_000)

    squeezed = plan()
    monkeypatch.setattr(fleet_size, "_CHEAP_TRUCK", math.inf)
    provisional = plan()
    assert squeezed.plan.fleet <= provisional.plan.fleet - 2
    assert squeezed.cost.total < 1.002 * provisional.cost.total


def test_a_guess_keeps_a_size_in_but_cannot_make_it_lead():
    table = standings({3: 1_000, 4: 1_100})
    table.record_guess(2, 600)
    assert (table.best, table.rivals(1.0)) == (1_000, [3, 2])


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.slow
def test_a_fleet_that_is_just_too_small_does_not_take_the_whole_search(seed):
    places = np.random.default_rng(1).uniform(-30, 30, (58, 2))
    clash = [(10, 0, 10, 100, 100, 0), (11, 0, 10, 100, 100, 0)]
    day = make_instance((0, 0, 0, 0, 5_000, 0), *clash, *((*xy, 10, 0, 4_000, 5) for xy in places))
    dear, free = (
        solve(day, capacity=100, crowd=False, iterations=60_000, seed=seed, fixed_cost=price) for price in (10**5, 0)
    )
    assert dear.plan.fleet == 2
    assert dear.cost.travel < 1.01 * free.cost.travel


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2])
def test_a_plan_is_found_where_the_fleet_is_only_just_enough(shared, seed):
    rules = {"capacity": 106, "crowd": False, "max_trucks": 4, "max_shift": 583, "period_length": 30}
    assert solve(shared / "orders" / "tight100.csv", seed=seed, **rules).status == "feasible"


@pytest.mark.parametrize("seed", [1, 2])
def test_one_large_truck_replaces_the_small_ones_of_the_first_plan(seed):
    # The day is too short for a second trip, and a small truck is the cheaper for any one order.
    places = np.random.default_rng(1).uniform(40, 42, (24, 2))
    day = make_instance((0, 0, 0, 0, 200, 0), *((*xy, 10, 0, 200, 1) for xy in places))
    fleet = [
        {"name": "small", "capacity": 60, "fixed_cost": 300},
        {"name": "large", "capacity": 240, "fixed_cost": 900},
    ]
    first, final = (solve(day, crowd=False, fleet=fleet, iterations=count, seed=seed).plan for count in (1, 40_000))
    assert {truck.type for truck in first.trucks} == {"small"}
    assert [truck.type for truck in final.trucks] == ["large"]


def test_a_lack_of_memory_is_explained(monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.ENOMEM, "Cannot allocate memory")

    monkeypatch.setattr(mmap, "mmap", refuse)
    with pytest.raises(InputError, match="give fewer --threads"):
        solve("mixed-100", customers=5, iterations=10, threads=32)
