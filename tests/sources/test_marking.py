"""What the intake makes of a telegram's status and code."""

import pytest

import jmacore
from jma_receiver.intake import Arrival, Intake
from jmacore.subjects import CHANGE_STREAM
from jmacore.telegram import Status
from tests.reliability.in_process import stages
from tests.reliability.outcome import stored_in
from tests.sources.harness import stored
from tests.support import seismic
from tests.support.telegrams import telegram


async def test_any_status_is_rewritten_for_a_drill(bus):
    forms = ["<Status>通常</Status>", "<Status>通?</Status>", "<Status/>", "", "<Type>通常</Type>"]
    body = "<Status>発表</Status><Type>雨</Type>"
    for serial, form in enumerate(forms):
        xml = telegram("VPWW53", body, serial=serial)
        xml = xml.replace("<Status>通常</Status>".encode(), form.encode())
        await Intake(bus).accept(Arrival(xml, "replay", as_drill=True))
    for message in await stored(bus, len(forms)):
        assert message.subject == "jma.drill.raw.VPWW53"
        assert jmacore.decode(message.body).telegram.status is Status.DRILL
        assert body.encode() in message.body


@pytest.mark.parametrize("names", [("a.xml", "a_VTSE41_.xml"), ("a_VTSE41_.xml", "a.xml")])
async def test_a_copy_with_no_type_does_not_shut_out_one_with_a_code(nats_url, names):
    xml = seismic.tsunami_warning({"210": "major-warning"})
    xml = xml.replace("津波警報・注意報・予報a".encode(), "新しい題".encode())
    async with stages(nats_url, ["tsunami", "other"]) as suite:
        repeats = []
        for name in names * 2:
            receipt = await Intake(suite.bus).accept(Arrival(xml, "replay", name))
            repeats.append(receipt.duplicate)
            await suite.settle()
        changes = await stored_in(suite.bus, CHANGE_STREAM)
    assert [change.subject for change in changes] == ["jma.change.tsunami.210"]
    assert repeats == [False, "VTSE41" in names[0], True, True]
