"""Positions as maps and geocoders write them."""

import pytest
from file_samples import parse

from crowdship_cli.problem.errors import InputError


@pytest.mark.parametrize(
    ("header", "depot", "customer", "options"),
    [
        ("Lat,Lon", "40.5 N,74.0 W", "N 40°45′,73°52'30\"W", {}),
        ("Billing Latitude,Shipping Latitude,Shipping Longitude", "1,40.5,-74", "2,40.75,-73.875", {}),
        ("WKT", "POINT (-74 40.5)", "POINT Z (-73.875 40.75 0)", {}),
        ("Lat/Lng", '"40.5, -74"', '"(40.75,-73.875)"', {}),
        ("Coordinates", "40.5 -74", "40.75 -73.875", {"coordinates": "latlon"}),
    ],
)
def test_each_form_gives_the_same_degrees(header, depot, customer, options):
    instance = parse(f"id,{header},Weight\nDepot,{depot},\nA,{customer},2\n", **options)
    assert instance.geographic
    assert (instance.coordinates.tolist(), instance.demand[1]) == ([[-74, 40.5], [-73.875, 40.75]], 2)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("id,Coordinates\nDepot,40.5 -74\nA,40.7 -73.9", "--coordinates latlon"),
        ("id,Lat,Lon\nDepot,74 W,40.5 N\nA,73.9 W,40.7 N", "line 2, column Lon: '40.5 N' is no longitude"),
        ("id,WKT\nDepot,POINT (-74 40.5)\nA,not found", "line 3, column Longitude: 'not found' is not a number"),
    ],
)
def test_a_position_that_may_be_misread_is_refused(table, message):
    with pytest.raises(InputError, match=message):
        parse(table)


def test_a_map_grids_metres_get_a_note_whose_remedy_converts_them():
    table = "id,{}\nDepot,691000,5334000\nA,693500,5336000".format
    assert "name the columns 'x (m)' and 'y (m)'" in " ".join(parse(table("x,y")).notices)
    assert parse(table("x (m),y (m)")).coordinates[1].tolist() == [693.5, 5336]
