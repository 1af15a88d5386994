"""Values that JMA's schema allows and its samples lack: each is kept, or is a problem."""

from collections import defaultdict

import msgspec
import pytest

import jmacore
from tests.support import corpus, forecasts, marine, telegrams
from tests.support import whole_telegrams as written
from tests.support.allowed import silently_dropped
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


@pytest.mark.parametrize("write", [written.typhoon, written.high_seas])
def test_an_approximate_time_that_the_event_would_give_as_exact_is_a_problem(write):
    xml = changed(write(), "<MeteorologicalInfo>", "<MeteorologicalInfo >")
    before, mark, after = xml.partition(b"<MeteorologicalInfo >")
    xml = before + mark + changed(after, "<DateTime", '<DateTime dubious="頃"')
    assert [problem.text for problem in jmacore.decode(xml).problems] == ["頃"]


# These say which element is which, or give a kept value again in words or in another notation.
LABELS = ("/@type", "/@codeType", "/@refID", "/@description", "/DateTime/@significant")
LEFT = {
    # A time that no Item follows.
    "Body/MeteorologicalInfos/MeteorologicalInfo",
    # VPRN50 names the prefecture that each of its areas lies in, some two thousand times.
    "Body/MeteorologicalInfos/MeteorologicalInfo/Item/Area/Prefecture/@partType",
}


@pytest.mark.slow
@pytest.mark.parametrize("domain", ["weather", "forecast", "marine", "typhoon", "observation"])
def test_whatever_the_xsd_allows_is_in_the_event_or_is_a_problem(domain):
    files = [*corpus.paths("official*/*"), *corpus.paths("real/*")]
    tried, dropped = defaultdict(set), set()
    for file in sorted(files, key=lambda file: file.stat().st_size):
        event = corpus.decode_file(file)
        if event.domain == domain and event.telegram.info_type != "cancel":
            paths = silently_dropped(file.read_bytes(), tried[event.type], name=file.name)
            dropped |= {(event.type, path) for path in paths if not path.endswith(LABELS)}
    assert tried
    assert [each for each in sorted(dropped) if each[1] not in LEFT] == []
