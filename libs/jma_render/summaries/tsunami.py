"""Tsunami warnings by class and coast, and the waves observed."""

from collections.abc import Iterator

from jma_render.summaries.lines import Line, Summary, expiry, grouped, labeled, listed, section
from jma_render.summaries.quakes import closing, source
from jma_render.wording import UNKNOWN, bracketed, clock, phrase, some, title_of
from jmacore.alerts import severity as scale
from jmacore.event import Event
from jmacore.quake.revision import SeismicRevisionKind
from jmacore.tsunami.forecast import TsunamiClass, TsunamiCoast
from jmacore.tsunami.information import TsunamiInformation
from jmacore.tsunami.observations import TsunamiEstimate, TsunamiGauge
from jmacore.tsunami.offshore import TsunamiOffshore
from jmacore.tsunami.warning import TsunamiWarning
from jmacore.tsunami.waves import TsunamiFirstWave, TsunamiHeight

_WARNING_HEIGHT = "津波警報に相当する津波を観測"
# Gravest first.
_CLASSES = {
    TsunamiClass.MAJOR_WARNING: "大津波警報",
    TsunamiClass.UNKNOWN: "種別不明",
    TsunamiClass.WARNING: "津波警報",
    TsunamiClass.ADVISORY: "津波注意報",
    TsunamiClass.FORECAST: "津波予報（若干の海面変動）",
    TsunamiClass.NONE: "解除・津波なし",
}


def summarize(event: Event) -> Summary | None:
    if isinstance(event, TsunamiOffshore):
        stations = some(station.name for station in event.stations)
        mark = _WARNING_HEIGHT if any(map(_hides_warning_height, event.stations)) else None
        return Summary(_offshore(event), phrase(title_of(event.telegram), mark, stations))
    if not isinstance(event, TsunamiWarning | TsunamiInformation):
        return None
    by_class = grouped(event.coasts, lambda coast: coast.class_)
    worst = next((class_ for class_ in _CLASSES if class_ in by_class), None)
    if worst is None:
        return Summary(_coastal(event))
    name = _CLASSES[worst]
    if worst is TsunamiClass.NONE:
        name = listed(coast.kind.name for coast in by_class[worst])
    kind = "津波情報" if isinstance(event, TsunamiInformation) else None
    gist = phrase(kind, name, some(coast.name for coast in by_class[worst]))
    return Summary(_coastal(event), gist, scale.of_tsunami(worst))


def _coastal(event: TsunamiWarning | TsunamiInformation) -> Iterator[Line]:
    for class_, name in _CLASSES.items():
        coasts = [coast for coast in event.coasts if coast.class_ is class_]
        yield from section(name, map(_coast, coasts), scale.of_tsunami(class_))
    yield from expiry(event, "津波予報の")
    if isinstance(event, TsunamiInformation):
        gauges = (
            _observed(gauge, coast.name) for coast in event.observations for gauge in coast.stations
        )
        yield from section("観測された津波", gauges)
        yield from section("沿岸で推定される津波", map(_estimated, event.estimates))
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
    gauges = (
        _observed(gauge, gauge.sensor, _WARNING_HEIGHT if _hides_warning_height(gauge) else None)
        for gauge in event.stations
    )
    yield from section("沖合で観測された津波", gauges)
    yield from section("沿岸で推定される津波", map(_estimated, event.estimates))
    for quake in event.earthquakes:
        yield from source(quake)
    yield from closing(event)


def _hides_warning_height(offshore: TsunamiGauge) -> bool:
    """Offshore, 更新 beside 観測中 is JMA's only sign of such a wave (its manual, Ⅱ.13)."""
    height = offshore.max_height
    updated = height.revision is not None and height.revision.kind is SeismicRevisionKind.UPDATED
    return height.withheld and updated


def _coast(coast: TsunamiCoast) -> str:
    unnamed = coast.class_ in (TsunamiClass.NONE, TsunamiClass.UNKNOWN)
    changed = coast.last_class not in (coast.class_, TsunamiClass.NONE)
    return phrase(
        coast.name or coast.code or UNKNOWN,
        coast.kind.name if unnamed else None,
        labeled("高さ", _height(coast.max_height)),
        _expected(coast.first_wave),
        labeled("前回", coast.last_kind.name if coast.last_kind and changed else None),
    )


def _observed(gauge: TsunamiGauge, where: str | None, mark: str | None = None) -> str:
    highest, current = gauge.max_height, gauge.current_height
    return phrase(
        (gauge.name or gauge.code or UNKNOWN) + bracketed(where),
        labeled("これまでの最大波", phrase(_height(highest, mark), clock(highest.time))),
        labeled("現在", _height(current.height) if current else None),
        labeled("第1波", _first_wave(gauge.first_wave)),
    )


def _estimated(estimate: TsunamiEstimate) -> str:
    highest = estimate.max_height
    return phrase(
        estimate.name or estimate.code or UNKNOWN,
        labeled("これまでの最大波", phrase(_height(highest), clock(highest.time))),
        labeled("第1波", _first_wave(estimate.first_wave)),
    )


def _height(height: TsunamiHeight, mark: str | None = None) -> str:
    ends = (height.range_from_m, height.range_to_m)
    text = height.text or _meters(height.meters)
    if not text and ends != (None, None):
        text = "～".join(map(_meters, ends))
    words = (each for each in height.conditions if each not in text and each != UNKNOWN)
    caveats = listed((*words, mark))
    return text + bracketed(caveats) if text else caveats


def _meters(value: float | None) -> str:
    return "" if value is None else f"{value:g}m"


def _expected(wave: TsunamiFirstWave | None) -> str:
    return labeled("到達予想" if wave and wave.arrival_time else None, _first_wave(wave))


def _first_wave(wave: TsunamiFirstWave | None) -> str:
    if wave is None:
        return ""
    between = "～".join(map(clock, (wave.arrival_from, wave.arrival_until))).strip("～")
    return phrase(
        clock(wave.arrival_time) or between,
        wave.motion_text,
        _height(wave.height) if wave.height else None,
        wave.condition,
    )
