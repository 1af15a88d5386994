"""Exactly one decoder lane owns each raw message."""

import json

from jma_decoder.service import Decoder
from jma_runtime.pipeline.lanes import DECODER_LANES, URGENT_DOMAINS, owner_of
from jmacore import catalog
from jmacore.subjects import EVENT_STREAM
from tests.support import seismic
from tests.support.pipeline import hosted, pipeline
from tests.support.telegrams import telegram
from tests.support.waiting import until
from tests.support.warnings import warning_telegram
from tests.support.watching import overheard, stored


def test_no_subject_is_in_two_lanes_and_urgent_codes_are_in_urgent_lanes():
    subjects = [subject for lane in DECODER_LANES.values() for subject in lane.filters]
    assert len(subjects) == len(set(subjects))
    for family in catalog.FAMILIES:
        for code in family.codes:
            allowed = (
                {family.domain} if family.domain in URGENT_DOMAINS else {family.domain, "other"}
            )
            assert owner_of(code) in allowed, code


async def test_known_unknown_and_missing_codes_each_give_one_event(nats_url):
    async with pipeline(nats_url) as suite, overheard(nats_url, "jma.event.>") as heard:
        await suite.send(seismic.quake_flash({"220": "3"}))
        await suite.send(telegram("VXXX99", title="新しい情報"), code="VXXX99")
        await suite.send(telegram("VTSE58", title="新しい津波の情報"), code="VTSE58")
        await suite.send(telegram("", title="名のない情報"))
        await until(lambda: len(heard) >= 4)
    events = [json.loads(message.data) for message in heard]
    assert [(event["type"], event["telegram"]["code"]) for event in events] == [
        ("quake.report", "VXSE51"),
        ("other.telegram", "VXXX99"),
        ("other.telegram", "VTSE58"),
        ("other.telegram", "UNKNOWN"),
    ]


async def test_an_urgent_telegram_does_not_wait_for_a_lane_that_is_behind(nats_url):
    async with hosted(nats_url, lambda bus: [Decoder(bus, URGENT_DOMAINS)]) as urgent:
        await urgent.offer(warning_telegram("VPWW53", {"1310100": ["03"]}))
        await urgent.offer(seismic.tsunami_warning({"210": "warning"}))
        (event,) = await until(lambda: stored(urgent.bus, EVENT_STREAM))
    assert event.subject.startswith("jma.event.tsunami.warning.")


async def test_a_drill_published_on_a_real_subject_by_hand_still_ends_as_a_drill(nats_url):
    async with pipeline(nats_url, ["tsunami"]) as suite:
        drill = seismic.tsunami_warning({"210": "warning"}, status="訓練")
        await suite.bus.js.publish("jma.raw.VTSE41", drill)
        await suite.settle()
        (event,) = await stored(suite.bus, EVENT_STREAM)
    assert event.subject.startswith("jma.drill.event.tsunami.warning.")
