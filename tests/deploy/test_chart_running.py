"""The rendered chart as processes, for what its containers do not show: how a team subscribes,
one trace across the services, and the metrics that the rules name."""

import asyncio
import contextlib
import re
import sys

import pytest
from opentelemetry.proto.trace.v1.trace_pb2 import Span
from prometheus_client.parser import text_string_to_metric_families

import jmacore
from tests.deploy.collector import Collector
from tests.deploy.local_chart import LocalChart
from tests.deploy.monitoring import selectors
from tests.deploy.traffic import now
from tests.standins.server import Server, answer
from tests.support.seismic import EVENT_ID, quake_report, tsunami_warning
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


@pytest.fixture(scope="module")
def collector():
    with Collector() as started:
        yield started


@pytest.fixture(scope="module")
def endpoint():
    with Server() as server:
        server.broken |= {"/failing": answer(503), "/gone": answer(410)}
        yield server


@pytest.fixture(scope="module")
def chart(tmp_path_factory, collector, endpoint):
    values = {
        "nats": {"replicas": 1},
        "teams": {"sirens": {"consumers": ["alarm", "board", "view"]}},
        "notifier": {"enabled": True, "existingSecret": "webhooks"},
        # Push alone has no series of a source's errors.
        "sources": {"folder": {"existingClaim": "inbox"}},
        "receiver": {"replicas": 1},
        "tracing": {"endpoint": f"http://{collector.address}"},
        "common": {"env": {"OTEL_BSP_SCHEDULE_DELAY": 100}},
    }
    # One webhook fails and the other is gone, so that each metric has a series.
    webhooks = "".join(
        f'[[webhook]]\nname = "{name}"\nurl = "{endpoint.origin}/{name}"\nformat = "slack"\n'
        for name in ("failing", "gone")
    )
    secrets = {"webhooks": {"webhooks.toml": webhooks}}
    with LocalChart(tmp_path_factory.mktemp("chart"), values, secrets) as chart:
        chart.start(*chart.servers, *chart.services)
        yield chart
        assert chart.new_violations() == []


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
