"""Seeded days with a real fleet, or with rides."""

from dataclasses import replace

import numpy as np
from random_problems import random_case


def random_type(rng, name, settings, opens, closes):
    """A row of a fleet, with about half of its cells filled."""
    money = settings.delta / 80
    cells = {
        "count": int(rng.integers(1, 4)),
        "start": opens + float(rng.integers(1, 40)),
        "end": closes - float(rng.integers(1, 50)),
        "capacity": float(rng.choice([60, 90, 200])),
        "fixed_cost": money * float(rng.choice([0, 40, 300])),
        "distance_cost": money * float(rng.choice([0.3, 2.1, 5])),
        "truck_speed": float(rng.choice([50, 75, 120])),
        "reload_time": float(rng.choice([0, 5, 20])),
        "hourly_cost": money * float(rng.choice([0, 22, 35])),
    }
    return {"name": name, **{column: cell for column, cell in cells.items() if rng.random() < 0.6}}


def one_type_case(seed):
    """A day with couriers, whose only type of truck differs from the settings."""
    instance, settings = random_case(seed, rules=seed % 2 == 0)
    row = random_type(np.random.default_rng(seed), "van", settings, instance.ready[0], instance.due[0])
    return instance, settings.overlay({"fleet": [row]})


def mixed_fleet_case(seed):
    """Three orders and two depots, with two types, skills, origins, volume, returns and often a margin."""
    rng, (instance, settings) = np.random.default_rng(seed), random_case(seed, rules=seed % 2 == 0)
    ready, due = (np.append(times[:4], times[0]) for times in (instance.ready, instance.due))
    orders = {
        "origin": (None, *([None, None, None, 0, 4][choice] for choice in rng.integers(0, 5, 3)), None),
        "skills": tuple({"cold"} if rng.random() < 0.3 else () for _ in range(5)),
        "volume": rng.integers(1, 6, 5),
        "collect": rng.choice([0, 0, 25, 45], 5),
    }
    fleet = [random_type(rng, name, settings, ready[0], due[0]) for name in ("van", "fridge")]
    fleet[0] |= {"depot": "4", "truck_volume": 7}
    fleet[1] |= {"skills": "cold"}
    values = {"fleet": fleet, "crowd": False, "max_trucks": None, "margin": float(rng.choice([0, 4, 15]))}
    return replace(instance, depots=2, ready=ready, due=due, **orders), settings.overlay(values)


def firm_case(seed, customers=4, rides=False):
    """A day that draws every rule of a real fleet, beside couriers and the earlier rules."""
    rng = np.random.default_rng([seed, customers, 28])
    depots, chance = int(rng.choice([1, 2, 2, 3])), rng.choice([0.3, 0.6])
    instance, settings = random_case(seed, customers + depots - 1, rules=seed % 2 == 0, real_crowd=seed % 5 == 0)
    places, homes = customers + depots, [0, *range(customers + 1, customers + depots)]
    ready, due, opens, closes = instance.ready.copy(), instance.due.copy(), instance.ready[0], instance.due[0]
    ready[homes[1:]], due[homes[1:]] = opens + rng.choice([0, 30], depots - 1), closes - rng.choice([0, 30], depots - 1)
    columns = {
        "origin": tuple(rng.choice(homes) if rng.random() < 0.35 else None for _ in range(places)),
        "skills": tuple({skill for skill in ("cold", "lift") if rng.random() < 0.2} for _ in range(places)),
        "volume": rng.integers(1, 6, places),
        "collect": rng.choice([0, 0, 25, 45], places),
    }
    begins = opens + float(rng.integers(30, 110))
    rules = [
        {"break_length": float(rng.choice([10, 30])), "break_window": (begins, begins + rng.choice([0, 20, 50]))},
        {"margin": float(rng.choice([3, 12]))},
        {"truck_volume": float(rng.choice([6, 9]))},
        {"courier_volume": float(rng.choice([3, 7]))},
        {"courier_skills": "cold"},
    ]
    values = {name: value for rule in rules if rng.random() < chance for name, value in rule.items()}
    if rng.random() < 0.8:
        values["fleet"] = [random_type(rng, f"t{n}", settings, opens, closes) for n in range(rng.choice([1, 2, 2, 3]))]
        for row in values["fleet"]:
            row |= {"depot": str(rng.choice(homes)), "skills": str(rng.choice(["", "cold", "cold,lift", "cold,lift"]))}
            row |= {"max_trips": 1} if rng.random() < 0.25 else {}
            row |= {"count": row["count"] * customers // 4} if "count" in row else {}
    if rides:
        pay = settings.delta * float(rng.choice([0, 0.05, 0.3]))
        values |= {"crowd": True, "courier_parcels": int(rng.choice([2, 3])), "parcel_pay": pay}
        values |= {"courier_range": float(rng.choice([35, 70])), "courier_speed": 80.0}
    columns = {name: column for name, column in columns.items() if rng.random() < chance}
    return replace(instance, depots=depots, ready=ready, due=due, **columns), settings.overlay(values)
