"""What a subclass of `Problem` replaces is never ignored in silence."""

from dataclasses import fields

import pytest

from crowdship_cli import InputError, Plan, Problem, Truck, check, prepare, simulate, solve

PLAN = Plan([Truck([[customer]]) for customer in range(1, 5)])
CALLS = [solve, lambda problem: check(problem, PLAN), lambda problem: simulate(problem, PLAN)]


def subclassed(instance, **members):
    problem = prepare(instance)
    return type("Mine", (Problem,), members)(**{field.name: getattr(problem, field.name) for field in fields(problem)})


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("name", ["bill", "increments"])
def test_a_bill_of_ones_own_is_refused_by_name(tiny, call, name, monkeypatch):
    with pytest.raises(InputError, match=rf"Mine\.{name} .*--supply-curve"):
        call(subclassed(tiny, **{name: lambda *_: 0.0}))
    monkeypatch.setattr(Problem, name, lambda *_: 0.0)
    with pytest.raises(InputError, match=rf"Problem\.{name} "):
        call(prepare(tiny))


def test_another_override_is_refused_only_where_it_would_be_lost(tiny):
    assert simulate(subclassed(tiny, note=lambda _: ""), PLAN).planned_cost == check(tiny, PLAN).cost.total
    problem = subclassed(tiny, describe=lambda _, place: f"shop {place}")
    assert check(problem, Plan()).violations[0].message == "shop 1 is not served"
    with pytest.raises(InputError, match=r"Mine\.describe would be ignored"):
        check(problem, PLAN, capacity=60)
