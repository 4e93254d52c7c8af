"""A sweep is a config that is built from flags."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ...files.yaml.layers import cells_apart
from ...files.yaml.nodes import Node
from ...problem.errors import InputError
from ...problem.settings import FLEET_CELL, OPTION, SUPPLY_SOURCES, SettingError, setting_name
from .dates import read_dates
from .definition import DEFAULT_SEEDS, Config, InstanceEntry, Layer
from .parser import read_methods
from .sampling import SAMPLE_SEEDS, read_sample
from .values import listed, read_values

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


Varied = Sequence[tuple[str, Node | None]]
"""What a sweep varies: each setting as it was spelt, with its values, or None for the paper's."""


def sweep_config(varied: Varied, instances: Sequence[InstanceEntry], flags: Layer) -> Config:
    """The config of a sweep. `flags` are only checked against its settings here; `freeze` applies them.

    With `points` among them, it samples the settings' ranges.
    """
    sampled = flags.get("points") is not None
    nodes: dict[str, Node] = {}
    dates: tuple[str, ...] = ()
    for param, values in varied:
        if param.strip().lower().lstrip("-") == "date":
            dates += read_dates(values)
            continue
        name = _swept_name(param, nodes, cells_apart(flags))
        if values is None and name not in PAPER_VALUES and not (name == "method" and flags.get("method")):
            raise InputError(f"--values is needed, since the paper does not vary {name}")
        if name == "method" and values and flags.get("method"):
            raise InputError("--method: cannot be fixed while method is swept; use --values")
        papers = listed(PAPER_VALUES.get(name, "ialns"), "--values")
        ends = replace(papers, value=[papers.items()[0], papers.items()[-1]])
        nodes[name] = values or (ends if sampled and name != "method" else papers)
    settings = {name: node for name, node in nodes.items() if name != "method"}
    if sampled and settings:
        sweep, sample = read_sample(settings, None)
    else:
        sweep, sample = {name: read_values(name, node) for name, node in settings.items()}, None
    title = f"The effect of {' and '.join(nodes)}{', day by day' * bool(dates)}" if nodes else "Day by day"
    config = Config(
        name="-".join(["sample" if sample else "sweep", *["date"] * bool(dates), *nodes]),
        title=title,
        dates=dates,
        instances=tuple(instances or (InstanceEntry(source=source) for source in INSTANCES)),
        settings={key: value for name in nodes for key, value in _PAPER_SETTINGS.get(name, {}).items()},
        sweep=sweep,
        sample=sample,
        seeds=SAMPLE_SEEDS if sample else DEFAULT_SEEDS,
        columns=tuple(dict.fromkeys(column for name in nodes for column in _COLUMNS.get(name, ()))),
    )
    return replace(config, methods=read_methods(nodes["method"])) if "method" in nodes else config


def _swept_name(param: str, swept: Collection[str], flags: Layer) -> str:
    try:
        name = setting_name(param)
    except SettingError as error:
        hint = f". An option is swept as options.{param}" if flags.get("method") else ""
        raise InputError(f"--param {error}{hint}") from None
    for other in (*swept, *flags):
        if other in swept and (other == name or {other, name} <= set(SUPPLY_SOURCES)):
            raise InputError(f"--param {param}: {other} is swept already, and sets the same; give only one")
        if name != "method" and (other == name or {other, name} <= set(SUPPLY_SOURCES)):
            flag = other.replace(OPTION, "option ") if other.startswith(OPTION) else other.replace("_", "-")
            flag = "fleet-cells" if other.startswith(FLEET_CELL) else flag
            raise InputError(f"--{flag}: cannot be fixed while {name} is swept; use --values")
    if name == "seed":
        raise InputError("--param: every sweep repeats its runs with several seeds; --seeds chooses them")
    if name == "options":
        raise InputError("--param: name the option too, as in options.alpha")
    return name
