"""Shedding, and being told of it, under the chart's own users."""

import pytest

import jmacore
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.pipeline.lanes import ARCHIVER_LANE, DECODER_LANES, PROJECTOR_LANES
from jma_runtime.store.shedding import Shedder
from jma_runtime.store.streams import SEEN_STREAM
from jmacore.bus.connection import Address
from jmacore.subjects import CHANGE_STREAM, EVENT_STREAM, RAW_STREAM
from tests.deploy.local_chart import LocalChart
from tests.store.filling import fill_to, handle, held_in, put
from tests.support.waiting import PATIENCE

SUBJECTS = {
    EVENT_STREAM: "jma.event.forecast.daily.{}",
    RAW_STREAM: "jma.raw.VPFD51",
    CHANGE_STREAM: "jma.change.forecasts.a",
    SEEN_STREAM: "$KV.jma_seen.telegram.{}",
}


def bus_of(chart, user):
    return Bus(BusSettings(address=Address(**chart.login(user)), wait=PATIENCE))


@pytest.mark.slow
@pytest.mark.parametrize("replicas", [1, 3])
async def test_the_projector_may_shed_and_a_team_is_told(tmp_path, replicas):
    values = {"teams": {"sirens": {"consumers": ["alarm"]}}, "nats": {"replicas": replicas}}

    async def causes():
        async with (
            jmacore.connect(**chart.login("team-sirens"), wait=PATIENCE) as team,
            team.events("forecast", durable="alarm") as events,
        ):
            assert team.nats.refusal is None
            return [missed.cause for missed in events.missed]

    with LocalChart(tmp_path, values, {}) as chart:
        chart.start(*chart.servers, "gate")
        async with bus_of(chart, "admin") as admin, bus_of(chart, "projector-general") as projector:
            assert await causes() == []
            for subject in SUBJECTS.values():
                await put(admin, *(subject.format(number) for number in range(10)))
            for lane in (DECODER_LANES["forecast"], PROJECTOR_LANES["forecast"], ARCHIVER_LANE):
                await handle(admin, lane, 10)
            for stream in SUBJECTS:
                await fill_to(admin, stream, 0.85)

            await Shedder(projector).make_room()

            assert projector.nats.refusal is None
            for stream in SUBJECTS:
                assert 0 < len(await held_in(admin, stream)) < 10
            assert [await causes(), await causes()] == [["shed"], []]
