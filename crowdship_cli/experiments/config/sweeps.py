"""A sweep is a config that is built from flags."""

from dataclasses import replace

from ...problem.errors import InputError
from ...problem.settings import SUPPLY_SOURCES, SettingError, setting_name
from .definition import Config, InstanceEntry, Layer
from .flags import listed
from .layers import read_values
from .parsing import read_methods

INSTANCES = ("clustered-100", "random-100", "mixed-100")
PAPER_VALUES = {
    "window_extension": "0.5,0.8,1.1,1.4,1.7",
    "distance_cost": "2,4,8,16,32",
    "delta": "8,16,32,64,128",
    "sigma": "inf,9,4.5,3,1,0",
    "crowd": "true,false",
}
_PAPER_SETTINGS: dict[str, Layer] = {"sigma": {"supply_total": 200.0, "courier_range": 40.0}}
_COMMON = ("mean", "ci", "best", "cost_travel", "trucks", "couriers")
_COLUMNS = {
    "window_extension": (*_COMMON, "pearson"),
    "distance_cost": (*_COMMON, "customers_per_truck"),
    "delta": (*_COMMON, "mean_wage"),
    "sigma": ("peak_supply", "mean", "ci", "trucks", "couriers", "periods_used", "couriers_per_period", "mean_wage"),
}


def sweep_config(param: str, values: str | None, instances: list[str], flags: Layer) -> Config:
    """`flags` are only checked against the swept setting here. They are applied like any other config's."""
    try:
        name = setting_name(param)
    except SettingError as error:
        raise InputError(f"--param {error}") from None
    for given in flags:
        if given == name or {given, name} <= set(SUPPLY_SOURCES):
            raise InputError(f"--{given.replace('_', '-')}: cannot be fixed while {name} is swept; use --values")
    if name == "seed":
        raise InputError("--param: every sweep repeats its runs with several seeds; --seeds chooses them")
    if values is None and name not in PAPER_VALUES:
        raise InputError(f"--values is needed, since the paper does not vary {name}")
    node = listed(PAPER_VALUES[name] if values is None else values, "--values")
    config = Config(
        name=f"sweep-{name}",
        title=f"The effect of {name}",
        instances=tuple(InstanceEntry(source=source) for source in instances or INSTANCES),
        settings=_PAPER_SETTINGS.get(name, {}),
        columns=_COLUMNS.get(name, ()),
    )
    if name == "method":
        return replace(config, methods=read_methods(node))
    return replace(config, sweep={name: read_values(name, node)})
