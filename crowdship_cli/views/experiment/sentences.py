"""An experiment in sentences: its title, what was run and what failed."""

from collections import Counter

from ...experiments.analysis.summary import gap1_base
from ...experiments.config.definition import Config
from ...experiments.store.inventory import Inventory
from ..common.wording import plain

_LISTED = 10


def title(config: Config) -> str:
    return one_line(config.title or config.name)


def definitions(measures: list[str], config: Config) -> list[str]:
    """A sentence for each of the measures whose heading does not explain it."""
    first = {entry.method: entry.label for entry in reversed(config.methods)}
    milp = first.get(gap1_base(config))
    sentences = {
        "rsd_pct": "RSD is the standard deviation of the cost over the seeds, in % of its mean.",
        "gap_pct": "The gap to the bound is how far the lower bound is below the cost, in % of the cost.",
        "gap1_pct": f"GAP1 is how far the mean cost is above that of {milp}, in % of the latter.",
        "gap2_pct": f"GAP2 is how far the mean cost is above that of {first.get('sa')}, in % of the latter.",
        "pearson": f"Pearson's r is between {next(iter(config.sweep), '')} and the mean number of couriers.",
        "unserved": "Unserved orders are left out, at a price that is part of the cost.",
        "stranded": "Stranded parcels are those expected to find no courier.",
        "expected_stranded": "Stranded parcels are those that find no courier.",
        "expected_cost": "The mean cost is what the plans promise, and the expected cost is that of the same plans "
        "and wages when couriers come at random.",
        "promised_saving_pct": "The saving is by the expected cost, and the promised saving by the plan's own.",
        "planning_saving_pct": "Planning saves that share of the expected cost of the plans made for exact turnout.",
        "delta_margin_pct": "The break-even error is how much higher δ must really be for the plans to save nothing. "
        "It is missing where no δ breaks even, as when they pay though no courier comes.",
    }
    return [sentence for name, sentence in sentences.items() if name in measures]


def failures(inventory: Inventory) -> list[str]:
    """A line for each distinct error, with one of the runs that it struck."""
    messages = {run: inventory.records[run.id].outcome.message for run in inventory.failed}
    example = {message: run for run, message in reversed(messages.items())}
    counts = Counter(messages.values())
    lines = [
        one_line(f"Failed: {example[message].describe()}{f' and {count - 1:,} more' if count > 1 else ''}: {message}")
        for message, count in counts.most_common(_LISTED)
    ]
    if len(counts) > len(lines):
        lines.append(f"runs.csv has {len(counts) - len(lines):,} more errors.")
    return lines


def one_line(text: str) -> str:
    return plain(" ".join(text.split()))


def some(names: list[str], most: int) -> str:
    """The first of the names, and a count of the others."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
