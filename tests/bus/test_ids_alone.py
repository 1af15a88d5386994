"""With no exporter, a trace's ids still travel as W3C Trace Context says."""

import re

import pytest
from opentelemetry import trace

from jma_runtime.telemetry import tracing
from jma_runtime.telemetry.ids import IdTracer
from jmacore.bus.spans import start_processing

TRACE, SENDER = "0af7651916cd43dd8448eb211c80319c", "b7ad6b7169203331"


def test_a_new_trace_is_sampled_so_that_a_subscriber_may_export_its_part():
    with IdTracer().start_as_current_span("receive"):
        assert re.fullmatch("00-[0-9a-f]{32}-[0-9a-f]{16}-01", tracing.traceparent())
        assert tracing.current_trace_id()


@pytest.mark.parametrize("flags", ["00", "01"])
def test_a_child_keeps_the_trace_and_its_flag(flags):
    headers = {"traceparent": f"00-{TRACE}-{SENDER}-{flags}"}
    with trace.use_span(start_processing(IdTracer(), "jma.raw.VTSE41", headers)):
        _, trace_id, span_id, passed_on = tracing.traceparent().split("-")
    assert (trace_id, passed_on) == (TRACE, flags)
    assert span_id != SENDER
