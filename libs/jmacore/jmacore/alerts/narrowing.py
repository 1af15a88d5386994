"""From the alerts of entries to the one that a selection is told of."""

from collections.abc import Iterable
from functools import cache
from typing import TypeVar

from msgspec.structs import replace

from jmacore.alerts.alert import Alert, AlertName, AlertPlace, AlertZone, Reach
from jmacore.alerts.making import prefectures_of, reach_of, zone_order
from jmacore.alerts.selection import AlertSelection
from jmacore.alerts.severity import Severity
from jmacore.places import PLACES

T = TypeVar("T")


def narrowed(alert: Alert, selection: AlertSelection) -> Alert | None:
    """The alert as it is at the worst hit of the selection's places; None if it concerns none."""
    if not selection.wants(alert):
        return None
    zones = [zone for zone in alert.zones if selection.admits(zone)]
    if not selection.is_local:
        if not selection.admits(alert):
            return None
        whole = len(zones) == len(alert.zones)
        return alert if whole else replace(alert, zones=tuple(zones), reach=reach_of(zones))
    zones, places = _cut(zones, selection)
    if not zones:
        return _by_prefecture(alert, selection)
    worst = zones[0]
    return replace(
        alert,
        severity=worst.severity,
        reach=worst.reach,
        name=worst.name or alert.name,
        areas=_unique(area for zone in zones for area in zone.areas) or alert.areas,
        prefectures=tuple(sorted(prefectures_of(zones))),
        zones=tuple(zones),
        places=tuple(places),
        intensity=worst.intensity,
        arrival=worst.arrival or alert.arrival,
        instruction=worst.instruction or alert.instruction,
    )


def merged(twins: list[Alert]) -> Alert:
    """Alerts of one id as one. The gravest speaks, and it lasts as long as any of them."""
    if len(twins) == 1:
        return twins[0]
    twins = sorted(twins, key=_precedence, reverse=True)
    ends = [each.expires_at for each in twins if each.expires_at]
    zones = sorted(_unique(zone for each in twins for zone in each.zones), key=zone_order)
    places: dict[str, AlertPlace] = {}
    for place in (place for each in twins for place in each.places):
        places.setdefault(place.code, place)
    return replace(
        twins[0],
        areas=_unique(area for each in twins for area in each.areas),
        prefectures=tuple(sorted({code for each in twins for code in each.prefectures})),
        expires_at=max(ends) if len(ends) == len(twins) else None,
        zones=tuple(_without_repeats(zones)),
        places=tuple(places.values()),
    )


def list_order(alert: Alert) -> str:
    """Gravest first, then what is named. Text sorts several times faster than a tuple."""
    return f"{len(Severity) - alert.severity.rank}{alert.reach is not Reach.NAMED:d}{alert.id}"


def _by_prefecture(alert: Alert, selection: AlertSelection) -> Alert | None:
    """An alert may concern a prefecture and none of its places, as a river's upper reaches do."""
    asked = selection.prefectures.intersection(alert.prefectures)
    unzoned = sorted(asked - prefectures_of(alert.zones)) if asked else []
    if unzoned and selection.admits(alert):
        return replace(alert, prefectures=tuple(unzoned), zones=())
    return None


def _cut(
    zones: list[AlertZone], selection: AlertSelection
) -> tuple[list[AlertZone], list[AlertPlace]]:
    """The zones less the ground that was not asked about, and each asked place in its gravest."""
    towns, told = selection.towns, set[str]()
    kept: list[AlertZone] = []
    places: list[AlertPlace] = []
    for zone in zones:
        if zone.anywhere:
            own = tuple(sorted(selection.places - told))
            kept.append(zone)
        else:
            own = tuple(code for code in zone.municipalities if code in towns and code not in told)
            if own:
                kept.append(
                    zone if own == zone.municipalities else replace(zone, municipalities=own)
                )
        told.update(own)
        places += [
            _place(code, zone.severity, zone.reach, zone.intensity)
            for code in own
            if code in selection.places
        ]
    return kept, places


def _without_repeats(zones: list[AlertZone]) -> Iterable[AlertZone]:
    told: set[str] = set()
    for zone in zones:
        own = tuple(code for code in zone.municipalities if code not in told)
        told.update(own)
        if own or zone.anywhere:
            yield replace(zone, municipalities=own)


def _precedence(alert: Alert) -> tuple[object, ...]:
    """Between equals the newer speaks, and then the `warnings` view, which sorts last by name."""
    issued = alert.time.timestamp() if alert.time else 0
    return alert.severity.rank, alert.reach is Reach.NAMED, issued, alert.view, alert.key


def _place(code: str, severity: Severity, reach: Reach, intensity: str | None) -> AlertPlace:
    return AlertPlace(
        code=code, name=_name_of(code), severity=severity, reach=reach, intensity=intensity
    )


@cache
def _name_of(code: str) -> AlertName:
    name = PLACES[code].name
    return AlertName(name.ja, name.en)


def _unique(items: Iterable[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(items))
