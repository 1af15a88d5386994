import json
from datetime import UTC, datetime

import msgspec
import pytest
from opentelemetry import trace

import jmacore
from jmacore.eew.report import EewReport
from jmacore.tsunami.warning import TsunamiWarning
from tests.client.support import headlines, open_store, put, put_event, put_headline, take
from tests.support.nats_server import LocalServer
from tests.support.seismic import early_warning, quake_flash, tsunami_information, tsunami_warning
from tests.support.waiting import free_port

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)
COASTS = {"210": "major-warning"}
SUBJECT = "jma.event.tsunami.warning.all"


async def test_an_event_arrives_typed_and_only_from_now_on(bus, client):
    await put_headline(bus, "before")
    async with client.events(TsunamiWarning) as events:
        await put_event(bus, tsunami_warning(COASTS, heights={"210": "巨大"}))
        [event] = await take(events, 1)
    assert isinstance(event, TsunamiWarning)
    assert (event.coasts[0].name, event.coasts[0].max_height.text) == ("岩手県", "巨大")
    assert events.delivery.subject == "jma.event.tsunami.warning.20240701115800"
    assert (events.delivery.source, events.delivery.position) == ("replay", None)


async def test_each_filter_gives_its_own_and_no_other(bus, client):
    # Twice over, so that anything let through in error comes before the last one expected.
    for _ in range(2):
        for xml in (
            tsunami_warning(COASTS, headline="drill", status="訓練"),
            tsunami_warning(COASTS, headline="warning"),
            tsunami_information(COASTS, headline="information"),
            quake_flash({"220": "5+"}, headline="flash", event_id="7"),
            early_warning({"220": "5+"}, code="VXSE43", headline="early", event_id="7"),
            early_warning({"220": "4"}, headline="forecast", event_id="8"),
        ):
            await put_event(bus, xml)
    everything = "warning information flash early forecast"
    for types, options, expected in [
        ((), {}, everything),
        ((jmacore.Event,), {}, everything),
        (("tsunami",), {}, "warning information"),
        (("tsunami", TsunamiWarning), {}, "warning information"),
        ((TsunamiWarning, "quake.report"), {}, "warning flash"),
        ((EewReport,), {}, "early forecast"),
        ((), {"keys": "7"}, "flash early"),
        (("eew", "quake"), {"keys": iter(["8", "7"])}, "flash early forecast"),
        ((), {"drills": True}, "drill"),
    ]:
        wanted = expected.split() * 2
        found = await take(client.events(*types, since=LONG_AGO, **options), len(wanted))
        assert headlines(found) == wanted, (types, options)


async def test_since_is_the_time_of_storing(bus, client):
    await put_headline(bus, "before")
    await put_headline(bus, "after")
    stored = (await bus.js.get_msg("JMA_EVENTS", 2)).time
    assert headlines(await take(client.events(since=stored), 1)) == ["after"]


async def test_a_call_that_could_only_give_silence_is_refused_or_logged(client, caplog):
    for call, cause in [
        (lambda: client.events("tsunamis"), "no event type or domain"),
        (lambda: client.events("tsunami.*"), "no event type or domain"),
        (lambda: client.events(since=LONG_AGO.replace(tzinfo=None)), "time zone"),
        (lambda: client.events(durable="my.team"), "no consumer name"),
        (lambda: client.events(durable="projector-tsunami"), "jmabus's own"),
        (lambda: client.changes("warnings", prefectures="Atlantis"), "no prefecture"),
        (lambda: client.changes("tsunami", prefectures="13"), "warnings view"),
        (lambda: client.changes("warnings", keys="千代田区"), "no municipality"),
        (lambda: client.changes(after="a.1", since=LONG_AGO), "not both"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
    client.events("tsunami.warnings")
    client.follow("warning")
    assert "no event type 'tsunami.warnings'" in caplog.text
    assert "no view 'warning'" in caplog.text


async def test_what_is_newer_than_the_library_gets_through(bus, client, caplog):
    known = json.loads(msgspec.json.encode(jmacore.decode(tsunami_warning(COASTS))))
    new_class = [known["coasts"][0] | {"class": "colossal", "novelty": 1}]
    await put(bus, SUBJECT, b"not JSON \xff")
    await put(bus, SUBJECT, known | {"novelty": True, "coasts": new_class})
    await put(bus, "jma.event.space.flare.all", known | {"type": "space.flare", "flux": 9})
    await put(bus, SUBJECT, known | {"coasts": "another shape"})
    widened, flare, reshaped = await take(client.events(since=LONG_AGO), 3)
    assert (widened.coasts[0].name, widened.coasts[0].class_) == ("岩手県", "unknown")
    assert (type(flare), flare.type, flare.domain) == (jmacore.UnknownEvent, "space.flare", "space")
    assert (flare.telegram.code, json.loads(flare.json)["flux"]) == ("VTSE41", 9)
    assert (type(reshaped), reshaped.type) == (jmacore.UnknownEvent, "tsunami.warning")
    assert "skipped a message" in caplog.text
    assert "upgrade jmacore" in caplog.text


async def test_gzip_is_undone(tmp_path):
    with LocalServer(tmp_path, max_payload=2**14) as server:
        async with open_store(server.url) as bus, jmacore.connect(server.url) as client:
            await put_headline(bus, "波" * 10_000)
            events = client.events(since=LONG_AGO)
            assert headlines(await take(events, 1)) == ["波" * 10_000]
            assert events.delivery.headers["Content-Encoding"] == "gzip"


async def test_the_loop_runs_in_the_telegrams_trace_and_leaves_it(bus, nats_url):
    body = msgspec.json.encode(jmacore.decode(tsunami_warning(COASTS)))
    sent, seen = ["a1" * 16, "b2" * 16], []
    for each in sent:
        await bus.js.publish(SUBJECT, body, headers={"traceparent": f"00-{each}-{'c3' * 8}-01"})
    async with jmacore.connect(nats_url) as client:
        events = client.events(since=LONG_AGO)
        async for _ in events:
            seen.append(f"{trace.get_current_span().get_span_context().trace_id:032x}")
            assert events.delivery.trace_id == seen[-1]
            if len(seen) == 2:
                break
    assert seen == sent
    assert not trace.get_current_span().get_span_context().is_valid


async def test_no_server_and_no_streams_each_say_what_to_do(nats_url, monkeypatch):
    monkeypatch.setenv("JMABUS_NATS_URL", nats_url)
    async with jmacore.connect() as client:
        with pytest.raises(jmacore.BusError, match="no jmabus streams"):
            await take(client.events(), 1)
    with pytest.raises(jmacore.BusError, match="jmabus up") as failure:
        async with jmacore.connect(f"nats://me:hush@127.0.0.1:{free_port()}", wait=0.2):
            pass
    assert "hush" not in str(failure.value)
