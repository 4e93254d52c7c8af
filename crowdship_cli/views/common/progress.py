"""A progress bar with the best cost so far."""

from typing import Any, Self

from rich.progress import BarColumn, Progress, ProgressColumn, TaskProgressColumn, TextColumn, TimeElapsedColumn

from ...problem.outcome import Monitor
from .console import err, tell
from .wording import money

_LINES_IN_A_LOG = 4


class TerminalMonitor(Monitor):
    """A monitor that prints notices on standard error, and removes its bar at the end of the `with` block."""

    def __init__(self, *columns: ProgressColumn, **options: Any) -> None:
        super().__init__()
        self._bar = Progress(*columns, TextColumn("{task.description}"), console=err, transient=True, **options)
        self._task = self._bar.add_task("", total=1.0, start=False)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if err.is_interactive:
            self._bar.stop()

    def notice(self, text: str) -> None:
        tell(text, "yellow")

    def _show_bar(self) -> None:
        if err.is_interactive:
            self._bar.start()
            self._bar.start_task(self._task)


class ProgressBar(TerminalMonitor):
    """A search's progress, shown during the `with` block: a bar in a terminal, and a few plain lines in a log."""

    def __init__(self, title: str) -> None:
        columns = TextColumn(title), BarColumn(30), TaskProgressColumn(), TimeElapsedColumn()
        super().__init__(*columns, refresh_per_second=5)
        self._title = title
        self._lines = 0

    def __enter__(self) -> Self:
        self._show_bar()
        return self

    def progress(self, share: float, best_cost: float | None, lower_bound: float | None = None) -> None:
        state = "no plan yet" if best_cost is None else f"best cost {money(best_cost)}"
        if lower_bound is not None:
            state += f", lower bound {money(lower_bound)}"
        self._bar.update(self._task, completed=share, description=state)
        if not err.is_interactive and self._lines < (due := int(share * _LINES_IN_A_LOG)) < _LINES_IN_A_LOG:
            self._lines = due
            tell(f"{self._title}: {share:.0%}, {state}")
