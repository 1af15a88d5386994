"""Weather warnings, and the forecasts of them."""

from collections.abc import Iterator

from jma_render.summaries.lines import Line, Summary, grouped, labeled, listed, prose, section
from jma_render.wording import UNKNOWN, bracketed, phrase, prefecture_name, some, span, title_of
from jmacore.alerts import severity as scale
from jmacore.alerts.severity import Severity, gravest
from jmacore.event import Event
from jmacore.weather.emergency_notice import EmergencyNotice
from jmacore.weather.likelihood import LikelihoodRank, WarningLikelihood
from jmacore.weather.warning_areas import AreaWarning, LayeredWarnings
from jmacore.weather.warning_kinds import OLDER_CODES, WeatherClass
from jmacore.weather.warning_outlook import ExpectedClass
from jmacore.weather.warning_series import MunicipalTimeline
from jmacore.weather.warning_timeline import WarningTimeline

_NOTABLE = (LikelihoodRank.HIGH, LikelihoodRank.MEDIUM, LikelihoodRank.UNKNOWN)


def summarize(event: Event) -> Summary | None:
    title = title_of(event.telegram)
    match event:
        case LayeredWarnings():
            return _warnings(event)
        case EmergencyNotice():
            # The end of an emergency warning may be only a step down.
            class_ = WeatherClass.EMERGENCY if event.emergency else event.lowered_to
            return Summary(gist=event.headline, severity=scale.of_class(class_) if class_ else None)
        case WarningTimeline():
            return Summary(_timelines(event), title)
        case WarningLikelihood():
            notable = (
                f"{hazard_name(each.name)}［{timed.value.text}］"
                for rank in _NOTABLE
                for area in event.areas
                for each in area.likelihoods
                for timed in each.periods
                if timed.value.rank is rank
            )
            return Summary(_likelihoods(event), phrase(title, some(notable)))
    return None


def hazard_name(name: str | None) -> str:
    """雨, from 雨の警報級の可能性 or 雨危険度."""
    return (name or UNKNOWN).removesuffix("の警報級の可能性").removesuffix("危険度")


def _warnings(event: LayeredWarnings) -> Summary:
    areas = [*event.forecast_areas, *event.municipalities, *event.other_areas]
    kinds = {(w.code, w.name): w for area in areas for w in area.in_force}
    worst_first = sorted(kinds.values(), key=lambda each: -scale.of_weather(each).rank)
    severity = gravest(map(scale.of_weather, worst_first))
    if not (areas and all(area.complete for area in areas)):
        severity = gravest((severity, Severity.UNKNOWN))
    said = some(map(_kind_name, worst_first))
    if severity is None:
        lifted = some(warning.name for area in areas for warning in area.warnings)
        scope = None if event.telegram.code in OLDER_CODES else event.telegram.title
        said = f"{lifted} 解除" if lifted else phrase(scope, "発表なし")
    where = "全国" if len(event.forecast_areas) > 10 else some(a.name for a in event.forecast_areas)
    return Summary(_by_kind(event, worst_first), phrase(where, said or UNKNOWN), severity)


def _kind_name(warning: AreaWarning) -> str:
    name = warning.name or warning.code or UNKNOWN
    return name + bracketed("特別警報" if warning.emergency and "特別" not in name else None)


def _by_kind(event: LayeredWarnings, kinds: list[AreaWarning]) -> Iterator[Line]:
    for kind in kinds:
        areas = (
            area
            for area in (*event.municipalities, *event.other_areas)
            if any((w.code, w.name) == (kind.code, kind.name) for w in area.in_force)
        )
        items = (
            labeled(prefecture, listed(area.name for area in found))
            for prefecture, found in grouped(areas, lambda a: prefecture_name(a.code)).items()
        )
        yield from section(_kind_name(kind), items, scale.of_weather(kind))
    unread = listed(area.name or area.code for area in event.municipalities if not area.complete)
    yield from section("読み取れない警報・注意報がある市町村", [unread], Severity.UNKNOWN)
    if event.municipalities and not (kinds or unread):
        yield from prose("この電文が扱う警報・注意報は発表されていません。")


def _timelines(event: WarningTimeline) -> Iterator[Line]:
    yield from prose("今後の見通しです。発表中の警報・注意報を示すものではありません。")
    for timeline in event.timelines:
        hazards = (hazard for row in timeline.rows for hazard in row.outlook.hazards)
        graded = any(t.value.class_ is ExpectedClass.NONE for each in hazards for t in each.grades)
        items = list(_expected(timeline)) or ["注意報級以上の予想なし" if graded else UNKNOWN]
        yield from section(timeline.area.name or UNKNOWN, items)


def _expected(timeline: MunicipalTimeline) -> Iterator[str]:
    for hazard in (hazard for row in timeline.rows for hazard in row.outlook.hazards):
        notable = (timed for timed in hazard.grades if scale.of_class(timed.value.class_))
        for grade, found in grouped(notable, lambda timed: timed.value).items():
            name = phrase(hazard_name(hazard.name) + bracketed(hazard.locality), grade.name)
            yield labeled(name, listed(span(timed.period) for timed in found) or UNKNOWN)


def _likelihoods(event: WarningLikelihood) -> Iterator[Line]:
    for area in event.areas:
        items = [
            labeled(
                f"{hazard_name(each.name)}［{text or UNKNOWN}］",
                listed(span(timed.period) for timed in found) or UNKNOWN,
            )
            for each in area.likelihoods
            for (rank, text), found in grouped(
                each.periods, lambda timed: (timed.value.rank, timed.value.text)
            ).items()
            if rank in _NOTABLE
        ]
        ranked = any(each.periods for each in area.likelihoods)
        quiet = "［高］［中］の予想なし" if ranked else UNKNOWN
        yield from section(area.area.name or UNKNOWN, items or [quiet])
        yield from prose(*(each.text for each in area.likelihoods))
