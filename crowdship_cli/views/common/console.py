"""The terminal. Results go to standard output, and notices to standard error. No text is taken for markup."""

from collections.abc import Iterable, Iterator

from rich import box
from rich.cells import cell_len
from rich.console import Console, ConsoleOptions
from rich.measure import Measurement
from rich.table import Table
from rich.text import Text

from .wording import plain

_IN_ASCII = str.maketrans({"–": "-", "→": "->", "×": "x", "δ": "delta", "σ": "sigma"})
_NARROWEST_TEXT = 10

out = Console(markup=False, emoji=False, highlight=False)
err = Console(markup=False, emoji=False, highlight=False, stderr=True)


class Items:
    """A cell that lists things, and breaks its lines between them rather than within one."""

    def __init__(self, items: Iterable[str]) -> None:
        *first, last = [_shown(item) for item in items] or [""]
        self.items = [*(f"{item}," for item in first), last]

    def __rich_measure__(self, console: Console, options: ConsoleOptions) -> Measurement:
        return Measurement(max(map(cell_len, self.items)), cell_len(" ".join(self.items)))

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Text]:
        lines = self.items[:1]
        for item in self.items[1:]:
            if cell_len(f"{lines[-1]} {item}") <= options.max_width:
                lines[-1] += f" {item}"
            else:
                lines.append(item)
        yield Text("\n".join(lines))


def _shown(text: str) -> str:
    """Text that is safe to print, with our own signs spelt out where the output is not Unicode."""
    return plain(text if out.encoding.startswith("utf") else text.translate(_IN_ASCII))


def say(text: str = "", style: str = "") -> None:
    out.print(Text(_shown(text), style), soft_wrap=True)


def tell(text: str, style: str = "") -> None:
    err.print(Text(plain(text), style), soft_wrap=True)


def note(notices: Iterable[str]) -> None:
    for notice in notices:
        tell(f"Note: {notice}", "yellow")


def show_table(title: str, headers: list[str], rows: Iterable[Iterable[object]]) -> None:
    """Print a table. Columns are aligned right, except those whose header starts with '<'.

    Text is wrapped to fit the terminal. Numbers are never cut: a table that needs more room runs over the edge.
    """
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for header in headers:
        is_text = header.startswith("<")
        table.add_column(
            _shown(header.lstrip("<")), justify="left" if is_text else "right", overflow="fold", no_wrap=not is_text
        )
    for row in rows:
        table.add_row(*(cell if isinstance(cell, Items) else Text(_shown(str(cell))) for cell in row))
    if (narrowest := _narrowest(table)) > out.width:
        table.width = narrowest
    say()
    say(title, "bold")
    out.print(table, crop=False)


def _narrowest(table: Table) -> int:
    """The width of a table whose numbers are whole, and whose text is wrapped as tightly as can still be read."""
    options, total = out.options.update_width(10**6), 2 * (len(table.columns) - 1)
    for column in table.columns:
        widest = max(Measurement.get(out, options, cell).maximum for cell in (column.header, *column.cells))
        total += widest if column.no_wrap else min(widest, _NARROWEST_TEXT)
    return total
