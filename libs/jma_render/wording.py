"""Dates, numbers and names as a Japanese reader expects them. Every time is in JST."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from jmacore.elements.measures import Measure, Term
from jmacore.elements.times import Moment, Period
from jmacore.geography import PREFECTURES, prefecture_of
from jmacore.jst import JST
from jmacore.telegram import Telegram

UNKNOWN = "不明"
NO_VALUE = "値なし"
BOUNDS = ("以上", "以下", "未満", "超")
AS_EMERGENCY = "特別警報に相当"

_ERAS = (("令和", date(2019, 5, 1)), ("平成", date(1989, 1, 8)), ("昭和", date(1926, 12, 25)))
_TO_FULL_WIDTH = str.maketrans("0123456789 ", "０１２３４５６７８９　")
_CLASS_WORDS = {
    "advisory": "注意報",
    "warning": "警報",
    "danger": "危険警報",
    "emergency": "特別警報",
}
_CLASS_SUFFIX = re.compile("(?<=.)(?:注意報|(?:特別|危険)?警報)$")


def in_japan(at: datetime) -> datetime:
    try:
        return at.astimezone(JST)
    except OverflowError:
        return at


def era_time(at: datetime) -> str:
    """平成２３年　９月　３日１２時００分."""
    at = in_japan(at)
    year = str(at.year)
    for era, first in _ERAS:
        if at.date() >= first:
            number = at.year - first.year + 1
            year = f"{era}{'元' if number == 1 else number:>2}"
            break
    text = f"{year}年{at.month:2}月{at.day:2}日{at.hour:02}時{at.minute:02}分"
    return text.translate(_TO_FULL_WIDTH)


def issue_line(telegram: Telegram) -> str:
    office = telegram.publishing_office or telegram.office or ""
    return f"{era_time(telegram.reported_at)}　{office}発表"


def title_of(telegram: Telegram) -> str:
    return telegram.heading or telegram.title or telegram.code


def clock(at: datetime | None, *, seconds: bool = False) -> str:
    """3日 12:00; nothing for no time."""
    if at is None:
        return ""
    at = in_japan(at)
    return f"{at.day}日 {at:%H:%M:%S}" if seconds else f"{at.day}日 {at:%H:%M}"


def day(at: datetime | None) -> str:
    """9月3日(土)."""
    if at is None:
        return ""
    at = in_japan(at)
    return f"{at.month}月{at.day}日({'月火水木金土日'[at.weekday()]})"


def moment(time: Moment | None) -> str:
    """No finer than JMA knows it, and with its 頃."""
    if time is None or time.at is None:
        return ""
    at = in_japan(time.at)
    coarse = {
        "yyyy": f"{at.year}年",
        "yyyy-mm": f"{at.year}年{at.month}月",
        "yyyy-mm-dd": day(at),
        "yyyy-mm-ddThh": f"{at.day}日 {at.hour}時",
    }
    return coarse.get(time.significant or "", clock(at)) + (time.dubious or "")


def span(period: Period | None) -> str:
    """JMA's name for a period, or else its days or hours."""
    if period is None or period.name or period.start is None:
        return (period.name or "") if period else ""
    start, end = period.start, period.end
    if end is None or end <= start:
        return clock(start)
    if end - start == timedelta(days=1) and in_japan(start).hour == 0:
        return day(start)
    if end - start > timedelta(days=1):
        return f"{day(start)}～{day(end - timedelta(seconds=1))}"
    return f"{clock(start)}～{clock(end)}"


def quantity(measure: Measure | Term | None) -> str:
    """In JMA's words where it has them, and never without its bound."""
    if measure is None or not measure.text:
        return figure(measure)
    bound = measure.condition if measure.condition in BOUNDS else ""
    return measure.text if bound in measure.text else measure.text + bound


def figure(measure: Measure | Term | None) -> str:
    """34ノット以上, or 45ノット（中心付近）. What has no value is never given as a number."""
    if measure is None:
        return ""
    if measure.value is None:
        return measure.condition or ""
    if isinstance(measure, Term):
        return measure.value
    caveat = measure.condition if measure.condition in BOUNDS else bracketed(measure.condition)
    return f"{measure.value:.10g}{measure.unit or ''}{caveat}"


def coordinates(latitude: float | None, longitude: float | None) -> str:
    if latitude is None or longitude is None:
        return ""
    north, east = "北緯" if latitude >= 0 else "南緯", "東経" if longitude >= 0 else "西経"
    return f"{north}{abs(latitude):.1f}度 {east}{abs(longitude):.1f}度"


def prefecture_name(area_code: str | None) -> str | None:
    prefecture = PREFECTURES.get(prefecture_of(area_code or ""))
    return prefecture.name if prefecture else None


def class_word(class_: str) -> str:
    """注意報, for a class of weather warning."""
    return _CLASS_WORDS.get(class_, UNKNOWN)


def stem(kind_name: str) -> str:
    """大雨, from 大雨特別警報."""
    return "その他" if kind_name == "その他の注意報" else _CLASS_SUFFIX.sub("", kind_name)


def phrase(*parts: str | None) -> str:
    """The parts that say something, with a space between."""
    return "　".join(filter(None, parts))


def bracketed(text: str | None) -> str:
    return f"（{text}）" if text else ""


def distinct(texts: Iterable[str | None]) -> list[str]:
    return list(dict.fromkeys(filter(None, texts)))


def some(texts: Iterable[str | None], limit: int = 3) -> str:
    """The first few, and how many more there are."""
    found = distinct(texts)
    return "、".join(found[:limit]) + (f" ほか{len(found) - limit}" if len(found) > limit else "")
