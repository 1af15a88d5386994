"""The projector's own duties, whatever the view: changes, crashes, expiry and bounds."""

import asyncio
from datetime import UTC, datetime, timedelta

import pytest
from nats.errors import TimeoutError as NatsTimeoutError

import jmacore
from jma_projector.keeping import outbox
from jma_projector.keeping.gathering import gather_all
from jma_projector.keeping.keeper import Keeper
from jma_projector.upkeep import Upkeep
from jma_projector.views import eew, warnings
from jma_runtime.store.streams import STATE_BUCKET
from jmacore.bus.position import ChangePosition, check_resumable, latest_position
from jmacore.subjects import CHANGE_STREAM
from tests.support import seismic
from tests.support.pipeline import pipeline
from tests.support.telegrams import telegram
from tests.support.warnings import summary_telegram, warning_telegram
from tests.support.watching import actions, announced, changes, stored

CHIYODA = "1310100"
STATE_STREAM = f"KV_{STATE_BUCKET}"


def at(minute):
    return f"2024-07-01T03:{minute:02}:00Z"


def rain(minute, *kinds, code="VPWW53"):
    return warning_telegram(code, {CHIYODA: list(kinds)}, sent=at(minute))


async def fold(keeper, xml):
    event = jmacore.decode(xml)
    ((partition, ledger),) = keeper.view.split(event).items()
    cause = {"Jma-Telegram-Id": event.telegram.id}
    return await keeper.fold(partition, ledger, event.telegram.sent_at, cause)


@pytest.fixture
def crash_before_publishing(monkeypatch):
    async def lost(*_, **__):
        raise NatsTimeoutError

    def arm():
        monkeypatch.setattr(outbox.messages, "publish", lost)
        monkeypatch.setattr(outbox, "publish_all", lost)
        return monkeypatch.undo

    return arm


async def test_only_what_alters_a_municipality_is_a_change(nats_url):
    async with pipeline(nats_url, ["weather"]) as suite:
        await suite.send(
            rain(0, "10"),
            rain(10, "03:発表:浸水害"),
            rain(20, "03:継続:浸水害"),
            rain(20, "03:継続:浸水害"),
            rain(5, "33"),
            rain(30, "03:継続:土砂災害"),
            rain(40, "10:警報から注意報"),
            rain(50, "10:解除"),
        )
        messages = await stored(suite.bus, CHANGE_STREAM, "jma.change.warnings.>")
        told = await changes(suite.bus, "jma.change.warnings.>")
        final = (await suite.get(f"/v1/warnings/{CHIYODA}"))["data"]
    assert [actions(change) for change in told] == [
        ["issued"],
        ["raised"],
        ["updated"],
        ["lowered"],
        ["lifted"],
    ]
    assert {message.subject for message in messages} == {f"jma.change.warnings.13.{CHIYODA}"}
    assert [message.headers["Nats-Msg-Id"] for message in messages] == [
        f"warnings.{CHIYODA}.{revision}" for revision in range(1, 6)
    ]
    assert told[-1]["state"]["warnings"] == final["warnings"] == []


async def test_a_change_stored_before_a_crash_is_published_on_redelivery(
    bus, crash_before_publishing
):
    recover = crash_before_publishing()
    with pytest.raises(NatsTimeoutError):
        await fold(Keeper(bus, warnings.VIEW), rain(0, "03"))
    recover()
    assert await changes(bus) == []
    outcome = await fold(Keeper(bus, warnings.VIEW), rain(0, "03"))
    assert outcome.subjects == [f"jma.change.warnings.13.{CHIYODA}"]
    assert [actions(change) for change in await changes(bus)] == [["issued"]]


async def test_another_replica_publishes_a_dead_ones_change_before_its_own(
    bus, crash_before_publishing
):
    survivor = Keeper(bus, warnings.VIEW)
    await fold(survivor, rain(0, "10"))
    recover = crash_before_publishing()
    with pytest.raises(NatsTimeoutError):
        await fold(Keeper(bus, warnings.VIEW), rain(1, "03"))
    recover()
    await fold(survivor, rain(2, "33"))
    told = await changes(bus)
    assert [change["revision"] for change in told] == [1, 2, 3]
    assert [change["state"]["warnings"][0]["code"] for change in told] == ["10", "03", "33"]


async def test_an_expiry_stored_before_a_crash_is_published_by_the_next_sweep(
    bus, crash_before_publishing
):
    keeper = Keeper(bus, eew.VIEW)
    await bus.meta.advance_clock(datetime.fromisoformat(at(0)))
    await fold(keeper, seismic.early_warning({"220": "5+"}, sent=at(0), serial="1"))
    await bus.meta.advance_clock(datetime.fromisoformat(at(59)))
    recover = crash_before_publishing()
    with pytest.raises(NatsTimeoutError):
        await keeper.sweep(seismic.EVENT_ID)
    recover()
    await Upkeep(bus, [Keeper(bus, eew.VIEW)]).catch_up()
    told = await changes(bus)
    assert [actions(change) for change in told] == [["issued"], ["expired"]]
    assert told[-1]["state"] is None


async def test_any_lanes_telegram_moves_the_clock_and_old_state_is_dropped(nats_url):
    async with pipeline(nats_url, ["eew", "weather", "other"]) as suite:
        early = seismic.early_warning({"220": "5+"}, sent=at(0), serial="1")
        await suite.send(early, rain(0, "03"))
        assert len((await suite.get("/v1/eew"))["data"]) == 1
        await suite.send(telegram("VXXX99", title="新しい情報", sent="2025-07-01T00:00:00Z"))
        await suite.settle()
        assert (await suite.get("/v1/eew"))["data"] == []
        kept = {message.subject.split(".")[2] for message in await stored(suite.bus, STATE_STREAM)}
        assert "eew" not in kept
        assert "warnings" in kept

        await suite.send(seismic.early_warning({"220": "7"}, sent=at(1), serial="2"))
        told = await changes(suite.bus, "jma.change.eew.>")
    assert [actions(change) for change in told] == [["issued"], ["expired"]]


async def test_a_drill_or_a_telegram_from_the_future_reaches_no_view_and_no_clock(nats_url):
    tomorrow = (datetime.now(UTC) + timedelta(days=1)).isoformat(timespec="seconds")
    coasts = {"210": "major-warning"}
    async with pipeline(nats_url, ["tsunami"]) as suite:
        receipts = await suite.send(
            seismic.tsunami_warning(coasts, status="訓練"),
            seismic.tsunami_warning(coasts, status="試験"),
            seismic.tsunami_warning(coasts, status="通當"),
            seismic.tsunami_warning(coasts, sent=tomorrow),
        )
        answer = await suite.get("/v1/tsunami")
        traced = [await suite.get(f"/v1/telegrams/{each.telegram.id}") for each in receipts]
        assert suite.bus.meta.now().year == 1970
        assert await changes(suite.bus) == []
    assert answer["data"] == {"coasts": []}
    assert "view:tsunami" in answer["missing"]
    assert [each["data"]["journey"][-1]["outcome"] for each in traced] == [*["drill"] * 3, "future"]


async def test_an_unchanged_national_summary_announces_nothing(nats_url):
    areas = {CHIYODA: ["03"]}
    issued = "2024-07-01T11:00:00+09:00"
    async with pipeline(nats_url, ["weather"]) as suite:
        js = suite.bus.js
        await suite.send(summary_telegram(areas, issued=issued, sent=at(0)))
        assert (await suite.get("/v1/warnings"))["missing"] == []
        position, writes = await latest_position(js), (await js.stream_info(STATE_STREAM)).state
        await suite.send(summary_telegram(areas, issued=issued, sent=at(10)))
        assert await latest_position(js) == position
        assert (await js.stream_info(STATE_STREAM)).state.last_seq - writes.last_seq <= 47
    assert position.sequence > 1700


async def test_trimming_keeps_each_keys_last_change_and_old_positions_are_told(bus):
    keeper = Keeper(bus, warnings.VIEW)
    for minute, kinds in enumerate((["10"], ["03"], ["33"])):
        areas = {CHIYODA: kinds, "1310200": ["14"]}
        await fold(keeper, warning_telegram("VPWW53", areas, sent=at(minute)))
    before, latest = await announced(bus), await latest_position(bus.js)
    await Upkeep(bus, [keeper]).trim(datetime.now(UTC))
    left = await changes(bus)
    assert {change["key"]: change["state"] for change in left} == before["warnings"]
    assert len(left) == 2
    await check_resumable(bus.nats, latest)
    with pytest.raises(jmacore.PositionError, match="too old"):
        await check_resumable(bus.nats, ChangePosition(latest.store, 1))

    await fold(Keeper(bus, warnings.VIEW), rain(9))
    assert (await changes(bus, f"jma.change.warnings.13.{CHIYODA}"))[-1]["revision"] == 4


async def test_every_view_has_its_turn_and_an_outage_is_retried_before_a_fault_is_buried():
    done = []

    async def fail(error):
        raise error

    async def succeed():
        await asyncio.sleep(0)
        done.append(True)

    with pytest.raises(NatsTimeoutError):
        await gather_all([fail(KeyError()), fail(NatsTimeoutError()), succeed()])
    assert done == [True]
