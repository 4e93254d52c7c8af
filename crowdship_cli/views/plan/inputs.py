"""What was read and which settings apply, for a person and for a program."""

import math
from typing import Any

from ...problem.problem import Problem
from ...problem.settings import METHOD, PAPER, Settings, group_of
from ..common.console import say, show_table
from ..common.wording import amount, counted, moment, place_name, span

_FIRST_PLACES = 6


def show_problem(problem: Problem, method: bool = False) -> None:
    instance = problem.instance
    part = f" of {instance.customers:,}" if problem.customers < instance.customers else ""
    demand = amount(float(problem.demand.sum()), 6)
    say(f"{instance.name}: {counted(problem.customers, 'customer')}{part}, total demand {demand}", "bold")
    lines = {"Day": _day(problem), "Trucks": _trucks(problem), "Crowd": _crowd(problem)}
    if method:
        lines["Method"] = _method(problem.settings)
    for heading, phrases in lines.items():
        say(f"  {heading:7} {', '.join(filter(None, phrases))}")


def show_places(problem: Problem, everything: bool) -> None:
    """The rows as they were understood, so that a misread shows."""
    instance, places = problem.instance, problem.customers + 1
    shown = places if everything else min(places, _FIRST_PLACES)
    positions = [[]] * places if instance.coordinates is None else instance.coordinates.tolist()
    axes = (["Longitude", "Latitude"] if instance.geographic else ["x", "y"])[: len(positions[0])]
    rows = [
        [
            place_name(instance, place),
            *(amount(coordinate, 6) for coordinate in positions[place]),
            amount(problem.demand[place], 6),
            moment(instance, problem.ready[place]),
            moment(instance, problem.due[place]),
            amount(problem.service[place]),
        ]
        for place in range(shown)
    ]
    show_table("Places", ["<Customer", *axes, "Demand", "Ready", "Due", "Service"], rows)
    if shown < places:
        say(f"and {places - shown:,} more, which --all shows")


def problem_document(problem: Problem) -> dict[str, Any]:
    instance = problem.instance
    return {
        "instance": instance.name,
        "fingerprint": instance.fingerprint(),
        "customers": problem.customers,
        "total_demand": math.fsum(problem.demand),
        "capacity": problem.capacity,
        "opens": problem.opens,
        "closes": problem.closes,
        "geographic": instance.geographic,
        "clock_times": instance.clock_times,
        "periods": problem.periods,
        "period_length": problem.settings.period_length,
        "supply": problem.pools.tolist(),
        "peak_supply": float(problem.pools.max()),
        "labels": list(instance.labels[: problem.customers + 1]),
        "settings": problem.settings.model_dump(mode="json"),
        "notices": list(problem.notices),
    }


def _day(problem: Problem) -> list[str]:
    instance, settings = problem.instance, problem.settings
    given = instance.distances is not None
    distances = "given" if given else "great-circle" if instance.geographic else "straight-line"
    detour = f" × {settings.detour_factor:g}" if settings.detour_factor != 1 and not given else ""
    return [
        f"depot open {span(instance, problem.opens, problem.closes)}",
        f"{distances} distances{detour}",
        "no rounding" if settings.rounding == "none" else f"rounding {settings.rounding}",
        f"windows widened by {settings.window_extension:.0%}" if settings.window_extension else "",
    ]


def _trucks(problem: Problem) -> list[str]:
    settings = problem.settings
    return [
        f"capacity {amount(problem.capacity, 6)}",
        f"cost {amount(settings.fixed_cost)} each + {amount(settings.distance_cost)} per km",
        f"{amount(settings.truck_speed)} km/h" if problem.instance.travel_times is None else "given travel times",
        f"reload {amount(settings.reload_time)} min" if settings.reload_time else "",
        "" if settings.max_trucks is None else f"at most {counted(settings.max_trucks, 'truck')}",
        "" if settings.max_trips is None else f"at most {counted(settings.max_trips, 'trip')} each",
    ]


def _crowd(problem: Problem) -> list[str]:
    settings = problem.settings
    if not settings.crowd:
        return ["switched off"]
    pools = "–".join(dict.fromkeys(amount(pool, 2) for pool in (problem.pools.min(), problem.pools.max())))
    return [
        f"{counted(problem.periods, 'period')} of {amount(settings.period_length or 0)} min",
        f"pool {pools}" + ("" if settings.sigma is None else f" ({settings.supply_shape}, σ {settings.sigma:g})"),
        f"δ {amount(settings.delta)}",
        f"range {amount(settings.courier_range)} km",
        f"{amount(settings.courier_speed)} km/h",
    ]


def _method(settings: Settings) -> list[str]:
    """The method and its seed, and whichever of its settings are not at their default."""
    changed = settings.model_dump(exclude_defaults=True, exclude={"method", "solver", "seed", "time_limit"})
    return [
        f"milp on {settings.solver}" if settings.method == "milp" else settings.method,
        f"seed {settings.seed}",
        f"time limit {amount(settings.time_limit)} s" if settings.time_limit else "",
        *(
            f"{name.replace('_', ' ')} {' '.join(value) if isinstance(value, tuple) else value}"
            for name, value in changed.items()
            if group_of(name) in (METHOD, PAPER)
        ),
    ]
