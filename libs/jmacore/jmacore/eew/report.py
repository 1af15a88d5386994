"""What early warnings and early forecasts share, which is their whole body."""

from collections.abc import Iterable
from typing import TypeVar

import msgspec

from jmacore.eew.checks import check_regions, overall_intensity
from jmacore.eew.shaking import (
    EewClass,
    EewRegion,
    IntensityRange,
    LongPeriodRange,
    read_intensity_range,
    read_long_period_range,
    read_regions,
)
from jmacore.eew.trend import EewTrend, read_trend
from jmacore.elements.areas import Area
from jmacore.elements.headline import Highlight
from jmacore.event import Envelope, has_content
from jmacore.node import Node
from jmacore.quake.base import (
    SeismicCodeTable,
    SeismicEvent,
    read_code_tables,
    read_seismic,
)
from jmacore.quake.earthquake import Earthquake, read_early_earthquake
from jmacore.quake.scales import Intensity, LongPeriodClass


class EewReport(SeismicEvent, kw_only=True):
    class_: EewClass | None = msgspec.field(name="class")
    """`warning` when any region is warned. Null in a cancellation."""
    emergency: bool
    """A warning of intensity 6- or more, or of long-period class 4, which JMA ranks as an
    emergency warning (特別警報)."""
    final: bool
    """JMA says that no report will follow. A cancellation still may."""
    earthquake: Earthquake | None
    max_intensity: IntensityRange | None
    """Null when JMA makes no estimate, as for a deep quake."""
    max_long_period_class: LongPeriodRange | None
    """VXSE44 and the older formats have none."""
    trend: EewTrend | None
    regions: list[EewRegion]
    """Those expecting intensity 4 or more, or long-period motion."""
    warned_regions: list[Area]
    """From the headline and the body together: a region stays warned after its estimate has
    fallen and it has left `regions`. VXSE44 does not list those."""
    warned_prefectures: list[Area]
    """The early warnings' own 府県予報区, with codes of four digits."""
    warned_districts: list[Area]
    """地方予報区, such as 四国. Only from the headline, so VXSE44 has none."""
    code_tables: list[SeismicCodeTable]


# The formats whose headline lists the warned regions.
_HEADLINED = ("VXSE43", "VXSE45")

R = TypeVar("R", bound=EewReport)


def read_report(event_type: type[R], body: Node, envelope: Envelope, *, is_warning: bool) -> R:
    seismic, highlights = read_seismic(body, envelope), envelope["highlights"]
    required = has_content(envelope)
    # A forecast for a deep quake has no estimate; a warning always has one.
    is_cautioned = seismic["comments"].warning is not None
    needs_estimate = required and (is_warning or is_cautioned or bool(highlights))
    forecast = body.child("Intensity", required=needs_estimate).child("Forecast", required=True)
    intensity = forecast.one("ForecastInt", read_intensity_range, required=True)
    long_period = forecast.one("ForecastLgInt", read_long_period_range)
    regions = read_regions(forecast)
    if required:
        intensity = overall_intensity(intensity, regions, body)
        has_lists = highlights or (is_cautioned and envelope["telegram"].code in _HEADLINED)
        headlined = _warned(highlights, "細分区域", ()) if has_lists else None
        check_regions(regions, headlined, body, is_warning=is_warning)
    warned = [region for region in regions if region.class_ is EewClass.WARNING]
    warned_regions = _warned(highlights, "細分区域", (Area(r.code, r.name) for r in warned))
    class_ = _class_of(regions, is_warning or bool(warned_regions)) if required else None
    return event_type(
        **seismic,
        class_=class_,
        emergency=class_ is EewClass.WARNING
        and (
            _is_extreme(intensity, long_period)
            or any(_is_extreme(region.intensity, region.long_period_class) for region in warned)
        ),
        final="最終報" in (seismic["next_advisory"] or ""),
        earthquake=body.one("Earthquake", read_early_earthquake, required=required),
        max_intensity=intensity,
        max_long_period_class=long_period,
        trend=forecast.one("Appendix", read_trend),
        regions=regions,
        warned_regions=warned_regions,
        warned_prefectures=_warned(highlights, "府県予報区", (r.prefecture for r in warned)),
        warned_districts=_warned(highlights, "地方予報区", ()),
        code_tables=read_code_tables(forecast),
    )


def _class_of(regions: list[EewRegion], is_warning: bool) -> EewClass:
    if is_warning:
        return EewClass.WARNING
    in_doubt = any(region.class_ is EewClass.UNKNOWN for region in regions)
    return EewClass.UNKNOWN if in_doubt else EewClass.FORECAST


def _is_extreme(intensity: IntensityRange | None, long_period: LongPeriodRange | None) -> bool:
    return (intensity is not None and intensity.highest.rank >= Intensity.SIX_LOWER.rank) or (
        long_period is not None and long_period.highest is LongPeriodClass.FOUR
    )


def _warned(highlights: list[Highlight], layer: str, in_body: Iterable[Area]) -> list[Area]:
    in_headline = [
        Area(area.code, area.name)
        for highlight in highlights
        if layer in (highlight.layer or "") or layer in (highlight.area_table or "")
        for area in highlight.areas
    ]
    areas: dict[str | None, Area] = {}
    for area in (*in_headline, *in_body):
        areas.setdefault(area.code or area.name, area)
    return list(areas.values())
