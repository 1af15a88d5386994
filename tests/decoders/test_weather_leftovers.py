"""Values that JMA's schema allows and its samples lack: each is kept, or is a problem."""

import msgspec
import pytest

import jmacore
from tests.support import forecasts, marine, telegrams
from tests.support import whole_telegrams as written
from tests.support.warnings import kind, warning_telegram

MARK = "見本"
TIME = "2031-05-06T07:08:09+09:00"


def changed(xml, old, new):
    assert old.encode() in xml
    return xml.replace(old.encode(), new.encode(), 1)


def wind_warning(part):
    extra = f"<Property><Type>風</Type>{part}</Property>"
    return warning_telegram("VPWW58", {written.CHIYODA: [kind("05", r06=True, extra=extra)]})


def high_seas_wind(timing):
    speed = '<jmx_eb:WindSpeed type="最大風速" unit="ノット">45</jmx_eb:WindSpeed>'
    part = f"<Property><Type>風</Type><WindPart><Base>{speed}</Base></WindPart></Property>"
    item = marine.sea("21", "9010").replace("</Kind>", f"</Kind><Kind>{timing}{part}</Kind>")
    return telegrams.telegram("VPZU52", marine.high_seas_body(item))


LOCAL = f"<Base><Local><AreaName>{MARK}</AreaName></Local></Base>"
KEPT = {
    "a place with no figure": (wind_warning(f"<WindSpeedPart>{LOCAL}</WindSpeedPart>"), MARK),
    "a criterion's place": (wind_warning(f"<CriteriaPeriod>{LOCAL}</CriteriaPeriod>"), MARK),
    "the time of a wind with no system": (high_seas_wind(f"<DateTime>{TIME}</DateTime>"), TIME),
    "a timeline row's condition": (
        changed(written.timeline(), "<Kind>", f"<Kind><Condition>{MARK}</Condition>"),
        MARK,
    ),
}
REPORTED = {
    "a likelihood's caveat": changed(written.likelihood(), 'condition=""', f'condition="{MARK}"'),
    "a flood zone's condition": changed(
        written.flood(), "<Kind><Property>", f"<Kind><Condition>{MARK}</Condition><Property>"
    ),
    "a weather code's caveat": changed(
        telegrams.telegram("VPFD51", forecasts.daily_body()),
        "<jmx_eb:WeatherCode ",
        f'<jmx_eb:WeatherCode condition="{MARK}" ',
    ),
    "the name of a high-seas period": changed(
        written.high_seas(), "</DateTime><Item>", f"</DateTime><Name>{MARK}</Name><Item>"
    ),
}


@pytest.mark.parametrize("case", KEPT)
def test_it_is_kept(case):
    xml, value = KEPT[case]
    event = jmacore.decode(xml)
    assert event.problems == []
    assert value in msgspec.json.encode(event).decode()


@pytest.mark.parametrize("case", REPORTED)
def test_it_is_a_problem(case):
    assert [problem.text for problem in jmacore.decode(REPORTED[case]).problems] == [MARK]
