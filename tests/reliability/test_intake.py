import asyncio
import contextlib
import gzip
import re
from dataclasses import replace

import msgspec
import pytest

import jmacore
from jma_archiver.service import Archiver
from jma_receiver import intake
from jma_receiver.passive import Deliveries
from jma_receiver.service import Receiver
from jma_receiver.source import Health, Source
from jma_receiver.sources import push
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.pipeline.dead_letters import list_dead_letters
from jma_runtime.store.bucket import Bucket
from jma_runtime.store.streams import META_BUCKET, Limits, stream_configs
from jmacore.bus.connection import Address
from jmacore.errors import BusError
from jmacore.packing import MAX_BYTES
from jmacore.subjects import CHANGE_STREAM, EVENT_STREAM, RAW_STREAM
from tests.reliability.in_process import command, lines, overhear, stages
from tests.reliability.outcome import ids_in, read_outcome, stored_in
from tests.reliability.rig import local_servers
from tests.reliability.room import full
from tests.reliability.storm import TOKYO, as_files, at, rain
from tests.support import seismic
from tests.support.nats_server import LocalServer
from tests.support.pipeline import hosted
from tests.support.processes import TOKEN, Process
from tests.support.telegrams import telegram
from tests.support.waiting import until
from tests.support.warnings import stormy_day, summary_telegram

BEARER = {"Authorization": f"Bearer {TOKEN}"}


def receiver(bus, rate=push.DEFAULT_RATE):
    return [Receiver(bus, [push.PushSource(bus, TOKEN, Deliveries(), rate)])]


def post(service, xml, headers=BEARER, **query):
    return service.http.post("/v1/ingest", content=xml, headers=headers, params=query)


async def test_two_receivers_at_once_publish_each_telegram_once(nats_url):
    async with (
        stages(nats_url, ["weather"], more=receiver) as one,
        hosted(nats_url, receiver) as two,
    ):
        raw, events = await overhear(one.bus, "jma.raw.>"), await overhear(one.bus, "jma.event.>")
        for minute in range(10):
            xml = rain(minute, "03")
            answers = await asyncio.gather(post(one, xml), post(two, xml.replace(b"\n", b"\r\n")))
            assert sorted(answer.json()["duplicate"] for answer in answers) == [False, True]
        await one.settle()

        assert (len(raw), len(events)) == (10, 10)


@pytest.mark.parametrize("first_receiver", ["lives", "dies before it marks the id"])
async def test_a_copy_after_the_duplicate_window_is_dropped(nats_url, monkeypatch, first_receiver):
    async def die(*_):
        raise InterruptedError

    async with stages(nats_url, ["weather"]) as suite:
        js = suite.bus.js
        for stream in (RAW_STREAM, EVENT_STREAM):
            config = (await js.stream_info(stream)).config
            await js.update_stream(config.evolve(duplicate_window=0.1))
        heard = await overhear(suite.bus, "jma.raw.>")
        with monkeypatch.context() as dying, contextlib.suppress(intake.RefusedError):
            if first_receiver != "lives":
                dying.setattr(intake, "mark_stored", die)
            await suite.offer(rain(0, "03"))

        async def window_has_passed():
            probe = await js.publish("jma.drill.raw.VXSE53", headers={"Nats-Msg-Id": "probe"})
            return probe.seq > 2

        await until(window_has_passed)
        (receipt,) = await suite.send(gzip.compress(rain(0, "03")), source="another")

        assert receipt.duplicate
        assert len(heard) == 1
        assert await ids_in(suite.bus, EVENT_STREAM) == {receipt.telegram.id: 1}


@pytest.mark.parametrize("apart", [0, 0.2])
async def test_two_receivers_take_over_a_dead_receivers_claim_only_once(bus, monkeypatch, apart):
    async def search_slowly(*_):
        await asyncio.sleep(2 * apart)

    async def offer(source, delay):
        await asyncio.sleep(delay)
        return await intake.Intake(bus).accept(intake.Arrival(xml, source))

    if apart:
        monkeypatch.setattr("jma_receiver.duplicates._search", search_slowly)
    xml = rain(0, "03")
    await bus.seen.put(f"telegram.{jmacore.decode(xml).telegram.id}", b"")
    heard = await overhear(bus, "jma.raw.>")

    receipts = await asyncio.gather(offer("one", 0), offer("two", apart))

    assert sorted(receipt.duplicate for receipt in receipts) == [False, True]
    assert len(heard) == 1


@pytest.mark.slow
async def test_four_megabytes_pass_a_server_with_the_default_limit(tmp_path):
    areas = stormy_day()
    xml = summary_telegram(areas)
    xml = xml.replace(b"<Item>", b" " * (2**22 // xml.count(b"<Item>")) + b"<Item>")
    assert len(xml) > 2**22

    def more(bus):
        return [*receiver(bus), Archiver(bus, tmp_path / "archive")]

    with LocalServer(tmp_path / "nats", max_payload=2**20) as server:
        async with stages(server.url, ["weather"], more=more) as suite:
            assert (await post(suite, xml)).status_code == 202
            await suite.settle()

            changes = await stored_in(suite.bus, CHANGE_STREAM, filters=["jma.change.warnings.>"])
            assert len(changes) == len(areas)
            for stream in (RAW_STREAM, EVENT_STREAM):
                (stored,) = await stored_in(suite.bus, stream)
                assert stored.headers["Content-Encoding"] == "gzip"
            assert await list_dead_letters(suite.bus) == []
    (file,) = (tmp_path / "archive").rglob("*.xml")
    assert file.read_bytes().strip() == xml.strip()


@pytest.mark.parametrize("stream", [RAW_STREAM, "KV_jma_seen"])
async def test_a_full_stream_refuses_loudly_and_then_takes_the_same(nats_url, tmp_path, stream):
    (file,) = as_files(tmp_path / "in", [("second.xml", rain(1, "03"))])
    async with stages(nats_url, ["weather"], more=receiver) as suite:
        await suite.send(rain(0, "10"))
        async with full(suite.bus, stream):
            refused = await post(suite, file.read_bytes())
            replay = await command(nats_url, "replay", file, "--patience", 0.01, status=1)
        taken = await post(suite, file.read_bytes())
        await suite.settle()

        assert (refused.status_code, refused.headers["Retry-After"]) == (503, "1")
        assert "maximum bytes" in refused.json()["detail"]
        assert "maximum bytes" in replay.stderr
        assert (taken.status_code, taken.json()["duplicate"]) == (202, False)
        assert list((await ids_in(suite.bus, EVENT_STREAM)).values()) == [1, 1]


@pytest.mark.slow
@pytest.mark.timeout(400)
async def test_a_cluster_does_not_take_what_it_refused_for_a_duplicate(tmp_path):
    with contextlib.ExitStack() as stack:
        url = ",".join(stack.enter_context(s).url for s in local_servers(tmp_path, 3).values())
        settings = BusSettings(address=Address(url=url), limits=Limits(replicas=3), wait=120)
        async with Bus(settings) as bus, stages(url, ["weather"], more=receiver) as suite:
            await suite.send(rain(0, "10"))
            async with full(bus, RAW_STREAM):
                assert (await post(suite, rain(1, "03"))).status_code == 503
            for minute, stream in ((1, EVENT_STREAM), (2, CHANGE_STREAM)):
                acks = await overhear(bus, "$JS.ACK.>")
                async with full(bus, stream):
                    kind = "03" if minute == 1 else "43"
                    assert (await post(suite, rain(minute, kind))).status_code == 202
                    await until(lambda acks=acks: any(b"-NAK" in each.data for each in acks))
                await suite.settle()

            outcome = await read_outcome(bus, None)
    assert list(outcome.events.values()) == [1, 1, 1]
    assert outcome.revisions[f"jma.change.warnings.13.{TOKYO[0]}"] == [1, 2, 3]


@pytest.mark.slow
async def test_a_server_that_cannot_write_refuses_loudly_and_loses_nothing(tmp_path):
    resource = pytest.importorskip("resource")
    if not hasattr(resource, "prlimit"):
        pytest.skip("a running server's file size is limited with prlimit, which is Linux's")
    with LocalServer(tmp_path / "nats") as server:
        async with stages(server.url, ["weather"], more=receiver) as suite:
            await suite.send(rain(0, "10"))
            # As on a full disk, every write that would grow a file fails.
            resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (1, 1))
            assert (await post(suite, rain(1, "03"))).status_code == 503
            server.kill()
            server.start()

            async def is_taken():
                return (await post(suite, rain(1, "03"))).status_code == 202

            await until(is_taken)
            await suite.settle()
            assert list((await ids_in(suite.bus, EVENT_STREAM)).values()) == [1, 1]


async def test_push_has_its_limits(nats_url, monkeypatch):
    xml = rain(0, "03")
    async with hosted(nats_url, lambda bus: receiver(bus, rate=5)) as service:
        for headers in ({}, {"Authorization": "Bearer wrong"}, {"Authorization": TOKEN}):
            assert (await post(service, xml, headers)).status_code == 401
        monkeypatch.setattr(push, "time", type("Still", (), {"monotonic": lambda: 1}))

        async def in_chunks():
            for _ in range(33):
                yield b" " * 2**20

        assert (await post(service, b" " * (MAX_BYTES + 1))).status_code == 413
        assert (await post(service, in_chunks())).status_code == 413
        assert (await post(service, gzip.compress(b" " * 2**23))).status_code == 413
        assert (await post(service, b"<html/>")).status_code == 400
        assert await ids_in(service.bus, RAW_STREAM) == {}
        assert (await post(service, xml)).status_code == 202
        over = await post(service, rain(1, "03"))
        assert (over.status_code, over.headers["Retry-After"]) == (429, "1")

        monkeypatch.undo()
        assert (await post(service, rain(1, "03"))).status_code == 202


async def test_the_mode_is_claimed_once_its_bucket_answers(bus, caplog):
    bucket = (await bus.js.stream_info(f"KV_{META_BUCKET}")).config
    await bus.js.delete_stream(bucket.name)
    claim = asyncio.create_task(bus.meta.claim_mode("replay"))
    await until(lambda: "cannot record the store's mode yet" in caplog.text)

    await bus.js.add_stream(bucket)

    assert await claim == "replay"
    assert (await Bucket(bus.js, META_BUCKET).get("mode")).data == b"replay"


async def test_a_replay_into_a_live_store_needs_its_flag(bus, nats_url, tmp_path):
    (file,) = as_files(tmp_path / "in", [("old.xml", rain(0, "03"))])
    await bus.meta.claim_mode("live")

    refused = await command(nats_url, "replay", file, status=1)
    assert "--as-drill" in refused.stderr
    assert await ids_in(bus, RAW_STREAM) == {}

    await command(nats_url, "replay", file, "--into-live")
    (stored,) = await stored_in(bus, RAW_STREAM)
    assert (stored.subject, stored.headers["Jma-Source"]) == ("jma.raw.VPWW55", "replay")


async def test_a_replay_as_a_drill_stays_a_drill_through_the_archive(nats_url, tmp_path):
    archive, xml = tmp_path / "archive", seismic.tsunami_warning({"210": "major-warning"})
    (file,) = as_files(tmp_path / "in", [("old.xml", xml)])
    async with stages(
        nats_url, ["tsunami"], clock="wall", more=lambda bus: [Archiver(bus, archive)]
    ) as live:
        await live.bus.meta.claim_mode("live")
        heard = await overhear(live.bus, "jma.>")

        await command(nats_url, "replay", file, "--as-drill", "--wait")
        await command(nats_url, "rebuild", "--archive", archive)

        # What a view says of its own standing is no telegram.
        assert [each.subject for each in heard if not each.subject.startswith("jma.standing.")] == [
            "jma.drill.raw.VTSE41",
            f"jma.drill.event.tsunami.warning.{seismic.EVENT_ID}",
        ]
        (real,) = await live.offer(xml)
        assert not real.duplicate
    with LocalServer(tmp_path / "another") as server:
        (line,) = lines(await command(server.url, "replay", archive / "drill"))
    assert line["drill"]


async def test_a_live_source_refuses_a_replay_store(bus, nats_url, tmp_path):
    class Live(Source):
        name = "feeds"

        async def run(self):
            pytest.fail("the source ran")

        def health(self):
            return Health({})

    await command(nats_url, "replay", *as_files(tmp_path / "in", [("old.xml", rain(0, "03"))]))

    with pytest.raises(BusError, match="holds a replay"):
        await Receiver(bus, [Live()]).run()


@pytest.mark.parametrize("text", ["../../x.*.&gt; y&#13;&#10;Nats-Rollup: all", "震" * 3000])
async def test_text_shapes_no_subject_key_header_or_path(nats_url, tmp_path, text):
    archive = tmp_path / "deep" / "archive"
    telegrams = [
        seismic.quake_report({"220": "4"}, event_id=text),
        seismic.tsunami_warning({text: "warning"}, event_id=text),
        rain(0, "03", office=text).replace(TOKYO[0].encode(), text.encode()),
        telegram("ZZZZ99", title=text, event_id=text, sent=at(1)),
    ]

    def more(bus):
        return [*receiver(bus), Archiver(bus, archive)]

    async with stages(nats_url, ["quake", "tsunami", "weather", "other"], more=more) as suite:
        hint = "../a.b *\r\nNats-Rollup: all"
        for xml in telegrams:
            assert (await post(suite, xml, code=hint, name=hint)).status_code == 202
        await suite.settle()

        assert await list_dead_letters(suite.bus) == []
        shapes = {
            RAW_STREAM: r"jma\.raw\.T",
            EVENT_STREAM: r"jma\.event\.T\.T\.T",
            CHANGE_STREAM: r"jma\.change\.(warnings\.T|T)\.T",
            "KV_jma_state": r"\$KV\.jma_state\.T\.T",
        }
        for stream, shape in shapes.items():
            messages = await stored_in(suite.bus, stream)
            assert len(messages) >= 2
            for stored in messages:
                assert re.fullmatch(shape.replace("T", "[A-Za-z0-9_-]{1,80}"), stored.subject)
                assert "Nats-Rollup" not in stored.headers
                assert all(re.fullmatch("[!-~]*", value) for value in stored.headers.values())
    files = list((tmp_path / "deep").rglob("*.xml"))
    assert len(files) == len(telegrams)
    for path in files:
        assert re.fullmatch(r"2024-07-01/\w+/\w+\.xml", str(path.relative_to(archive)), re.ASCII)


async def test_every_stream_is_bounded_and_a_lower_limit_deletes_nothing(bus):
    await intake.Intake(bus).accept(intake.Arrival(rain(0, "03"), "replay"))
    configs = [info.config for info in await bus.js.streams_info()]
    assert 0.999 < sum(config.max_bytes for config in configs) / (40 * 2**30) <= 1
    assert all(config.max_bytes > 0 for config in configs)
    assert [config.name for config in configs if config.discard != "new"] == ["JMA_JOURNEYS"]

    with pytest.raises(BusError, match="holds more than --store-gb"):
        async with Bus(replace(bus.settings, limits=Limits(size_gb=1e-6))):
            pass

    assert len(await ids_in(bus, RAW_STREAM)) == 1


def test_a_week_of_national_summaries_leaves_most_of_a_default_store_to_other_telegrams():
    xml, in_a_week = summary_telegram(stormy_day()), 7 * 24 * 6
    room = {config.name: config.max_bytes for config in stream_configs(Limits())}
    assert in_a_week * len(xml) < room[RAW_STREAM] / 3
    assert in_a_week * len(msgspec.json.encode(jmacore.decode(xml))) < room[EVENT_STREAM] / 3


async def test_a_store_of_a_newer_format_is_refused(bus):
    for name in [config.name for config in stream_configs(Limits())]:
        config = (await bus.js.stream_info(name)).config
        await bus.js.update_stream(config.evolve(metadata=config.metadata | {"jmabus.format": "2"}))
        with pytest.raises(BusError, match=f"{name} is in format 2"):
            async with Bus(bus.settings):
                pass
        await bus.js.update_stream(config)


async def test_an_archive_of_a_newer_format_is_refused(bus, nats_url, tmp_path):
    archive = tmp_path / "archive"
    as_files(archive / "2024-07-01", [("a.xml", rain(0, "03"))])
    (archive / "FORMAT").write_text("3\n")

    for arguments in (["replay", archive / "2024-07-01"], ["rebuild", "--archive", archive]):
        assert "upgrade jmabus" in (await command(nats_url, *arguments, status=1)).stderr
    with pytest.raises(jmacore.errors.JmaError, match="upgrade jmabus"):
        Archiver(bus, archive)
    assert await ids_in(bus, RAW_STREAM) == {}


@pytest.mark.slow
def test_push_is_off_without_a_token(nats_url, tmp_path):
    with Process(tmp_path, "receiver", "--nats-url", nats_url) as service:
        assert service.push(rain(0, "03")).status_code == 404
