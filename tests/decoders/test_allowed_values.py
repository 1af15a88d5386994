"""Nothing is dropped: not from telegrams that JMA has no sample of, nor of what its XSD allows."""

from collections import defaultdict

import msgspec
import pytest

import jmacore
from tests.support import corpus, headlined, seismic, telegrams, volcanoes
from tests.support.allowed import silently_dropped
from tests.support.values import dropped_values

DOMAINS = ["tsunami", "eew", "quake", "volcano"]
# These say which element is which, and the event says that by the name of its field.
LABELS = ("/@type", "/@codeType", "/@refID")


@pytest.mark.slow
@pytest.mark.parametrize("domain", DOMAINS)
def test_whatever_the_xsd_allows_is_in_the_event_or_is_a_problem(domain):
    files = [*corpus.paths("official*/*"), *corpus.paths("real/*")]
    tried, dropped = defaultdict(set), []
    for file in sorted(files, key=lambda file: file.stat().st_size):
        event = corpus.decode_file(file)
        if event.domain == domain and event.telegram.info_type != "cancel":
            paths = silently_dropped(file.read_bytes(), tried[event.type], name=file.name)
            dropped += [(event.type, path) for path in paths if not path.endswith(LABELS)]
    assert tried
    assert dropped == []


def ash_forecast_by_depth():
    body = volcanoes.ash_forecast_body("33", "40")
    return telegrams.telegram("VFVO55", body, title="火山灰予報（詳細）", event_id="315")


@pytest.mark.parametrize(
    "write",
    [
        headlined.tsunami_warning,
        headlined.early_warning,
        headlined.quake_report,
        headlined.volcano_warning,
        headlined.ash_warning,
        ash_forecast_by_depth,
        lambda: seismic.tsunami_information({"210": "warning"}, observed={"210": 3.2}),
        lambda: seismic.early_warning({"220": "4"}, final=True),
    ],
)
def test_a_telegram_written_from_the_manual_loses_nothing(write):
    xml = write()
    event = jmacore.decode(xml)
    assert event.problems == []
    assert dropped_values(xml, msgspec.json.encode(event)) == set()


@pytest.mark.parametrize(
    "title", ["火山灰予報（定時）", "火山灰予報（速報）", "火山灰予報（詳細）"]
)
def test_each_retitled_ash_forecast_is_known_by_its_title_and_has_its_own_codes(title):
    body = volcanoes.ash_forecast_body("31", "36", "40")
    event = jmacore.decode(telegrams.telegram("", body, title=title, event_id="315"))
    stage = {"定時": "scheduled", "速報": "preliminary", "詳細": "detailed"}[title[6:8]]
    assert (event.type, event.problems) == ("volcano.ash-forecast", [])
    assert event.stage == stage
    assert [zone.amount for zone in event.periods[0].zones] == ["light", "heavy", "stones"]


def test_a_height_in_another_unit_is_not_taken_for_meters():
    event = jmacore.decode(seismic.tsunami_warning({"210": "warning"}).replace(b'"m"', b'"cm"'))
    assert event.coasts[0].max_height.meters is None
    assert [problem.text for problem in event.problems] == ["cm"]


def test_a_period_keeps_what_jma_says_of_its_start():
    body = (
        '<MeteorologicalInfos type="区域予報"><TimeSeriesInfo><TimeDefines><TimeDefine timeId="1">'
        '<DateTime dubious="頃">2024-07-01T11:00:00+09:00</DateTime></TimeDefine></TimeDefines>'
        "<Item><Kind><Property><Type>天気</Type><WeatherPart>"
        '<jmx_eb:Weather refID="1" type="天気">晴れ</jmx_eb:Weather></WeatherPart></Property>'
        "</Kind><Area><Name>東京地方</Name><Code>130010</Code></Area></Item>"
        "</TimeSeriesInfo></MeteorologicalInfos>"
    )
    assert '"dubious":"頃"' in msgspec.json.encode(telegrams.event("VPFD51", body)).decode()
