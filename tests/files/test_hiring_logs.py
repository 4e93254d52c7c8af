"""Hiring logs as people keep them, and those that must be refused."""

from datetime import date, datetime, time

import numpy as np
import openpyxl
import pytest

from crowdship_cli.files.catalogue.lookup import find, known_names
from crowdship_cli.files.draft.options import ReadOptions
from crowdship_cli.files.hiring.reader import parse_log, read_log
from crowdship_cli.problem.errors import InputError

HEADER = "date,time,wage,wanted,hired\n"
ROWS = "2026-03-02,08:00,42.5,3,3\n2026-03-02,08:30,38,4,1\n2026-03-03,08:00,50,2,0\n"


def parse(text, length=None, **options):
    return parse_log(text.encode(), "log.csv", ReadOptions(**options), length)


def assert_is_the_sample(log):
    read = [values.tolist() for values in (log.day, log.time, log.wage, log.wanted, log.hired)]
    assert read == [[0, 0, 1], [480, 510, 480], [42.5, 38, 50], [3, 4, 2], [3, 1, 0]]
    assert log.period_length == 30


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS,
        "\ufeffHiring in March\r\n\r\n" + (HEADER + ROWS + "Total,,,9,4\n").replace("\n", "\r\n"),
        HEADER + ",,(EUR),parcels,people\n" + ROWS + "Exported by the platform\n",
        "Datum;Uhrzeit;Lohn (€);Wanted;Hired\n"
        "02.03.2026;8:00;42,50 €;3;3\n2.3.2026;8:30;38;4;1\n03.03.2026;8:00;50;2;0",
        "Day\tPeriod start\tPay\tParcels offered\tAccepted\n"
        "1\t8 AM\t$42.50\t3\t3\n1\t8:30 AM\t$38\t4\t1\n2\t8am\t50\t2\t0",
        "日期,时间,工资,需求人数,接单人数\n2026年3月2日,8点,42.5,3,3\n2026年3月2日,8点半,38,4,1\n2026年3月3日,8点,50,2,0",
        "timestamp,wage,wanted,hired\n" + ROWS.replace(",08", "T08"),
        "date,wage,wanted,hired\n" + ROWS.replace(",08", " 08"),
        "timestamp,wage,wanted,hired\n46083.333333,42.5,3,3\n46083.354167,38,4,1\n46084.333333,50,2,0",
        HEADER + ROWS.replace("08:00", "08:00-08:30").replace(",08:30", ",08:30-09:00"),
        HEADER + ROWS.replace("08:00", "08:00-08:29").replace(",08:30", ",08:30-08:59"),
        "timestamp,wage,wanted,hired\n1772438400,42.5,3,3\n1772440200,38,4,1\n1772524800,50,2,0",
        HEADER + ROWS.replace("08:00", "480").replace("08:30", "510"),
        HEADER + ROWS.replace("08:", "08"),
        HEADER.replace("time", "hour") + ROWS.replace("08:00", "8").replace("08:30", "8.5"),
        HEADER + ROWS.replace("2026-03-02", "2 Mar 2026", 1),
        HEADER + ROWS + "2026-03-03,08:30,,0,\n2026-03-04,08:30,0,0,0\n",
    ],
)
def test_the_same_log_in_other_words(text):
    assert_is_the_sample(parse(text))


def test_columns_can_be_named():
    columns = {"date": "when", "time": "at", "wage": "money", "wanted": "4", "hired": "got"}
    assert_is_the_sample(parse("when,at,money,asked,got\n" + ROWS, column=columns))


def test_a_workbook_with_real_dates_and_times(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the log"])
    sheet = book.create_sheet("March")
    sheet.append(HEADER.strip().split(","))
    sheet.append([date(2026, 3, 2), time(8), 42.5, 3, 3])
    sheet.append([datetime(2026, 3, 2), time(8, 30), 38, 4, 1])
    sheet.append([date(2026, 3, 3), time(8), 50, 2, 0])
    book.save(tmp_path / "log.xlsx")
    assert_is_the_sample(read_log(tmp_path / "log.xlsx"))


def test_without_wanted_no_period_is_full_and_a_notice_says_so():
    log = parse(HEADER.replace("wanted", "asked") + ROWS)
    assert np.isinf(log.wanted).all()
    assert not log.full.any()
    assert "--column wanted=HEADER" in log.notices[0]
    assert "'asked'" in log.notices[1]


def test_a_header_of_two_words_is_not_split_at_its_space():
    log = parse("Day\tPeriod start\tPay\tHired\n1\t8:00\t42.5\t3\n")
    assert (log.time.tolist(), log.wage.tolist(), log.hired.tolist()) == ([480], [42.5], [3])


def test_a_break_does_not_lengthen_the_periods():
    assert parse(HEADER + ROWS + "2026-03-03,14:00,50,2,0\n").period_length == 30
    assert parse(HEADER + ROWS, length=15).period_length == 15


def test_the_ends_of_periods_give_their_length():
    spans = HEADER + "2026-03-02,12:00-12:20,40,2,1\n2026-03-02,23:40-00:00,40,2,1\n"
    assert parse(spans).period_length == 20
    assert parse(spans.replace("time", "start,end").replace("0-", "0,")).period_length == 20


def test_days_that_hire_at_different_times_share_one_grid():
    times = ("02,08:00", "02,09:00", "03,08:30", "03,09:30")
    assert parse(HEADER + "".join(f"2026-03-{time},40,2,1\n" for time in times)).period_length == 30


def test_times_in_utc_are_pointed_out():
    assert (
        "UTC" in parse("timestamp,wage,wanted,hired\n" + ROWS.replace(",08", "T08").replace(":00,", ":00Z,")).notices[0]
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + ROWS + "2026-03-04,08:00,40,2,3", "line 5, column hired: 3 were hired, but only 2 wanted"),
        (HEADER + ROWS + "2026-03-04,08:00,0,2,1", "line 5, column wage: the wage is zero"),
        (HEADER + ROWS + "2026-03-04,08:00,-4,2,1", "line 5, column wage: '-4' is negative"),
        (HEADER + ROWS + "2026-03-04,08:00,,2,1", "line 5, column wage: has no value"),
        (HEADER + ROWS + "2026-03-04,08:00,40,,1", "line 5, column wanted: has no value"),
        (HEADER + ROWS + "2026-03-04,08:00,40,2", "line 5, column hired: has no value"),
        (HEADER + ROWS + "2026-03-04,08:00,40,2,1.5", "line 5, column hired: 1.5 is not a whole number"),
        (HEADER + ROWS + "2026-03-04,08:00,40,two,1", "line 5, column wanted: 'two' is not a number"),
        (HEADER + ROWS + "2026-03-04,08:00,40,5,2,1", "line 5: has 6 cells"),
        (HEADER + ROWS + "2026/3/2,8:30,40,2,1", "line 5: the period at 08:30 is repeated; line 3 has"),
        (HEADER + ROWS + "2026-13-45,08:00,40,2,1", "line 5, column date: '2026-13-45' is not a date"),
        (HEADER + ROWS + ",08:30,40,2,1", "line 5, column date: has no date"),
        (HEADER + ROWS + "2026-03-04,,40,2,1", "line 5, column time: has no time"),
        (HEADER + ROWS + "2026-03-04,soon,40,2,1", "line 5, column time: 'soon' is not a time"),
        (HEADER + ROWS + "2026-03-04,09:00,40,2,1\n2026-03-04,09:15,40,2,1", "line 6, column time: '09:15' is not the"),
        (
            HEADER + ROWS.replace("03,08:00", "03,08:01") + "2026-03-03,08:31,40,2,1",
            "line 4, column time: '08:01' is not the start of a period, if those begin every 30 minutes",
        ),
        (
            HEADER + ROWS.replace("08:00", "8:00-8:30").replace("08:30", "8:30-9:30"),
            "line 3, column time: the period lasts 60 minutes, but most last 30",
        ),
        (
            HEADER.replace("time", "period") + ROWS.replace("08:00", "1").replace("08:30", "2"),
            "line 2, column period: the values from 1 to 2 look like numbers of periods",
        ),
        (HEADER + ROWS + "2026-03-04,08:00,1e-320,2,1", "line 5, column wage: the wage is zero"),
        (HEADER, "line 1: the log is empty"),
        ("\n", "the file is empty"),
        (HEADER + "2026-03-04,08:00,40,0,0", "line 2: no parcel was ever wanted"),
        (ROWS, "line 1: none of .* is known as wage"),
        ("time,wage,hired\n08:00,40,1", "line 2, column time: '08:00' has no date"),
        ("date,wage,hired\n2026-03-04,40,1", "line 2, column date: '2026-03-04' is not a time"),
        ("date,time,wage,pay,hired\n" + ROWS, "line 1: 'wage', 'pay' may each be the column wage"),
    ],
)
def test_a_fault_is_named_with_its_row(text, message):
    with pytest.raises(InputError, match=f"log.csv: {message}"):
        parse(text)


def test_the_shipped_log_is_no_instance():
    assert read_log("city-60-log").days == 60
    assert find("city-60-log") is None
    assert not [name for name in known_names() if "log" in name]
