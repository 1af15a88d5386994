"""Flashes on extreme rain and snow: VPBS50."""

from jmacore.event import Envelope, has_content
from jmacore.model import OpenEnum
from jmacore.node import Node
from jmacore.weather.commentary_format import CommentaryFormatEvent, read_commentary


class FlashSubject(OpenEnum):
    RAINBAND = "rainband"
    RAINBAND_IMMINENT = "rainband-imminent"
    RECORD_RAIN = "record-rain"
    HEAVY_SNOW = "heavy-snow"
    UNKNOWN = "unknown"


_SUBJECTS = {
    "線状降水帯発生": FlashSubject.RAINBAND,
    "線状降水帯直前": FlashSubject.RAINBAND_IMMINENT,
    "記録雨": FlashSubject.RECORD_RAIN,
    "短時間大雪": FlashSubject.HEAVY_SNOW,
}


class WeatherFlash(CommentaryFormatEvent, tag="weather.flash", kw_only=True):
    """気象防災速報. The headline is its whole text; the sections hold the figures behind it."""

    subject: FlashSubject | None
    """`rainband`: a stationary band of heavy rain has formed; `rainband-imminent`: one is expected
    within three hours. For `unknown`, see `tags`. Null in a cancellation that does not say."""


def decode(body: Node, envelope: Envelope) -> WeatherFlash:
    fields = read_commentary(body, envelope)
    subject = next((_SUBJECTS[tag] for tag in fields["tags"] if tag in _SUBJECTS), None)
    if subject is None and has_content(envelope):
        subject = FlashSubject.UNKNOWN
    return WeatherFlash(**fields, subject=subject)
