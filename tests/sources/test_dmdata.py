import base64
import json
import logging
import os
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import httpx
import pytest

from jma_receiver import intake
from jma_receiver.sources.dmdata import backfill, inbox
from jma_receiver.sources.dmdata.api import Api
from jma_receiver.sources.dmdata.ownership import Owner
from jmacore import headers
from tests.sources.following import receiver, reconnected, settings_for
from tests.sources.harness import (
    all_fresh,
    bodies,
    dead_letters,
    errors,
    gaps,
    is_backfill,
    receiver_process,
    stale,
    stored,
    terminate,
    unique,
)
from tests.standins.dmdata import KEY, DmdataServer
from tests.standins.server import Server, answer, cut_in_half, disconnect
from tests.support.waiting import free_port, until

DOMAINS = {"eew", "quake", "tsunami", "volcano", "weather", "typhoon"}


def secrets_of(server, key=KEY):
    return [key, base64.b64encode(f"{key}:".encode()).decode(), *server.tickets]


async def test_packed_and_plain_bodies_drills_and_other_formats(bus, dmdata):
    sent = {packing: unique("VXSE45") for packing in ("gzip", "zip", None)}
    async with receiver(bus, dmdata, tests=True) as source:
        await all_fresh(source)
        assert (set(source.health().domains), source.health().fault) == (DOMAINS, None)
        dmdata.send("VXSE45", b"VXSE45 RJTD 010300 ...", form="a/n")
        for packing, xml in sent.items():
            dmdata.send("VXSE45", xml, packing=packing)
        assert await bodies(bus, 3) == list(sent.values())
        dmdata.send("VTSE41", unique("VTSE41"), test=True)
        first, *_, drill = await stored(bus, 4)
    assert (first.subject, first.headers[headers.SOURCE]) == ("jma.raw.VXSE45", "dmdata")
    assert drill.subject == "jma.drill.raw.VTSE41"
    assert "<Status>訓練</Status>" in drill.body.decode()
    assert await dead_letters(bus, 0) == []
    await until(lambda: not dmdata.sockets, "the slot to be free")


async def test_it_reconnects_after_each_way_of_ending(bus, dmdata):
    codes = (4400, 4404, 4409, 4503, 4640, 4641, 4808, 4891)
    endings = [dmdata.cut, *(lambda code=code: dmdata.error(code) for code in codes)]
    sent, lost = [], gaps("dmdata")
    async with receiver(bus, dmdata) as source:
        for end in endings:
            await all_fresh(source)
            (before,) = dmdata.live()
            with dmdata.lock:
                end()
                sent.append(unique("VXSE53"))
                dmdata.send("VXSE53", sent[-1])
            await reconnected(dmdata, before)
            assert await bodies(bus, len(sent)) == sent
        assert all(map(is_backfill, await stored(bus, len(sent))))
    assert len(dmdata.body_requests()) == len(endings)
    assert lost() == len(endings), "early warnings may have been missed each time"


async def test_it_outlasts_faults_of_the_rest_calls(bus, dmdata):
    def faults():
        return answer(404), answer(429), answer(500), cut_in_half, disconnect, dmdata.hang

    item = dmdata.send("VTSE41", xml := unique("VTSE41"))
    for path in ("/v2/socket", "/v2/telegram", f"/v1/{item['id']}"):
        dmdata.fail(path, *faults())
    async with receiver(bus, dmdata, timeout=0.4, retry_seconds=0.005) as source:
        assert await bodies(bus, 1) == [xml]
        await all_fresh(source)
    assert dmdata.faults_left() == 0


async def test_a_silent_socket_is_stale_and_then_replaced(bus, dmdata):
    async with receiver(bus, dmdata, silence_seconds=1.2) as source:
        await all_fresh(source)
        (before,) = dmdata.live()
        dmdata.mute = True
        await until(lambda: stale(source) == DOMAINS, "every domain to be stale")
        await reconnected(dmdata, before)
        dmdata.mute = False
        await all_fresh(source)


@pytest.mark.parametrize("code", [401, 402, 403, 4807])
async def test_a_refusal_is_stale_and_is_tried_again_slowly(bus, dmdata, code):
    if code != 4807:
        dmdata.fail("/v2/socket", answer(code))
    async with receiver(bus, dmdata) as source:
        if code == 4807:
            await all_fresh(source)
            dmdata.error(code)
        await until(lambda: str(code) in (source.health().fault or ""), "the alert")
        assert stale(source) == DOMAINS
        await all_fresh(source)
    refused, accepted = dmdata.asked("/v2/socket")
    assert accepted.at - refused.at >= 45 * settings_for(dmdata).retry_seconds


async def test_it_closes_its_own_stale_socket_and_no_other(bus):
    with DmdataServer(slots=3) as dmdata:
        dmdata.occupy("someone-else")
        async with (
            receiver(bus, dmdata, name="a") as one,
            receiver(bus, dmdata, name="b") as two,
        ):
            await all_fresh(one)
            await all_fresh(two)
            async with receiver(bus, dmdata, name="c") as third:
                await until(lambda: len(dmdata.asked("/v2/socket", 409)) > 2, "refusals")
                assert "sockets are in use" in third.health().fault
            assert dmdata.closed_on_request == []
            held = [socket.id for socket in dmdata.live()]
            dmdata.cut(hold_slot=True)
            await until(lambda: len(dmdata.live()) == 2, "both to be back")
            assert sorted(dmdata.closed_on_request) == sorted(held)


def test_a_socket_of_a_living_process_on_this_machine_is_not_its_own():
    owner = Owner("node-1", 0)
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as other:
        theirs = owner.app_name.replace(f"-{os.getpid():x}-", f"-{other.pid:x}-")
        assert not owner.left_behind(theirs)
        other.communicate(b"\n")
    assert owner.left_behind(theirs)
    assert not Owner("node-2", 0).left_behind(theirs)
    assert not owner.left_behind(Owner("node-1", 1).app_name)
    assert not owner.left_behind(None)


async def test_two_regions_give_one_message_and_cover_for_each_other(bus, dmdata):
    heard = await bus.nats.subscribe("jma.raw.>")
    async with receiver(bus, dmdata, regions=tuple(dmdata.hosts.values())) as source:
        await until(lambda: not source.health().fault, "both sockets")
        await all_fresh(source)
        assert len(dmdata.live("tokyo")) == len(dmdata.live("osaka")) == 1
        dmdata.send("VXSE45", unique("VXSE45"))
        await stored(bus, 1)
        dmdata.broken["/v2/socket"] = answer(503)
        dmdata.error(4503, "tokyo")
        await until(lambda: source.health().fault, "the fault")
        dmdata.send("VXSE45", unique("VXSE45"))
        await stored(bus, 2)
        assert not stale(source)
    await bus.nats.flush()
    assert heard.pending_msgs == 2


async def test_a_named_region_replaces_a_host_under_the_api(dmdata):
    """Only the ticket is asked for: no connection is made to the URL."""
    api = Api(settings_for(dmdata, url=dmdata.url.replace("127.0.0.1", "localhost")))
    assert not api.is_own("http://notlocalhost/v1/a")
    dmdata.socket_origin = "wss://ws003.localhost"
    assert (await api.socket_url("test", "tokyo")).startswith("wss://ws-tokyo.localhost/v2/")
    await api.fetcher.aclose()


async def test_two_replicas_give_one_message_each(bus, dmdata):
    heard = await bus.nats.subscribe("jma.raw.>")
    async with receiver(bus, dmdata, name="a") as one, receiver(bus, dmdata, name="b") as two:
        await all_fresh(one)
        await all_fresh(two)
        for _ in range(20):
            dmdata.send("VXSE45", unique("VXSE45"))
        await stored(bus, 20)
    await bus.nats.flush()
    assert heard.pending_msgs == 20


async def test_backfill_pages_back_urgent_first_within_the_limit(bus, dmdata):
    dmdata.page_limit, dmdata.body_limit, dmdata.body_window = 3, 5, 0.5
    dmdata.send("VXSE53", unique("VXSE53"), received=datetime.now(UTC) - timedelta(days=2))
    async with receiver(bus, dmdata) as source:
        await all_fresh(source)
        dmdata.send("VXSE53", unique("VXSE53"))
        await stored(bus, 1)
    tsunami = dmdata.send("VTSE41", unique("VTSE41"))
    dmdata.send("VXSE45", unique("VXSE45"))
    for _ in range(7):
        last = dmdata.send("VPWS50", unique("VPWS50"))
    dmdata.fail(f"/v1/{last['id']}", dmdata.hang)
    async with receiver(bus, dmdata, bodies_per_window=5, window_seconds=1.5) as source:
        await until(lambda: stale(source) == {"weather"}, "only weather to be behind")
        dmdata.released.set()
        await stored(bus, 9)
        await all_fresh(source)
    requests = dmdata.body_requests()
    assert requests[0].path == f"/v1/{tsunami['id']}"
    assert [request.status for request in requests] == [200] * 8


async def test_what_cannot_be_backfilled_is_reported(bus, dmdata, monkeypatch):
    monkeypatch.setattr(backfill, "MOST_PAGES", 2)
    dmdata.page_limit = 1
    for _ in range(3):
        dmdata.send("VXSE53", unique("VXSE53"))
    lost = gaps("dmdata")
    async with receiver(bus, dmdata) as source:
        await all_fresh(source)
        assert "newest 2 pages" in source.health().fault
    dmdata.broken["/v2/telegram"] = answer(403)
    async with receiver(bus, dmdata) as source:
        await all_fresh(source)
        assert "may not list" in source.health().fault
    assert lost() == 2


async def test_a_damaged_frame_is_kept_and_its_telegram_fetched(bus, dmdata):
    sent = [unique("VXSE53") for _ in range(3)]
    unreadable = errors("dmdata", "unreadable")
    async with receiver(bus, dmdata) as source:
        await all_fresh(source)
        dmdata.send("VXSE53", sent[0], body="A")
        dmdata.send("VXSE53", sent[1], body="H4sIAAAA")
        dmdata.send("VXSE53", sent[2], head="no object")
        assert set(await bodies(bus, 3)) == set(sent)
        first, second = await dead_letters(bus, 2)
    assert "base64" in first.cause
    assert "gzip" in second.cause
    assert (unreadable(), len(dmdata.tickets)) == (3, 1)


async def test_an_early_warning_passes_a_telegram_that_is_held_up(bus, dmdata, monkeypatch):
    read = intake._read

    def slowly(arrival):
        if arrival.code == "VPWS50":
            dmdata.released.wait()
        return read(arrival)

    monkeypatch.setattr(intake, "_read", slowly)
    async with receiver(bus, dmdata) as source:
        await all_fresh(source)
        dmdata.send("VPWS50", unique("VPWS50", "<Item>1</Item>" * 50_000), packing=None)
        dmdata.send("VXSE45", unique("VXSE45"))
        try:
            assert (await stored(bus, 1))[0].subject == "jma.raw.VXSE45"
        finally:
            dmdata.released.set()
        await stored(bus, 2)


async def test_pings_are_answered_and_nothing_is_lost_while_nats_is_away(
    fragile_bus, nats, dmdata, monkeypatch
):
    monkeypatch.setattr(inbox, "LANE_BYTES", 6000)
    dmdata.ping_seconds = 0.05
    early, weather = [unique("VXSE45") for _ in range(3)], [unique("VPWW53") for _ in range(6)]
    overflowed = errors("dmdata", "refused")
    async with receiver(fragile_bus, dmdata) as source:
        await all_fresh(source)
        (socket,) = dmdata.live()
        nats.kill()
        await until(lambda: not fragile_bus.is_up, "the loss to be noticed")
        for code, telegrams in (("VXSE45", early), ("VPWW53", weather)):
            for xml in telegrams:
                dmdata.send(code, xml)
        pongs = len(socket.pongs)
        await until(lambda: len(socket.pongs) > pongs + 2, "pongs")
        nats.start()
        assert set(await bodies(fragile_bus, 9)) == {*early, *weather}
        await all_fresh(source)
        assert dmdata.live() == [socket]
    assert overflowed() > 0


async def test_the_key_and_tickets_stay_secret(bus, dmdata, caplog, spans):
    caplog.set_level(logging.DEBUG)
    heard = await bus.nats.subscribe("jma.>")
    told = []

    async def fault_with(text):
        told.append(await until(lambda: text in (f := source.health().fault or "") and f, text))

    with Server() as elsewhere:
        item = dmdata.send("VXSE53", unique("VXSE53"))
        item["url"] = f"{elsewhere.origin.replace('127.0.0.1', 'localhost')}/v1/a"
        dmdata.send("VTSE41", unique("VTSE41"))
        dmdata.ticket_seconds = -1
        async with receiver(bus, dmdata) as source:
            await fault_with("4404")
            dmdata.socket_origin = elsewhere.origin.replace("http://127.0.0.1", "ws://localhost")
            await fault_with("own hosts")
            dmdata.broken["/v2/websocket"] = answer(302, Location=f"ws{elsewhere.origin[4:]}/")
            dmdata.socket_origin = f"ws{dmdata.origin[4:]}"
            await fault_with("HTTP 302")
            dmdata.socket_origin, dmdata.ticket_seconds = None, 300
            await all_fresh(source)
            echo = json.dumps({"type": "error", "error": KEY, "code": 4641, "close": False})
            for message in (echo, f"not JSON {dmdata.tickets[-1]}"):
                dmdata.tell(dmdata.live()[0], message)
            dmdata.send("VXSE45", unique("VXSE45"))
            await stored(bus, 2)
            assert "own hosts" in (await dead_letters(bus, 1))[0].cause
        assert elsewhere.requests == []
    async with receiver(bus, dmdata, key="a-wrong-key") as source:
        await fault_with("401")
    await bus.nats.flush()
    messages = [await heard.next_msg() for _ in range(heard.pending_msgs)]
    assert any(message.subject == "jma.heartbeat.dmdata" for message in messages)
    told += [f"{message.subject} {message.headers} {message.data}" for message in messages]
    told += [caplog.text, repr(settings_for(dmdata)), *(span.to_json() for span in spans())]
    everything = "\n".join(told)
    assert "fetch dmdata" in everything
    for secret in (*secrets_of(dmdata), *secrets_of(dmdata, "a-wrong-key")):
        assert secret not in everything


async def test_a_killed_receiver_process_frees_its_slot_and_catches_up(bus, nats_url, tmp_path):
    log, key_file, port = tmp_path / "log", tmp_path / "key", free_port()
    key_file.write_text(KEY + "\n")
    sent = [unique("VXSE45"), unique("VTSE41")]
    with DmdataServer(slots=1) as dmdata:
        flags = ("--dmdata-url", dmdata.url)
        with receiver_process(nats_url, log, *flags, JMABUS_DMDATA_KEY=KEY):
            (killed,) = await until(dmdata.live, "the socket")
            dmdata.send("VXSE45", sent[0])
            await stored(bus, 1)
        await until(lambda: killed.dead, "the socket to be dead")
        dmdata.send("VTSE41", sent[1])
        flags += ("--dmdata-key-file", key_file, "--http-port", port)
        with receiver_process(nats_url, log, *flags) as process:
            assert await bodies(bus, 2) == sent
            async with httpx.AsyncClient(verify=False) as client:
                metrics = (await client.get(f"http://127.0.0.1:{port}/metrics")).text
            assert await terminate(process) == 0
        assert dmdata.closed_on_request == [killed.id]
        await until(lambda: not dmdata.sockets, "the slot to be free")
    assert 'jmabus_source_errors_total{kind="status",source="dmdata"} 1.0' in metrics
    assert not any(secret in log.read_text() + metrics for secret in secrets_of(dmdata))
