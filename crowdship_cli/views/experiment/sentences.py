"""An experiment in sentences: its title, what was run and what failed."""

from collections import Counter

from ...experiments.config.definition import Config
from ...experiments.store.inventory import Inventory
from ..common.wording import plain

_LISTED = 10


def title(config: Config) -> str:
    return one_line(config.title or config.name)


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
