"""The archive's compression and pruning, and a first start's choice of size."""

import errno
import gzip
import logging
import shutil
from datetime import UTC, date, datetime
from types import SimpleNamespace

import pytest

from jma_archiver import archive as archives
from jma_archiver.archive import Archive, Keeping, is_pruned
from jma_archiver.service import Archiver
from jma_cli.first_start import fit_to_disk
from jma_runtime.files import find_telegrams
from jma_runtime.store.streams import Limits
from jmacore.packing import unpack
from tests.reliability.in_process import command, lines
from tests.store.filling import forecast
from tests.support.pipeline import hosted
from tests.support.waiting import until


def opened(folder, **keeping):
    archive = Archive(folder, Keeping(**keeping))
    archive.open()
    return archive


def keep(archive, day, xml=b"<a/>", *, drill=False):
    return archive.keep(xml, "id", "VPFD51", datetime(2024, 7, day, 23, tzinfo=UTC), drill)


def days_in(folder):
    return sorted(str(path.parents[1].relative_to(folder)) for path in folder.rglob("*.xml"))


@pytest.mark.parametrize(
    ("keeping", "version"), [({}, "1\n"), ({"compress": True}, "2\n"), ({"keep_days": 3}, "2\n")]
)
def test_the_format_rises_only_with_what_the_first_release_never_wrote(tmp_path, keeping, version):
    for each in ({}, keeping, {}):
        opened(tmp_path, **each)
    assert (tmp_path / "FORMAT").read_text() == version


async def test_an_archive_of_plain_and_compressed_files_replays_in_order(tmp_path, nats_url):
    folder = tmp_path / "archive"
    keep(opened(folder), 1, forecast(1, 1))
    packed = keep(opened(folder, compress=True), 2, forecast(2, 1))
    keep(opened(folder), 3, forecast(3, 1))

    assert str(packed) == "2024-07-02/VPFD51/20240702230000_VPFD51_id.xml.gz"
    assert gzip.decompress((folder / packed).read_bytes()) == forecast(2, 1)
    read = [unpack(found.read()) for found in find_telegrams([folder])]
    assert read == [forecast(number, 1) for number in (1, 2, 3)]
    assert len(lines(await command(nats_url, "replay", folder))) == 3


def test_a_telegram_has_one_file_and_it_can_be_read_back(tmp_path):
    keep(opened(tmp_path), 1)
    keep(opened(tmp_path, compress=True), 1)
    padded = b"<a>" + b" " * 2**21 + b"</a>"
    keep(opened(tmp_path, compress=True), 2, padded)
    assert [unpack(found.read()) for found in find_telegrams([tmp_path])] == [b"<a/>", padded]


def test_only_whole_days_past_the_limit_are_pruned(tmp_path):
    archive = opened(tmp_path, keep_days=2)
    for day in (1, 2, 3, 4):
        keep(archive, day)
    keep(archive, 1, drill=True)
    (tmp_path / "note-to-me").mkdir()

    assert opened(tmp_path).prune(date(2030, 1, 1)) == archive.prune(date(2024, 7, 3)) == []
    assert not is_pruned(tmp_path)
    archive.prune(date(2024, 7, 4))
    assert days_in(tmp_path) == ["2024-07-02", "2024-07-03", "2024-07-04"]
    assert (tmp_path / "note-to-me").exists()
    assert is_pruned(tmp_path)


async def test_the_archiver_prunes_and_a_rebuild_then_refuses_to_replace(tmp_path, nats_url):
    folder = tmp_path / "archive"
    keep(opened(folder), 1)
    async with hosted(nats_url, lambda bus: [Archiver(bus, folder, Keeping(keep_days=30))]):
        await until(lambda: not (folder / "2024-07-01").exists())
    refused = await command(nats_url, "rebuild", "--archive", folder, "--replace", status=1)
    assert "--keep-days has removed days" in refused.stderr


def test_a_full_disk_does_not_keep_the_archiver_from_starting(tmp_path, monkeypatch):
    def no_room(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(archives, "_write_whole", no_room)
        archive = opened(tmp_path)
    keep(archive, 1)
    assert (tmp_path / "FORMAT").read_text() == "1\n"


@pytest.mark.parametrize(
    ("free", "asked", "chosen", "said"),
    [
        (500, None, 40, "up to 40 GB"),
        (12, None, 6, "within 8 days: see --compress or --keep-days"),
        (12, 2, 2, "up to 2 GB"),
        (12, 30, 30, "--store-gb 6 fits"),
    ],
)
def test_a_first_start_fits_the_free_disk(tmp_path, monkeypatch, caplog, free, asked, chosen, said):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=free * 2**30))
    caplog.set_level(logging.INFO)
    assert fit_to_disk(tmp_path, Limits(size_gb=asked), Keeping(), is_live=True).size_gb == chosen
    assert said in caplog.text


def test_a_store_that_exists_keeps_its_size(tmp_path):
    (tmp_path / "nats/jetstream/$G/streams/JMA_RAW").mkdir(parents=True)
    assert fit_to_disk(tmp_path, Limits(), Keeping(), is_live=True) == Limits()
