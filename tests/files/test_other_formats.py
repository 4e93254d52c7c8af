"""GeoJSON points, the saved matrices of map services, and files of other kinds."""

import gzip
import io
import json
import math
import zipfile
from contextlib import suppress

import pytest
from file_samples import SAMPLES, parse, sample
from hypothesis import given
from hypothesis import strategies as st

import crowdship_cli as crowdship
from crowdship_cli.problem.errors import InputError

FILES = SAMPLES / "orders"
POINTS = json.loads(sample("orders/json-orders.geojson"))
VALHALLA = json.loads(sample("orders/matrix-json.json"))
OSRM = json.loads(sample("orders/osrm.json"))
KM = [[0, 5, 6], [5.5, 0, 10], [6.5, 11, 0]]
PAIRS = [(start, end, KM[start][end]) for start in range(3) for end in range(3)]


def collection(**changes):
    return json.dumps({**POINTS, "features": [*POINTS["features"][:2], POINTS["features"][2] | changes]})


def archive(*members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as file:
        for member in members:
            file.writestr(member, "x")
    return content.getvalue()


@pytest.fixture
def with_roads(tmp_path):
    def read(answer, orders="matrix-json-orders.csv"):
        (path := tmp_path / "roads.json").write_text(json.dumps(answer))
        content = sample(f"orders/{orders}") if orders.endswith(".csv") else orders
        return parse(content, distance_file=str(path), time_file=str(path))

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_geojson_points_are_orders(encoding):
    instance = parse(sample("orders/json-orders.geojson").encode(encoding))
    assert (instance.labels, instance.demand.tolist()) == (("Depot", "G1", "G2"), [0, 4, 7])
    assert instance.coordinates[1].tolist() == [14.54, 46.07]


@pytest.mark.parametrize("window", [{"start": "9:00", "end": "10:00"}, ["9:00", "10:00"], "9:00-10:00"])
def test_a_features_window_may_be_nested(window):
    instance = parse(collection(properties={"order_id": "G2", "weight": 7, "lat": 1, "time_window": window}))
    assert (instance.ready[2], instance.due[2], instance.coordinates[2, 1]) == (540, 600, 46.03)


def test_json_may_stand_in_the_fence_of_a_copied_text():
    assert parse(f"```json\n{collection()}\n```\n").customers == 2


OTHER_KINDS = {
    "an OpenDocument file, such as .ods; save it as a plain .xlsx or as CSV": (FILES / "ods.ods").read_bytes(),
    "a binary .xlsb": archive("[Content_Types].xml", "xl/workbook.bin"),
    "a Word or PowerPoint": archive("[Content_Types].xml", "word/document.xml"),
    "a zip archive": archive("orders.csv"),
    "a compressed file": gzip.compress(b"x,y\n"),
    "a PDF": b"%PDF-1.7\n\xe2\xe3",
    "a Parquet file": b"PAR1\x15\x04\0",
    "a KML map": '<?xml version="1.0"?>\n<kml><Placemark/></kml>',
    "a web page": "<html><body><table><tr><td>x</td></tr></table>",
    "an XML file": '<?xml version="1.0"?><orders/>',
    "a plan, not orders": sample("plan-format-2.json"),
    "road data, not orders": json.dumps(OSRM),
    "a routing solver's request": '{"vehicles": [], "jobs": []}',
    "JSON, but no GeoJSON": '[{"id": 1, "lat": 2, "lon": 3}]',
    "not JSON": '{"type": "FeatureCollection", ',
    "not JSON: .* line 1": "// Monday\n" + collection(),
    "a solution": "Route #1: 1 2 3 4 5 6 7 8\nCost 20\n",
    "an experiment's config": "instances: [a]\nseeds: 2\n",
    "settings in YAML": sample("settings-format-1.yaml"),
    "feature 3: is a 'LineString'": collection(geometry={"type": "LineString", "coordinates": [[1, 2], [3, 4]]}),
    "feature 3, column Longitude: has no value": collection(geometry=None),
    "export it again in WGS 84": json.dumps(POINTS | {"crs": {"properties": {"name": "EPSG:3857"}}}),
    "it is a table, but .* --column": "a,b,c,d,e,f,g,h\n1,2,3,4,5,6,7,8\n",
}


@pytest.mark.parametrize("message", OTHER_KINDS)
def test_a_file_of_another_kind_is_named(message):
    with pytest.raises(InputError, match=message):
        parse(OTHER_KINDS[message])


def _routes_element(start, end, km):
    numbers = {"originIndex": start, "destinationIndex": end, "distanceMeters": round(km * 1000)}
    return {"status": {}, "duration": f"{km * 120:g}s", "condition": "ROUTE_EXISTS"} | {
        key: number for key, number in numbers.items() if number
    }


def _matrix_element(km):
    return {"status": "OK", "distance": {"text": "1 mi", "value": km * 1000}, "duration": {"value": km * 120}}


ROUTES = [_routes_element(*pair) for pair in reversed(PAIRS)]
SECONDS = [[km * 120 for km in row] for row in KM]
MILES = [[km / 1.609344 for km in row] for row in KM]
ANSWERS = {
    "Valhalla": VALHALLA,
    "Valhalla, concise, in miles": {"units": "miles", "sources_to_targets": {"distances": MILES, "durations": SECONDS}},
    "Valhalla, flat": {"sources_to_targets": [pair for row in VALHALLA["sources_to_targets"] for pair in row]},
    "Valhalla, in another order": {
        "sources": VALHALLA["sources"][::-1],
        "targets": [VALHALLA["targets"]],
        "sources_to_targets": VALHALLA["sources_to_targets"][::-1],
    },
    "Google's Distance Matrix": {"status": "OK", "rows": [{"elements": list(map(_matrix_element, r))} for r in KM]},
    "Google's Routes": ROUTES,
}


@pytest.mark.parametrize("service", ANSWERS)
def test_each_services_matrix_gives_the_same_roads(with_roads, service):
    instance = with_roads(ANSWERS[service])
    assert (instance.distances.tolist(), (instance.travel_times / 2).tolist()) == (KM, KM)


def test_a_route_that_google_did_not_find_is_no_road(with_roads):
    missing = {"originIndex": 2, "destinationIndex": 1, "condition": "ROUTE_NOT_FOUND"}
    assert with_roads([*ROUTES[:1], missing, *ROUTES[2:]]).distances[2].tolist() == [6.5, math.inf, 0]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ({"status": "REQUEST_DENIED", "rows": []}, "answered 'REQUEST_DENIED'"),
        ({"error_code": 171, "error": "No suitable edges"}, "answered 'No suitable edges'"),
        ([{"error": {"code": 400, "message": "Bad key"}}], "answered 'Bad key'"),
        ([*ROUTES[:1], *ROUTES[2:]], "no value from 'M2' to 'M1'"),
        ([{key: value for key, value in each.items() if key != "distanceMeters"} for each in ROUTES], "field mask"),
        ({"rows": [{"elements": [_matrix_element(1)] * 2}] * 2}, "has 2 points, but there are 3 places"),
        ({"sources_to_targets": [[{"time": 1}]]}, "holds no distances"),
    ],
)
def test_a_failed_or_partial_answer_is_refused(with_roads, answer, message):
    with pytest.raises(InputError, match=message):
        with_roads(answer)


GEO, SMALL_DAY = sample("orders/geo.csv"), sample("orders/matrix-json-orders.csv")


@pytest.mark.parametrize(
    "orders",
    [
        sample("orders/geo-new.csv"),
        GEO.replace("A,13.3976,52.5294", "NEW,13.3976,52.5300"),
        GEO + "NEW,13.3976,52.52945,5,next door\n",
    ],
)
def test_a_place_that_the_table_lacks_takes_no_neighbours_roads(with_roads, orders):
    with pytest.raises(InputError, match="no point lies at 'NEW'"):
        with_roads(OSRM, orders)


def test_valhallas_points_are_not_shared_either(with_roads):
    with pytest.raises(InputError, match="no point lies at 'M2'"):
        with_roads(VALHALLA, sample("orders/matrix-json-orders.csv").replace("46.030", "46.032"))


def test_a_snapped_point_and_a_shared_door_are_matched(with_roads):
    points = [*OSRM["sources"][:1], {"location": [13.3976, 52.5334], "distance": 445.1}, *OSRM["sources"][2:]]
    instance = with_roads(OSRM | {"sources": points, "destinations": points}, GEO + "A2,13.3976,52.5294,5,A St 1\n")
    assert instance.distances[0].tolist() == [0, 1.9492, 3.6071, 3.6115, 1.9492]


def test_negative_metres_are_zero_only_between_neighbours(with_roads):
    instance = crowdship.read(FILES / "geo.csv", distance_file=str(FILES / "osrm-neg.json"))
    assert instance.distances[2, 3] == 0
    assert any("from 'B' to 'C' is read as 0" in note for note in instance.notices)
    with pytest.raises(InputError, match="is negative; write null"):
        with_roads(OSRM | {"distances": [[0, -1, 3607, 3611], *OSRM["distances"][1:]]}, "geo.csv")


ODD_VALUES = [None, True, -1, 0, 1.5, 10**400, math.nan, math.inf, "", "x", "\ud800", [], [[]], [None], {}, {"a": 1}]


def damaged(document, data):
    """Replace one part of a JSON document, at any depth."""
    if not isinstance(document, dict | list) or not document or not data.draw(st.integers(0, 4)):
        return data.draw(st.sampled_from(ODD_VALUES))
    copy = document.copy()
    key = data.draw(st.sampled_from(list(copy) if isinstance(copy, dict) else range(len(copy))))
    copy[key] = damaged(copy[key], data)
    return copy


@given(st.data())
@pytest.mark.slow
def test_damaged_json_is_read_or_refused_without_a_traceback(tmp_path_factory, data):
    answer, orders = data.draw(st.sampled_from([(OSRM, GEO), *((each, SMALL_DAY) for each in ANSWERS.values())]))
    (path := tmp_path_factory.getbasetemp() / "damaged.json").write_text(json.dumps(damaged(answer, data)))
    with suppress(InputError):
        assert (parse(orders, distance_file=str(path), time_file=str(path)).distances >= 0).all()
    with suppress(InputError):
        assert parse(json.dumps(damaged(POINTS, data))).geographic
