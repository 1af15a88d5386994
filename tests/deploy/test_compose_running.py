"""The compose file as processes, beside a collector that never answers. The tests go in order, from
a first telegram to a stop."""

import pytest
from prometheus_client.parser import text_string_to_metric_families

import jmacore
from jma_runtime.pipeline.lanes import LANES
from jma_runtime.pipeline.progress import read_progress
from tests.deploy.collector import Collector
from tests.deploy.local_compose import LocalCompose
from tests.deploy.traffic import now
from tests.support.seismic import quake_report, tsunami_warning
from tests.support.waiting import PATIENCE, until, wait_for


@pytest.fixture(scope="module")
def collector():
    with Collector(hanging=True) as started:
        yield started


@pytest.fixture(scope="module")
def compose(tmp_path_factory, collector):
    shell = {"JMABUS_PUSH_TOKEN": "a-push-token"}
    with LocalCompose(tmp_path_factory.mktemp("compose"), shell, collector.address) as compose:
        for name in compose.services:
            # Exports start at once, and are not given up while the tests last.
            compose[name].env |= {
                "OTEL_BSP_SCHEDULE_DELAY": "50",
                "OTEL_EXPORTER_OTLP_TIMEOUT": "900",
            }
        compose.start("nats", *(name for name in compose.services if name != "general-lanes"))
        yield compose


def test_a_lane_that_never_started_has_a_lag(compose):
    def lagging():
        families = text_string_to_metric_families(compose["api"].get("/metrics").text)
        [lag] = [family for family in families if family.name == "jmabus_consumer_lag_seconds"]
        return {sample.labels["consumer"] for sample in lag.samples if sample.value > 0}

    wait_for(lambda: "decoder-weather" in lagging())


def test_a_telegram_goes_from_push_to_the_api(compose):
    compose.start("general-lanes")
    compose.wait_for_outcomes(
        compose.push(tsunami_warning({"210": "warning"}, sent=now())), "archived"
    )
    wait_for(lambda: compose.coasts() == {"210": "warning"})


def test_telegrams_flow_while_the_collector_hangs(compose, collector):
    compose.push(quake_report(sent=now(), event_id="1"))
    hung = {"jmabus-receiver", "jmabus-archiver", "jmabus-decoder"}
    wait_for(lambda: {span.service for span in collector.spans} >= hung, "each export to hang")
    for number in range(2, 7):
        telegram_id = compose.push(quake_report(sent=now(), event_id=number))
        compose.wait_for_outcomes(telegram_id, "changed", "archived")
    assert telegram_id not in {span.attributes.get("jma.telegram.id") for span in collector.spans}


def test_logs_are_json_with_the_telegrams_trace_id(compose):
    telegram_id = compose.push(quake_report(sent="2099-01-01T00:00:00Z"))
    trace_id = compose.wait_for_outcomes(telegram_id, "future")["trace_id"]
    lines = {name: compose[name].log_lines() for name in compose.services}
    for line in (line for each in lines.values() for line in each):
        assert line.keys() >= {"time", "level", "logger", "message"}
    traced = {
        name for name in lines if any(line.get("trace_id") == trace_id for line in lines[name])
    }
    assert traced >= {"receiver", "urgent-lanes"}


def test_readyz_fails_while_nats_is_away_and_healthz_does_not(compose):
    compose["nats"].kill()
    for name in compose.services:
        wait_for(lambda name=name: compose[name].status_of("/readyz") == 503, name)
        assert compose[name].status_of("/healthz") == 200
    compose.start("nats")
    for name in compose.services:
        compose[name].wait_until_ready()
    compose.wait_for_outcomes(compose.push(quake_report(sent=now(), event_id="7")), "changed")


async def test_on_sigterm_each_service_finishes_its_message_and_exits_0(compose):
    async with jmacore.connect(compose["api"].env["JMABUS_NATS_URL"], wait=PATIENCE) as client:
        js = client.nats.jetstream()

        async def stored(stream):
            return (await js.stream_info(stream)).state.messages

        async def owed(stage):
            lanes = [lane for lane in LANES if lane.stage == stage and lane.domain != "other"]
            return sum([(await read_progress(js, lane)).backlog for lane in lanes])

        async def none_is_half_done():
            """Such a message would count twice: its result stored, and itself still owed."""
            archived = len(list((compose.folder / "archive").rglob("*.xml")))
            decoder = await stored("JMA_EVENTS") + await owed("decoder")
            return decoder == archived + await owed("archiver") == await stored("JMA_RAW")

        await until(none_is_half_done, "what the outage left to be finished")
        for number in range(100, 130):
            compose.push(quake_report(sent=now(), event_id=number))
        for name in compose.services:
            compose[name].process.terminate()
        statuses = {name: compose[name].process.wait(PATIENCE) for name in compose.services}
        assert statuses == dict.fromkeys(compose.services, 0)
        await until(none_is_half_done, "the last acknowledgements")
