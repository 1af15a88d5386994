"""An early warning as an alert, by what is expected in each region."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from jmacore.alerts import (
    Alert,
    AlertArrival,
    AlertName,
    AlertZone,
    Severity,
    severity,
)
from jmacore.alerts.making import anywhere, make_alert, named, possible, somewhere
from jmacore.eew.shaking import EewClass, IntensityRange
from jmacore.elements.areas import Area
from jmacore.places import (
    PLACES,
    Place,
    places_in_region,
)
from jmacore.quake.scales import Intensity, LongPeriodClass

if TYPE_CHECKING:
    from jmacore.eew.state import EewState, ExpectedShaking

SMALL_QUAKE_REACH_KM = 150
"""How far from its epicenter a forecast of intensity 3 or less is told. It names no region."""

_KM_PER_DEGREE = 111.2
_WARNING = AlertName("緊急地震速報（警報）", "Earthquake Early Warning")
_NAMES = {
    Severity.INFORMATION: AlertName("緊急地震速報（予報）", "Earthquake Early Warning (Forecast)"),
    Severity.UNKNOWN: AlertName("緊急地震速報", "Earthquake Early Warning of Unknown Class"),
}


def eew_alerts(state: "EewState") -> list[Alert]:
    if state.canceled:
        return []
    grade = severity.of_early_warning(state.class_, emergency=state.emergency)
    zones = list(_zones(state, grade))
    # A region that was warned stays so, and a later forecast may expect more there.
    grade = severity.gravest([grade, *(zone.severity for zone in zones)]) or grade
    center, size = state.hypocenter, state.magnitude
    alert = make_alert(
        id=f"eew:{state.event_id}",
        hazard="eew",
        severity=grade,
        view=state.view,
        key=state.event_id,
        name=_NAMES.get(grade, _WARNING),
        areas=[area for zone in zones for area in zone.areas],
        zones=zones or [_with_no_region(state, grade)],
        expires_at=state.expires_at,
        time=state.origin_time,
        headline=state.text,
        intensity=_highest(state.max_intensity),
        epicenter=center.name if center else None,
        magnitude=size.value if size and not size.assumed else None,
    )
    return [alert]


def _zones(state: "EewState", whole: Severity) -> Iterator[AlertZone]:
    warned = {area.code or area.name: area for area in state.warned_regions}
    # The entry does not say where the long-period class is 4, so any warned region may have it.
    swaying = state.warned_long_period_class is LongPeriodClass.FOUR
    for region in sorted(state.regions, key=_strength, reverse=True):
        class_ = EewClass.WARNING if warned.pop(region.code or region.name, None) else region.class_
        intensity = _highest(region.intensity)
        emergency = swaying and class_ is EewClass.WARNING
        grade = severity.of_early_warning(class_, emergency=emergency, intensity=intensity)
        arrival = AlertArrival(region.arrival_time, region.arrival.value)
        yield _zone(Area(region.code, region.name), grade, intensity, arrival)
    # JMA lifts no region's warning, even when the latest estimate leaves it out.
    for area in warned.values():
        yield _zone(area, severity.of_early_warning(EewClass.WARNING, emergency=swaying))
    only_forecasts = {region.class_ for region in state.regions} == {EewClass.FORECAST}
    if only_forecasts and not state.warned_regions and state.class_ is not EewClass.FORECAST:
        yield anywhere(whole)


def _zone(
    area: Area, grade: Severity, intensity: str | None = None, arrival: AlertArrival | None = None
) -> AlertZone:
    places = places_in_region(area.code or "")
    return (named if places else somewhere)(
        grade,
        places,
        name=_NAMES.get(grade, _WARNING),
        areas=(area,),
        intensity=intensity,
        arrival=arrival,
    )


def _with_no_region(state: "EewState", grade: Severity) -> AlertZone:
    """Small forecasts come many times a day, and would otherwise be on every town's list."""
    expected, center = state.max_intensity, state.hypocenter
    small = (
        state.class_ is EewClass.FORECAST
        and expected is not None
        and expected.upper is not None
        and 0 <= expected.highest.rank < Intensity.FOUR.rank
    )
    if not small or center is None or center.latitude is None or center.longitude is None:
        return anywhere(grade)
    return possible(grade, _places_around(center.latitude, center.longitude))


def _places_around(latitude: float, longitude: float) -> Iterator[Place]:
    squeeze = math.cos(math.radians(latitude))
    for place in PLACES.values():
        north, east = place.point.latitude - latitude, place.point.longitude - longitude
        if math.hypot(north, east * squeeze) * _KM_PER_DEGREE <= SMALL_QUAKE_REACH_KM:
            yield place


def _strength(region: "ExpectedShaking") -> int:
    return region.intensity.highest.rank if region.intensity else -1


def _highest(expected: IntensityRange | None) -> str | None:
    return expected.highest.value if expected else None
