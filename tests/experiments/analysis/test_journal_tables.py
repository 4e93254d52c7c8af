"""Tables for a paper to input, Friedman's test and the performance profile."""

import json
import re

import pytest
from report_helpers import HOSTILE, compile_latex, instances, number_of, report_of
from scipy import stats

from crowdship_cli.views.experiment import documents
from crowdship_cli.views.experiment.by_instance import by_instance
from crowdship_cli.views.experiment.figures.choice import charts
from crowdship_cli.views.experiment.journal import journal_table

COSTS = {"ialns": [100, 200, 300, 400], "sa": [110, 200, 330, 380], "ialns-paper": [120, 250, 315, 500]}
THREE = instances(4) + f"seeds: 2\nmethods: {list(COSTS)}\ncolumns: [mean]"


def three(tmp_path, lost=()):
    def outcome(run):
        place = run.cell.label, number_of(run), run.seed
        return {"status": "no_plan"} if place in lost else {"cost": COSTS[place[0]][place[1]]}

    return report_of(tmp_path, THREE, outcome)


def body(report):
    text = journal_table(by_instance(report), "my trial")
    return text, [
        line.removesuffix(r" \\").split(" & ") for line in text.splitlines() if re.match(r"i\d|Mean.* & ", line)
    ]


def bold(text):
    return rf"\textbf{{{text}}}"


def test_a_row_for_each_instance_a_group_for_each_method_the_best_in_bold_and_the_means_last(tmp_path):
    text, rows = body(three(tmp_path))
    assert r"\caption{Results on each instance}\label{tab:my-trial-results}" in text
    assert re.findall(r"\\multicolumn\{1\}\{c\}\{(.+?)\}", text)[-2:] == ["sa", "ialns-paper"]
    assert rows[1] == ["i1", bold("200.0"), bold("200.0"), "250.0"] and rows[3][2] == bold("380.0")
    assert rows[4:] == [["Mean", bold("250.0"), "255.0", "296.2"]]


def test_a_mean_that_leaves_out_a_run_is_never_the_best(tmp_path):
    report = three(tmp_path, lost=[("ialns", 0, 1), ("ialns", 2, 1), ("ialns", 2, 2)])
    text, rows = body(report)
    assert rows[0] == ["i0", r"100.0\rlap{*}", "1", bold("110.0"), "120.0"] and "3 of 8 for ialns" in text
    assert rows[-1] == ["Mean of 3", r"233.3\rlap{*}", "3", bold("230.0"), "290.0"]
    assert list(report.friedman.mean_rank) == [1.375, 2.25, 2.375] and report.friedman.label[2] == "ialns"
    line = charts(report)[-1].figure.axes[0].lines[0]
    assert line.get_ydata()[-1] == 2.5 / 4


def test_friedmans_test_and_the_performance_profile(tmp_path):
    report = three(tmp_path)
    found, wanted = report.friedman, stats.friedmanchisquare(*COSTS.values())
    assert found[["label", "mean_rank"]].values.tolist() == [["ialns", 1.375], ["sa", 1.875], ["ialns-paper", 2.75]]
    assert [found.chi_square[0], found.p_value[0]] == pytest.approx(list(wanted))
    assert found.critical_difference[0] == pytest.approx(2.343 * (3 * 4 / 6 / 4) ** 0.5, abs=1e-3)  # Demšar (2006)
    _, sa, papers = (line.get_xydata()[:-1].tolist() for line in charts(report)[-1].figure.axes[0].lines)
    assert sa == [[1, 0.5], [1.1, 1]] and [share for _, share in papers] == [0, 0.25, 0.5, 0.75, 1]


@pytest.mark.filterwarnings("error")
def test_methods_that_always_tie_do_not_differ_and_two_get_no_ranks(tmp_path):
    assert set(report_of(tmp_path, THREE, lambda _: {"cost": 1}).friedman.p_value) == {1}
    assert report_of(tmp_path, instances(4) + "methods: [ialns, sa]", lambda _: {"cost": 1}).friedman.empty


def test_a_report_replaces_its_own_tables_and_no_file_of_the_users(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(documents, "charts", lambda _: [])
    documents.write_documents(three(tmp_path), tmp_path)
    folder = tmp_path / "tables"
    (folder / "copy.tex").write_bytes((folder / "results.tex").read_bytes())
    for path in (folder / "summary.tex", tmp_path / "scatter.png"):
        path.write_text("mine")
    assert (folder / "friedman.tex").exists()
    documents.write_documents(report_of(tmp_path, instances(1), lambda _: {"cost": 1}), tmp_path)
    assert {path.name for path in folder.iterdir()} == {"copy.tex", "summary.tex", "results.tex"}
    assert (folder / "summary.tex").read_text() == (tmp_path / "scatter.png").read_text() == "mine"
    assert "left as it is" in " ".join(capsys.readouterr().err.split())


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["12pt", "twocolumn"])
def test_wide_and_long_tables_fit_a_journals_page(tmp_path, monkeypatch, layout):
    monkeypatch.setattr(documents, "charts", lambda _: [])
    labels = [json.dumps(HOSTILE), *(f"method-{number}" for number in range(7))]
    methods = ", ".join(f"{{method: ialns, label: {own}, iterations: {n + 1}}}" for n, own in enumerate(labels))
    text = instances(40) + f"name: {labels[0]}\nseeds: 2\nmethods: [{methods}]\nsweep: {{delta: [8, 16]}}"

    def outcome(run):
        return {"cost": 1e4 + int(run.id, 16) % 999, "seconds": 1} if int(run.id, 16) % 50 else {"status": "no_plan"}

    documents.write_documents(report_of(tmp_path, text, outcome), tmp_path)
    inputs = "".join(rf"Text.\input{{tables/{path.name}}}" for path in sorted((tmp_path / "tables").iterdir()))
    preamble = rf"\documentclass[{layout}]{{article}}\usepackage{{booktabs,graphicx}}"
    (tmp_path / "paper.tex").write_text(rf"{preamble}\begin{{document}}{inputs}\end{{document}}")
    said = compile_latex(tmp_path / "paper.tex")
    assert not re.findall(r"Overfull \\hbox \(\d\d.*|.*too large.*|.*multiply defined.*", said)
    assert "continued" in (tmp_path / "tables" / "results.tex").read_text(encoding="utf-8")
