"""Instants and periods."""

from datetime import datetime
from functools import lru_cache
from typing import Any

from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode


class Moment(Model):
    """A time, with what JMA says of its meaning and precision."""

    at: datetime | None
    label: str | None = None
    """What the time is, such as 実況 or 予報　１２時間後."""
    significant: str | None = None
    """The pattern of the digits that count, such as `yyyy-mm-dd`."""
    precision: str | None = None
    """How far off it may be, as an ISO 8601 duration."""
    dubious: str | None = None
    """A word such as 頃, when the time is approximate."""
    text: str | None = None


class Period(Model):
    """A stretch of time, or an instant when it has no end."""

    start: datetime | None
    """Inclusive."""
    end: datetime | None = None
    """Exclusive."""
    duration: str | None = None
    """ISO 8601, as JMA wrote it."""
    name: str | None = None
    """JMA's words for it, such as 今夜."""
    qualified_start: Moment | None = None
    """`start` again, when JMA says that it is approximate or which of its digits count."""


def read_moment(node: Node) -> Moment:
    return Moment(node.time(), node.attribute("type"), *_caveats(node))


def read_period(node: Node) -> Period:
    """The DateTime, Duration and Name of a TimeDefine or a MeteorologicalInfo."""
    time = node.child("DateTime", required=True)
    start = time.time(required=True)
    duration, end = read_duration(node, start)
    caveats = _caveats(time) if time.has_attributes() else ()
    qualified = Moment(start, time.attribute("type"), *caveats) if any(caveats) else None
    return Period(start, end, duration, node.text("Name"), qualified)


def _caveats(node: Node) -> tuple[str | None, ...]:
    return tuple(map(node.attribute, ("significant", "precision", "dubious", "description")))


def read_duration(
    node: Node, start: datetime | None, name: str = "Duration"
) -> tuple[str | None, datetime | None]:
    """A duration's text, and the end that it gives to `start`."""
    duration = node.text(name)
    if duration is None or start is None:
        return duration, None
    try:
        end: datetime = start + _parse_duration(duration)
    except (ValueError, ArithmeticError, TypeError):
        node.report(ProblemCode.UNREADABLE, name, duration)
        return duration, None
    return duration, end


@lru_cache(maxsize=256)
def _parse_duration(text: str) -> Any:
    # Imported here, so that a command that decodes one urgent telegram starts sooner.
    import isodate

    return isodate.parse_duration(text)
