"""`--show`: a planner's own columns, from the file to the drivers' pages and the slips."""

import openpyxl
import pytest
from file_samples import parse, run
from plan_samples import checked

import crowdship_cli as crowdship
from crowdship_cli.files.plans import json_text, plan_document

DAY = """id,x,y,demand,ready,due,service,Totes,"Cash, on delivery",ID check
Depot,0,0,,8:00,10:00,,,,
A,30,0,40,8:45,9:30,10,3,,<b>=1+1
B,40,0,5,8:00,10:00,10,007,12.50,
"""


def test_the_columns_reach_the_loading_list_the_stop_the_slip_and_the_web_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "day.csv").write_text(DAY)
    (tmp_path / "plan.json").write_text(json_text(plan_document(checked(parse(DAY)))))
    show = "--show", "totes, ID check", "--show", "Cash, on delivery"
    done = run("plot", "day.csv", "plan.json", *show, "--export", "plan.xlsx", "--export", "plan.html")
    assert done.code == 0 and "not used" not in done.err and "other data" not in done.err
    driver, slips = (str(list(sheet.values)) for sheet in openpyxl.load_workbook("plan.xlsx").worksheets[:2])
    assert [driver.count(text) for text in ("Totes: 3", "ID check: <b>=1+1", "Totes: 007")] == [2, 2, 1]
    assert "Cash, on delivery: 12.50" in slips and "ID check" not in slips
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert [page.count(text) for text in ("ID check: &lt;b&gt;=1+1", "Cash, on delivery: 12.50")] == [2, 2]


def test_the_lines_of_an_order_are_neither_added_nor_taken_once(tmp_path):
    (tmp_path / "day.csv").write_text(
        "id,x,y,demand,Item,Totes,Cash\nDepot,0,0,,,,\nA,1,1,4,tea,2,9.90\nA,,,5,jam,2,\nB,2,2,4,tea,1,\nB,,,5,jam,3,\n"
    )
    assert crowdship.read(tmp_path / "day.csv", show=["Totes", "Cash"]).shown[1:] == (
        {"Totes": "2 (on each of 2 lines)", "Cash": "9.90"},
        {"Totes": "1; 3", "Cash": ""},
    )


def test_a_column_that_is_not_there_is_refused_and_an_ignored_one_can_be_shown(tmp_path):
    (tmp_path / "day.csv").write_text(DAY)
    with pytest.raises(crowdship.InputError, match=r"--show: .*day.csv: there is no column 'Tote'; .*'Totes'"):
        crowdship.read(tmp_path / "day.csv", show="Tote")
    assert crowdship.read(tmp_path / "day.csv", show="Totes", column={"ignore": "Totes"}).shown[1] == {"Totes": "3"}
    assert "--show has no effect on a Solomon or VRPLIB file." in crowdship.read("mixed-100", show="Totes").notices
