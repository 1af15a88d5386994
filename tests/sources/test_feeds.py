import gzip
import re
from datetime import timedelta
from itertools import pairwise

import pytest
from prometheus_client import REGISTRY

from jma_receiver.urgency import Urgency, urgency_of
from jmacore import headers, subjects
from jmacore.packing import MAX_BYTES
from tests.sources.following import SEISMIC, feeds, polled_again
from tests.sources.harness import (
    all_fresh,
    bodies,
    dead_letters,
    errors,
    gaps,
    is_backfill,
    raw_count,
    receiver_process,
    stale,
    stored,
    terminate,
    unique,
)
from tests.standins.feeds import FeedServer
from tests.standins.server import (
    ERROR_PAGE,
    Server,
    answer,
    cut_in_half,
    disconnect,
    drop_midway,
)
from tests.support import corpus
from tests.support.waiting import until


async def test_each_entry_is_taken_once_with_conditional_polls(bus, jma, spans):
    quake, late, old = unique("VXSE53"), unique("VPWW53"), unique("VPFD51")
    async with feeds(bus, jma) as source:
        await all_fresh(source)
        entry = jma.publish("eqvol", "VXSE53", quake)
        (message,) = await stored(bus, 1)
        jma.publish("extra", "VPWW53", late, updated=jma.now - timedelta(minutes=2))
        jma.publish("regular", "VPFD51", old, old_form=True)
        assert set(await bodies(bus, 3)) == {quake, late, old}
        await polled_again(jma, "eqvol", 3)
        assert jma.asked(jma.path("eqvol"), 304)
        assert "eew" not in source.health().domains
        assert source.health().fault is None
    assert len(jma.downloads()) == 3
    assert len(jma.asked(jma.path("eqvol_l"))) == 1
    assert (message.subject, message.headers[headers.SOURCE]) == ("jma.raw.VXSE53", "feeds")
    assert message.headers[headers.NAME] == entry.link
    assert not is_backfill(message)
    trace = int(headers.trace_id(message.headers), 16)
    named = {span.name: span for span in spans() if span.context.trace_id == trace}
    assert named["receive feeds"].parent.span_id == named["fetch feeds"].context.span_id
    assert named["fetch feeds"].parent is None


async def test_entries_outlast_faults_while_the_feed_says_304(bus, jma):
    faults = [
        answer(404, ERROR_PAGE),
        answer(200, ERROR_PAGE),
        answer(429),
        answer(403),
        answer(500),
        answer(200, b"\x1f\x8b damaged", Content_Encoding="gzip"),
        answer(200, Content_Length=MAX_BYTES + 1),
        answer(200, gzip.compress(bytes(MAX_BYTES + 1), 1), Content_Encoding="gzip"),
        cut_in_half,
        drop_midway,
        disconnect,
        jma.hang,
    ]
    sent = [unique("VXSE53") for _ in faults]
    for xml, fault in zip(sent, faults, strict=True):
        jma.fail(jma.publish("eqvol", "VXSE53", xml).path, fault)
    async with feeds(bus, jma, timeout=0.5) as source:
        assert set(await bodies(bus, len(sent))) == set(sent)
        await all_fresh(source)
    assert len(jma.downloads()) >= 2 * len(faults)
    assert await dead_letters(bus, 0) == []


async def test_a_failing_feed_turns_only_its_own_domains_stale(bus, jma):
    faults = [answer(404, ERROR_PAGE), answer(200, ERROR_PAGE), answer(503), answer(429)]
    faults += [cut_in_half, drop_midway, disconnect, jma.hang]
    sent = []
    async with feeds(bus, jma, timeout=0.5, interval=0.05) as source:
        for fault in faults:
            await all_fresh(source)
            with jma.lock:
                jma.broken[jma.path("eqvol")] = fault
                sent.append(unique("VTSE41"))
                jma.publish("eqvol", "VTSE41", sent[-1])
            await until(lambda: stale(source) == SEISMIC, "the seismic domains to be stale")
            assert "eqvol" in source.health().fault
            jma.broken.clear()
            assert await bodies(bus, len(sent)) == sent
        await all_fresh(source)


async def test_retry_after_is_obeyed(bus, jma):
    entry = jma.publish("extra", "VPWW53", unique("VPWW53"))
    jma.fail(entry.path, answer(429, Retry_After=1))
    jma.fail(jma.path("other"), answer(429, Retry_After=1))
    async with feeds(bus, jma) as source:
        await all_fresh(source)
    for path in (entry.path, jma.path("other")):
        first, second, *_ = jma.asked(path)
        assert second.at - first.at >= 1


async def test_downloads_keep_to_the_rate(bus, jma):
    for _ in range(11):
        jma.publish("eqvol", "VXSE53", unique("VXSE53"))
    async with feeds(bus, jma, rate=20):
        await stored(bus, 11)
    last = max(request.at for request in jma.requests if "/data/" in request.path)
    assert last - jma.asked(jma.path("eqvol"))[0].at >= 10 / 20


async def test_the_real_long_feed_cut_in_half_and_then_whole(bus, jma):
    corpus.require()
    real = (corpus.ROOT / "feeds" / "extra_l.xml").read_bytes()
    document = re.sub(rb"https?://www\.data\.jma\.go\.jp", jma.origin.encode(), real)
    links = re.findall(rb'type="application/xml" href="[^"]*?(/developer/[^"]+)"', document)
    assert len(links) == 3647
    jma.documents["extra_l"] = document
    jma.fail(jma.path("extra_l"), cut_in_half)
    for path in links:
        jma.broken[path.decode()] = jma.hang
    unreadable = errors("feeds", "unreadable")
    async with feeds(bus, jma, interval=0.3) as source:
        await until(lambda: backlog() == len(set(links)), "every entry to be queued", 150)
        assert "weather" in stale(source)
    assert unreadable() == 1
    assert "If-Modified-Since" not in jma.asked(jma.path("extra_l"))[1].headers


def backlog():
    return REGISTRY.get_sample_value("jmabus_source_backlog", {"source": "feeds"})


async def test_what_stays_gone_or_unreadable_is_a_dead_letter_once(bus, jma):
    gone = [jma.publish("eqvol", "VTSE41", None) for _ in range(2)]
    page = jma.publish("eqvol", "VXSE53", ERROR_PAGE)
    jma.publish("eqvol", "VFVO50", unique("VFVO50"))
    async with feeds(bus, jma, give_up_seconds=0.5) as source:
        await until(lambda: stale(source) == {"tsunami", "quake"}, "two domains to be stale")
        causes = {letter.name: letter.cause for letter in await dead_letters(bus, 3)}
        await all_fresh(source)
        assert "gave up" in source.health().fault
    assert all("404" in causes[entry.link] for entry in gone)
    assert "HTML" in causes[page.link]
    before = jma.downloads()
    async with feeds(bus, jma) as source:
        await all_fresh(source)
    assert jma.downloads() == before


async def test_a_server_error_does_not_bury_a_good_telegram(bus, jma):
    entry = jma.publish("eqvol", "VTSE41", unique("VTSE41"))
    jma.fail(entry.path, *[answer(503)] * 6)
    async with feeds(bus, jma, give_up_seconds=0.2, interval=0.05):
        await stored(bus, 1)
    assert await dead_letters(bus, 0) == []


async def test_foreign_links_and_redirects_are_refused(bus, jma):
    with Server() as elsewhere:
        away = f"{elsewhere.origin}/developer/xml/data/a.xml"
        jma.publish("extra", "VPWW53", None, link=away)
        jma.publish("extra", "VPWW54", None, link=away.replace("//", f"//{jma.origin[7:]}@"))
        jma.publish("extra", "VPWW55", None, link=jma.url.replace("http:", "ftp:"))
        jma.broken[jma.publish("extra", "VPWW56", None).path] = answer(302, Location=away)
        jma.fail(jma.path("eqvol"), answer(301, Location=away))
        async with feeds(bus, jma, give_up_seconds=0.1) as source:
            causes = sorted(letter.cause for letter in await dead_letters(bus, 4))
            await all_fresh(source)
        assert elsewhere.requests == []
    assert "redirects are not followed" in causes[0]
    assert all("own host" in cause for cause in causes[1:])


async def test_a_cold_start_takes_what_is_in_force_first(bus, spans):
    with FeedServer(ago=timedelta(hours=30)) as jma:
        days_old = jma.publish("regular", "VPFD51", unique("VPFD51"), area="130000")
        jma.advance(hours=28)
        superseded = jma.publish("regular", "VPFD51", unique("VPFD51"), area="130000")
        older = jma.publish("extra", "VPWW53", unique("VPWW53"), area="400000")
        newer = jma.publish("extra", "VPWW53", unique("VPWW53"), area="130000")
        bulletin = jma.publish("extra", "VPFJ50", unique("VPFJ50"))
        jma.advance(hours=1, minutes=58)
        forecast = jma.publish("regular", "VPFD51", unique("VPFD51"), area="130000")
        jma.rebuild_long()
        async with feeds(bus, jma) as source:
            messages = await stored(bus, 5)
            await until(lambda: "weather" not in stale(source), "the weather to be fresh")
    started = sorted(spans(), key=lambda span: span.start_time)
    fetched = [span.attributes["url.full"] for span in started if span.name == "fetch feeds"]
    assert fetched == [entry.link for entry in (newer, older, bulletin, forecast, superseded)]
    assert days_old.path not in jma.downloads()
    assert all(map(is_backfill, messages))


async def test_nothing_urgent_waits_behind_stuck_downloads(bus, jma):
    def stick(feed, code):
        for number in range(4):
            jma.broken[jma.publish(feed, code, unique(code), area=f"0{number}").path] = jma.hang

    async with feeds(bus, jma, timeout=60) as source:
        await all_fresh(source)
        with jma.lock:
            stick("regular", "VPWS50")
        await until(jma.downloads, "a summary to be asked for")
        jma.publish("extra", "VPWW55", unique("VPWW55"))
        await stored(bus, 1)
        with jma.lock:
            stick("extra", "VPWW53")
        await until(lambda: len(jma.downloads()) == 4, "every weather worker to be stuck")
        jma.publish("eqvol", "VTSE41", unique("VTSE41"))
        assert (await stored(bus, 2))[1].subject == "jma.raw.VTSE41"
        jma.released.set()
        await stored(bus, 10)


async def test_downtime_is_made_up_for_when_the_long_feed_catches_up(bus, jma):
    sent = [unique("VTSE41") for _ in range(4)]
    jma.publish("eqvol", "VTSE41", sent[0])
    async with feeds(bus, jma) as source:
        await all_fresh(source)
    jma.publish("eqvol", "VTSE41", sent[1])
    jma.advance(minutes=30)
    jma.rebuild_long()
    jma.publish("eqvol", "VTSE41", sent[2])
    jma.advance(minutes=30)
    jma.publish("eqvol", "VTSE41", sent[3])
    lost = gaps("feeds")
    async with feeds(bus, jma) as source:
        assert set(await bodies(bus, 3)) == {sent[0], sent[1], sent[3]}
        await polled_again(jma, "eqvol")
        assert "tsunami" in stale(source)
        assert "waiting for the long feed" in source.health().fault
        jma.rebuild_long()
        assert (await bodies(bus, 4))[3] == sent[2]
        await all_fresh(source)
    assert (len(jma.downloads()), lost()) == (4, 0)


async def test_an_outage_while_running_is_made_up_for(bus, jma):
    async with feeds(bus, jma) as source:
        await all_fresh(source)
        with jma.lock:
            jma.publish("extra", "VPWW53", unique("VPWW53"))
            jma.advance(minutes=20)
            jma.publish("extra", "VPFJ50", unique("VPFJ50"))
            jma.rebuild_long()
        messages = {message.subject: message for message in await stored(bus, 2)}
    assert is_backfill(messages["jma.raw.VPWW53"])


async def test_a_mirror_with_no_long_feeds_is_still_followed(bus, jma):
    for name in ("regular_l", "extra_l", "eqvol_l", "other_l"):
        jma.broken[jma.path(name)] = answer(404, ERROR_PAGE)
    jma.publish("eqvol", "VXSE53", unique("VXSE53"))
    async with feeds(bus, jma) as source:
        await all_fresh(source)
    assert await raw_count(bus) == 1


async def test_an_entry_in_retry_survives_a_restart(bus, jma):
    entry = jma.publish("eqvol", "VTSE41", None)
    async with feeds(bus, jma):
        await until(lambda: jma.asked(entry.path, 404), "the first attempt")
    jma.advance(minutes=15)
    jma.rebuild_long()
    jma.files[entry.path] = xml = unique("VTSE41")
    async with feeds(bus, jma):
        assert await bodies(bus, 1) == [xml]


async def test_a_frozen_feed_is_stale_even_after_a_restart(bus):
    with FeedServer(ago=timedelta(hours=25)) as jma:
        jma.advance(hours=25)
        for _ in range(2):
            async with feeds(bus, jma) as source:
                await until(lambda: "eqvol: no new" in (source.health().fault or ""), "the fault")
                await polled_again(jma, "eqvol")
                assert stale(source) == set(source.health().domains)


async def test_an_operator_may_allow_a_shorter_lull(bus, jma):
    async with feeds(bus, jma, quiet_seconds=900) as source:
        for _ in range(2):
            await until(lambda: "tsunami" not in stale(source), "eqvol to be fresh")
            jma.advance(minutes=16)
            await until(lambda: "eqvol: not rebuilt" in (source.health().fault or ""), "the fault")
            assert "tsunami" in stale(source)
            jma.publish("eqvol", "VXSE53", unique("VXSE53"))


async def test_the_budget_spares_eqvol_and_survives_a_restart(bus, jma):
    budget = 1_000_000
    jma.byte_cap = 2 * budget
    large = jma.publish("extra", "VPWW53", unique("VPWW53", f"<!--{' ' * 950_000}-->"))
    jma.fail(large.path, lambda unpacked: unpacked)
    async with feeds(bus, jma, daily_gb=budget / 1e9):
        await stored(bus, 1)
    held = jma.publish("extra", "VPWW54", unique("VPWW54"))
    jma.publish("eqvol", "VTSE41", unique("VTSE41"))
    async with feeds(bus, jma, daily_gb=budget / 1e9) as source:
        assert (await stored(bus, 2))[1].subject == "jma.raw.VTSE41"
        await until(lambda: stale(source).isdisjoint(SEISMIC), "eqvol to be fresh")
        assert "weather" in stale(source)
        assert "budget" in source.health().fault
    assert not jma.asked(held.path)
    assert jma.bytes_sent <= budget
    async with feeds(bus, jma):
        await stored(bus, 3)


async def test_nothing_is_lost_while_nats_is_away(fragile_bus, nats, jma):
    sent = [unique("VXSE53"), unique("VPWW53")]
    async with feeds(fragile_bus, jma, timeout=60) as source:
        await all_fresh(source)
        with jma.lock:
            in_flight = jma.publish("eqvol", "VXSE53", sent[0])
            jma.fail(in_flight.path, jma.hang)
        await until(jma.downloads, "the download to start")
        nats.kill()
        await until(lambda: not fragile_bus.is_up, "the loss to be noticed")
        jma.released.set()
        jma.publish("extra", "VPWW53", sent[1])
        await until(lambda: "NATS" in (source.health().fault or ""), "the fault")
        nats.start()
        assert set(await bodies(fragile_bus, 2)) == set(sent)
        await all_fresh(source)
    assert len(jma.downloads()) == 2


async def test_a_full_stream_is_a_loud_refusal_and_loses_nothing(bus, jma):
    config = (await bus.js.stream_info(subjects.RAW_STREAM)).config
    await bus.js.update_stream(config.evolve(max_bytes=100))
    jma.publish("eqvol", "VTSE41", xml := unique("VTSE41"))
    async with feeds(bus, jma, give_up_seconds=0.01) as source:
        await until(lambda: "did not store" in (source.health().fault or ""), "the refusal")
        await until(lambda: stale(source) == {"tsunami"}, "only tsunami to be stale")
        await bus.js.update_stream(config)
        assert await bodies(bus, 1) == [xml]
        await all_fresh(source)
    assert await dead_letters(bus, 0) == []


async def test_two_replicas_give_one_message_each(bus, jma):
    heard = await bus.nats.subscribe("jma.raw.>")
    sent = [unique("VXSE53") for _ in range(20)]
    async with feeds(bus, jma) as one, feeds(bus, jma) as two:
        for xml in sent:
            jma.publish("eqvol", "VXSE53", xml)
        assert set(await bodies(bus, 20)) == set(sent)
        await all_fresh(one)
        await all_fresh(two)
    await bus.nats.flush()
    assert heard.pending_msgs == 20


async def test_a_receiver_process_killed_and_started_again(bus, nats_url, jma, tmp_path):
    sent = [unique("VXSE53"), unique("VPWW53")]
    jma.publish("eqvol", "VXSE53", sent[0])
    log, flags = tmp_path / "log", ("--feed-interval", 0.1)
    with receiver_process(nats_url, log, "--feed-url", jma.url, *flags):
        await stored(bus, 1)
        await polled_again(jma, "eqvol")
    jma.publish("extra", "VPWW53", sent[1])
    with receiver_process(nats_url, log, *flags, JMABUS_FEED_URL=jma.url.rstrip("/")) as process:
        assert await bodies(bus, 2) == sent
        assert await terminate(process) == 0


@pytest.mark.parametrize(
    "codes", [("VTSE41", "VXSE53", "VPWW55", "VPFJ50", "VPWS50"), ("VXSE49", "VFVO56", "VFVO53")]
)
def test_the_order_of_urgency(codes):
    assert all(urgency_of(first) < urgency_of(second) for first, second in pairwise(codes))
    assert urgency_of(None, "津波警報・注意報・予報a") is Urgency.IMMEDIATE
