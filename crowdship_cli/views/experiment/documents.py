"""An experiment's report as Markdown, LaTeX and a page of HTML, with its figure."""

import base64
import re
from dataclasses import dataclass
from pathlib import Path

import jinja2

from ...experiments.analysis.report import Report
from ...files.disk.writing import write_atomic
from .cells import Column, Table
from .figures import PNG_DPI, draw, rendered
from .latex import latex_document, latex_table, latex_text
from .sentences import failures, setup, title
from .tables import tables

_SCREEN_DPI = 100


@dataclass(frozen=True)
class _Content:
    title: str
    headline: str
    complete: bool
    warnings: list[str]
    caption: str
    tables: list[Table]
    setup: list[str]


def write_documents(report: Report, folder: Path) -> None:
    inventory = report.inventory
    figure, caption = draw(report)
    content = _Content(
        title=title(inventory.config),
        headline=inventory.headline(),
        complete=not inventory.to_do,
        warnings=[*failures(inventory), *inventory.notices(), *report.breaches],
        caption=caption,
        tables=tables(report),
        setup=setup(inventory.config),
    )
    picture = rendered(figure, "png")
    write_atomic(folder / "figure.png", picture)
    write_atomic(folder / "figure.pdf", rendered(figure, "pdf"))
    write_atomic(folder / "report.md", _markdown(content))
    write_atomic(folder / "report.tex", _latex(content))
    write_atomic(folder / "report.html", _html(content, picture, round(figure.bbox.width * _SCREEN_DPI / PNG_DPI)))


def _markdown(content: _Content) -> str:
    parts = [f"# {_markdown_text(content.title)}", f"**{content.headline}**", *map(_markdown_text, content.warnings)]
    parts += ["![The figure](figure.png)", _markdown_text(content.caption)]
    for table in content.tables:
        rows = [[column.heading for column in table.columns], *table.rows]
        lines = [f"| {' | '.join(map(_markdown_text, row))} |" for row in rows]
        lines.insert(1, f"|{'|'.join('---' if column.is_text else '---:' for column in table.columns)}|")
        parts += [f"## {table.title}", _markdown_text(table.note), "\n".join(lines)]
    parts += ["## What was run", "\n".join(f"- {_markdown_text(line)}" for line in content.setup)]
    return "\n\n".join(parts) + "\n"


def _markdown_text(text: str) -> str:
    """An underscore inside a word means nothing to Markdown, so the names of settings stay as they are."""
    return re.sub(r"[\\`*\[\]|#$~]|(?<!\w)_|_(?!\w)", r"\\\g<0>", text).replace("&", "&amp;").replace("<", "&lt;")


def _latex(content: _Content) -> str:
    """The figure is left out where its file is not beside the source."""
    figure = r"\includegraphics[width=\linewidth,height=0.7\textheight,keepaspectratio]{figure.pdf}"
    parts = [
        rf"\section*{{{latex_text(content.title)}}}",
        rf"\textbf{{{latex_text(content.headline)}}}",
        *map(latex_text, [*content.warnings, " ".join(content.setup)]),
        *map(latex_table, content.tables),
        rf"\IfFileExists{{figure.pdf}}{{\begin{{center}}{figure}\\*{{}}{latex_text(content.caption)}\end{{center}}}}{{}}",
    ]
    return latex_document(parts, content.tables)


def _html(content: _Content, picture: bytes, width: int) -> str:
    environment = jinja2.Environment(loader=jinja2.PackageLoader(__package__), autoescape=True, trim_blocks=True)
    environment.filters["css_class"] = _css_class
    page = environment.get_template("report.html")
    return page.render(vars(content), picture=base64.b64encode(picture).decode(), width=width) + "\n"


def _css_class(column: Column) -> str:
    return ' class="text"' if column.is_text else ' class="paper"' if column.is_paper else ""
