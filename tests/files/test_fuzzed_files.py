"""Whatever is done to a file, the outcome is a clear error or a valid result, never a traceback."""

import io
import re
from contextlib import suppress

import pytest
from file_samples import HEADER, ROWS, parse, sample, table, workbook
from hypothesis import given, settings
from hypothesis import strategies as st

from crowdship_cli.checker.verdict import check_plan
from crowdship_cli.files.plans import read_plan
from crowdship_cli.methods.solve import prepare
from crowdship_cli.problem.errors import InputError
from crowdship_cli.problem.settings import Settings

pytestmark = pytest.mark.filterwarnings("error")

PIECES = st.sampled_from(
    [
        *("", " ", "\n", "\t", ",", ";", '"', ":", "-", "#", "\0", "[", "{}", "null", "true", "0", "1", "-1", "999"),
        *("1e999", "1e9", "1e-300", "9" * 5000, "nan", "inf", "1,500", "0.5", "²", "٣", "８", "25:61", "8:00-9:00"),
        *(
            "12 PM",
            "2026-02-30 8:00",
            "1/2/2026 8:00",
            "depot",
            "Total",
            "x",
            "lat",
            "lon",
            "pool",
            "from",
            "to",
            "EOF",
        ),
        *("DEMAND_SECTION", "EDGE_WEIGHT_SECTION", "EXPLICIT", "CAPACITY"),
    ]
) | st.text(max_size=4)
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "depot": st.sampled_from(["1", "3,4", "Mill", ""]),
        "depot_hours": st.sampled_from(["8-18", "22:00-6:00", "0-0"]),
        "coordinates": st.sampled_from(["xy", "latlon"]),
        "time_unit": st.sampled_from(["hours", "days", "clock"]),
        "date": st.sampled_from(["2026-01-02", "Monday"]),
        "where": st.sampled_from(["1!=2", "2="]),
        "decimal": st.just("comma"),
    },
)
MATRIX = "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\nDEMAND_SECTION\n1 0\n2 1\n3 1\n"
DAY = parse(sample("day.csv"))


@st.composite
def damaged(draw, *texts):
    """One of the texts, with a few of its words replaced and perhaps its end cut off."""
    words = re.split(r"([\s,;]+)", draw(st.sampled_from(texts)))
    for _ in range(draw(st.integers(1, 3))):
        words[draw(st.integers(0, len(words) - 1))] = draw(PIECES)
    return "".join(words[: draw(st.none() | st.integers(0, len(words)))]).encode(errors="replace")


def _assert_refused_or_sound(content, **options):
    try:
        problem = prepare(parse(content, "day.txt", **options), Settings())
    except InputError as error:
        assert 10 < len(str(error)) < 2000
    else:
        assert (problem.demand >= 0).all() and (problem.ready <= problem.due).all() and (problem.distance >= 0).all()
        assert len(set(problem.instance.labels)) == problem.customers + 1


@pytest.mark.slow
@settings(max_examples=400)
@given(
    damaged(sample("day.txt"), sample("day.vrp"), sample("day.csv"), table(delimiter=";"), MATRIX),
    st.just({}) | OPTIONS,
)
def test_damaged_text(content, options):
    _assert_refused_or_sound(content, **options)


@given(st.binary(max_size=60))
def test_any_bytes(content):
    _assert_refused_or_sound(content)


@settings(max_examples=30)
@given(
    st.integers(0, 5), st.integers(0, 7), st.floats() | st.datetimes() | st.times() | st.timedeltas() | st.booleans()
)
def test_any_value_in_a_workbook(row, column, value):
    rows = [list(values) for values in ROWS]
    rows[row][column] = value
    _assert_refused_or_sound(workbook(io.BytesIO(), orders=[HEADER, *rows]).getvalue())


@settings(max_examples=30)
@given(st.integers(4, 4000), st.binary(max_size=8))
def test_a_damaged_workbook(position, junk):
    content = workbook(io.BytesIO(), orders=[HEADER, *ROWS]).getvalue()
    _assert_refused_or_sound(content[:position] + junk + content[position + 4 :])


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "file"


@given(damaged("0,1,2\n1,0,2\n2,1,0\n", ",0,1,2\n0,0,1,2\n1,1,0,2\n2,2,1,0\n", "from,to,km\n0,1,1\n0,2,1\n1,2,1\n"))
def test_a_damaged_matrix(scratch, content):
    scratch.write_bytes(content)
    _assert_refused_or_sound("x,y\n0,0\n1,0\n0,1\n", distance_file=str(scratch))


@given(damaged("period,pool\n1,4\n2,5\n", "start,end,pool\n8:00,9:00,4\n9:00,12:00,5\n", "8:00,4\n9:00,5\n", "4\n5\n"))
def test_a_damaged_supply_file(scratch, content):
    scratch.write_bytes(content)
    with suppress(InputError):
        pools = prepare(DAY, Settings(supply_file=str(scratch), period_length=300)).pools
        assert len(pools) == 2 and (pools >= 0).all()


@given(damaged(sample("plan-format-1.json")))
def test_a_damaged_plan(scratch, content):
    scratch.write_bytes(content)
    with suppress(InputError):
        stored = read_plan(scratch)
        verdict = check_plan(prepare(DAY, Settings().overlay(stored.settings or {})), stored.plan, stored.cost)
        assert verdict.violations or verdict.cost.total >= 0
