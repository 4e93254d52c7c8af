"""A table as text cells, from which the terminal, Markdown, LaTeX and HTML are all made."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Column:
    heading: str
    cells: list[str]
    is_text: bool = False
    is_paper: bool = False


@dataclass(frozen=True)
class Table:
    title: str
    note: str
    columns: list[Column]

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))
