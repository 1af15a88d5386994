"""HTTP, SSE and the library on a real bus."""

import asyncio
import contextlib
import random
from datetime import UTC, datetime, timedelta

import pytest
from msgspec.structs import replace

from jma_api import sse
from jma_api.alerts import live
from jma_api.routes import alerts as routes
from jma_api.service import Api, ApiSettings
from jma_projector.service import Projector
from jma_receiver.sources.replay import Replay
from jmacore import headers
from jmacore.bus.tasks import cancel_all
from jmacore.places import PLACES
from jmacore.subjects import CHANGE_STREAM
from tests.alerts.served import Tally, as_json, events_of, query_of
from tests.support import api, seismic
from tests.support import hazard_telegrams as hazards
from tests.support.hazard_telegrams import at
from tests.support.pipeline import hosted, pipeline
from tests.support.waiting import until
from tests.support.warnings import warning_telegram

CHIYODA, ODAWARA, MIYAKO = "1310100", "1420600", "0320200"
QUESTIONS = [
    {},
    {"places": ["宮古市"]},
    {"places": [CHIYODA, ODAWARA, MIYAKO], "min_severity": "warning"},
    {"places": [MIYAKO], "prefectures": ["Kanagawa"], "reach": "named"},
    {"places": [ODAWARA, "秋田市"], "hazards": ["landslide", "flood"]},
]


def rain(minute, *kinds):
    return warning_telegram("VPWW55", {CHIYODA: list(kinds)}, sent=at(minute))


def tomorrow():
    """It moves the clock on, and changes no view."""
    return hazards.nankai("200", 0, code="VYSE52").replace(b"2026-07-01", b"2026-07-03")


def day_of_dangers(chance, minutes):
    pick = chance.choice
    for minute in range(minutes):
        sent, shaking = at(minute * 7), {"210": pick(["3", "4", "6-"]), "350": pick(["3", "5+"])}
        quake = {"sent": sent, "event_id": f"202607011200{minute // 8:02}"}
        yield pick(
            [
                rain(minute * 7, *pick([[], ["10"], ["03"], ["43"], ["33"]])),
                warning_telegram("VPWW56", {ODAWARA: pick([[], ["29"], ["49"]])}, sent=sent),
                hazards.landslide({ODAWARA: pick(["発表", "解除"])}, minute * 7),
                hazards.flood(pick(["10", "30", "40", None]), minute * 7),
                hazards.tornado(pick(["130010", "130020"]), minute * 7),
                hazards.nankai(pick(["111", "120", "190"]), minute * 7),
                seismic.tsunami_warning({"210": pick(["advisory", "warning", "none"])}, sent=sent),
                seismic.cancel("VTSE41", sent=sent),
                seismic.quake_flash(shaking, **quake),
                seismic.early_warning(shaking, warned=pick([(), ("210",)]), **quake),
            ]
        )


@contextlib.asynccontextmanager
async def following():
    """Starts followers, and lets one's failure end any wait."""
    tasks = []

    async def wait(condition, what="the followers"):
        def met():
            assert not [task.result() for task in tasks if task.done()], "a follower has stopped"
            return condition()

        return await until(met, what)

    try:
        yield (lambda job: tasks.append(asyncio.create_task(job))), wait
    finally:
        await cancel_all(tasks)


@pytest.mark.parametrize("seed", [1, *(pytest.param(n, marks=pytest.mark.slow) for n in (2, 3))])
async def test_every_way_gives_one_list_and_the_changes_add_up_to_it(nats_url, seed):
    chance = random.Random(seed)
    telegrams = list(day_of_dangers(chance, 48))
    for index in chance.sample(range(len(telegrams) - 3), 8):
        telegrams[index], telegrams[index + 3] = telegrams[index + 3], telegrams[index]
    batches = [telegrams[start : start + 12] for start in range(0, len(telegrams), 12)]
    tallies, earlier = [], {}
    async with pipeline(nats_url) as suite, following() as (start, wait):
        for batch in [*batches, [tomorrow()]]:
            filters = chance.choice(QUESTIONS)
            tallies += [Tally(**filters), Tally(**filters)]
            start(tallies[-2].over_sse(suite))
            start(tallies[-1].over_nats(nats_url))
            await suite.send(*batch)
            for number, filters in enumerate(QUESTIONS):
                answer = await suite.get("/v1/alerts", **query_of(filters))
                posted = (await suite.http.post("/v1/alerts", json=filters)).json()
                assert posted["data"] == answer["data"]
                if number in earlier:
                    tallies.append(Tally(**filters))
                    start(tallies[-1].over_sse(suite, earlier[number]))
                earlier[number] = answer
                for tally in (each for each in tallies if each.filters == filters):
                    await wait(lambda t=tally, a=answer: t.agrees_with(a["data"]), tally.filters)
                    if watch := getattr(tally, "watch", None):
                        assert as_json(watch.alerts) == answer["data"]
    actions = {change["action"] for tally in tallies for change in tally.changes}
    assert actions >= {"issued", "updated", "lifted", "expired"}
    assert all(tally.snapshots <= 1 for tally in tallies)


async def test_a_new_replica_resumes_each_step_and_an_ending_that_no_message_told(nats_url):
    async with pipeline(nats_url) as suite, following() as (start, wait):
        await suite.send(rain(0, "10"), seismic.quake_flash({"350": "4"}, sent=at(1)))
        answer = await suite.get("/v1/alerts", place=CHIYODA)
        await suite.send(rain(2, "43"), rain(3, "43:解除"))
        steps = [("raised", "danger"), ("lifted", "danger")]
        async with hosted(nats_url, lambda bus: [Api(bus, ApiSettings())]) as other:
            resumed = Tally(places=[CHIYODA])
            async with following() as (start_there, wait_there):
                start_there(resumed.over_sse(other, answer))
                await wait_there(lambda: resumed.story == steps and resumed.statuses)

        await suite.send(tomorrow())
        late = Tally(places=[CHIYODA])
        start(late.over_sse(suite, answer))
        await wait(lambda: late.story == [*steps, ("expired", "advisory")])

        # With the town's earlier state trimmed away, the whole list is sent in place of steps.
        first = int(answer["position"].rpartition(".")[2]) + 1
        await suite.bus.js.purge_stream(CHANGE_STREAM, first, f"jma.change.warnings.13.{CHIYODA}")
        trimmed = Tally(places=[CHIYODA])
        start(trimmed.over_sse(suite, answer))
        await wait(lambda: trimmed.snapshots == 1)
        assert trimmed.held == {}
        refused = await suite.http.get("/v1/alerts/changes", params={"after": "elsewhere.1"})
        assert refused.status_code == 410


@pytest.mark.slow
async def test_an_alert_expires_by_the_wall_clock_with_no_message(nats_url):
    async with pipeline(nats_url, ["quake"], clock="wall") as suite, following() as (start, wait):
        tallies = [Tally(places=[MIYAKO], hazards=["quake"]) for _ in range(2)]
        start(tallies[0].over_sse(suite))
        start(tallies[1].over_nats(nats_url))
        await wait(lambda: all(each.held is not None for each in tallies))
        shook = datetime.now(UTC) - timedelta(hours=24) + timedelta(seconds=10)
        stamp = shook.isoformat(timespec="seconds")
        await suite.send(seismic.quake_flash({"210": "5+"}, sent=stamp, reported=stamp))
        story = [("issued", "warning"), ("expired", "warning")]
        await wait(lambda: all(each.story == story for each in tallies))
        assert (await suite.get("/v1/alerts"))["data"] == []
        assert len((await suite.get("/v1/quakes"))["data"]) == 1
    cause, no_cause = tallies[1].deliveries
    assert cause.headers[headers.CODE] == "VXSE51"
    assert no_cause is None


async def test_doubt_is_told_when_it_changes_and_only_of_what_is_asked(nats_url):
    asked = {"places": [MIYAKO], "hazards": ["tsunami"]}
    async with pipeline(nats_url) as suite, following() as (start, wait):
        tallies = [Tally(**asked), Tally(**asked)]
        start(tallies[0].over_sse(suite))
        start(tallies[1].over_nats(nats_url))
        await wait(lambda: all(each.statuses for each in tallies))
        assert [each.statuses[0] for each in tallies] == [(True, ["view:tsunami"])] * 2
        replay = Replay(suite.bus, quiet_seconds=600)
        async with replay.playing():
            await replay.send(seismic.tsunami_warning({"210": "warning"}, sent=at(0)), "a.xml")
            await replay.send(rain(1, "03"), "b.xml")
            await replay.wait()
            await wait(lambda: all(each.statuses[-1] == (False, []) for each in tallies))
            here = await suite.get("/v1/alerts", place=CHIYODA, hazard="rain")
            there = await suite.get("/v1/alerts", place=MIYAKO, hazard="rain")
    assert not {"phenomenon:rain", "phenomenon:wind", "view:eew"} & set(here["missing"])
    assert {"phenomenon:rain", "prefecture:03"} <= set(there["missing"])


async def test_the_library_is_stale_once_the_bus_falls_silent(nats_url):
    tally = Tally(places=[MIYAKO], hazards=["tsunami"])
    async with following() as (start, wait):
        async with hosted(nats_url, lambda bus: [Projector(bus, ["quake"])]):
            start(tally.over_nats(nats_url))
            await wait(lambda: tally.statuses)
        assert (tally.watch.alerts, tally.watch.stale) == ([], True)


async def test_long_lists_work_and_what_cannot_be_right_is_refused(nats_url):
    towns = list(PLACES)[:1000]
    async with pipeline(nats_url, ["tsunami"]) as suite:
        await suite.send(seismic.tsunami_warning({"210": "warning"}))
        for body in ({"json": {"places": towns}}, {"data": {"place": towns}}):
            (alert,) = (await suite.http.post("/v1/alerts", **body)).json()["data"]
            assert MIYAKO in [place["code"] for place in alert["places"]]

        too_many = await suite.http.post("/v1/alerts", json={"places": towns * 2 + [MIYAKO]})
        assert (too_many.status_code, "2,000" in too_many.json()["detail"]) == (422, True)
        assert (await suite.http.post("/v1/alerts", content=b" " * 2**20)).status_code == 413
        for body in (b"", b"[]", b'{"plase": ["x"]}', b'{"places": [1]}', b"\xff=\xff"):
            assert (await suite.http.post("/v1/alerts", content=body)).status_code == 422
        for path in ("/v1/alerts", "/v1/alerts/changes"):
            for query, status, word in (
                ({"places": MIYAKO}, 400, "places"),
                ({"place": "府中市"}, 422, "広島県"),
                ({"place": ""}, 422, ""),
                ({"place": "139.76,35.68"}, 422, "longitude"),
                ({"hazard": "rian"}, 422, "rain"),
                ({"min_severity": "high"}, 422, "danger"),
            ):
                refused = await suite.http.get(path, params=query)
                assert (refused.status_code, word in refused.json()["detail"]) == (status, True)


async def test_a_client_that_falls_far_behind_is_dropped(nats_url, monkeypatch):
    monkeypatch.setattr(live, "_BACKLOG_BYTES", 10)
    dropped = sse.DROPPED.collect()[0].samples[0].value
    async with pipeline(nats_url, ["weather"]) as suite:
        tally = Tally(places=[CHIYODA])
        task = asyncio.create_task(tally.over_sse(suite))
        await until(lambda: tally.snapshots)
        await suite.send(rain(0, "03"))
        await until(task.done)
        task.result()
    assert (tally.changes, sse.DROPPED.collect()[0].samples[0].value) == ([], dropped + 1)


async def test_the_stream_stays_open_while_the_replica_loads(nats_url):
    async with pipeline(nats_url, ["weather"]) as suite:
        await suite.send(rain(0, "03"))
        feed = suite.services[-1]._feed
        feed.loaded = False
        assert (await suite.http.get("/v1/alerts")).status_code == 503
        async with suite.http.stream("GET", "/v1/alerts/changes") as response:
            assert response.status_code == 200
            feed.loaded = True
            name, _, data = await anext(events_of(response))
    assert (name, [alert["severity"] for alert in data["alerts"]]) == ("snapshot", ["warning"])


def test_with_no_source_of_early_warnings_the_list_is_fresh_and_says_what_it_lacks(monkeypatch):
    in_step = api.Holdings.evidence

    def without_eew(holdings):
        evidence = in_step(holdings)
        evidence.accounts["eew"] = replace(
            evidence.accounts["eew"], has_source=False, as_of=None, covered_since=None
        )
        return evidence

    monkeypatch.setattr(api.Holdings, "evidence", without_eew)
    http = api.client([routes.router], [], [], at(0), covered=timedelta(days=8))
    answer = http.get("/v1/alerts", params={"place": MIYAKO, "hazard": "tsunami,eew"}).json()
    assert (answer["stale"], answer["missing"]) == (False, ["view:eew"])
    assert http.get("/v1/alerts", params={"hazard": "eew"}).json()["stale"]
    sure = http.get("/v1/alerts", params={"place": MIYAKO, "hazard": "tsunami"}).json()
    assert (sure["data"], sure["stale"], sure["missing"]) == ([], False, [])
