"""Seeded tiny problems that, between them, cover every setting. Some are infeasible."""

import math
from dataclasses import replace

import numpy as np

from crowdship_cli.problem.instance import Instance
from crowdship_cli.problem.settings import Settings


def random_case(seed, customers=4, rules=False, real_crowd=False):
    """An instance and its settings. The day has at most eight periods, which keeps enumeration quick.

    With `rules`, some of the rules of a real day apply too, and turnout may be random. With `real_crowd`, so do
    handover places, a supply curve or a wage step.
    """
    rng = np.random.default_rng([seed, customers])
    instance = _instance(rng, customers, name=f"random-{seed}")
    day = instance.due[0] - instance.ready[0]
    period_length = float(math.ceil(day / rng.uniform(1.2, 8)))
    values = {
        "period_length": period_length,
        **_trucks(rng),
        **_crowd(rng, periods=math.ceil(day / period_length)),
        **_costs(rng),
        "window_extension": _sometimes(rng, 0.15, rng.uniform(0.2, 1.7), 0.0),
        "rounding": _sometimes(rng, 0.15, str(rng.choice(["dimacs", "nearest", "floor", "ceil"])), "none"),
        "detour_factor": _sometimes(rng, 0.1, 1.3, 1.0),
    }
    if values["max_trucks"] == 0:
        values["courier_range"] = 45.0
    if rules:
        chance = rng.choice([0.15, 0.4, 0.8])
        instance = replace(instance, **_order_rules(rng, instance, chance, values["delta"]))
        values |= _rules(rng, chance, values["delta"])
    if real_crowd:
        instance = replace(instance, handover=_sometimes(rng, 0.6, rng.choice([0, 1, np.inf], customers + 1), None))
        values |= _real_crowd(rng, values["delta"])
    return instance, Settings(**values)


def random_curve(rng, delta):
    """It may begin with a jump and have level stretches, so its bill is seldom convex."""
    rows = int(rng.integers(2, 6))
    wages = delta / 20 * np.sort(rng.choice(30, rows, replace=False))
    return np.column_stack([wages, np.sort(rng.choice([0, 0.05, 0.1, 0.12, 0.4, 0.5, 0.7, 1], rows))]).tolist()


def _real_crowd(rng, delta):
    turnout = {"turnout": "random", "backup_cost": 2 * delta, "pool_spread": float(rng.choice([0, 0.5]))}
    dear = delta * float(rng.choice([0.3, 0.6, 1]))
    # In one long period, the second courier takes a far higher wage than the first, and then many come for no more.
    stair = {"supply_curve": [(delta / 20, 0.1), (dear, 0.11), (1.05 * dear, 0.6)], "period_length": 400.0}
    return {
        "crowd": True,
        "courier_range": float(rng.choice([20, 30, 45])),
        "handovers": bool(rng.random() < 0.7),
        "supply_curve": _sometimes(rng, 0.75, random_curve(rng, delta), None),
        "wage_step": delta * float(rng.choice([0, 0.01, 0.3])),
        **_sometimes(rng, 0.3, turnout, {}),
        **_sometimes(rng, 0.35, {**stair, "sigma": None, "supply": 10.0}, {}),
    }


def _rules(rng, chance, delta):
    """Money is drawn in multiples of δ, so that it is in the case's own unit."""
    turnout = {"turnout": "random", "backup_cost": delta * rng.choice([0.5, 2, 2, 6])}
    rules = [
        {**turnout, "pool_spread": rng.choice([0, 0.3, 1.5])},
        {"courier_capacity": rng.choice([10, 30, 50])},
        {"courier_wait": rng.choice([0, 5, 30])},
        {"courier_distance_cost": delta * rng.choice([0.01, 0.1])},
        {"handover_time": rng.choice([2, 10, 30])},
        {"min_wage": delta * rng.choice([0.3, 0.6])},
        {"max_wage": delta * rng.choice([0.6, 1, 3])},
        {"max_shift": rng.integers(70, 200)},
        {"hourly_cost": delta * rng.choice([0.2, 1, 5])},
        {"unserved_cost": delta * rng.choice([1, 4, 30])},
    ]
    drawn = {name: value for rule in rules if rng.random() < chance for name, value in rule.items()}
    return {name: value if name == "turnout" else float(value) for name, value in drawn.items()}


def _order_rules(rng, instance, chance, delta):
    places, opens = len(instance.labels), instance.ready[0]
    release = np.floor(opens + rng.uniform(0, 0.7, places) * (instance.due - opens))
    columns = {
        "release": np.where(rng.random(places) < 0.6, release, -np.inf),
        "trucks_only": rng.random(places) < 0.35,
        "unserved_cost": np.where(rng.random(places) < 0.5, delta * rng.choice([0, 0.5, 2, 10], places), np.inf),
    }
    return {name: column for name, column in columns.items() if rng.random() < chance}


def _sometimes(rng, chance, value, otherwise):
    return value if rng.random() < chance else otherwise


def _instance(rng, customers, name):
    places = customers + 1
    coordinates = rng.integers(-25, 26, (places, 2)).astype(float)
    coordinates[0] //= 4
    if rng.random() < 0.25:
        coordinates[rng.choice(places, min(3, places), replace=False)] = coordinates[-1]
    day = float(rng.integers(150, 320))
    opens = _sometimes(rng, 0.3, 480.0, 0.0)
    width = np.where(rng.random(places) < 0.3, day, rng.integers(0, 70, places))
    due = np.minimum(rng.integers(35, day - 20, places) + width // 2, day + 20).astype(float)
    ready = np.maximum(due - width, -10)
    ready[0], due[0] = 0, day
    return Instance(
        name=name,
        labels=tuple(str(place) for place in range(places)),
        coordinates=coordinates,
        demand=_amounts(rng, rng.integers(5, 60, places)),
        service=_amounts(rng, rng.integers(2, 25, places)),
        ready=opens + ready,
        due=opens + due,
        **_sometimes(rng, 0.3, _roads(rng, coordinates), {}),
    )


def _amounts(rng, values):
    """Demands or service times: all zero, some zero, fractional or whole."""
    factor = [0, rng.integers(0, 2, len(values)), 0.93, 1][rng.choice(4, p=[0.2, 0.15, 0.15, 0.5])]
    return np.append(0.0, (values * factor)[1:])


def _roads(rng, coordinates):
    """Matrices that are asymmetric and break the triangle inequality."""
    straight = np.linalg.norm(coordinates[:, None] - coordinates, axis=2)
    distances, times = (straight * rng.choice([0.2, 0.7, 1, 1.3, 3], straight.shape) for _ in range(2))
    return {"distances": distances, "travel_times": _sometimes(rng, 0.5, times, None)}


def _trucks(rng):
    return {
        "capacity": float(rng.choice([55, 60, 80, 100, 300])),
        "truck_speed": float(rng.choice([45, 60, 60, 90])),
        "max_trucks": _sometimes(rng, 0.3, int(rng.choice([0, 1, 1, 2])), None),
        "max_trips": _sometimes(rng, 0.3, int(rng.integers(1, 3)), None),
        "reload_time": _sometimes(rng, 0.3, float(rng.integers(1, 40)), 0.0),
    }


def _crowd(rng, periods):
    supplies = [
        {},
        {"supply": float(rng.choice([1.5, 2, 2.5, 3.2]))},
        {"supply": rng.choice([0, 1, 1.4, 2, 2.7, 6, 30], periods).tolist()},
        {
            "sigma": float(rng.choice([0, 0.5, 1, 3, math.inf])),
            "supply_total": float(rng.choice([8, 20, 200])),
            "supply_shape": str(rng.choice(["normal", "blocks"])),
        },
    ]
    return {
        **supplies[rng.integers(len(supplies))],
        "crowd": bool(rng.random() > 0.12),
        "courier_range": float(rng.choice([10, 20, 20, 30, 45])),
        "courier_speed": float(rng.choice([20, 37.5, 37.5, 80])),
    }


def _costs(rng):
    unit = _sometimes(rng, 0.2, float(rng.choice([0.01, 1000])), 1.0)
    return {
        "fixed_cost": unit * float(rng.choice([0, 30, 100, 519, 519])),
        "distance_cost": unit * float(rng.choice([0, 1, 4, 4, 4, 16])),
        "delta": unit * float(rng.choice([8, 30, 80, 80])),
    }
