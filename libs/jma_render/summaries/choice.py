"""Which summary an event gets."""

from collections.abc import Iterator

from jma_render import marks
from jma_render.summaries import (
    forecasts,
    marine,
    observations,
    quakes,
    tsunami,
    typhoons,
    volcanoes,
    warnings,
    weather,
)
from jma_render.summaries.lines import Line, Summary, labeled, listed, paragraphs, prose, section
from jmacore.event import Event
from jmacore.text import TextEvent

_DOMAINS = (
    warnings,
    weather,
    quakes,
    tsunami,
    volcanoes,
    typhoons,
    marine,
    forecasts,
    observations,
)


def summary_of(event: Event) -> Summary:
    if marks.is_cancelled(event):
        reason = getattr(event, "text", None)
        return Summary(prose(reason if reason != event.headline else None))
    for domain in _DOMAINS:
        summary: Summary | None = domain.summarize(event)
        if summary:
            return summary
    if isinstance(event, TextEvent):
        return Summary(paragraphs(event.paragraphs))
    return Summary(_highlights(event))


def _highlights(event: Event) -> Iterator[Line]:
    for highlight in event.highlights:
        kinds = listed(kind.name for kind in highlight.kinds)
        areas = listed(area.name for area in highlight.areas)
        yield from section(highlight.layer, [labeled(kinds, areas) or kinds])
