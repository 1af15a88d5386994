"""A notifier beside a real pipeline, and endpoints on loopback."""

import logging
from datetime import datetime

from jma_notifier import tending
from jma_runtime.telemetry import journey
from jmacore.geography import WARNING_AREAS, prefecture_of
from tests.notifier.endpoints import HANG, PATH, SECRET, Listener
from tests.notifier.stage import (
    ADVISORY,
    CHIYODA,
    CHUO,
    EMERGENCY,
    HAZARDS,
    LIFTED,
    MIYAKO,
    RAIN,
    RAIN_IN_CHUO,
    TSUNAMI,
    WARNING,
    notifying,
)
from tests.support.waiting import until
from tests.support.warnings import warning_telegram


async def test_an_alert_is_told_from_its_issue_to_its_end(stage, listener, jma):
    webhook = listener.webhook(places=["千代田区"], min_severity="warning", hazards=HAZARDS)
    async with notifying(stage, webhook):
        await stage.send(jma.rain(ADVISORY, WARNING), jma.rain(EMERGENCY, status="訓練"))
        steps = {WARNING: "warning", EMERGENCY: "emergency", ADVISORY: None}
        for kind, severity in [*steps.items(), (WARNING, "warning"), (LIFTED, None)]:
            (receipt,) = await stage.send(jma.rain(kind), source="push")
            await listener.knows({RAIN: severity} if severity else {})
        notes = await until(lambda: _notes(stage, receipt))

    actions = ["issued", "raised", "lowered", "issued", "lifted"]
    assert listener.news == [(f"alert.{action}", RAIN) for action in actions]
    assert len(listener.requests) == 5
    first, lowered, last = (listener.read[each] for each in (0, 2, 4))
    assert first["data"]["alert"]["name"]["ja"] == "レベル３大雨警報"
    assert [place["name"]["ja"] for place in first["data"]["places"]] == ["千代田区"]
    assert (first["data"]["action"], first["data"]["mode"]) == ("issued", "live")
    assert (lowered["data"]["alert"]["severity"], lowered["data"]["ended"]) == ("advisory", True)
    assert last["data"]["telegram"]["id"] == receipt.telegram.id
    assert datetime.fromisoformat(first["timestamp"]) < datetime.fromisoformat(last["timestamp"])
    assert notes == [("delivered", "sites")]
    raw = await stage.bus.js.get_last_msg("JMA_RAW", "jma.raw.VPWW55")
    assert listener.requests[-1].headers["traceparent"][:35] == raw.headers["traceparent"][:35]


async def test_after_an_outage_an_endpoint_hears_only_what_is_true(stage, listener, jma, caplog):
    caplog.set_level(logging.DEBUG, "jma_notifier")
    async with notifying(stage, listener.webhook(places=[CHIYODA, CHUO, MIYAKO])) as notifier:
        await stage.send(jma.rain(WARNING))
        await listener.knows({RAIN: "warning"})
        await listener.stop()
        await stage.send(jma.rain(EMERGENCY, WARNING))
        (receipt,) = await stage.send(jma.tsunami("warning"))
        notes = await until(lambda: _notes(stage, receipt))
        await stage.send(jma.rain(LIFTED, LIFTED), jma.tsunami("major-warning"))
        metrics = await until(lambda: _metrics_with(notifier, 'waiting_seconds{webhook="sites"}'))
        await listener.start()
        await listener.knows({TSUNAMI: "emergency"})

    assert sorted(listener.news[1:]) == [("alert.issued", TSUNAMI), ("alert.lifted", RAIN)]
    assert notes == [("undelivered", "sites: cannot connect: the connection is refused")]
    assert "webhook sites at http://127.0.0.1" in caplog.text
    assert not any(secret in caplog.text + metrics for secret in (PATH, SECRET))


async def test_bad_endpoints_delay_no_other_and_a_retry_keeps_its_id(stage, listener, jma):
    async with (
        Listener(HANG) as hanging,
        Listener((429, {"retry-after": 1})) as busy,
        Listener((302, {"location": listener.url})) as moved,
        Listener(500) as broken,
    ):
        ends = {"hangs": hanging, "busy": busy, "moved": moved, "broken": broken, "ok": listener}
        webhooks = [each.webhook(name, [CHIYODA]) for name, each in ends.items()]
        async with notifying(stage, *webhooks, timeout=600):
            await stage.send(jma.rain(WARNING))
            await listener.knows({RAIN: "warning"})
            for each in (busy, moved, broken):
                await each.has_had(2)
                assert len({(request.id, request.body) for request in each.requests}) == 1
            assert busy.requests[1].at - busy.requests[0].at >= 1
            await stage.send(jma.rain(LIFTED))
            await listener.knows({})
            broken.answer = 200
            # A 500 may have come after the message was taken in.
            await until(lambda: broken.news == [("alert.lifted", RAIN)])
            assert len(hanging.requests) == 1
            await hanging.stop()
    assert len(listener.requests) == 2


async def test_nothing_waits_behind_a_retry_of_something_else(stage, listener, jma):
    def answer(request):
        return {RAIN: 400, RAIN_IN_CHUO: HANG}.get(request.message["data"]["alert"]["id"], 200)

    listener.answer = answer
    webhook = listener.webhook(places=[CHIYODA, CHUO, MIYAKO])
    async with notifying(stage, webhook, timeout=600, first_retry=600, longest_retry=600):
        await stage.send(jma.rain(WARNING))
        await listener.has_had(1)
        await stage.send(jma.rain(WARNING, WARNING))
        await listener.knows({RAIN_IN_CHUO: "warning"})
        await stage.send(jma.tsunami("warning"))
        await listener.knows({RAIN_IN_CHUO: "warning", TSUNAMI: "warning"})
        await listener.stop()


async def test_410_disables_through_a_restart_until_it_is_enabled(stage, listener, jma):
    async with Listener(410) as gone:
        webhooks = gone.webhook("gone", [CHIYODA]), listener.webhook("ok", [CHIYODA])
        async with notifying(stage, *webhooks) as notifier:
            await stage.send(jma.rain(WARNING))
            await until(lambda: _metrics_with(notifier, 'disabled{webhook="gone"} 1'))
        gone.answer = 200
        async with notifying(stage, *webhooks):
            await stage.send(jma.rain(EMERGENCY))
            await listener.knows({RAIN: "emergency"})
            assert len(gone.requests) == 1
            assert await tending.enable(stage.bus, webhooks[0])
            await gone.knows({RAIN: "emergency"})
    assert gone.news == [("alert.issued", RAIN)]
    assert listener.news == [("alert.issued", RAIN), ("alert.raised", RAIN)]
    assert len(listener.requests) == 2


async def test_a_start_tells_what_is_in_force_and_what_has_ended_since(stage, listener, jma):
    await stage.send(jma.rain(WARNING, WARNING), jma.tsunami("advisory"))
    async with notifying(stage, listener.webhook(places=[CHIYODA, CHUO, MIYAKO])):
        await listener.knows({RAIN: "warning", RAIN_IN_CHUO: "warning", TSUNAMI: "advisory"})
    await stage.send(jma.rain(EMERGENCY, WARNING), jma.rain(LIFTED, WARNING))
    async with notifying(stage, listener.webhook(places=[CHIYODA, MIYAKO])):
        await listener.knows({TSUNAMI: "advisory"})
    # Chuo has left the file, and its warning stands: that is no all-clear.
    assert sorted(listener.news[3:]) == [("alert.lifted", RAIN), ("alert.updated", RAIN_IN_CHUO)]
    assert len(listener.requests) == 5
    assert {each["data"]["mode"] for each in listener.read} == {"replay"}


async def test_two_replicas_send_once_and_one_follows_the_other(stage, listener, jma):
    webhook = listener.webhook(places=[CHIYODA])
    first = notifying(stage, webhook)
    await first.__aenter__()
    async with notifying(stage, webhook):
        await stage.send(jma.rain(WARNING))
        await listener.knows({RAIN: "warning"})
        await first.__aexit__(None, None, None)
        await stage.send(jma.rain(LIFTED))
        await listener.knows({})
    assert [each.message["type"] for each in listener.requests] == ["alert.issued", "alert.lifted"]


async def test_a_warning_over_fifty_sites_is_one_slack_message(stage, listener, jma):
    towns = sorted(code for code in WARNING_AREAS if prefecture_of(code) == "13")[:50]
    async with notifying(stage, listener.webhook(places=towns, format="slack")):
        for count, kind in enumerate((WARNING, LIFTED), 1):
            areas = {town: [kind] for town in towns}
            await stage.send(warning_telegram("VPWW55", areas, sent=jma.sent()), source="push")
            await listener.has_had(count)
    issued, lifted = (request.text for request in listener.requests)
    assert issued.startswith("【発表】千代田区、中央区、")
    assert lifted.startswith("【解除】千代田区、中央区、")
    assert issued.count("、") == 49
    assert issued.count("レベル３大雨警報") == 1


async def _notes(stage, receipt):
    steps = await journey.read_steps(stage.bus, receipt.telegram.id)
    return [(step.outcome, step.detail) for step in steps if step.stage == "notifier"]


async def _metrics_with(notifier, text):
    metrics = (await notifier.http.get("/metrics")).text
    return metrics if text in metrics else None
