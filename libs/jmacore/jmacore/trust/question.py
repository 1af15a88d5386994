"""What a reader asks about, so that only the doubts which concern it are shown."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property, lru_cache

from jmacore.geography import MUNICIPALITIES, WARNING_AREAS, prefecture_of, resolve_area
from jmacore.marine.sea_areas import region_of
from jmacore.trust.gaps import Touch
from jmacore.weather.report_state import office_area

FORECAST_AREAS = frozenset(office_area(code) for code in WARNING_AREAS)


@dataclass(frozen=True, kw_only=True)
class Question:
    """Each part that is left empty asks about everything."""

    towns: Collection[str] = ()
    """7-digit municipality codes."""
    prefectures: Collection[str] = ()
    """2-digit codes. With `towns`, both are asked about."""
    hazards: Collection[str] = ()
    keys: Collection[str] = ()
    """Entries of the one view that is asked about."""
    partial: bool = False
    """A view that no source has ever carried is only missing, while another is carried."""

    @property
    def is_national(self) -> bool:
        return not (self.towns or self.prefectures)

    @cached_property
    def forecast_areas(self) -> frozenset[str]:
        if self.is_national:
            return FORECAST_AREAS.intersection(self.keys) or FORECAST_AREAS
        whole = (area for area in FORECAST_AREAS if prefecture_of(area) in self.prefectures)
        return frozenset([*map(office_area, self.towns), *(whole if self.prefectures else ())])

    @cached_property
    def ground(self) -> frozenset[str]:
        """The towns under every code that JMA may give them."""
        return frozenset(code for town in self.towns for code in (town, *same_ground(town)))

    def asks_of(self, hazard: str) -> bool:
        return not self.hazards or hazard in self.hazards

    def concerns(self, touch: Touch) -> bool:
        if touch.hazards and not any(map(self.asks_of, touch.hazards)):
            return False
        if touch.places and FORECAST_AREAS.issuperset(touch.places):
            return not self.forecast_areas.isdisjoint(touch.places)
        if self.keys and touch.keys:
            regions = (region_of(key) for key in self.keys if touch.view == "marine")
            asked = {*self.keys, *(region.code for region in regions if region)}
            return not asked.isdisjoint(touch.keys)
        if self.is_national or not touch.places:
            return True
        return any(
            code in self.ground or prefecture_of(code) in self.prefectures for code in touch.places
        )


@lru_cache(maxsize=4096)
def same_ground(code: str) -> tuple[str, ...]:
    """The municipalities of JMA's table that share ground with a 7-digit code."""
    return tuple(resolve_area(code, _codes_in(prefecture_of(code))))


@lru_cache(maxsize=100)
def _codes_in(prefecture: str) -> frozenset[str]:
    return frozenset(code for code in MUNICIPALITIES if prefecture_of(code) == prefecture)
