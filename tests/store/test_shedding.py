"""What a stream sheds, in which order, and what the reserve costs."""

import asyncio
from datetime import UTC, datetime, timedelta

import pytest
from prometheus_client import REGISTRY

from jma_runtime.pipeline import dead_letters, messages
from jma_runtime.pipeline.lanes import ARCHIVER_LANE, DECODER_LANES, PROJECTOR_LANES
from jma_runtime.store.removing import trim_changes
from jma_runtime.store.reserve import NoRoomError
from jma_runtime.store.shedding import Shedder
from jma_runtime.store.streams import SEEN_STREAM
from jma_runtime.store.worth import Worth, worth_of
from jmacore.bus.stored import Stored
from jmacore.subjects import CHANGE_STREAM, DEAD_STREAM, EVENT_STREAM, RAW_STREAM
from tests.store.filling import fill_to, handle, held_in, put, share_used

TABLE, TEXT, WAVE = "jma.raw.VPFD51", "jma.raw.VPFG50", "jma.raw.VTSE41"


async def left_after_shedding(bus, stream, share):
    await fill_to(bus, stream, share)
    await Shedder(bus).make_room()
    return [sequence for sequence, _ in await held_in(bus, stream)]


@pytest.mark.parametrize(
    ("subject", "worth"),
    [
        ("jma.raw.VXSE43", Worth.WARNING),
        ("jma.raw.VXSE49", Worth.WARNING),
        ("jma.raw.VPWW55", Worth.WARNING),
        ("jma.raw.VXKO70", Worth.WARNING),
        ("jma.raw.VFVO56", Worth.WARNING),
        ("jma.raw.VPFT50", Worth.WARNING),
        ("jma.event.weather.tornado.130000", Worth.WARNING),
        ("jma.drill.raw.VTSE41", Worth.ROUTINE),
        ("jma.raw.VFVO53", Worth.ROUTINE),
        ("jma.raw.UNKNOWN", Worth.ROUTINE),
        ("jma.raw.VPWS50", Worth.BULKY),
        ("jma.event.forecast.daily.130000", Worth.BULKY),
    ],
)
def test_worth(subject, worth):
    assert worth_of(subject) == worth


async def test_bulky_types_go_first_and_the_retention_held_is_told(bus, caplog):
    await put(bus, WAVE, TEXT, hours_ago=30)
    await put(bus, *[TABLE] * 4, hours_ago=5)
    await put(bus, *[TABLE] * 4, hours_ago=2)
    await handle(bus, DECODER_LANES["tsunami"], 1)
    await handle(bus, DECODER_LANES["forecast"], 9)
    await handle(bus, ARCHIVER_LANE, 10)
    labels = {"stream": RAW_STREAM}
    before = REGISTRY.get_sample_value("jmabus_shed_messages_total", labels) or 0

    # From 46% to 30% is a little over a third of the ten.
    assert await left_after_shedding(bus, RAW_STREAM, 0.46) == [1, 2, 7, 8, 9, 10]

    assert REGISTRY.get_sample_value("jmabus_shed_messages_total", labels) == before + 4
    held = REGISTRY.get_sample_value("jmabus_retention_held_seconds", labels)
    assert 5 * 3600 <= held < 5.1 * 3600
    assert "JMA_RAW is near its limit" in caplog.text
    assert "the retention really held is 5:0" in caplog.text


@pytest.mark.parametrize(("decoded", "archived"), [(2, 10), (10, 2)])
async def test_a_telegram_stays_until_it_is_decoded_and_archived(bus, decoded, archived):
    await put(bus, *[TABLE] * 10)
    await handle(bus, DECODER_LANES["forecast"], decoded)
    await handle(bus, ARCHIVER_LANE, archived)
    assert await left_after_shedding(bus, RAW_STREAM, 0.9) == list(range(3, 11))


async def test_at_the_brim_a_warning_outweighs_the_archive_but_not_the_undecoded(bus, caplog):
    await put(bus, WAVE, *[TABLE] * 9)
    await handle(bus, DECODER_LANES["forecast"], 9)
    await handle(bus, ARCHIVER_LANE, 0)
    assert await left_after_shedding(bus, RAW_STREAM, 0.97) == [1, *range(3, 11)]
    assert "1 decoded telegrams will never be archived" in caplog.text


@pytest.mark.parametrize(("warnings", "share", "first"), [(2, 0.85, 1), (9, 0.85, 7), (2, 0.99, 3)])
async def test_recent_warnings_are_not_shed_for_a_stalled_lane(bus, warnings, share, first):
    """They keep 30% of the stream, until new warnings need the room."""
    await put(bus, *["jma.event.tsunami.warning.a"] * warnings)
    await put(bus, *["jma.event.forecast.daily.abc"] * (10 - warnings))
    await handle(bus, PROJECTOR_LANES["tsunami"], warnings)
    assert await left_after_shedding(bus, EVENT_STREAM, share) == list(range(first, 11))


async def test_an_event_stays_until_its_own_lane_has_it(bus):
    await put(bus, *["jma.event.forecast.daily.a", "jma.event.weather.likelihood.a"] * 4)
    await handle(bus, PROJECTOR_LANES["weather"], 3)
    assert await left_after_shedding(bus, EVENT_STREAM, 0.9) == [1, 3, 5, 7, 8]


async def test_a_keys_last_change_is_never_shed_or_trimmed(bus):
    await put(bus, *(f"jma.change.quakes.{key}" for key in "abacdefg"), hours_ago=2)
    assert await left_after_shedding(bus, CHANGE_STREAM, 0.99) == list(range(2, 9))

    await fill_to(bus, CHANGE_STREAM, 0.1)
    await put(bus, "jma.change.quakes.b", "jma.change.quakes.b")
    await trim_changes(bus, "quakes", datetime.now(UTC) - timedelta(hours=1))
    assert [sequence for sequence, _ in await held_in(bus, CHANGE_STREAM)] == list(range(3, 11))


async def test_the_oldest_ids_are_forgotten_first(bus):
    await put(bus, *(f"$KV.jma_seen.telegram.{number}" for number in range(10)))
    assert await left_after_shedding(bus, SEEN_STREAM, 0.8) == list(range(4, 11))


async def test_the_dead_letters_keep_a_reserve_and_a_full_stream_is_named(bus):
    async def bury(code, size):
        letter = Stored(f"jma.raw.{code}", size, {"Jma-Code": code}, b"x" * size)
        await dead_letters.bury(bus, "decoder", letter, "it is cut short")

    await put(bus, "jma.dead.decoder", size=100_000)
    await fill_to(bus, DEAD_STREAM, 0.91)
    with pytest.raises(NoRoomError, match=r"JMA_DEAD .* routine .*`jmabus dead list`"):
        await bury("VPFD51", 10)
    await bury("VTSE41", 10)
    with pytest.raises(NoRoomError, match=r"JMA_DEAD is full .* raise --store-gb"):
        await bury("VTSE41", 20_000)
    assert await share_used(bus, DEAD_STREAM) > 0.91


async def test_the_reserve_costs_no_request_for_each_telegram(bus, monkeypatch):
    monkeypatch.setattr("jma_runtime.store.reserve._LOOK_SECONDS", 3600)
    asked, stream_info = [], bus.js.stream_info

    async def counted(name):
        asked.append(name)
        return await stream_info(name)

    monkeypatch.setattr(bus.js, "stream_info", counted)
    await messages.publish(bus, WAVE, b"x", {})
    assert asked == []
    for _ in range(20):
        await messages.publish(bus, TABLE, b"x" * 10_000, {})
    await asyncio.sleep(0)
    assert len(asked) == len(set(asked))
