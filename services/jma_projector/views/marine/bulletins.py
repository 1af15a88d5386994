"""What one marine telegram says is in force, and whether it can be trusted to lift the rest."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta

from jma_projector.folding.ordering import Stamp
from jmacore.elements.areas import Area, Kind
from jmacore.event import Event
from jmacore.marine.high_seas_item import SeaWarning, SeaWarningBasis
from jmacore.marine.high_seas_warning import HighSeasWarning
from jmacore.marine.kinds import KINDS_BY_CODE, NO_WARNING, MarineKind
from jmacore.marine.regional_warning import RegionalMarineWarning
from jmacore.marine.sea_areas import (
    HIGH_SEAS,
    HIGH_SEAS_CODE,
    SEA_AREA_CODES,
    SEA_AREA_NAMES,
    areas_in,
    region_code,
    region_of,
)
from jmacore.marine.state import MarineWarningInForce
from jmacore.model import Model
from jmacore.problems import ProblemCode
from jmacore.telegram import InfoType, Telegram

DEFAULT_LIFETIME = timedelta(hours=24)
MAX_LIFETIME = timedelta(days=7)
GENERATIONS = {"Ｈ２８": 1, "Ｈ２９": 1, "Ｒ０８": 2}

# Faults in these leave plain which warning applies where.
_DETAIL = re.compile(r"/Property|/Kind[^/]*/DateTime")
_STRUCTURE = re.compile(r"Head($|/Headline)|Body($|/Warning|/MeteorologicalInfos)")


class PlacedWarning(Model):
    area: Area
    warning: MarineWarningInForce


class MarineBulletin(Model):
    """One telegram, for one region or the high seas."""

    stamp: Stamp
    reported_at: datetime
    generation: int
    scheduled: bool
    """Of a series whose every telegram is meant as a full picture."""
    sound: bool
    """Every kind and area in it was readable."""
    canceled: bool
    warnings: list[PlacedWarning]


def high_seas_bulletins(event: HighSeasWarning) -> dict[str, MarineBulletin]:
    expires_at = _expiry(event.telegram)
    warnings = [
        MarineWarningInForce(each.kind, each.code, each.name, expires_at, high_seas=each)
        for each in [*event.warnings, *_only_in_headline(event)]
        if each.kind.is_warning
    ]
    sound = _is_sound(event, warnings) and bool(event.warnings or event.no_warnings)
    placed = [PlacedWarning(HIGH_SEAS, each) for each in warnings]
    return {HIGH_SEAS_CODE: _bulletin(event.telegram, event.scheduled, sound, placed)}


def _only_in_headline(event: HighSeasWarning) -> Iterator[SeaWarning]:
    """The headline repeats the list, and one of JMA's own samples has more there than below."""
    unmatched = Counter((warning.code, warning.area.code) for warning in event.warnings)
    for kind, area in _headline(event):
        unmatched[kind.code, area.code] -= 1
        if unmatched[kind.code, area.code] < 0:
            yield SeaWarning(
                kind=_kind_of(kind.code),
                code=kind.code,
                name=kind.name,
                basis=SeaWarningBasis.SEA if area.code else SeaWarningBasis.UNKNOWN,
                basis_text=None,
                analyzed_at=None,
                cyclone=None,
                analysis=None,
                forecasts=[],
                other_lows=[],
                fronts=[],
                winds=[],
                area=area,
                extents=[],
                polygons=[],
                positions=[],
                notes=[],
                topics=[],
            )


def _headline(event: Event) -> list[tuple[Kind, Area]]:
    return [
        (kind, Area(area.code, area.name))
        for highlight in event.highlights
        for kind in highlight.kinds
        if kind.name != NO_WARNING and _kind_of(kind.code).is_warning
        for area in highlight.areas
    ]


def regional_bulletins(event: RegionalMarineWarning) -> dict[str, MarineBulletin]:
    """By region. A telegram speaks for the regions of the areas that it names."""
    expires_at = _expiry(event.telegram)
    said = [
        (w.area, MarineWarningInForce(w.kind, w.code, w.name, expires_at, w.conditions))
        for w in event.warnings
    ]
    # The headline makes up for what a faulty body lost. It may name a region for all its areas.
    in_body = {(part, warning.code) for area, warning in said for part in _parts(area)}
    lost: list[tuple[Area | None, MarineWarningInForce]] = [
        (
            Area(part, SEA_AREA_NAMES.get(part, area.name)),
            MarineWarningInForce(_kind_of(kind.code), kind.code, kind.name, expires_at),
        )
        for kind, area in _headline(event)
        for part in _parts(area)
        if (part, kind.code) not in in_body
    ]
    areas = [area for area, _ in said + lost] + [synopsis.area for synopsis in event.synopses]
    regions = {region_code(code) for area in areas for code in _codes(area)}
    sound = (
        _is_sound(event, [warning for _, warning in said])
        and bool(said)
        and all(_is_plain(area) for area in areas)
    )
    by_region: dict[str, list[PlacedWarning]] = {region: [] for region in sorted(regions)}
    for area, warning in said + lost:
        if not warning.kind.is_warning:
            continue
        name = area.name if area else None
        for code in _parts(area) or by_region:
            place = Area(code, SEA_AREA_NAMES.get(code, name))
            by_region[region_code(code)].append(PlacedWarning(place, warning))
    return {
        region: _bulletin(event.telegram, True, sound, placed)
        for region, placed in by_region.items()
    }


def _bulletin(
    telegram: Telegram, scheduled: bool, sound: bool, warnings: list[PlacedWarning]
) -> MarineBulletin:
    canceled = telegram.info_type is InfoType.CANCEL
    return MarineBulletin(
        Stamp.of(telegram),
        telegram.reported_at,
        next((number for mark, number in GENERATIONS.items() if mark in telegram.title), 0),
        scheduled,
        sound or canceled,
        canceled,
        [] if canceled else warnings,
    )


def _expiry(telegram: Telegram) -> datetime:
    # Some of JMA's own telegrams lapse before they are issued; their warnings still count.
    issued, valid_until = telegram.reported_at, telegram.valid_until
    if valid_until is None or valid_until <= issued:
        return issued + DEFAULT_LIFETIME
    return min(valid_until, issued + MAX_LIFETIME)


def _is_sound(event: Event, warnings: list[MarineWarningInForce]) -> bool:
    return (
        event.telegram.info_type is not InfoType.UNKNOWN
        and all(warning.kind is not MarineKind.UNKNOWN for warning in warnings)
        and not any(
            problem.code is ProblemCode.TOO_MANY
            or (_STRUCTURE.match(problem.path) and not _DETAIL.search(problem.path))
            or (problem.code is ProblemCode.UNREAD_ELEMENT and problem.path.count("/") < 2)
            for problem in event.problems
        )
    )


def _kind_of(code: str | None) -> MarineKind:
    return KINDS_BY_CODE.get(code or "", MarineKind.UNKNOWN)


def _codes(area: Area | None) -> list[str]:
    """What an area's code and its name each point to: two places, when they disagree."""
    if area is None:
        return []
    codes = (area.code, SEA_AREA_CODES.get(area.name or ""))
    return list(dict.fromkeys(code for code in codes if code and region_of(code)))


def _parts(area: Area | None) -> list[str]:
    return list(dict.fromkeys(part for code in _codes(area) for part in areas_in(code)))


def _is_plain(area: Area | None) -> bool:
    return area is not None and _codes(area) == [area.code]
