"""Which alerts someone asks for, and the views and subjects that the answer rests on."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Self, TypeVar

from jmacore import geography, subjects
from jmacore.alerts.alert import Alert, AlertZone, Reach
from jmacore.alerts.severity import Severity
from jmacore.places import PLACES, Place, find_places, places_in_prefecture
from jmacore.state import State
from jmacore.trust import Question
from jmacore.views import VIEW_NAMES, state_class

T = TypeVar("T")

UNKNOWN_HAZARD = "unknown"
_THRESHOLDS = [each for each in Severity if each is not Severity.UNKNOWN]


@dataclass(frozen=True)
class AlertSelection:
    """With neither places nor prefectures it is the whole country and its seas; with both, the
    ground of either. `of` builds one from what people type."""

    places: frozenset[str] = frozenset()
    """Codes of places."""
    prefectures: frozenset[str] = frozenset()
    hazards: frozenset[str] = frozenset()
    """Empty for all."""
    min_severity: Severity = Severity.INFORMATION
    named_only: bool = False

    @classmethod
    def of(
        cls,
        places: str | Iterable[str | Place] = (),
        *,
        prefectures: str | Iterable[str] = (),
        hazards: str | Iterable[str] = (),
        min_severity: str | None = None,
        reach: str | None = None,
    ) -> Self:
        """Raises ValueError for what cannot be right, since an empty list would read as safety."""
        given = list(_listed(places))
        codes = _codes().intersection(given)
        selection = cls(
            codes.union(*(_place_codes(each) for each in given if each not in codes)),
            frozenset(map(_prefecture, _listed(prefectures))),
            frozenset(_one_of("hazard", each, known_hazards()) for each in _listed(hazards)),
            Severity(_one_of("severity", min_severity or Severity.INFORMATION, _THRESHOLDS)),
            _one_of("reach", reach or Reach.POSSIBLE, (Reach.NAMED, Reach.POSSIBLE)) == Reach.NAMED,
        )
        answered = {hazard for view in selection.views for hazard in view.alert_hazards}
        if at_sea := sorted(selection.hazards - answered):
            raise ValueError(f"JMA gives {at_sea[0]!r} by no place or prefecture: ask without them")
        return selection

    @property
    def is_local(self) -> bool:
        return bool(self.places or self.prefectures)

    @cached_property
    def terms(self) -> str:
        """All but its places, as one text that is quick to compare."""
        sets = sorted(self.prefectures), sorted(self.hazards)
        return f"{self.is_local} {sets} {self.min_severity} {self.named_only}"

    @cached_property
    def towns(self) -> frozenset[str]:
        """The codes of the places asked about, and of all those in the prefectures."""
        within = (place for code in self.prefectures for place in places_in_prefecture(code))
        return self.places.union(place.code for place in within)

    @cached_property
    def views(self) -> tuple[type[State], ...]:
        """Those that could give one of its alerts."""
        return tuple(
            view
            for view in alerting_views()
            if (view.on_land or not self.is_local)
            and (not self.hazards or not self.hazards.isdisjoint(view.alert_hazards))
        )

    @cached_property
    def question(self) -> Question:
        """For `stale` and `missing`, which then speak of just what is asked for."""
        return Question(
            towns=self.places, prefectures=self.prefectures, hazards=self.hazards, partial=True
        )

    @cached_property
    def subjects(self) -> list[str]:
        """Filters on the change stream that carry all that it rests on, and few in number."""
        within = sorted(self.prefectures | {PLACES[code].prefecture for code in self.places})
        filters = []
        for name in (view.view for view in self.views):
            if name == "warnings" and within:
                filters += [f"jma.change.warnings.{code}.*" for code in within]
            else:
                filters.append(f"jma.change.{name}.>")
        return filters

    def wants(self, alert: Alert) -> bool:
        """By its hazard alone. One that is not known passes, in the views that are asked about."""
        if alert.hazard == UNKNOWN_HAZARD and self.hazards:
            return any(view.view == alert.view for view in self.views)
        return not self.hazards or alert.hazard in self.hazards

    def admits(self, part: Alert | AlertZone) -> bool:
        """By its severity and reach."""
        if self.named_only and part.reach is Reach.POSSIBLE:
            return False
        return part.severity.reaches(self.min_severity)


@cache
def alerting_views() -> tuple[type[State], ...]:
    return tuple(view for view in map(state_class, VIEW_NAMES) if view.alert_hazards)


@cache
def known_hazards() -> tuple[str, ...]:
    hazards = (hazard for view in alerting_views() for hazard in view.alert_hazards)
    return tuple(dict.fromkeys(hazards))


def subjects_for(places: Iterable[Place]) -> list[str]:
    """The change subjects on which these places' alerts come, for a plain NATS client.

    One that ends in `*` also carries other places' alerts: go by each alert's `zones`.
    """
    found = set()
    for place in places:
        for view in (each for each in alerting_views() if each.on_land):
            keys = view.keys_for(place)
            if keys is None:
                found.add(f"jma.change.{view.view}.*")
            else:
                found.update(subjects.change(view.view, key) for key in keys)
    return sorted(found)


def _listed(given: str | Iterable[T]) -> Iterable[str | T]:
    return [given] if isinstance(given, str) else given


def _place_codes(given: str | Place) -> list[str]:
    if not isinstance(given, str):
        return [given.code]
    return [place.code for place in find_places(given)]


@cache
def _codes() -> frozenset[str]:
    return frozenset(PLACES)


def _prefecture(text: str) -> str:
    if code := geography.find_prefecture(text):
        return code
    raise ValueError(f"{text!r} is no prefecture: give one like 13, 東京都 or Tokyo")


def _one_of(what: str, text: str, choices: Iterable[str]) -> str:
    if text in choices:
        return text
    raise ValueError(f"{text!r} is no {what} to ask for: give one of {', '.join(choices)}")
