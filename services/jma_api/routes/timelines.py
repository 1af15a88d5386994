"""Routes of the `timelines` view."""

from fastapi import Response

from jma_api.answers import Views
from jma_api.places import AreaCode, entries_for, never_seen, place_asked
from jma_api.routing import TypedRouter
from jmacore.elements.areas import Area
from jmacore.model import Model
from jmacore.trust import Question
from jmacore.weather.timeline_state import AreaTimeline, ExpectedHazard, LikelyWarning
from jmacore.weather.warning_state import AreaWarnings

router = TypedRouter("warnings")


class JoinedTimeline(Model, kw_only=True, omit_defaults=True):
    area: Area
    hazards: list[ExpectedHazard]
    """The expected class of each phenomenon. With `parts`, those of every part in turn."""
    likelihoods: list[LikelyWarning]
    """The likelihood of a warning, for five days."""
    parts: list[AreaTimeline] | None = None
    """The areas that JMA forecasts for, when it splits this city or has this ward in one."""


@router.view("/v1/warnings/{area}/timeline", JoinedTimeline)
async def area_timeline(views: Views, area: AreaCode) -> Response:
    """The expected class by period and phenomenon, and the five-day likelihood of a warning.

    `missing` has `timeline:hazards` or `timeline:likelihoods` when no current forecast gives that
    half. 404 for an area that no telegram has named.
    """
    states = entries_for(views, AreaTimeline, area)
    names = {code: each.area.name for code, each in entries_for(views, AreaWarnings, area).items()}
    names |= {code: each.area.name for code, each in states.items()}
    if not names:
        raise never_seen(area)
    place, parts = place_asked(area, names), list(states.values())
    likelihoods: list[LikelyWarning] = []
    for part in parts:
        likelihoods += [each for each in part.likelihoods if each not in likelihoods]
    joined = JoinedTimeline(
        area=place,
        hazards=[hazard for part in parts for hazard in part.hazards],
        likelihoods=likelihoods,
        parts=parts if states.keys() - {place.code} else None,
    )
    return views.answer(joined, AreaTimeline, about=Question(towns=[place.code or area]))
