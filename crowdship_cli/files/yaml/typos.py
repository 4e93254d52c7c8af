"""Typos that people make in YAML and in lists, each with the text that they will have meant."""

import json
import math
import re
from itertools import pairwise

from ...problem.settings import without_separators

_THOUSANDS = r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?"
_KEY = r"\s*(?:- +)?[^\W\d][\w.-]*"


def without_tabs(text: str) -> str | None:
    """Replace tabs with spaces. If both indent lines, the nesting is unclear, and None is returned."""
    indents = "".join(re.findall(r"^[ \t]+(?=[^\s#])", text, re.MULTILINE))
    if "\t" in indents and " " in indents:
        return None
    return re.sub(r"^\t+", lambda tabs: "  " * len(tabs[0]), text, flags=re.MULTILINE).replace("\t", " ")


def with_plain_spaces(text: str) -> str:
    """Replace the no-break spaces of text from a web page, where they indent a line, follow a sign or end a value."""
    return re.sub(r"(?m)(?:^|(?<=[-:,\[{]))[ \xa0]+|\xa0[ \xa0]*(?=#|$)", lambda found: " " * len(found[0]), text)


def mended_line(line: str) -> str | None:
    """Correct a line that is no YAML, or that YAML would misread. A line without a known typo gives None."""
    line = line.rstrip()
    if "\t" in line:
        return line.replace("\t", "  ")
    if found := re.fullmatch(rf"({_KEY})\s*(?:[=：]\s*|:(?=[^\s/\\]))(.*)", line):
        return f"{found[1]}: {found[2]}".rstrip()
    if found := re.fullmatch(r"(\s*)-([^\s-].*)", line):
        return f"{found[1]}- {found[2]}"
    found = re.fullmatch(rf"({_KEY}: +|\s*- +)([^\s\[{{'\"].*?)(\s+#.*)?", line)
    if found and re.search(r": |:$|^[*@%`]", found[2]):
        return found[1] + json.dumps(found[2], ensure_ascii=False)
    return None


def comma_typo(text: str) -> str | None:
    """Word a complaint, with the correction, if a list has commas within its numbers, as `500, 1,000` does."""
    groups = re.split(r",\s+|\s+,\s*", text.strip())
    parts = [part.strip() for part in text.split(",")]
    if len(groups) == len(parts) or not all(re.fullmatch(r"\d+(\.\d+)?", part) for part in parts):
        return None
    if len(groups) > 1:
        meant = [without_separators(group) or group for group in groups]
        sure = any(re.fullmatch(_THOUSANDS, group) for group in groups)
    else:
        sure = any(re.fullmatch(r"0\d\d(\.\d+)?", part) for part in parts[1:])
        meant = re.sub(rf"(?<![\d.]){_THOUSANDS}(?![\d.])", lambda found: found[0].replace(",", ""), text).split(",")
    if not (sure or (len(meant) > 1 and _is_ladder(meant) and not _is_ladder(parts, math.inf))):
        return None
    return f"a comma parts two values, so {text.strip()} is {len(parts)} numbers; write {', '.join(meant)}"


def loose_list(text: str) -> str | None:
    """Rewrite `8 16` or `8; 16` as `8, 16`. One number with a separator, such as `20 000`, gives None."""
    parts = re.split(r"\s*;\s*|\s+", text.strip())
    if len(parts) > 1 and all(re.fullmatch(r"\d+([.,]\d+)?", part) for part in parts) and not without_separators(text):
        return ", ".join(without_separators(part) or part for part in parts)[:200]
    return None


def list_typo(text: str) -> str | None:
    """Word a complaint, with the correction, for a list or a range of numbers in a form that is not read."""
    if values := loose_list(text):
        return f"commas part the values of a list; write {values}"
    if ends := re.fullmatch(r"(\d+(?:\.\d+)?)\s*(?:[-–]|to|\.\.)\s*(\d+(?:\.\d+)?)", text.strip()):
        return f"a range is written as {ends[1]}:{ends[2]}:STEP, and is for `sweep` and `seeds`"
    return None


def _is_ladder(numbers: list[str], steepest: float = 10) -> bool:
    """Tell whether numbers rise or fall by no great leap: 750 and 1250 do, but 50100 and 25 were 50, 100 and 25."""
    if any("," in number for number in numbers):
        return False
    values = list(map(float, numbers))
    rising = sorted(set(values))
    return values in (rising, rising[::-1]) and not any(low and high > steepest * low for low, high in pairwise(rising))
