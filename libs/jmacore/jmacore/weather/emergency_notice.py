"""VPNO50: a short notice that an emergency warning has begun, changed or ended."""

from jmacore.elements.areas import Kind
from jmacore.elements.headline import Highlight
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.event import Envelope, Event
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

    @property
    def key(self) -> str | None:
        return self.forecast_areas[0].code if self.forecast_areas else None


def decode(body: Node, envelope: Envelope) -> EmergencyNotice:
    highlights = envelope["highlights"]
    codes = [kind.code for highlight in highlights for kind in highlight.kinds]
    for code in dict.fromkeys(codes):
        if code != _ENDED and code not in KINDS_BY_CODE:
            fault = ProblemCode.UNKNOWN_VALUE if code else ProblemCode.MISSING
            path = "Head/Headline/Information/Item/Kind/Code"
            envelope["problems"].append(Problem(fault, path, code))
    return EmergencyNotice(
        **envelope,
        emergency=set(codes) != {_ENDED},
        forecast_areas=_layer(highlights, "府県予報区等"),
        subdivisions=_layer(highlights, "一次細分区域等"),
        districts=_layer(highlights, "市町村等をまとめた地域等"),
        municipalities=_layer(highlights, "市町村等"),
        remarks=read_remarks(body),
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
