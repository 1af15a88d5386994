import pytest
from lxml import etree

from jmacore.geography import MUNICIPALITIES
from jmacore.places import (
    PLACES,
    VOLCANOES,
    english_name,
    places_in_region,
    places_near_coast,
    places_near_volcano,
    places_of,
    places_on_coast,
    places_on_river,
)
from jmacore.tsunami.coasts import COASTS
from jmacore.weather.flood_plains import FLOOD_PLAINS
from tests.support import corpus


def test_a_town_has_its_coasts_and_regions():
    miyako, maebashi, sapporo = PLACES["0320200"], PLACES["1020100"], PLACES["0110000"]
    assert (miyako.coasts, miyako.quake_regions, miyako.prefecture) == (("210",), ("210",), "03")
    assert maebashi.coasts == maebashi.coasts_nearby == ()
    assert sapporo in places_near_coast("110")
    assert sapporo not in places_on_coast("110")
    assert sapporo in places_on_river("010175000100")


def test_every_area_reaches_a_place_and_has_an_english_name():
    regions = {town.quake_region for town in MUNICIPALITIES.values()} - {None}
    for kind, codes, reached in (
        ("coast", COASTS, places_on_coast),
        ("region", regions, places_in_region),
        ("river", FLOOD_PLAINS, places_on_river),
        # No warning area lies on the islands of the volcanoes 151 to 161.
        (
            "volcano",
            [code for code in VOLCANOES if not "151" <= code <= "161"],
            places_near_volcano,
        ),
    ):
        assert [code for code in codes if not (reached(code) and english_name(kind, code))] == []
    assert all(places_of(code) for code in MUNICIPALITIES)
    assert english_name("coast", "999") is english_name("sea", None) is None


def test_a_code_that_the_table_lacks_gives_its_city():
    assert [place.code for place in places_of("1720477")] == ["1720400"]
    assert [place.code for place in places_of("2213100")] == ["2213001", "2213002"]
    assert places_of("9999900") == places_of("130010") == places_of("") == ()


@pytest.mark.parametrize(
    ("volcano", "town"),
    [
        *((code, "小笠原村") for code in ("326", "329", "331")),
        *(("508", "三島村"), ("509", "屋久島町"), ("511", "十島村"), ("601", "久米島町")),
        *(("506", "鹿児島市"), ("314", "御殿場市")),
    ],
)
def test_a_volcano_reaches_its_town_however_far_its_island(volcano, town):
    assert town in [place.name.ja for place in places_near_volcano(volcano)]


def test_the_towns_that_jma_warns_for_a_volcano_are_near_it():
    pairs = set()
    for path in corpus.paths("*/*VFVO5[016]*"):
        areas = list(etree.parse(path).iter("{*}Areas"))
        volcanoes, towns = (
            {
                code.text
                for each in areas
                if word in each.get("codeType")
                for code in each.iter("{*}Code")
            }
            for word in ("火山名", "市町村")
        )
        if len(volcanoes) == 1:
            pairs |= {(*volcanoes, town) for town in towns}
    assert len(pairs) > 10
    for volcano, town in pairs:
        assert any(volcano in place.volcanoes for place in places_of(town)), (volcano, town)
