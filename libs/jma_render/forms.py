"""The forms in which an event can be shown. Each is imported when it is first asked for."""

from collections.abc import Sequence
from dataclasses import dataclass

import msgspec

from jma_render.errors import FormError
from jma_render.marks import drill_banner
from jmacore.event import Event

__all__ = ["FORMS", "FormError", "Rendered", "render", "render_five_days"]

FORMS = ("text", "table", "timeline", "geojson", "cap")

_PLAIN = "text/plain; charset=utf-8"
_HTML = "text/html; charset=utf-8"
_MAPPED_DOMAINS = ("quake", "eew", "tsunami", "volcano", "typhoon", "marine")


@dataclass(frozen=True, slots=True)
class Rendered:
    text: str
    """Plain text ends without a newline, as JMA's bulletins do."""
    media_type: str


def render(
    event: Event,
    form: str,
    *,
    html: bool = False,
    color: bool = False,
    wide_symbols: bool = False,
    header: bool = False,
    cap_sender: str | None = None,
) -> Rendered:
    """The event in one of `FORMS`. Raises FormError when the form does not apply to it.

    `html` gives `text`, `table` and `timeline` as a page, and `color` gives them with a terminal's
    escapes. `wide_symbols` aligns a plain `table` for a font that draws ● two columns wide.
    `header` starts a warning bulletin with the line that routed it.
    """
    if header and form != "text":
        raise FormError("a routing header goes with the form text")
    match form:
        case "text":
            from jma_render import routing, text

            line = routing.routing_header(event) if header else None
            shown = (
                text.as_html(event, header=line)
                if html
                else text.as_text(event, color=color, header=line)
            )
        case "table":
            from jma_render import table

            shown = (
                table.as_html(event)
                if html
                else table.as_text(event, color=color, wide_symbols=wide_symbols)
            )
        case "timeline":
            from jma_render import timeline

            shown = timeline.as_html(event) if html else timeline.as_text(event, color=color)
        case "geojson":
            return _geojson(event)
        case "cap":
            from jma_render import cap

            return Rendered(cap.alert_xml(event, sender=cap_sender or cap.SENDER), cap.MEDIA_TYPE)
        case _:
            raise FormError(f"there is no form {form!r}: choose from {', '.join(FORMS)}")
    return Rendered(shown, _HTML if html else _PLAIN)


def render_five_days(
    events: Sequence[Event], *, html: bool = False, color: bool = False
) -> Rendered:
    """The likelihood of a warning for five days, from a VPFD60 or VPFD61 and a VPFW60."""
    from jma_render.timeline import drawn, five_days

    shown = drawn(*five_days.of_events(events), html=html, color=color)
    return Rendered(shown, _HTML if html else _PLAIN)


def _geojson(event: Event) -> Rendered:
    from jma_render import geojson

    collection = geojson.feature_collection(event)
    if not collection["features"] and event.domain not in _MAPPED_DOMAINS:
        raise FormError(f"geojson needs positions, and this {event.type} has none")
    if banner := drill_banner(event.telegram):
        collection = {"status": event.telegram.status, "notice": banner} | collection
    return Rendered(msgspec.json.encode(collection).decode(), geojson.MEDIA_TYPE)
