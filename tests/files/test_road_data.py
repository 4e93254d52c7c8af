"""Road data as map services write it."""

import json
import math

import pytest
from file_samples import parse

from crowdship_cli.problem.errors import InputError

PLACES = "id,lat,lon,demand\nD,48.1,11.5,0\nA,48.15,11.5,5\nB,48.15,11.58,5\n"
METRES = [[0, 7000, 10000], [7000, 0, 7000], [10000, 7000, 0]]
POINTS = [{"location": point} for point in ([11.5, 48.1], [11.5, 48.15], [11.58, 48.15])]


def pairs(header, *values):
    return header + "".join(f"\n{pair},{value}" for pair, value in zip(("D,A", "D,B", "A,B"), values, strict=False))


@pytest.fixture
def read(tmp_path):
    def with_roads(text, flag="distance_file", **options):
        (tmp_path / "roads").write_text(text, encoding="utf-8")
        return parse(PLACES, **{flag: str(tmp_path / "roads")}, **options)

    return with_roads


@pytest.mark.parametrize(
    "text",
    [
        pairs("from,to,distance_meters", 7000, 10000, 7000),
        pairs("origin,destination,distanceMeters,duration", "7000,840s", "10000,1200s", "7000,840s"),
        pairs("origin,destination,distance,duration", "7.0 km,14 mins", "10000 m,20 mins", "7 km,14 mins"),
        pairs("start_vid,end_vid,agg_cost", 7, 10, 7),
        "OBJECTID,OriginName,DestinationName,Total_Time,Total_Kilometers\n1,D,A,14,7\n2,D,B,20,10\n3,A,B,14,7",
        "km,to,from\n7,A,D\n10,B,D\n7,B,A",
        "Distances in metres\n,D,A,B\nD,0,7000,10000\nA,7000,0,7000\nB,10000,7000,0",
        ",D,A,B\nD,0,,\nA,7,0,\nB,10,7,0",
        json.dumps({"code": "Ok", "distances": METRES}, indent=2),
    ],
)
def test_distances_are_found_and_brought_to_kilometres(read, text):
    assert read(text).distances.tolist() == [[0, 7, 10], [7, 0, 7], [10, 7, 0]]


@pytest.mark.parametrize(
    "text",
    [
        pairs("FROM_ID,TO_ID,DURATION_H,DIST_KM", "0.25,7", "1.5,10", "0.25,7"),
        pairs("Von,Nach,Entfernung (km),Fahrzeit (min)", "7,15", "10,90", "7,15"),
        pairs("from,to,time", "0:15:00", "1 hour 30 mins", "900s"),
        pairs("from,to,time_ms", 900_000, 5_400_000, 900_000),
    ],
)
def test_times_are_found_and_brought_to_minutes(read, text):
    assert read(text, "time_file").travel_times[0].tolist() == [0, 15, 90]


@pytest.mark.parametrize("cell", ["", "null", "inf", "NaN", "#N/A", "2147483647", "1.7976931348623157e+308"])
def test_a_pair_may_have_no_road(read, cell):
    square = read(f",D,A,B\nD,0,7,{cell}\nA,7,0,7\nB,10,7,0")
    listed = read(pairs("from,to,metres", 7000, cell, 7000) + "\nB,D,10000")
    assert square.distances.tolist() == listed.distances.tolist() == [[0, 7, math.inf], [7, 0, 7], [10, 7, 0]]
    assert "has no road from 'D' to 'B'" in square.notices[-1]


def test_osrms_points_are_matched_by_position(read):
    turned = POINTS[1:] + POINTS[:1]
    answer = json.dumps({"distances": METRES, "sources": turned, "destinations": turned})
    assert read(answer).distances.tolist() == [[0, 10, 7], [10, 0, 7], [7, 7, 0]]


@pytest.mark.parametrize(
    ("text", "options", "note"),
    [
        (",D,A,B\nD,0,7,.1\nA,7,0,.1\nB,.1,.1,0", {}, "distances to or from 'B' are far below"),
        (",D,A,B\nD,0,7,0\nA,7,0,7\nB,10,7,0", {}, "distances to or from 'D' and 'B' are far below"),
        (pairs("from,to,distance", 4.3, 6.2, 4.3), {}, "If they are miles"),
        (pairs("from,to,miles", 7, 10, 7), {"distance_unit": "km"}, "names miles, but --distance-unit km is used"),
        (pairs("from,to,duration", 14, 20, 14), {}, "sounds like a time"),
    ],
)
def test_doubtful_roads_get_a_note(read, text, options, note):
    assert note in " ".join(read(text, **options).notices)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (pairs("from,to,km", 7, 10), "no value from 'A' to 'B'; list it as null"),
        (pairs("from,to,time (min)", 14, 20, 14), "is a time, not a distance"),
        (pairs("InputID,TargetID,Distance", 7000, 10000, 7000), "--distance-unit m"),
        (json.dumps({"code": "Ok", "durations": METRES}), "annotations=duration,distance"),
        (json.dumps({"code": "TooBig"}), "the service answered 'TooBig'"),
        (json.dumps({"distances": METRES, "sources": [{"location": [48.1, 11.5]}] * 3}), "no point lies at 'D'"),
    ],
)
def test_road_data_that_does_not_fit_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_list_may_count_the_places_from_0(read):
    header = "originIndex,destinationIndex,distanceMeters\n"
    assert read(header + "0,1,7000\n0,2,10000\n1,2,8000").distances.tolist() == [[0, 7, 10], [7, 0, 8], [10, 8, 0]]
    with pytest.raises(InputError, match="has the index '3', but the places are 0 to 2"):
        read(header + "1,2,7000\n1,3,10000\n2,3,8000")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,km\nD,A,7\nD,Bee,10\nA,Bee,7", "no pair has the label 'B'"),
        (pairs("from,to,km", 7, -1, 7), "'-1' is negative; write null where there is no road"),
    ],
)
def test_a_refusal_of_a_list_names_its_remedy(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_pair_whose_status_tells_of_no_route_has_no_road(read):
    assert read(pairs("from,to,km,status", "7,OK", "0,ZERO_RESULTS", "7,OK")).distances[0].tolist() == [0, 7, math.inf]


def test_graphhoppers_times_are_seconds(read):
    text = json.dumps({"times": [[0, 840, 1200], [840, 0, 840], [1200, 840, 0]]})
    assert read(text, "time_file").travel_times[0].tolist() == [0, 14, 20]
