"""What an upgrade asks of the chart's users and of NATS's stop hook."""

import pytest

import jmacore
from tests.deploy.local_chart import LocalChart
from tests.support.waiting import PATIENCE, wait_for

pytestmark = pytest.mark.slow


@pytest.fixture
def chart(tmp_path):
    with LocalChart(tmp_path, {"nats": {"replicas": 1}}) as chart:
        chart.start(*chart.servers)
        yield chart


async def test_only_a_projector_applies_new_limits(chart):
    chart.start("archiver")
    chart["archiver"].kill()
    for name in ("archiver", "projector-urgent"):
        chart[name].env["JMABUS_RETENTION_DAYS"] = "14"
    chart["archiver"].start()
    assert chart["archiver"].process.wait(PATIENCE) == 1
    chart.start("projector-urgent")
    chart.start("archiver")
    async with jmacore.connect(**chart.login("admin"), wait=PATIENCE) as admin:
        assert (await admin.nats.jetstream().stream_info("JMA_RAW")).config.max_age == 14 * 86_400


def test_the_stop_hook_puts_nats_in_lame_duck_mode(chart):
    chart["nats-0"].run(*chart.stop_hooks["nats-0"])
    wait_for(lambda: "lame duck mode" in chart["nats-0"].log.read_text())
    assert chart["nats-0"].process.wait(PATIENCE) == 0
