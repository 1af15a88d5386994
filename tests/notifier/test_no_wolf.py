"""What must not be sent, and the doubts that must."""

from datetime import UTC, datetime, timedelta

import pytest

from jma_projector.rebuild import Rebuild
from jma_runtime.telemetry import journey
from jmacore import decode
from tests.notifier.endpoints import Listener
from tests.notifier.stage import (
    CHIYODA,
    CHUO,
    DOMAINS,
    HAZARDS,
    LIFTED,
    MIYAKO,
    RAIN,
    RAIN_IN_CHUO,
    TSUNAMI,
    WARNING,
    Office,
    notifying,
    staged,
)
from tests.support.seismic import cancel, early_warning, earthquake
from tests.support.waiting import until

CENTRAL_MIYAGI = "222"


async def test_a_backfill_tells_only_what_still_stands(stage, listener):
    past = Office(ago=timedelta(hours=5))
    async with notifying(stage, listener.webhook(places=[CHIYODA, CHUO])):
        stage.source.is_fresh = False
        await _accounts_pass(stage)
        (issue,) = await stage.send(past.rain(WARNING, WARNING), source="feeds", backfill=True)
        await until(lambda: _is_noted(stage, issue, "held"))
        # The pipeline is idle, and only the source knows that more is to come.
        await _accounts_pass(stage, 2)
        await stage.send(past.rain(LIFTED, WARNING), source="feeds", backfill=True)
        stage.source.is_fresh = True
        await listener.knows({RAIN_IN_CHUO: "warning"})
    assert listener.news == [("alert.issued", RAIN_IN_CHUO)]


async def test_news_is_not_held_by_a_backfill_and_a_rebuild_is_silent(stage, listener, jma):
    async with notifying(stage, listener.webhook(places=[CHIYODA, MIYAKO])):
        stage.source.is_fresh = False
        old = Office(ago=timedelta(hours=5)).rain(WARNING)
        await stage.send(old, source="feeds", backfill=True)
        await stage.send(news := jma.tsunami("warning"), source="feeds")
        await until(lambda: TSUNAMI in listener.in_force)
        stage.source.is_fresh = True
        await listener.knows({RAIN: "warning", TSUNAMI: "warning"})

        rebuild = Rebuild(stage.bus, replace=True)
        await rebuild.begin()
        rebuild.add(decode(old, code="VPWW55"))
        rebuild.add(decode(news, code="VTSE41"))
        await rebuild.finish(whole=True)
        await stage.send(cancel("VTSE41", sent=jma.sent()), source="feeds")
        await until(lambda: len(listener.requests) > 2)
    assert listener.news[:2] == [("alert.issued", TSUNAMI), ("alert.issued", RAIN)]
    assert listener.news[2][1] == TSUNAMI
    assert listener.news[2][0] != "alert.lifted"


async def test_an_early_warning_that_has_expired_is_not_sent_as_new(nats_url, listener):
    def warning(event_id, sent):
        quake = earthquake(origin=sent.isoformat())
        regions = {CENTRAL_MIYAGI: "5+"}
        sent = f"{sent:%Y-%m-%dT%H:%M:%SZ}"
        return early_warning(regions, code="VXSE43", quake=quake, sent=sent, event_id=event_id)

    start, down = datetime(2024, 1, 1, tzinfo=UTC), Listener()
    webhooks = listener.webhook("up", hazards="eew"), down.webhook("down", hazards="eew")
    async with staged(nats_url, ("eew",), clock="telegram") as stage:
        await stage.send(warning("1", start))
        async with notifying(stage, *webhooks):
            await listener.knows({"eew:1": "warning"})
            await stage.send(warning("2", start + timedelta(minutes=20)))
            await listener.knows({"eew:2": "warning"})
            async with down:
                await down.knows({"eew:2": "warning"})
    assert ("alert.expired", "eew:1") in listener.news
    assert down.news == [("alert.issued", "eew:2")]
    assert {each["data"]["mode"] for each in listener.read} == {"replay"}


@pytest.mark.slow
async def test_silence_is_told_once_and_so_is_its_end(nats_url, listener, jma):
    """No source carries early warnings here, as on a healthy day with JMA's feeds."""
    async with staged(nats_url, (*DOMAINS, "eew"), carried=DOMAINS) as stage:
        stage.source.is_fresh = False
        webhook = listener.webhook(places=[CHIYODA], hazards=(*HAZARDS, "eew"))
        async with notifying(stage, webhook, doubt_after=0.2):
            await _accounts_pass(stage, 2)
            stage.source.is_fresh = True
            await stage.send(jma.rain(WARNING), source="feeds")
            await _accounts_pass(stage, 2)
            assert listener.statuses == []
            stage.source.is_fresh = False
            await until(lambda: listener.statuses)
        async with notifying(stage, webhook, doubt_after=0.2, start_grace=0):
            await _accounts_pass(stage, 2)
            stage.source.is_fresh = True
            await until(lambda: len(listener.statuses) > 1)
    assert listener.statuses == ["status.stale", "status.fresh"]
    assert len(listener.requests) == 3
    assert listener.read[1]["data"]["stale"] is True


async def test_a_gap_is_told_only_to_those_whom_it_touches(stage, listener, jma):
    async with Listener() as elsewhere:
        here = listener.webhook("here", [CHIYODA], hazards=HAZARDS)
        there = elsewhere.webhook("there", [MIYAKO], hazards=HAZARDS)
        async with notifying(stage, here, there, doubt_after=0.2):
            damaged = jma.rain(WARNING).replace(b"<Code>03</Code>", b"<Code></Code>")
            (receipt,) = await stage.send(damaged, source="feeds")
            await until(lambda: listener.statuses)
            await stage.send(jma.rain(WARNING), source="feeds")
            await until(lambda: len(listener.statuses) > 1)
    assert listener.statuses == ["status.stale", "status.fresh"]
    doubt = next(each["data"] for each in listener.read if each["type"] == "status.stale")
    assert (doubt["stale"], doubt["gaps"][0]["cause"]) == (False, "damaged")
    assert any(receipt.telegram.id in name for name in doubt["missing"])
    assert elsewhere.requests == []


async def _is_noted(stage, receipt, outcome):
    return outcome in (s.outcome for s in await journey.read_steps(stage.bus, receipt.telegram.id))


async def _accounts_pass(stage, looks=1):
    """Until the projector has looked at its lanes so many times more."""
    seen = set()

    async def hear(message):
        seen.add(message.data.partition(b'"in_step_at"')[2][:30])

    subscription = await stage.bus.nats.subscribe("jmabus.standing.weather", cb=hear)
    await until(lambda: len(seen) > looks)
    await subscription.unsubscribe()
