"""What the first release's `jmabus up` wrote opens whole, and its subscribers go on working."""

import asyncio
import json
import shutil
from dataclasses import dataclass
from pathlib import Path

import msgspec
import nats
import pytest

from jma_projector.keeping import record as records
from jma_projector.registry import views_of
from jma_projector.view import entries_at
from jma_runtime.store.streams import STATE_STREAM
from jmacore.bus.reader import Reader
from jmacore.catalog import DOMAINS
from tests.client.support import open_store
from tests.reliability.in_process import command, lines
from tests.store.filling import forecast, three_warnings
from tests.store.released.release import HERE, python
from tests.support import seismic
from tests.support.pipeline import pipeline
from tests.support.processes import Up
from tests.support.waiting import wait_for

pytestmark = pytest.mark.slow

SUBSCRIBER = HERE / "subscribe.py"
LISTS = ("warnings", "rivers", "landslides", "bulletins", "tsunami", "quakes", "eew")
LISTS += ("volcanoes", "typhoons", "marine", "forecasts")
TELEGRAMS = 12


@dataclass
class Written:
    telegrams: Path
    archive: Path
    lists: dict
    entries: dict
    position: str
    heard: list
    dead: list


def lists_of(up):
    return {name: up.get(f"/v1/{name}")["data"] for name in LISTS}


def dead_letters(up):
    return lines(up.run("dead", "list"))


def differences(old, new, path=""):
    """Where `new` does not say what `old` said. It may have more fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            yield from differences(value, new.get(key, "<absent>"), f"{path}/{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{path}/{index}")
    elif old != new:
        yield f"{path} was {old!r}, and is {new!r}"


async def publish_junk(url):
    """Not through today's Bus, which would open the store."""
    async with await nats.connect(url) as client:
        await client.jetstream().publish("jma.raw.VGSK50", b"<html>no telegram</html>")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("upgrade")


@pytest.fixture(scope="module")
def written(release, folder):
    telegrams = folder / "telegrams"
    release.run(HERE / "write_telegrams.py", telegrams)
    with Up(folder, "--clock", "telegram", env=release.env) as old:

        def jmabus(*arguments):
            return release.run("-m", "jma_cli", *arguments, "--nats-url", old.nats_url)

        asyncio.run(publish_junk(old.nats_url))
        jmabus("replay", telegrams / "first", "--wait")
        wait_for(lambda: "decoder" in jmabus("dead", "list"), "the dead letter")
        written = Written(
            telegrams=telegrams,
            archive=shutil.copytree(old.data / "archive", folder / "archive"),
            lists=lists_of(old),
            entries=json.loads(release.run(SUBSCRIBER, old.nats_url, "views")),
            position=old.get("/v1/tsunami")["position"],
            heard=json.loads(release.run(SUBSCRIBER, old.nats_url, "events", 5)),
            dead=[json.loads(line) for line in jmabus("dead", "list").splitlines()],
        )
        assert old.stop() == 0
    assert [view for view, entries in written.entries.items() if not entries] == []
    return written


@pytest.fixture(scope="module")
def today(written, folder):
    """The tests on it run in order: the last ones add telegrams."""
    with Up(folder, "--clock", "telegram", "--compress") as up:
        yield up


def test_the_routes_and_the_dead_letters_say_the_same(written, today):
    assert list(differences(written.lists, lists_of(today))) == []
    assert list(differences(written.dead, dead_letters(today))) == []
    assert today.get("/v1/tsunami")["position"].split(".")[0] == written.position.split(".")[0]


async def test_every_ledger_opens_and_gives_the_same_entries(written, today):
    views, entries = {view.name: view for view in views_of(DOMAINS)}, {}
    async with open_store(today.nats_url) as bus, Reader(bus.nats, STATE_STREAM) as reader:
        async for stored in reader.backlog():
            view = views[stored.subject.split(".")[2]]
            record, _ = records.unpack(stored.data, view.ledger_type)
            own = entries_at(view, record.partition, record.ledger, record.evaluated_at)
            entries.setdefault(view.name, {}).update(json.loads(msgspec.json.encode(own)))
    assert list(differences(written.entries, entries)) == []
    assert {view: own.keys() for view, own in entries.items()} == {
        view: own.keys() for view, own in written.entries.items()
    }


async def test_the_archive_replays_into_a_new_store(written, nats_url):
    async with pipeline(nats_url) as suite:
        replayed = lines(await command(nats_url, "replay", written.archive, "--wait"))
        found = {name: (await suite.get(f"/v1/{name}"))["data"] for name in written.lists}
    assert len(replayed) == TELEGRAMS
    assert {name: len(data) for name, data in found.items()} == {
        name: len(data) for name, data in written.lists.items()
    }
    assert list(differences(written.lists["tsunami"], found["tsunami"])) == []


def test_it_takes_new_telegrams_and_an_old_subscriber_hears_them(release, written, today):
    def old_subscriber(*arguments):
        return json.loads(release.run(SUBSCRIBER, today.nats_url, *arguments))

    graver = seismic.tsunami_warning({"210": "major-warning"}, sent="2024-07-01T03:02:00Z")
    (written.telegrams / "later" / "VTSE41.xml").write_bytes(graver)
    again = today.replay(written.telegrams / "first").stdout.splitlines()
    later = today.replay(written.telegrams / "later").stdout.splitlines()
    assert [json.loads(line)["duplicate"] for line in again] == [True] * TELEGRAMS
    assert [json.loads(line)["duplicate"] for line in later] == [False] * TELEGRAMS
    assert len(dead_letters(today)) == len(written.dead)

    heard = old_subscriber("events", 2 * TELEGRAMS - 4)
    assert heard[0] == written.heard[-1]
    assert {telegram_id for telegram_id, _ in written.heard + heard} == {
        json.loads(line)["id"] for line in again + later
    }
    assert "UnknownEvent" not in {class_name for _, class_name in heard}
    assert old_subscriber("changes", written.position) == ["210", 2, "CoastState"]
    entries = old_subscriber("views")
    assert entries["tsunami"]["210"]["class"] == "major-warning"
    assert all(entries[view].keys() == own.keys() for view, own in written.entries.items())
    assert list(differences(entries, json.loads(python(SUBSCRIBER, today.nats_url, "views")))) == []

    archive = today.data / "archive"
    assert len(list(archive.rglob("*.xml"))) == len(list(archive.rglob("*.xml.gz"))) == TELEGRAMS
    formats = [(each / "FORMAT").read_text() for each in (written.archive, archive)]
    assert formats == ["1\n", "2\n"]


def test_a_store_that_the_first_release_filled_makes_room_in_place(release, tmp_path):
    with Up(tmp_path, "--clock", "telegram", "--store-gb", 0.002, env=release.env) as old:
        assert any(old.push(forecast(number)).status_code == 503 for number in range(100))
        (wave, *_) = three_warnings()
        assert old.push(wave + b" " * 30_000).status_code == 503
        assert old.stop() == 0
    with Up(tmp_path, "--clock", "telegram") as up:
        wait_for(lambda: up.push(forecast(200)).status_code == 202, "room for a forecast")
        assert up.push(wave + b" " * 30_000).status_code == 202
        wait_for(lambda: up.get("/v1/tsunami")["data"], "the warning")
        assert "the retention really held" in up.log.read_text()
