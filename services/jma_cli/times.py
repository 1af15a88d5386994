"""Times as people type them."""

import re
import unicodedata
from datetime import UTC, datetime, timedelta
from typing import Any

import click

from jmacore.jst import jst_unless_said

_AGO = re.compile(r"(\d{1,5})([smhd])")
_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86_400}
_ERAS = {"令和": 2018, "R": 2018, "平成": 1988, "H": 1988}
# The year comes first: 01/02/2024 means one day here and another there.
_WRITTEN = re.compile(
    r"(?:(?P<year>\d{4})|(?P<era>令和|平成|R|H)(?P<reign>\d\d?|元))"
    r" ?[-/.年] ?(?P<month>\d\d?) ?[-/.月] ?(?P<day>\d\d?) ?日?(?: ?\(\w{1,3}\))?"
    r"(?:[ T,]*(?P<before>午前|午後)?(?P<hour>\d\d?)"
    r"(?:[:時](?:(?P<minute>\d\d?)(?:[:分](?:(?P<second>\d\d?(?:\.\d+)?)秒?)?)?)?)"
    r" ?(?P<after>[AP]M)?)?"
    r" ?(?P<zone>JST|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?|UTC|GMT|Z)?"
)
_OFFSET = re.compile(r"([+-])(\d\d??):?(\d\d)?$")
_DATE_ALONE = re.compile(r"\d{8}")


def parse_time(text: str, *, day_end: bool = False) -> datetime:
    """JST unless it says otherwise. A date alone is its start, or with `day_end` its end."""
    typed = " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())
    if match := _AGO.fullmatch(typed):
        return datetime.now(UTC) - timedelta(seconds=int(match[1]) * _SECONDS[match[2]])
    if typed.lower() == "now":
        return datetime.now(UTC)
    written = _WRITTEN.fullmatch(typed.upper())
    time = jst_unless_said(_read(written) if written else datetime.fromisoformat(typed))
    is_date = not written["hour"] if written else _DATE_ALONE.fullmatch(typed)
    time.astimezone(UTC)  # Overflows at the calendar's ends, where nothing could be compared.
    return time + timedelta(days=1, microseconds=-1) if day_end and is_date else time


def _read(written: re.Match[str]) -> datetime:
    year = int(written["year"] or _ERAS[written["era"]] + int(written["reign"].replace("元", "1")))
    hour, minute = int(written["hour"] or 0), int(written["minute"] or 0)
    second = float(written["second"] or 0)
    if half := written["before"] or written["after"]:
        # 午前12時 is noon to some and midnight to others.
        if hour > 12 or (hour == 12 and written["before"]):
            raise ValueError("no such hour")
        hour = hour % 12 + (12 if half in ("午後", "PM") else 0)
    if minute > 59 or second >= 60 or (hour, minute, second) > (24, 0, 0):
        raise ValueError("no such time of day")
    day = f"{year:04}-{int(written['month']):02}-{int(written['day']):02}T00:00"
    since_midnight = timedelta(hours=hour, minutes=minute, seconds=second)
    return datetime.fromisoformat(day + _offset(written["zone"])) + since_midnight


def _offset(zone: str | None) -> str:
    if offset := _OFFSET.search(zone or ""):
        return f"{offset[1]}{int(offset[2]):02}:{offset[3] or '00'}"
    return "" if zone in (None, "JST") else "Z"


class _Time(click.ParamType[datetime]):
    name = "time"

    def __init__(self, *, day_end: bool = False) -> None:
        self._day_end = day_end

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> datetime:
        try:
            return parse_time(value, day_end=self._day_end)
        except (ValueError, OverflowError):
            self.fail(
                f"{value!r} is not like 2011-03-11T14:49 or 2011/3/11 14:49, with the year first, "
                "or like 10m for ten minutes ago"
            )


TIME = _Time()
END_TIME = _Time(day_end=True)
