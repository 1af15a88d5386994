"""Spans for messages, by OpenTelemetry's messaging conventions."""

from collections.abc import Mapping

from opentelemetry import trace
from opentelemetry.context import Context
from opentelemetry.trace.propagation.tracecontext import TraceContextTextMapPropagator

from jmacore import headers as header

PROPAGATOR = TraceContextTextMapPropagator()
_TELEGRAM_ATTRIBUTES = {
    header.TELEGRAM_ID: "jma.telegram.id",
    header.CODE: "jma.telegram.code",
    header.EVENT_ID: "jma.event.id",
    header.SOURCE: "jma.source",
    header.MESSAGE_ID: "messaging.message.id",
}


def template(subject: str) -> str:
    """`jma.raw.VTSE41` as `jma.raw.>`, which keeps the span names few."""
    depth = 3 if subject.startswith("jma.drill.") else 2
    return ".".join(subject.split(".")[:depth]) + ".>"


def telegram_attributes(headers: Mapping[str, str]) -> dict[str, str]:
    return {name: headers[key] for key, name in _TELEGRAM_ATTRIBUTES.items() if key in headers}


def attributes(operation: str, subject: str, headers: Mapping[str, str]) -> dict[str, str]:
    return telegram_attributes(headers) | {
        "messaging.system": "nats",
        "messaging.operation.name": operation,
        "messaging.operation.type": operation,
        "messaging.destination.name": subject,
        "messaging.destination.template": template(subject),
    }


def start_processing(tracer: trace.Tracer, subject: str, headers: Mapping[str, str]) -> trace.Span:
    """A child of the sender's span, so that a telegram has one trace, and linked to it too."""
    parent = PROPAGATOR.extract(headers, Context())
    sender = trace.get_current_span(parent).get_span_context()
    return tracer.start_span(
        f"process {template(subject)}",
        parent,
        trace.SpanKind.CONSUMER,
        attributes("process", subject, headers),
        [trace.Link(sender)] if sender.is_valid else (),
    )
