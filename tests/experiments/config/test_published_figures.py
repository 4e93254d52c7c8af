"""Published and reference figures stand only beside the problem that they belong to."""

import shutil

import pytest
from experiment_helpers import frozen, write_config
from helpers import ROOT

from crowdship_cli.experiments.config.definition import config_text
from crowdship_cli.experiments.config.freeze import freeze
from crowdship_cli.experiments.config.matching import figures_for
from crowdship_cli.experiments.config.parser import find_config, read_config
from crowdship_cli.files.draft.options import ReadOptions

BASE = "instances: [mixed-100]\nreference: {rows: [{instance: mixed-100, cost: 7}]}\n"


def shown(experiment):
    return [bool(row) for row in figures_for(experiment.config.reference or experiment.config.paper, experiment.cells)]


@pytest.mark.parametrize(
    ("flags", "stays"),
    [
        ({"customers": 25}, False),
        ({"fixed_cost": 0}, False),
        ({"capacity": 200}, False),
        ({"crowd": False}, False),
        ({"max_shift": 3000}, False),
        ({"settings": ["city-60-rules"]}, False),
        ({"customers": 100, "fixed_cost": 519, "time_limit": 1, "method": "sa", "backup_cost": 150}, True),
    ],
)
def test_a_flag_that_changes_the_problem_takes_the_papers_figures_away(shared, monkeypatch, flags, stays):
    monkeypatch.setenv("CROWDSHIP_INSTANCES", str(shared / "solomon"))
    experiment = freeze(read_config(find_config("table5")), ROOT / "configs", flags)
    assert set(shown(experiment)) == {stays}
    assert any("has no figure for 15 of the 15 rows" in notice for notice in experiment.notices) != stays


def test_an_edited_copy_of_a_shipped_config_is_not_taken_for_the_papers(shared, monkeypatch, tmp_path):
    monkeypatch.setenv("CROWDSHIP_INSTANCES", str(shared / "solomon"))
    shutil.copytree(ROOT / "configs" / "paper", tmp_path / "paper")
    text = find_config("table5").read_text(encoding="utf-8")
    assert all(shown(frozen(tmp_path, text)))
    for other in ("capacity: 200", "capacity: 100, customers: 25", "capacity: 100, reload_time: 5"):
        assert not any(shown(frozen(tmp_path, text.replace("capacity: 100", other))))


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("set: {delta: 8, customers: 20}", [True]),
        ("sweep: {customers: [10, 100]}", [False, True]),
        ("sweep: {delta: [8, 80, 100]}", [False, True, False]),
        ("sweep: {iterations: [10, 20]}", [True, True]),
        ("methods: [ialns, {method: ialns, label: trucks, crowd: false}]", [True, False]),
        ("methods: [{method: ialns, crowd: false}, {method: sa, crowd: false}]", [True, True]),
        ("set: {crowd: false}\nsweep: {delta: [8, 16]}", [True, True]),
    ],
)
def test_a_row_that_names_no_setting_is_about_the_configs_own_problem(tmp_path, text, wanted):
    assert shown(frozen(tmp_path, BASE + text)) == wanted


def test_a_result_folder_remembers_the_problem_under_later_flags(tmp_path):
    config = frozen(tmp_path, BASE, flags={"customers": 25}).config
    again = read_config(write_config(tmp_path, config_text(config)))
    flags = [{}, {"customers": 100}, {"customers": 100, "max_trucks": 9}]
    assert [shown(freeze(again, tmp_path, own)) for own in flags] == [[False], [True], [False]]


def test_a_flag_that_reads_another_day_from_the_file_takes_its_figure_away(tmp_path):
    text = BASE.replace("mixed-100", "city-60")
    assert shown(frozen(tmp_path, text, reading=ReadOptions(encoding="utf-8"))) == [True]
    assert shown(frozen(tmp_path, text, reading=ReadOptions(depot_hours="7:00-22:00"))) == [False]


def test_a_solution_files_distance_beside_other_costs_gets_a_note(tmp_path):
    shutil.copy(ROOT / "instances" / "mixed-100.txt", tmp_path / "day.txt")
    (tmp_path / "day.sol").write_text("Cost 900\n")
    text = "instances: [day.txt]\nreference: solutions\n"
    assert "differ from that in crowd, fixed_cost, distance_cost" in frozen(tmp_path, text).notices[-1]
    assert not frozen(tmp_path, text + "set: {crowd: false, fixed_cost: 0, distance_cost: 1}").notices
