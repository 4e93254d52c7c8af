"""A plan as it was made, set in a world that may differ from the one that it was made for."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..checker.timetable import Hiring
from ..checker.verdict import COST_TOLERANCE, Verdict
from ..files.fleet.setting import build_with_fleet, naming_the_plan
from ..files.matching import Fitted, fitted, own_settings
from ..files.plans import StoredPlan
from ..files.supply import build_with_files
from ..files.wages import listed_wages
from ..problem.errors import InputError
from ..problem.instance import Instance
from ..problem.plan import Plan
from ..problem.problem import Problem
from ..problem.settings import SUPPLY_SOURCES, Settings
from .turnout import expected_bills

_OF_THE_POOLS = (*SUPPLY_SOURCES, "supply_total", "supply_shape", "pool_spread")
OF_THE_WORLD = ("turnout", "delta", "supply_curve", "backup_cost", *_OF_THE_POOLS)
"""Settings whose flags never change a posted wage, even where the plan does not state them."""


class BrokenPlanError(InputError):
    """The plan fails its check, so no day could be played by it."""


@dataclass(frozen=True, kw_only=True)
class Promise:
    """A plan, and all that it says of itself."""

    source: str
    plan: Plan
    settings: Mapping[str, Any] = field(default_factory=dict)
    wages: Mapping[int, float] = field(default_factory=dict)
    cost: float | None = None
    instance: str | None = None
    fingerprint: str | None = None
    stored: StoredPlan | None = None
    """The plan's file, by which its orders are found in an instance that has changed."""


def promise_in(stored: StoredPlan, path: str | Path) -> Promise:
    return Promise(
        source=str(path),
        plan=stored.plan,
        settings=stored.settings or {},
        wages=listed_wages(path),
        cost=stored.cost.get("total"),
        instance=stored.instance,
        fingerprint=stored.fingerprint,
        stored=stored,
    )


@dataclass(frozen=True, kw_only=True)
class Scenario:
    world: Problem
    """The problem under which the days are played, always with random turnout."""
    hirings: tuple[Hiring, ...]
    """Each period's hiring, with the plan's wages and the world's pools."""
    further_parcels: Mapping[int, int] = field(default_factory=dict)
    """How many parcels each period's rides carry after their first."""
    planned_cost: float
    certain_cost: float
    """All that does not depend on who comes: trucks, drivers, pay by the km and the parcel, and orders left out."""
    notices: tuple[str, ...]


def set_scenario(instance: Instance, promise: Promise, changes: Mapping[str, Any]) -> Scenario:
    """Set a plan in the world that `changes` make. Those not about the crowd also fill a foreign plan's gaps."""
    unsaid = {name: value for name, value in changes.items() if name not in OF_THE_WORLD and not promise.fingerprint}
    stated = own_settings(promise.stored, instance) if promise.stored else promise.settings
    own = Settings().overlay(unsaid).overlay(stated)
    world_settings = _world_settings(own, promise, changes)
    other_data = promise.fingerprint not in (None, instance.fingerprint())
    other_name = promise.instance not in (None, instance.name)
    elsewhere = InputError(
        f"{promise.source}: the plan was made for another instance ({promise.instance or 'not named'}), "
        f"whose data differ from those of {instance.name}"
    )
    if other_data and (other_name or (own.customers or 0) > instance.customers):
        raise InputError(f"{elsewhere}; `solve --start` fits a plan to orders that have changed")

    with naming_the_plan(promise.source, bool(stated.get("fleet"))):
        planned = build_with_fleet(instance, own, build_with_files)
    with naming_the_plan(promise.source, bool(stated.get("fleet")) and "fleet" not in changes):
        world = build_with_fleet(instance, world_settings, build_with_files)
    if world.settings.period_length != planned.settings.period_length:
        raise InputError(
            f"{promise.source}: the plan's periods last {planned.settings.period_length:g} minutes, and a simulation "
            f"cannot make that {world.settings.period_length:g}; solve again with that --period-length"
        )
    matched = fitted(promise.stored, world, promise.source) if promise.stored else Fitted(promise.plan)
    made, played = matched.verdict(planned), matched.verdict(world)
    if not played.feasible:
        fault = played.violations[0]
        more = f", and {len(played.violations) - 1:,} more that `check` lists" if played.violations[1:] else ""
        if not made.feasible and (other_data or (other_name and not promise.fingerprint)):
            raise InputError(f"{elsewhere}: {fault.message}{more}")
        if not played.timetable:
            raise InputError(f"{promise.source}: the plan does not belong to {instance.name}: {fault.message}")
        raise BrokenPlanError(f"{promise.source}: the plan fails its check: {fault.rule}: {fault.message}{more}")
    if not made.timetable:
        raise InputError(f"{promise.source}: does not fit its own settings: {made.violations[0].message}")
    assert played.timetable

    wages = _posted_wages(promise, made)
    notices = list(world.notices)
    if other_data:
        notices.append(f"The plan was made for other data than {instance.name} now holds, but it keeps every rule.")
    if not promise.settings and set(wages) - set(promise.wages):
        notices.append("The plan lists no wages and no settings, so it posts the wages of the default settings.")
    if any(getattr(own, name) != getattr(world_settings, name) for name in ("min_wage", "max_wage", "wage_step")):
        notices.append("Wage limits and steps do not change the wages that a plan posts; solve again with them.")
    if changes.get("turnout") == "exact":
        notices.append("A simulation always has random turnout.")
    return Scenario(
        world=world,
        hirings=tuple(replace(hiring, wage=wages[hiring.period]) for hiring in played.timetable.hirings),
        further_parcels=Counter(job.period for job in played.timetable.jobs for _ in job.doors[1:]),
        planned_cost=_planned_cost(promise, planned, made, wages, notices),
        certain_cost=_certain_cost(world, played),
        notices=tuple(notices),
    )


def _world_settings(own: Settings, promise: Promise, changes: Mapping[str, Any]) -> Settings:
    backup_cost = changes.get("backup_cost", own.backup_cost)
    if backup_cost is None and promise.plan.couriers:
        job = "ride" if any(courier.then for courier in promise.plan.couriers) else "parcel"
        raise InputError(
            f"{promise.source}: the plan has no backup cost; --backup-cost B says what a {job} costs "
            "when no courier comes for it"
        )
    return own.overlay({**changes, "turnout": "random", "backup_cost": backup_cost or 0.0})


def _posted_wages(promise: Promise, made: Verdict) -> dict[int, float]:
    assert made.timetable
    wages = {hiring.period: promise.wages.get(hiring.period, hiring.wage) for hiring in made.timetable.hirings}
    for hiring in made.timetable.hirings:
        if wages[hiring.period] == float("inf"):
            raise BrokenPlanError(
                f"{promise.source}: lists no wage for period {hiring.period}, and by the plan's own settings none "
                f"attracts {hiring.couriers} couriers from a pool of {hiring.pool:g}"
            )
    return wages


def _planned_cost(
    promise: Promise, planned: Problem, made: Verdict, wages: dict[int, float], notices: list[str]
) -> float:
    """The cost that the plan states, or else what its wages come to in the world that it was made for."""
    assert made.timetable
    posted = [replace(hiring, wage=wages[hiring.period]) for hiring in made.timetable.hirings]
    if planned.settings.turnout == "random":
        bills = expected_bills(posted, planned.settings)[0].sum()
    else:
        bills = sum(hiring.couriers * hiring.wage for hiring in posted)
    cost = _certain_cost(planned, made) + float(bills)
    if promise.cost is not None and abs(promise.cost - cost) > COST_TOLERANCE * (1 + len(promise.plan.couriers)):
        notices.append(f"The plan states a cost of {promise.cost:,.2f}, but its routes and wages come to {cost:,.2f}.")
    return cost if promise.cost is None else promise.cost


def _certain_cost(problem: Problem, verdict: Verdict) -> float:
    assert verdict.cost and verdict.timetable
    settings, times = problem.settings, verdict.timetable
    extras = settings.courier_distance_cost * sum(job.distance for job in times.jobs)
    return replace(
        verdict.cost, couriers=extras + settings.parcel_pay * (times.courier_parcels - len(times.jobs))
    ).total
