"""`jmabus trace` says why a town shows what it shows."""

import json

from jma_receiver.intake import Arrival, Intake
from tests.reliability.in_process import command
from tests.support import seismic
from tests.support.pipeline import pipeline
from tests.support.warnings import warning_telegram

WAJIMA, NOTO_COAST = "1720400", "360"


def rain(minute, town, *kinds, **envelope):
    sent = f"2024-07-01T03:{minute:02}:00Z"
    return warning_telegram("VPWW55", {town: list(kinds)}, sent=sent, **envelope)


async def test_a_town_s_alerts_gaps_and_unheeded_telegrams(nats_url):
    async with pipeline(nats_url, ["weather", "tsunami"]) as suite:
        wave, newer, older, drill, _ = (
            receipt.telegram.id
            for receipt in await suite.send(
                seismic.tsunami_warning({NOTO_COAST: "major-warning"}),
                rain(20, WAJIMA, "03"),
                rain(10, WAJIMA, "10"),
                rain(30, WAJIMA, "33", status="訓練"),
                rain(5, "1310100", "03"),
            )
        )
        for name in ("0_VPWW58_170000.xml", "0_VPWW58_130000.xml"):
            await Intake(suite.bus).give_up(Arrival(b"<?xml", "folder", name), "it is cut short")
        found = json.loads((await command(nats_url, "trace", "Wajima", "--json")).stdout)
        text = (await command(nats_url, "trace", "輪島市")).stdout
        outranked = (await command(nats_url, "trace", older)).stdout
        ambiguous = await command(nats_url, "trace", "府中市", status=1)

    behind = [(each["alert"]["hazard"], each["telegram_id"]) for each in found["alerts"]]
    assert behind == [("tsunami", wave), ("rain", newer)]
    assert [gap["id"] for gap in found["gaps"]] == ["dead-letter:1"]
    reasons = {e["telegram"]["id"]: e["steps"][0] for e in found["changed_nothing"]}
    assert {id: step["outcome"] for id, step in reasons.items()} == {
        drill: "drill",
        older: "outranked",
    }
    assert reasons[older]["outranked_by"] == newer
    assert all(each in text for each in ("大津波警報", wave, "dead-letter:1", older))
    assert f"VPWW55 {newer}" in outranked
    assert "東京都府中市" in ambiguous.stderr
