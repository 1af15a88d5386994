"""Telling alerting software, which reads no `stale` flag, that the index is not up to date."""

from datetime import UTC, datetime, timedelta

from jma_render.cap.info import UNKNOWN, Info
from jma_render.cap.message import Alert

PREFIX = "stale-"
NOTE = "情報が更新されていません。 STALE: warnings may have been issued or lifted since."
_RENEWED_EVERY = timedelta(minutes=10)


def current_identifier() -> str:
    return f"{PREFIX}{int(datetime.now(UTC).timestamp() // _RENEWED_EVERY.total_seconds())}"


def notice(identifier: str) -> Alert | None:
    """None for any but the current one and the one before, which a reader may just have seen."""
    current = int(current_identifier().removeprefix(PREFIX))
    periods = {f"{PREFIX}{period}": period for period in (current - 1, current)}
    if identifier not in periods:
        return None
    sent = datetime.fromtimestamp(0, UTC) + periods[identifier] * _RENEWED_EVERY
    info = Info(
        category="Other",
        event="更新停止 STALE",
        grade=UNKNOWN,
        expires=sent + 2 * _RENEWED_EVERY,
        description=NOTE,
    )
    return Alert(identifier=identifier, sent=sent, status="System", infos=[info])
