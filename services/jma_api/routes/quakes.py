"""Recent quakes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from fastapi import Path, Query, Response
from pydantic import BeforeValidator

from jma_api.answers import Views
from jma_api.paging import Page, time_key
from jma_api.place_filter import Place, PlaceFilter
from jma_api.query_values import Time, restore_plus
from jma_api.routing import TypedRouter
from jma_runtime.serving.problems import Problem
from jmacore.geography import MUNICIPALITIES
from jmacore.quake.scales import Intensity
from jmacore.quake.state import QuakeState
from jmacore.trust import Question
from jmacore.trust.question import same_ground

router = TypedRouter("quakes")

DEFAULT_LIMIT = 100

IntensityLabel = Annotated[
    Literal["1", "2", "3", "4", "5-", "5+", "6-", "6+", "7"], BeforeValidator(restore_plus)
]


@dataclass(frozen=True, slots=True)
class _Where:
    """A place, in the codes that quake reports use."""

    prefecture: str | None
    cities: frozenset[str]
    regions: frozenset[str | None]

    @classmethod
    def of(cls, place: PlaceFilter) -> "_Where":
        cities = same_ground(place.area) if place.area else ()
        regions = frozenset(MUNICIPALITIES[code].quake_region for code in cities)
        return cls(place.prefecture, frozenset(cities), regions)


@router.view("/v1/quakes", list[QuakeState])
async def list_quakes(
    views: Views,
    page: Page,
    place: Place,
    since: Annotated[
        Time | None, Query(description="Quakes at or after this time; JST if it has no offset.")
    ] = None,
    until: Annotated[Time | None, Query(description="Quakes before this time.")] = None,
    min_intensity: Annotated[
        IntensityLabel | None,
        Query(description="The least intensity: in the place asked for, else anywhere."),
    ] = None,
    min_magnitude: Annotated[
        float | None,
        Query(
            allow_inf_nan=False,
            description='The least magnitude. "Over 8" always passes; an unknown one never does.',
        ),
    ] = None,
) -> Response:
    """The quakes of the last 90 days, newest first, 100 to a page unless `limit` says otherwise.

    With `prefecture` or `area`, those felt there. One that JMA has withdrawn has `canceled` set.
    """
    where, least = _Where.of(place), Intensity(min_intensity) if min_intensity else None
    found = (
        quake
        for quake in views.entries(QuakeState).values()
        if (since is None or quake.time >= since)
        and (until is None or quake.time < until)
        and (min_magnitude is None or _is_as_large(quake, min_magnitude))
        and _was_felt(quake, where, least)
    )
    quakes, cursor = page.cut(found, _order, descending=True, default_limit=DEFAULT_LIMIT)
    return views.answer(quakes, QuakeState, about=place.question, next=cursor)


@router.view("/v1/quakes/{event_id}", QuakeState)
async def get_quake(
    views: Views, event_id: Annotated[str, Path(description="JMA's EventID, of 14 digits.")]
) -> Response:
    """One quake, merged from all its reports."""
    quake = views.entry(QuakeState, event_id)
    if quake is None:
        raise Problem(404, f"No quake of the last 90 days has the id {event_id!r}. See /v1/quakes.")
    return views.answer(quake, QuakeState, about=Question(keys=[event_id]))


def _order(quake: QuakeState) -> str:
    return time_key(quake.time, quake.event_id)


def _is_as_large(quake: QuakeState, least: float) -> bool:
    magnitude = quake.magnitude
    if magnitude is None:
        return False
    return magnitude.over_8 or (magnitude.value is not None and magnitude.value >= least)


def _was_felt(quake: QuakeState, where: _Where, least: Intensity | None) -> bool:
    if where.prefecture is None and least is None:
        return True
    return any(
        least is None or each is Intensity.UNKNOWN or (each is not None and each.rank >= least.rank)
        for each in _intensities(quake, where)
    )


def _intensities(quake: QuakeState, where: _Where) -> Iterator[Intensity | None]:
    if where.prefecture is None:
        yield quake.max_intensity
    prefectures = (each for each in quake.prefectures if where.prefecture in (None, each.code))
    for region in (region for prefecture in prefectures for region in prefecture.regions):
        # A flash names no cities, so their region speaks for them.
        if not where.cities or (not region.cities and region.code in where.regions):
            yield region.max_intensity
        for city in region.cities:
            if not where.cities or city.code in where.cities:
                # A silent station may have shaken at any intensity from 5-.
                yield Intensity.UNKNOWN if city.presumed_5_or_more else city.max_intensity
