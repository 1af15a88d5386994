"""Earthquake reports and early warnings."""

from collections.abc import Iterator, Sequence

from jma_render.summaries.lines import Line, Summary, grouped, labeled, listed, prose, section
from jma_render.wording import (
    AS_EMERGENCY,
    UNKNOWN,
    bracketed,
    clock,
    coordinates,
    phrase,
    some,
    title_of,
)
from jmacore.alerts import severity as scale
from jmacore.alerts.severity import Severity, gravest
from jmacore.eew.realtime_intensity import RealtimeIntensity
from jmacore.eew.report import EewReport
from jmacore.eew.shaking import EewArrival, EewClass, EewRegion, IntensityRange, LongPeriodRange
from jmacore.event import Event
from jmacore.quake.base import SeismicEvent
from jmacore.quake.count import QuakeCount
from jmacore.quake.earthquake import Earthquake, Hypocenter
from jmacore.quake.long_period import LongPeriodReport
from jmacore.quake.nankai import NankaiInformation
from jmacore.quake.report import QuakeReport
from jmacore.quake.scales import Intensity
from jmacore.quake.shaking import IntensityPrefecture
from jmacore.quake.subsequent_advisory import SubsequentAdvisory
from jmacore.quake.tokai import TokaiInformation


def summarize(event: Event) -> Summary | None:
    match event:
        case QuakeReport():
            # JMA's maximum leaves out a silent station, which may have shaken harder.
            shaken = (intensity for intensity, *_ in _shaken(event.prefectures))
            found = filter(None, (event.max_intensity, *shaken))
            strongest = max(found, key=lambda each: each.rank, default=None)
            where = some((each.name for each in event.prefectures), 2)
            gist = phrase(
                title_of(event.telegram),
                strongest and "最大" + _intensity(strongest),
                brief(event.earthquake) or where,
            )
            return Summary(_report(event), gist, scale.of_intensity(strongest))
        case RealtimeIntensity():
            return Summary(_report(event))
        case LongPeriodReport():
            grade = event.max_long_period_class
            gist = phrase("長周期地震動", grade and "最大" + _grade(grade), brief(event.earthquake))
            return Summary(_long_period(event), gist, scale.of_long_period(grade))
        case EewReport():
            return _early_warning(event)
        case QuakeCount():
            return Summary(_counts(event))
        case NankaiInformation():
            lines = closing(event, event.explanation, event.appendix)
            return Summary(lines, severity=scale.of_nankai(event.keyword))
        case SubsequentAdvisory():
            lines = closing(event, event.explanation, event.appendix)
            return Summary(lines, severity=scale.SUBSEQUENT_QUAKE)
        case TokaiInformation():
            return Summary(closing(event, event.explanation))
        case SeismicEvent() if event.domain != "tsunami":
            return Summary(closing(event))
    return None


def brief(quake: Earthquake | None) -> str:
    if quake is None:
        return ""
    return phrase(quake.hypocenter.name, None if quake.magnitude.assumed else _magnitude(quake))


def source(quake: Earthquake | None) -> Iterator[Line]:
    if quake is None:
        return
    place = quake.hypocenter
    when = labeled("発生", clock(quake.origin_time)) or labeled("検知", clock(quake.arrival_time))
    detail = place.detailed_region.name if place.detailed_region else None
    detail = detail or (place.landmark.text if place.landmark else None)
    items = [when, labeled("震源", (place.name or UNKNOWN) + bracketed(detail))]
    if place.assumed or quake.magnitude.assumed:
        items.append("震源と規模は仮の値のため示しません")
    else:
        position = place.text or phrase(coordinates(place.latitude, place.longitude), _depth(place))
        position = phrase(position, place.source and f"（{place.source}による）")
        items += [labeled("位置", position), labeled("規模", _magnitude(quake))]
    yield from section("地震", items)


def closing(event: SeismicEvent, *texts: str | None) -> Iterator[Line]:
    comments = event.comments
    phrases = (comments.warning, comments.forecast, comments.observation, comments.other)
    yield from prose(
        *texts,
        event.text,
        *(each.text for each in phrases if each),
        comments.free_form,
        event.next_advisory,
    )


def _depth(place: Hypocenter) -> str:
    if place.depth_km is None:
        return ""
    bound = "以上" if place.depth_is_lower_bound else ""
    return f"深さ{place.depth_km:g}km{bound}" if place.depth_km else "ごく浅い"


def _magnitude(quake: Earthquake) -> str:
    magnitude = quake.magnitude
    if magnitude.value is not None:
        return f"M{magnitude.value:.1f}"
    return magnitude.text or "M" + UNKNOWN


def _step(intensity: Intensity) -> str:
    if intensity is Intensity.UNKNOWN:
        return UNKNOWN
    if intensity is Intensity.PRESUMED_FIVE_OR_MORE:
        return "5弱以上と推定（未入電）"
    return intensity.replace("-", "弱").replace("+", "強")


def _intensity(intensity: Intensity) -> str:
    return "震度" + _step(intensity)


def _report(event: QuakeReport | RealtimeIntensity) -> Iterator[Line]:
    yield from source(event.earthquake)
    places = grouped(_shaken(event.prefectures), lambda place: place[0])
    for intensity in sorted(places, key=lambda each: -each.rank):
        by_prefecture = grouped(places[intensity], lambda place: place[1])
        items = (
            labeled(prefecture, listed(name for *_, name in found))
            for prefecture, found in by_prefecture.items()
        )
        yield from section(_intensity(intensity), items, scale.of_intensity(intensity))
    yield from closing(event)


def _shaken(
    prefectures: Sequence[IntensityPrefecture],
) -> Iterator[tuple[Intensity, str | None, str | None]]:
    """Each city with its intensity and prefecture; each region, where there are no cities."""
    presumed = Intensity.PRESUMED_FIVE_OR_MORE
    for prefecture in prefectures:
        for region in prefecture.regions:
            if not region.cities:
                yield region.max_intensity or Intensity.UNKNOWN, prefecture.name, region.name
            for city in region.cities:
                if city.max_intensity is None and city.stations:
                    yield from ((s.intensity, prefecture.name, s.name) for s in city.stations)
                    continue
                yield city.max_intensity or Intensity.UNKNOWN, prefecture.name, city.name
                if city.condition:
                    yield presumed, prefecture.name, city.name


def _grade(grade: str) -> str:
    return "階級" + (grade if grade.isdigit() else UNKNOWN)


def _long_period(event: LongPeriodReport) -> Iterator[Line]:
    yield from source(event.earthquake)
    regions = (region for prefecture in event.prefectures for region in prefecture.regions)
    by_grade = grouped(regions, lambda region: region.max_long_period_class)
    for grade in sorted(by_grade, key=lambda each: -each.rank):
        names = listed(region.name for region in by_grade[grade])
        yield from section("長周期地震動" + _grade(grade), [names], scale.of_long_period(grade))
    yield from closing(event)


def _early_warning(event: EewReport) -> Summary:
    highest = event.max_intensity.highest if event.max_intensity else None
    severity = scale.of_early_warning(event.class_, emergency=event.emergency, intensity=highest)
    name = {EewClass.WARNING: "警報", EewClass.FORECAST: "予報"}.get(
        event.class_ or EewClass.UNKNOWN
    )
    serial = event.telegram.serial
    number = (f"第{serial}報" if serial else "") + ("（最終）" if event.final else "")
    title = phrase("緊急地震速報" + bracketed(name), number)
    expected = phrase(
        "最大" + _range(event.max_intensity) if event.max_intensity else None,
        _swaying(event.max_long_period_class),
    )
    lines = _early_warning_lines(event, title, expected, severity)
    return Summary(lines, phrase(title, expected, brief(event.earthquake)), severity)


def _early_warning_lines(
    event: EewReport, title: str, expected: str | None, severity: Severity
) -> Iterator[Line]:
    yield Line("heading", title, severity)
    warned = listed(area.name for area in event.warned_regions)
    emergency = AS_EMERGENCY if event.emergency else None
    yield from section(None, [emergency, labeled("予想", expected), labeled("警報の対象", warned)])
    yield from source(event.earthquake)
    by_range = grouped(event.regions, lambda each: _range(each.intensity))
    for label, regions in by_range.items():
        highest = regions[0].intensity.highest if regions[0].intensity else None
        expected_there = (
            scale.of_early_warning(each.class_, intensity=highest) for each in regions
        )
        yield from section("予想" + label, map(_arrival, regions), gravest(expected_there))
    yield from closing(event)


def _range(expected: IntensityRange | None) -> str:
    if expected is None or {expected.lower, expected.upper} <= {Intensity.UNKNOWN, None}:
        return _intensity(Intensity.UNKNOWN)
    if expected.upper is None:
        return _intensity(expected.lower) + "程度以上"
    upper = "" if expected.upper is expected.lower else "～" + _step(expected.upper)
    return _intensity(expected.lower) + upper


def _swaying(expected: LongPeriodRange | None) -> str:
    if expected is None or expected.highest.rank <= 0:
        return ""
    if expected.upper is None:
        return f"長周期地震動{_grade(expected.lower)}程度以上"
    ends = dict.fromkeys((expected.lower, expected.upper))
    return "長周期地震動" + "～".join(map(_grade, ends))


def _arrival(region: EewRegion) -> str:
    when = region.condition or labeled("到達予想", clock(region.arrival_time, seconds=True))
    if region.arrival is EewArrival.NOT_PREDICTED:
        when = "到達予想なし（直ちに揺れるおそれ）"
    return phrase(region.name, when, _swaying(region.long_period_class))


def _counts(event: QuakeCount) -> Iterator[Line]:
    for label, tallies in grouped(event.tallies, lambda tally: tally.label).items():
        items = (
            phrase(
                f"{clock(tally.start)}～{clock(tally.end)}",
                None if tally.total is None else f"{tally.total}回",
                None if tally.felt is None else f"有感{tally.felt}回",
                tally.condition,
            )
            for tally in tallies
        )
        yield from section(label or "地震回数", items)
    yield from closing(event)
