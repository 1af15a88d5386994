"""The 2009 draft dialect gives today's events, with today's codes."""

import csv

import pytest

import jmacore
from jmacore import catalog
from jmacore.draft import DraftTranslation
from tests.support import corpus, telegrams, volcanoes

_ENVELOPE = {"Status": "Type", "EventID": "ID", "InfoType": "InfoStatus"}


def sample(name):
    return corpus.event(f"draft-2009/{name}.xml")


def drafted(code, body, **envelope):
    head, tag, rest = telegrams.telegram(code, body, **envelope).decode().partition("<Body")
    for today, then in _ENVELOPE.items():
        head = head.replace(f"{today}>", f"{then}>")
    return jmacore.decode((head + tag + rest).encode())


def drafted_level(name, code, **envelope):
    body = volcanoes.warning_body(code).replace(f"種{code}", name)
    return drafted("VFVO50", body.replace("VolcanoInfo", "VolcanoInformations"), **envelope)


def test_volcanic_kinds_go_by_name_and_the_written_code_is_kept():
    event = drafted_level("レベル５（避難）", "21", info_type="更新")
    assert (event.volcanoes[0].alert.level, event.emergency, event.problems) == (5, True, [])
    assert event.telegram.draft_translations == [
        DraftTranslation("InfoType", "更新", "発表"),
        DraftTranslation("レベル５（避難）", "21", "15"),
    ]


def test_an_unforeseen_volcanic_kind_is_not_read_by_todays_table():
    # Today 21 says that there is no warning.
    assert drafted_level("新しい警戒", "21").volcanoes[0].alert.class_ == "unknown"


def test_a_draft_drill_stays_a_drill():
    assert drafted_level("レベル２（火口周辺規制）", "25", status="訓練").telegram.status == "drill"


def test_todays_telegrams_are_left_alone():
    event = volcanoes.warning(0, "24")
    assert (event.volcanoes[0].alert.code, event.telegram.draft_translations) == ("24", None)


def test_volcano_warning():
    event = sample("volcano-warning")
    (status,) = event.volcanoes
    assert (event.type, event.key) == ("volcano.warning", "550")
    assert (status.alert.level, status.previous.level) == (3, 1)
    assert status.volcano.position.altitude_m == 1700
    town = event.municipalities[0]
    assert (town.area.code, town.alert.code, town.previous.class_) == ("4520200", "02", "none")
    assert "２．５キロメートル" in event.prose.precautions


def test_typhoon():
    event = sample("typhoon")
    assert (event.type, event.typhoon.name) == ("typhoon.track", "MAN-YI")
    assert (event.typhoon.milestone, event.analysis.intensity) == ("hourly", "very-strong")
    axes = event.analysis.storm_area.circle.axes
    assert [(axis.bearing_deg, axis.radius_km) for axis in axes] == [(135, 350), (315, 190)]
    (all_round,) = event.forecasts[0].probability_circle.axes
    assert (all_round.bearing_deg, all_round.radius_km) == (None, 60)


def test_weather_warning():
    event = sample("weather-warning")
    assert (event.type, event.key, event.other_areas) == ("weather.warning", "130000", [])
    assert [area.code for area in event.subdivisions] == ["130010", "130020", "130030", "130040"]
    assert {len(area.code) for area in event.districts} == {6}
    chiyoda = next(area for area in event.municipalities if area.code == "1310100")
    assert [warning.name for warning in chiyoda.warnings] == ["強風注意報", "乾燥注意報"]


def test_landslide_alert():
    event = sample("landslide")
    assert (event.type, event.key) == ("weather.landslide", "400000")
    assert event.telegram.info_type == "issue"
    in_force = {each.code: each.in_force for each in event.municipalities}
    # 嘉麻市 and 黒木町 are issued, and うきは市 is lifted.
    assert [in_force[code] for code in ("4022700", "4054100", "4022500")] == [True, True, False]


def test_intensity_flash():
    event = sample("intensity-flash")
    assert (event.type, event.max_intensity) == ("quake.report", "6+")
    assert [prefecture.code for prefecture in event.prefectures] == ["15", "20", "17"]
    joetsu = event.prefectures[0].regions[1]
    assert (joetsu.code, joetsu.max_intensity, joetsu.revision.kind) == ("370", "6-", "raised")
    assert event.highlights[0].areas[0].code == "371"


def test_early_warning():
    event = sample("eew")
    assert (event.type, event.key) == ("eew.warning", "20080614084350")
    assert (event.max_intensity.lower, event.max_intensity.upper) == ("6+", "6+")
    by_name = {region.name: region for region in event.regions}
    assert (by_name["山形県最上"].code, by_name["宮城県北部"].code) == ("241", "220")
    assert by_name["岩手県内陸南部"].prefecture.code == "9030"
    assert {region.class_ for region in event.regions} == {"warning"}


def test_tsunami_warning():
    event = sample("tsunami-warning")
    by_code = {coast.code: coast for coast in event.coasts}
    assert (event.type, len(by_code)) == ("tsunami.warning", len(event.coasts))
    south = by_code["111"]
    assert (south.class_, south.max_height.meters) == ("major-warning", 10)
    assert south.max_height.bound == "at-least"
    assert (by_code["101"].class_, by_code["102"].class_) == ("advisory", "warning")


def test_early_weather():
    event = sample("early-weather")
    warm = event.outlooks[0].value
    assert (event.type, warm.regions[0].code) == ("forecast.early-weather", "010101")
    assert (warm.chance.value, warm.threshold.value) == (30, 1.9)


@pytest.mark.parametrize("number", range(1, 54))
def test_the_catalog_covers_each_family_that_the_draft_lists(number):
    corpus.require()
    with (corpus.ROOT / "codes.tsv").open(encoding="utf-8") as table:
        rows = csv.DictReader(table, delimiter="\t")
        heirs = [row for row in rows if str(number) in row["draft_family"].split(",")]
    assert heirs
    for row in heirs:
        code = catalog.expand_codes(row["code"])[0] if row["code"].isupper() else "UNKNOWN"
        title = row["control_title"].split(" | ")[0]
        assert catalog.event_type(code, title) == f"{row['domain']}.{row['kind']}"


def test_a_designated_city_is_not_taken_for_the_ward_that_has_its_code_today():
    codes = {each.name: each.code for each in sample("landslide").municipalities}
    assert (codes["北九州市"], codes["福岡市"]) == ("4010000", "4013000")


def drafted_warning(*layers):
    body = "".join(
        f'<Warnings type="気象警報・注意報（{layer}）"><Item><Kind><Name>大雨警報</Name>'
        "<Code>03</Code><Status>発表</Status></Kind>"
        f"<Area><Name>{name}</Name><Code>{code}</Code></Area></Item></Warnings>"
        for layer, name, code in layers
    )
    return drafted("VPWW50", body)


def test_four_digit_areas_go_by_name_within_their_prefecture():
    # The four-digit codes are those of JMA's text bulletins for Nara. Many prefectures have a 北部.
    event = drafted_warning(
        ("府県", "奈良県", "6400"),
        ("一次細分", "北部", "6410"),
        ("二次細分", "北西部", "6411"),
        ("市町村", "奈良市", "2920100"),
    )
    areas = [*event.forecast_areas, *event.subdivisions, *event.districts]
    assert [area.code for area in areas] == ["290000", "290010", "290011"]
    assert DraftTranslation("北部", "6410", "290010") in event.telegram.draft_translations


def test_an_area_that_no_longer_exists_keeps_its_code():
    event = drafted_warning(("一次細分", "昔の区域", "6430"), ("市町村", "奈良市", "2920100"))
    assert event.subdivisions[0].code == "6430"


def test_a_landslide_alerts_prefecture_goes_by_name():
    target = "<Prefecture>秋田県</Prefecture><PrefectureCode>05000</PrefectureCode>"
    event = drafted("VXWW50", f"<TargetArea><Name>秋田県</Name>{target}</TargetArea>")
    assert event.area.code == "050000"
