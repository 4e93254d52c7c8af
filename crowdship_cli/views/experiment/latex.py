"""Text and tables for pdflatex, with the packages of a basic TeX installation."""

import textwrap
import unicodedata

from .table import Column, Table


def _greek_name(letter: str) -> str:
    return unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")


_GREEK = "αβγδεζηθικλμνξπρστυφχψω"
_SPELLINGS = {
    **{letter: f"$\\{_greek_name(letter)}$" for letter in _GREEK},
    **{sign: f"\\{sign}" for sign in "&%#_"},
    **{sign: f"{{{sign}}}" for sign in "[]*`"},  # after the end of a row, the first three would be read as part of it
    **{sign: f"\\texttt{{\\char{ord(sign)}}}" for sign in '\\{}~^"$'},  # \$ would bring a bitmap font
    **{sign: f"${sign}$" for sign in "<>|"},
    **{"±": r"$\pm$", "∞": r"$\infty$", "Δ": r"$\Delta$", "×": r"$\times$", "−": "$-$", "–": "--", "—": "---"},
    "²": "$^2$",
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "Æ": r"\AE{}", "ł": r"\l{}", "Ł": r"\L{}", "’": "'"},
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_HEADING_WIDTH = 8
_MM_A_CHARACTER, _MM_A_COLUMN, _MM_MARGINS = 1.65, 2.9, 30
_A4_LONG_MM, _WIDEST_MM = 297, 5000


def latex_text(text: str) -> str:
    """Escape text for LaTeX. What pdflatex's own fonts lack, such as Chinese, is given by its code point."""
    escaped = "".join(map(_character, unicodedata.normalize("NFC", text.replace("--", "-\0-"))))
    return escaped.replace("\0", "{}").replace(r" \%", r"~\%")  # the braces keep a flag's hyphens from becoming a dash


def latex_table(table: Table) -> str:
    headings = [heading_cell(column) for column in table.columns]
    cells = [[latex_cell(column, cell) for cell in column.cells] for column in table.columns]
    widest = [latex_cell(column, max(column.cells, key=_rough_width)) for column in table.columns]
    return "\n".join(
        [
            rf"\subsection*{{{latex_text(table.title)}}}",
            latex_text(table.note),
            r"{\footnotesize\setlength{\tabcolsep}{4pt}",
            rf"\begin{{longtable}}[l]{{{''.join(map(alignment, table.columns))}}}",
            rf"{' & '.join(widest)} \kill",  # sets the widths, so that one pass of pdflatex is enough
            rf"\toprule {' & '.join(headings)} \\ \midrule \endhead",
            r"\bottomrule \endfoot",
            *(rf"{' & '.join(row)} \\" for row in zip(*cells, strict=True)),
            r"\end{longtable}}",
            *([rf"\textbf{{{latex_text(table.warning)}}}"] if table.warning else []),
        ]
    )


def latex_document(parts: list[str], tables: list[Table]) -> str:
    """A whole document, on landscape A4, or on a wider page if a table needs it."""
    width = min(max(_A4_LONG_MM, *map(_millimetres, tables)), _WIDEST_MM)
    preamble = [
        r"\documentclass{article}",
        rf"\usepackage[paperwidth={width}mm,paperheight=210mm,margin=15mm,includefoot]{{geometry}}",
        r"\usepackage{booktabs,graphicx,longtable}",
        r"\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}",
        r"\begin{document}",
    ]
    return "\n\n".join(["\n".join(preamble), *parts, r"\end{document}"]) + "\n"


def _character(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if character.isascii():
        return character
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"(U+{ord(character):04X})"


def _rough_width(cell: str) -> float:
    return len(cell) + (cell.count("-") + sum(map(str.isupper, cell))) / 2


def alignment(column: Column) -> str:
    return "l" if column.is_text else "r"


def heading_lines(column: Column) -> list[str]:
    return textwrap.wrap(column.heading, _HEADING_WIDTH, break_long_words=False) or [""]


def heading_cell(column: Column) -> str:
    lines = r"\\".join(map(latex_text, heading_lines(column)))
    return rf"\shortstack[{alignment(column)}]{{{lines}\strut}}"


def latex_cell(column: Column, cell: str) -> str:
    text = latex_text(cell if column.is_text else cell.replace("-", "−"))
    return rf"\textit{{{text}}}" if column.is_paper else text


def _millimetres(table: Table) -> int:
    characters = sum(max(map(len, [*heading_lines(column), *column.cells])) for column in table.columns)
    return round(_MM_A_CHARACTER * characters + _MM_A_COLUMN * len(table.columns) + _MM_MARGINS)
