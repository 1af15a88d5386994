"""What is forecast for each coast."""

from datetime import datetime

import msgspec

from jmacore.elements.areas import Area, Kind, read_area, read_code
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.tsunami.coasts import COASTS, COASTS_BY_NAME
from jmacore.tsunami.waves import TsunamiFirstWave, TsunamiHeight, read_first_wave, read_height


class TsunamiClass(OpenEnum):
    """`forecast` is a slight change of sea level. All but `none` are in force, `unknown` too."""

    NONE = "none"
    FORECAST = "forecast"
    ADVISORY = "advisory"
    WARNING = "warning"
    MAJOR_WARNING = "major-warning"
    UNKNOWN = "unknown"

    @property
    def rank(self) -> int:
        """Higher is graver. `unknown` is above an advisory, as it may be a warning."""
        return _BY_RANK.index(self)


_BY_RANK = (
    TsunamiClass.NONE,
    TsunamiClass.FORECAST,
    TsunamiClass.ADVISORY,
    TsunamiClass.UNKNOWN,
    TsunamiClass.WARNING,
    TsunamiClass.MAJOR_WARNING,
)
_CLASSES = {
    **dict.fromkeys(("00", "50", "60"), TsunamiClass.NONE),
    **dict.fromkeys(("71", "72", "73"), TsunamiClass.FORECAST),
    "62": TsunamiClass.ADVISORY,
    "51": TsunamiClass.WARNING,
    **dict.fromkeys(("52", "53"), TsunamiClass.MAJOR_WARNING),
}
_CLASSES_BY_NAME = {
    "津波予報（若干の海面変動）": TsunamiClass.FORECAST,
    "津波注意報": TsunamiClass.ADVISORY,
    "津波警報": TsunamiClass.WARNING,
    **dict.fromkeys(("大津波警報", "大津波警報：発表"), TsunamiClass.MAJOR_WARNING),
}
# The classes above a forecast that each of the milder codes can follow.
_FOLLOWS: dict[str | None, tuple[TsunamiClass, ...]] = {
    **dict.fromkeys(("00", "71"), ()),
    **dict.fromkeys(("60", "72"), (TsunamiClass.ADVISORY,)),
    **dict.fromkeys(("50", "73"), (TsunamiClass.WARNING, TsunamiClass.MAJOR_WARNING)),
}
_LIFTABLE = (TsunamiClass.ADVISORY, TsunamiClass.WARNING, TsunamiClass.MAJOR_WARNING)
_NO_CATEGORY = (TsunamiClass.UNKNOWN, Kind(None, None), None, None)


class TsunamiStationForecast(Model):
    """What is expected at one tide gauge."""

    code: str | None
    name: str | None
    high_tide_time: datetime | None
    """The high tide there, when a tsunami reaches further inland."""
    first_wave: TsunamiFirstWave | None


class TsunamiCoast(Model, kw_only=True):
    """One tsunami forecast area (津波予報区)."""

    code: str | None
    name: str | None
    class_: TsunamiClass = msgspec.field(name="class")
    emergency: bool
    """A major warning, which JMA ranks as an emergency warning (特別警報)."""
    kind: Kind
    """JMA's code and name for the class. The code also tells a new major warning (`53`), and what
    was lifted (`50`, `60`, `72`, `73`)."""
    last_class: TsunamiClass | None
    """The class in JMA's previous warning."""
    last_kind: Kind | None
    first_wave: TsunamiFirstWave | None
    max_height: TsunamiHeight
    duration: str | None
    """How long the tsunami is expected to last, in ISO 8601."""
    cities: list[Area]
    """Municipalities on the coast. JMA's schema allows them; its telegrams have none."""
    stations: list[TsunamiStationForecast]
    """Only in tsunami information."""


def class_of(kind: Kind) -> TsunamiClass | None:
    """The graver of what the code and the name say; None when neither is known."""
    said = (_CLASSES.get(kind.code or ""), _CLASSES_BY_NAME.get(kind.name or ""))
    return max(filter(None, said), key=lambda each: each.rank, default=None)


def read_coast(item: Node) -> TsunamiCoast:
    area = item.child("Area", required=True)
    category = item.one_alike("Category", _read_category, required=True)
    class_, kind, last_class, last_kind = category or _NO_CATEGORY
    code, name = read_code(area, 3), area.text("Name", required=True)
    if (named := COASTS_BY_NAME.get(name or "")) and code != named.code and code in COASTS:
        area.report(ProblemCode.CONTRADICTION, "Code", code)
    return TsunamiCoast(
        code=code,
        name=name,
        class_=class_,
        emergency=class_ is TsunamiClass.MAJOR_WARNING,
        kind=kind,
        last_class=last_class,
        last_kind=last_kind,
        first_wave=item.one_alike("FirstHeight", read_first_wave),
        max_height=item.one_alike("MaxHeight", read_height) or TsunamiHeight(),
        duration=item.text("Duration"),
        cities=area.each("City", read_area),
        stations=item.each("Station", _read_station),
    )


def _read_category(node: Node) -> tuple[TsunamiClass, Kind, TsunamiClass | None, Kind | None]:
    class_, kind = _read_kind(node.child("Kind", required=True))
    last_class, last_kind = node.one("LastKind", _read_kind) or (None, None)
    can_follow = last_class not in _LIFTABLE or last_class in _FOLLOWS.get(kind.code, _LIFTABLE)
    if last_class and last_kind and not can_follow:
        node.report(ProblemCode.CONTRADICTION, "Kind/Code", kind.code)
        class_, kind = last_class, last_kind
    return class_, kind, last_class, last_kind


def _read_kind(node: Node) -> tuple[TsunamiClass, Kind]:
    kind = Kind(node.text("Code", required=True), node.text("Name", required=True))
    class_ = node.lookup(_CLASSES, kind.code, TsunamiClass.UNKNOWN, "Code")
    named = _CLASSES_BY_NAME.get(kind.name or "", TsunamiClass.NONE)
    if class_ is not TsunamiClass.UNKNOWN and named.rank > class_.rank:
        # A code that is milder than its name must not lift or lower anything.
        node.report(ProblemCode.UNREADABLE, "Code", kind.code)
        return TsunamiClass.UNKNOWN, kind
    if kind.name in _CLASSES_BY_NAME and class_ not in (named, TsunamiClass.UNKNOWN):
        node.report(ProblemCode.CONTRADICTION, "Name", kind.name)
    return class_, kind


def _read_station(node: Node) -> TsunamiStationForecast:
    return TsunamiStationForecast(
        node.text("Code", required=True),
        node.text("Name", required=True),
        node.time("HighTideDateTime"),
        node.one_alike("FirstHeight", read_first_wave),
    )
