import random
from datetime import datetime

import pytest
from click.testing import CliRunner

import jmacore
from jma_cli.commands.render import render
from jma_render import forms
from jma_render.cap import Reference, alert_xml
from jma_render.cap.alerts import infos_of
from jma_render.cap.message import Alert, as_xml
from jma_render.cap.telegrams import EVENT_TYPES
from jmacore import catalog
from jmacore.views import read_change
from tests.alerts.support import World
from tests.support import corpus, seismic, telegrams, volcanoes
from tests.support import hazard_telegrams as hazards
from tests.support.cap import read_alert, referred_to, said
from tests.support.warnings import warning_event, warning_telegram

CHIYODA, CHUO = "1310100", "1310200"
EARLIER = [Reference("a" * 32, datetime.fromisoformat("2024-07-01T02:00:00Z"))]


def cap(source, references=(), **options):
    event = jmacore.decode(source) if isinstance(source, bytes) else source
    return read_alert(alert_xml(event, references, **options))


def test_a_weather_warning_has_a_block_for_each_kind_gravest_first():
    areas = {CHIYODA: ["14", "33", "05"], CHUO: ["14", "16:解除"]}
    event = warning_event("VPWW53", areas, headline="&lt;警戒&gt; &amp; 注意")
    alert = cap(event)
    assert [alert.findtext(name) for name in ("identifier", "sent", "status", "msgType")] == [
        event.telegram.id,
        "2024-07-01T12:00:00+09:00",
        "Actual",
        "Alert",
    ]
    assert said(alert, "event", "severity", "responseType") == [
        ("大雨特別警報", "Extreme", "Execute", [CHIYODA]),
        ("暴風警報", "Severe", "Prepare", [CHIYODA]),
        ("雷注意報", "Moderate", "Monitor", [CHIYODA, CHUO]),
        ("波浪注意報解除", "Minor", "AllClear", [CHUO]),
    ]
    assert alert.findtext("info/description") == "<警戒> & 注意"
    assert alert.xpath("info[1]/area/geocode/value/text()") == [CHIYODA, "JP-13"]


def test_an_emergency_that_only_the_headline_names_is_extreme():
    event = warning_event("VPWW50", {CHIYODA: ["03"]}, headline="【特別警報（大雨）】警戒。")
    assert said(cap(event), "severity") == [("Extreme", [CHIYODA])]


@pytest.mark.parametrize(
    ("status", "replay", "expected"),
    [
        ("訓練", False, "Exercise"),
        ("試験", False, "Test"),
        ("新しい", False, "Test"),
        ("通常", True, "Test"),
        ("訓練", True, "Exercise"),
    ],
)
def test_only_a_real_and_live_telegram_is_actual(status, replay, expected):
    alert = cap(seismic.tsunami_warning({"210": "warning"}, status=status), replay=replay)
    assert alert.findtext("status") == expected
    assert alert.findtext("note")
    assert alert.findtext("info/headline").startswith("【")


def test_tsunami_classes_and_a_height_in_words():
    coasts = {"210": "major-warning", "220": "warning", "250": "advisory", "300": "none"}
    alert = cap(seismic.tsunami_warning(coasts, heights={"210": "巨大"}))
    assert said(alert, "severity", "urgency", "responseType") == [
        ("Extreme", "Immediate", "Evacuate", ["210"]),
        ("Severe", "Immediate", "Evacuate", ["220"]),
        ("Moderate", "Immediate", "Avoid", ["250"]),
        ("Minor", "Past", "AllClear", ["300"]),
    ]
    assert alert.xpath("info[1]/parameter/value/text()") == ["major-warning", "巨大"]
    assert alert.find("info/expires") is None


@pytest.mark.parametrize(
    ("intensity", "warned", "severity"),
    [("4", (), "Minor"), ("5+", ["220"], "Severe"), ("6-", ["220"], "Extreme")],
)
def test_an_early_warning_is_extreme_from_six_lower_and_soon_expires(intensity, warned, severity):
    alert = cap(seismic.early_warning({"220": intensity}, warned=warned))
    assert said(alert, "severity", "expires") == [(severity, "2024-07-01T12:05:00+09:00", ["220"])]


@pytest.mark.parametrize(
    ("code", "severity", "response"),
    [
        ("22", "Moderate", "Monitor"),  # Its name ends in 解除, but an advisory is in force.
        ("30", "Severe", "Prepare"),
        ("40", "Severe", "Evacuate"),
        ("51", "Extreme", "Execute"),
        ("10", "Minor", "AllClear"),
        ("99", "Unknown", "Monitor"),
    ],
)
def test_flood_levels(code, severity, response):
    alert = cap(hazards.flood(code))
    assert said(alert, "severity", "responseType") == [(severity, response, [hazards.TAIHEI])]


def test_volcanic_levels():
    assert said(cap(volcanoes.warning(0, "14", {"1": "01"})), "severity") == [
        ("Extreme", ["315"]),
        ("Extreme", ["1"]),
    ]
    assert said(cap(volcanoes.warning(0, "12", condition="引下げ")), "responseType") == [
        ("Prepare", ["315"])
    ]
    assert said(cap(volcanoes.warning(0, "11", condition="引下げ")), "responseType") == [
        ("AllClear", ["315"])
    ]


def test_a_landslide_alert_is_level_four():
    alert = cap(hazards.landslide({"1420600": "発表"}))
    assert said(alert, "severity", "responseType") == [("Severe", "Evacuate", ["1420600"])]


def test_references_make_an_update_and_a_cancel_is_no_all_clear():
    update = cap(seismic.tsunami_warning({"210": "warning"}), EARLIER)
    assert update.findtext("msgType") == "Update"
    assert update.findtext("references") == f"jmabus,{'a' * 32},2024-07-01T11:00:00+09:00"
    cancel = cap(seismic.cancel("VTSE41"), EARLIER)
    assert (cancel.findtext("msgType"), referred_to(cancel)) == ("Cancel", ["a" * 32])
    assert cancel.find("info") is None


def test_a_cancel_of_weather_warnings_withdraws_nothing():
    assert referred_to(cap(warning_event("VPWW53", {}, info_type="取消"), EARLIER)) == []


def test_an_unknown_kind_is_in_force_and_replaces_nothing():
    alert = cap(warning_event("VPWW53", {CHIYODA: ["99"]}), EARLIER)
    assert {each[:2] for each in said(alert, "severity", "responseType")} == {
        ("Unknown", "Monitor")
    }
    assert (alert.findtext("msgType"), referred_to(alert)) == ("Alert", [])


@pytest.mark.parametrize(
    "xml",
    [
        warning_telegram("VPWW53", {CHIYODA: ["03"]}),
        seismic.tsunami_warning({"210": "warning"}),
        seismic.early_warning({"220": "6+"}, code="VXSE43"),
        hazards.landslide({"1420600": "発表"}),
        telegrams.telegram("VFVO50", volcanoes.warning_body("13", {"1": "02"}), event_id="315"),
    ],
    ids=["weather", "tsunami", "eew", "landslide", "volcano"],
)
def test_a_garbled_warning_is_valid_and_never_an_all_clear(xml):
    chance = random.Random(0)
    for _ in range(40):
        damaged = seismic.damage(xml, ("Code", "Name", "Kind", "Status", "Item", "Area"), chance)
        alert = cap(damaged, EARLIER)
        assert "AllClear" not in alert.xpath("info/responseType/text()")


def emergency_ended(headline):
    kind = hazards.named("Kind", "解除", "00")
    listed = hazards.information("気象特別警報報知（府県予報区等）", kind, {"290000": "奈良県"})
    return telegrams.telegram("VPNO50", "", headline=headline, information=listed)


@pytest.mark.parametrize(
    ("headline", "expected"),
    [
        ("特別警報を警報に切り替えました。", ("Severe", "Expected", "Prepare")),
        ("特別警報を危険警報に切り替えました。", ("Severe", "Immediate", "Evacuate")),
        ("特別警報を注意報に切り替えました。", ("Moderate", "Expected", "Monitor")),
        ("新しい言い方です。", ("Unknown", "Unknown", "Monitor")),
        ("【特別警報解除】奈良県の特別警報を解除しました。", ("Minor", "Past", "Monitor")),
    ],
)
def test_the_end_of_an_emergency_is_no_all_clear_and_names_the_prefecture(headline, expected):
    alert = cap(emergency_ended(headline))
    assert said(alert, "severity", "urgency", "responseType") == [(*expected, ["290000"])]
    assert alert.findtext("info/area/areaDesc") == "奈良県"
    assert alert.xpath("info/area/geocode/value/text()") == ["290000", "JP-29"]


def test_the_command_takes_a_sender_that_cap_allows(tmp_path):
    file = tmp_path / "VTSE41.xml"
    file.write_bytes(seismic.tsunami_warning({"210": "warning"}))

    def run(sender):
        return CliRunner().invoke(render, [str(file), "--as", "cap", "--cap-sender", sender])

    assert read_alert(run("cap@example.org").stdout).findtext("sender") == "cap@example.org"
    assert read_alert(run("").stdout).findtext("sender") == "jmabus"
    assert [run(each).exit_code for each in ("a b", "a,b", "a<b", "a&b", "a\x01")] == [2] * 5


def of_change(body):
    change = read_change(body)
    infos = infos_of(change.alerts, change.state)
    return read_alert(as_xml(Alert(identifier="a", sent=EARLIER[0].sent, infos=infos)))


def test_an_entry_s_blocks_go_by_the_zones_of_its_alert():
    early = seismic.early_warning({"210": "6+", "220": "5-", "350": "4"}, warned=["210", "220"])
    alert = of_change(World(early).messages[-1])
    assert said(alert, "severity") == [
        ("Extreme", ["210"]),
        ("Severe", ["220"]),
        ("Minor", ["350"]),
    ]
    assert "0320200" in alert.xpath(
        "info[1]/area/geocode[valueName='jma:municipality']/value/text()"
    )

    alert = of_change(World(volcanoes.warning(0, "14", {"1438200": "01"})).messages[-1])
    assert said(alert, "severity", "eventCode/value") == [
        ("Extreme", "14", ["315"]),
        ("Extreme", "01", ["1438200"]),
    ]


@pytest.mark.slow
def test_every_alert_of_the_samples_is_told_validly_and_with_all_its_towns():
    codes = ("VTSE41", "VXSE4", "VFVO5", "VFVO7", "VXKO", "VXWW", "VPWW56", "VPHW", "VYSE", "VPBS")
    files = [file for file in corpus.paths("official/*.xml") if any(c in file.name for c in codes)]
    told = 0
    for event in map(corpus.decode_file, files):
        for body in World(event).messages:
            message, alerts = of_change(body), read_change(body).alerts
            ids = message.xpath("info/parameter[valueName='jmabus:alert']/value/text()")
            assert set(ids) == {each.id for each in alerts}
            towns = {code for each in alerts for z in each.zones for code in z.municipalities}
            assert towns <= set(message.xpath("info/area/geocode/value/text()"))
            told += len(alerts)
    assert told > 500


def test_what_is_no_warning_is_refused():
    with pytest.raises(forms.FormError, match=r"this is quake\.report"):
        forms.render(jmacore.decode(seismic.quake_report()), "cap")


def test_every_sample_is_valid_and_marks_emergencies_and_drills():
    files = [file for file in corpus.paths("*/*") if file.parent.name != "not-telegrams"]
    wanted = (*EVENT_TYPES, catalog.UNKNOWN_TYPE)
    files = [f for f in files if catalog.event_type(catalog.code_in_name(f.name), "") in wanted]
    events = [event for event in map(corpus.decode_file, files) if event.type in EVENT_TYPES]
    assert len(events) > 200
    for event in events:
        alert = cap(event)
        severities = alert.xpath("info/severity/text()")
        assert (alert.findtext("status") == "Actual") == (event.telegram.status_text == "通常")
        if alert.findtext("msgType") != "Cancel" and hasattr(event, "emergency"):
            assert ("Extreme" in severities) == event.emergency
        assert "Unknown" not in severities, event.telegram
