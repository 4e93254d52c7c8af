"""What was read and which settings apply, for a person and for a program."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from ...files.orders.details import delivery_date
from ...problem.fleet import Depot, TruckType
from ...problem.method_names import MILPS
from ...problem.problem import Problem
from ...problem.settings import METHOD, PAPER, Settings, group_of
from ..common.console import out, say, show_table
from ..common.wording import amount, counted, moment, place_name, span
from .content.costs import is_random
from .content.hours import due_of, has_releases, known_at, release_of
from .content.routes import coordinates_of

_FIRST_CUSTOMERS = 5
_INDENT = 10
_CROWD_RULES = {
    "courier_capacity": "couriers carry up to {}",
    "courier_volume": "couriers carry a volume of up to {}",
    "courier_parcels": "couriers take up to {} parcels",
    "parcel_pay": "couriers get {} for each further parcel",
    "courier_wait": "couriers wait up to {} min",
    "courier_distance_cost": "couriers get {} per km",
    "handover_time": "a handover takes {} min",
    "min_wage": "wage at least {}",
    "max_wage": "wage at most {}",
    "wage_step": "wages in steps of {}",
}


def show_problem(problem: Problem, method: bool = False) -> None:
    instance = problem.instance
    part = f" of {instance.customers:,}" if problem.customers < instance.customers else ""
    demand = amount(float(problem.demand.sum()), 6)
    say(f"{instance.name}: {counted(problem.customers, 'customer')}{part}, total demand {demand}", "bold")
    lines = [("Day", _day(problem)), *(("Trucks", _trucks(problem, kind)) for kind in problem.truck_types)]
    lines += [("Crowd", _crowd(problem)), ("Turnout", _turnout(problem)), ("Rules", _rules(problem))]
    if method:
        lines.append(("Method", _method(problem.settings)))
    for heading, phrases in lines:
        for number, line in enumerate(_in_lines(phrases)):
            say(f"  {'' if number else heading:7} {line}")


def show_places(problem: Problem, everything: bool) -> None:
    """Print the file's rows as they were understood, so that a misread shows."""
    instance, places = problem.instance, sorted(range(len(problem.labels)), key=problem.is_depot, reverse=True)
    shown = places if everything else places[: len(problem.depots) + _FIRST_CUSTOMERS]
    axes = [] if instance.coordinates is None else ["Longitude", "Latitude"] if instance.geographic else ["x", "y"]
    rules = _rule_columns(problem)
    needs = {header: rules.pop(header) for header in ("Volume", "Collect", "<Origin", "<Skills") if header in rules}
    rows = [
        [
            place_name(problem, place),
            *(amount(coordinate, 6) for coordinate in coordinates_of(problem, place)),
            amount(problem.demand[place], 6),
            moment(instance, problem.ready[place]),
            "never" if (due := due_of(problem, place)) is None else moment(instance, due),
            amount(problem.service[place]),
            *(cells[place] for cells in rules.values()),
        ]
        for place in shown
    ]
    show_table("Places", ["<Customer", *axes, "Demand", "Ready", "Due", "Service", *rules], rows)
    if needs:  # these would make the first table too wide for a terminal
        rows = [[place_name(problem, n), *(cells[n] for cells in needs.values())] for n in shown[len(problem.depots) :]]
        show_table("What the orders need", ["<Customer", *needs], rows)
    if more := len(places) - len(shown):
        say(f"and {more:,} more, which --all shows")


def problem_document(problem: Problem) -> dict[str, Any]:
    instance = problem.instance
    return {
        "instance": instance.name,
        "fingerprint": instance.fingerprint(),
        "customers": problem.customers,
        "total_demand": math.fsum(problem.demand),
        "capacity": problem.capacity,
        "opens": problem.opens,
        "closes": problem.day_ends,
        "never_closes": problem.never_closes,
        "geographic": instance.geographic,
        "clock_times": instance.clock_times,
        "periods": problem.periods,
        "period_length": problem.settings.period_length,
        "supply": problem.pools.tolist(),
        "peak_supply": float(problem.pools.max()),
        "labels": list(problem.labels),
        **_rule_values(problem),
        **_fleet_values(problem),
        "settings": problem.settings.model_dump(mode="json"),
        "notices": list(problem.notices),
    }


def _fleet_values(problem: Problem) -> dict[str, list[dict[str, Any]]]:
    """The depots and the types of truck, with every value filled in; empty for the paper's firm."""
    types = [
        vars(kind)
        | {"depot": kind.depot.label, "skills": sorted(kind.skills)}
        | {"break_rule": kind.break_rule and kind.break_rule._asdict()}
        for kind in problem.truck_types
    ]
    return {"depots": list(map(vars, problem.depots)), "truck_types": types} if problem.names_types else {}


def _in_lines(phrases: list[str]) -> list[str]:
    """Join phrases into lines that fit the terminal. Output to a file gets one line, which can be searched."""
    room = out.width - _INDENT - len(",") if out.is_terminal else math.inf
    lines: list[str] = []
    for phrase in filter(None, phrases):
        if lines and len(joined := f"{lines[-1]}, {phrase}") <= room:
            lines[-1] = joined
        else:
            lines.append(phrase)
    return [f"{line}," for line in lines[:-1]] + lines[-1:]


def _rule_values(problem: Problem) -> dict[str, list[Any]]:
    """For each place, what the file's columns for the rules say. None is no release time, price or origin."""
    instance, values = problem.instance, dict[str, list[Any]]()
    if instance.release is not None:
        values["release"] = [release_of(problem, place) for place in range(len(problem.labels))]
    if (problem.known > problem.opens).any():
        values["known"] = [known_at(problem, place) for place in range(len(problem.labels))]
    if instance.trucks_only is not None:
        values["trucks_only"] = problem.trucks_only.tolist()
    if instance.handover is not None:
        values["handover"] = problem.may_hand_over.tolist()
    if instance.unserved_cost is not None:
        values["unserved_cost"] = [price if price < math.inf else None for price in problem.unserved_cost.tolist()]
    if instance.volume is not None:
        values["volume"] = problem.volume.tolist()
    if instance.collect is not None:
        values["collect"] = problem.collect.tolist()
    if instance.origin is not None and len(problem.depots) > 1:
        values["origin"] = [problem.labels[depot] if depot >= 0 else None for depot in problem.origin]
    if instance.skills is not None:
        values["skills"] = [sorted(instance.skills[row]) for row in problem.rows]
    return values


def _rule_columns(problem: Problem) -> dict[str, list[str]]:
    columns: dict[str, tuple[str, Callable[[Any], str]]] = {
        "release": ("Release", partial(moment, problem.instance)),
        "known": ("Known", partial(moment, problem.instance)),
        "trucks_only": ("Crowd", lambda barred: "no" if barred else "yes"),
        "handover": ("Handover", lambda allowed: "yes" if allowed else "no"),
        "unserved_cost": ("Unserved cost", amount),
        "volume": ("Volume", partial(amount, decimals=6)),
        "collect": ("Collect", partial(amount, decimals=6)),
        "origin": ("<Origin", str),
        "skills": ("<Skills", ", ".join),
    }
    return {
        columns[name][0]: [
            "" if value is None or problem.is_depot(place) else columns[name][1](value)
            for place, value in enumerate(values)
        ]
        for name, values in _rule_values(problem).items()
    }


def _day(problem: Problem) -> list[str]:
    instance, settings = problem.instance, problem.settings
    given = instance.distances is not None
    distances = "given" if given else "great-circle" if instance.geographic else "straight-line"
    detour = f" × {settings.detour_factor:g}" if settings.detour_factor != 1 and not given else ""
    return [
        str(delivery_date(instance) or ""),
        *(f"{place_name(problem, depot.place)} open {_hours(problem, depot)}" for depot in problem.depots),
        f"{distances} distances{detour}",
        "no rounding" if settings.rounding == "none" else f"rounding {settings.rounding}",
        f"windows widened by {settings.window_extension:.0%}" if settings.window_extension else "",
    ]


def _hours(problem: Problem, depot: Depot) -> str:
    if due_of(problem, depot.place) is None:
        return f"from {moment(problem.instance, depot.opens)}"
    return span(problem.instance, depot.opens, depot.closes)


def _trucks(problem: Problem, kind: TruckType) -> list[str]:
    """Phrases for one type of truck. Those of a fleet with one type are its settings, and its shifts are `_rules`."""
    several = len(problem.truck_types) > 1
    limits = [limit for limit in (kind.count, None if several else problem.settings.max_trucks) if limit is not None]
    return [
        (kind.name + (f" at {kind.depot.label}" if problem.depots[1:] else "")) if problem.names_types else "",
        f"capacity {amount(kind.capacity, 6)}",
        f"volume {amount(kind.volume, 6)}" if kind.volume else "",
        f"skills {'; '.join(sorted(kind.skills))}" if kind.skills else "",
        _own_hours(problem, kind),
        f"cost {amount(kind.fixed_cost)} each + {amount(kind.distance_cost)} per km",
        _speed(problem, kind),
        f"reload {amount(kind.reload_time)} min" if kind.reload_time else "",
        f"at most {counted(min(limits), 'truck')}" if limits else "",
        "" if kind.max_trips is None else f"at most {counted(kind.max_trips, 'trip')} each",
        *(_shifts(problem, kind) if several else ()),
    ]


def _speed(problem: Problem, kind: TruckType) -> str:
    if problem.instance.travel_times is None:
        return f"{amount(kind.speed)} km/h"
    usual = problem.settings.truck_speed
    scaled = f" × {amount(usual / kind.speed)} (--truck-speed {amount(usual)} ÷ {amount(kind.speed)} km/h)"
    return "given travel times" + (scaled if kind.speed != usual else "")


def _own_hours(problem: Problem, kind: TruckType) -> str:
    starts = f"from {moment(problem.instance, kind.start)}" if kind.start > kind.depot.opens else ""
    ends = f"until {moment(problem.instance, kind.end)}" if kind.end < kind.depot.closes else ""
    return f"{starts} {ends}".strip()


def _shifts(problem: Problem, kind: TruckType) -> list[str]:
    rest = ""
    if rule := kind.break_rule:
        rest = f"a break of {amount(rule.length)} min that begins {span(problem.instance, rule.earliest, rule.latest)}"
    return [
        "" if kind.max_shift is None else f"shifts up to {amount(kind.max_shift, 6)} min",
        f"drivers get {amount(kind.hourly_cost, 6)} an hour" if kind.hourly_cost else "",
        rest,
    ]


def _crowd(problem: Problem) -> list[str]:
    settings = problem.settings
    if not settings.crowd:
        return ["switched off"]
    pools = "–".join(dict.fromkeys(amount(pool, 2) for pool in (problem.pools.min(), problem.pools.max())))
    return [
        f"{counted(problem.periods, 'period')} of {amount(settings.period_length or 0)} min",
        f"pool {pools}" + ("" if settings.sigma is None else f" ({settings.supply_shape}, σ {settings.sigma:g})"),
        f"supply curve of {len(settings.curve)} rows" if settings.curve else f"δ {amount(settings.delta)}",
        f"range {amount(settings.courier_range)} km",
        f"{amount(settings.courier_speed)} km/h",
    ]


def _turnout(problem: Problem) -> list[str]:
    settings = problem.settings
    if not is_random(problem):
        return []
    spread = f"pools vary by {amount(100 * settings.pool_spread)}% from day to day" if settings.pool_spread else ""
    job = "ride" if settings.courier_parcels > 1 else "parcel"
    return ["random", f"backup {amount(settings.backup_cost or 0)} for a stranded {job}", spread]


def _rules(problem: Problem) -> list[str]:
    """A phrase for each rule that is switched on and can matter."""
    settings, default = problem.settings, Settings()
    phrases = _shifts(problem, problem.truck_type) if len(problem.truck_types) == 1 else []
    if len(problem.truck_types) > 1 and settings.max_trucks is not None:
        phrases.append(f"at most {counted(settings.max_trucks, 'truck')} in all")
    if settings.margin:
        phrases.append(f"a margin of {amount(settings.margin)} min")
    if returns := int((problem.collect > 0).sum()):
        phrases.append(f"{amount(float(problem.collect.sum()), 6)} to collect at {counted(returns, 'stop')}")
    if skilled := sum(map(bool, problem.skills)):
        phrases.append(f"{counted(skilled, 'order')} with a need for skills")
    if settings.crowd and settings.courier_skills:
        phrases.append(f"couriers have the skills {' and '.join(settings.courier_skills)}")
    phrases += [
        phrase.format(amount(value, 6))
        for name, phrase in _CROWD_RULES.items()
        if settings.crowd and (value := getattr(settings, name)) != getattr(default, name)
    ]
    if has_releases(problem):
        late = [time for place in range(len(problem.labels)) if (time := release_of(problem, place)) is not None]
        phrases.append(
            f"{counted(len(late), 'parcel')} released later (the last at {moment(problem.instance, max(late))})"
        )
    if coming := int((problem.known > problem.opens).sum()):
        last = moment(problem.instance, float(problem.known.max()))
        phrases.append(f"{counted(coming, 'order')} known only during the day (the last at {last})")
    if settings.crowd and problem.trucks_only.any():
        phrases.append(f"{counted(int(problem.trucks_only.sum()), 'order')} for trucks only")
    if settings.crowd and not problem.may_hand_over.all():
        stops = int(problem.may_hand_over[problem.customer_places].sum())
        phrases.append(f"couriers may meet a truck at {counted(stops, 'stop') if stops else 'no stop'}")
    prices = problem.instance.unserved_cost
    if own := 0 if prices is None else int((prices[problem.customer_places] < math.inf).sum()):
        phrases.append(f"{counted(own, 'order')} may be left out at the file's price")
    if settings.unserved_cost is not None and own < problem.customers:
        phrases.append(f"any {'other' if own else 'order'} may be left out for {amount(settings.unserved_cost)}")
    return phrases


def _method(settings: Settings) -> list[str]:
    """The method and its seed, and whichever of its settings are not at their default."""
    changed = settings.model_dump(exclude_defaults=True, exclude={"method", "solver", "seed", "time_limit"})
    return [
        f"{settings.method} on {settings.solver}" if settings.method in MILPS else settings.method,
        f"seed {settings.seed}",
        f"time limit {amount(settings.time_limit)} s" if settings.time_limit else "",
        *(
            f"{name.replace('_', ' ')} {' '.join(value) if isinstance(value, tuple) else value}"
            for name, value in changed.items()
            if group_of(name) in (METHOD, PAPER)
        ),
    ]
