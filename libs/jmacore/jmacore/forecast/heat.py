"""熱中症警戒アラート and the 高温注意情報 before it (VPFT50, VPCT50).

The body is prose alone, so the area comes from the title, and the day and figures from set phrases.
"""

import re
import unicodedata
from datetime import date, datetime, timedelta

from jmacore.event import Envelope, has_content
from jmacore.forecast.areas import area_in_heading
from jmacore.forecast.event import ProseForecast, read_target_area
from jmacore.jst import JST
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import Problem, ProblemCode
from jmacore.text import read_paragraphs

_REGIONAL = "VPCT50"
_DAY = re.compile(r"(?<![0-9])([0-9]{1,2})日")
# A title, then its lines of places and figures.
_WBGT = re.compile(r"日最高暑さ指数\(WBGT\)\]\s*+((?:[^\n。\[]{1,4000}+\n)++)")
_HIGHS = re.compile(r"予想最高気温(?:\]|\(前日の最高気温\))\s*+((?:[^\n。\[]{1,4000}+\n)++)")
_FIGURE = re.compile(r"([^0-9]+?) *([0-9]{2})度?(?:\(.*\))?")


class HeatFigure(Model):
    """A temperature or a heat index expected at one place."""

    place: str
    celsius: int


class HeatAlert(ProseForecast, tag="forecast.heat", kw_only=True):
    """A warning of heat stroke for one day. It is never lifted."""

    day: date | None
    """The day warned of, in Japan: the day of issue or the next. Null when the text names none."""
    wbgt: list[HeatFigure]
    """The day's expected highest wet-bulb globe temperatures, as the text lists them."""
    highs: list[HeatFigure]
    """The day's expected highest air temperatures, as the text lists them."""


def decode(body: Node, envelope: Envelope) -> HeatAlert:
    telegram = envelope["telegram"]
    area = read_target_area(body) or area_in_heading(telegram.heading)
    if area is None and telegram.code != _REGIONAL and has_content(envelope):
        envelope["problems"].append(Problem(ProblemCode.MISSING, "Head/Title", "a forecast area"))
    paragraphs = read_paragraphs(body)
    prose = "".join(f"{note.text}\n" for note in paragraphs if note.label != "Notice")
    text = unicodedata.normalize("NFKC", prose)
    return HeatAlert(
        **envelope,
        paragraphs=paragraphs,
        area=area,
        day=_day(text, telegram.reported_at),
        wbgt=_figures(_WBGT, text),
        highs=_figures(_HIGHS, text),
    )


def _day(text: str, reported_at: datetime) -> date | None:
    today = reported_at.astimezone(JST).date()
    days = {day.day: day for day in (today, today + timedelta(days=1))}
    return next((days[int(n)] for n in _DAY.findall(text) if int(n) in days), None)


def _figures(section: re.Pattern[str], text: str) -> list[HeatFigure]:
    found = section.search(text)
    pieces = re.split("[、\n]", found[1]) if found else []
    matches = (_FIGURE.fullmatch(piece.strip()) for piece in pieces if len(piece) < 40)
    return [HeatFigure(match[1], int(match[2])) for match in matches if match]
