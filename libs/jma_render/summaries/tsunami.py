"""Tsunami warnings by class and coast, and the waves observed."""

from collections.abc import Iterator

from jma_render.severity import Severity
from jma_render.summaries.lines import Line, Summary, grouped, labeled, listed, section
from jma_render.summaries.quakes import closing, source
from jma_render.wording import UNKNOWN, bracketed, clock, phrase, some, title_of
from jmacore.event import Event
from jmacore.tsunami.forecast import TsunamiClass, TsunamiCoast
from jmacore.tsunami.information import TsunamiInformation
from jmacore.tsunami.observations import TsunamiEstimate, TsunamiGauge
from jmacore.tsunami.offshore import TsunamiOffshore
from jmacore.tsunami.warning import TsunamiWarning
from jmacore.tsunami.waves import TsunamiFirstWave, TsunamiHeight

# Gravest first.
_CLASSES = {
    TsunamiClass.MAJOR_WARNING: ("大津波警報", Severity.EMERGENCY),
    TsunamiClass.UNKNOWN: ("種別不明", Severity.UNKNOWN),
    TsunamiClass.WARNING: ("津波警報", Severity.WARNING),
    TsunamiClass.ADVISORY: ("津波注意報", Severity.ADVISORY),
    TsunamiClass.FORECAST: ("津波予報（若干の海面変動）", None),
    TsunamiClass.NONE: ("解除・津波なし", None),
}


def summarize(event: Event) -> Summary | None:
    if isinstance(event, TsunamiOffshore):
        stations = some(station.name for station in event.stations)
        return Summary(_offshore(event), phrase(title_of(event.telegram), stations))
    if not isinstance(event, TsunamiWarning | TsunamiInformation):
        return None
    by_class = grouped(event.coasts, lambda coast: coast.class_)
    worst = next((class_ for class_ in _CLASSES if class_ in by_class), None)
    if worst is None:
        return Summary(_coastal(event))
    name, severity = _CLASSES[worst]
    if worst is TsunamiClass.NONE:
        name = listed(coast.kind.name for coast in by_class[worst])
    kind = "津波情報" if isinstance(event, TsunamiInformation) else None
    gist = phrase(kind, name, some(coast.name for coast in by_class[worst]))
    return Summary(_coastal(event), gist, severity)


def _coastal(event: TsunamiWarning | TsunamiInformation) -> Iterator[Line]:
    for class_, (name, severity) in _CLASSES.items():
        coasts = [coast for coast in event.coasts if coast.class_ is class_]
        yield from section(name, map(_coast, coasts), severity)
    if isinstance(event, TsunamiInformation):
        gauges = (gauge for coast in event.observations for gauge in coast.stations)
        yield from section("観測された津波", map(_waves, gauges))
        yield from section("沿岸で推定される津波", map(_waves, event.estimates))
        stations = (
            phrase(
                station.name,
                _expected(station.first_wave),
                labeled("満潮", clock(station.high_tide_time)),
            )
            for coast in event.coasts
            for station in coast.stations
        )
        yield from section("各地の到達予想時刻と満潮時刻", stations)
    for quake in event.earthquakes:
        yield from source(quake)
    yield from closing(event)


def _offshore(event: TsunamiOffshore) -> Iterator[Line]:
    yield from section("沖合で観測された津波", map(_waves, event.stations))
    yield from section("沿岸で推定される津波", map(_waves, event.estimates))
    for quake in event.earthquakes:
        yield from source(quake)
    yield from closing(event)


def _coast(coast: TsunamiCoast) -> str:
    unnamed = coast.class_ in (TsunamiClass.NONE, TsunamiClass.UNKNOWN)
    return phrase(
        coast.name or coast.code or UNKNOWN,
        coast.kind.name if unnamed else None,
        labeled("高さ", _height(coast.max_height)),
        _expected(coast.first_wave),
    )


def _waves(place: TsunamiGauge | TsunamiEstimate) -> str:
    height = place.max_height
    return phrase(
        place.name or place.code or UNKNOWN,
        labeled("最大波", phrase(_height(height), clock(height.time))),
        labeled("第1波", _first_wave(place.first_wave)),
    )


def _height(height: TsunamiHeight) -> str:
    text = height.text or ("" if height.meters is None else f"{height.meters:g}m")
    caveats = listed(each for each in height.conditions if each not in text and each != UNKNOWN)
    return text + bracketed(caveats) if text else caveats


def _expected(wave: TsunamiFirstWave | None) -> str:
    return labeled("到達予想" if wave and wave.arrival_time else None, _first_wave(wave))


def _first_wave(wave: TsunamiFirstWave | None) -> str:
    if wave is None:
        return ""
    return phrase(clock(wave.arrival_time or wave.arrival_from), wave.motion_text, wave.condition)
