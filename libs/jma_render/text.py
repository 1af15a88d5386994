"""The `text` form: JMA's bulletin for weather warnings, and a summary for everything else."""

from collections.abc import Iterable, Iterator

from jma_render.bulletin import bulletin
from jma_render.frame import frame_of
from jma_render.severity import style_of
from jma_render.summaries import Line, summary_of
from jma_render.terminal import paint, wrap
from jmacore.event import Event
from jmacore.weather.emergency_notice import EmergencyNotice
from jmacore.weather.warning import WeatherWarning


def as_text(event: Event, *, color: bool = False, header: str | None = None) -> str:
    if isinstance(event, WeatherWarning | EmergencyNotice):
        return bulletin(event, color=color, header=header)
    return frame_of(event).text(_laid_out(summary_of(event).lines, color), color=color)


def as_html(event: Event, *, header: str | None = None) -> str:
    if isinstance(event, WeatherWarning | EmergencyNotice):
        return frame_of(event).html("bulletin.html", bulletin=bulletin(event, header=header))
    return frame_of(event).html("summary.html", lines=list(summary_of(event).lines))


def _laid_out(lines: Iterable[Line], color: bool) -> Iterator[str]:
    previous = None
    for line in lines:
        if line.role == "item":
            yield from wrap(line.text, indent=2, hang=4)
        elif line.role == "prose":
            yield from () if previous == "heading" else ("",)
            yield from wrap(line.text)
        else:
            style = style_of(line.severity) or "bold"
            yield from ("", *(paint(text, style, color) for text in wrap(f"［{line.text}］")))
        previous = line.role
