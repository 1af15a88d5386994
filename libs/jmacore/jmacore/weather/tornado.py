"""The tornado advisory: VPHW50, and VPHW51, which adds sightings."""

from functools import partial

from jmacore import geography
from jmacore.elements.areas import Area
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.event import Envelope, Event, has_content
from jmacore.node import Node
from jmacore.problems import Problem, ProblemCode
from jmacore.weather.area_notices import AreaNotice, NoticeKind, read_area_notice, with_headline

ADVISORY = NoticeKind("1", "竜巻注意情報", quiet_codes=("0",))
SUBDIVISION_LAYER = "竜巻注意情報（一次細分区域等）"
MUNICIPAL_LAYER = "竜巻注意情報（市町村等）"
_ISSUING_LAYER = "竜巻注意情報（発表細分）"
_DISTRICT_LAYER = "竜巻注意情報（市町村等をまとめた地域等）"
_SIGHTING_LAYER = "竜巻注意情報（目撃情報あり）"
_DIGITS = {_ISSUING_LAYER: 6, SUBDIVISION_LAYER: 6, _DISTRICT_LAYER: 6, MUNICIPAL_LAYER: 7}
_SIGHTED = "【目撃情報あり】"


class TornadoAdvisory(Event, tag="weather.tornado", kw_only=True):
    """竜巻注意情報. It is never lifted: it ends at `telegram.valid_until`.

    Each list has all of the office's areas, under the advisory or not: see `in_force`.
    """

    areas: list[AreaNotice]
    """The areas that the advisory is issued for (発表細分)."""
    subdivisions: list[AreaNotice]
    """The same ground by 一次細分区域."""
    districts: list[AreaNotice]
    """The same ground by 市町村等をまとめた地域."""
    municipalities: list[AreaNotice]
    sightings: list[Area]
    """Where a tornado or a violent gust has been seen. Always empty in VPHW50."""
    remarks: Remarks

    @property
    def key(self) -> str | None:
        return geography.forecast_area_of(area.code for area in (*self.areas, *self.subdivisions))


def decode(body: Node, envelope: Envelope) -> TornadoAdvisory:
    layers: dict[str, list[AreaNotice]] = {layer: [] for layer in _DIGITS}
    required = has_content(envelope)
    for warning in body.children("Warning", required=required):
        layer = warning.attribute("type", required=True)
        notices = warning.lookup(layers, layer, None, "@type")
        if layer and notices is not None:
            read = partial(read_area_notice, ADVISORY, _DIGITS[layer])
            notices += warning.each("Item", read, required=required)
    sightings = [
        Area(area.code, area.name)
        for highlight in envelope["highlights"]
        if highlight.layer == _SIGHTING_LAYER
        for area in highlight.areas
    ]
    if required:
        layers = _checked(layers, body, envelope)
        _check_head(sightings, envelope)
    return TornadoAdvisory(
        **envelope,
        areas=layers[_ISSUING_LAYER],
        subdivisions=layers[SUBDIVISION_LAYER],
        districts=layers[_DISTRICT_LAYER],
        municipalities=layers[MUNICIPAL_LAYER],
        sightings=sightings,
        remarks=read_remarks(body),
    )


def _checked(
    layers: dict[str, list[AreaNotice]], body: Node, envelope: Envelope
) -> dict[str, list[AreaNotice]]:
    checked = {}
    for layer, notices in layers.items():
        if not notices and layer != _DISTRICT_LAYER:
            body.report(ProblemCode.MISSING, "Warning", layer)
        listed = [each for each in envelope["highlights"] if each.layer == layer]
        checked[layer] = with_headline(ADVISORY, _DIGITS[layer], notices, listed, body)
    if len({any(each.in_force for each in found) for found in checked.values() if found}) > 1:
        body.report(ProblemCode.CONTRADICTION, "Warning", "only some layers have the advisory")
    return checked


def _check_head(sightings: list[Area], envelope: Envelope) -> None:
    telegram, problems = envelope["telegram"], envelope["problems"]
    if telegram.valid_until is None:
        problems.append(Problem(ProblemCode.MISSING, "Head/ValidDateTime"))
    if telegram.code == "VPHW51" and _SIGHTED in (envelope["headline"] or "") and not sightings:
        problems.append(Problem(ProblemCode.CONTRADICTION, "Head/Headline/Information", _SIGHTED))
