"""The regional marine forecast: VPCY50 and VPCY51."""

from collections.abc import Callable
from typing import TypeVar

from jmacore.elements.areas import Area, read_area
from jmacore.elements.measures import Measure, Term, read_measure, read_term
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.elements.times import Period
from jmacore.event import Envelope, Event
from jmacore.marine.conditions import SeaForecast, read_sea_forecast
from jmacore.marine.kinds import NO_WARNING, MarineKind, read_marine_kind
from jmacore.marine.sea_areas import first_region
from jmacore.marine.sections import read_items
from jmacore.marine.synopsis import SYNOPSIS_SECTION, SeaSynopsis, read_synopsis
from jmacore.model import Model
from jmacore.node import Node

T = TypeVar("T")

_OBSERVATIONS, _FORECASTS = "観測実況", "地方海域の予報"


class EchoedSeaWarning(Model):
    """A warning in force, or the kind `none`, as a forecast repeats it."""

    area: Area | None
    kind: MarineKind
    code: str | None
    name: str | None


class CoastalObservation(Model):
    """The weather at a station on the coast."""

    station: Area | None
    """With its WMO number."""
    observed: Period
    condition: str | None
    """通常, 欠測あり (some values are missing) or 入電なし (all are)."""
    topics: list[str]
    """JMA's names for the elements given."""
    wind_direction: Term | None
    wind_speed: Measure | None
    weather: Term | None
    pressure: Measure | None
    temperature: Measure | None
    visibility: Measure | None


class RegionalMarineForecast(Event, tag="marine.regional-forecast", kw_only=True):
    """The forecast for the sea areas of one of the twelve regions around Japan."""

    region: Area | None
    warnings: list[EchoedSeaWarning]
    """An echo, which neither issues nor lifts: `marine.regional-warning` does."""
    synopses: list[SeaSynopsis]
    observations: list[CoastalObservation]
    forecasts: list[SeaForecast]
    remarks: Remarks

    @property
    def key(self) -> str | None:
        return self.region.code if self.region else None


def decode(body: Node, envelope: Envelope) -> RegionalMarineForecast:
    warnings = [
        warning
        for section in body.children("Warning")
        for item in section.children("Item")
        for warning in _read_echoes(item)
    ]
    synopses, observations, forecasts = [], [], []
    for section, period, item in read_items(body, (SYNOPSIS_SECTION, _OBSERVATIONS, _FORECASTS)):
        if section == SYNOPSIS_SECTION:
            synopses.append(read_synopsis(item, period))
        elif section == _OBSERVATIONS or item.has("Station"):
            observations.append(_read_observation(item, period))
        else:
            forecasts.append(read_sea_forecast(item, period))
    areas = [warning.area for warning in warnings] + [forecast.area for forecast in forecasts]
    return RegionalMarineForecast(
        **envelope,
        region=first_region(areas),
        warnings=warnings,
        synopses=synopses,
        observations=observations,
        forecasts=forecasts,
        remarks=read_remarks(body),
    )


def _read_echoes(item: Node) -> list[EchoedSeaWarning]:
    area = item.one("Area", read_area, required=True)
    echoes = []
    for kind in item.children("Kind", required=True):
        if kind.has("Status") and not (kind.has("Code") or kind.has("Name")):
            status = kind.text("Status", required=True)
            meaning = kind.lookup(
                {NO_WARNING: MarineKind.NONE}, status, MarineKind.UNKNOWN, "Status"
            )
            echoes.append(EchoedSeaWarning(area, meaning, None, status))
        else:
            echoes.append(EchoedSeaWarning(area, *read_marine_kind(kind)))
    return echoes


def _read_observation(item: Node, observed: Period) -> CoastalObservation:
    condition = None
    parts: list[Node] = []
    for kind in item.children("Kind", required=True):
        condition = kind.text("Condition") or condition
        parts += kind.children("Property")

    def value(name: str, read: Callable[[Node], T]) -> T | None:
        holder = name + "Part"
        for part in parts:
            if part.has(holder):
                return part.child(holder).one(name, read, required=True)
        return None

    return CoastalObservation(
        item.one("Station", read_area, required=True),
        observed,
        condition,
        [topic for part in parts if (topic := part.text("Type", required=True))],
        value("WindDirection", read_term),
        value("WindSpeed", read_measure),
        value("Weather", read_term),
        value("Pressure", read_measure),
        value("Temperature", read_measure),
        value("Visibility", read_measure),
    )
