"""The tornado advisory: VPHW50, and VPHW51, which adds sightings."""

from functools import partial

from jmacore import geography
from jmacore.elements.areas import Area
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.event import Envelope, Event, has_content
from jmacore.node import Node
from jmacore.weather.area_notices import AreaNotice, NoticeKind, read_area_notice

ADVISORY = NoticeKind("1", "竜巻注意情報", quiet_codes=("0",))
SUBDIVISION_LAYER = "竜巻注意情報（一次細分区域等）"
MUNICIPAL_LAYER = "竜巻注意情報（市町村等）"
_ISSUING_LAYER = "竜巻注意情報（発表細分）"
_DISTRICT_LAYER = "竜巻注意情報（市町村等をまとめた地域等）"
_SIGHTING_LAYER = "竜巻注意情報（目撃情報あり）"
_LAYERS = (_ISSUING_LAYER, SUBDIVISION_LAYER, _DISTRICT_LAYER, MUNICIPAL_LAYER)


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
    layers: dict[str, list[AreaNotice]] = {layer: [] for layer in _LAYERS}
    required = has_content(envelope)
    for warning in body.children("Warning", required=required):
        layer = warning.attribute("type", required=True)
        notices = warning.lookup(layers, layer, None, "@type")
        if notices is not None:
            digits = 7 if layer == MUNICIPAL_LAYER else 6
            read = partial(read_area_notice, ADVISORY, digits)
            notices += warning.each("Item", read, required=required)
    return TornadoAdvisory(
        **envelope,
        areas=layers[_ISSUING_LAYER],
        subdivisions=layers[SUBDIVISION_LAYER],
        districts=layers[_DISTRICT_LAYER],
        municipalities=layers[MUNICIPAL_LAYER],
        sightings=[
            Area(area.code, area.name)
            for highlight in envelope["highlights"]
            if highlight.layer == _SIGHTING_LAYER
            for area in highlight.areas
        ],
        remarks=read_remarks(body),
    )
