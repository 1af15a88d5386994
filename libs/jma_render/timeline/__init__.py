"""The `timeline` form: the class expected in each period, and the likelihood of a warning."""

from jma_render import marks
from jma_render.errors import FormError
from jma_render.frame import Frame, frame_of
from jma_render.timeline import hazards, likelihoods
from jma_render.timeline.chart import Timeline
from jma_render.timeline.columns import aligned
from jmacore.event import Event
from jmacore.weather.likelihood import WarningLikelihood
from jmacore.weather.warning import WeatherWarning
from jmacore.weather.warning_timeline import WarningTimeline


def as_html(event: Event) -> str:
    return drawn(frame_of(event), _timeline(event), html=True)


def as_text(event: Event, *, color: bool = False) -> str:
    return drawn(frame_of(event), _timeline(event), color=color)


def drawn(frame: Frame, timeline: Timeline, *, html: bool = False, color: bool = False) -> str:
    if html:
        return frame.html("timeline.html", timeline=timeline)
    return frame.text(aligned(timeline, color=color), color=color)


def _timeline(event: Event) -> Timeline:
    match event:
        case WeatherWarning() if event.timelines or event.telegram.code == "VPWW54":
            timeline = hazards.of_warnings(event)
        case WarningTimeline():
            timeline = hazards.of_forecast(event)
        case WarningLikelihood():
            timeline = likelihoods.of_likelihood(event)
        case _:
            raise FormError(
                "timeline needs VPWW54, VPWP50, VPFD60, VPFD61 or VPFW60, "
                f"and this is {event.telegram.code} ({event.type})"
            )
    return Timeline([], [], []) if marks.is_cancelled(event) else timeline
