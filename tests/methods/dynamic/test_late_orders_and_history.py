"""The columns `known` and `place`, `--history` and `--dynamism`."""

from dataclasses import replace

import numpy as np
import pytest

import crowdship_cli as crowdship
from crowdship_cli.files.dynamic.dynamism import made_up_history
from crowdship_cli.files.dynamic.history_reader import read_history
from crowdship_cli.methods.dynamic.known import problem_like
from crowdship_cli.problem.errors import InputError

ROADS = ",D,A,B,C\nD,0,1,2,3\nA,4,0,5,6\nB,7,8,0,9\nC,10,11,12,0\n"
DAY = "id,place,demand,ready,due,known\ndepot,D,0,8:00,18:00,\n1,B,2,9:00,12:00,\n"
DAY += "2,A,3,11:00,15:00,9:30\n3,B,1,9:00,17:00,10:00\n"
PAST = "date,id,place,demand,ready,due,known\n2026-03-01,1,C,2,9:00,12:00,8:45\n2026-03-02,1,A,3,11:00,15:00,\n"


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return str(tmp_path / name)

    return write


@pytest.fixture
def today(write):
    return crowdship.read(write("day.csv", DAY), distance_file=write("roads.csv", ROADS))


def test_orders_share_a_place_and_wait_until_they_are_known(today, tmp_path):
    assert today.distances.tolist() == [[0, 2, 1, 2], [7, 0, 8, 0], [4, 5, 0, 5], [7, 0, 8, 0]]
    problem = crowdship.prepare(today)
    assert problem.known.tolist() == problem.release.tolist() == [480, 480, 570, 600]
    with pytest.warns(UserWarning, match="cannot hold all"):
        crowdship.save(today, tmp_path / "copy.csv")
    assert "known" in (tmp_path / "copy.csv").read_text()


def test_a_column_of_towns_or_of_known_customers_is_neither(write):
    table = "id,place,demand,known\nD,Ulm,0,\nA,Ulm,1,yes\nB,Bonn,1,no\n"
    day = crowdship.read(write("day.csv", table), distance_file=write("roads.csv", ROADS))
    assert day.distances.tolist() == [[0, 1, 2], [4, 0, 5], [7, 8, 0]]
    assert day.known is None and day.places is None


def test_the_time_of_ordering_counts_only_if_it_is_named(write):
    rows = "depot,0,0,0,2026-03-02 8:00,2026-03-02 18:00,\n"
    rows += "a,1,9,1,2026-03-02 9:00,2026-03-02 18:00,2026-02-27 15:00\n"
    rows += "b,7,2,1,2026-03-02 9:00,2026-03-02 18:00,2026-03-02 11:00"
    path = write("day.csv", f"id,x,y,demand,ready,due,Created at\n{rows}")
    assert crowdship.read(path).known is None
    assert crowdship.prepare(path, column={"known": "Created at"}).known.tolist() == [480, 480, 660]


def test_a_history_may_have_places_that_today_lacks(today, write):
    history = read_history(write("past.csv", PAST), today)
    joined = history.joined(today, [2], [(0, [1]), (1, [1])])
    assert joined.distances.tolist() == [[0, 1, 3, 1], [4, 0, 6, 0], [10, 11, 0, 11], [4, 0, 6, 0]]
    assert joined.known.tolist() == [-np.inf, 570, 525, -np.inf] and joined.demand.tolist() == [0, 3, 2, 3]


@pytest.mark.parametrize("dates", [("46082", "46083"), ("1", "2"), ("Mon", "Tue")], ids=str)
def test_past_days_may_have_any_names(today, write, dates):
    table = PAST.replace("2026-03-01", dates[0]).replace("2026-03-02", dates[1])
    assert [day.demand.tolist() for day in read_history(write("past.csv", table), today).days] == [[0, 2], [0, 3]]


def test_the_days_own_date_is_no_part_of_its_history(write):
    rows = (f"2026-03-0{day},{day},{day},7,{day},9:00,17:00,10:00" for day in (1, 2, 3))
    path = write("all.csv", "\n".join(["date,id,x,y,demand,ready,due,known", ",depot,0,0,0,8:00,18:00,", *rows]))
    history = read_history(path, crowdship.read(path, date="2026-03-02", coordinates="xy"))
    assert [day.demand.tolist() for day in history.days] == [[0, 1], [0, 3]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("date,", "batch,", "line 2: has no date"),
        ("2026-03-02", "", "line 3: has no date"),
        (",known", ",other", "line 1: a history needs the column known"),
        ("8:45", "", "no order of a past day is known while the depot is open"),
        ("8:45", "soon", "line 2, column known"),
        (",A,", ",Z,", "line 3: the road data lack its place, 'Z'"),
    ],
)
def test_a_faulty_history_is_refused_by_its_place(today, write, old, new, message):
    with pytest.raises(InputError, match=f"past.csv: {message}"):
        crowdship.solve(today, method="lookahead", history=write("past.csv", PAST.replace(old, new)))


def test_a_place_that_the_road_data_lack_is_named(write):
    with pytest.raises(InputError, match="'Z'; labels must be those in the column place"):
        crowdship.read(write("day.csv", DAY.replace(",A,", ",Z,")), distance_file=write("roads.csv", ROADS))


@pytest.mark.parametrize(("share", "every"), [(0.25, 30), (0.5, 45), (0.5, 120)])
def test_dynamism_makes_its_share_late_and_leaves_it_servable(share, every):
    first, again, other = (crowdship.prepare("city-60", dynamism=share, replan_every=every, seed=s) for s in (1, 1, 2))
    assert (first.known > first.opens).sum() == 60 * share
    assert first.known.tolist() == again.known.tolist() != other.known.tolist()
    heard = first.opens + every * np.ceil((first.known - first.opens) / every)
    assert (heard + first.drive[0] <= first.due).all()


def test_a_made_up_history_does_not_give_the_day_away():
    """It is the same for every way of dealing the day's windows and loads out to its places."""
    day, rng = crowdship.read("mixed-100"), np.random.default_rng(1)
    windows, loads, places = ([0, *rng.permutation(100) + 1] for _ in range(3))
    dealt = replace(day, ready=day.ready[windows], due=day.due[windows], demand=day.demand[loads])
    dealt = replace(dealt, coordinates=day.coordinates[places])
    problems = [crowdship.prepare(each, dynamism=0.5) for each in (day, dealt)]
    own, other = (made_up_history(p, lambda past, p=p: problem_like(p, past)).days for p in problems)
    assert [past.fingerprint() for past in own] == [past.fingerprint() for past in other]
    real = {(*point, due) for point, due in zip(day.coordinates.tolist(), day.due, strict=True)}
    for past in own:
        assert sum((*point, due) in real for point, due in zip(past.coordinates.tolist(), past.due, strict=True)) < 15
        assert (past.known > 0).sum() == 50
