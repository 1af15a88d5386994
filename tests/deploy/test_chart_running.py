"""The rendered chart as processes: three NATS servers with TLS, every service, and a team."""

import asyncio
import contextlib
import re
import sys
from datetime import UTC, datetime

import pytest
from opentelemetry.proto.trace.v1.trace_pb2 import Span
from prometheus_client.parser import text_string_to_metric_families

import jmacore
from jma_runtime.store.streams import Limits, stream_configs
from tests.deploy.collector import Collector
from tests.deploy.local_chart import TLS_VALUES, LocalChart, assert_kept_out, tls_secret
from tests.deploy.monitoring import selectors
from tests.support.seismic import EVENT_ID, quake_report, tsunami_warning
from tests.support.telegrams import telegram
from tests.support.waiting import PATIENCE, wait_for

pytestmark = pytest.mark.slow

SUBSCRIBER = """
import asyncio
from opentelemetry import trace
from opentelemetry.exporter.otlp.proto.http.trace_exporter import OTLPSpanExporter
from opentelemetry.sdk.trace import TracerProvider
from opentelemetry.sdk.trace.export import SimpleSpanProcessor
import jmacore

provider = TracerProvider()
provider.add_span_processor(SimpleSpanProcessor(OTLPSpanExporter()))
trace.set_tracer_provider(provider)

async def main():
    async with jmacore.connect() as bus, bus.changes("tsunami", name="board") as changes:
        print("listening", flush=True)
        async for change in changes:
            with trace.get_tracer("sirens").start_as_current_span("sound the siren"):
                pass

asyncio.run(main())
"""


def now():
    return datetime.now(UTC).isoformat(timespec="seconds")


@pytest.fixture(scope="module")
def collector():
    with Collector() as started:
        yield started


@pytest.fixture(scope="module")
def chart(tmp_path_factory, collector):
    values = {
        "nats": {"tls": TLS_VALUES},
        "teams": {"sirens": {"consumers": ["alarm", "board", "view"]}},
        "sources": {"folder": {"existingClaim": "inbox"}},
        "receiver": {"replicas": 1},
        "tracing": {"endpoint": f"http://{collector.address}"},
        "common": {"env": {"OTEL_BSP_SCHEDULE_DELAY": 100}},
    }
    with LocalChart(tmp_path_factory.mktemp("chart"), values, {"nats-tls": tls_secret()}) as chart:
        chart.start(*chart.servers, *chart.services)
        yield chart
        for name in (*chart.servers, *chart.services):
            assert "violation" not in chart[name].log.read_text().lower(), name


def test_a_telegram_goes_from_push_to_the_api_and_the_archive(chart):
    xml = tsunami_warning({"210": "major-warning"}, sent=now(), event_id="20240701000001")
    telegram_id = chart.push(xml)
    chart.wait_for_outcomes(telegram_id, "received", "decoded", "changed", "archived")
    wait_for(lambda: chart.coasts().get("210") == "major-warning")
    [archived] = (chart.folder / "jmabus-archive").rglob(f"*{telegram_id}.xml")
    assert archived.read_bytes().strip() == xml.strip()
    assert "jma.change.tsunami.210" in chart["api"].run("jmabus", "trace", telegram_id[:8])


def test_each_user_may_do_its_rarer_work(chart):
    """Duplicates, and the lane that fetches its own messages. The fixture looks for refusals."""
    unknown = telegram("VXXX99", title="未知の電文", sent=now())
    chart.push(unknown)
    chart.wait_for_outcomes(chart.push(unknown), "duplicate", "decoded", "no-view")


def test_the_helm_test_passes_and_sends_nothing_real(chart):
    assert "decoder decoded" in chart["test"].run()
    [sent] = chart["api"].get("/v1/telegrams?code=VZSE40").json()["data"]
    assert sent["subject"] == "jma.drill.raw.VZSE40"


def test_the_admin_container_rebuilds_from_the_archive(chart):
    chart.wait_for_outcomes(chart.push(quake_report(sent=now())), "changed", "archived")
    archive = chart["admin"].env["JMABUS_ARCHIVE"]
    assert '"quakes":0' in chart["admin"].run("jmabus", "rebuild", "--archive", archive)


async def test_every_stream_has_three_replicas(chart):
    async with jmacore.connect(**chart.login("admin"), wait=PATIENCE) as admin:
        streams = await admin.nats.jetstream().streams_info()
    assert {each.config.name: each.config.num_replicas for each in streams} == {
        config.name: 3 for config in stream_configs(Limits())
    }
    settings = chart["nats-0"].get("/varz").json()
    assert settings["jetstream"]["config"]["sync_always"]
    assert settings["tls_required"]
    assert settings["cluster"]["tls_required"]


async def test_a_client_that_does_not_trust_the_certificate_stays_out(chart):
    await assert_kept_out(chart.login("api") | {"ca_file": None}, "CERTIFICATE_VERIFY_FAILED")


async def test_a_team_has_events_changes_and_follow(chart):
    async with (
        asyncio.timeout(PATIENCE),
        jmacore.connect(**chart.login("team-sirens"), wait=PATIENCE) as bus,
        bus.events("tsunami", durable="alarm") as events,
        bus.changes("tsunami", keys="220", name="board") as changes,
    ):
        follower = aiter(bus.follow("tsunami", keys="220", name="view"))
        snapshot = await anext(follower)
        assert snapshot.entries == {}
        xml = tsunami_warning({"220": "warning"}, sent=now(), event_id="20240701000002")
        telegram_id = chart.push(xml)
        assert (await anext(aiter(events))).telegram.id == telegram_id
        assert (await anext(aiter(changes))).key == "220"
        assert (await anext(follower)).key == "220"
        await changes.close()
        resumed = bus.changes("tsunami", keys="220", after=snapshot.position, name="board")
        assert (await anext(aiter(resumed))).revision == 1


def test_one_trace_joins_the_processes_and_a_subscriber(chart, collector):
    env = chart.env_of("team-sirens") | {
        "OTEL_SERVICE_NAME": "sirens",
        "OTEL_EXPORTER_OTLP_ENDPOINT": f"http://{collector.address}",
    }
    subscriber = chart.add("subscriber", [sys.executable, "-c", SUBSCRIBER], env)
    subscriber.start()
    wait_for(lambda: "listening" in subscriber.log.read_text(), "the subscriber")
    telegram_id = chart.push(tsunami_warning({"250": "advisory"}, sent=now()))
    trace_id = chart.wait_for_outcomes(telegram_id, "changed")["trace_id"]

    def whole_trace():
        spans = {span.id: span for span in list(collector.spans) if span.trace_id == trace_id}
        connected = all(span.parent in spans for span in spans.values() if span.parent)
        services = {span.service for span in spans.values()}
        return connected and services >= {"sirens", "jmabus-archiver"} and spans

    spans = wait_for(whole_trace, "one connected trace")
    subscriber.kill()
    path = [next(span for span in spans.values() if span.name == "sound the siren")]
    while path[0].parent:
        path.insert(0, spans[path[0].parent])
    assert [(span.service, span.name, span.kind) for span in path] == [
        ("jmabus-receiver", "receive push", Span.SPAN_KIND_INTERNAL),
        ("jmabus-receiver", "send jma.raw.>", Span.SPAN_KIND_PRODUCER),
        ("jmabus-decoder", "process jma.raw.>", Span.SPAN_KIND_CONSUMER),
        ("jmabus-decoder", "send jma.event.>", Span.SPAN_KIND_PRODUCER),
        ("jmabus-projector", "process jma.event.>", Span.SPAN_KIND_CONSUMER),
        ("jmabus-projector", "send jma.change.>", Span.SPAN_KIND_PRODUCER),
        ("sirens", "process jma.change.>", Span.SPAN_KIND_CONSUMER),
        ("sirens", "sound the siren", Span.SPAN_KIND_INTERNAL),
    ]
    carried = {
        "jma.telegram.id": telegram_id,
        "jma.telegram.code": "VTSE41",
        "jma.event.id": EVENT_ID,
    }
    for span in path[:-1]:
        assert span.attributes.items() >= carried.items(), span.name
    assert {span.attributes["messaging.system"] for span in path[1:-1]} == {"nats"}


def test_every_metric_of_a_rule_or_panel_is_served(chart):
    unreadable = re.sub(
        rb"\+38\.1\+142\.9[^<]*", b"nowhere", quake_report(sent=now(), event_id="1")
    )
    chart.wait_for_outcomes(chart.push(unreadable), "changed")

    def unserved():
        served = [
            (sample.name, set(sample.labels))
            for name in chart.services
            for family in text_string_to_metric_families(chart[name].get("/metrics").text)
            for sample in family.samples
        ]
        return {
            metric
            for metric, labels in selectors()
            if not any(name == metric and has >= labels for name, has in served)
        }

    with contextlib.suppress(AssertionError):
        wait_for(lambda: unserved() == {"up"})
    assert unserved() == {"up"}, "Prometheus itself makes `up`"
