"""The `reports` view, under telegrams that are damaged, late or canceled."""

import random

import jmacore
from jma_projector.views.reports import VIEW
from jmacore.errors import NotATelegramError
from tests.support.damage import every_damage
from tests.support.hazard_telegrams import at
from tests.support.views import differences, project
from tests.support.warnings import warning_event, warning_telegram

CHIYODA, TOKYO = "1310100", "130000"
HEADLINE = "東京地方では、低い土地の浸水に警戒してください。"


def report(code, minute, **envelope):
    return warning_event(code, {CHIYODA: []}, sent=at(minute), **envelope)


def test_no_damage_hides_a_report_unnoticed_or_takes_an_earlier_one_away():
    earlier = [report("VPWW55", 0), report("VPWW58", 0)]
    xml = warning_telegram("VPWW55", {CHIYODA: ["03"]}, sent=at(5), headline=HEADLINE)
    unnoticed = 0
    for damage in every_damage(xml, random.Random(0)):
        try:
            event = jmacore.decode(damage.xml, code="VPWW55")
        except NotATelegramError:
            continue
        entries = project(VIEW, [*earlier, event])
        assert entries.keys() == {TOKYO}, damage
        held = {each.code: each.id for each in entries[TOKYO].reports}
        assert held.keys() == {"VPWW55", "VPWW58"}, damage
        assert held["VPWW58"] == earlier[1].telegram.id, damage
        if not event.problems:
            assert held["VPWW55"] == event.telegram.id, damage
            unnoticed += 1
    assert unnoticed


def test_the_newest_of_each_code_is_kept_newest_first_and_a_cancel_is_ignored():
    rain, wind = report("VPWW55", 9, headline=HEADLINE), report("VPWW58", 5)
    events = [wind, rain, report("VPWW55", 1), report("VPWW55", 10, info_type="取消")]
    first, second = project(VIEW, events)[TOKYO].reports
    assert (first.id, first.headline, second.id) == (rain.telegram.id, HEADLINE, wind.telegram.id)
    (told,) = differences(VIEW, [wind], rain)[TOKYO]
    assert (told.action, told.what) == ("issued", "VPWW55")
