"""JMA's way of saying "north wind, later east, at sea at times strong", as a flat list."""

from collections.abc import Callable
from datetime import datetime
from typing import Generic, TypeVar

from jmacore.model import Model, OpenEnum
from jmacore.node import Node

T = TypeVar("T")


class Course(OpenEnum):
    """`base` prevails, `temporary` comes at times, and `becoming` follows."""

    BASE = "base"
    TEMPORARY = "temporary"
    BECOMING = "becoming"
    UNKNOWN = "unknown"


_COURSES = (("Base", Course.BASE), ("Temporary", Course.TEMPORARY), ("Becoming", Course.BECOMING))
_NO_NOTES: tuple[str | None, datetime | None, str | None] = (None, None, None)


class Phase(Model, Generic[T]):
    """What holds for part of the time, in part of the area."""

    course: Course
    """`base` prevails, `temporary` comes at times, and `becoming` follows."""
    when: str | None
    """JMA's words for the time, such as 後 or 夕方　から."""
    sub_area: str | None
    """A part of the area that has a forecast of its own; null for the whole."""
    locality: str | None
    """A place where the value differs from the rest, such as 海上."""
    value: T | None
    """Null when the phase is given in words alone."""
    sentence: str | None
    """The phase in JMA's words."""
    time: datetime | None
    remark: str | None


class Outlook(Model, Generic[T]):
    """One element of a forecast, in JMA's sentence and as phases."""

    sentence: str | None
    phases: list[Phase[T]]


def read_outlook(part: Node, read: Callable[[Node], T | None]) -> Outlook[T]:
    """Read a `…Part`. `read` takes the values from among a node's children, or gives None."""
    sentence = part.text("Sentence")
    phases = _area_phases(part, read, None)
    for sub_area in part.children("SubArea"):
        phases += _area_phases(sub_area, read, sub_area.text("AreaName"))
    return Outlook(sentence, phases)


def _area_phases(
    node: Node, read: Callable[[Node], T | None], sub_area: str | None
) -> list[Phase[T]]:
    phases = _phases(node, read, Course.BASE, sub_area)
    for name, course in _COURSES:
        for child in node.children(name):
            phases += _phases(child, read, course, sub_area)
    if sub_area and not phases:
        phases.append(Phase(Course.BASE, None, sub_area, None, None, None, None, None))
    return phases


def _phases(
    node: Node, read: Callable[[Node], T | None], course: Course, sub_area: str | None
) -> list[Phase[T]]:
    when = node.text("TimeModifier")
    localities = node.children("Local")
    phases = []
    for place in (node, *localities):
        locality = None if place is node else place.text("AreaName")
        value = read(place)
        notes = _NO_NOTES
        if place.has_more():
            notes = place.text("Sentence"), place.time("Time"), place.text("Remark")
        if value is not None or locality or (when and not localities) or any(notes):
            phases.append(Phase(course, when, sub_area, locality, value, *notes))
    return phases
