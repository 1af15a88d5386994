"""What the views' states build their alerts with."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from jmacore.alerts.alert import Alert, AlertName, AlertZone, Reach
from jmacore.alerts.severity import Severity
from jmacore.elements.areas import Area
from jmacore.geography import prefecture_of
from jmacore.places import Place, places_of


def make_alert(
    *,
    id: str,
    hazard: str,
    severity: Severity,
    view: str,
    key: str,
    name: AlertName,
    areas: Iterable[Area] = (),
    zones: Iterable[AlertZone] = (),
    prefectures: Iterable[str] = (),
    level: int | None = None,
    expires_at: datetime | None = None,
    **facts: Any,
) -> Alert:
    """Drops the zones that hold no place, and works out `reach` and `prefectures` from the rest."""
    kept = sorted((each for each in zones if each.municipalities or each.anywhere), key=zone_order)
    return Alert(
        id=id,
        hazard=hazard,
        severity=severity,
        reach=reach_of(kept),
        view=view,
        key=key,
        name=name,
        level=level,
        areas=tuple(areas),
        prefectures=tuple(sorted(prefectures_of(kept).union(prefectures))),
        expires_at=expires_at,
        zones=tuple(kept),
        **facts,
    )


def named(severity: Severity, places: Iterable[Place], **facts: Any) -> AlertZone:
    return AlertZone(severity=severity, reach=Reach.NAMED, municipalities=_codes(places), **facts)


def possible(severity: Severity, places: Iterable[Place], **facts: Any) -> AlertZone:
    codes = _codes(places)
    return AlertZone(severity=severity, reach=Reach.POSSIBLE, municipalities=codes, **facts)


def anywhere(severity: Severity, **facts: Any) -> AlertZone:
    return AlertZone(
        severity=severity, reach=Reach.POSSIBLE, municipalities=(), anywhere=True, **facts
    )


def somewhere(severity: Severity, places: Iterable[Place], **facts: Any) -> AlertZone:
    """For what JMA has not placed: possible in these places, or anywhere if there are none."""
    zone = possible(severity, places, **facts)
    return zone if zone.municipalities else anywhere(severity, **facts)


def places_named(codes: Iterable[str | None]) -> list[Place]:
    """The places that share ground with these municipalities, wards or parts."""
    return [place for code in codes if code for place in places_of(code)]


def prefectures_of(zones: Iterable[AlertZone]) -> set[str]:
    return {prefecture_of(code) for zone in zones for code in zone.municipalities}


def zone_order(zone: AlertZone) -> tuple[int, bool]:
    """Gravest first. Sorting is stable, so a state puts the worse of two equals first."""
    return -zone.severity.rank, zone.reach is not Reach.NAMED


def reach_of(zones: list[AlertZone]) -> Reach:
    all_possible = zones and all(zone.reach is Reach.POSSIBLE for zone in zones)
    return Reach.POSSIBLE if all_possible else Reach.NAMED


def _codes(places: Iterable[Place]) -> tuple[str, ...]:
    return tuple(sorted({place.code for place in places}))
