"""Making many distinct telegrams out of a few."""

import re
from datetime import UTC, datetime

from jmacore.jst import JST

_SENT = re.compile(rb"<DateTime>[^<]*")
_REPORTED = re.compile(rb"<ReportDateTime>[^<]*")
_EVENT_ID = re.compile(rb"<EventID>[^<]*")


def redate(xml: bytes, sent: datetime, event_id: str | None = None) -> bytes:
    """The same telegram, sent at another time."""
    xml = _SENT.sub(b"<DateTime>" + sent.astimezone(UTC).isoformat().encode(), xml, 1)
    xml = _REPORTED.sub(b"<ReportDateTime>" + sent.astimezone(JST).isoformat().encode(), xml, 1)
    return _EVENT_ID.sub(b"<EventID>" + event_id.encode(), xml, 1) if event_id else xml
