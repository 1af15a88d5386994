"""A tracer for when nothing is exported. It carries the trace's ids on, and records nothing."""

import random
from contextlib import AbstractContextManager
from typing import Any

from opentelemetry import trace
from opentelemetry.context import Context
from opentelemetry.trace import NonRecordingSpan, Span, SpanContext, TraceFlags

_SAMPLED = TraceFlags(TraceFlags.SAMPLED)
# Of its own, so that a program which seeds `random` does not repeat ids.
_bits = random.Random().getrandbits


class IdTracer(trace.Tracer):
    """Samples as the SDK does by default, since a subscriber that exports goes by that flag."""

    def start_span(self, name: str, context: Context | None = None, *_: Any, **__: Any) -> Span:
        parent = trace.get_current_span(context).get_span_context()
        if not parent.is_valid:
            return NonRecordingSpan(SpanContext(_bits(128) or 1, _bits(64) or 1, False, _SAMPLED))
        flags, state = parent.trace_flags, parent.trace_state
        return NonRecordingSpan(SpanContext(parent.trace_id, _bits(64) or 1, False, flags, state))

    def start_as_current_span(  # type: ignore[override]
        self, name: str, context: Context | None = None, *_: Any, **__: Any
    ) -> AbstractContextManager[Span]:
        return trace.use_span(self.start_span(name, context))
