"""The words that every form of a history shares."""

import re
from datetime import datetime
from typing import Literal

from jma_cli.history.records import Blank, Span
from jmacore.alerts import AlertPlace
from jmacore.jst import JST

Language = Literal["ja", "en"]

_MOST_NAMES = 3
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


def plain(text: str) -> str:
    """A telegram's text, or a file's name, must not steer a terminal or break a line."""
    return _CONTROLS.sub(" ", text)


def clock_time(time: datetime | None) -> str:
    return f"{time.astimezone(JST):%Y-%m-%d %H:%M:%S}" if time else ""


def name_of(span: Span, lang: Language) -> str:
    return plain(getattr(span.name, lang))


def place_names(span: Span, lang: Language) -> list[str]:
    """The places asked about, or else JMA's areas."""
    asked = [getattr(place.name, lang) + _unlike(place, span) for place in span.places]
    return asked or [plain(area.name or area.code or "") for area in span.areas]


def where(span: Span, lang: Language) -> str:
    names = place_names(span, lang)
    more = f" +{len(names) - _MOST_NAMES}" if names[_MOST_NAMES:] else ""
    return ", ".join(names[:_MOST_NAMES]) + more


def describe(blank: Blank) -> str:
    start, end = clock_time(blank.start), clock_time(blank.end)
    if start and end:
        when = f" from {start} to {end}"
    else:
        when = f" after {start}" if start else f" before {end}" if end else ""
    return f"cannot say{when}: {plain(blank.detail)}"


def _unlike(place: AlertPlace, span: Span) -> str:
    """A row is of the worst hit place, so each other says how it differs."""
    if place.intensity != span.intensity and place.intensity:
        return f" ({place.intensity})"
    if place.severity != span.severity:
        return f" ({place.severity})"
    return f" ({place.reach})" if place.reach != span.reach else ""
