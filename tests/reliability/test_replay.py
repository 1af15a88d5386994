"""`jmabus replay`, with a draft and with a file that cannot be read."""

import zipfile

from jma_runtime.pipeline.dead_letters import list_dead_letters
from tests.reliability.in_process import command, overhear, stages
from tests.reliability.storm import as_files
from tests.support import seismic
from tests.support.waiting import until


async def test_a_draft_replayed_as_a_drill_reaches_no_real_subject(nats_url, tmp_path):
    # The draft calls Control/Status by another name.
    xml = seismic.tsunami_warning({"210": "major-warning"}).replace(b"Status>", b"Type>")
    (file,) = as_files(tmp_path / "in", [("draft.xml", xml)])
    async with stages(nats_url, ["tsunami"], clock="wall") as live:
        await live.bus.meta.claim_mode("live")
        heard = await overhear(live.bus, "jma.>")

        await command(nats_url, "replay", file, "--as-drill", "--wait")

        def subjects():
            return [each.subject for each in heard if not each.subject.startswith("jma.standing.")]

        await until(lambda: len(subjects()) >= 2)
        assert subjects() == [
            "jma.drill.raw.VTSE41",
            f"jma.drill.event.tsunami.warning.{seismic.EVENT_ID}",
        ]


async def test_a_damaged_member_of_a_zip_leaves_a_dead_letter(bus, nats_url, tmp_path):
    file = tmp_path / "day.zip"
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("20240701_VTSE41_0.xml", seismic.tsunami_warning({"210": "warning"}))
    file.write_bytes(file.read_bytes().replace(b"<Control>", b"<Kontrol>"))

    await command(nats_url, "replay", file, status=1)

    assert len(await list_dead_letters(bus)) == 1
