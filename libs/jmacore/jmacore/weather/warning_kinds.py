"""The kinds of weather warning: what each code warns of, how gravely, and in which telegram."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import NamedTuple

import msgspec

from jmacore.model import Model, OpenEnum


class WeatherPhenomenon(OpenEnum):
    RAIN = "rain"
    LANDSLIDE = "landslide"
    FLOOD = "flood"
    STORM_SURGE = "storm-surge"
    WIND = "wind"
    SNOWSTORM = "snowstorm"
    WAVES = "waves"
    SNOW = "snow"
    THUNDER = "thunder"
    SNOWMELT = "snowmelt"
    FOG = "fog"
    DRY_AIR = "dry-air"
    AVALANCHE = "avalanche"
    COLD = "cold"
    FROST = "frost"
    ICING = "icing"
    SNOW_ACCRETION = "snow-accretion"
    OTHER = "other"
    UNKNOWN = "unknown"


class WeatherClass(OpenEnum):
    """注意報, 警報, 危険警報 and 特別警報."""

    ADVISORY = "advisory"
    WARNING = "warning"
    DANGER = "danger"
    EMERGENCY = "emergency"
    UNKNOWN = "unknown"

    @property
    def rank(self) -> int:
        """Greater is graver. `unknown` tops the rest, so that no filter hides it."""
        return _RANKS[self]


_RANKS = {member: rank for rank, member in enumerate(WeatherClass)}


class WeatherKind(Model, kw_only=True):
    """A kind of weather warning or advisory."""

    code: str | None
    name: str | None
    phenomenon: WeatherPhenomenon
    class_: WeatherClass = msgspec.field(name="class")
    level: int | None
    """The alert level (警戒レベル), 2 to 5. Only R06 telegrams state one, and only for rain,
    landslide and storm surge."""
    emergency: bool
    """JMA ranks it as 特別警報. VPWW50 gives an emergency the class `warning` and names it in the
    headline alone, so there the mark is on that phenomenon's warning in every area."""
    condition: str | None
    """JMA's qualifier, such as 土砂災害 or 浸水害 on a heavy rain warning."""

    @property
    def rank(self) -> int:
        """Greater is graver."""
        return max(self.class_.rank, WeatherClass.EMERGENCY.rank if self.emergency else 0)


def slot_of(kind: WeatherKind) -> str:
    """An area has one warning in each slot: a phenomenon, or a kind that we do not know."""
    if kind.phenomenon is WeatherPhenomenon.UNKNOWN:
        return f"unknown:{kind.code or kind.name}"
    return kind.phenomenon.value


def gravest(kinds: Iterable[WeatherKind]) -> list[WeatherKind]:
    """The gravest of each slot, gravest first."""
    by_slot: dict[str, WeatherKind] = {}
    for kind in sorted(kinds, key=lambda kind: (-kind.rank, kind.code or "", kind.name or "")):
        by_slot.setdefault(slot_of(kind), kind)
    return list(by_slot.values())


class KindMeaning(NamedTuple):
    code: str
    name: str
    """Without R06's レベル prefix."""
    phenomenon: WeatherPhenomenon
    class_: WeatherClass
    level: int | None


_P = WeatherPhenomenon
_SUFFIXES = ("注意報", "警報", "危険警報", "特別警報")
_LEVELED = (_P.RAIN, _P.LANDSLIDE, _P.STORM_SURGE)
_ADVISORY_STEMS = {_P.WIND: "強風", _P.SNOWSTORM: "風雪"}
# The stem of the name, then the codes from advisory to emergency.
_TABLE = {
    _P.RAIN: ("大雨", "10", "03", "43", "33"),
    _P.LANDSLIDE: ("土砂災害", "29", "09", "49", "39"),
    _P.FLOOD: ("洪水", "18", "04"),
    _P.STORM_SURGE: ("高潮", "19", "08", "48", "38"),
    _P.WIND: ("暴風", "15", "05", "", "35"),
    _P.SNOWSTORM: ("暴風雪", "13", "02", "", "32"),
    _P.WAVES: ("波浪", "16", "07", "", "37"),
    _P.SNOW: ("大雪", "12", "06", "", "36"),
    _P.THUNDER: ("雷", "14"),
    _P.SNOWMELT: ("融雪", "17"),
    _P.FOG: ("濃霧", "20"),
    _P.DRY_AIR: ("乾燥", "21"),
    _P.AVALANCHE: ("なだれ", "22"),
    _P.COLD: ("低温", "23"),
    _P.FROST: ("霜", "24"),
    _P.ICING: ("着氷", "25"),
    _P.SNOW_ACCRETION: ("着雪", "26"),
    _P.OTHER: ("その他の", "27"),
}

KINDS_BY_CODE: Mapping[str, KindMeaning] = {
    code: KindMeaning(
        code,
        (stem if rank else _ADVISORY_STEMS.get(phenomenon, stem)) + _SUFFIXES[rank],
        phenomenon,
        list(WeatherClass)[rank],
        rank + 2 if phenomenon in _LEVELED else None,
    )
    for phenomenon, (stem, *codes) in _TABLE.items()
    for rank, code in enumerate(codes)
    if code
}
KINDS_BY_NAME: Mapping[str, KindMeaning] = {
    prefix + kind.name: kind
    for kind in KINDS_BY_CODE.values()
    for prefix in ("", f"レベル{'０１２３４５'[kind.level]}" if kind.level else "")
}
UNKNOWN_KIND = KindMeaning("", "", _P.UNKNOWN, WeatherClass.UNKNOWN, None)

OLDER_CODES = ("VPWW50", "VPWW53", "VPWW54")
"""The formats before R06. Each carries every phenomenon, with landslide folded into rain."""
SUMMARY_CODE = "VPWS50"
SUMMARY_LAG = timedelta(minutes=10)
"""How far a summary may be behind the offices. JMA states no bound; this is one interval."""
R06_PHENOMENA: Mapping[str, tuple[WeatherPhenomenon, ...]] = {
    "VPWW55": (_P.RAIN,),
    "VPWW56": (_P.LANDSLIDE,),
    "VPWW57": (_P.STORM_SURGE,),
    "VPWW58": (_P.WIND, _P.SNOWSTORM),
    "VPWW59": (_P.WAVES,),
    "VPWW60": (_P.SNOW,),
    "VPWW61": (
        _P.THUNDER,
        _P.SNOWMELT,
        _P.FOG,
        _P.DRY_AIR,
        _P.AVALANCHE,
        _P.COLD,
        _P.FROST,
        _P.ICING,
        _P.SNOW_ACCRETION,
        _P.OTHER,
    ),
}
"""What each R06 telegram speaks for. None has flood, which R06 gives by river."""


def phenomena_of(code: str) -> list[WeatherPhenomenon]:
    """The phenomena that a telegram of this data type code speaks for."""
    if code in R06_PHENOMENA:
        return list(R06_PHENOMENA[code])
    absent = _P.LANDSLIDE if code in OLDER_CODES else _P.FLOOD
    return [phenomenon for phenomenon in _TABLE if phenomenon is not absent]
