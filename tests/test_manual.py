"""The manual's commands work as written, in the order of their page, and its links lead somewhere."""

import re
import shlex
import shutil

import pytest
from helpers import ROOT, command, hide_slurm
from manual import PAGES, commands, example_files

LONG_EXPERIMENT = re.compile(r"crowdship (submit|sweep|run (?!quick))")
SEARCH = re.compile(r"crowdship (solve|run) (?!.*--(iterations|time-limit))")
THIRD_PARTY = re.compile(r"\bRC?201\b|\btable\d|\bbenchmark-")


def cut_short(line):
    """A long experiment is checked but not run, and a search gets a small budget."""
    if LONG_EXPERIMENT.match(line):
        return [*shlex.split(line, comments=True), "--dry-run"]
    budget = ["--iterations", "2000"] if SEARCH.match(line) else []
    return [*shlex.split(re.sub(r"--time-limit \d+", "--time-limit 0.5", line), comments=True), *budget]


@pytest.mark.slow
@pytest.mark.parametrize("third_party", [False, True], ids=["shipped", "solomon"])
def test_the_commands_run(third_party, tmp_path, monkeypatch, request):
    if third_party:
        monkeypatch.setenv("CROWDSHIP_INSTANCES", str(request.getfixturevalue("shared") / "solomon"))
    hide_slurm(monkeypatch, tmp_path)
    ran = 0
    for page in PAGES:
        folder = tmp_path / page.stem
        shutil.copytree(ROOT / "results", folder / "results", ignore=shutil.ignore_patterns("benchmark-*"))
        for name, text in example_files(page).items():
            (folder / name).write_text(text, encoding="utf-8")
        monkeypatch.chdir(folder)
        for line in commands(page):
            if bool(THIRD_PARTY.search(line)) == third_party:
                done = command(*cut_short(line)[1:])
                assert done.returncode == 0, f"{page.name}: {line}\n{done.stderr}"
                ran += 1
    assert ran >= 8


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for link in re.findall(r"\]\((?!https?:)(.+?)\)", page.read_text("utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings], link
