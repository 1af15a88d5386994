import os

import pytest
from opentelemetry.sdk.trace import TracerProvider
from opentelemetry.sdk.trace.export import SimpleSpanProcessor
from opentelemetry.sdk.trace.export.in_memory_span_exporter import InMemorySpanExporter

from jma_runtime.telemetry import tracing
from tests.sources.harness import open_bus
from tests.standins.dmdata import DmdataServer
from tests.standins.feeds import FeedServer
from tests.support.nats_server import LocalServer


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


@pytest.fixture
def jma():
    with FeedServer() as server:
        yield server


@pytest.fixture
def dmdata():
    with DmdataServer() as server:
        yield server


@pytest.fixture
def spans(monkeypatch):
    exporter, provider = InMemorySpanExporter(), TracerProvider(shutdown_on_exit=False)
    provider.add_span_processor(SimpleSpanProcessor(exporter))
    monkeypatch.setattr(tracing, "tracer", provider.get_tracer)
    return exporter.get_finished_spans


@pytest.fixture
def nats(tmp_path):
    """A server that the test may kill and start again."""
    with LocalServer(tmp_path / "nats") as server:
        yield server


@pytest.fixture
async def fragile_bus(nats):
    async with open_bus(nats.url) as bus:
        yield bus
