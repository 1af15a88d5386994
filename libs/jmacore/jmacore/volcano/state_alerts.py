"""A volcano's alerts: its warning, an eruption flash, and ash."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from jmacore.alerts import (
    Alert,
    AlertName,
    AlertZone,
    Severity,
    severity,
)
from jmacore.alerts.making import make_alert, named, places_named, possible, somewhere
from jmacore.elements.areas import Area
from jmacore.places import VOLCANOES, places_near_volcano

if TYPE_CHECKING:
    from jmacore.volcano.state import VolcanicAreaWarning, VolcanoState

_AT_SEA_CODE = "36"
_AT_SEA = AlertName("噴火警報（周辺海域）", "Volcanic Warning (Sea Area)")
_UNKNOWN = AlertName("噴火警報", "Volcanic Warning of Unknown Class")
_WARNINGS = {
    Severity.WARNING: AlertName("噴火警報（火口周辺）", "Volcanic Warning (Near the Crater)"),
    Severity.EMERGENCY: AlertName("噴火警報（居住地域）", "Volcanic Warning (Residential Area)"),
}
_FLASH = AlertName("噴火速報", "Eruption Notice")
_ASH_FORECAST = AlertName("降灰予報", "Volcanic Ash Fall Forecast")
_ASH_WARNINGS = {
    Severity.ADVISORY: "Volcanic Ash Advisory",
    Severity.WARNING: "Volcanic Ash Warning",
    Severity.DANGER: "Severe Volcanic Ash Warning",
}


def volcano_alerts(state: "VolcanoState") -> list[Alert]:
    return [*_warning(state), *_flash(state), *_ash_forecast(state), *_ash_warnings(state)]


def _warning(state: "VolcanoState") -> Iterator[Alert]:
    """The volcano's level and the warnings of its towns and seas are one danger."""
    own = state.alert if state.alert and state.alert.in_force else None
    towns, seas = state.warned_municipalities, state.warned_sea_areas
    on_land = severity.gravest(severity.of_volcanic(each) for each in (own, *towns) if each)
    grade = severity.gravest([on_land, *map(severity.of_volcanic, seas)])
    if grade is None:
        return
    at_sea = on_land is None or (own is not None and own.code == _AT_SEA_CODE)

    def name(of: Severity) -> AlertName:
        return _AT_SEA if at_sea and of is Severity.WARNING else _WARNINGS.get(of, _UNKNOWN)

    groups: dict[tuple[Severity, str | None], list[Area]] = {}
    for town in towns:
        response = town.alerts[-1].name if len(town.alerts) > 1 else None
        groups.setdefault((_grade(town), response), []).append(town.area)
    zones = [
        zone
        for (of, response), areas in groups.items()
        for zone in _zones(state, of, areas, name=name(of), instruction=response)
    ]
    # A level that was raised by a commentary, or heard before its warning, comes with no towns.
    if on_land and all(zone.severity.rank < on_land.rank for zone in zones):
        zones += _zones(state, on_land, [])
    yield _alert(
        state,
        "volcano",
        severity=grade,
        name=name(grade),
        level=state.level if own else None,
        areas=[Area(state.code, state.name), *(sea.area for sea in seas)],
        zones=zones,
        headline=own.name if own else None,
    )


def _flash(state: "VolcanoState") -> Iterator[Alert]:
    if flash := state.eruption_flash:
        yield _alert(
            state,
            "eruption",
            severity=severity.ERUPTION_FLASH,
            name=_FLASH,
            zones=_zones(state, severity.ERUPTION_FLASH, flash.municipalities),
            expires_at=flash.expires_at,
            time=flash.eruption.at if flash.eruption else None,
            headline=flash.eruption.name if flash.eruption else None,
        )


def _ash_forecast(state: "VolcanoState") -> Iterator[Alert]:
    """The preliminary and the detailed forecast tell of the same ash."""
    if real := [each for each in state.ash_forecasts if not each.hypothetical]:
        areas = [fall.area for each in real for fall in each.municipalities]
        yield _alert(
            state,
            "ash",
            hazard="ash",
            severity=severity.ASH_FORECAST,
            name=_ASH_FORECAST,
            zones=_zones(state, severity.ASH_FORECAST, areas),
            expires_at=max(each.expires_at for each in real),
        )


def _ash_warnings(state: "VolcanoState") -> Iterator[Alert]:
    """JMA issues them by municipality, whichever volcanoes the ash is from."""
    for warning in state.ash_warnings:
        area, grade = warning.area, _grade(warning)
        places = places_named([area.code])
        near = [place for each in warning.sources for place in places_near_volcano(each.code or "")]
        words = next((each.name for each in warning.alerts if each.name), "火山灰警報")
        yield make_alert(
            id=f"ash-warning:{area.code or area.name or ''}",
            hazard="ash",
            severity=grade,
            view=state.view,
            key=state.code,
            name=AlertName(words, _ASH_WARNINGS.get(grade, "Volcanic Ash Alert of Unknown Class")),
            areas=[area],
            zones=[named(grade, places) if places else somewhere(grade, near)],
            headline=warning.ash_depth,
        )


def _zones(
    state: "VolcanoState", grade: Severity, areas: list[Area], **facts: Any
) -> list[AlertZone]:
    """The towns named; and those near the volcano, when not all of them are known."""
    found = [places_named([area.code]) for area in areas]
    zones = [named(grade, (place for places in found for place in places), **facts)]
    if not found or not all(found):
        # A volcano that we know and that is far from every town concerns none.
        near = possible if state.code in VOLCANOES else somewhere
        zones.append(near(grade, places_near_volcano(state.code), **facts))
    return zones


def _alert(state: "VolcanoState", what: str, hazard: str = "volcano", **facts: Any) -> Alert:
    facts.setdefault("areas", [Area(state.code, state.name)])
    return make_alert(
        id=f"{what}:{state.code}", hazard=hazard, view=state.view, key=state.code, **facts
    )


def _grade(warning: "VolcanicAreaWarning") -> Severity:
    return severity.of_volcanic(warning) or Severity.UNKNOWN
