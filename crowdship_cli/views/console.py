"""The terminal. Results go to standard output, and notices to standard error. No text is taken for markup."""

from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from .wording import plain

out = Console(markup=False, emoji=False, highlight=False)
err = Console(markup=False, emoji=False, highlight=False, stderr=True)


def say(text: str = "", style: str = "") -> None:
    out.print(Text(plain(text), style), soft_wrap=True)


def tell(text: str, style: str = "") -> None:
    err.print(Text(plain(text), style), soft_wrap=True)


def note(notices: Iterable[str]) -> None:
    for notice in notices:
        tell(f"Note: {notice}", "yellow")


def show_table(title: str, headers: list[str], rows: Iterable[Iterable[object]]) -> None:
    """Columns are set to the right, but for those whose header starts with '<'."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for header in headers:
        is_text = header.startswith("<")
        table.add_column(
            header.lstrip("<"), justify="left" if is_text else "right", overflow="fold", no_wrap=not is_text
        )
    for row in rows:
        table.add_row(*(Text(plain(str(cell))) for cell in row))
    say()
    say(title, "bold")
    out.print(table)
