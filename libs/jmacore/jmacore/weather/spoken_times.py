"""Times that warnings give in words, such as ４日 昼前, resolved against the time of issue."""

import re
from datetime import datetime, timedelta

from jmacore.jst import JST
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode

_DAY = re.compile(r"(\d{1,2})日")
_HOUR = re.compile(r"(\d{1,2})時頃?")
_HOURS: dict[str | None, tuple[int, int]] = {
    None: (0, 24),
    "未明": (0, 3),
    "明け方": (3, 6),
    "朝": (6, 9),
    "昼前": (9, 12),
    "昼過ぎ": (12, 15),
    "夕方": (15, 18),
    "夜のはじめ頃": (18, 21),
    "夜遅く": (21, 24),
    "午前中": (0, 12),
    "午後": (12, 24),
    "日中": (9, 18),
    "夜": (18, 24),
}
_AT_HIGH_TIDE = "満潮時頃"
# Nearest first. Any day of the month occurs within this reach.
_DAYS_AWAY = sorted(range(-31, 32), key=lambda days: (abs(days), -days))


class SpokenTime(Model):
    """A day, a part of a day or an hour, in JMA's words and as real times."""

    day: str | None
    """Such as ４日."""
    term: str | None
    """Such as 昼前, １２時頃 or 満潮時頃."""
    start: datetime | None
    """Null when the words name no time on the clock, as 満潮時頃 does."""
    end: datetime | None
    """Equal to `start` for an hour such as １２時頃."""


def read_spoken_time(node: Node, reported_at: datetime) -> SpokenTime:
    day, term = node.text("Date"), node.text("Term")
    midnight = _midnight(day, reported_at) if day else None
    if day and midnight is None:
        node.report(ProblemCode.UNREADABLE, "Date", day)
    hours = _HOURS.get(term)
    if hours is None and term and (match := _HOUR.fullmatch(term)):
        hours = (int(match[1]), int(match[1]))
    if hours is None and term != _AT_HIGH_TIDE:
        node.report(ProblemCode.UNKNOWN_VALUE, "Term", term)
    if midnight is None or hours is None:
        return SpokenTime(day, term, None, None)
    start, end = hours
    return SpokenTime(day, term, midnight + timedelta(hours=start), midnight + timedelta(hours=end))


def _midnight(day: str, reported_at: datetime) -> datetime | None:
    match = _DAY.fullmatch(day)
    if match is None:
        return None
    number = int(match[1])
    today = reported_at.astimezone(JST).replace(hour=0, minute=0, second=0, microsecond=0)
    days = (today + timedelta(days) for days in _DAYS_AWAY)
    return next((midnight for midnight in days if midnight.day == number), None)
