"""OpenTelemetry, set up from the standard OTEL_* variables."""

import os
import secrets
import threading
from functools import cache
from importlib.metadata import version

from opentelemetry import trace
from opentelemetry.sdk.resources import Resource
from opentelemetry.sdk.trace import TracerProvider
from opentelemetry.sdk.trace.export import BatchSpanProcessor

from jma_runtime.telemetry.ids import IdTracer

_LAST_EXPORT_SECONDS = 2
_SDK_SETTINGS = ("OTEL_SDK_DISABLED", "OTEL_TRACES_SAMPLER")
"""They bear on `traceparent`, even when nothing is exported."""


@cache
def tracer(stage: str) -> trace.Tracer:
    """One for each stage, so that stages that share a process still show as services."""
    if not _exporting() and not any(map(os.environ.get, _SDK_SETTINGS)):
        return IdTracer()
    name = os.environ.get("OTEL_SERVICE_NAME") or f"jmabus-{stage}"
    resource = Resource.create({"service.name": name, "service.version": version("jmabus")})
    provider = TracerProvider(resource=resource, shutdown_on_exit=False)
    if exporting := _exporting():
        provider.add_span_processor(exporting)
    return provider.get_tracer("jmabus")


def traceparent() -> str:
    """The current span's. With the SDK disabled, a new one, since every message carries one."""
    span = trace.get_current_span().get_span_context()
    if not span.is_valid:
        return f"00-{secrets.token_hex(16)}-{secrets.token_hex(8)}-00"
    return f"00-{span.trace_id:032x}-{span.span_id:016x}-{span.trace_flags & 1:02x}"


def current_trace_id() -> str | None:
    span = trace.get_current_span().get_span_context()
    return f"{span.trace_id:032x}" if span.is_valid else None


def finish() -> None:
    """Exports the last spans, but never waits long for a dead collector."""
    if _exporting.cache_info().currsize and (exporting := _exporting()):
        thread = threading.Thread(target=exporting.shutdown, daemon=True)
        thread.start()
        thread.join(_LAST_EXPORT_SECONDS)


@cache
def _exporting() -> BatchSpanProcessor | None:
    setting = os.environ.get
    exporter = setting("OTEL_TRACES_EXPORTER")
    endpoint = setting("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT") or setting(
        "OTEL_EXPORTER_OTLP_ENDPOINT"
    )
    if exporter == "none" or not (endpoint or exporter == "otlp"):
        return None
    from opentelemetry.exporter.otlp.proto.http.trace_exporter import OTLPSpanExporter

    return BatchSpanProcessor(OTLPSpanExporter())
