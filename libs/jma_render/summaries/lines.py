"""The parts of a summary, before they are laid out for a terminal or a page."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Literal, NamedTuple, TypeVar

from jma_render.wording import clock, distinct
from jmacore.alerts.severity import Severity
from jmacore.elements.measures import Note
from jmacore.event import Event

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)


class Line(NamedTuple):
    role: Literal["heading", "item", "prose"]
    text: str
    severity: Severity | None = None


class Summary(NamedTuple):
    lines: Iterable[Line] = ()
    """Best a generator, so that asking for the gist alone costs little."""
    gist: str | None = None
    """None when the title and headline say it best."""
    severity: Severity | None = None


def section(
    heading: str | None, items: Iterable[str | None], severity: Severity | None = None
) -> Iterator[Line]:
    """Nothing, when no item says anything."""
    if texts := list(filter(None, items)):
        if heading:
            yield Line("heading", heading, severity)
        yield from (Line("item", text) for text in texts)


def prose(*texts: str | None) -> Iterator[Line]:
    return (Line("prose", text.strip("\n")) for text in distinct(texts))


def paragraphs(notes: Iterable[Note]) -> Iterator[Line]:
    return prose(*(note.text for note in notes))


def expiry(event: Event, of: str = "") -> Iterator[Line]:
    return prose(labeled(of + "有効期限", clock(event.telegram.valid_until)))


def labeled(label: str | None, text: str | None) -> str:
    return (f"{label}：{text}" if label else text) if text else ""


def listed(texts: Iterable[str | None]) -> str:
    return "、".join(distinct(texts))


def grouped(things: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """In the order of each key's first appearance."""
    groups: dict[K, list[T]] = {}
    for thing in things:
        groups.setdefault(key(thing), []).append(thing)
    return groups
