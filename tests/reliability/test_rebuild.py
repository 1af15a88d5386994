import asyncio
import json
import re

import pytest

from jma_archiver.service import Archiver
from jma_projector.keeping.keeper import Keeper
from jma_projector.views.quakes import VIEW
from jma_runtime.pipeline import control
from jma_runtime.store.bucket import Bucket
from jma_runtime.store.streams import STATE_BUCKET
from jmacore.catalog import DOMAINS as ALL_DOMAINS
from jmacore.subjects import RAW_STREAM
from tests.reliability.in_process import command, lines, overhear
from tests.reliability.outcome import STATE_STREAM, read_outcome, read_record, stored_in
from tests.reliability.remembering import no_horizon
from tests.reliability.storm import TOKYO, as_files, at, rain, storm
from tests.support import corpus, seismic
from tests.support.nats_server import LocalServer
from tests.support.pipeline import pipeline
from tests.support.warnings import warning_telegram

DOMAINS = ("weather", "tsunami", "quake", "eew")
WIND = warning_telegram("VPWW58", {TOKYO[0]: ["05"]}, sent=at(5))


def archived(url, folder, domains=DOMAINS):
    return pipeline(url, domains, more=lambda bus: [Archiver(bus, folder)])


@pytest.fixture
async def suite(nats_url, tmp_path):
    async with archived(nats_url, tmp_path / "archive") as running:
        yield running


async def in_force(suite):
    answer = await suite.get(f"/v1/warnings/{TOKYO[0]}")
    return {warning["code"] for warning in answer["data"]["warnings"]}


async def ledger_of(suite, view):
    """The key and the message of the view's only ledger."""
    (stored,) = await stored_in(suite.bus, STATE_STREAM, filters=[f"$KV.jma_state.{view}.*"])
    return stored.subject.removeprefix("$KV.jma_state."), stored


def state(suite):
    return Bucket(suite.bus.js, STATE_BUCKET)


@pytest.mark.slow
@pytest.mark.parametrize("telegrams", ["written", "official"])
@pytest.mark.timeout(600)
async def test_the_archive_alone_restores_the_views(tmp_path, telegrams):
    archive, domains = tmp_path / "archive", DOMAINS
    if telegrams == "written":
        files = as_files(tmp_path / "in", storm(22))
    else:
        files, domains = corpus.paths("official/*"), ALL_DOMAINS
    with no_horizon():
        with LocalServer(tmp_path / "lost") as server:
            async with archived(server.url, archive, domains) as first:
                await command(server.url, "replay", *files, "--wait")
                before = await read_outcome(first.bus, first.http)
        assert before.answers["warnings"]
        for way in (["replay", archive, "--wait"], ["rebuild", "--archive", archive]):
            with LocalServer(tmp_path / way[0]) as server:
                async with pipeline(server.url, domains) as second:
                    await command(server.url, *way, "--clock", "telegram")
                    await second.settle()
                    after = await read_outcome(second.bus, second.http)
            assert after.differences(before) == []
            assert after.events == (before.events if way[0] == "replay" else {})


async def test_a_rebuild_of_sound_views_publishes_nothing_and_the_api_answers_throughout(suite):
    await suite.send(*(xml for _, xml in storm(22)))
    before = await read_outcome(suite.bus, suite.http)
    heard = await overhear(suite.bus, "jma.>")

    rebuilding = asyncio.create_task(command(suite.nats_url, "rebuild"))
    answers = []
    while not rebuilding.done():
        answers.append((await suite.get("/v1/warnings"))["data"])

    assert lines(await rebuilding)[0]["telegrams"] == 20
    assert answers
    assert all(answer == before.answers["warnings"] for answer in answers)
    assert await read_outcome(suite.bus, suite.http) == before
    assert heard == []


async def test_a_wrong_reading_is_repaired_with_one_change(suite):
    await suite.send(seismic.quake_report({"220": "5+"}), rain(0, "03"))
    key, stored = await ledger_of(suite, "quakes")
    misread = json.dumps(read_record(stored)).replace('"5+"', '"3"').encode()
    await state(suite).put(key, misread)
    # Announces it, as the release that misread the telegram would have.
    await Keeper(suite.bus, VIEW).rebuild(
        seismic.EVENT_ID, lambda kept, _: kept, suite.bus.meta.now(), {}, whole=True
    )
    await suite.settle()
    assert (await suite.get("/v1/quakes"))["data"][0]["max_intensity"] == "3"
    heard = await overhear(suite.bus, "jma.>")

    await command(suite.nats_url, "rebuild")

    assert (await suite.get("/v1/quakes"))["data"][0]["max_intensity"] == "5+"
    assert [message.subject for message in heard] == [f"jma.change.quakes.{seismic.EVENT_ID}"]
    assert json.loads(heard[0].data)["revision"] == 3


@pytest.mark.parametrize("damage", [b'{"partition": "\xff', b""])
async def test_a_damaged_ledger_is_repaired_with_the_all_clear_that_it_missed(nats_url, damage):
    async with pipeline(nats_url, ["tsunami"]) as first:
        await first.send(seismic.tsunami_warning({"210": "warning", "220": "warning"}, sent=at(0)))
        key, _ = await ledger_of(first, "tsunami")
    async with pipeline(nats_url, ["tsunami"]) as suite:
        await state(suite).put(key, damage)
        await suite.send(seismic.tsunami_warning({"210": "none", "220": "advisory"}, sent=at(9)))
        (gap,) = (await suite.get("/v1/status"))["gaps"]
        assert "jmabus rebuild" in gap["detail"] + gap["closed_by"]

        await command(nats_url, "rebuild")

        coasts = (await suite.get("/v1/tsunami"))["data"]["coasts"]
        assert [(coast["code"], coast["class"]) for coast in coasts] == [("220", "advisory")]
        await command(nats_url, "dead", "retry", "--all")
        outcome = await read_outcome(suite.bus, suite.http)
        assert list(outcome.revisions.values()) == [[1, 2], [1, 2]]
        assert outcome.dead == []


@pytest.mark.parametrize("ledger", ["sound", "damaged", "gone"])
async def test_a_warning_older_than_the_stream_is_never_lifted(suite, tmp_path, ledger):
    await suite.send(rain(0, "03"))
    await suite.bus.js.purge_stream(RAW_STREAM)
    await suite.send(WIND)
    key, stored = await ledger_of(suite, "warnings")
    if ledger == "damaged":
        await state(suite).put(key, b"damaged")
    elif ledger == "gone":
        await state(suite).drop(key, stored.sequence)
    heard = await overhear(suite.bus, "jma.>")

    done = await command(suite.nats_url, "rebuild", status=int(ledger != "sound"))
    assert ("--archive" in done.stderr) == (ledger != "sound")
    await command(suite.nats_url, "rebuild", "--archive", tmp_path / "archive")

    assert await in_force(suite) == {"03", "05"}
    assert heard == []
    assert (
        read_record((await ledger_of(suite, "warnings"))[1])["ledger"]
        == (read_record(stored)["ledger"])
    )


async def test_a_service_that_is_slow_to_catch_up_is_waited_for(bus, monkeypatch):
    monkeypatch.setattr(control, "_CATCH_UP_SECONDS", 0.1)
    rounds = []

    async def slowly():
        await asyncio.sleep(0.25)
        rounds.append(True)

    await control.offer_catch_up(bus, "api", slowly)
    await control.ask_to_catch_up(bus, "api")

    assert rounds


async def test_replace_forgets_a_telegram_that_is_taken_out_of_the_archive(suite, tmp_path):
    await suite.send(rain(0, "03"), WIND)
    await suite.bus.js.purge_stream(RAW_STREAM)
    next((tmp_path / "archive").rglob("*_VPWW55_*")).unlink()
    await command(suite.nats_url, "rebuild", "--replace", status=2)

    await command(suite.nats_url, "rebuild", "--replace", "--archive", tmp_path / "archive")

    assert await in_force(suite) == {"05"}


async def test_files_that_are_no_archive_reach_live_views_only_with_the_flag(nats_url, tmp_path):
    (file,) = as_files(tmp_path / "in", [("old.xml", rain(0, "03"))])
    async with pipeline(nats_url, ["weather"], clock="wall") as live:
        await live.bus.meta.claim_mode("live")

        refused = await command(nats_url, "rebuild", "--archive", file.parent, status=1)
        assert "--into-live" in refused.stderr
        assert (await live.get("/v1/warnings"))["data"] == []

        await command(nats_url, "rebuild", "--archive", file.parent, "--into-live")
        assert await in_force(live) == {"03"}


async def test_a_copy_with_no_type_does_not_shut_out_the_one_with_its_code(suite, tmp_path):
    xml = seismic.tsunami_warning({"210": "warning"})
    nameless = re.sub(rb"<(Title|InfoKind)>[^<]*", rb"<\1>New", xml)
    for name in ("1.xml", "2_VTSE41_.xml"):
        (tmp_path / name).write_bytes(nameless)
    files = ("--archive", tmp_path / "1.xml", "--archive", tmp_path / "2_VTSE41_.xml")
    await command(suite.nats_url, "rebuild", *files)
    assert [each["code"] for each in (await suite.get("/v1/tsunami"))["data"]["coasts"]] == ["210"]
