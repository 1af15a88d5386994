"""Which views and places a telegram may touch, and which earlier ones it makes up for."""

from collections.abc import Collection, Iterable
from datetime import datetime, timedelta
from functools import cache

from jmacore import catalog, geography
from jmacore.event import Event
from jmacore.marine.sea_areas import HIGH_SEAS_CODE, REGIONS
from jmacore.places import places_near_volcano
from jmacore.telegram import InfoType
from jmacore.trust.gaps import Touch, Word
from jmacore.trust.question import FORECAST_AREAS
from jmacore.views import VIEW_NAMES, state_class
from jmacore.volcano.state import NATIONWIDE
from jmacore.weather.flood_plains import FLOOD_PLAINS
from jmacore.weather.report_state import office_area
from jmacore.weather.warning_kinds import OLDER_CODES, R06_PHENOMENA, SUMMARY_CODE, SUMMARY_LAG

_R06_YEAR = 2026
_BY_FORECAST_AREA = ("warnings", "reports", "timelines", "landslides", "forecasts")
_WEATHER_BULLETINS = ("weather.tornado", "weather.record-rain", "weather.flash")
_STANDS_ALONE = {
    **dict.fromkeys(_WEATHER_BULLETINS, timedelta(hours=3)),
    "volcano.eruption-flash": timedelta(days=1),
    "volcano.ash-forecast": timedelta(hours=18),
    "volcano.observation": timedelta(days=1),
    "forecast.heat": timedelta(days=2),
}
"""Telegrams that no later one repeats, with how long one matters."""
_NATIONAL = ("weather.warning-summary", "quake.nankai", "volcano.ash-warning")
_BY_VOLCANO = ("volcano.warning", "volcano.commentary", "volcano.eruption-flash")
_ANY_WARNINGS = ("any:warnings", "any:reports")
_ALSO_SPEAKS_FOR = {
    SUMMARY_CODE: (*R06_PHENOMENA, *OLDER_CODES, *_ANY_WARNINGS),
    "VPWW54": ("VPWW50", "VPWW53"),
    "VPWW53": ("VPWW50",),
    "VXWW50": ("any:landslides",),
    "VTSE40": ("VTSE50", "any:tsunami"),
    "VTSE41": ("VTSE40", "VTSE50", "VTSE51", "any:tsunami"),
    "VXSE53": ("VXSE51", "VXSE52"),
    "VFVO50": ("VFVO51",),
    "VFVO51": ("VFVO50", "any:volcanoes"),
    "VPZU52": ("VPZU53",),
}
_FAMILIES = {code: family for family in catalog.FAMILIES for code in family.codes}


def type_of(code: str | None) -> str | None:
    return _FAMILIES[code].event_type if code in _FAMILIES else None


@cache
def views_fed(event_type: str, code: str) -> tuple[str, ...]:
    # Of the warning formats, only VPWW54 has a time series.
    passed_over = "timelines" if event_type == "weather.warning" and code != "VPWW54" else None
    return tuple(
        view
        for view in VIEW_NAMES
        if event_type in state_class(view).event_types and view != passed_over
    )


def series_spoken_for(code: str) -> frozenset[str]:
    own = _series(code)
    older = _ANY_WARNINGS if own in OLDER_CODES else ()
    return frozenset((own, *_ALSO_SPEAKS_FOR.get(own, ()), *older))


def stands_alone(code: str | None) -> bool:
    return type_of(code) in _STANDS_ALONE


def touches_anything(views: Iterable[str], since: datetime) -> list[Touch]:
    """For something of which nothing is known but the views that it may belong to."""
    touches = []
    for view in views:
        areas = sorted(FORECAST_AREAS) if view in _BY_FORECAST_AREA else None
        until = _after(since, state_class(view).longest_silence)
        touches.append(
            Touch(view=view, series=f"any:{view}", keys=areas, places=areas, until=until)
        )
    return touches


def touches_of(
    event_type: str, code: str, key: str | None, areas: Collection[str], since: datetime
) -> list[Touch]:
    """`key` is the event's, if it is known, and `areas` are weather areas and municipalities."""
    keys = _keys(event_type, code, key, areas)
    if _is_by_area(event_type, code):
        places = keys = keys or FORECAST_AREAS
    else:
        places = _places(event_type, keys, areas)
    phenomena = R06_PHENOMENA.get(code)
    return [
        Touch(
            view=view,
            series=_series(code),
            keys=sorted(keys) if keys else None,
            places=sorted(places) if places else None,
            hazards=[each.value for each in phenomena] if phenomena else None,
            until=_after(since, _STANDS_ALONE.get(event_type, state_class(view).longest_silence)),
        )
        for view in views_fed(event_type, code)
    ]


def touches_of_event(event: Event, since: datetime) -> list[Touch]:
    headlined = (area.code for each in event.highlights for area in each.areas)
    areas = {*filter(None, headlined), *_listed(event)}
    garbled = any(problem.path == "Head/EventID" for problem in event.problems)
    return touches_of(event.type, event.telegram.code, None if garbled else event.key, areas, since)


def words_of(event: Event, received_at: datetime) -> list[Word]:
    """What the telegram speaks for, if it is whole. A cancellation says nothing of what is so."""
    telegram, code = event.telegram, event.telegram.code
    if not views_fed(event.type, code) or telegram.info_type is InfoType.CANCEL:
        return []
    keys = _keys(event.type, code, event.key, _listed(event))
    if not (keys or _is_national(event.type, event.key)):
        return []
    series = series_spoken_for(code)
    if code in OLDER_CODES and telegram.sent_at.year >= _R06_YEAR:
        # What was lost may have been an R06 telegram, which this one does not overrule.
        series -= set(_ANY_WARNINGS)
    times = {series: telegram.sent_at}
    if code == SUMMARY_CODE:
        times = {series: telegram.sent_at - SUMMARY_LAG, frozenset([code]): telegram.sent_at}
    return [
        Word(
            series=each,
            keys=keys,
            at=at,
            serial=telegram.serial_number,
            received_at=received_at,
            replaces=event.type not in _STANDS_ALONE,
        )
        for each, at in times.items()
    ]


def _series(code: str) -> str:
    """A numbered range is one series: the number is only a slot."""
    return _FAMILIES[code].codes[0] if code in _FAMILIES else code


def _listed(event: Event) -> set[str]:
    if event.type not in ("weather.warning", "weather.landslide"):
        return set()
    return {area.code for area in getattr(event, "municipalities", ()) if area.code}


def _is_by_area(event_type: str, code: str) -> bool:
    views = views_fed(event_type, code)
    return event_type in _WEATHER_BULLETINS or any(view in _BY_FORECAST_AREA for view in views)


def _is_national(event_type: str, key: str | None) -> bool:
    monthly = event_type == "volcano.commentary" and key == NATIONWIDE
    return monthly or event_type in _NATIONAL or event_type.startswith("tsunami.")


def _keys(
    event_type: str, code: str, key: str | None, areas: Collection[str]
) -> frozenset[str] | None:
    if _is_national(event_type, key):
        return None
    if _is_by_area(event_type, code):
        return _forecast_areas([key or "", *areas]) or None
    if event_type == "marine.high-seas-warning":
        return frozenset([HIGH_SEAS_CODE])
    if event_type == "marine.regional-warning" and key not in REGIONS:
        return None
    return frozenset([key]) if key else None


def _forecast_areas(codes: Iterable[str]) -> frozenset[str]:
    towns = (town for code in codes for town in geography.municipalities_in(code) or [code])
    return frozenset(office_area(town) for town in towns if town in geography.MUNICIPALITIES)


def _places(event_type: str, keys: frozenset[str] | None, areas: Collection[str]) -> frozenset[str]:
    """Empty for anywhere."""
    named = [code for code in areas if code in geography.MUNICIPALITIES]
    (key,) = keys or [""]
    if event_type in _BY_VOLCANO and (near := places_near_volcano(key)):
        # Wider than the towns nearby, since JMA may name any that the eruption can reach.
        return _forecast_areas([*named, *(place.code for place in near)])
    if key in FLOOD_PLAINS:
        return frozenset([*named, *FLOOD_PLAINS[key]])
    return frozenset()


def _after(time: datetime, span: timedelta | None) -> datetime | None:
    return None if span is None else time + span
