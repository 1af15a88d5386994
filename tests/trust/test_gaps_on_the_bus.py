"""Whatever a stage leaves out shows as a doubt, for its own places, until it is made up for."""

import gzip
from datetime import UTC, datetime, timedelta

import pytest
from lxml import etree

from jma_receiver.intake import Arrival, Intake
from jma_runtime.store.bucket import Bucket
from jma_runtime.store.streams import STATE_BUCKET
from jma_runtime.trust.recording import record_missed_period
from jmacore.subjects import DEAD_STREAM
from tests.reliability.in_process import command, lines
from tests.support import seismic
from tests.support.pipeline import pipeline
from tests.support.waiting import until
from tests.support.warnings import summary_telegram, warning_telegram

DOMAINS = ("weather", "tsunami", "quake")
CHIYODA, CHUO, NARA = "1310100", "1310200", "2920200"


def at(minute):
    return f"2024-07-01T03:{minute:02}:00Z"


def tsunami(minute, **coasts):
    return seismic.tsunami_warning({k[1:]: v for k, v in coasts.items()}, sent=at(minute))


def rain(minute, town, *kinds):
    return warning_telegram("VPWW55", {town: list(kinds)}, sent=at(minute))


def garbled(xml):
    return xml.replace(b"<Code>03</Code><Status>", b"<Code>?</Code><Status>")


@pytest.fixture
async def suite(nats_url):
    async with pipeline(nats_url, DOMAINS) as running:
        yield running


async def doubts(suite, path):
    """What gaps add to `missing`."""
    kinds = ("dead-letter", "telegram", "ledger", "missed", "unchecked")
    return [name for name in (await suite.get(path))["missing"] if name.startswith(kinds)]


async def give_up(suite, data, name):
    await Intake(suite.bus).give_up(Arrival(data, "folder", name), "it is cut short")
    await suite.settle()


async def classes(suite):
    coasts = (await suite.get("/v1/tsunami"))["data"]["coasts"]
    return {coast["code"]: coast["class"] for coast in coasts}


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"<?xml", "20240701030500_0_VTSE41_010000.xml"),
        (tsunami(5, c210="warning")[:700], "incoming.xml"),
        (gzip.compress(tsunami(5, c210="warning"))[:-200], "incoming.xml.gz"),
        (b"VTSE41 RJTD 010305\n<?xml", "incoming"),
    ],
    ids=["by name", "by its title", "gzipped", "by its heading"],
)
async def test_a_file_cut_short_is_a_gap_in_the_views_of_its_code(suite, data, name):
    await suite.send(tsunami(0, c210="advisory"))
    await give_up(suite, data, name)
    assert (await suite.get("/v1/tsunami"))["missing"] == ["dead-letter:1"]
    assert await doubts(suite, "/v1/quakes") == []


async def test_a_file_that_gives_no_code_is_a_gap_everywhere_until_it_is_dropped(suite):
    await give_up(suite, b"<?xml", "incoming.xml")
    for path in ("/v1/tsunami", "/v1/warnings", "/v1/volcanoes", "/v1/map", f"/v1/areas/{NARA}"):
        assert await doubts(suite, path) == ["dead-letter:1"], path
    index = etree.fromstring((await suite.http.get("/v1/cap")).content)
    assert "dead-letter:1" in index.xpath("*[@scheme='urn:jmabus:missing']/@term")
    assert (
        'jmabus_gaps_open{cause="unreadable-file",view="tsunami"} 1.0'
        in (await suite.http.get("/metrics")).text
    )
    await suite.bus.js.delete_msg(DEAD_STREAM, 1)
    await suite.settle()
    assert (await suite.get("/v1/status"))["gaps"] == []


async def test_a_dead_letter_s_doubt_ends_with_a_newer_telegram_and_not_an_older(suite):
    await give_up(suite, tsunami(5, c210="warning")[:-200], "incoming.xml")
    await suite.send(tsunami(4, c210="advisory"))
    assert await doubts(suite, "/v1/tsunami") == ["dead-letter:1"]
    await suite.send(tsunami(6, c210="warning"))
    assert await doubts(suite, "/v1/tsunami") == []


async def test_a_drill_that_is_cut_short_opens_no_gap(suite):
    drill = seismic.tsunami_warning({"210": "warning"}, status="訓練")
    await give_up(suite, drill[:-200], "x_VTSE41_y.xml")
    assert (await suite.get("/v1/status"))["gaps"] == []


@pytest.mark.parametrize("mend_first", [False, True], ids=["in order", "late"])
async def test_damage_is_a_doubt_for_its_places_until_their_series_speaks_again(suite, mend_first):
    await suite.send(summary_telegram(sent=at(0)))
    if mend_first:
        await suite.send(rain(30, CHIYODA, "03"))
    (receipt,) = await suite.send(garbled(rain(20, CHIYODA, "03")))
    if not mend_first:
        wind = warning_telegram("VPWW58", {CHIYODA: ["05"]}, sent=at(25))
        await suite.send(wind, rain(25, NARA, "03"))
        assert await doubts(suite, f"/v1/warnings/{CHUO}") == [f"telegram:{receipt.telegram.id}"]
        assert (await suite.get(f"/v1/warnings/{NARA}"))["missing"] == []
        (gap,) = (await suite.get("/v1/status"))["gaps"]
        assert (gap["cause"], gap["code"]) == ("damaged", "VPWW55")
        assert (gap["touches"][0]["places"], gap["touches"][0]["hazards"]) == (["130000"], ["rain"])
        assert "newer whole telegram" in gap["closed_by"]
        await suite.send(rain(30, CHIYODA, "03"))
    assert await doubts(suite, "/v1/warnings") == []


async def test_a_telegram_whose_status_is_unreadable_reaches_no_view_and_is_a_doubt(suite):
    (receipt,) = await suite.send(seismic.tsunami_warning({"210": "warning"}, status="通"))
    assert await classes(suite) == {}
    assert await doubts(suite, "/v1/tsunami") == [f"telegram:{receipt.telegram.id}"]


async def test_a_telegram_dated_ahead_is_a_doubt_and_is_folded_when_its_time_comes(
    nats_url, monkeypatch
):
    sent = (datetime.now(UTC) + timedelta(minutes=65)).isoformat(timespec="seconds")
    async with pipeline(nats_url, ["tsunami"], clock="wall") as suite:
        (receipt,) = await suite.send(seismic.tsunami_warning({"210": "warning"}, sent=sent))
        assert await classes(suite) == {}
        assert await doubts(suite, "/v1/tsunami") == [f"telegram:{receipt.telegram.id}"]
    # As if ten minutes had passed, and the services had been restarted meanwhile.
    monkeypatch.setattr("jma_projector.doubts.deferring.MAX_LEAD", timedelta(minutes=70))
    async with pipeline(nats_url, ["tsunami"], clock="wall") as suite:
        assert await until(lambda: classes(suite), "it to be folded") == {"210": "warning"}
        await suite.settle()
        assert await doubts(suite, "/v1/tsunami") == []


async def test_a_projector_forgets_its_cached_ledger_when_a_rebuild_replaces_it(suite, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/first.xml").write_bytes(tsunami(0, c210="advisory"))
    await suite.send(tsunami(0, c210="advisory"), tsunami(30, c210="forecast"))
    await suite.bus.js.purge_stream("JMA_RAW")
    await command(suite.nats_url, "rebuild", "--archive", tmp_path / "in", "--replace")
    await suite.send(tsunami(20, c210="major-warning"))
    assert await classes(suite) == {"210": "major-warning"}


@pytest.mark.parametrize("marker", [False, True], ids=["purged", "deleted"])
async def test_a_lost_ledger_lifts_nothing_and_is_a_gap_until_it_is_rebuilt(suite, marker):
    wind = warning_telegram("VPWW58", {CHIYODA: ["05"]}, sent=at(1))
    await suite.send(wind, rain(1, NARA), tsunami(1, c210="warning"))
    state = Bucket(suite.bus.js, STATE_BUCKET)
    for key in ("warnings.13", "tsunami.japan"):
        if marker:
            await state.put(key, b"", headers={"KV-Operation": "DEL"})
        else:
            await state.drop(key, (await state.get(key)).sequence)
    other = seismic.tsunami_warning({"300": "advisory"}, sent=at(2), event_id="20240701120200")
    await suite.send(rain(2, CHIYODA, "03"), other)

    async def in_force():
        answer = await suite.get(f"/v1/warnings/{CHIYODA}")
        return {kind["code"] for kind in answer["data"]["warnings"]}, await classes(suite)

    expected = ({"03", "05"}, {"210": "warning", "300": "advisory"})
    assert await in_force() == expected
    assert await doubts(suite, f"/v1/warnings/{CHIYODA}") == ["ledger:warnings.13"]
    assert await doubts(suite, f"/v1/warnings/{NARA}") == []
    assert await doubts(suite, "/v1/tsunami") == ["ledger:tsunami.japan"]
    await command(suite.nats_url, "rebuild")
    assert await in_force() == expected
    assert (await suite.get("/v1/status"))["gaps"] == []


async def test_a_missed_period_is_listed_and_can_be_dropped(suite):
    end = datetime.now(UTC)
    await record_missed_period(
        suite.bus, "feeds", ["volcano"], end - timedelta(days=1), end, "away"
    )
    assert await doubts(suite, "/v1/volcanoes") == ["missed:feeds.volcano"]
    (gap,) = lines(await command(suite.nats_url, "gaps"))
    assert (gap["id"], gap["cause"]) == ("missed:feeds.volcano", "missed-period")
    await command(suite.nats_url, "gaps", "--drop", "missed:nothing", status=1)
    await command(suite.nats_url, "gaps", "--drop", gap["id"])
    await suite.settle()
    assert await doubts(suite, "/v1/volcanoes") == []
