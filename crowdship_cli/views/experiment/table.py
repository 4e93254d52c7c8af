"""A table as text cells, from which the terminal, Markdown, LaTeX and HTML are all made."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Column:
    heading: str
    cells: list[str]
    is_text: bool = False
    is_paper: bool = False
    group: str = ""
    """A heading that it shares with its neighbours. Only a journal's table has these, and `bold` rows."""
    bold: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Table:
    name: str
    """The name of its own file, without the suffix."""
    title: str
    note: str
    columns: list[Column]
    warning: str = ""
    """What the table leaves out. Unlike the note, it is shown in the terminal too."""
    rules: frozenset[int] = frozenset()
    """The rows above which a journal's table has a line."""

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))
