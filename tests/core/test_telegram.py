import pytest

import jmacore
from tests.support.telegrams import event, telegram


def faults(decoded):
    return [(problem.code, problem.path) for problem in decoded.problems]


def test_the_envelope():
    until = "2024-07-01T24:00:00+09:00"
    read = event("VPFG50", sent="2024-07-01T02:59:59Z", serial="03", valid_until=until).telegram
    assert read.sent_at.isoformat() == "2024-07-01T02:59:59+00:00"
    assert read.reported_at.isoformat() == "2024-07-01T11:59:00+09:00"
    assert read.valid_until.isoformat() == "2024-07-02T00:00:00+09:00"
    assert (read.serial, read.event_id, read.office) == ("03", None, "気象庁本庁")
    assert len(bytes.fromhex(read.id)) == 16


@pytest.mark.parametrize(
    ("text", "status"),
    [("通常", "normal"), ("訓練", "drill"), ("試験", "test"), ("演習", "unknown"), ("", "unknown")],
)
def test_only_a_normal_telegram_is_real(text, status):
    read = event("VPFG50", status=text).telegram
    assert (read.status, read.is_real) == (status, text == "通常")


@pytest.mark.parametrize(
    ("text", "info_type"),
    [
        ("発表", "issue"),
        ("訂正", "correction"),
        ("取消", "cancel"),
        ("遅延", "delay"),
        ("他", "unknown"),
    ],
)
def test_info_types_keep_their_text(text, info_type):
    read = event("VPFG50", info_type=text).telegram
    assert (read.info_type, read.info_type_text) == (info_type, text)


def test_either_time_stands_in_for_the_other():
    unsent = jmacore.decode(telegram("VPFG50").replace(b"2024-07-01T03:00:00Z", b"?"))
    assert unsent.telegram.sent_at.isoformat() == "2024-07-01T12:00:00+09:00"
    assert faults(unsent) == [("unreadable", "Control/DateTime")]
    unreported = event("VPFG50", reported="?")
    assert unreported.telegram.reported_at.isoformat() == "2024-07-01T03:00:00+00:00"


def test_the_headlines_list():
    information = """<Information type="層"><Item><Kind><Name>大雨警報</Name><Code>03</Code></Kind>
      <Areas codeType="表"><Area><Name>東京都</Name><Code>130000</Code></Area></Areas>
      </Item></Information>"""
    (highlight,) = event("VPFG50", information=information).highlights
    assert (highlight.layer, highlight.area_table) == ("層", "表")
    assert (highlight.kinds[0].code, highlight.areas[0].code) == ("03", "130000")
