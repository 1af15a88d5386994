"""Flashes on extreme rain and snow: VPBS50."""

from jmacore.elements.areas import is_digits
from jmacore.event import Envelope, has_content
from jmacore.model import OpenEnum
from jmacore.node import Node
from jmacore.problems import Problem, ProblemCode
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
_TITLES = {
    "（線状降水帯発生）": FlashSubject.RAINBAND,
    "（線状降水帯直前予測）": FlashSubject.RAINBAND_IMMINENT,
    "（記録的短時間大雨）": FlashSubject.RECORD_RAIN,
    "（短時間大雪）": FlashSubject.HEAVY_SNOW,
}
_ITEM = "Head/Headline/Information/Item"


class WeatherFlash(CommentaryFormatEvent, tag="weather.flash", kw_only=True):
    """気象防災速報. The headline is its whole text; the sections hold the figures behind it."""

    subject: FlashSubject | None
    """`rainband`: a stationary band of heavy rain has formed; `rainband-imminent`: one is expected
    within three hours. For `unknown`, see `tags`. Null in a cancellation that does not say."""


def decode(body: Node, envelope: Envelope) -> WeatherFlash:
    fields = read_commentary(body, envelope)
    subject = next((_SUBJECTS[tag] for tag in fields["tags"] if tag in _SUBJECTS), None)
    if not has_content(envelope):
        return WeatherFlash(**fields, subject=subject)
    problems, heading = envelope["problems"], envelope["telegram"].heading or ""
    titled = next((each for words, each in _TITLES.items() if heading.endswith(words)), None)
    if titled and titled is not subject:
        problems.append(Problem(ProblemCode.CONTRADICTION, f"{_ITEM}/Kind", heading[:200]))
        if subject in (None, FlashSubject.RAINBAND_IMMINENT):
            subject = titled
    elif not fields["tags"]:
        problems.append(Problem(ProblemCode.MISSING, f"{_ITEM}/Kind/Condition"))
    codes = [area.code or "" for area in fields["areas"]]
    if not (codes and all(is_digits(code, 6) or is_digits(code, 7) for code in codes)):
        fault = ProblemCode.UNREADABLE if any(codes) else ProblemCode.MISSING
        problems.append(Problem(fault, f"{_ITEM}/Areas/Area/Code", " ".join(codes)[:200] or None))
    return WeatherFlash(**fields, subject=subject or FlashSubject.UNKNOWN)
