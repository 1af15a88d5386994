"""Instants and periods."""

from datetime import datetime
from functools import lru_cache
from typing import Any

from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode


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


def read_moment(node: Node) -> Moment:
    attribute = node.attribute
    return Moment(
        node.time(),
        attribute("type"),
        attribute("significant"),
        attribute("precision"),
        attribute("dubious"),
        attribute("description"),
    )


def read_period(node: Node) -> Period:
    """The DateTime, Duration and Name of a TimeDefine or a MeteorologicalInfo."""
    start = node.time("DateTime", required=True)
    duration, end = read_duration(node, start)
    return Period(start, end, duration, node.text("Name"))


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
