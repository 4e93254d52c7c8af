"""The commands and example files in the README and the manual."""

import re

from helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def commands(page):
    blocks = re.findall(r"```(?:sh|console)\n(.*?)```", page.read_text("utf-8"), re.S)
    lines = (line.removeprefix("$ ") for block in blocks for line in block.splitlines())
    return [line for line in lines if line.startswith("crowdship ")]


def example_files(page):
    """Those that the page tells its reader to save."""
    return dict(re.findall(r"[Ss]ave this as `(.+?)`[^\n]*\n\n```\w+\n(.*?)```", page.read_text("utf-8"), re.S))
