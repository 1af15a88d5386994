"""An office's weather warnings, in every generation: VPWW50, VPWW53, VPWW54 and VPWW55-61."""

from jmacore.elements.areas import Area, read_area
from jmacore.elements.measures import Measure, read_measure
from jmacore.elements.remarks import Office, Remarks, read_offices, read_remarks
from jmacore.elements.times import Period
from jmacore.event import Envelope
from jmacore.model import Model
from jmacore.node import Node
from jmacore.weather.warning_areas import LayeredWarnings
from jmacore.weather.warning_checks import read_checked_layers
from jmacore.weather.warning_kinds import phenomena_of
from jmacore.weather.warning_series import MunicipalTimeline, read_timelines


class SurgeGauge(Model):
    """A place whose water level a storm surge forecast is for."""

    code: str | None
    name: str | None
    location: str | None
    reaches: list[str]
    """The stretches of coast that it stands for, in words."""
    thresholds: list[Measure]
    """Such as the height of the dike's crest."""


class SurgeSection(Model, kw_only=True):
    """A stretch of coast that has storm surge forecasts of its own (高潮予報区間)."""

    area: Area
    coast: str | None
    municipality_codes: list[str]
    municipality_names: list[str]
    reaches: list[str]
    """From where to where it runs, in words."""
    gauges: list[SurgeGauge]


class WeatherWarning(LayeredWarnings, tag="weather.warning", kw_only=True):
    """All that one office has in force for `phenomena`. It replaces the one before."""

    timelines: list[MunicipalTimeline]
    """VPWW54's forecast by period, for the municipalities with something in force."""
    timeline_periods: list[list[Period]]
    """The periods of each time series: by three hours, and by day."""
    surge_section_details: list[SurgeSection]
    remarks: Remarks
    offices: list[Office]

    @property
    def key(self) -> str | None:
        return self.forecast_areas[0].code if self.forecast_areas else None


def decode(body: Node, envelope: Envelope) -> WeatherWarning:
    periods, timelines = read_timelines(body, envelope["telegram"])
    return WeatherWarning(
        **envelope,
        **read_checked_layers(body, envelope),
        phenomena=phenomena_of(envelope["telegram"].code),
        timelines=timelines,
        timeline_periods=periods,
        surge_section_details=body.child("AdditionalInfo").each(
            "TidalWarningAddition", _read_section
        ),
        remarks=read_remarks(body),
        offices=read_offices(body),
    )


def _read_section(node: Node) -> SurgeSection:
    part = node.child("TidalAreaPart", required=True)
    place = part.child("Area", required=True)
    return SurgeSection(
        area=read_area(place),
        coast=place.text("Location"),
        municipality_codes=(place.text("SubCityCodeList") or "").split(),
        municipality_names=(place.text("SubCityList") or "").split(),
        reaches=part.texts("ChargeSection"),
        gauges=node.each("HydrometricStationPart", _read_gauge),
    )


def _read_gauge(node: Node) -> SurgeGauge:
    place = node.child("Area", required=True)
    return SurgeGauge(
        place.text("Code"),
        place.text("Name", required=True),
        place.text("Location"),
        node.texts("ChargeSection"),
        node.child("Criteria").each("WaterLevel", read_measure),
    )
