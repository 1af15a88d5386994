"""Typhoon tracks and the chance of storm winds."""

from collections.abc import Iterator

from jma_render.summaries.lines import Line, Summary, grouped, labeled, listed, section
from jma_render.wording import UNKNOWN, bracketed, clock, coordinates, phrase, quantity
from jmacore.elements.shapes import Circle
from jmacore.event import Event
from jmacore.typhoon.fix import TyphoonFix
from jmacore.typhoon.naming import Typhoon
from jmacore.typhoon.strength import TyphoonWind
from jmacore.typhoon.track import TyphoonTrack
from jmacore.typhoon.wind_probability import StormProbability, TyphoonWindProbability


def summarize(event: Event) -> Summary | None:
    match event:
        case TyphoonTrack():
            now = event.estimate or event.analysis
            gist = phrase(
                _name(event.typhoon),
                event.typhoon.milestone_text if event.typhoon else None,
                *((now.size_text, now.intensity_text, _pressure(now), now.location) if now else ()),
            )
            return Summary(_track(event), gist)
        case TyphoonWindProbability():
            highest = max(map(_chance, event.areas), default=0)
            chance = f"最大{highest}%" if highest else None
            return Summary(
                _chances(event), phrase(_name(event.typhoon), "暴風域に入る確率", chance)
            )
    return None


def _name(typhoon: Typhoon | None) -> str:
    number = (typhoon.number or "")[2:].lstrip("0") if typhoon else ""
    if not (typhoon and number):
        return "熱帯低気圧"
    return f"台風第{number}号" + bracketed(typhoon.name_kana or typhoon.name)


def _track(event: TyphoonTrack) -> Iterator[Line]:
    yield Line("heading", _name(event.typhoon))
    yield from section(None, [event.typhoon.milestone_text if event.typhoon else None])
    for fix in filter(None, (event.analysis, event.estimate, *event.forecasts)):
        yield from section(phrase(fix.label, clock(fix.at)), _fix(fix))


def _fix(fix: TyphoonFix) -> Iterator[str]:
    yield labeled("階級", phrase(fix.class_text, fix.size_text, fix.intensity_text))
    center = None
    if position := fix.center:
        center = coordinates(position.latitude, position.longitude) + bracketed(position.condition)
    yield labeled("中心", phrase(fix.location, center, _pressure(fix)))
    if movement := fix.movement:
        kmh = movement.speed_kmh
        speed = listed(map(quantity, movement.speeds)) if kmh is None else f"{kmh:g}km/h"
        yield labeled("進行", phrase(quantity(movement.direction), speed))
    yield phrase(labeled("最大風速", _wind(fix.max_wind)), labeled("最大瞬間", _wind(fix.max_gust)))
    yield labeled("予報円", _radii(fix.probability_circle))
    for area in filter(None, (fix.storm_area, fix.gale_area)):
        yield labeled(
            area.label, "なし" if area.exists is False else _radii(area.circle) or UNKNOWN
        )
    yield from fix.remarks


def _pressure(fix: TyphoonFix) -> str:
    hpa = fix.pressure.value if fix.pressure else None
    return "" if hpa is None else f"{hpa:g}hPa"


def _wind(wind: TyphoonWind | None) -> str:
    if wind is None:
        return ""
    if wind.below_gale:
        return "30ノット未満"
    where = bracketed(listed(speed.condition for speed in wind.speeds))
    return f"{wind.meters_per_second:g}m/s{where}" if wind.meters_per_second else ""


def _radii(circle: Circle | None) -> str:
    return listed(
        "".join(f"{side.value}側" for side in axis.directions[:1] if side.value)
        + f"半径{axis.radius_km:g}km"
        for axis in (circle.axes if circle else ())
        if axis.radius_km is not None
    )


def _chance(area: StormProbability) -> int:
    return max((timed.value or 0 for timed in area.cumulative), default=0)


def _chances(event: TyphoonWindProbability) -> Iterator[Line]:
    yield Line("heading", _name(event.typhoon) + "の暴風域に入る確率（予報期間全体）")
    likely = sorted(filter(_chance, event.areas), key=_chance, reverse=True)
    items = [
        labeled(prefecture, listed(f"{each.area.name or ''}{_chance(each)}%" for each in areas))
        for prefecture, areas in grouped(likely, lambda each: each.prefecture.name).items()
    ]
    unread = (
        each.area.name or each.area.code
        for each in event.areas
        if not each.cumulative or any(timed.value is None for timed in each.cumulative)
    )
    if names := listed(unread):
        items.append(labeled(UNKNOWN, names))
    yield from section(
        None, items or ["1%以上と示された地域はありません" if event.areas else UNKNOWN]
    )
