"""Record rain within an hour: VPOA50."""

import re
import unicodedata

from jmacore import geography
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.event import Envelope, Event, has_content
from jmacore.model import Model
from jmacore.node import Node
from jmacore.weather.area_notices import AreaNotice, NoticeKind, read_notices

_RECORD = NoticeKind("1", "記録的短時間大雨情報", quiet_codes=("0",))
_AMOUNT = re.compile(r"(.+?)(付近)?で(?:1時間に)?(約)?([0-9]{2,3}(?:\.[0-9])?)ミリ(以上)?。?")


class RecordRainfall(Model):
    """One hour's rain at one place."""

    place: str
    """A rain gauge or a municipality, as the headline names it."""
    vicinity: bool
    """The rain fell at or near the place (付近)."""
    millimeters: float
    approximate: bool
    """JMA gives the amount as "about" (約)."""
    at_least: bool
    """The amount is a lower bound (以上)."""
    text: str


class RecordRain(Event, tag="weather.record-rain", kw_only=True):
    """記録的短時間大雨情報. It reports what has fallen, and has no end."""

    areas: list[AreaNotice]
    """The office's areas; `in_force` marks those where the rain fell."""
    rainfalls: list[RecordRainfall]
    """Read from the headline's prose, the only place that has them. A line in an unforeseen form
    is in `headline` alone."""
    remarks: Remarks

    @property
    def key(self) -> str | None:
        return geography.forecast_area_of(area.code for area in self.areas)


def decode(body: Node, envelope: Envelope) -> RecordRain:
    required = has_content(envelope)
    lines = (envelope["headline"] or "").split() if required else []
    return RecordRain(
        **envelope,
        areas=read_notices(_RECORD, 6, body, envelope),
        rainfalls=[rainfall for line in lines if (rainfall := _rainfall(line))],
        remarks=read_remarks(body),
    )


def _rainfall(line: str) -> RecordRainfall | None:
    match = _AMOUNT.fullmatch(unicodedata.normalize("NFKC", line))
    if match is None:
        return None
    place, near, about, amount, or_more = match.groups()
    return RecordRainfall(place, bool(near), float(amount), bool(about), bool(or_more), line)
