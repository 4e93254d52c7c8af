"""The files that go beside the orders: road matrices and measured pools."""

import pytest
from file_samples import SAMPLES, parse, workbook

from crowdship_cli.files.instances import read_instance
from crowdship_cli.methods.solve import prepare
from crowdship_cli.problem.errors import InputError
from crowdship_cli.problem.settings import Settings

ORDERS = "id,x,y,demand\nD,0,0,0\nA,3,4,1\nB,6,8,1\n"
ROADS = [[0, 6.5, 12], [7, 0, 5], [13, 8, 0]]


@pytest.fixture
def saved(tmp_path):
    def save(text, name="table.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return str(tmp_path / name)

    return save


@pytest.mark.parametrize(
    "matrix",
    [
        "0,6.5,12\n7,0,5\n13,8,0\n",
        "0 6.5 12\n7 0 5\n13 8 0\n",
        "0;6,5;12\n7;0;5\n13;8;0\n",
        ",6.5,12\n7,,5\n13,8,\n",
        "D,A,B\n0,6.5,12\n7,0,5\n13,8,0\n",
        "Road km\n,D,A,B\nD,-,6.5,12\nA,7,-,5\nB,13,8,-\n",
        "from/to,b,Z,d,a\nA,5,1,7,0\nZ,1,0,1,1\nB,0,1,13,8\nD,12,1,0,6.5\n",
        "from,to,km\nD,A,6.5\nA,D,7\nD,B,12\nB,D,13\nA,B,5\nB,A,8\n",
    ],
)
def test_every_form_of_matrix_gives_the_same_roads(saved, matrix):
    assert parse(ORDERS, distance_file=saved(matrix)).distances.tolist() == ROADS


@pytest.mark.parametrize("header", [",0,1,2", "0,1,2", "0,0,1,2"])
def test_labels_that_are_numbers_are_not_taken_for_distances(saved, header):
    matrix = saved(f"{header}\n0,0,6.5,12\n1,7,0,5\n2,13,8,0\n")
    assert parse("demand,service\n0,0\n1,1\n1,1\n", distance_file=matrix).distances.tolist() == ROADS


def test_a_matrix_may_be_a_workbook_and_follows_the_depot(tmp_path):
    path = workbook(tmp_path / "roads.xlsx", km=ROADS)
    day = parse(ORDERS, distance_file=str(path), depot="B")
    assert (day.labels, day.distances.tolist()) == (("B", "D", "A"), [[0, 13, 8], [12, 0, 6.5], [5, 7, 0]])


def test_metres_and_seconds_need_their_flags(saved):
    metres, seconds = (
        saved("0,6500,12000\n7000,0,5000\n13000,8000,0\n"),
        saved("0,390,720\n420,0,300\n780,480,0\n", "s"),
    )
    with pytest.raises(InputError, match="may be metres; --distance-unit m"):
        parse(ORDERS, distance_file=metres)
    with pytest.raises(InputError, match="may be seconds; --time-file-unit seconds"):
        parse(ORDERS, time_file=seconds)
    day = parse(ORDERS, distance_file=metres, distance_unit="m", time_file=seconds, time_file_unit="seconds")
    assert day.distances.tolist() == day.travel_times.tolist() == ROADS


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ("0,1\n1,0\n", "line 1: has 2 values; there are 3 places"),
        ("0,1,2\n1,0,2\n", "has 2 rows"),
        ("0,1,2\n1,0,-2\n1,2,0\n", "line 2, value 3: '-2' is negative"),
        (",D,A,B\nD,0,far,1\nA,1,0,1\nB,1,1,0\n", "line 2, column A: 'far' is not a number"),
        (",D,A,C\nD,0,1,1\nA,1,0,1\nC,1,1,0\n", "no column has the label 'B'"),
        (",D,A,B\nD,0,1,1\nA,1,0,1\nA,1,1,0\n", "line 4: a second row for 'A'"),
        ("from,to,km\nD,A,1\nD,B,1\n", "no value from 'A' to 'B'"),
    ],
)
def test_a_bad_matrix_is_refused(saved, matrix, message):
    with pytest.raises(InputError, match=f"table.csv: .*{message}"):
        parse(ORDERS, distance_file=saved(matrix))


def _with_pools(path):
    """The depot is open from 8:00 to 18:00, so the periods begin at 8:00, 10:30, 13:00 and 15:30."""
    return prepare(read_instance(SAMPLES / "day.csv"), Settings(supply_file=path, period_length=150))


@pytest.mark.parametrize(
    "pools",
    [
        "period,pool\n1,4.5\n2,12\n3,12\n4,3\n",
        "Counted in March\nSupply;Period\n3;4\n4,5;1\n12;2\n12;3\n",
        "4.5\n12\n12\n3\n",
        "1,4.5\n2,12\n3,12\n4,3\n",
        "time,couriers\n6:00,4.5\n10:30,12\n3:30 PM,3\n",
        "时间,人数\n08:00-10:30,4.5\n10:30-15:30,12\n15:30-00:00,3\n",
        "start,end,pool\n480,630,4.5\n630,930,12\n930,1080,3\n",
        "hour,pool\n8,4.5\n10.5,12\n15.5,3\nTotal,19.5\n",
    ],
)
def test_every_form_of_supply_file_gives_the_same_pools(saved, pools):
    problem = _with_pools(saved(pools))
    assert problem.pools.tolist() == [4.5, 12, 12, 3]
    assert (problem.settings.supply, problem.settings.supply_file) == ((4.5, 12, 12, 3), None)


def test_a_period_gets_the_mean_of_the_pools_during_it(saved):
    # 8:00-10:30 has 60 minutes of nothing and 90 of 10; 10:30-13:00 has 90 of 10 and 60 of 20.
    problem = _with_pools(saved("time,pool\n9:00,10\n12:00,20\n"))
    assert problem.pools.tolist() == [6, 14, 20, 20]
    assert any("does not cover" in notice for notice in problem.notices)


@pytest.mark.parametrize(
    ("pools", "message"),
    [
        ("period,pool\n0,4\n", "line 2: there is no period 0; they are numbered 1 to 4"),
        ("period,pool\n1,4\n1,5\n", "line 3: period 1 is repeated"),
        ("period,pool\n1,-4\n", "line 2: pool: '-4' is negative"),
        ("4\n5\n", "lists 2 pools, but the day has 4 periods"),
        ("start,end,pool\n8:00,12:00,4\n11:00,14:00,4\n", "line 2: .* overlaps"),
        ("start,end,pool\n1:00,2:00,4\n", "no time falls in the depot's hours"),
        ("time,pool\n8,4\n12,4\n", "may be hours of the day; name the column hour or minute"),
        ("when,many\n8:00,4\n", "must be named period and pool"),
    ],
)
def test_a_bad_supply_file_is_refused(saved, pools, message):
    with pytest.raises(InputError, match=f"table.csv: .*{message}"):
        _with_pools(saved(pools))
