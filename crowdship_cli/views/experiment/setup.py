"""What was run, in sentences from which a reader could run it again."""

from ...experiments.config.definition import Config, Layer, value_text
from ...experiments.config.ineffective_sweeps import why_ineffective
from ...experiments.store.inventory import Inventory
from ...problem.method_names import BUILT_IN
from ...problem.settings import PROBLEM_SETTINGS, Settings
from ..common.wording import counted
from .sentences import one_line, some

_OFF_BY_DEFAULT = ("handovers", "courier_parcels", "leave")
"""The default of each of these only says that its rule does not apply, so it is not worth listing."""
_MARKS = {"log": ", on a logarithmic scale", "whole": ", in whole numbers"}


def setup(config: Config) -> list[str]:
    """The instances, methods and seeds, and a line for each layer of settings."""
    lines = [
        f"{counted(len(config.instances), 'instance')}: {some([entry.label for entry in config.instances], 100)}.",
        f"{counted(len(config.methods), 'method')}: {', '.join(entry.label for entry in config.methods)}.",
        f"{counted(len(config.seeds), 'seed')}: {_seeds(config.seeds)}.",
    ]
    if sample := config.sample:
        lines.append(f"A Sobol design of {sample.points:,} points, from seed {sample.seed}, in Saltelli's scheme.")
        for name, (low, high) in config.sweep.items():
            marks = "".join(_MARKS[mark] for mark in sample.marks.get(name, ()))
            lines.append(f"Sampled: {name} from {value_text(low)} to {value_text(high)}{marks}.")
    for name, values in () if sample else config.sweep.items():
        lines.append(f"Swept: {name} {some([value_text(value) or 'unset' for value in values], 20)}.")
    if config.settings:
        lines.append(f"All runs: {_listed(config.settings)}.")
    lines += [f"{entry.label}: {_listed(entry.settings)}." for entry in config.instances if entry.settings]
    for entry in config.methods:
        own = {"method": entry.method} if entry.label != entry.method else {}
        if settings := {**own, **entry.settings, **({"seeds": _seeds(entry.seeds)} if entry.seeds else {})}:
            lines.append(f"{entry.label}: {_listed(settings)}.")
    lines += [f"Where {_listed(item.when)}: {_listed(item.settings)}." for item in config.overrides if item.settings]
    return list(map(one_line, lines))


def defaults(inventory: Inventory) -> list[str]:
    """The defaults that some run reads, and the budget of a search that was given none."""
    default, used = Settings().model_dump(mode="json", exclude={"method", "seed", *_OFF_BY_DEFAULT}), set[str]()
    every = dict.fromkeys(cell.settings for cell in inventory.cells)
    for name in (name for name, value in default.items() if value and name not in inventory.config.sweep):
        readers = (own for own in every if name in PROBLEM_SETTINGS or own.method in BUILT_IN)
        if any(name not in own.model_fields_set and not why_ineffective(name, own) for own in readers):
            used.add(name)
    lines = [
        f"Otherwise the defaults hold: {_listed({name: value for name, value in default.items() if name in used})}. "
        "All else is zero, unlimited or as the instance gives it."
    ]
    if any(own.method == "ialns" and not (own.iterations or own.time_limit) for own in every):
        lines.append("Without a budget, ialns does a number of iterations that grows with the instance.")
    return lines


def commands(inventory: Inventory) -> list[str]:
    lines = [f"Command: {command}" for command in inventory.commands]
    return [*map(one_line, lines), "To repeat it, in this folder: crowdship run experiment.yaml --out again"]


def _seeds(seeds: tuple[int, ...]) -> str:
    is_range = len(seeds) > 2 and seeds == tuple(range(seeds[0], seeds[0] + len(seeds)))
    return f"{seeds[0]}-{seeds[-1]}" if is_range else value_text(seeds)


def _listed(settings: Layer) -> str:
    return ", ".join(f"{name} {value_text(value) or 'unset'}" for name, value in settings.items())
