"""GeoJSON: valid by RFC 7946, and true to JMA's figures."""

import itertools
import json
import random

import pytest
import shapely
from geographiclib.geodesic import Geodesic
from shapely.geometry import shape

from jma_render.geojson import feature_collection, geometry
from jmacore.elements.coordinates import Point
from jmacore.elements.shapes import Axis
from tests.support import corpus, marine, telegrams

NAUTICAL_MILE_M = 1852


def assert_valid(found):
    assert found.is_valid, shapely.is_valid_reason(found)
    assert not found.is_empty
    west, south, east, north = found.bounds
    assert -180 <= west <= east <= 180
    assert -90 <= south <= north <= 90
    for part in shapely.get_parts(found):
        lines = [part]
        if part.geom_type == "Polygon":
            assert part.exterior.is_ccw
            assert not any(hole.is_ccw for hole in part.interiors)
            lines = [part.exterior, *part.interiors]
        for line in lines:
            for (x1, y1), (x2, y2) in itertools.pairwise(shapely.get_coordinates(line).tolist()):
                assert abs(x1 - x2) <= 180 or abs(y1) == abs(y2) == 90


def features(event, role):
    found = feature_collection(event)["features"]
    return [each for each in found if each["properties"]["feature"] == role]


def assert_reaches(area, latitude, longitude, bearing, meters):
    for share, inside in ((0.99, True), (1.01, False)):
        end = Geodesic.WGS84.Direct(latitude, longitude, bearing, meters * share)
        assert area.intersects(shapely.Point(end["lon2"], end["lat2"])) == inside


def test_every_geometry_from_the_samples_is_valid():
    roles = set()
    patterns = ("VPZU", "VZS", "VPTW", "VFVO", "VFSV", "VXSE4", "VXSE5", "VXSE6", "VTSE")
    for event in (e for pattern in patterns for e in corpus.events(f"[or]*/*{pattern}*")):
        collection = feature_collection(event)
        assert json.loads(json.dumps(collection, allow_nan=False)) == collection
        for each in collection["features"]:
            roles.add(each["properties"]["feature"])
            if each["geometry"]:
                assert_valid(shape(each["geometry"]))
    assert roles >= {"hypocenter", "volcano", "ash-fall", "gale-area", "warning-area", "isobar"}


def test_a_known_circle_has_its_radius_all_round():
    (found,) = features(corpus.event("official/12_02_01*"), "warning-area")
    for bearing in range(0, 360, 7):
        assert_reaches(shape(found["geometry"]), 20.6, 140.5, bearing, 270 * NAUTICAL_MILE_M)


def test_unequal_radii_reach_their_sides_across_the_antimeridian():
    extent = marine.circle({"実況": "+52+177/"}, ("北西", 700), ("南東", 1100))
    event = marine.high_seas(0, marine.low("22", "+52+177/", extent))
    (found,) = features(event, "warning-area")
    area = shape(found["geometry"])
    assert_valid(area)
    assert len(area.geoms) == 2
    assert_reaches(area, 52, 177, 135, 1100 * NAUTICAL_MILE_M)
    assert_reaches(area, 52, 177, 315, 700 * NAUTICAL_MILE_M)
    west, _, east, _ = feature_collection(event)["bbox"]
    assert east < 0 < west


def test_circles_anywhere_are_valid_and_true():
    chance = random.Random(1)
    for _ in range(40):
        center = Point(chance.uniform(-70, 70), chance.choice([180, -180, 179.5, 0, 140]))
        long, toward = chance.uniform(10, 3500), chance.randrange(8) * 45
        short = long * chance.uniform(0.2, 1)
        area = geometry.circle(
            center, [Axis(long, toward, [], []), Axis(short, (toward + 180) % 360, [], [])]
        )
        assert_valid(area)
        assert_reaches(area, center.latitude, center.longitude, toward, long * 1000)


def test_a_circle_over_the_pole_holds_the_pole():
    area = geometry.circle(Point(70, 170), [Axis(3000, None, [], [])])
    assert_valid(area)
    assert area.contains(shapely.Point(-10, 88))
    assert_reaches(area, 70, 170, 180, 3_000_000)


def test_unclear_sides_give_the_long_radius_all_round():
    area = geometry.circle(Point(30, 140), [Axis(500, None, [], []), Axis(200, 90, [], [])])
    assert_reaches(area, 30, 140, 90, 500_000)


def test_an_empty_base_point_draws_its_radii_around_the_low():
    circles = marine.circle({"実況": "+49+169/"}, ("", 200)) + marine.circle(
        {"２４時間後": ""}, ("", 600)
    )
    _, largest = features(
        marine.high_seas(0, marine.low("21", "+49+169/", circles)), "warning-area"
    )
    assert largest["properties"]["largest_within_24_hours"]
    assert_reaches(shape(largest["geometry"]), 49, 169, 0, 600 * NAUTICAL_MILE_M)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("+40+178/+42-178/", [[[178, 40], [180, 41]], [[-180, 41], [-178, 42]]]),
        (
            "+40+179.9999/+40-179.9999/",
            [[[179.9999, 40], [180, 40]], [[-180, 40], [-179.9999, 40]]],
        ),
        ("+42+180/+39-179/", [[-180, 42], [-179, 39]]),
        ("+38+179/+38+180/+38-180/+38-175/", [[[179, 38], [180, 38]], [[-180, 38], [-175, 38]]]),
    ],
)
def test_a_front_is_cut_at_the_antimeridian(text, expected):
    item = marine.low("21", "+40+170/", properties=marine.front("温暖前線", text))
    (front,) = features(marine.high_seas(0, item), "front")
    assert (front["properties"]["kind"], front["geometry"]["coordinates"]) == ("warm", expected)


@pytest.mark.parametrize(
    ("text", "parts", "square_degrees"),
    [
        ("+30+170/+40+170/+40+180/+30+180/+30+170/", 1, 100),
        ("+30+170/+40+170/+40-175/+30-175/+30+170/", 2, 150),
        ("+30+180/+30-170/+40-170/+40+180/", 1, 100),
        ("+30+140/+40+150/+40+140/+30+150/+30+140/", 2, 50),
    ],
    ids=["edge on 180", "across 180", "unclosed", "crosses itself"],
)
def test_polygons_keep_their_area(text, parts, square_degrees):
    (found,) = features(marine.high_seas(0, marine.polygon("11", text)), "warning-area")
    area = shape(found["geometry"])
    assert_valid(area)
    assert (len(shapely.get_parts(area)), area.area) == (parts, pytest.approx(square_degrees))


def test_a_warning_with_no_shape_is_a_feature_with_no_geometry():
    event = marine.high_seas(0, marine.sea("11", "9050"), marine.polygon("21", "garbled"))
    found = [(f["geometry"], f["properties"]["warning"]) for f in features(event, "warning-area")]
    assert found == [(None, "fog"), (None, "gale")]


def test_ice_cells_hang_from_their_north_west_corners():
    item = """<Item><Kind><Name>悪天情報（海氷）</Name></Kind><Area><Name>海氷域</Name>
    <jmx_eb:Coordinate type="領域（度）">+46.0+161.5/+46.0+162.0/</jmx_eb:Coordinate>
    </Area></Item>"""
    (ice,) = features(telegrams.event("VZSF60", marine.section("悪天情報", item)), "hazard")
    assert shape(ice["geometry"]).equals(shapely.box(161.5, 45.5, 162.5, 46))


def test_a_typhoon_has_its_track_and_circles():
    event = corpus.event("official/10_04_03*")
    (track,) = features(event, "track")
    assert track["geometry"]["coordinates"][:2] == [[125.5, 25.5], [125.416667, 25.583333]]
    assert len(features(event, "probability-circle")) == len(event.forecasts) > 0
    start = shapely.Point(track["geometry"]["coordinates"][0])
    assert shape(features(event, "gale-area")[0]["geometry"]).contains(start)


def test_ash_falls_around_its_volcano():
    event = corpus.event("official/66_01_03*VFVO55*")
    (volcano,) = features(event, "volcano")
    assert volcano["properties"]["name"] == "桜島"
    assert (
        shape(volcano["geometry"]).distance(shape(features(event, "ash-fall")[0]["geometry"])) < 0.1
    )


QUAKE = """<Earthquake><OriginTime>2024-07-01T11:58:00+09:00</OriginTime><Hypocenter><Area>
<Name>三陸沖</Name><Code>288</Code><jmx_eb:Coordinate>+38.0+142.9-10000/</jmx_eb:Coordinate>
</Area></Hypocenter><jmx_eb:Magnitude description="Ｍ８を超える巨大地震">NaN</jmx_eb:Magnitude>
</Earthquake>"""


def test_a_hypocenter_is_longitude_first_and_a_drill_says_so():
    (found,) = features(telegrams.event("VXSE52", QUAKE, status="訓練"), "hypocenter")
    assert found["geometry"] == {"type": "Point", "coordinates": [142.9, 38.0]}
    properties = found["properties"]
    assert (properties["depth_km"], properties["status"]) == (10, "drill")
    assert properties["magnitude_text"] == "Ｍ８を超える巨大地震"


def test_a_cancel_and_an_event_with_no_geometry_are_empty():
    for event in (telegrams.event("VXSE52", QUAKE, info_type="取消"), telegrams.event("VMCJ52")):
        assert feature_collection(event) == {"type": "FeatureCollection", "features": []}
