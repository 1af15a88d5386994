"""Telling alerting software, which reads neither `stale` nor `missing`, of the index's doubts."""

import time
from datetime import UTC, datetime

from jma_render.cap.info import UNKNOWN, Info
from jma_render.cap.message import Alert
from jmacore.trust import Standing

_WORDS = {
    "stale": (
        "更新停止 STALE",
        "情報が更新されていません。 STALE: warnings may have been issued or lifted since.",
    ),
    "gap": (
        "情報欠落 GAP",
        "届いていない、または読めない電文があります。 "
        "GAP: a telegram was lost or damaged, so the index may lack a warning.",
    ),
}
_RENEWED_SECONDS = 600


def notices_for(standing: Standing, *, replay: bool) -> list[Alert]:
    """A replay has no source to be in step with, and is marked throughout."""
    doubts = {"stale": standing.stale and not replay, "gap": bool(standing.gaps)}
    return [_notice(doubt, _period()) for doubt, holds in doubts.items() if holds]


def find_notice(identifier: str) -> Alert | None:
    """None for any but the current ones and those before, which a reader may just have seen."""
    current = _period()
    known = {f"{doubt}-{n}": (doubt, n) for doubt in _WORDS for n in (current - 1, current)}
    return _notice(*known[identifier]) if identifier in known else None


def _period() -> int:
    return int(time.time() // _RENEWED_SECONDS)


def _notice(doubt: str, period: int) -> Alert:
    event, description = _WORDS[doubt]
    sent, expires = (
        datetime.fromtimestamp(each * _RENEWED_SECONDS, UTC) for each in (period, period + 2)
    )
    info = Info(
        category="Other", event=event, grade=UNKNOWN, expires=expires, description=description
    )
    return Alert(identifier=f"{doubt}-{period}", sent=sent, status="System", infos=[info])
