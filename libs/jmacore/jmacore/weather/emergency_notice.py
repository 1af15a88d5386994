"""VPNO50: a short notice that an emergency warning has begun, changed or ended."""

from jmacore.elements.areas import Kind
from jmacore.elements.headline import Highlight
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.event import Envelope, Event, has_content
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import Problem, ProblemCode
from jmacore.weather.warning_kinds import (
    KINDS_BY_CODE,
    WeatherClass,
    WeatherKind,
    WeatherPhenomenon,
)

_ENDED = "00"
_STILL_IN_FORCE = "【特別警報（"
_ENDINGS = {
    "危険警報に切り替え": WeatherClass.DANGER,
    "警報に切り替え": WeatherClass.WARNING,
    "注意報に切り替え": WeatherClass.ADVISORY,
    "特別警報解除": None,
    "特別警報を解除": None,
}
_INFORMATION = "Head/Headline/Information"


class EmergencyArea(Model):
    """An area that an emergency notice names."""

    code: str | None
    name: str | None
    warnings: list[WeatherKind]
    """Its emergency warnings. Empty for a forecast area whose last one has ended."""


class EmergencyNotice(Event, tag="weather.emergency-notice", kw_only=True):
    """The areas of one office that are under an emergency warning. No other area is listed."""

    emergency: bool
    """False when the last one has ended. That is no all-clear: a warning may have replaced it."""
    forecast_areas: list[EmergencyArea]
    subdivisions: list[EmergencyArea]
    districts: list[EmergencyArea]
    municipalities: list[EmergencyArea]
    remarks: Remarks
    lowered_to: WeatherClass | None = None
    """When the last emergency has ended: the class that the headline says took its place. Null if
    it says 特別警報解除, and `unknown` if it says neither. `forecast_areas` says where."""

    @property
    def key(self) -> str | None:
        return self.forecast_areas[0].code if self.forecast_areas else None


def decode(body: Node, envelope: Envelope) -> EmergencyNotice:
    highlights = envelope["highlights"]
    codes = [kind.code for highlight in highlights for kind in highlight.kinds]
    for code in dict.fromkeys(codes):
        if code != _ENDED and code not in KINDS_BY_CODE:
            fault = ProblemCode.UNKNOWN_VALUE if code else ProblemCode.MISSING
            envelope["problems"].append(Problem(fault, f"{_INFORMATION}/Item/Kind/Code", code))
    text = envelope["headline"] or ""
    emergency = set(codes) != {_ENDED}
    if not emergency and text.startswith(_STILL_IN_FORCE):
        emergency = True
        envelope["problems"].append(Problem(ProblemCode.CONTRADICTION, _INFORMATION, text[:200]))
    forecast_areas = _layer(highlights, "府県予報区等")
    if not forecast_areas and has_content(envelope):
        envelope["problems"].append(Problem(ProblemCode.MISSING, _INFORMATION, "府県予報区等"))
    endings = (class_ for words, class_ in _ENDINGS.items() if words in text)
    return EmergencyNotice(
        **envelope,
        emergency=emergency,
        forecast_areas=forecast_areas,
        subdivisions=_layer(highlights, "一次細分区域等"),
        districts=_layer(highlights, "市町村等をまとめた地域等"),
        municipalities=_layer(highlights, "市町村等"),
        remarks=read_remarks(body),
        lowered_to=None if emergency else next(endings, WeatherClass.UNKNOWN),
    )


def _layer(highlights: list[Highlight], name: str) -> list[EmergencyArea]:
    return [
        EmergencyArea(
            area.code, area.name, [_kind(kind) for kind in highlight.kinds if kind.code != _ENDED]
        )
        for highlight in highlights
        if highlight.layer == f"気象特別警報報知（{name}）"
        for area in highlight.areas
    ]


def _kind(kind: Kind) -> WeatherKind:
    meaning = KINDS_BY_CODE.get(kind.code or "")
    return WeatherKind(
        code=kind.code,
        name=kind.name,
        phenomenon=meaning.phenomenon if meaning else WeatherPhenomenon.UNKNOWN,
        class_=meaning.class_ if meaning else WeatherClass.UNKNOWN,
        level=None,
        emergency=True,
        condition=kind.condition,
    )
