import pytest

from jmacore.geography import (
    MUNICIPALITIES,
    PREFECTURES,
    WARNING_AREAS,
    Municipality,
    find_prefecture,
    jma_code,
    municipalities_in,
    prefecture_of_quake_region,
    resolve_area,
)


def test_a_municipality_knows_its_wider_areas():
    assert MUNICIPALITIES["1310100"] == Municipality(
        "1310100", "千代田区", "13", "130000", "130010", "130011", "350"
    )
    asahikawa = MUNICIPALITIES["0120400"]
    assert (asahikawa.forecast_area, asahikawa.subdivision) == ("012000", "012010")


def test_a_split_city_has_only_the_areas_that_its_parts_share():
    sendai, east = MUNICIPALITIES["0410000"], MUNICIPALITIES["0410001"]
    assert (sendai.forecast_area, sendai.subdivision, sendai.district) == ("040000", None, None)
    assert (east.subdivision, east.district) == ("040010", "040011")
    assert MUNICIPALITIES["0120602"].quake_region == "161"


def test_warning_areas_cover_every_place_once():
    for code in MUNICIPALITIES:
        assert resolve_area(code, WARNING_AREAS), code
    for code in WARNING_AREAS:
        assert resolve_area(code, WARNING_AREAS) == [code]
        assert code in municipalities_in(MUNICIPALITIES[code].district)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("1310100", ["1310100"]),
        ("13101", ["1310100"]),
        ("131016", ["1310100"]),
        ("１３１０１", ["1310100"]),
        ("011002", ["0110000"]),
        ("01101", ["0110000"]),
        ("14100", ["1410011", "1410012"]),
        ("1410000", ["1410011", "1410012"]),
        ("14101", ["1410011"]),
        ("14103", ["1410012"]),
        ("14151", ["1415011"]),
        ("04101", ["0410001", "0410002"]),
        ("22131", ["2213001", "2213002"]),
        ("3620712", ["3620701"]),
        ("34100", [f"3410{ward}00" for ward in range(1, 9)]),
        *[(code, []) for code in ("131017", "1310199", "99999", "13", "", "千代田", "1310²x")],
    ],
)
def test_codes_resolve_to_warning_areas(code, expected):
    assert resolve_area(code, WARNING_AREAS) == expected


def test_a_city_and_its_parts_may_be_known_together():
    known = {"1410000", "1410011", "1410012", "1410300", "1413000"}
    assert resolve_area("1410011", known) == ["1410000", "1410011"]
    assert resolve_area("14100", known) == ["1410000", "1410011", "1410012", "1410300"]


def test_codes_that_left_the_table_still_resolve():
    known = {"0330500", "0342201", "0342202"}
    assert known.isdisjoint(MUNICIPALITIES)
    assert resolve_area("03305", known) == ["0330500"]
    assert resolve_area("03422", known) == ["0342201", "0342202"]
    assert resolve_area("0342201", known) == ["0342201"]


@pytest.mark.parametrize("code", ["011002", "012025", "012041", "141003", "271004", "472018"])
def test_only_the_right_check_digit_passes(code):
    assert [d for d in "0123456789" if jma_code(code[:5] + d)] == [code[5]]


@pytest.mark.parametrize(
    ("code", "texts"),
    [
        ("13", ["13", "東京都", "東京", "Tokyo", " TŌKYŌ-to", "１３"]),
        ("26", ["京都", "京都府", "Kyoto Prefecture"]),
        ("01", ["01", "1", "北海道", "hokkaido"]),
        (None, ["", "48", "京", "千代田区"]),
    ],
)
def test_prefectures_are_found_by_code_or_name(code, texts):
    assert {find_prefecture(text) for text in texts} == {code}


def test_quake_regions_lie_in_prefectures():
    assert PREFECTURES[prefecture_of_quake_region("762")].name == "宮崎県"
    assert prefecture_of_quake_region("999") is None


def test_wider_areas_list_their_municipalities():
    assert "1310100" in municipalities_in("130010")
    assert set(municipalities_in("460000")) == {c for c in WARNING_AREAS if c.startswith("46")}
    assert municipalities_in("999999") == ()
