"""What no telegram has spoken of, where silence is no all-clear."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, Generic, TypeVar

from jmacore.forecast.state import ForecastState
from jmacore.geography import MUNICIPALITIES, PREFECTURES, prefecture_of, resolve_area
from jmacore.marine.sea_areas import HIGH_SEAS_CODE, REGIONS, areas_in
from jmacore.marine.state import MarineState
from jmacore.places import PLACES, VOLCANOES, Place, places_of
from jmacore.state import State
from jmacore.trust.question import FORECAST_AREAS, Question, same_ground
from jmacore.volcano.state import NATIONWIDE, VolcanoState
from jmacore.weather.landslide_state import LandslideState
from jmacore.weather.report_state import office_area
from jmacore.weather.river_state import RiverState
from jmacore.weather.timeline_state import AreaTimeline
from jmacore.weather.warning_kinds import SUMMARY_CODE, WeatherPhenomenon, phenomena_of
from jmacore.weather.warning_state import AreaWarnings

S = TypeVar("S", bound=State)

_ROUTINE_FORECASTS = ("overview", "daily", "weekly", "two_week")
_FEWEST_IN_A_FULL_LIST = 100
"""The monthly commentary gives every level. A crater that it leaves out has none of its own."""


@dataclass(frozen=True)
class Inquiry(Generic[S]):
    question: Question
    entries: Mapping[str, S]
    """As last announced."""
    now: datetime
    covered: bool
    """The sources have missed nothing for longer than a warning of the view can stand."""
    alone: bool
    """No other view is asked about, so a name need not say whose it is."""

    def entry(self, key: str) -> S | None:
        state = self.entries.get(key)
        return state and state.at(self.now)

    def on_same_ground(self, town: str) -> list[S]:
        codes = [code for code in {town, *same_ground(town)} if code in self.entries]
        return [self.entries[code] for code in codes or resolve_area(town, self._unlisted)]

    @cached_property
    def _unlisted(self) -> set[str]:
        """JMA may have split a town since our table was made."""
        return self.entries.keys() - MUNICIPALITIES.keys()


def unheard(view: str, inquiry: Inquiry[Any]) -> Iterable[str]:
    return _RULES[view](inquiry) if view in _RULES else ()


def _warnings(inquiry: Inquiry[AreaWarnings]) -> Iterator[str]:
    question, entries = inquiry.question, inquiry.entries
    prefectures = PREFECTURES if question.is_national else question.prefectures
    states = (
        [s for key, s in entries.items() if prefecture_of(key) in prefectures]
        if prefectures
        else []
    )
    heard = {office_area(state.area.code or "") for state in states}
    begun = {prefecture_of(area) for area in heard}
    yield from (f"prefecture:{code}" for code in sorted(prefectures) if code not in begun)
    # In Hokkaido, Kagoshima and Okinawa, one office's telegram is not the whole prefecture's.
    silent = sorted(FORECAST_AREAS - heard) if begun else ()
    yield from (f"forecast-area:{area}" for area in silent if prefecture_of(area) in begun)
    phenomena = {phenomenon for state in states for phenomenon in state.unheard}
    unnamed = set()
    for town in question.towns:
        if found := inquiry.on_same_ground(town):
            phenomena.update(phenomenon for state in found for phenomenon in state.unheard)
        else:
            unnamed.add(prefecture_of(town))
    if unnamed:
        phenomena.update(phenomena_of(SUMMARY_CODE))
        unnamed -= set(map(prefecture_of, entries))
        yield from (f"prefecture:{code}" for code in sorted(unnamed))
    for phenomenon in WeatherPhenomenon if phenomena else ():
        if phenomenon in phenomena and question.asks_of(phenomenon):
            yield f"phenomenon:{phenomenon}"


def _landslides(inquiry: Inquiry[LandslideState]) -> Iterator[str]:
    for area in () if inquiry.covered else sorted(inquiry.question.forecast_areas):
        if area not in inquiry.entries:
            yield f"prefecture:{prefecture_of(area)}" if inquiry.alone else f"landslides:{area}"


def _rivers(inquiry: Inquiry[RiverState]) -> Iterator[str]:
    if not inquiry.covered:
        question = inquiry.question
        sections = {*question.keys, *(s for place in _towns(question) for s in place.rivers)}
        yield from (f"river:{code}" for code in sorted(sections) if code not in inquiry.entries)


def _volcanoes(inquiry: Inquiry[VolcanoState]) -> Iterator[str]:
    question, entries = inquiry.question, inquiry.entries
    if question.is_national:
        codes = {code for code in question.keys or entries if _is_unknown(entries.get(code))}
    else:
        whole = PLACES.values() if question.prefectures else ()
        places = [*_towns(question), *(p for p in whole if p.prefecture in question.prefectures)]
        own = {code for place in places for code in place.volcanoes}
        if len(entries) > _FEWEST_IN_A_FULL_LIST:
            own &= entries.keys()
        codes = {code for code in own if _is_unknown(entries.get(code))}
        # Only these can be in force and unplaced: those nearby, and those of unknown place.
        for code in entries.keys() & own | entries.keys() - VOLCANOES.keys():
            if _is_unplaced(entries[code].at(inquiry.now)):
                codes.add(code)
    yield from (f"volcano:{code}" for code in sorted(codes))


def _is_unknown(state: VolcanoState | None) -> bool:
    return state is None or state.canceled or (state.alert is None and state.code != NATIONWIDE)


def _is_unplaced(state: VolcanoState) -> bool:
    """A commentary gives a level and no municipalities, and a code may be unreadable."""
    flash = state.eruption_flash
    return bool(
        (state.alert and state.alert.in_force and not state.warned_municipalities)
        or (flash and not flash.municipalities)
        or not all(area.code for area in state.named_areas())
    )


def _marine(inquiry: Inquiry[MarineState]) -> Iterator[str]:
    """An expired or canceled warning is no all-clear, however long the coverage."""
    if inquiry.question.is_national:
        for sea in inquiry.question.keys or (*REGIONS, HIGH_SEAS_CODE):
            states = map(inquiry.entry, areas_in(sea))
            if not all(state.complete if state else inquiry.covered for state in states):
                yield f"sea:{sea}"


def _timelines(inquiry: Inquiry[AreaTimeline]) -> Iterator[str]:
    for town in inquiry.question.towns:
        found = inquiry.on_same_ground(town)
        states = [state for each in found if (state := each.at(inquiry.now))]
        if not any(state.hazards for state in states):
            yield "timeline:hazards"
        if not any(state.likelihoods for state in states):
            yield "timeline:likelihoods"


def _forecasts(inquiry: Inquiry[ForecastState]) -> Iterator[str]:
    question = inquiry.question
    for state in map(inquiry.entry, question.keys):
        absent = (name for name in _ROUTINE_FORECASTS if getattr(state, name, None) is None)
        yield from (f"forecast:{name}" for name in absent)
    if inquiry.alone and not question.hazards:
        heard = {prefecture_of(area) for area in question.forecast_areas if inquiry.entry(area)}
        yield from (f"prefecture:{code}" for code in question.prefectures if code not in heard)


def _towns(question: Question) -> Iterator[Place]:
    return (place for town in question.towns for place in places_of(town))


_RULES: dict[str, Callable[[Inquiry[Any]], Iterable[str]]] = {
    AreaWarnings.view: _warnings,
    LandslideState.view: _landslides,
    RiverState.view: _rivers,
    VolcanoState.view: _volcanoes,
    MarineState.view: _marine,
    AreaTimeline.view: _timelines,
    ForecastState.view: _forecasts,
}
