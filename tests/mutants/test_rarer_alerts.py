"""The alerts of heat, eruptions, ash and typhoons, on telegrams that need no corpus."""

from datetime import datetime, timedelta

import pytest

from tests.alerts.support import World, story
from tests.support import typhoons, volcanoes, whole_telegrams
from tests.support.volcanoes import GOTEMBA, HAKONE_TOWN, ODAWARA

CHIYODA, NARA = "1310100", "2920200"
WESTERN_WARDS = "130011"


def test_a_heat_alert_is_a_warning_in_its_area_until_its_day_ends():
    world = World()
    told = world.follow(CHIYODA)
    world.take(whole_telegrams.heat())
    (alert,) = world.alerts(CHIYODA, hazards="heat")
    assert (alert.severity, alert.reach, alert.name.ja) == (
        "warning",
        "named",
        "熱中症警戒アラート",
    )
    assert (alert.view, alert.key) == ("forecasts", "130000")
    assert alert.expires_at == datetime.fromisoformat("2024-07-02T00:00:00+09:00")
    assert world.alerts(NARA) == []
    world.wait(hours=11, minutes=59)
    assert story(told) == [("issued", "warning")]
    world.wait(minutes=1)
    assert story(told)[1:] == [("expired", "warning")]


def test_an_eruption_flash_is_a_warning_in_the_towns_that_it_names():
    world = World(volcanoes.flash(0))
    (alert,) = world.alerts(HAKONE_TOWN, hazards="volcano")
    assert (alert.severity, alert.reach, alert.name.ja) == ("warning", "named", "噴火速報")
    assert (alert.view, alert.key) == ("volcanoes", "315")
    assert world.alerts(ODAWARA) == []
    told = world.follow(HAKONE_TOWN)
    world.wait(days=2)
    assert story(told) == [("expired", "warning")]


def test_an_eruption_flash_stands_beside_the_volcano_s_warning():
    world = World(volcanoes.warning(0, "15", {HAKONE_TOWN: "01"}), volcanoes.flash(1))
    assert [each.name.ja for each in world.alerts(HAKONE_TOWN)] == [
        "噴火警報（居住地域）",
        "噴火速報",
    ]


@pytest.mark.parametrize(("code", "told"), [("VFVO53", False), ("VFVO54", True), ("VFVO55", True)])
def test_an_ash_forecast_is_told_only_after_a_real_eruption(code, told):
    xml = volcanoes.ash_forecast_body("72")
    fall = volcanoes.item("72", HAKONE_TOWN, condition="")
    body = xml.replace(
        "<AshInfos>", volcanoes.block("降灰予報（対象市町村等）", fall) + "<AshInfos>"
    )
    world = World(volcanoes.event(code, 0, body))
    expected = [("ash", "information", "named")] if told else []
    assert world.brief(HAKONE_TOWN, hazards="ash") == expected
    assert world.alerts(ODAWARA) == []
    world.wait(days=1)
    assert world.alerts() == []


@pytest.mark.parametrize(("percent", "told"), [(0, False), (29, False), (30, True), (100, True)])
def test_a_district_is_told_of_a_typhoon_from_a_30_percent_chance_of_a_storm(percent, told):
    world = World(typhoons.track(0, [24]), typhoons.probabilities(0, {WESTERN_WARDS: percent}))
    assert world.brief(CHIYODA) == ([("typhoon", "information", "named")] if told else [])
    assert world.alerts(NARA) == []
    (alert,) = world.alerts(hazards="typhoon")
    assert (alert.name.ja, alert.view, alert.key) == ("台風第5号", "typhoons", "TC2406")
    assert alert.expires_at >= typhoons.START + timedelta(hours=6)


@pytest.mark.parametrize(
    ("kind", "severity"), [("01", "advisory"), ("02", "warning"), ("03", "danger")]
)
def test_an_ash_warning_is_told_to_its_town_until_it_is_lifted(kind, severity):
    world = World()
    told = world.follow(HAKONE_TOWN, hazards="ash")
    world.take(volcanoes.ash_warning(0, {HAKONE_TOWN: kind, GOTEMBA: "01"}))
    assert world.brief(HAKONE_TOWN) == [("ash", severity, "named")]
    assert world.brief(GOTEMBA) == [("ash", "advisory", "named")]
    assert world.alerts(ODAWARA) == []
    world.take(volcanoes.ash_warning(1, {HAKONE_TOWN: "00", GOTEMBA: "01"}))
    assert story(told) == [("issued", severity), ("lifted", severity)]
