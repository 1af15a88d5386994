import gzip
import os
import zipfile
from pathlib import Path

import pytest

from jma_receiver.passive import Deliveries
from jma_receiver.sources.folder.settings import FolderSettings
from jma_receiver.sources.folder.source import FolderSource
from jmacore import headers
from jmacore.packing import MAX_BYTES
from tests.sources.harness import (
    bodies,
    counter,
    dead_letters,
    raw_count,
    receiver_process,
    running,
    stale,
    stored,
    terminate,
    unique,
)
from tests.standins.server import ERROR_PAGE
from tests.support.waiting import until


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"


def watching(bus, inbox, **changed):
    settings = FolderSettings(path=inbox, interval=0.02, **changed)
    return running(bus, lambda own: FolderSource(own, settings, Deliveries()))


def offered(outcome):
    return counter("jmabus_telegrams_received_total", source="folder", outcome=outcome)


def names(folder):
    return sorted(path.name for path in folder.rglob("*") if path.is_file())


async def processed(inbox, count):
    await until(lambda: len(names(inbox / "processed")) == count, f"{count} files to be moved")


async def test_files_as_relays_deliver_them(bus, inbox):
    sent = [unique("VXSE53") for _ in range(6)]
    (inbox / "deep").mkdir()
    (inbox / "a.XML").write_bytes(sent[0])
    (inbox / "deep" / "a.XML").write_bytes(b"VXSE53 RJTD 170531 RRA\r\n" + sent[1])
    (inbox / "no-extension").write_bytes(gzip.compress(sent[2]))
    (inbox / os.fsdecode("地震.xml".encode("cp932"))).write_bytes(sent[3])
    with zipfile.ZipFile(inbox / "two.zip", "w") as archive:
        archive.writestr("1.xml", sent[4])
        archive.writestr("2.xml", sent[5])
        archive.writestr("manual.pdf", b"%PDF")
    unfinished = [inbox / name for name in (".b.xml", "b.xml.part", "b.tmp")]
    for path in unfinished:
        path.write_bytes(unique("VXSE53"))
    (inbox / "data" / "archive").mkdir(parents=True)
    for name in ("nats.conf", "lock", "archive/a.xml"):
        (inbox / "data" / name).write_bytes(unique("VXSE53"))
    os.mkfifo(inbox / "pipe.xml")
    (inbox / "link.xml").symlink_to(unfinished[0])
    async with watching(bus, inbox) as source:
        await processed(inbox, 5)
        messages = await stored(bus, 6)
        assert (list(source.health().domains), stale(source)) == (["quake"], set())
    assert {message.body for message in messages} == set(sent)
    assert {message.headers[headers.SOURCE] for message in messages} == {"folder"}
    assert all(path.exists() for path in unfinished)


async def test_a_file_is_left_alone_until_it_is_whole(bus, inbox):
    xml, tried = unique("VTSE41"), offered("rejected")
    async with watching(bus, inbox):
        with (inbox / "a.xml").open("wb", buffering=0) as file:
            for attempts, part in enumerate((b"", xml[:300], xml[300:-5]), 1):
                file.write(part)
                await until(lambda n=attempts: tried() == n, "the part to be looked at")
                assert (names(inbox), await raw_count(bus)) == (["a.xml"], 0)
            file.write(xml[-5:])
        await processed(inbox, 1)
    assert await bodies(bus, 1) == [xml]
    assert await dead_letters(bus, 0) == []


async def test_bad_files_are_set_aside_with_their_cause(bus, inbox):
    bad = {
        "page.xml": (ERROR_PAGE, "HTML"),
        "cut.xml": (unique("VXSE53")[:400], "cut short"),
        "empty.xml": (b"", "empty"),
        "cut.zip": (b"PK\x03\x04 and no more", "zip is damaged"),
        "manual.pdf": (b"%PDF-1.7", "PDF"),
        "huge.xml": (b"", "larger than"),
        "mixed.zip": (b"", "mixed.zip/bad.xml"),
    }
    for name, (data, _) in bad.items():
        (inbox / name).write_bytes(data)
    os.truncate(inbox / "huge.xml", MAX_BYTES + 1)
    with zipfile.ZipFile(inbox / "mixed.zip", "w") as archive:
        archive.writestr("bad.xml", ERROR_PAGE)
        archive.writestr("good.xml", good := unique("VXSE53"))
    async with watching(bus, inbox, settle_seconds=0.1):
        await until(lambda: len(names(inbox / "rejected")) == 2 * len(bad), "each to be set aside")
    for name, (_, cause) in bad.items():
        assert cause in (inbox / "rejected" / f"{name}.cause.txt").read_text()
    assert await bodies(bus, 1) == [good]
    assert not any("manual" in letter.name for letter in await dead_letters(bus, len(bad) - 1))


async def test_a_file_stays_until_nats_has_stored_it(fragile_bus, nats, inbox):
    async with watching(fragile_bus, inbox) as source:
        (inbox / "a.xml").write_bytes(unique("VTSE41"))
        await processed(inbox, 1)
        nats.kill()
        await until(lambda: not fragile_bus.is_up, "the loss to be noticed")
        (inbox / "a.xml").write_bytes(xml := unique("VTSE41"))
        await until(lambda: source.health().fault, "the fault")
        assert (inbox / "a.xml").exists()
        assert stale(source) == {"tsunami"}
        nats.start()
        await processed(inbox, 2)
        assert (await bodies(fragile_bus, 2))[1] == xml


async def test_kept_files_are_not_offered_again_after_a_restart(bus, inbox):
    duplicates = offered("duplicate")
    for count, name in enumerate(("a.xml", "b.xml", "a.xml"), 1):
        (inbox / name).write_bytes(unique("VXSE53"))
        async with watching(bus, inbox, keep=True):
            await stored(bus, count)
    assert (names(inbox), duplicates()) == (["a.xml", "b.xml"], 0)


async def test_a_file_that_cannot_be_moved_is_marked_instead(bus, inbox, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "rename", refuse)
    duplicates = offered("duplicate")
    async with watching(bus, inbox) as source:
        for count in (1, 2):
            (inbox / f"{count}.xml").write_bytes(unique("VXSE53"))
            await stored(bus, count)
            await until(lambda: "--watch-keep" in (source.health().fault or ""), "the fault")
    assert duplicates() == 0


async def test_a_folder_that_goes_away_is_stale_until_it_is_back(bus, inbox):
    async with watching(bus, inbox) as source:
        (inbox / "a.xml").write_bytes(unique("VXSE53"))
        await processed(inbox, 1)
        away = inbox.rename(inbox.with_name("away"))
        await until(lambda: stale(source) == {"quake"}, "the loss to show")
        away.rename(inbox)
        await until(lambda: not stale(source), "the return to show")


async def test_a_tsunami_warning_does_not_wait_for_a_backlog(bus, inbox):
    for number in range(30):
        (inbox / f"{number}_VPFD51.xml").write_bytes(unique("VPFD51"))
    (inbox / "z_VTSE41.xml").write_bytes(unique("VTSE41"))
    async with watching(bus, inbox):
        order = [message.subject for message in await stored(bus, 31)]
    assert order.index("jma.raw.VTSE41") < 15


async def test_two_replicas_share_a_folder(bus, inbox):
    heard = await bus.nats.subscribe("jma.raw.>")
    async with watching(bus, inbox, settle_seconds=5), watching(bus, inbox, settle_seconds=5):
        for number in range(20):
            (inbox / f"{number}.xml").write_bytes(unique("VXSE53"))
        await processed(inbox, 20)
    await bus.nats.flush()
    assert heard.pending_msgs == 20
    assert await dead_letters(bus, 0) == []


async def test_a_receiver_process_watches_a_folder(bus, nats_url, inbox, tmp_path):
    (inbox / "a.xml").write_bytes(xml := unique("VXSE53"))
    with receiver_process(nats_url, tmp_path / "log", "--watch", inbox) as process:
        await processed(inbox, 1)
        assert await terminate(process) == 0
    assert await bodies(bus, 1) == [xml]
