"""CAP as alerting software uses it."""

import asyncio
import random
import time
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from jma_api.cap import listing
from jma_api.service import Api, ApiSettings
from jma_runtime.store.removing import trim_changes
from jmacore.subjects import CHANGE_STREAM, EVENT_STREAM
from tests.support import hazard_telegrams as hazards
from tests.support import seismic, telegrams, volcanoes
from tests.support.cap import referred_to, said
from tests.support.cap_consumer import Consumer, Library, name_of
from tests.support.hazard_telegrams import at
from tests.support.pipeline import hosted, pipeline
from tests.support.warnings import warning_telegram

CHIYODA, ODAWARA, HAKONE, MIYAKO = "1310100", "1420600", "1438200", "0320200"
VIEWS = ("eew", "tsunami", "volcanoes", "rivers", "landslides", "warnings", "bulletins")
ON_CAPS_SCALE = {
    "information": "Minor",
    "advisory": "Moderate",
    "warning": "Severe",
    "unknown": "Unknown",
    "danger": "Severe",
    "emergency": "Extreme",
}
GRAVITY = ["Minor", "Moderate", "Unknown", "Severe", "Extreme"]
QUESTIONS = [
    ({"view": VIEWS}, {}),
    ({}, {}),
    ({"min_severity": "Severe"}, {"min_severity": "warning"}),
    ({"min_severity": "Extreme"}, {"min_severity": "emergency"}),
    ({"area": ODAWARA}, {"place": ODAWARA}),
    ({"area": HAKONE, "min_severity": "Severe"}, {"place": HAKONE, "min_severity": "warning"}),
    ({"area": MIYAKO, "min_severity": "Moderate"}, {"place": MIYAKO, "min_severity": "advisory"}),
    ({"prefecture": "秋田県"}, {"prefecture": "05"}),
]


def wave(minute, class_, **more):
    return seismic.tsunami_warning({"210": class_}, sent=at(minute), **more)


def rain(minute, *kinds):
    return warning_telegram("VPWW55", {CHIYODA: list(kinds)}, sent=at(minute))


def slope(minute, *kinds):
    return warning_telegram("VPWW56", {ODAWARA: list(kinds)}, sent=at(minute))


def volcano(minute, level, towns):
    body = volcanoes.warning_body(level, towns)
    return telegrams.telegram("VFVO50", body, sent=at(minute), event_id="315")


def another_api(nats_url, **settings):
    return hosted(nats_url, lambda bus: [Api(bus, ApiSettings(**settings))])


async def trim_everything(suite):
    later = datetime.now(UTC) + timedelta(days=1)
    await asyncio.gather(*(trim_changes(suite.bus, view, later) for view in VIEWS))


def dangers(chance, steps):
    pick = chance.choice
    for step in range(steps):
        minute = step * 3
        shaking = {"210": pick(["3", "5+", "6-"]), pick(["350", "220"]): "4"}
        quake = {"sent": at(minute), "event_id": f"202607011200{step // 12:02}"}
        towns = {town: pick(["発表", "解除"]) for town in (ODAWARA, HAKONE)}
        level, warned = pick([("11", {}), ("12", {HAKONE: "02"}), ("14", {HAKONE: "01"})])
        yield pick(
            [
                rain(minute, *pick([[], ["10"], ["03"], ["43"], ["33"]])),
                slope(minute, *pick([[], ["29"], ["49"], ["39"]])),
                hazards.landslide(towns, minute),
                hazards.flood(pick(["10", "20", "30", "51", None]), minute),
                hazards.tornado(pick(["130010", "130020"]), minute),
                wave(minute, pick(["forecast", "advisory", "major-warning", "none"])),
                pick([wave(minute, "warning"), seismic.cancel("VTSE41", sent=at(minute))]),
                seismic.early_warning(shaking, warned=pick([(), ("210",)]), **quake),
                seismic.cancel("VXSE45", **quake),
                volcano(minute, level, warned),
            ]
        )


def ids_and_severities(infos):
    found = {}
    for info in sorted(infos, key=lambda info: GRAVITY.index(info.findtext("severity"))):
        for id_ in info.xpath("parameter[valueName='jmabus:alert']/value/text()"):
            found[id_] = info.findtext("severity")
    return found


def gravest_anywhere(alert):
    parts = (alert, *alert["zones"])
    return max((ON_CAPS_SCALE[each["severity"]] for each in parts), key=GRAVITY.index)


async def assert_holds_what_is_in_force(consumer, filters, suite):
    async def alerts(**query):
        found = (await suite.get("/v1/alerts", **query))["data"]
        views = consumer.query.get("view", VIEWS[:-1])
        return {a["id"]: gravest_anywhere(a) for a in found if a["view"] in views}

    wanted, everywhere = await alerts(**filters), await alerts()
    # Nothing expires by itself here: each ending must have been told.
    messages = consumer.messages()
    held = ids_and_severities(info for infos in messages for info in infos)
    assert wanted.keys() <= held.keys() <= everywhere.keys(), consumer.query
    # A message is its entry's whole, so it may say more than was asked, but never only that.
    assert all(ids_and_severities(infos).keys() & wanted.keys() for infos in messages)
    assert {id_: held[id_] for id_ in wanted} == {id_: everywhere[id_] for id_ in wanted}
    # What one that has just started would hold, it holds too, and nothing that is out of date.
    current = {name_of(each) for each in await Consumer(**consumer.query).poll(suite.http)}
    for infos in messages:
        message = infos[0].getparent()
        assert name_of(message) in current or await is_latest(suite, message)


async def is_latest(suite, message):
    answer = await suite.http.get(f"/v1/cap/{message.findtext('identifier')}")
    return answer.status_code == 200 and not answer.links


@pytest.mark.parametrize(("seed", "steps"), [(1, 24), pytest.param(2, 96, marks=pytest.mark.slow)])
async def test_a_consumer_that_misses_polls_holds_just_what_is_in_force(nats_url, seed, steps):
    chance, library = random.Random(seed), Library()
    sequence = list(dangers(chance, steps))
    for index in chance.sample(range(len(sequence) - 3), steps // 8):
        sequence[index], sequence[index + 3] = sequence[index + 3], sequence[index]
    consumers = [(Consumer(library, **query), filters) for query, filters in QUESTIONS]

    async def poll(api, share):
        for consumer, filters in consumers:
            if chance.random() < share:
                await consumer.poll(api.http)
                await assert_holds_what_is_in_force(consumer, filters, api)

    for half in (sequence[: steps // 2], sequence[steps // 2 :]):
        async with pipeline(nats_url) as suite:
            for start in range(0, len(half), 6):
                await suite.send(*half[start : start + 6])
                if chance.random() < 0.25:
                    await trim_everything(suite)
                await poll(suite, 0.4)
            await trim_everything(suite)
    async with another_api(nats_url) as api:
        await poll(api, 1)
        for identifier in list(library.texts):
            if (answer := await api.http.get(f"/v1/cap/{identifier}")).status_code != 404:
                library.read(answer.text)
    taken = [message for consumer, _ in consumers for message in consumer.taken]
    assert "Past" in {each.findtext("info/urgency") for each in taken}


async def test_a_lifting_reaches_one_that_missed_many_revisions_since_trimmed(nats_url):
    consumer = Consumer()
    async with pipeline(nats_url, ["tsunami"]) as suite:
        await suite.send(wave(0, "warning"))
        (first,) = await consumer.poll(suite.http)
        await suite.send(*(wave(n, ("warning", "advisory")[n % 2]) for n in range(1, 31)))
        await suite.send(wave(31, "none"))
        await trim_everything(suite)
        assert (await suite.bus.js.stream_info(CHANGE_STREAM)).state.messages == 1
    async with another_api(nats_url) as api:
        (lifted,) = await consumer.poll(api.http)
    assert lifted.findtext("msgType") == "Update"
    assert said(lifted, "event", "responseType") == [("津波警報解除", "AllClear", ["210"])]
    assert name_of(first) in lifted.findtext("references").split()
    assert consumer.events() == []


async def test_a_cancel_and_an_expiry_are_listed_for_a_day(nats_url, monkeypatch):
    async def listed_after(hours):
        later = time.time() + hours * 3600
        monkeypatch.setattr(listing, "time", SimpleNamespace(time=lambda: later))
        told = await Consumer().poll(suite.http)
        return sorted((m.findtext("msgType"), m.findtext("info/responseType")) for m in told)

    async with pipeline(nats_url, ["tsunami", "eew"]) as suite:
        await suite.send(seismic.early_warning({"210": "6+"}, sent=at(0)), wave(1, "warning"))
        await suite.send(seismic.cancel("VTSE41", sent=at(10)))
        assert await listed_after(23.9) == [("Cancel", None), ("Update", "None")]
        assert await listed_after(24.1) == []


async def test_an_alert_that_ended_and_came_back_between_polls_is_held_once(nats_url):
    consumer = Consumer()
    async with pipeline(nats_url, ["tsunami"]) as suite:
        await suite.send(wave(0, "major-warning"))
        await consumer.poll(suite.http)
        await suite.send(wave(1, "none"), wave(2, "advisory"))
        await consumer.poll(suite.http)
    assert consumer.events() == ["津波注意報"]


async def test_falling_below_the_filter_is_told_and_is_no_all_clear(nats_url):
    grave, elsewhere = Consumer(min_severity="Severe"), Consumer(area=ODAWARA)
    async with pipeline(nats_url, ["weather"]) as suite:
        await suite.send(rain(0, "10"), rain(1), rain(2, "10"))
        assert await grave.poll(suite.http) == []
        await suite.send(rain(3, "03"))
        await grave.poll(suite.http)
        assert grave.events() == ["レベル３大雨警報"]
        await suite.send(rain(4, "10"))
        (left,) = await grave.poll(suite.http)
        assert said(left, "responseType") == [("Monitor", [CHIYODA])]
        assert grave.events() == []
        await suite.send(rain(5))
        assert await elsewhere.poll(suite.http) == []


@pytest.mark.parametrize("first_lifted", ["VXWW50", "VPWW56"])
async def test_the_lifting_of_one_twin_is_no_all_clear(nats_url, first_lifted):
    consumer = Consumer(area=ODAWARA)
    liftings = [lambda minute: hazards.landslide({ODAWARA: "解除"}, minute), slope]
    left = "レベル４土砂災害危険警報"
    if first_lifted == "VPWW56":
        liftings, left = liftings[::-1], "土砂災害警戒情報"
    async with pipeline(nats_url, ["weather"]) as suite:
        for telegram in (hazards.landslide({ODAWARA: "発表"}), slope(1, "49"), liftings[0](2)):
            await suite.send(telegram)
            await consumer.poll(suite.http)
        assert consumer.events() == [left]
        assert "AllClear" not in [each.findtext("info/responseType") for each in consumer.taken]
        await suite.send(liftings[1](3))
        told = await consumer.poll(suite.http)
    assert {each.findtext("info/responseType") for each in told} == {"AllClear"}
    assert consumer.events() == []


async def test_a_message_stays_the_same_when_it_is_replaced_or_its_view_goes_stale(nats_url):
    consumer = Consumer(view="tsunami")
    async with pipeline(nats_url, ["tsunami"], clock="wall") as suite:
        await suite.send(seismic.tsunami_warning({"210": "warning"}))
        await consumer.poll(suite.http)
        await suite.send(wave(1, "advisory").replace(b"2026-07-01", b"2024-07-02"))
        await consumer.poll(suite.http)
        for identifier in list(consumer.library.texts):
            consumer.take((await suite.http.get(f"/v1/cap/{identifier}")).text)
    assert consumer.events() == ["津波注意報"]
    assert [each.findtext("note") for each in consumer.taken if each.find("note") is not None] == []


async def test_a_telegram_s_message_has_another_identifier_once_its_references_differ(nats_url):
    library = Library()
    async with pipeline(nats_url, ["tsunami"]) as suite:

        async def send(telegram):
            return (await suite.send(telegram))[0].telegram.id

        async def fetch(id_):
            return library.read((await suite.http.get(f"/v1/cap/{id_}")).raise_for_status().text)

        first, third = await send(wave(0, "advisory")), await send(wave(2, "warning"))
        assert (await fetch(third)).findtext("identifier") == third
        second = await send(wave(1, "major-warning"))
        again = await fetch(third)
        assert referred_to(again) == [first, second]
        assert name_of(await fetch(again.findtext("identifier"))) == name_of(again)

        await suite.bus.js.purge_stream(EVENT_STREAM)
        assert referred_to(await fetch(third)) == []
        assert (await suite.http.get(f"/v1/cap/{again.findtext('identifier')}")).status_code == 404

        consumer = Consumer(library)
        for minute, class_ in enumerate(["warning", "advisory", "none"], 3):
            consumer.take(
                (await suite.http.get(f"/v1/cap/{await send(wave(minute, class_))}")).text
            )
        assert consumer.events() == []


async def test_the_sender_is_the_operator_s_or_else_names_the_store(nats_url):
    async with pipeline(nats_url, ["tsunami"]) as suite:
        _, receipt = await suite.send(wave(0, "advisory"), wave(1, "warning"))
        (message,) = await Consumer().poll(suite.http)
        assert message.findtext("sender") == f"jmabus-{suite.bus.store_id}"
    async with another_api(nats_url, cap_sender="alerts@example.org") as api:
        consumer = Consumer()
        await consumer.poll(api.http)
        consumer.take((await api.http.get(f"/v1/telegrams/{receipt.telegram.id}/render/cap")).text)
    assert [each.findtext("sender") for each in consumer.taken] == ["alerts@example.org"] * 2
    assert all(m.findtext("references").startswith("alerts@example.org,") for m in consumer.taken)


async def test_a_gap_is_a_system_message_for_its_places_until_it_closes(nats_url):
    async def notices(**query):
        told = await Consumer(**query).poll(suite.http)
        return [m.findtext("info/event") for m in told if m.findtext("status") == "System"]

    async with pipeline(nats_url, ["weather"]) as suite:
        await suite.send(rain(0, "99"))
        assert await notices() == await notices(area=CHIYODA) == ["情報欠落 GAP"]
        assert "GAP" in (await suite.http.get("/v1/cap")).text.partition("<subtitle>")[0]
        assert await notices(area=MIYAKO) == await notices(view="rivers") == []
        await suite.send(rain(1, "03"))
        assert await notices() == []
