"""An experiment's report as Markdown, LaTeX and a page of HTML, with its figures."""

import base64
import re
from dataclasses import dataclass
from pathlib import Path

import jinja2

from ...experiments.analysis.report import Report
from ...files.disk.text import read_bytes
from ...files.disk.writing import remove_file, write_atomic
from ..common.console import note
from .by_instance import by_instance
from .figures.choice import OPTIONAL, charts
from .figures.style import rendered
from .journal import MARK, journal_table
from .latex import latex_document, latex_table, latex_text
from .provenance import provenance
from .sentences import failures, one_line, title
from .setup import commands, defaults, setup
from .table import Column, Table
from .tables import tables

_SCREEN_DPI = 125
_TABLES = (
    *("results", "summary", "overview", "overview-paper", "savings", "comparisons", "instance-comparisons", "friedman"),
    *("effects", "overall-effects", "anova", "interactions", "sensitivity", "ranking", "noise", "totals"),
)
"""The names that a journal's table may have. A file of another name is the user's copy."""


@dataclass(frozen=True)
class _Picture:
    name: str
    caption: str
    png: bytes
    inches: float


@dataclass(frozen=True)
class _Content:
    title: str
    headline: str
    complete: bool
    warnings: list[str]
    pictures: list[_Picture]
    tables: list[Table]
    setup: list[str]


def write_documents(report: Report, folder: Path) -> None:
    """Write the figures, the documents and the tables for a journal."""
    inventory = report.inventory
    pictures = []
    counts = inventory.counts()
    for chart in charts(report):
        warning = inventory.headline() if counts["done"] - counts["without_plan"] < counts["planned"] else ""
        pdf, png = rendered(chart, title(inventory.config), warning)
        write_atomic(folder / f"{chart.name}.pdf", pdf)
        write_atomic(folder / f"{chart.name}.png", png)
        pictures.append(_Picture(chart.name, one_line(chart.caption), png, chart.figure.get_figwidth()))
    earlier = read_bytes(folder / "report.md") if (folder / "report.md").is_file() else b""
    for name in set(OPTIONAL) - {picture.name for picture in pictures}:
        if f"]({name}.png)".encode() in earlier:  # an earlier study had it; any other file is the user's own
            remove_file(folder / f"{name}.pdf")
            remove_file(folder / f"{name}.png")
    content = _Content(
        title=title(inventory.config),
        headline=inventory.headline(),
        complete=not inventory.to_do and not counts["without_plan"],
        warnings=[*failures(inventory), *inventory.notices(), *report.breaches],
        pictures=pictures,
        tables=tables(report),
        setup=[*setup(inventory.config), *defaults(inventory), *provenance(inventory), *commands(inventory)],
    )
    write_atomic(folder / "report.md", _markdown(content))
    write_atomic(folder / "report.tex", _latex(content))
    write_atomic(folder / "report.html", _html(content))
    wide = [] if inventory.config.sample else [by_instance(report)]
    _write_journal_tables([*wide, *content.tables], inventory.config.name, folder / "tables")


def _write_journal_tables(found: list[Table], experiment: str, folder: Path) -> None:
    """Replace the tables that an earlier report wrote. A file without their first line is the user's, and stays."""
    ours = {path for path in folder.glob("*.tex") if path.is_file() and read_bytes(path).startswith(MARK.encode())}
    texts = {folder / f"{table.name}.tex": journal_table(table, experiment) for table in found}
    taken = [path for path in texts if path.exists() and path not in ours]
    for path in ours - texts.keys():
        if path.stem in _TABLES:
            remove_file(path)
    for path in texts.keys() - taken:
        write_atomic(path, texts[path])
    note(f"{path} is not Crowdship's own, so it was left as it is." for path in taken)


def _markdown(content: _Content) -> str:
    parts = [f"# {_markdown_text(content.title)}", f"**{content.headline}**", *map(_markdown_text, content.warnings)]
    for picture in content.pictures:
        parts += [f"![The {picture.name.replace('-', ' ')}]({picture.name}.png)", _markdown_text(picture.caption)]
    for table in content.tables:
        rows = [[column.heading for column in table.columns], *table.rows]
        lines = [f"| {' | '.join(map(_markdown_text, row))} |" for row in rows]
        lines.insert(1, f"|{'|'.join('---' if column.is_text else '---:' for column in table.columns)}|")
        parts += [f"## {table.title}", _markdown_text(table.note), "\n".join(lines)]
        parts += [f"**{_markdown_text(table.warning)}**"] if table.warning else []
    parts += ["## What was run", "\n".join(f"- {_markdown_text(line)}" for line in content.setup)]
    return "\n\n".join(parts) + "\n"


def _markdown_text(text: str) -> str:
    """Escape text for Markdown. An underscore inside a word means nothing there, so settings' names stay whole."""
    return re.sub(r"[\\`*\[\]|#$~]|(?<!\w)_|_(?!\w)", r"\\\g<0>", text).replace("&", "&amp;").replace("<", "&lt;")


def _latex(content: _Content) -> str:
    parts = [
        rf"\section*{{{latex_text(content.title)}}}",
        rf"\textbf{{{latex_text(content.headline)}}}",
        *map(latex_text, [*content.warnings, " ".join(content.setup)]),
        *map(latex_table, content.tables),
        *map(_latex_figure, content.pictures),
    ]
    return latex_document(parts, content.tables)


def _latex_figure(picture: _Picture) -> str:
    """A figure with its caption. LaTeX leaves it out where its file is not beside the source."""
    file, size = f"{picture.name}.pdf", rf"width={min(1.2 * picture.inches, 10):.1f}in,height=0.85\textheight"
    graphic = rf"\includegraphics[{size},keepaspectratio]{{{file}}}"
    return (
        rf"\IfFileExists{{{file}}}{{\begin{{center}}{graphic}\\*{{}}{latex_text(picture.caption)}\end{{center}}}}{{}}"
    )


def _html(content: _Content) -> str:
    environment = jinja2.Environment(loader=jinja2.PackageLoader(__package__), autoescape=True, trim_blocks=True)
    environment.filters["css_class"] = _css_class
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    page = environment.get_template("report.html")
    return page.render(vars(content), dpi=_SCREEN_DPI) + "\n"


def _css_class(column: Column) -> str:
    return ' class="text"' if column.is_text else ' class="paper"' if column.is_paper else ""
