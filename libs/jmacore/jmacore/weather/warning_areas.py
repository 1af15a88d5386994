"""The areas of a warning telegram, in JMA's layers, with the warnings of each."""

import re
from datetime import datetime
from typing import TypedDict

from jmacore.elements.areas import Kind, is_municipality_code, read_kind
from jmacore.elements.times import Moment, read_moment
from jmacore.event import Envelope, Event, has_content
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.weather.spoken_times import SpokenTime
from jmacore.weather.warning_kinds import (
    KINDS_BY_CODE,
    KINDS_BY_NAME,
    OLDER_CODES,
    UNKNOWN_KIND,
    KindMeaning,
    WeatherClass,
    WeatherKind,
    WeatherPhenomenon,
)
from jmacore.weather.warning_outlook import OutlookReader, WarningOutlook, read_notes


class WeatherWarningStatus(OpenEnum):
    """`issued` includes a raise, and `lowered` is in force at the class now given."""

    ISSUED = "issued"
    CONTINUED = "continued"
    LOWERED = "lowered"
    LIFTED = "lifted"
    UNKNOWN = "unknown"


class WarnedAreaChange(OpenEnum):
    """What differs from the office's previous telegram."""

    KINDS = "kinds"
    OUTLOOK = "outlook"
    NONE = "none"
    UNKNOWN = "unknown"


class WarningUpgrade(Model):
    """A graver kind that is likely to be issued. It is not in force."""

    code: str | None = None
    name: str | None = None
    condition: str | None = None
    text: str | None = None
    at: Moment | None = None
    """The start of the period by whose end it is expected (VPWW54)."""
    by: SpokenTime | None = None
    """By when it is expected (VPWW50 and VPWW53, which name the kind in `text` alone)."""


class AreaWarning(WeatherKind, kw_only=True):
    """A warning that is in force in an area, or that this telegram lifts there."""

    status: WeatherWarningStatus
    status_text: str | None
    """Such as 特別警報から警報."""
    previous: Kind | None
    """What the previous telegram had for the same phenomenon."""
    issued_at: datetime | None
    """In the national summary, the time of issue of the telegram that this comes from."""
    attentions: list[str]
    """What to watch for, such as 浸水警戒."""
    additions: list[str]
    """Side hazards, such as 竜巻."""
    upgrades: list[WarningUpgrade]
    outlook: WarningOutlook | None

    @property
    def in_force(self) -> bool:
        """True for a status that cannot be read, too."""
        return self.status is not WeatherWarningStatus.LIFTED


class WarnedArea(Model, kw_only=True):
    """An area with its warnings."""

    code: str | None
    name: str | None
    warnings: list[AreaWarning]
    """Lifted ones included. A wider area has only the gravest class of each phenomenon."""
    complete: bool
    """False when a kind or status could not be read: more may be in force than is listed."""
    quiet_text: str | None
    """発表警報・注意報はなし, when nothing is in force and nothing is lifted."""
    change: WarnedAreaChange | None
    """What differs from the office's previous telegram."""
    change_text: str | None
    extent: str | None
    """For a wider area, 全域 when all its municipalities have the same warnings, else 一部."""
    editing_mark: int | None
    """1 on the widest areas that have the same warnings throughout: the ones to name in a text."""
    quiet_at: datetime | None = None
    """In the national summary, the time of issue of the telegram that `quiet_text` comes from."""
    contradicted: bool = False
    """Two parts of the telegram disagree about this area. `warnings` then begins with the graver
    reading, whose status is `unknown`, and a lift or a lowering here is not to be believed."""

    @property
    def in_force(self) -> list[AreaWarning]:
        return [warning for warning in self.warnings if warning.in_force]


class WarnedSurgeSection(Model):
    """The warnings of a stretch of coast that has storm surge forecasts of its own."""

    area: WarnedArea
    coast: str | None
    municipality_names: list[str]


class LayeredWarnings(Event, kw_only=True):
    """What an office's warnings and the national summary have in common."""

    phenomena: list[WeatherPhenomenon]
    """What the telegram speaks for. It says nothing about any other phenomenon."""
    forecast_areas: list[WarnedArea]
    """府県予報区等: prefectures, and the parts of Hokkaido, Kagoshima and Okinawa."""
    subdivisions: list[WarnedArea]
    """一次細分区域等."""
    districts: list[WarnedArea]
    """市町村等をまとめた地域等."""
    municipalities: list[WarnedArea]
    """Every municipality that the telegram covers, quiet ones included."""
    surge_sections: list[WarnedSurgeSection]
    other_areas: list[WarnedArea]
    """The areas of a layer that this library does not know. Empty as a rule."""


class Layers(TypedDict):
    forecast_areas: list[WarnedArea]
    subdivisions: list[WarnedArea]
    districts: list[WarnedArea]
    municipalities: list[WarnedArea]
    surge_sections: list[WarnedSurgeSection]
    other_areas: list[WarnedArea]


LAYER_TYPES = (
    "気象警報・注意報（府県予報区等）",
    "気象警報・注意報（一次細分区域等）",
    "気象警報・注意報（市町村等をまとめた地域等）",
    "気象警報・注意報（市町村等）",
)
"""Every telegram has these four, from the widest to the municipalities."""
_SURGE_LAYER = "気象警報・注意報（高潮予報区間）"

_QUIET = "発表警報・注意報はなし"
_STATUSES = {
    "発表": WeatherWarningStatus.ISSUED,
    "継続": WeatherWarningStatus.CONTINUED,
    "解除": WeatherWarningStatus.LIFTED,
} | dict.fromkeys(
    (
        "特別警報から危険警報",
        "特別警報から警報",
        "特別警報から注意報",
        "危険警報から警報",
        "危険警報から注意報",
        "警報から注意報",
    ),
    WeatherWarningStatus.LOWERED,
)
_CHANGES = {
    "警報・注意報種別に変化有": WarnedAreaChange.KINDS,
    "警報・注意報種別に変化無、量的予想事項等に変化有": WarnedAreaChange.OUTLOOK,
    "変化無": WarnedAreaChange.NONE,
}
_EMERGENCIES = re.compile(r"【特別警報（([^）]*)）")


def read_layers(body: Node, envelope: Envelope) -> Layers:
    reader = _AreaReader(envelope)
    layers = Layers(
        forecast_areas=[],
        subdivisions=[],
        districts=[],
        municipalities=[],
        surge_sections=[],
        other_areas=[],
    )
    lists = (
        layers["forecast_areas"],
        layers["subdivisions"],
        layers["districts"],
        layers["municipalities"],
    )
    by_type = dict(zip(LAYER_TYPES, lists, strict=True))
    seen = set()
    for layer in body.children("Warning"):
        name = layer.attribute("type", required=True)
        seen.add(name)
        if name == _SURGE_LAYER:
            layers["surge_sections"] += layer.each("Item", reader.surge_section)
        else:
            areas = layer.lookup(by_type, name, layers["other_areas"], "@type")
            read = reader.municipality if areas is layers["municipalities"] else reader.area
            areas += layer.each("Item", read)
    if not layers["municipalities"]:
        seen.discard(LAYER_TYPES[-1])
    for name in LAYER_TYPES if has_content(envelope) else ():
        if name not in seen:
            body.report(ProblemCode.MISSING, "Warning", name)
    return layers


def named_emergencies(envelope: Envelope) -> set[str]:
    """The warnings, such as 大雨警報, that the headline's text says are emergencies."""
    named = _EMERGENCIES.search(envelope["headline"] or "")
    return {stem + "警報" for stem in named[1].split("、")} if named else set()


class _AreaReader:
    def __init__(self, envelope: Envelope) -> None:
        telegram = envelope["telegram"]
        self._outlooks = OutlookReader(telegram)
        self._states_levels = telegram.code not in OLDER_CODES
        self._named_emergencies = named_emergencies(envelope) if telegram.code == "VPWW50" else ()

    def area(self, item: Node) -> WarnedArea:
        return self._read(item, item.child("Area", required=True))

    def municipality(self, item: Node) -> WarnedArea:
        place = item.child("Area", required=True)
        area = self._read(item, place)
        if area.code and not is_municipality_code(area.code):
            place.report(ProblemCode.UNREADABLE, "Code", area.code)
        return area

    def surge_section(self, item: Node) -> WarnedSurgeSection:
        place = item.child("Area", required=True)
        names = (place.text("SubCityList") or "").split()
        return WarnedSurgeSection(self._read(item, place), place.text("Location"), names)

    def _read(self, item: Node, place: Node) -> WarnedArea:
        kinds = item.each_alike("Kind", self._warning, required=True)
        warnings, complete, quiet_at = [], bool(kinds), None
        for said, certain in kinds:
            if isinstance(said, AreaWarning):
                warnings.append(said)
            else:
                quiet_at = said
            complete = complete and certain
        change = item.text("ChangeStatus")
        extent, editing_mark = item.text("FullStatus"), item.integer("EditingMark")
        for tag, stranger in item.rest():
            item.report(ProblemCode.UNREAD_ELEMENT, tag, stranger.text())
            # It may be a Kind under a garbled name.
            complete = complete and not stranger.has("Status")
        return WarnedArea(
            code=place.text("Code", required=True),
            name=place.text("Name", required=True),
            warnings=warnings,
            complete=complete,
            quiet_text=_QUIET if len(warnings) < len(kinds) else None,
            change=item.lookup(_CHANGES, change, WarnedAreaChange.UNKNOWN, "ChangeStatus")
            if change
            else None,
            change_text=change,
            extent=extent,
            editing_mark=editing_mark,
            quiet_at=quiet_at,
        )

    def _warning(self, kind: Node) -> tuple[AreaWarning | datetime | None, bool]:
        """The warning, or a quiet Kind's date; and whether what it keeps in force is certain."""
        code, name, status_text = kind.text("Code"), kind.text("Name"), kind.text("Status")
        if status_text == _QUIET and not code and not name:
            return kind.time("DateTime"), True
        meaning, certain = _meaning(kind, code, name)
        if status_text is None:
            kind.report(ProblemCode.MISSING, "Status")
        status = kind.lookup(_STATUSES, status_text, WeatherWarningStatus.UNKNOWN, "Status")
        warning = AreaWarning(
            code=code,
            name=name,
            phenomenon=meaning.phenomenon,
            class_=meaning.class_,
            level=meaning.level if self._states_levels else None,
            emergency=meaning.class_ is WeatherClass.EMERGENCY
            or meaning.name in self._named_emergencies,
            condition=kind.text("Condition"),
            status=status,
            status_text=status_text,
            previous=kind.one("LastKind", read_kind),
            issued_at=kind.time("DateTime") if kind.has("DateTime") else None,
            attentions=read_notes(kind, "Attention"),
            additions=read_notes(kind, "Addition"),
            upgrades=self._upgrades(kind),
            outlook=self._outlooks.read(kind),
        )
        certain = certain and status is not WeatherWarningStatus.UNKNOWN
        return warning, certain or not warning.in_force

    def _upgrades(self, kind: Node) -> list[WarningUpgrade]:
        upgrades = [
            WarningUpgrade(
                text=notice.text("Note"), by=notice.one("StartTime", self._outlooks.spoken_time)
            )
            for notice in kind.children("WarningNotice")
        ]
        if kind.has("NextKinds"):
            upgrades += kind.child("NextKinds").each("NextKind", _read_next_kind)
        return upgrades


def _read_next_kind(node: Node) -> WarningUpgrade:
    kind = read_kind(node)
    at = node.one("DateTime", read_moment)
    return WarningUpgrade(kind.code, kind.name, kind.condition, node.text("Sentence"), at)


def _meaning(kind: Node, code: str | None, name: str | None) -> tuple[KindMeaning, bool]:
    """What a kind means, and whether that is certain."""
    by_name = KINDS_BY_NAME.get(name or "")
    if code is None:
        kind.report(ProblemCode.MISSING, "Code")
        return by_name or UNKNOWN_KIND, False
    by_code = kind.lookup(KINDS_BY_CODE, code, UNKNOWN_KIND, "Code")
    if by_code is UNKNOWN_KIND:
        return by_code, False
    if name is None:
        kind.report(ProblemCode.MISSING, "Name")
    elif by_name and by_name is not by_code:
        # One of the two is wrong, and the graver is the safer to believe.
        kind.report(ProblemCode.UNREADABLE, "Code", code)
        return max(by_code, by_name, key=lambda meaning: meaning.class_.rank), False
    return by_code, True
