"""An experiment in the terminal: what it will do, how it is getting on, and its tables."""

import time
from collections import Counter

from rich.cells import cell_len
from rich.progress import BarColumn

from ...experiments.config.grid import Run
from ...experiments.runner.durations import expected_seconds
from ...experiments.runner.execution import RunMonitor
from ...experiments.store.folder import Folder
from ...experiments.store.inventory import Inventory
from ...experiments.store.records import Record
from ..common.console import err, note, say, tell
from ..common.progress import TerminalMonitor
from ..common.wording import counted
from .sentences import one_line, title
from .setup import setup
from .table import Column, Table

_SECONDS_BETWEEN_LINES = 15
_SECONDS_BETWEEN_REDRAWS = 0.2
_FAILURES_ANNOUNCED = 5


class RunProgress(TerminalMonitor, RunMonitor):
    """A bar with the time that is left, or a plain line now and then where standard error is no terminal.

    It is redrawn by the calling thread, since workers are forked and must not inherit a lock that a thread holds.
    """

    def __init__(self) -> None:
        super().__init__(BarColumn(30), auto_refresh=False, redirect_stdout=False, redirect_stderr=False)
        self._counts = Counter[str]()
        self._work = self._work_done = self._began = self._shown = self._finish = 0.0

    def opened(self, folder: Folder, done: int, planned: int, notices: list[str]) -> None:
        note(notices)
        tell(f"{folder.path}: {done:,} of {planned:,} runs are done already.")

    def begin(self, runs: list[Run]) -> None:
        self._counts["all"], self._work = len(runs), sum(map(expected_seconds, runs))
        self._began = self._shown = time.monotonic()
        self._show_bar()

    def ended(self, run: Run, record: Record | None) -> None:
        self._counts["ended"] += 1
        self._work_done += expected_seconds(run)
        self._finish = self._began + (time.monotonic() - self._began) * self._work / self._work_done
        if record and record.failed:
            self._counts["failed"] += 1
            if self._counts["failed"] <= _FAILURES_ANNOUNCED:
                tell(one_line(f"Failed: {run.describe()}: {record.outcome.message}"), "red")

    def tick(self) -> None:
        now = time.monotonic()
        if now - self._shown < (_SECONDS_BETWEEN_REDRAWS if err.is_interactive else _SECONDS_BETWEEN_LINES):
            return
        self._shown = now
        text = f"{self._counts['ended']:,} of {counted(self._counts['all'], 'run')}"
        text += f", {self._counts['failed']:,} failed" if self._counts["failed"] else ""
        text += f", about {duration(self._finish - now)} left" if self._finish else ""
        if err.is_interactive:
            self._bar.update(self._task, completed=self._work_done / self._work, description=text, refresh=True)
        else:
            tell(text)


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 90 * 60 else f"{seconds / 3600:,.1f} h"


def show_intent(inventory: Inventory, runs: list[Run], cores: int) -> None:
    """What `--dry-run` prints."""
    config = inventory.config
    say(title(config), "bold")
    for line in setup(config):
        say(f"  {line}")
    say(inventory.headline())
    if runs:
        work = sum(expected_seconds(run) * run.cell.settings.threads for run in runs)
        seconds = max(work / cores, *map(expected_seconds, runs))
        say(f"{counted(len(runs), 'run')} to do, in roughly {duration(seconds)} on {counted(cores, 'core')}.")


def show_tables(tables: list[Table], most_rows: int) -> None:
    """Print the tables. No number is ever cut short, so a table wider than the terminal runs on."""
    for table in tables:
        say(f"\n{table.title}", "bold")
        columns = [_lines(column, most_rows) for column in table.columns]
        lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
        say("\n".join(filter(None, lines[:2])), "bold")
        say("\n".join(lines[2:]))
        if (hidden := len(table.columns[0].cells) - most_rows) > 0:
            say(f"and {hidden:,} more rows, which the report has")
        if table.warning:
            say(table.warning, "yellow")


def _lines(column: Column, most_rows: int) -> list[str]:
    """The heading on two lines, a rule and the cells, all of one width."""
    words = column.heading.split(" ")
    cells = column.cells[:most_rows]
    widest = max(map(cell_len, cells))
    splits = ([" ".join(words[:cut]), " ".join(words[cut:])] for cut in range(len(words)))
    heading = min(splits, key=lambda lines: max(widest, *map(len, lines)))
    width = max(widest, *map(len, heading))
    padded = [(text, " " * (width - cell_len(text))) for text in [*heading, "─" * width, *cells]]
    return [text + space if column.is_text else space + text for text, space in padded]
