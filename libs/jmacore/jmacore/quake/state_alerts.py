"""A felt quake as an alert, by the intensity in each place."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from typing import TYPE_CHECKING

from jmacore.alerts import (
    Alert,
    AlertName,
    AlertZone,
    Reach,
    severity,
)
from jmacore.alerts.making import anywhere, make_alert, named, places_named, possible
from jmacore.elements.areas import Area
from jmacore.places import (
    PLACES,
    Place,
    places_in_prefecture,
    places_in_region,
)
from jmacore.quake.scales import UNREPORTED_TEXT, Intensity, strongest

if TYPE_CHECKING:
    from jmacore.quake.state import QuakeState, ShakenCity, ShakenRegion

FELT_FOR = timedelta(hours=24)

_JAPANESE = str.maketrans("01234567-+", "０１２３４５６７弱強")
_Shaking = tuple[Reach, Intensity | None, Iterable[Place]]


def quake_alerts(state: "QuakeState") -> list[Alert]:
    if state.canceled:
        return []
    zones = _zones(state)
    highest = _worst([state.max_intensity, *(Intensity(zone.intensity or "") for zone in zones)])
    grade = severity.of_intensity(highest)
    if highest is None or grade is None:
        return []
    center = state.hypocenter
    alert = make_alert(
        id=f"quake:{state.event_id}",
        hazard="quake",
        severity=grade,
        view=state.view,
        key=state.event_id,
        name=_name(highest),
        areas=[Area(center.code, center.name)] if center else [],
        zones=zones or [anywhere(grade, intensity=highest.value)],
        expires_at=state.time + FELT_FOR,
        time=state.time,
        headline=state.tsunami_comment.text if state.tsunami_comment else None,
        intensity=highest.value,
        epicenter=center.name if center else None,
        magnitude=state.magnitude.value if state.magnitude else None,
    )
    return [alert]


def _zones(state: "QuakeState") -> list[AlertZone]:
    """One for each intensity and reach, so that a great quake's message stays small."""
    found: dict[tuple[Reach, str], Intensity | None] = {}
    for prefecture in state.prefectures:
        for region in prefecture.regions:
            for reach, intensity, places in _shaking(region, prefecture.code):
                for place in places:
                    spot = (reach, place.code)
                    found[spot] = _worst([found.get(spot), intensity])
    groups: dict[tuple[Intensity, Reach], list[Place]] = {}
    for (reach, code), intensity in found.items():
        if intensity:
            groups.setdefault((intensity, reach), []).append(PLACES[code])
    return [
        (named if reach is Reach.NAMED else possible)(
            grade, groups[intensity, reach], name=_name(intensity), intensity=intensity.value
        )
        for intensity, reach in sorted(groups, key=lambda pair: (-pair[0].rank, pair))
        if (grade := severity.of_intensity(intensity))
    ]


def _shaking(region: "ShakenRegion", prefecture: str | None) -> Iterator[_Shaking]:
    within = places_in_region(region.code or "")
    around = within or places_in_prefecture(prefecture or "")
    if not region.cities:
        # A flash names only regions.
        reach = Reach.NAMED if within else Reach.POSSIBLE
        yield reach, region.max_intensity or Intensity.UNKNOWN, around
        return
    heard: set[str] = set()
    unplaced: list[Intensity | None] = []
    readings = [_intensity_in(city, region) for city in region.cities]
    for city, intensity in zip(region.cities, readings, strict=True):
        ground = places_named([city.code])
        # A city's code may also cover its islands, which lie in another region.
        ground = [place for place in ground if region.code in place.quake_regions] or ground
        heard.update(place.code for place in ground)
        unplaced += [] if ground else [intensity]
        yield Reach.NAMED, intensity, ground
    silent = [place for place in around if place.code not in heard]
    if unplaced:
        yield Reach.POSSIBLE, _worst(unplaced), silent
    if len(silent) < len(heard):
        # Most of the region has reported, so the rest have more likely lost their stations.
        yield Reach.POSSIBLE, min(readings, key=lambda each: each.rank), silent
    if region.max_intensity and region.max_intensity.rank > max(each.rank for each in readings):
        # A newer flash has raised the region, and does not say where.
        yield Reach.POSSIBLE, region.max_intensity, around


def _intensity_in(city: "ShakenCity", region: "ShakenRegion") -> Intensity:
    presumed = Intensity.PRESUMED_FIVE_OR_MORE if city.presumed_5_or_more else None
    found = strongest([city.max_intensity, presumed]) or Intensity.UNKNOWN
    # An unreadable city cannot have shaken more than its region.
    harmless = region.max_intensity and not severity.of_intensity(region.max_intensity)
    return Intensity.ZERO if found is Intensity.UNKNOWN and harmless else found


def _worst(intensities: Iterable[Intensity | None]) -> Intensity | None:
    """The strongest; but one that is unknown is not hidden by one too weak for an alert."""
    given = list(intensities)
    highest = strongest(given)
    hidden = Intensity.UNKNOWN in given and not severity.of_intensity(highest)
    return Intensity.UNKNOWN if hidden else highest


def _name(intensity: Intensity) -> AlertName:
    if intensity is Intensity.PRESUMED_FIVE_OR_MORE:
        return AlertName(UNREPORTED_TEXT, "Seismic Intensity 5 Lower or More (Presumed)")
    if intensity is Intensity.UNKNOWN:
        return AlertName("震度不明", "Seismic Intensity Unknown")
    english = intensity.replace("-", " Lower").replace("+", " Upper")
    return AlertName(f"震度{intensity.translate(_JAPANESE)}", f"Seismic Intensity {english}")
