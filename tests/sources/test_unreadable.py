"""What was a telegram and cannot be read leaves a dead letter that says which one it was."""

import gzip
import io
import os
import zipfile

import pytest

from jma_receiver.passive import Deliveries
from jma_receiver.remains import was_a_telegram
from jma_receiver.service import Receiver
from jma_receiver.sources.folder.settings import FolderSettings
from jma_receiver.sources.folder.source import FolderSource
from jma_receiver.sources.push import PushSource
from jmacore import subjects
from jmacore.bus.stored import get_stored
from jmacore.packing import MAX_BYTES
from tests.reliability.in_process import command
from tests.sources.following import feeds
from tests.sources.harness import dead_letters, running
from tests.standins.server import ERROR_PAGE
from tests.support.pipeline import hosted
from tests.support.telegrams import telegram
from tests.support.waiting import until

WHOLE = telegram("VTSE41")
CUT = WHOLE[:500]


def zipped(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in members.items():
            archive.writestr(f"{name}.xml", data)
    return packed.getvalue()


async def kept(bus, letter):
    return (await get_stored(bus.js, subjects.DEAD_STREAM, letter.sequence)).body


@pytest.mark.parametrize(
    "data",
    [WHOLE, gzip.compress(WHOLE), WHOLE.decode().encode("utf-16")],
    ids=["plain", "gzip", "utf-16"],
)
def test_a_telegram_cut_anywhere_is_known_for_one(data):
    assert all(was_a_telegram(data[:length], None) for length in range(4, len(data)))


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"", None),
        (b"\n", "probe"),
        (b"{}", None),
        (ERROR_PAGE, None),
        (b'<?xml version="1.0"?><feed>', "a.xml"),
        (gzip.compress(b" " * 2**16, mtime=0), None),
        (b"%PDF-1.7", "VTSE41"),
        ("ツナミ".encode("cp932"), "32_VTSE41_kana.txt"),
    ],
)
def test_other_documents_and_probes_are_not(data, name):
    assert not was_a_telegram(data, name)


async def test_a_push_that_is_refused_for_good(nats_url):
    def receiver(bus):
        return [Receiver(bus, [PushSource(bus, "t", Deliveries())])]

    async with hosted(nats_url, receiver) as service:

        async def push(body, token="t", **query):
            headers = {"Authorization": f"Bearer {token}"}
            answer = await service.http.post(
                "/v1/ingest", content=body, headers=headers, params=query
            )
            return answer.status_code

        assert [await push(b""), await push(ERROR_PAGE), await push(CUT, "no")] == [400, 400, 401]
        assert await push(CUT) == 400
        assert await push(b"", code="VXSE53") == 400
        assert await push(ERROR_PAGE, name="deep/" * 400 + "1_VPWW55_130000.xml") == 400
        assert await push(WHOLE + b" " * MAX_BYTES) == 413
        cut, coded, named, large = await dead_letters(service.bus, 4)
        assert (cut.source, await kept(service.bus, cut)) == ("push", CUT)
        assert (coded.code, named.code) == ("VXSE53", "VPWW55")
        assert named.name.endswith("1_VPWW55_130000.xml")
        assert (await kept(service.bus, large)).startswith(WHOLE)


async def test_files_and_zip_members_in_a_watched_folder(bus, tmp_path):
    files = {
        "1_VTSE41_0.xml": CUT,
        "many.zip": zipped(a_VXSE53_=CUT),
        "gzipped.txt": gzip.compress(WHOLE)[:-20],
        "large": WHOLE,
        "probe": b"",
        "2_VTSE41_kana.txt": "ツナミ".encode("cp932"),
    }
    inbox = tmp_path / "inbox"
    inbox.mkdir()
    for name, data in files.items():
        (inbox / name).write_bytes(data)
    os.truncate(inbox / "large", MAX_BYTES + 1)
    settings = FolderSettings(path=inbox, interval=0.02, settle_seconds=0.1)
    async with running(bus, lambda own: FolderSource(own, settings, Deliveries())):
        await until(lambda: len(list(inbox.glob("rejected/*.cause.txt"))) == len(files))
    letters = {each.name.rpartition("/")[2]: each for each in await dead_letters(bus, 4)}
    assert {name: each.code for name, each in letters.items()} == {
        "1_VTSE41_0.xml": "VTSE41",
        "a_VXSE53_.xml": "VXSE53",
        "gzipped.txt": None,
        "large": None,
    }
    assert (await kept(bus, letters["large"])).startswith(WHOLE)


async def test_a_feeds_entry_has_the_code_of_its_title_when_its_link_has_none(bus, jma):
    entry = jma.publish("eqvol", "VTSE41", ERROR_PAGE, old_form=True)
    async with feeds(bus, jma, give_up_seconds=0.01):
        (letter,) = await dead_letters(bus, 1)
    assert (letter.code, letter.name) == ("VTSE41", entry.link)


async def test_a_replay_unless_it_is_a_drill(bus, nats_url, tmp_path):
    cut, page = tmp_path / "1_VTSE41_0.xml", tmp_path / "page.xml"
    cut.write_bytes(CUT)
    page.write_bytes(ERROR_PAGE)
    await command(nats_url, "replay", cut, "--as-drill", status=1)
    assert await dead_letters(bus, 0) == []
    await command(nats_url, "replay", cut, page, status=1)
    (letter,) = await dead_letters(bus, 1)
    assert (letter.code, letter.name, await kept(bus, letter)) == ("VTSE41", str(cut), CUT)
